//! What one file shows about an undeclared name. The finding carries it until the other files are read.

use std::sync::Arc;

use bitflags::bitflags;

use crate::diagnostic::Fix;
use crate::semantic::ImportStyle;
use crate::source::Span;

/// What a file shows about one use of an undeclared name.
pub struct LocalSigns {
    pub file: Arc<FileSigns>,
    pub reference: ReferenceSigns,
}

pub struct FileSigns {
    /// It gets what it needs with `import` or `require`.
    pub(super) is_module: bool,
    /// It runs on Node or the like, where no page's scripts reach it.
    pub is_program: bool,
    pub is_for_page: bool,
    /// It runs in a page that someone else wrote.
    pub(super) is_userscript: bool,
    pub(super) adds_script: bool,
    /// It imports what only a special host has, or runs on an engine that an application embeds.
    pub(super) has_special_host: bool,
    pub(super) has_automatic_imports: bool,
    pub(super) is_test: bool,
    /// A compiler checks it against type declarations, of which jsvet reads only some.
    pub(super) has_type_checker: bool,
    /// It uses a framework's globals, of which jsvet may not know all.
    pub(super) uses_framework: bool,
    /// Its authors keep a list of its globals, in a comment or for another linter.
    pub(super) lists_globals: bool,
    /// The names that it uses and that only jsvet.toml declares.
    pub configured: Vec<String>,
    pub(super) import_site: Option<ImportSite>,
}

#[derive(Default)]
pub struct ReferenceSigns {
    /// How often the file uses the name, and in what ways.
    pub(super) count: usize,
    pub uses: Uses,
    /// Only one function uses it, as it would a parameter that was forgotten.
    pub(super) is_in_one_function: bool,
    /// The top level calls it to hand over a function, which is how a script joins a host.
    pub(super) registers_callback: bool,
    /// The file awaits what one of its methods gives.
    pub(super) is_awaited: bool,
    pub(super) spelling: Option<(String, Fix)>,
    /// A declaration of the name that does not reach this far.
    pub(super) out_of_scope: Option<Span>,
    /// The object that `this` stands for has a member of the name.
    pub(super) member_of_this: Option<Fix>,
    /// One of Node's modules has the name, and the members that the file reads from it.
    pub(super) is_node_module: bool,
    pub(super) other_host: Option<Absence>,
    /// It names an element of JSX that has an end tag, which a fix would have to change too.
    pub(super) has_end_tag: bool,
    /// It follows a `return` or the like, and so never throws.
    pub(super) is_unreachable: bool,
    /// A Vue template looks it up on the component.
    pub is_on_instance: bool,
    /// The variables and imports of the file's top level do not reach it.
    pub(super) is_apart_from_module: bool,
    /// The function is sent away to run in a page.
    pub(super) is_sent_away: bool,
    /// It is in code that was decoded from a string, where the file has no place to mark or edit.
    pub(super) is_decoded: bool,
}

/// How sure it is that a global of other hosts is missing where the code runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Absence {
    Certain,
    /// The target is only inferred from the package.
    Inferred,
}

bitflags! {
    /// What code does with a variable.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Uses: u8 {
        const MEMBER = 1;
        const CALL = 1 << 1;
        const NEW = 1 << 2;
        const VALUE = 1 << 3;
    }
}

/// Where and how a file would spell one more import.
pub(super) struct ImportSite {
    /// The start of a line.
    pub offset: u32,
    pub indent: String,
    pub style: ImportStyle,
    pub keyword: &'static str,
    pub quote: char,
    pub terminator: &'static str,
}
