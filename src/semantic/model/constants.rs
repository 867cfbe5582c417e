//! Follows variables that only ever hold one value, to that value.

use std::borrow::Cow;

use super::paths::PATH_SEGMENTS;
use super::{
    AssignOp, BinaryOp, Binding, BindingId, BindingKind, Call, DefinitionSite, Expr, FunctionId,
    Id, Model, NodeId, ObjectId, UnaryOp,
};

const ALIASES_FOLLOWED: usize = 16;
/// Bounds the work on one constant, whose parts may be shared and doubled through variables.
const CONSTANT_PARTS: u32 = 4096;
const CONSTANT_BYTES: usize = 1 << 24;
/// A function with more references than this is not searched for its calls.
const REFERENCES_SEARCHED: u32 = 256;

impl Model {
    /// The one value that a variable can hold where `reference` reads it, `undefined` aside. For a
    /// parameter of a function that is called on the spot, that is the argument.
    pub fn sole_value(&self, reference: NodeId) -> Option<NodeId> {
        let id = self.binding_at(reference)?;
        let binding = &self[id];
        let is_passed = binding.kind == BindingKind::Parameter && binding.init.is_none();
        if !binding.is_reassigned {
            return if is_passed { self.sole_argument(id) } else { binding.init };
        }
        let is_set_once =
            !is_passed && binding.init.is_none() && self.assignments(id).nth(1).is_none();
        let reaching = if is_set_once {
            self.all_definitions(id)
        } else {
            self.definitions_nearby(id, reference)?
        };
        match (&reaching.values[..], is_passed && reaching.includes_entry) {
            ([], true) => self.sole_argument(id),
            (&[value], false) => match self[value].expr {
                Expr::Assign { op: AssignOp::Assign, value, .. } => Some(value),
                Expr::Assign { .. } => None,
                _ => Some(value),
            },
            _ => None,
        }
    }

    /// The variable whose declaration gives it this value.
    pub fn variable_declared_as(&self, value: NodeId) -> Option<BindingId> {
        let start = self[value].span.start;
        let after = self.script_bindings().partition_point(|binding| binding.span.start < start);
        let near = after.saturating_sub(ALIASES_FOLLOWED)
            ..(after + ALIASES_FOLLOWED).min(self.bindings.items().len());
        near.map(BindingId::from_index).find(|&binding| self[binding].init == Some(value))
    }

    /// A parameter's position in its function's list.
    pub fn parameter_index(&self, binding: BindingId) -> Option<usize> {
        let parameters = &self[self[self[binding].function].parameters];
        parameters
            .iter()
            .position(|parameter| parameter.binding == Some(binding) && !parameter.is_rest)
    }

    fn sole_argument(&self, parameter: BindingId) -> Option<NodeId> {
        let call = self.sole_call(self[parameter].function)?;
        self.passed_argument(call, self.parameter_index(parameter)?)
    }

    /// What the calls of a named function pass for one of its parameters.
    pub fn passed_arguments(&self, parameter: BindingId) -> impl Iterator<Item = (&Call, NodeId)> {
        let binding = &self[parameter];
        let is_plain = binding.kind == BindingKind::Parameter && !binding.is_reassigned;
        let helper = match self[binding.function].site {
            DefinitionSite::Binding(helper) if is_plain => Some(helper),
            _ => None,
        };
        let uses = helper.into_iter().flat_map(|helper| self.references(helper));
        uses.take(REFERENCES_SEARCHED as usize).filter_map(move |callee| {
            let call = self.call_of(callee)?;
            Some((call, self.argument(call, self.parameter_index(parameter)?)?))
        })
    }

    /// The argument that a parameter receives, looking through `f.call(receiver, ...)`.
    pub fn passed_argument(&self, call: &Call, index: usize) -> Option<NodeId> {
        let through_call = matches!(self.member(call.callee), Some((_, "call")));
        self.argument(call, index + usize::from(through_call))
    }

    /// The only call of a wrapper: one that is invoked on the spot, or a factory that such a
    /// wrapper is given and calls.
    pub fn sole_call(&self, function: FunctionId) -> Option<&Call> {
        let wrapper_call = match self[function].site {
            DefinitionSite::Invoked(call) => return Some(&self[call]),
            DefinitionSite::Argument(call) => &self[call],
            _ => return None,
        };
        let Expr::Function(wrapper) = self[wrapper_call.callee].expr else { return None };
        let position = self[wrapper_call.arguments].binary_search(&self[function].node).ok()?;
        let factory = self[self[wrapper].parameters].get(position)?.binding?;
        let mut calls = self
            .references(factory)
            .take(ALIASES_FOLLOWED)
            .filter_map(|reference| self.call_of(reference));
        calls.next().filter(|_| calls.next().is_none())
    }

    /// The expression that `node` stands for, through casts and variables with one value.
    pub fn origin(&self, mut node: NodeId) -> NodeId {
        for _ in 0..ALIASES_FOLLOWED {
            let source = match self[node].expr {
                Expr::Name { binding: Some(_), .. } => self.sole_value(node),
                Expr::Cast { value, .. } | Expr::Assign { op: AssignOp::Assign, value, .. } => {
                    Some(value)
                }
                _ => None,
            };
            match source {
                Some(source) => node = source,
                None => break,
            }
        }
        node
    }

    /// Where a chain of properties and elements starts, through variables with one value.
    pub fn root_of(&self, node: NodeId) -> NodeId {
        let owners =
            std::iter::successors(Some(self.origin(node)), |&node| match self[node].expr {
                Expr::Member { object, .. }
                | Expr::Index { object, .. }
                | Expr::ElementOf(object, _) => Some(self.origin(object)),
                _ => None,
            });
        owners.take(PATH_SEGMENTS).last().unwrap_or(node)
    }

    /// The name of the method that a call makes on a parameter with no type, or on a part of one.
    pub fn method_on_parameter(&self, call: &Call) -> Option<&str> {
        let Expr::Member { object, name, .. } = self[call.callee].expr else { return None };
        self.untyped_parameter_behind(object).map(|_| &self[name])
    }

    /// The parameter with no type that `node` is, or is a part of.
    pub fn untyped_parameter_behind(&self, node: NodeId) -> Option<&Binding> {
        let binding = &self[self.binding_at(self.root_of(node))?];
        (binding.kind == BindingKind::Parameter && binding.annotation.is_none()).then_some(binding)
    }

    /// Whether it is the `resolve` or `reject` of a `new Promise(…)`.
    pub fn settles_promise(&self, node: NodeId) -> bool {
        let parameter = self
            .binding_at(node)
            .map(|it| &self[it])
            .filter(|it| it.kind == BindingKind::Parameter);
        parameter.is_some_and(|it| self.enclosing_callee_name(it.function) == Some("Promise"))
    }

    pub fn function_at(&self, node: NodeId) -> Option<FunctionId> {
        match self[self.origin(node)].expr {
            Expr::Function(function) => Some(function),
            _ => None,
        }
    }

    pub fn object_at(&self, node: NodeId) -> Option<ObjectId> {
        match self[self.origin(node)].expr {
            Expr::Object(object) => Some(object),
            _ => None,
        }
    }

    /// The string literal that `node` stands for.
    pub fn string(&self, node: NodeId) -> Option<&str> {
        match self[self.origin(node)].expr {
            Expr::String(text) => Some(&self[text]),
            _ => None,
        }
    }

    /// Like [`Self::string`], but also joins `+` and templates.
    pub fn constant_string(&self, node: NodeId) -> Option<Cow<'_, str>> {
        if let Some(text) = self.string(node) {
            return Some(Cow::Borrowed(text));
        }
        let parts = self.constant_parts(node)?;
        Some(parts.into_iter().filter_map(|part| self.string(part)).collect())
    }

    /// The string literals, in order, that a constant is joined from.
    pub fn constant_parts(&self, node: NodeId) -> Option<Vec<NodeId>> {
        let (mut parts, mut bytes) = (Vec::new(), 0);
        let mut pending = vec![node];
        for _ in 0..CONSTANT_PARTS {
            let Some(next) = pending.pop().map(|next| self.origin(next)) else {
                return Some(parts);
            };
            match self[next].expr {
                Expr::String(text) if bytes < CONSTANT_BYTES => {
                    bytes += self[text].len();
                    parts.push(next);
                }
                Expr::Binary { op: BinaryOp::Add, left, right } => pending.extend([right, left]),
                Expr::Template(items) => pending.extend(self[items].iter().rev()),
                _ => return None,
            }
        }
        None
    }

    pub fn is_undefined(&self, node: NodeId) -> bool {
        matches!(self[node].expr, Expr::Unary { op: UnaryOp::Void, .. })
            || matches!(self[node].expr, Expr::Name { name, .. } if &self[name] == "undefined")
    }
}
