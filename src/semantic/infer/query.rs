//! The questions whose answers are memoized.

use super::at::At;
use super::value::{Cause, Entity, Meaning, Scope, Value};
use crate::semantic::{BindingId, FunctionId, NodeId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Query<'m> {
    /// The value that a declaration, an assignment or an annotation gives a variable.
    Definition(At<'m, NodeId>),
    /// Whatever a variable holds at any time.
    Variable(At<'m, BindingId>),
    Parameter(At<'m, FunctionId>, usize),
    /// What the body of a function returns.
    Returns(At<'m, FunctionId>),
    Effects(At<'m, FunctionId>),
    /// A member that the entity's own module gives it.
    Member(Entity<'m>, &'m str, Meaning),
    /// A member that another function adds to it.
    Mixin(Entity<'m>, &'m str),
    Export(At<'m, ()>, &'m str, Meaning),
    CommonJs(At<'m, ()>),
}

/// A query, and the substitutions under which it is asked.
pub type Key<'m> = (Query<'m>, Scope<'m>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer<'m> {
    Value(Value<'m>),
    Effects(Outcome<Effects>),
}

/// The effects of a function, in terms of what its caller provides.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Effects {
    pub throws: bool,
    pub changes_this: bool,
    /// One bit for each parameter.
    pub changes_arguments: u32,
    pub calls_arguments: u32,
    /// The outermost enclosing function whose variables it changes.
    pub changes_locals_of: Option<FunctionId>,
}

/// An effect that no caller can keep to itself. It ends the search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Escapes;

pub type Outcome<T = ()> = Result<T, Escapes>;

impl<'m> Query<'m> {
    /// Whether other files are likely to ask it too.
    pub fn is_summary(self) -> bool {
        !matches!(self, Self::Definition(_))
    }

    /// What a query that leads back to itself assumes at first.
    pub fn bottom(self) -> Answer<'m> {
        match self {
            Self::Effects(_) => Answer::Effects(Ok(Effects::default())),
            _ => Answer::Value(Value::Never),
        }
    }

    /// The answer that claims nothing.
    pub fn top(self, cause: Cause) -> Answer<'m> {
        match self {
            Self::Effects(_) => Answer::Effects(Err(Escapes)),
            _ => Answer::Value(Value::Unknown(cause)),
        }
    }
}
