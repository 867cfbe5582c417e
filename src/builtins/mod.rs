//! What each target has, returns and does.
//!
//! The facts are in `data/builtins`, which the build script compiles into static tables.

mod class_index;
mod java_value;
mod jdk;
mod layout;
mod replacements;
mod shape;
mod store;
mod target;
#[cfg(test)]
mod tests;

pub use class_index::ClassIndex;
pub use java_value::JavaValue;
pub use jdk::{JdkClass, is_java_primitive};
pub use layout::Effect;
pub use replacements::replacement;
pub use shape::{Member, Shape, Signature, Type, TypeView};
pub use target::{Host, Hosts, Level, RhinoVersion};

use layout::NameColumn;
use store::Name;

/// The global of that name on any host; [`Member::exists_on`] tells on which.
pub fn global(name: &str) -> Option<Member> {
    store::present(Name::find(name)?.cell(NameColumn::Global)).map(Member)
}

/// Whether any of the hosts has that global, at any level.
pub fn is_global_on(name: &str, hosts: Hosts) -> bool {
    global(name).is_some_and(|global| global.hosts().intersects(hosts))
}

/// The globals of all hosts.
pub fn globals() -> impl Iterator<Item = Member> {
    Shape::GLOBAL.own_members()
}

/// One of Node's own modules, by its specifier: `fs`, `node:fs/promises`.
pub fn node_module(specifier: &str) -> Option<Shape> {
    Member(store::own_member(Shape::NODE_MODULES.0, Name::find(specifier)?)?).value().shape()
}

/// The member of that name in each instance shape that declares one.
pub fn owners_of(name: &str) -> impl Iterator<Item = Member> + use<> {
    Name::find(name).into_iter().flat_map(Name::uses).map(Member)
}

/// Whether the tables have the word at all, as a member, a global or a type.
pub fn is_known_name(name: &str) -> bool {
    Name::find(name).is_some()
}

/// Globals that come from a framework, a tool or an engine's option rather than from the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Library(Shape);

impl Library {
    /// Finds a library by the name of its ESLint environment, such as `jest` or `commonjs`.
    pub fn named(name: &str) -> Option<Self> {
        Shape::named(&format!("library:{name}")).map(Self)
    }

    pub fn name(self) -> &'static str {
        self.0.name().trim_start_matches("library:")
    }

    /// If the library defines the name, whether it may be assigned.
    pub fn global(self, name: &str) -> Option<bool> {
        store::own_member(self.0.0, Name::find(name)?).map(|member| Member(member).is_writable())
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.0.own_members().map(Member::name)
    }
}

/// Whether ES3 reserves the word, so that it cannot be an unquoted property name there.
pub fn is_es3_reserved(word: &str) -> bool {
    matches!(
        word,
        // Keywords and literals.
        "break" | "case" | "catch" | "continue" | "default" | "delete" | "do" | "else" | "false"
        | "finally" | "for" | "function" | "if" | "in" | "instanceof" | "new" | "null" | "return"
        | "switch" | "this" | "throw" | "true" | "try" | "typeof" | "var" | "void" | "while"
        | "with"
        // Words set aside for the future.
        | "abstract" | "boolean" | "byte" | "char" | "class" | "const" | "debugger" | "double"
        | "enum" | "export" | "extends" | "final" | "float" | "goto" | "implements" | "import"
        | "int" | "interface" | "long" | "native" | "package" | "private" | "protected" | "public"
        | "short" | "static" | "super" | "synchronized" | "throws" | "transient" | "volatile"
    )
}
