//! Where a call's promise is made, which tells how far it can be trusted to be a plain one.

use super::Inference;
use super::at::At;
use super::calls::{Callee, Target};
use super::value::Value;
use crate::builtins::{Shape, TypeView};
use crate::semantic::model::*;

/// How many calls are followed to the one that makes the promise.
const CALLS_FOLLOWED: u32 = 6;
const RETURNS_READ: usize = 8;
/// How many calls deep a promise is looked for among a call's arguments.
const ARGUMENT_DEPTH: u32 = 2;
/// How many calls and operators deep a plain value is looked for among what a function returns.
const CALLS_READ: u32 = 3;

/// From the surest to the least sure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum PromiseSource {
    /// An async function, whose promise has nothing but the standard members.
    Async,
    /// A built-in or a type. The global `Promise` may have been replaced by a library's.
    Standard,
    /// A library or an unknown thenable, which may have any methods.
    Thenable,
    /// It was made earlier and kept, in a place that may also be empty.
    Kept,
    /// A doc comment, which nothing checks.
    Documented,
}

impl<'m> Inference<'m> {
    /// `None` unless the call must give a promise, if it gives anything.
    pub fn promise_source(
        &mut self,
        call: At<'m, CallId>,
        callee: &Callee<'m>,
    ) -> Option<PromiseSource> {
        let result = self.result_of(call, callee);
        (result.shape() == Some(Shape::PROMISE))
            .then(|| self.source_of(call, callee, CALLS_FOLLOWED))
    }

    /// Rules out most calls by their callee's summary. Working a body out again under the arguments
    /// of each call costs far more, and seldom turns up a promise unless one is passed in.
    pub fn may_give_promise(&mut self, call: At<'m, CallId>, callee: &Callee<'m>) -> bool {
        self.may_pass_promise_on(call, callee, ARGUMENT_DEPTH)
    }

    fn may_pass_promise_on(
        &mut self,
        call: At<'m, CallId>,
        callee: &Callee<'m>,
        depth: u32,
    ) -> bool {
        let function = match callee.target {
            Target::Class(..) => return false,
            Target::Builtin { signature, .. } => {
                return match signature.returns.view() {
                    TypeView::Void | TypeView::Array(_) => false,
                    TypeView::Shape(shape) => shape == Shape::PROMISE,
                    _ => true,
                };
            }
            Target::Function(function, _) if !function.model().is_typescript() => function,
            _ => return true,
        };
        if function.model().may_return_plain_value(function.id, CALLS_READ) {
            return false;
        }
        let general = self.returns(function);
        if general.may_be(Shape::PROMISE) || function.get().return_annotation.is_some() {
            return true;
        }
        if general.cause().is_none() {
            return false;
        }
        let mut arguments = callee.arguments.unwrap_or_default().iter();
        callee.closure().is_some()
            || arguments.any(|&it| self.may_bring_promise(call.with(it), depth))
    }

    /// Whether an argument is plainly a promise, or a callback that gives one.
    fn may_bring_promise(&mut self, argument: At<'m, NodeId>, depth: u32) -> bool {
        let model = argument.model();
        match (model[model.origin(argument.id)].expr, depth.checked_sub(1)) {
            (Expr::Function(callback), _) => {
                self.returns(argument.with(callback)).may_be(Shape::PROMISE)
            }
            (Expr::Call(call), Some(depth)) => {
                let (call, callee) = (argument.with(call), self.callee(argument.with(call)));
                self.may_pass_promise_on(call, &callee, depth)
                    && self.result_of(call, &callee).may_be(Shape::PROMISE)
            }
            (Expr::Import(_), _) => match self.function_held(argument) {
                Target::Function(callback, _) => self.returns(callback).may_be(Shape::PROMISE),
                _ => false,
            },
            _ => false,
        }
    }

    fn source_of(
        &mut self,
        call: At<'m, CallId>,
        callee: &Callee<'m>,
        calls: u32,
    ) -> PromiseSource {
        match callee.target {
            _ if call.get().kind == CallKind::Import => PromiseSource::Async,
            Target::Builtin { member: Some(member), .. } if member.owner() == Shape::PROMISE => {
                let receiver = callee.receiver.map(|(node, _)| call.with(node));
                receiver.map_or(PromiseSource::Thenable, |it| {
                    self.source_at(it, calls).min(PromiseSource::Thenable)
                })
            }
            Target::Builtin { signature, .. }
                if signature.returns.shape() == Some(Shape::PROMISE) =>
            {
                PromiseSource::Standard
            }
            Target::Builtin { .. } => PromiseSource::Kept,
            Target::Function(at, _) => {
                let (model, function) = (at.model(), at.get());
                let returns = &model[function.returns];
                if function.flags.contains(FunctionFlags::ASYNC) {
                    return PromiseSource::Async;
                }
                let is_promise = |it: Value| it.shape() == Some(Shape::PROMISE);
                match function.return_annotation {
                    // What a generic container gives out was put in before.
                    Some(declared) if model.is_type_parameter(declared) => PromiseSource::Kept,
                    Some(_) if model.is_typescript() => PromiseSource::Standard,
                    Some(_) if !is_promise(self.returned(at, None)) => PromiseSource::Documented,
                    _ if returns.len() > RETURNS_READ => PromiseSource::Thenable,
                    _ => {
                        let sources = returns
                            .iter()
                            .map(|&it| self.source_at(at.with(it), calls / returns.len() as u32));
                        sources.max().unwrap_or(PromiseSource::Thenable)
                    }
                }
            }
            _ => PromiseSource::Thenable,
        }
    }

    fn source_at(&mut self, node: At<'m, NodeId>, calls: u32) -> PromiseSource {
        let model = node.model();
        match (model[model.origin(node.id)].expr, calls.checked_sub(1)) {
            (Expr::Call(call), Some(calls)) => {
                let callee = self.callee(node.with(call));
                self.source_of(node.with(call), &callee, calls)
            }
            _ => PromiseSource::Kept,
        }
    }
}

impl Model {
    /// Whether the code alone shows that some call gives something other than a promise or nothing.
    fn may_return_plain_value(&self, id: FunctionId, depth: u32) -> bool {
        let function = &self[id];
        let mut returns = self[function.returns].iter().rev().take(RETURNS_READ);
        !function.flags.contains(FunctionFlags::ASYNC)
            && function.return_annotation.is_none()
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

    fn is_type_parameter(&self, annotation: NodeId) -> bool {
        matches!(self[annotation].expr, Expr::OfType { name, .. } if self.binding_at(name).is_some_and(|it| self[it].is_type_parameter))
    }
}
