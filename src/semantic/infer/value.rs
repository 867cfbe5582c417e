//! What is known about a value.

use super::at::At;
use crate::builtins::{JavaValue, Member, Shape, Type};
use crate::knowledge::{Api, Export};
use crate::semantic::{BindingId, CallId, FunctionId, NameId, NodeId, ObjectId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value<'m> {
    Unknown(Cause),
    /// An object of a class that cannot be seen. Unlike with `Unknown`, the names of its methods
    /// say nothing.
    Opaque(Cause),
    /// No value arrives: the call throws, or the answer is still being worked out.
    Never,
    /// A member or export that its owner does not have.
    Absent,
    /// `null` or `undefined`.
    Nullish,
    /// The result of a function that returns nothing.
    Void,
    /// With its type arguments, of which the last is what it holds.
    Builtin(Shape, &'m [Lazy<'m>]),
    /// A built-in function.
    Native(Member),
    /// A function made by `util.promisify`.
    Promisified,
    Library(&'m LibraryValue<'m>, Certainty),
    Java(&'m JavaValue<'m>),
    User(Entity<'m>, Certainty, Scope<'m>),
    /// Two or more options: first the known ones, then one that is unknown, then the nullish.
    Union(&'m [Value<'m>]),
}

/// Why a value cannot be seen. A union keeps the first of these that any option has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cause {
    /// It comes from a parameter of the function being summarised, so a call may know more.
    Argument,
    /// It is a union of more options than are kept.
    ManyOptions,
    Recursion,
    Budget,
    Parameter,
    This,
    Global,
    Import,
    OpenObject,
    ComputedKey,
    Contents,
    Type,
    Overloads,
    Table,
    Operator,
    Syntax,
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
    /// An interface or alias before it is given its type arguments.
    Generic(At<'m, NodeId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Certainty {
    Exact,
    /// A subclass or another implementation may stand in for it. That keeps the kinds of its
    /// results, but not its effects.
    Replaceable,
}

/// Something from a library that has a table in `data/libraries`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LibraryValue<'m> {
    pub item: LibraryItem,
    /// The specifier that it came through, behind which installed declarations may say more.
    pub import: Option<At<'m, NameId>>,
    pub type_arguments: &'m [Lazy<'m>],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LibraryItem {
    Object(Api),
    Function(Export),
}

/// A type argument, worked out only when it is asked for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Lazy<'m> {
    Known(Value<'m>),
    Type(Type),
    Node(At<'m, NodeId>, Scope<'m>),
    /// The items of an array literal or a tuple type.
    Items(At<'m, &'m [NodeId]>, Scope<'m>),
    /// A key and its value.
    Pair(&'m [Lazy<'m>; 2]),
    Either(&'m [Lazy<'m>; 2]),
    /// What calling this gives.
    Results(Value<'m>),
    /// What the body of this async function returns.
    Resolution(At<'m, FunctionId>, Scope<'m>),
    Awaited(&'m Lazy<'m>),
    /// The module that this `import()` loads.
    Imported(At<'m, CallId>),
}

/// The substitutions in force, innermost first.
pub type Scope<'m> = Option<&'m Substitution<'m>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Substitution<'m> {
    pub binds: Binds<'m>,
    pub outer: Scope<'m>,
    /// The size of all that it refers to, which bounds the cost of comparing it.
    pub weight: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binds<'m> {
    Types(At<'m, &'m [BindingId]>, &'m [Lazy<'m>]),
    /// A function's parameters and type parameters, by one of its calls or, in a summary, by none.
    Call(At<'m, FunctionId>, Option<CallSite<'m>>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CallSite<'m> {
    pub call: At<'m, CallId>,
    /// `None` when `apply` hides them.
    pub arguments: Option<&'m [NodeId]>,
    pub scope: Scope<'m>,
}

/// A name can stand for both a value and a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Meaning {
    Value,
    Type,
}

impl<'m> Entity<'m> {
    pub fn module(self) -> At<'m, ()> {
        match self {
            Self::Function(at) | Self::MadeBy(at) => at.with(()),
            Self::Class(at) | Self::InstanceOf(at) | Self::Object(at) => at.with(()),
            Self::Namespace(at) => at.with(()),
            Self::Generic(at) => at.with(()),
            Self::Exports(at) => at,
        }
    }

    pub(super) fn exactly(self) -> Value<'m> {
        self.within(None)
    }

    pub(super) fn within(self, scope: Scope<'m>) -> Value<'m> {
        Value::User(self, Certainty::Exact, scope)
    }
}

impl<'m> Value<'m> {
    pub fn of(shape: Shape) -> Self {
        Self::Builtin(shape, &[])
    }

    pub fn options(self) -> impl Iterator<Item = Self> + Clone {
        let (only, all) = match self {
            Self::Union(options) => (None, options),
            _ => (Some(self), &[][..]),
        };
        only.into_iter().chain(all.iter().copied())
    }

    /// Without `null` and `undefined`, unless it can be nothing else.
    pub fn defined(self) -> Self {
        self.leading(|option| !option.is_nullish()).unwrap_or(self)
    }

    /// The options that are known and not nullish.
    pub fn known(self) -> Option<Self> {
        self.leading(|it| !it.is_nullish() && !matches!(it, Self::Unknown(_) | Self::Opaque(_)))
    }

    fn leading(self, keeps: impl Fn(Self) -> bool) -> Option<Self> {
        let Self::Union(options) = self else { return keeps(self).then_some(self) };
        match &options[..options.iter().take_while(|&&option| keeps(option)).count()] {
            [] => None,
            &[only] => Some(only),
            kept => Some(Self::Union(kept)),
        }
    }

    /// Why some of its options cannot be seen.
    pub fn cause(self) -> Option<Cause> {
        self.options().find_map(|option| match option {
            Self::Unknown(cause) | Self::Opaque(cause) => Some(cause),
            _ => None,
        })
    }

    pub fn is_unknown(self) -> bool {
        matches!(self.defined(), Self::Unknown(_))
    }

    pub fn is_nullish(self) -> bool {
        self.options().all(|option| matches!(option, Self::Nullish | Self::Void | Self::Never))
    }

    /// What it must be, if it is anything.
    pub fn shape(self) -> Option<Shape> {
        match self.defined() {
            Self::Builtin(shape, _) => Some(shape),
            _ => None,
        }
    }

    pub fn entity(self) -> Option<Entity<'m>> {
        match self.defined() {
            Self::User(entity, ..) => Some(entity),
            _ => None,
        }
    }

    pub fn may_be(self, shape: Shape) -> bool {
        self.options().any(|option| option.shape() == Some(shape))
    }

    pub(super) fn weight(self) -> u32 {
        match self {
            Self::Builtin(_, arguments) => weight_of(arguments),
            Self::Library(value, _) => weight_of(value.type_arguments),
            Self::User(_, _, scope) => scope_weight(scope),
            Self::Union(options) => options.iter().map(|option| 1 + option.weight()).sum(),
            _ => 0,
        }
    }
}

pub(super) fn scope_weight(scope: Scope) -> u32 {
    scope.map_or(0, |substitution| substitution.weight)
}

pub(super) fn weight_of(lazies: &[Lazy]) -> u32 {
    let weight = |lazy: &Lazy| match *lazy {
        Lazy::Known(value) | Lazy::Results(value) => value.weight(),
        Lazy::Node(_, scope) | Lazy::Items(_, scope) | Lazy::Resolution(_, scope) => {
            scope_weight(scope)
        }
        Lazy::Pair(both) | Lazy::Either(both) => weight_of(both),
        Lazy::Awaited(inner) => weight_of(std::slice::from_ref(inner)),
        Lazy::Type(_) | Lazy::Imported(_) => 0,
    };
    lazies.iter().map(|lazy| 1 + weight(lazy)).sum()
}
