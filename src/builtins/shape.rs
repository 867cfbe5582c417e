//! Built-in objects, their members, and the types of what those hold and return.

use std::{fmt, iter};

use super::layout::{
    CALL, CONSTRUCT, MemberColumn, MemberKind, NameColumn, RHINO_SHELL, ShapeColumn, ShapeKind,
};
use super::store::{self, Name};
use super::{Effect, Hosts, Level, RhinoVersion};

// Defines `TYPES` and the constants of `Shape`.
include!(concat!(env!("OUT_DIR"), "/builtins.rs"));

/// A built-in interface: strings, the `Array` constructor, `Math`, documents, the module `fs`.
///
/// A shape is a lower bound: `querySelector` gives an `Element`, which may well be an input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Shape(pub(super) u16);

impl Shape {
    /// Finds a shape by its TypeScript name: `HTMLElement`, `ArrayConstructor`, `fs.Stats`.
    pub fn named(name: &str) -> Option<Self> {
        store::present(Name::find(name)?.cell(NameColumn::Shape)).map(Self)
    }

    pub fn name(self) -> &'static str {
        Name(self.cell(ShapeColumn::Name)).text()
    }

    /// Whether it stands for many objects, unlike a constructor, a namespace or a module.
    pub fn is_instance(self) -> bool {
        self.is(ShapeKind::Instance) || self.is(ShapeKind::Dom)
    }

    pub fn is_a(self, other: Self) -> bool {
        self.lineage().any(|shape| shape == other)
    }

    /// Its own or inherited member of that name.
    pub fn member(self, name: &str) -> Option<Member> {
        let name = Name::find(name)?;
        self.lineage().find_map(|shape| store::own_member(shape.0, name)).map(Member)
    }

    /// What calling the object itself does.
    pub fn call(self) -> Option<Signature> {
        self.member(CALL)?.signature()
    }

    /// What `new` on the object does.
    pub fn construct(self) -> Option<Signature> {
        self.member(CONSTRUCT)?.signature()
    }

    /// Its own and inherited members.
    pub fn members(self) -> impl Iterator<Item = Member> {
        self.lineage().flat_map(Self::own_members)
    }

    pub(super) fn own_members(self) -> impl Iterator<Item = Member> {
        store::own_members(self.0)
            .map(Member)
            .filter(|member| ![CALL, CONSTRUCT].contains(&member.name()))
    }

    fn lineage(self) -> impl Iterator<Item = Self> {
        iter::successors(Some(self), |shape| {
            store::present(shape.cell(ShapeColumn::Parent)).map(Self)
        })
    }

    pub(super) fn is(self, kind: ShapeKind) -> bool {
        self.cell(ShapeColumn::Kind) == kind as u16
    }

    fn cell(self, column: ShapeColumn) -> u16 {
        store::shape_cell(self.0, column)
    }
}

/// A property or method of a shape. A global is a member of [`Shape::GLOBAL`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Member(pub(super) u16);

impl Member {
    pub fn name(self) -> &'static str {
        Name(self.cell(MemberColumn::Name)).text()
    }

    /// The shape that declares it.
    pub fn owner(self) -> Shape {
        Shape(self.cell(MemberColumn::Owner))
    }

    /// What reading it gives.
    pub fn value(self) -> Type {
        if self.is(MemberKind::Function) {
            Type::FUNCTION
        } else {
            Type(self.cell(MemberColumn::Type))
        }
    }

    /// What calling it does, if it is known to be callable.
    pub fn gives_promise(self) -> bool {
        self.signature().is_some_and(|it| it.returns.shape() == Some(Shape::PROMISE))
    }

    pub fn signature(self) -> Option<Signature> {
        if !self.is(MemberKind::Function) {
            return self.value().shape()?.call();
        }
        let effect = Effect::ALL[usize::from(self.cell(MemberColumn::Effect))];
        Some(Signature { returns: Type(self.cell(MemberColumn::Type)), effect })
    }

    /// Whether it is meant to be assigned, like `onerror` or `process.exitCode`.
    pub fn is_writable(self) -> bool {
        self.is(MemberKind::Writable)
    }

    /// The edition that added it; ES3 for what is no part of the language.
    pub fn level(self) -> Level {
        Level::ALL[usize::from(self.cell(MemberColumn::Level))]
    }

    pub fn hosts(self) -> Hosts {
        Hosts(self.cell(MemberColumn::Hosts))
    }

    /// Whether any of the hosts has it. An old engine has some things beyond its level. Rhino
    /// here is the shell of the oldest release.
    pub fn exists_on(self, hosts: Hosts, level: Level) -> bool {
        let column =
            if level >= self.level() { MemberColumn::Hosts } else { MemberColumn::HostsAtAnyLevel };
        hosts.intersects(Hosts(self.cell(column)))
    }

    /// The release that brought it to Rhino, if the oldest one lacks it.
    pub fn added_to_rhino_in(self) -> Option<RhinoVersion> {
        let release = self.cell(MemberColumn::Rhino) & !RHINO_SHELL;
        (release > 0).then(|| RhinoVersion::ALL[usize::from(release)])
    }

    /// Whether it is a global that Rhino has in its shell alone.
    pub fn is_of_rhino_shell(self) -> bool {
        self.cell(MemberColumn::Rhino) & RHINO_SHELL != 0
    }

    /// Whether it is a DOM method, which throws when it is called on nothing.
    pub fn needs_receiver(self) -> bool {
        self.is(MemberKind::Function) && self.owner().is(ShapeKind::Dom)
    }

    pub(super) fn is(self, kind: MemberKind) -> bool {
        self.cell(MemberColumn::Kind) == kind as u16
    }

    pub(super) fn cell(self, column: MemberColumn) -> u16 {
        store::member_cell(self.0, column)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    pub returns: Type,
    pub effect: Effect,
}

/// The type of a built-in value. `null` and `undefined` as alternatives are left out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(pub(super) u16);

impl Type {
    pub fn view(self) -> TypeView {
        TYPES[usize::from(self.0)]
    }

    pub fn shape(self) -> Option<Shape> {
        match self.view() {
            TypeView::Shape(shape) => Some(shape),
            TypeView::Array(_) => Some(Shape::ARRAY),
            TypeView::Promise(_) => Some(Shape::PROMISE),
            TypeView::Unknown | TypeView::Void | TypeView::Receiver | TypeView::Element => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeView {
    /// Anything; also the result of overloads that disagree.
    Unknown,
    Void,
    Shape(Shape),
    /// The same kind of value as the receiver.
    Receiver,
    /// An element of the receiver, which is an array.
    Element,
    Array(Type),
    Promise(Type),
}

impl fmt::Debug for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl fmt::Debug for Member {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{}", self.owner().name(), self.name())
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.view().fmt(formatter)
    }
}
