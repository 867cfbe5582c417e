//! The effects of a call to a built-in, with its receiver and callback taken into account.

use super::frame::Frame;
use crate::builtins::{Effect, Member, Shape};
use crate::semantic::guesses;
use crate::semantic::infer::query::{Escapes, Outcome};
use crate::semantic::infer::{At, Callee, Inference};
use crate::semantic::model::*;

impl<'m> Inference<'m> {
    pub(super) fn add_builtin(
        &mut self,
        frame: &mut Frame<'m>,
        call: At<'m, CallId>,
        callee: &Callee<'m>,
        effect: Effect,
        member: Option<Member>,
    ) -> Outcome {
        let model = call.model();
        let argument = |index: usize| {
            callee.arguments.and_then(|all| all.get(index)).map(|&node| call.with(node))
        };
        let receiver = callee.receiver.map(|(node, _)| call.with(node));
        let name = member.map_or("", Member::name);
        // `Array.from(steps())` and `new Set(steps())` run a generator to its end.
        if let (Some(source), "" | "from" | "fromEntries") = (argument(0), name)
            && model.call_at(model.origin(source.id)).is_some()
        {
            self.add_iteration(source)?;
        }
        match effect {
            Effect::None | Effect::CallsBack => {}
            Effect::Validates => frame.effects.throws = true,
            Effect::ChangesReceiver if is_stateless_regex(receiver) => {}
            Effect::ChangesReceiver => frame.change(self.owner(receiver.ok_or(Escapes)?))?,
            Effect::ChangesFirstArgument => {
                frame.change(self.owner(argument(0).ok_or(Escapes)?))?
            }
            Effect::FlushesLayout | Effect::Other => return Err(Escapes),
        }
        if effect != Effect::CallsBack && name != "sort" {
            return Ok(());
        }
        let owner = member.map(Member::owner);
        let comes_first = owner.is_some_and(|owner| owner.is_instance() && owner != Shape::STRING);
        let Some(callback) = argument(usize::from(!comes_first)) else {
            return callee.arguments.map(drop).ok_or(Escapes);
        };
        // A replacement is nearly always text, unless its name says otherwise.
        if owner == Some(Shape::STRING)
            && self
                .value(callback)
                .options()
                .all(|it| it.is_unknown() || it.shape().is_some() || it.is_nullish())
            && !guesses::is_named_like_callback(model, callback.id)
        {
            return Ok(());
        }
        let seed =
            callee.arguments.and_then(|all| all.get(1..2)).filter(|_| name.starts_with("reduce"));
        self.add_callback(frame, callback, seed)
    }
}

/// Only the `g` and `y` flags make a regular expression remember its place.
fn is_stateless_regex(receiver: Option<At<'_, NodeId>>) -> bool {
    receiver.is_some_and(|node| {
        let model = node.model();
        matches!(model[model.origin(node.id)].expr, Expr::Regex { flags, .. } if !model[flags].contains(['g', 'y']))
    })
}
