//! What a file declares: bindings, functions, objects, classes, imports and exports.

use bitflags::bitflags;

use super::arena::{BindingId, CallId, FunctionId, List, NameId, NodeId, ObjectId};
use super::node::Spelling;
use crate::source::Span;

#[derive(Debug)]
pub struct Binding {
    pub name: NameId,
    pub kind: BindingKind,
    /// The name in its first declaration.
    pub span: Span,
    pub function: FunctionId,
    /// The value it is declared with. Later values are assignments among its references.
    pub init: Option<NodeId>,
    /// For a type parameter this is its default, and `init` is its constraint.
    pub annotation: Option<NodeId>,
    pub last_reference: Option<NodeId>,
    pub reference_count: u32,
    pub is_reassigned: bool,
    /// Declared in the outermost scope.
    pub is_top_level: bool,
    /// TypeScript's `declare`: the value comes from elsewhere.
    pub is_ambient: bool,
    pub is_type_parameter: bool,
    /// The first node of its scope, and the first after it.
    pub scope: (NodeId, NodeId),
}

impl Binding {
    pub fn is_visible_at(&self, node: NodeId) -> bool {
        (self.scope.0..self.scope.1).contains(&node)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    Var,
    Let,
    Const,
    Function,
    /// The function-wide name that sloppy code gives to a function declared in a block.
    HoistedFunction,
    Class,
    /// A parameter, or a name destructured from one.
    Parameter,
    Arguments,
    Caught,
    Import,
    /// A TypeScript enum or namespace, which may be declared in parts.
    Namespace,
    /// An interface, alias or type parameter. These have names apart from values.
    Type,
    /// It has no declaration in scope.
    Implied(Implied),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Implied {
    /// A member of a Vue component, as its template sees it.
    Member,
    /// A name in a Vue template that a mixin or a base may give.
    Inherited,
    /// A placeholder, or a name from an element, a framework or code that was not read.
    Unseen,
}

/// A function, a field initialiser, a signature in a type, or the top level. Ids follow the
/// order in which functions open, so an enclosing function has the smaller id.
#[derive(Debug)]
pub struct Function {
    pub node: NodeId,
    /// The first node after the function.
    pub end: NodeId,
    /// Its own name or the one it is stored under, and where that is written.
    pub name: Option<(NameId, Span)>,
    pub parent: FunctionId,
    pub kind: FunctionKind,
    pub flags: FunctionFlags,
    pub site: DefinitionSite,
    pub parameters: List<Parameter>,
    /// The operands of its `return` statements.
    pub returns: List<NodeId>,
    pub return_annotation: Option<NodeId>,
    /// The expression that its last statement drops.
    pub last_dropped: Option<NodeId>,
    /// The signature declared just before it under the same name.
    pub overload: Option<FunctionId>,
    pub type_parameters: List<BindingId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    TopLevel,
    Plain,
    Arrow,
    Method,
    Constructor,
    /// A class field's value or a static block.
    Initializer,
}

bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct FunctionFlags: u16 {
        const ASYNC = 1;
        const GENERATOR = 1 << 1;
        /// A signature with no body.
        const SIGNATURE = 1 << 2;
        /// A placeholder: it has no statements, or is tagged `@abstract`.
        const EMPTY = 1 << 3;
        const THROWS = 1 << 4;
        const AWAITS = 1 << 5;
        const STRICT = 1 << 6;
        /// Tagged `@mustUse` or `@nodiscard`.
        const MUST_USE = 1 << 7;
        /// Tagged `@isolated`.
        const ISOLATED = 1 << 8;
        /// Holds something whose effects the nodes do not show: `debugger`, `with`, `using`,
        /// `yield`, a decorator or a read whose value is dropped.
        const OPAQUE = 1 << 9;
        /// Every path ends in `throw`, `process.exit` or an endless loop.
        const NEVER_RETURNS = 1 << 10;
        /// Has a loop with no test, no `break` and no `return`.
        const ENDLESS = 1 << 11;
        /// Some path ends in a bare `return`, or runs off the end.
        const MAY_RETURN_NOTHING = 1 << 12;
        /// Its last statement is a `switch`, whose cases may well cover every value.
        const ENDS_IN_SWITCH = 1 << 13;
        /// An arrow with a body such as `{ key: value }`, which is a block with a label.
        const BODY_LIKE_OBJECT = 1 << 14;
    }
}

/// Where a function or object is put, which tells what its `this` and its arguments are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefinitionSite {
    None,
    Binding(BindingId),
    /// A property of an object literal, or an instance member of a class.
    Member(ObjectId),
    Static(ObjectId),
    /// Assigned to this target.
    Assigned(NodeId),
    /// Passed to this call.
    Argument(CallId),
    /// Called on the spot.
    Invoked(CallId),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Parameter {
    /// `None` when it is destructured, or belongs to a function type.
    pub binding: Option<BindingId>,
    pub annotation: Option<NodeId>,
    pub default: Option<NodeId>,
    pub is_optional: bool,
    pub is_rest: bool,
}

#[derive(Debug)]
pub struct Object {
    pub kind: ObjectKind,
    pub name: Option<(NameId, Span)>,
    pub site: DefinitionSite,
    pub properties: List<Property>,
    /// The values among `properties` that are spread.
    pub spreads: List<NodeId>,
    /// What a class extends.
    pub base: Option<NodeId>,
    pub base_type_arguments: List<NodeId>,
    pub type_parameters: List<BindingId>,
    pub constructor: Option<FunctionId>,
    pub is_decorated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectKind {
    Literal,
    Class,
    /// An interface, object type, enum or namespace.
    Type,
}

#[derive(Clone, Copy, Debug)]
pub struct Property {
    /// `None` for a computed key or a spread.
    pub name: Option<NameId>,
    pub key: Span,
    pub spelling: Spelling,
    pub kind: PropertyKind,
    pub value: NodeId,
    pub is_static: bool,
    /// No subclass can replace it.
    pub is_private: bool,
    /// A type marks it with `?`.
    pub is_optional: bool,
}

impl Property {
    pub fn new(name: Option<NameId>, key: Span, kind: PropertyKind, value: NodeId) -> Self {
        Self {
            name,
            key,
            spelling: Spelling::Implied,
            kind,
            value,
            is_static: false,
            is_private: false,
            is_optional: false,
        }
    }
}

/// The names under which an object type lists its signatures.
pub const CALL_SIGNATURE: &str = "()";
pub const CONSTRUCT_SIGNATURE: &str = "new()";
pub const INDEX_SIGNATURE: &str = "[]";
/// The member of a declared module that holds its `export =`.
pub const WHOLE_EXPORT: &str = "export=";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PropertyKind {
    Value,
    /// A class field. Its value is what its initialiser, a function, returns.
    Field,
    Method,
    Getter,
    Setter,
    /// A spread, or a type that an interface extends.
    Spread,
}

#[derive(Clone, Copy, Debug)]
pub struct Import {
    pub specifier: NameId,
    pub what: Imported,
}

#[derive(Clone, Copy, Debug)]
pub enum Imported {
    Named(NameId),
    Namespace,
    /// `import x = require('y')`
    Required,
}

#[derive(Debug, Default)]
pub struct Exports {
    /// Sorted by name.
    pub named: Vec<(NameId, NodeId)>,
    /// The specifiers of `export * from`.
    pub stars: Vec<NameId>,
    /// TypeScript's `export =`.
    pub whole: Option<NodeId>,
}
