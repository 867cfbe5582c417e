//! Traces an expression back to the global object, through aliases and wrappers.

use std::fmt;

use super::model::*;
use crate::builtins::{self, Member, Shape};

const SEGMENTS: usize = 4;
/// Bounds one search, which branches at each `||` and `?:`.
const STEPS: u32 = 48;

/// A chain of properties from the global object, such as `Array.prototype.map`. It need not name
/// anything that exists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NativePath<'m> {
    segments: [&'m str; SEGMENTS],
    length: usize,
}

impl<'m> NativePath<'m> {
    pub fn segments(&self) -> &[&'m str] {
        &self.segments[..self.length]
    }

    pub fn is_global_object(&self) -> bool {
        self.length == 0
    }

    pub fn is_prototype(&self) -> bool {
        self.segments().last() == Some(&"prototype")
    }

    pub fn join(mut self, name: &'m str) -> Option<Self> {
        match (self.segments(), name) {
            ([], "window" | "self" | "globalThis" | "global" | "unsafeWindow") => {}
            ([.., "prototype"], "constructor") => {
                self.length -= 1;
                self.segments[self.length] = "";
            }
            _ => {
                *self.segments.get_mut(self.length)? = name;
                self.length += 1;
            }
        }
        Some(self)
    }

    /// The built-in that it names on some host.
    pub fn member(&self) -> Option<Member> {
        let (root, rest) = self.segments().split_first()?;
        rest.iter()
            .try_fold(builtins::global(root)?, |member, name| member.value().shape()?.member(name))
    }

    pub fn shape(&self) -> Option<Shape> {
        if self.is_global_object() { Some(Shape::GLOBAL) } else { self.member()?.value().shape() }
    }
}

impl fmt::Display for NativePath<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.segments().join("."))
    }
}

impl Model {
    /// The global, or member of one, that `node` evaluates to.
    pub fn native_path(&self, node: NodeId) -> Option<NativePath<'_>> {
        self.trace(node, &mut { STEPS })
    }

    /// Like [`Self::native_path`], but also each built-in in turn that a loop runs over, as with
    /// `for (const type of [Map, Set]) type.prototype`.
    pub(super) fn native_paths(&self, node: NodeId) -> Vec<NativePath<'_>> {
        if let Some(path) = self.native_path(node) {
            return vec![path];
        }
        let (root, is_prototype) = match self[node].expr {
            Expr::Member { object, name, .. } if &self[name] == "prototype" => (object, true),
            _ => (node, false),
        };
        let paths = self.items_iterated(root).iter().filter_map(|&item| self.native_path(item));
        paths
            .filter_map(|path| if is_prototype { path.join("prototype") } else { Some(path) })
            .collect()
    }

    /// Whether `node` evaluates to exactly this path, such as `["JSON", "parse"]`.
    pub fn is_native(&self, node: NodeId, segments: &[&str]) -> bool {
        self.native_path(node).is_some_and(|path| path.segments() == segments)
    }

    pub fn is_global_object(&self, node: NodeId) -> bool {
        self.is_native(node, &[])
    }

    fn trace(&self, node: NodeId, steps: &mut u32) -> Option<NativePath<'_>> {
        *steps = steps.checked_sub(1)?;
        match self[node].expr {
            Expr::Name { name, binding: None, .. } => NativePath::default().join(&self[name]),
            Expr::Name { binding: Some(binding), .. } => self.trace_variable(node, binding, steps),
            Expr::Member { .. } | Expr::Index { .. } => {
                let (object, name) = self.member(node)?;
                match (name, self.literal_constructor(object)) {
                    ("constructor", Some(constructor)) => Some(constructor),
                    ("__proto__", Some(constructor)) => constructor.join("prototype"),
                    _ => self.trace(object, steps)?.join(name),
                }
            }
            Expr::This(function) => self.trace_this(function, steps),
            Expr::Cast { value, .. }
            | Expr::Defaulted { value, .. }
            | Expr::Assign { op: AssignOp::Assign, value, .. }
            | Expr::Binary { op: BinaryOp::LogicalAnd, right: value, .. } => {
                self.trace(value, steps)
            }
            Expr::Binary { op: BinaryOp::LogicalOr | BinaryOp::NullishCoalescing, left, right }
            | Expr::Conditional { then: left, otherwise: right, .. } => {
                // A caller's own object, as in `options.clock || Date`, may well be the one meant.
                let fallback = |path: &NativePath| path.is_global_object();
                self.trace(left, steps).or_else(|| self.trace(right, steps).filter(fallback))
            }
            Expr::Call(call) => self.trace_call(&self[call], steps),
            _ => None,
        }
    }

    fn trace_variable(
        &self,
        reference: NodeId,
        id: BindingId,
        steps: &mut u32,
    ) -> Option<NativePath<'_>> {
        let binding = &self[id];
        // TypeScript's `declare const window: Window` only describes the global.
        if binding.is_ambient {
            return NativePath::default().join(&self[binding.name]);
        }
        if let Some(value) = self.sole_value(reference).or_else(|| self.installer_argument(id)) {
            return self.trace(value, steps);
        }
        // A variable set in each branch of a switch over hosts.
        let may_agree = binding.is_reassigned && binding.kind != BindingKind::Parameter;
        let is_few = self.assignments(id).nth(STEPS as usize).is_none();
        let all = || self.all_definitions(id);
        let reaching = (may_agree && is_few)
            .then(|| self.reaching_definitions(id, reference).unwrap_or_else(all))?;
        let is_set = |&value: &NodeId| !matches!(self[self.origin(value)].expr, Expr::Nothing);
        let mut values = reaching.values.into_iter().filter(is_set);
        let first = self.trace(values.next()?, steps)?;
        values.all(|value| self.trace(value, steps) == Some(first)).then_some(first)
    }

    /// What a parameter is given by its function's one call, as in `install(window)`. A call behind
    /// a condition may be behind a feature test, which the function's own code does not show.
    fn installer_argument(&self, parameter: BindingId) -> Option<NodeId> {
        let DefinitionSite::Binding(installer) = self[self[parameter].function].site else {
            return None;
        };
        if self[installer].reference_count > 1 {
            return None;
        }
        let (call, argument) = self.passed_arguments(parameter).next()?;
        self.guards(call.node).next().is_none().then_some(argument)
    }

    fn trace_this(&self, function: FunctionId, steps: &mut u32) -> Option<NativePath<'_>> {
        if function == FunctionId::TOP_LEVEL {
            return self.is_classic_script().then(NativePath::default);
        }
        let DefinitionSite::Invoked(call) = self[function].site else { return None };
        let call = &self[call];
        match self[call.callee].expr {
            Expr::Member { .. } => self.trace(self.argument(call, 0)?, steps),
            _ if call.kind == CallKind::New
                || self[function].flags.contains(FunctionFlags::STRICT) =>
            {
                None
            }
            _ => Some(NativePath::default()),
        }
    }

    fn trace_call(&self, call: &Call, steps: &mut u32) -> Option<NativePath<'_>> {
        match self[call.callee].expr {
            Expr::Member { name, .. } if &self[name] == "getPrototypeOf" => {
                self.literal_constructor(self.argument(call, 0)?)?.join("prototype")
            }
            // `Function('return this')()`
            Expr::Call(maker) if self.global_name(self[maker].callee) == Some("Function") => {
                let body = self.string(self.argument(&self[maker], 0)?)?;
                (body.trim_end_matches(';') == "return this").then(NativePath::default)
            }
            // `(0, eval)('this')`
            Expr::Name { name, .. } if &self[name] == "eval" && !self.is_direct_eval(call) => {
                (self.string(self.argument(call, 0)?)? == "this").then(NativePath::default)
            }
            // A function that finds the global object.
            _ if call.arguments.is_empty() && call.kind == CallKind::Plain => {
                let first = *self[self[self.function_at(call.callee)?].returns].first()?;
                self.trace(first, steps).filter(NativePath::is_global_object)
            }
            _ => None,
        }
    }

    fn literal_constructor(&self, literal: NodeId) -> Option<NativePath<'static>> {
        NativePath::default().join(match self[literal].expr {
            Expr::Array(_) => "Array",
            Expr::String(_) => "String",
            Expr::Number(_) => "Number",
            Expr::Regex { .. } => "RegExp",
            Expr::Object(object)
                if self[object].properties.is_empty()
                    && self[object].kind == ObjectKind::Literal =>
            {
                "Object"
            }
            _ => return None,
        })
    }
}
