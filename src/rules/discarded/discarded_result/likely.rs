//! Calls that are there for their result, though something unseen may give them effects as well.

use crate::builtins::Shape;
use crate::rules::rule::LinkedCall;
use crate::semantic::infer::{At, Certainty, Inference, Purity, Target};
use crate::semantic::{BindingKind, CallKind, Expr, FunctionFlags, FunctionId, Model, guesses};

pub fn likely_computes<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let (model, call) = (site.model, site.call);
    let is_pure = |inference: &mut Inference<'m>| {
        inference.purity_as_seen(site.at, &site.callee) == Purity::OnlyComputes
    };
    match site.callee.target {
        _ if call.kind == CallKind::New => false,
        Target::Other => site.callee.is_unknown() && guesses::is_named_like_copy(model, call),
        Target::Library(_, Certainty::Replaceable) => is_pure(inference),
        Target::Function(method, Certainty::Replaceable) => {
            site.callee.receiver.is_some() && works_out_result(method) && is_pure(inference)
        }
        Target::Builtin { member: Some(member), .. } => {
            let position = match (member.owner(), member.name()) {
                (Shape::ARRAY, "filter") => 0,
                (Shape::STRING, "replace" | "replaceAll") => 1,
                _ => return false,
            };
            let callback = model.argument(call, position).and_then(|it| model.function_at(it));
            callback.is_some_and(|callback| decides(model, callback))
        }
        _ => false,
    }
}

/// A method that gives a constant, its receiver or an argument is a default for others to replace.
fn works_out_result(method: At<FunctionId>) -> bool {
    let model = method.model();
    model[method.get().returns].iter().any(|&value| match model[value].expr {
        Expr::Name { binding, .. } => {
            binding.is_some_and(|it| model[it].kind != BindingKind::Parameter)
        }
        Expr::Member { .. }
        | Expr::Index { .. }
        | Expr::Binary { .. }
        | Expr::Conditional { .. }
        | Expr::Template(_) => true,
        Expr::Call(call) => !model.is_native(model[call].callee, &["Promise", "resolve"]),
        Expr::Unary { operand, .. } => !matches!(model[operand].expr, Expr::Number(_)),
        _ => false,
    })
}

/// Whatever else it does, a callback that always gives a result, and not always the same, was not
/// written for a loop. An arrow such as `(it) => send(it)` may have been.
fn decides(model: &Model, callback: FunctionId) -> bool {
    let returns = || model[model[callback].returns].iter().map(|&value| model[value].expr);
    let gives = |wanted| returns().any(|it| matches!(it, Expr::Boolean(value) if value == wanted));
    let is_worked_out = |value| match value {
        Expr::Name { binding, .. } => {
            binding.is_some_and(|it| model[it].kind != BindingKind::Parameter)
        }
        Expr::Binary { op, .. } => !op.may_short_circuit(),
        Expr::Unary { .. } | Expr::Conditional { .. } | Expr::Template(_) => true,
        Expr::Call(call) => model[model[call].node].span.end < model[model[callback].node].span.end,
        _ => false,
    };
    !model[callback].flags.contains(FunctionFlags::MAY_RETURN_NOTHING)
        && (gives(true) && gives(false) || returns().any(is_worked_out))
}
