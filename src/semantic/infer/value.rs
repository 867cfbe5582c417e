//! What is known about a value.

use std::hash::{Hash, Hasher};

use crate::builtins::{Member, Shape, Type};
use crate::semantic::{BindingId, CallId, FunctionId, Model, Module, NodeId, ObjectId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value<'m> {
    Unknown,
    /// An object of a class that cannot be seen. Unlike with `Unknown`, the names of its methods
    /// say nothing.
    Foreign,
    /// `null`, `undefined`, or a member that is not there.
    Nothing,
    /// The result of a function that returns nothing.
    Void,
    /// Stands for a value while it is being worked out, so that recursion settles.
    Pending,
    Builtin(Shape, Contents<'m>),
    /// A built-in function.
    Native(Member),
    /// A function made by `util.promisify`.
    Promisified,
    User(Entity<'m>, Certainty),
}

/// Something that the code itself defines.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entity<'m> {
    Function(At<'m, FunctionId>),
    /// An instance of a constructor function, or its prototype.
    MadeBy(At<'m, FunctionId>),
    Class(At<'m, ObjectId>),
    /// An instance of a class, or its prototype.
    InstanceOf(At<'m, ObjectId>),
    /// An object literal or an object type.
    Object(At<'m, ObjectId>),
    Namespace(At<'m, BindingId>),
    /// A module's namespace, or its `exports` object.
    Exports(At<'m, ()>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Exact,
    /// A subclass or another implementation may stand in for it. That keeps the kinds of its
    /// results, but not its effects.
    Replaceable,
}

/// What an array, promise or collection holds, worked out only when asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents<'m> {
    Unknown,
    Type(Type),
    Node(At<'m, NodeId>),
    /// The items of this array literal.
    Items(At<'m, NodeId>),
    /// What this callback returns.
    Results(At<'m, FunctionId>),
    /// What this async function's promise gives.
    Resolution(At<'m, FunctionId>),
    /// The module that this `import()` loads.
    Imported(At<'m, CallId>),
}

/// An id together with the module that it belongs to.
#[derive(Clone, Copy)]
pub struct At<'m, T> {
    pub module: &'m Module,
    pub id: T,
}

impl<'m, T> At<'m, T> {
    pub fn model(&self) -> &'m Model {
        &self.module.model
    }

    /// Another id of the same module.
    pub fn with<U>(&self, id: U) -> At<'m, U> {
        At { module: self.module, id }
    }

    pub fn is_in(&self, module: &Module) -> bool {
        std::ptr::eq(self.module, module)
    }
}

impl<'m, T: Copy> At<'m, T>
where
    Model: std::ops::Index<T>,
{
    pub fn get(&self) -> &'m <Model as std::ops::Index<T>>::Output {
        &self.model()[self.id]
    }
}

impl<T: PartialEq> PartialEq for At<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.is_in(other.module)
    }
}

impl<T: Eq> Eq for At<'_, T> {}

impl<T: Hash> Hash for At<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.module, state);
        self.id.hash(state);
    }
}

impl<'m> Entity<'m> {
    pub fn module(self) -> At<'m, ()> {
        match self {
            Self::Function(at) | Self::MadeBy(at) => at.with(()),
            Self::Class(at) | Self::InstanceOf(at) | Self::Object(at) => at.with(()),
            Self::Namespace(at) => at.with(()),
            Self::Exports(at) => at,
        }
    }

    pub fn exactly(self) -> Value<'m> {
        Value::User(self, Certainty::Exact)
    }
}

impl<'m> Value<'m> {
    pub fn of(shape: Shape) -> Self {
        Self::Builtin(shape, Contents::Unknown)
    }

    pub fn shape(self) -> Option<Shape> {
        match self {
            Self::Builtin(shape, _) => Some(shape),
            _ => None,
        }
    }

    pub fn entity(self) -> Option<Entity<'m>> {
        match self {
            Self::User(entity, _) => Some(entity),
            _ => None,
        }
    }

    pub fn is_promise(self) -> bool {
        self.shape() == Some(Shape::PROMISE)
    }

    /// A value that is one or the other. What may be a promise must be treated as one.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Pending, value) | (value, Self::Pending) => value,
            (Self::Nothing, value) | (value, Self::Nothing) => value,
            (Self::Builtin(one, _), Self::Builtin(two, _)) if one == two => Self::of(one),
            (Self::User(one, _), Self::User(two, _)) if one == two => self.replaceable(),
            _ if self.is_promise() || other.is_promise() => Self::of(Shape::PROMISE),
            (Self::Void, value) | (value, Self::Void) => value,
            (Self::User(..) | Self::Foreign, Self::User(..) | Self::Foreign) => Self::Foreign,
            _ => Self::Unknown,
        }
    }

    pub fn replaceable(self) -> Self {
        self.no_surer_than(Certainty::Replaceable)
    }

    pub fn no_surer_than(self, limit: Certainty) -> Self {
        match self {
            Self::User(entity, certainty) => Self::User(entity, certainty.max(limit)),
            _ => self,
        }
    }

    /// A place that is only ever seen to hold nothing is filled from somewhere else.
    pub fn or_unknown(self) -> Self {
        if matches!(self, Self::Nothing | Self::Void) { Self::Unknown } else { self }
    }
}
