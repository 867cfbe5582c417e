//! A branch that answers a failure and then falls through to the code for success.

use super::RULE;
use super::continuation::{Continuation, sibling, variables_of};
use super::results::return_fix;
use crate::diagnostic::{Diagnostic, Evidence, Severity};
use crate::knowledge::REPLY_METHODS;
use crate::rules::rule::{Findings, LinkedFile};
use crate::semantic::infer::{Inference, Value};
use crate::semantic::{
    BinaryOp, BindingId, BindingKind, Call, CallId, Condition, Expr, Model, NodeId, Region,
    RegionKind, UnaryOp, Usage, guesses,
};

/// How many calls of a branch are searched for one that never comes back.
const CALLS_SEARCHED: usize = 16;

/// What a statement does about a failure.
#[derive(Clone, Copy)]
enum Answer {
    /// It calls the parameter that is told when the work is over.
    Callback(BindingId),
    /// It sends or refuses on this response.
    Reply(BindingId),
    /// It turns the work down, by a function that is named so.
    Refusal,
    /// It only logs or rejects with the error, and leaves this result unset.
    Report(BindingId),
}

pub fn check<'m>(file: &LinkedFile<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    let model = file.model;
    let mut reported = None;
    for (id, call) in model.calls_by_id().filter(|(_, it)| it.usage == Usage::Statement) {
        let Some(answer) = answer(model, call) else { continue };
        let Some(branch) = branch_around(model, call.node).filter(|it| reported != Some(it.first))
        else {
            continue;
        };
        let Some(finding) = fall_through(model, call, branch, answer) else { continue };
        // A test that has failed may as well go on.
        if !file.test_code.is_test() && !never_returns(file, id, branch, inference) {
            reported = Some(branch.first);
            out.report(finding);
        }
    }
}

fn answer(model: &Model, call: &Call) -> Option<Answer> {
    let parameter = |node, is_named: fn(&str) -> bool| {
        model.binding_at(node).filter(|&it| {
            model[it].kind == BindingKind::Parameter && is_named(&model[model[it].name])
        })
    };
    if let Some(callback) = parameter(call.callee, guesses::is_completion_name) {
        return Some(Answer::Callback(callback));
    }
    if let Some(response) =
        model.chain(call.callee).last().and_then(|it| parameter(it, guesses::is_response_name))
    {
        return model
            .last_name(call.callee)
            .is_some_and(|it| REPLY_METHODS.has(it))
            .then_some(Answer::Reply(response));
    }
    if let Some(response) =
        model[call.arguments].iter().find_map(|&it| parameter(it, guesses::is_response_name))
    {
        return guesses::is_named_like_refusal(model, call.callee)
            .then_some(Answer::Reply(response));
    }
    let result = match model[model[call.function].parameters] {
        [error, result, ..]
            if error.binding.is_some_and(|it| guesses::is_error_name(&model[model[it].name])) =>
        {
            result.binding
        }
        _ => None,
    };
    let refuses = guesses::is_named_like_rejection(model, call.callee);
    let is_reported = refuses || guesses::is_named_like_log(model, call.callee);
    let report = result.filter(|&it| is_reported && !model[it].is_reassigned).map(Answer::Report);
    // What follows the rejection of a promise is mostly tidying up.
    report.or((refuses && !model.settles_promise(call.callee)).then_some(Answer::Refusal))
}

fn branch_around(model: &Model, node: NodeId) -> Option<&Region> {
    let innermost = model.own_regions_around(node).next();
    innermost.filter(|it| matches!(it.kind, RegionKind::Guard(_) | RegionKind::Catch(_)))
}

fn fall_through(model: &Model, call: &Call, branch: &Region, answer: Answer) -> Option<Diagnostic> {
    let is_failure = is_on_failure(model, branch) || passes_new_error(model, call);
    let is_last = model.own_nodes_between(call.node.next(), branch.end).next().is_none();
    let continuation = Continuation { model, call, branch };

    let (second, what, severity) = match answer {
        // Other callbacks are called now and again later, on purpose.
        Answer::Callback(callback) if is_failure || is_on_missing_value(model, branch) => {
            let second = continuation
                .call_of(callback)
                .or_else(|| continuation.completion())
                .or_else(|| continuation.reply())?;
            (
                second,
                "it answers again here",
                Severity::error_if(is_failure && !call.arguments.is_empty()),
            )
        }
        Answer::Reply(response) => {
            let second = continuation
                .reply_on(response)
                .or_else(|| continuation.call_of(sibling(model, response, |it| it == "next")?))?;
            let is_own_method = model.chain(call.callee).last().and_then(|it| model.binding_at(it))
                == Some(response);
            (second, "the request is answered again here", Severity::error_if(is_own_method))
        }
        Answer::Refusal if is_last && (is_failure || is_on_missing_value(model, branch)) => {
            (continuation.work()?, "the work is done all the same", Severity::Warning)
        }
        Answer::Report(result) if is_last && is_only_test_of_error(model, call, branch) => (
            continuation.read_of(result)?,
            "after a failure there is no result to read here",
            Severity::Warning,
        ),
        _ => return None,
    };
    let message = format!("the function goes on after `{}`", model.outline(call.callee));
    Some(
        Diagnostic::new(&RULE.info, model[call.node].span, message)
            .with_severity(severity)
            .with_label("no `return` follows")
            .with_evidence([Evidence::here(model[second].span, what)])
            .with_help("put `return` in front of it, or the rest in an `else`")
            .with_fixes((is_last && call.starts_statement).then(|| return_fix(model, call.node))),
    )
}

fn is_on_failure(model: &Model, branch: &Region) -> bool {
    match branch.kind {
        RegionKind::Guard(Condition { test, holds }) => {
            holds
                && variables_of(model, test).any(|it| {
                    model.binding_at(it).is_some()
                        && model.last_name(it).is_some_and(guesses::is_error_name)
                        && !is_negated(model, it)
                })
        }
        _ => true,
    }
}

fn passes_new_error(model: &Model, call: &Call) -> bool {
    let maker = model.argument(call, 0).and_then(|it| model.call_at(it));
    maker.is_some_and(|it| guesses::is_named_like_error(model, it.callee))
}

/// `if (!user)` and `if (rows.length === 0)`
fn is_on_missing_value(model: &Model, branch: &Region) -> bool {
    let RegionKind::Guard(Condition { test, holds }) = branch.kind else { return false };
    let alternatives = std::iter::successors(Some(test), |&it| match model[it].expr {
        Expr::Binary { op: BinaryOp::LogicalOr, left, .. } => Some(left),
        _ => None,
    });
    holds
        && alternatives.last().is_some_and(|first| match model[first].expr {
            Expr::Unary { op, .. } => op == UnaryOp::Bang,
            Expr::Binary { op: BinaryOp::EqEq | BinaryOp::EqEqEq, right, .. } => {
                model.is_undefined(right)
                    || matches!(
                        model[right].expr,
                        Expr::Nothing | Expr::Number(0.0) | Expr::Boolean(false)
                    )
            }
            _ => false,
        })
}

fn is_negated(model: &Model, node: NodeId) -> bool {
    model.parent(node).is_some_and(|it| matches!(model[it].expr, Expr::Unary { .. }))
}

/// Whether the branch is for the function's first parameter, which is not looked at again.
fn is_only_test_of_error(model: &Model, call: &Call, branch: &Region) -> bool {
    model[model[call.function].parameters][0].binding.is_some_and(|error| {
        matches!(branch.kind, RegionKind::Guard(it) if it.holds && model.binding_at(it.test) == Some(error))
            && model[error].last_reference.is_some_and(|it| it < branch.end)
    })
}

/// Whether the call, or a later one in its branch, throws or ends the program.
fn never_returns<'m>(
    file: &LinkedFile<'_, 'm>,
    call: CallId,
    branch: &Region,
    inference: &mut Inference<'m>,
) -> bool {
    let model = file.model;
    model
        .own_nodes_between(model[call].node, branch.end)
        .filter_map(|it| model.call_at(it))
        .take(CALLS_SEARCHED)
        .any(|it| {
            it.usage == Usage::Statement
                && (guesses::is_named_like_abort(model, it.callee)
                    || inference.value(file.at(it.node)) == Value::Never)
        })
}
