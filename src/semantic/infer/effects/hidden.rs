//! Effects with no write or unknown call to show for them.

use super::frame::Frame;
use crate::knowledge::EFFECTFUL_PROPERTIES;
use crate::semantic::infer::query::{Escapes, Outcome};
use crate::semantic::infer::{At, Entity, Inference, Value};
use crate::semantic::model::*;

impl<'m> Inference<'m> {
    /// Getters, setters and iterators run code without a call in sight.
    pub(super) fn add_hidden_call(
        &mut self,
        frame: &mut Frame<'m>,
        node: At<'m, NodeId>,
    ) -> Outcome {
        match node.get().expr {
            Expr::Member { access: Access::Type | Access::Call, .. } => Ok(()),
            Expr::Member { name, .. } if EFFECTFUL_PROPERTIES.has(&node.model()[name]) => {
                Err(Escapes)
            }
            Expr::Member { object, name, access, .. } => {
                let kind =
                    if access.writes() { PropertyKind::Setter } else { PropertyKind::Getter };
                let value = self.value(node.with(object));
                if is_observed(frame, object, &node.model()[name], value) {
                    return Err(Escapes);
                }
                let Some(accessor) =
                    self.accessor(value.known().unwrap_or(value), node.with(name), kind)
                else {
                    return Ok(());
                };
                let effects = self.effects_of(accessor)?;
                self.add_callee(frame, accessor, effects, Some(object), None)
            }
            Expr::ElementOf(source, _) | Expr::Spread(source) => {
                self.add_iteration(node.with(source))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn add_iteration(&mut self, source: At<'m, NodeId>) -> Outcome {
        let may_run_code = |option| {
            matches!(
                option,
                Value::Opaque(_) | Value::User(Entity::InstanceOf(_) | Entity::MadeBy(_), ..)
            )
        };
        if self.value(source).options().any(may_run_code) { Err(Escapes) } else { Ok(()) }
    }
}

/// A read that something may be watching: any of a Proxy, or the `value` of a signal from outside.
fn is_observed(frame: &Frame, object: NodeId, property: &str, value: Value) -> bool {
    let model = frame.module.model();
    let Some(maker) = model.call_at(model.origin(object)) else { return false };
    let is_opaque = value.shape().is_none() && Some(maker.function) != frame.function;
    model.global_name(maker.callee) == Some("Proxy") || (property == "value" && is_opaque)
}

/// A loop that reads the clock is there to pass time.
pub fn is_clock_in_loop(model: &Model, call: NodeId) -> bool {
    model.call_at(call).is_some_and(|it| {
        it.arguments.is_empty() && matches!(model.last_name(it.callee), Some("now" | "Date"))
    }) && model.is_in_loop(call)
}
