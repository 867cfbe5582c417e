//! Promises that are lost although their own call is not dropped: those of a `forEach`'s callback,
//! and one that is returned from a `try`.

use super::expectation::{GOES_ON, TOO_LATE};
use super::flow::{has_later_work, is_in_try_or_catch};
use super::harmless::{catches_everything, is_handled};
use super::{RULE, await_fix, is_exempt};
use crate::builtins::Shape;
use crate::diagnostic::{Diagnostic, Evidence, Severity};
use crate::rules::discarded::{callee_evidence, can_await, subject};
use crate::rules::rule::{Findings, LinkedCall, LinkedFile};
use crate::semantic::infer::{Inference, PromiseSource, Target};
use crate::semantic::{
    CallKind, Expr, FunctionFlags, FunctionId, Model, NodeId, Region, RegionKind, Usage, guesses,
};

/// How much of a `catch` is read.
const NODES_READ: usize = 64;

pub fn async_for_each<'m>(
    site: &LinkedCall<'_, 'm>,
    inference: &mut Inference<'m>,
) -> Option<Diagnostic> {
    let (model, call) = (site.model, site.call);
    let (_, "forEach") = model.member(call.callee)? else { return None };
    let callback = model.function_at(model.argument(call, 0)?)?;
    // A script's process lives on until its tasks are done.
    let is_meant_to_wait = call.function != FunctionId::TOP_LEVEL
        && can_await(model, call.function)
        || site.settings.floating_promise_everywhere
        || guesses::is_test_body(model, call.function);
    let is_builtin = site.callee.member().is_some()
        || site.callee.is_unknown()
            && !inference.result_of(site.at, &site.callee).may_be(Shape::PROMISE);
    // Tasks that see to their own failures, with nothing after them, are left to run on purpose.
    let is_left_to_run = || catches_everything(model, callback) && !has_later_work(model, call);
    let is_lost = is_meant_to_wait
        && is_builtin
        && model[callback].flags.contains(FunctionFlags::ASYNC | FunctionFlags::AWAITS)
        && !is_left_to_run();
    let first_await =
        model.own_nodes(callback).find(|&it| matches!(model[it].expr, Expr::Await(_)));
    is_lost.then(|| {
        Diagnostic::new(
            &RULE.info,
            model[call.node].span,
            format!("`{}` does not wait for its async callback", subject(site)),
        )
        .with_severity(Severity::Warning)
        .with_label(GOES_ON)
        .with_evidence(
            first_await.map(|it| Evidence::here(model[it].span, "only the callback waits here")),
        )
        .with_help("use a `for…of` loop, or `await Promise.all(….map(…))`")
    })
}

/// `return promise` leaves a `try` before the promise settles.
pub fn check_returns<'m>(
    file: &LinkedFile<'_, 'm>,
    inference: &mut Inference<'m>,
    out: &mut Findings,
) {
    let model = file.model;
    for (id, call) in model.calls_by_id().filter(|(_, it)| it.usage == Usage::Returned) {
        if !model[call.function].flags.contains(FunctionFlags::ASYNC) {
            continue;
        }
        let label = model.own_regions_around(call.node).find_map(|region| match region.kind {
            RegionKind::Try if handles_failure(model, region) && !is_handled(model, call) => {
                Some(TOO_LATE)
            }
            RegionKind::BeforeFinally => Some("the `finally` runs before it is done"),
            _ => None,
        });
        let Some(label) = label else { continue };
        let site = file.trace(id, inference);
        // These have settled already, as their author knows.
        let is_settled = matches!(site.callee.target, Target::Builtin { member: Some(it), .. } if matches!(it.name(), "resolve" | "reject"));
        let source = inference.promise_source(site.at, &site.callee);
        let is_harmless = is_settled || needs_no_catch(&site) && label == TOO_LATE;
        if source.is_some_and(|it| it != PromiseSource::Documented)
            && !is_harmless
            && !is_exempt(&site)
        {
            let message = format!(
                "the promise from `{}` is returned from a `try` without `await`",
                subject(&site)
            );
            out.report(
                Diagnostic::new(&RULE.info, model[call.node].span, message)
                    .with_severity(Severity::Warning)
                    .with_label(label)
                    .with_evidence(callee_evidence(&site, "returns a promise"))
                    .with_help("write `return await …`")
                    .with_fixes([await_fix(model, call.node)]),
            );
        }
    }
}

/// Whether the `catch` could add nothing: the callee waits for nothing, sees to its own failures, or
/// only sends the reply.
fn needs_no_catch(site: &LinkedCall) -> bool {
    let is_response = |&it: &NodeId| {
        site.model.binding_at(it).is_some()
            && site.model.last_name(it).is_some_and(guesses::is_response_name)
    };
    let Target::Function(at, _) = site.callee.target else {
        // A new promise chooses its own failures.
        return site.call.kind == CallKind::New;
    };
    let (model, function) = (at.model(), at.get());
    let may_fail = |node: NodeId| match model[node].expr {
        Expr::Await(_) => !is_in_try_or_catch(model, node),
        Expr::Call(call) => {
            matches!(model[call].usage, Usage::Returned | Usage::Thrown)
                && !is_in_try_or_catch(model, node)
        }
        _ => false,
    };
    let is_retry = at.is_in(site.at.module) && at.id == site.call.function;
    is_retry
        || site.model[site.call.arguments].iter().any(is_response)
        || function.flags & (FunctionFlags::ASYNC | FunctionFlags::SIGNATURE)
            == FunctionFlags::ASYNC
            && !model.own_nodes(at.id).any(may_fail)
}

/// A `catch` that only throws its error again makes no difference.
fn handles_failure(model: &Model, attempt: &Region) -> bool {
    model.catch_of(attempt).is_some_and(|catch| {
        let mut nodes = model.own_nodes_between(catch.first, catch.end).take(NODES_READ).peekable();
        nodes.peek().is_none() || nodes.any(|it| model.binding_at(it).is_none())
    })
}
