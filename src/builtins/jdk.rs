//! The classes of Java's common packages.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::layout::{MemberColumn, ShapeKind};
use super::{Member, Shape, Type, store};

/// A class or interface of the JDK. Newer JDKs have more, so a missing name proves little.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct JdkClass(Shape);

impl JdkClass {
    /// Finds a class by its binary name, such as `java.util.Map$Entry`.
    pub fn named(name: &str) -> Option<Self> {
        Self::of(Shape::named(name)?)
    }

    pub fn of(shape: Shape) -> Option<Self> {
        (shape.is(ShapeKind::JavaClass) || shape.is(ShapeKind::JavaInterface))
            .then_some(Self(shape))
    }

    /// The first class, in any package, with this name after the last dot.
    pub fn with_simple_name(name: &str) -> Option<Self> {
        index().by_simple_name.get(name).copied()
    }

    pub fn in_package(package: &str) -> &'static [Self] {
        index().by_package.get(package).map_or(&[], Vec::as_slice)
    }

    pub fn simple_name(self) -> &'static str {
        self.name().rsplit('.').next().unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        self.0.name()
    }

    pub fn is_interface(self) -> bool {
        self.0.is(ShapeKind::JavaInterface)
    }

    pub fn instance_member(self, name: &str) -> Option<Member> {
        java_member(self.0, name)
    }

    pub fn static_member(self, name: &str) -> Option<Member> {
        java_member(self.statics()?, name)
    }

    /// Sorted, and each only once.
    pub fn member_names(self, is_static: bool) -> Vec<&'static str> {
        let shape = if is_static { self.statics() } else { Some(self.0) };
        let members = shape.into_iter().flat_map(Shape::members);
        let own = members.filter(|member| member.owner() != Shape::OBJECT).map(Member::name);
        let mut names = Vec::from_iter(own.filter(|name| !name.contains('/')));
        names.sort_unstable();
        names.dedup();
        names
    }

    fn statics(self) -> Option<Shape> {
        Shape::named(&format!("static:{}", self.name()))
    }
}

#[derive(Default)]
struct Index {
    by_package: FxHashMap<&'static str, Vec<JdkClass>>,
    by_simple_name: FxHashMap<&'static str, JdkClass>,
}

/// Made when a script first names a class that cannot be found.
fn index() -> &'static Index {
    static INDEX: LazyLock<Index> = LazyLock::new(|| {
        let mut index = Index::default();
        for class in store::shapes().map(Shape).filter_map(JdkClass::of) {
            let (package, name) = class.name().rsplit_once('.').unwrap_or_default();
            index.by_package.entry(package).or_default().push(class);
            index.by_simple_name.entry(name).or_insert(class);
        }
        index
    });
    &INDEX
}

impl Member {
    /// What a Java method returns when it is given so many arguments.
    pub fn java_result(self, arguments: usize) -> Option<Type> {
        let overload = self.owner().member(&format!("{}/{arguments}", self.name()));
        Some(overload.unwrap_or(self).signature()?.returns)
    }

    /// Whether every overload of a Java method takes only whole numbers as that argument.
    pub fn takes_whole_number(self, position: usize) -> bool {
        position < 16 && self.cell(MemberColumn::WholeArguments) & 1 << position != 0
    }
}

/// Every shape ends in JavaScript's `Object`, which Java's do not inherit from.
fn java_member(shape: Shape, name: &str) -> Option<Member> {
    shape.member(name).filter(|member| member.owner() != Shape::OBJECT)
}

pub fn is_java_primitive(name: &str) -> bool {
    matches!(name, "boolean" | "byte" | "char" | "double" | "float" | "int" | "long" | "short")
}
