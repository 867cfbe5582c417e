//! Expressions, flattened.
//!
//! Operands come before the node that uses them. A function's node comes before its body, so a
//! scan can jump over it. Destructuring is spelt out as member reads, and a type annotation
//! becomes a node that stands for any value of that type.

pub use swc_ecma_ast::{AssignOp, BinaryOp, UnaryOp};

use super::arena::{BindingId, CallId, FunctionId, ImportId, List, NameId, NodeId, ObjectId};
use crate::builtins::Shape;
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub span: Span,
    pub expr: Expr,
}

#[derive(Clone, Copy, Debug)]
pub enum Expr {
    /// A value that the model says nothing about.
    Unknown,
    /// `null`, or the types `null` and `undefined`.
    Nothing,
    /// The type `never`.
    Never,
    /// The type `void`.
    Void,
    /// Any instance of a built-in, such as a BigInt literal or the type `string`.
    Kind(Shape),
    Boolean(bool),
    /// Rounded: rules ask only for sign and wholeness.
    Number(f32),
    String(NameId),
    Regex {
        pattern: NameId,
        flags: NameId,
    },
    /// The strings and substitutions of a template, in order.
    Template(List<NodeId>),
    /// A reference. `previous` links all the references to one binding, last to first.
    Name {
        name: NameId,
        binding: Option<BindingId>,
        previous: Option<NodeId>,
        access: Access,
    },
    /// `this`, with the function that supplies it.
    This(FunctionId),
    Super(FunctionId),
    /// A property with a constant name. Private names keep their `#`.
    Member {
        object: NodeId,
        name: NameId,
        access: Access,
        spelling: Spelling,
        optional: bool,
    },
    Index {
        object: NodeId,
        key: NodeId,
        access: Access,
        optional: bool,
    },
    Call(CallId),
    Function(FunctionId),
    /// An object literal, a class, or an object type.
    Object(ObjectId),
    Array(List<NodeId>),
    Unary {
        op: UnaryOp,
        operand: NodeId,
    },
    Binary {
        op: BinaryOp,
        left: NodeId,
        right: NodeId,
    },
    Conditional {
        test: NodeId,
        then: NodeId,
        otherwise: NodeId,
    },
    /// Also `++`, a loop variable, and each target of a destructuring assignment. It directly
    /// follows its target.
    Assign {
        op: AssignOp,
        target: NodeId,
        value: NodeId,
    },
    Await(NodeId),
    Spread(NodeId),
    /// An element of an iterable: any, or the one that a pattern takes from this position.
    ElementOf(NodeId, Option<u8>),
    /// A destructured value and its default.
    Defaulted {
        value: NodeId,
        default: NodeId,
    },
    /// A union type.
    Union(List<NodeId>),
    /// The argument behind a destructured parameter.
    Argument {
        function: FunctionId,
        index: u16,
    },
    Cast {
        value: NodeId,
        annotation: NodeId,
    },
    /// A value of a named type.
    OfType {
        name: NodeId,
        arguments: List<NodeId>,
    },
    /// The type `Element[]`.
    ArrayOf(NodeId),
    Tuple(List<NodeId>),
    /// The two outcomes of `A extends B ? C : D`.
    ConditionalType(NodeId, NodeId),
    /// An interface or alias that has yet to be given its type arguments.
    Generic {
        parameters: List<BindingId>,
        body: NodeId,
    },
    Import(ImportId),
}

/// What the code does with a name or a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Call,
    Write,
    ReadWrite,
    Typeof,
    Delete,
    /// Named in an export.
    Export,
    /// Named in an annotation, so never evaluated.
    Type,
}

impl Access {
    pub fn writes(self) -> bool {
        matches!(self, Self::Write | Self::ReadWrite)
    }
}

/// How a property's name is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// `o.name`
    Dotted,
    /// `o['name']`, or a quoted key
    Quoted,
    /// An unquoted key of a literal or a pattern. A member's span is then the key's.
    Key,
    /// `{ name }`, or a name that the source does not spell as a property at all.
    Implied,
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub node: NodeId,
    pub callee: NodeId,
    pub arguments: List<NodeId>,
    /// The function that contains the call.
    pub function: FunctionId,
    /// The previous call whose callee ends in the same name.
    pub previous_with_name: Option<CallId>,
    pub kind: CallKind,
    pub usage: Usage,
    /// It is a statement, with no parenthesis in front.
    pub starts_statement: bool,
    /// It follows `@ts-expect-error`, so it is there for the compiler to refuse.
    pub tests_types: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Plain,
    /// `f?.()`
    Optional,
    New,
    /// A tagged template.
    Tag,
    /// `import()`
    Import,
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Used,
    /// The left side of `&&`, `||` or `??`.
    Chained,
    /// Dropped as a statement of its own.
    Statement,
    /// Dropped inside a larger expression or a loop's head.
    Dropped,
    /// The operand of `await`, with what becomes of the settled value.
    Awaited(Settled),
    Thrown,
    Returned,
    Yielded,
    Voided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settled {
    Used,
    Dropped,
    /// Returned, voided, or the like.
    PassedOn,
}

impl Usage {
    /// The usage of the operand of an `await` that is used this way.
    pub fn through_await(self) -> Self {
        Self::Awaited(match self {
            Self::Used => Settled::Used,
            Self::Statement | Self::Dropped => Settled::Dropped,
            _ => Settled::PassedOn,
        })
    }

    pub fn is_discarded(self) -> bool {
        matches!(self, Self::Statement | Self::Dropped)
    }

    /// The usage of an operand whose value becomes that of an expression used this way.
    pub fn of_operand(self) -> Self {
        if self == Self::Statement { Self::Dropped } else { self }
    }
}
