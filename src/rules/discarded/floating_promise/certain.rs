//! The dropped promises whose loss is certain, since the call is good for nothing else.

use super::flow::{has_later_work, is_in_try_or_catch};
use crate::builtins::Shape;
use crate::rules::rule::LinkedCall;
use crate::semantic::infer::{Inference, Target};
use crate::semantic::{Expr, FunctionFlags, NodeId, Settled, Usage, guesses};

const NODES_READ: usize = 256;

pub fn is_async_assertion<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let asserts = match site.callee.target {
        Target::Library(export, _) => export.asserts() && !export.needs_matcher(),
        Target::Builtin { member: Some(member), .. } => member.owner().name().starts_with("assert"),
        _ => false,
    };
    asserts && {
        let result = inference.result_of(site.at, &site.callee);
        inference.may_be_instance_of(result, Shape::PROMISE)
    }
}

/// An async function that only looks something up and throws if that fails a test.
pub fn is_async_check(site: &LinkedCall) -> bool {
    let Target::Function(at, _) = site.callee.target else { return false };
    let (model, function) = (at.model(), at.get());
    let acts = |node: NodeId| match model[node].expr {
        Expr::Call(call) => {
            model[call].usage.is_discarded()
                || matches!(
                    model[call].usage,
                    Usage::Awaited(Settled::Dropped | Settled::PassedOn) | Usage::Voided
                )
                || is_in_try_or_catch(model, node)
        }
        Expr::Assign { target, .. } => {
            model.binding_at(target).is_none_or(|it| model[it].function != at.id)
        }
        _ => false,
    };
    function.flags.contains(FunctionFlags::ASYNC | FunctionFlags::THROWS)
        && !function.flags.contains(FunctionFlags::NEVER_RETURNS)
        && function.returns.is_empty()
        // A request that throws when it fails has the same form.
        && guesses::is_named_like_check(site.model, site.call.callee)
        && model.own_nodes(at.id).nth(NODES_READ).is_none()
        && !model.own_nodes(at.id).any(acts)
        && has_later_work(site.model, site.call)
}
