//! The classes of Java's common packages.

use super::layout::{MemberColumn, ShapeKind};
use super::{Member, Shape, Type, store};

/// A class or interface of the JDK. Newer JDKs have more, so a missing name proves little.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    pub fn all() -> impl Iterator<Item = Self> {
        store::shapes().filter_map(Self::of)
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
        java_member(Shape::named(&format!("static:{}", self.name()))?, name)
    }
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
