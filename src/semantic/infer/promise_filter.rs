//! Rules out the calls that give no promise, which are nearly all, at little cost.
//!
//! Working a result out in full evaluates every `return` of every function on the way. But a call
//! counts only if all its results are promises, so it is enough to follow one of them.

use super::Inference;
use super::at::At;
use super::calls::{Callee, Target};
use super::value::{Entity, Value};
use crate::builtins::{Shape, TypeView};
use crate::semantic::model::*;

/// How many expressions one question follows. After that the result may be a promise.
const STEPS: u32 = 48;
const RETURNS_READ: usize = 8;
/// How many calls and operators deep a plain value is looked for among what a function returns.
const CALLS_READ: u32 = 3;

/// What one of the values of a function or an expression shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sample {
    /// It is `null` or `undefined`, or never arrives, so another has to tell.
    Nothing,
    Plain,
    /// It cannot be seen, and is a promise only if one is passed in.
    Unseen,
    MayBePromise,
}

impl<'m> Inference<'m> {
    pub fn may_give_promise(&mut self, call: At<'m, CallId>, callee: &Callee<'m>) -> bool {
        let sample = self.sample_of_callee(callee, &mut { STEPS });
        sample.is_none_or(|it| self.is_promising(it, call, callee, &mut { STEPS }))
    }

    /// Whether some call of the function may give a promise that it was not passed.
    pub fn may_make_promise(&mut self, function: At<'m, FunctionId>) -> bool {
        self.sample_of_function(function, &mut { STEPS }) == Sample::MayBePromise
    }

    fn is_promising(
        &mut self,
        sample: Sample,
        call: At<'m, CallId>,
        callee: &Callee<'m>,
        steps: &mut u32,
    ) -> bool {
        let mut arguments = callee.arguments.unwrap_or_default().iter();
        sample == Sample::MayBePromise
            || sample == Sample::Unseen
                && (callee.closure().is_some()
                    || arguments.any(|&it| self.may_bring_promise(call.with(it), steps)))
    }

    /// Whether an argument is a call that may give a promise, or a callback that may.
    fn may_bring_promise(&mut self, argument: At<'m, NodeId>, steps: &mut u32) -> bool {
        let model = argument.model();
        let sample = match model[model.origin(argument.id)].expr {
            Expr::Function(callback) => self.sample_of_function(argument.with(callback), steps),
            Expr::Call(_) => self.sample(argument, steps),
            Expr::Import(_) if let Target::Function(callback, _) = self.function_held(argument) => {
                self.sample_of_function(callback, steps)
            }
            _ => return false,
        };
        sample == Sample::MayBePromise
    }

    /// `None` where only the call's own result can tell.
    fn sample_of_callee(&mut self, callee: &Callee<'m>, steps: &mut u32) -> Option<Sample> {
        match callee.target {
            _ if matches!(callee.value, Value::Union(_)) => {
                let is_plain = |option: Value<'m>| match option.entity() {
                    Some(Entity::Function(it)) => {
                        !it.model().is_typescript()
                            && self.sample_of_function(it, steps) == Sample::Plain
                    }
                    _ => option.cause().is_some(),
                };
                callee.value.options().any(is_plain).then_some(Sample::Plain)
            }
            Target::Class(..) => Some(Sample::Plain),
            Target::Builtin { signature, .. } => match signature.returns.view() {
                TypeView::Void => Some(Sample::Nothing),
                TypeView::Shape(Shape::PROMISE) | TypeView::Promise(_) => {
                    Some(Sample::MayBePromise)
                }
                TypeView::Shape(_) | TypeView::Array(_) => Some(Sample::Plain),
                _ => None,
            },
            Target::Function(function, _) if !function.model().is_typescript() => {
                Some(self.sample_of_function(function, steps))
            }
            _ => None,
        }
    }

    fn sample_of_function(&mut self, at: At<'m, FunctionId>, steps: &mut u32) -> Sample {
        let (model, function) = (at.model(), at.get());
        if function.flags.contains(FunctionFlags::GENERATOR) {
            return Sample::Plain;
        }
        if function.flags.contains(FunctionFlags::ASYNC)
            || function.return_annotation.is_some_and(|it| model.names_promise(it, CALLS_READ))
        {
            return Sample::MayBePromise;
        }
        if let Some(&known) = self.samples.get(&at) {
            return known;
        }
        // A call that leads back here tells nothing, and another `return` has to.
        self.samples.insert(at, Sample::Nothing);
        let sample = if model.is_typescript() {
            sample_of_value(self.returns(at))
        } else if model.may_return_plain_value(at.id, CALLS_READ) {
            Sample::Plain
        } else {
            let returns = model[function.returns].iter().rev().map(|&it| at.with(it));
            let scope = self.enter(at, None, None);
            match self.within(scope, |this| this.first_sample(returns, steps)) {
                Sample::Unseen if self.declared_twin(at).is_some() => Sample::MayBePromise,
                sample => sample,
            }
        };
        // That may rest on a function further out, whose sample is not known yet.
        match sample {
            Sample::Nothing => self.samples.remove(&at),
            _ => self.samples.insert(at, sample),
        };
        sample
    }

    fn first_sample(
        &mut self,
        nodes: impl IntoIterator<Item = At<'m, NodeId>>,
        steps: &mut u32,
    ) -> Sample {
        let mut samples = nodes.into_iter().map(|node| self.sample(node, steps));
        samples.find(|&it| it != Sample::Nothing).unwrap_or(Sample::Nothing)
    }

    fn sample(&mut self, node: At<'m, NodeId>, steps: &mut u32) -> Sample {
        let Some(left) = steps.checked_sub(1) else { return Sample::MayBePromise };
        *steps = left;
        let model = node.model();
        match node.get().expr {
            Expr::Conditional { then, otherwise, .. } => {
                self.first_sample([otherwise, then].map(|it| node.with(it)), steps)
            }
            Expr::Binary { op, left, right } if op.may_short_circuit() => {
                self.first_sample([right, left].map(|it| node.with(it)), steps)
            }
            Expr::Assign { op: AssignOp::Assign, value, .. } => {
                self.sample(node.with(value), steps)
            }
            Expr::Name { binding: Some(variable), .. } if is_untyped_variable(&model[variable]) => {
                let reaching = model[variable]
                    .is_reassigned
                    .then(|| model.reaching_definitions(variable, node.id));
                let values = reaching.flatten().unwrap_or_else(|| model.all_definitions(variable));
                self.first_sample(values.values.into_iter().map(|it| node.with(it)), steps)
            }
            Expr::Call(call) if model.required_specifier(&model[call]).is_none() => {
                self.sample_of_call(node.with(call), steps)
            }
            _ => sample_of_value(self.value(node)),
        }
    }

    fn sample_of_call(&mut self, call: At<'m, CallId>, steps: &mut u32) -> Sample {
        let callee = self.callee(call);
        match self.sample_of_callee(&callee, steps) {
            Some(sample) if self.is_promising(sample, call, &callee, steps) => Sample::MayBePromise,
            Some(sample) => sample,
            None => sample_of_value(self.result_of(call, &callee)),
        }
    }
}

fn sample_of_value(value: Value) -> Sample {
    match value.known() {
        _ if value.may_be(Shape::PROMISE) => Sample::MayBePromise,
        _ if value.is_nullish() => Sample::Nothing,
        Some(_) => Sample::Plain,
        None => Sample::Unseen,
    }
}

fn is_untyped_variable(binding: &Binding) -> bool {
    matches!(binding.kind, BindingKind::Var | BindingKind::Let | BindingKind::Const)
        && binding.annotation.is_none()
}

impl Model {
    /// Whether a doc comment's type is a promise by a name in this file.
    fn names_promise(&self, annotation: NodeId, depth: u32) -> bool {
        let inner = |node| depth > 0 && self.names_promise(node, depth - 1);
        match self[annotation].expr {
            Expr::Union(options) => self[options].iter().any(|&it| inner(it)),
            Expr::OfType { name, .. } => {
                self.last_name(name).is_some_and(|it| it.contains("Promise") || it == "ReturnType")
                    || self.binding_at(name).and_then(|it| self[it].init).is_some_and(inner)
            }
            _ => false,
        }
    }

    /// Whether the code alone shows that some call gives something other than a promise or nothing.
    fn may_return_plain_value(&self, id: FunctionId, depth: u32) -> bool {
        let function = &self[id];
        let mut returns = self[function.returns].iter().rev().take(RETURNS_READ);
        !function.flags.contains(FunctionFlags::ASYNC)
            && function.return_annotation.is_none_or(|it| !self.names_promise(it, CALLS_READ))
            && returns.any(|&value| self.may_be_plain_value(value, depth))
    }

    fn may_be_plain_value(&self, node: NodeId, depth: u32) -> bool {
        let inner = |node| depth > 0 && self.may_be_plain_value(node, depth - 1);
        match self[node].expr {
            Expr::Boolean(_) | Expr::Number(_) | Expr::String(_) | Expr::Template(_) => true,
            Expr::Regex { .. } | Expr::Array(_) | Expr::Object(_) | Expr::Function(_) => true,
            Expr::Unary { op, .. } => op != UnaryOp::Void,
            Expr::Binary { op, right, .. } => !op.may_short_circuit() || inner(right),
            Expr::Conditional { then, otherwise, .. } => inner(then) || inner(otherwise),
            Expr::Name { binding: Some(variable), .. } => {
                self.initial_and_only_value(variable).is_some_and(inner)
            }
            Expr::Call(call) => {
                let callee = self
                    .binding_at(self[call].callee)
                    .and_then(|it| self.initial_and_only_value(it));
                matches!(callee.map(|it| self[it].expr), Some(Expr::Function(callee))
                    if depth > 0 && self.may_return_plain_value(callee, depth - 1))
            }
            _ => false,
        }
    }

    fn initial_and_only_value(&self, variable: BindingId) -> Option<NodeId> {
        let Binding { init, is_reassigned, annotation, .. } = self[variable];
        init.filter(|_| !is_reassigned && annotation.is_none())
    }
}
