//! Where a call's promise is made, which tells how far it can be trusted to be a plain one.

use super::Inference;
use super::at::At;
use super::calls::{Callee, Target};
use super::value::Value;
use crate::builtins::Shape;
use crate::semantic::model::*;

/// How many calls are followed to the one that makes the promise.
const CALLS_FOLLOWED: u32 = 6;
const RETURNS_READ: usize = 8;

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
    fn is_type_parameter(&self, annotation: NodeId) -> bool {
        matches!(self[annotation].expr, Expr::OfType { name, .. } if self.binding_at(name).is_some_and(|it| self[it].is_type_parameter))
    }
}
