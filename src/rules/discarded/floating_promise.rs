//! A promise that an async function drops.

use crate::builtins::Shape;
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::rule::{Findings, Hook, LinkedCall, Rule, always};
use crate::semantic::infer::{Inference, Target};
use crate::semantic::{Call, Expr, FunctionFlags, Model, NodeId};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "floating-promise",
        family: Family::Discarded,
        severity: Severity::Warning,
        fix: Some(Safety::Unsafe),
        summary: "A promise, or an array of them, dropped inside an async function",
        page: include_str!("../../../rules/floating-promise.md"),
        eslint_names: &[
            "@typescript-eslint/no-floating-promises",
            "typescript/no-floating-promises",
            "no-floating-promises",
            "promise/catch-or-return",
        ],
        outranks: &["discarded-result"],
    },
    applies: always,
    hooks: &[Hook::DroppedCall(check)],
};

const TEST_FUNCTIONS: [&str; 4] = ["test", "it", "describe", "suite"];

fn check<'m>(site: &LinkedCall<'m>, inference: &mut Inference<'m>, out: &mut Findings) {
    let (model, call) = (site.model, site.call);
    let can_await =
        model[call.function].flags.intersects(FunctionFlags::ASYNC | FunctionFlags::AWAITS);
    let is_checked = model[call.function].flags.contains(FunctionFlags::ASYNC)
        || site.settings.floating_promise_everywhere;
    if !is_checked || matches!(model[call.callee].expr, Expr::Super(_)) {
        return;
    }
    let result = inference.result_of(site.at, &site.callee);
    // `promises.sort()` and its like give back an array that is still held.
    let makes_array = site.callee.member().is_none_or(|member| member.name() == "map");
    let is_many = result.shape() == Some(Shape::ARRAY)
        && makes_array
        && inference.contents(result).is_promise();
    if !(is_many || result.is_promise())
        || is_handled(model, call)
        || declares_test(model, call)
        || is_answered_by_callback(site)
    {
        return;
    }
    let (subject, span) = (super::subject(site), model[call.node].span);
    let (message, help, edits) = if is_many {
        let edits =
            vec![Edit::insert(span.start, "await Promise.all("), Edit::insert(span.end, ")")];
        (
            format!("nothing waits for the promises from `{subject}`"),
            "wrap it in `await Promise.all(…)`",
            edits,
        )
    } else {
        let help = "put `await` in front of it; to let it run on its own, add `.catch(…)` or write `void` in front";
        (
            format!("nothing waits for the promise from `{subject}`"),
            help,
            vec![Edit::insert(span.start, "await ")],
        )
    };
    out.report(
        Diagnostic::new(&RULE.info, span, message)
            .with_label("the code goes on at once, and a failure is not caught")
            .with_evidence(super::callee_evidence(site, "returns a promise"))
            .with_help(help)
            .with_fixes(can_await.then(|| Fix::new(Safety::Unsafe, "Await it", edits))),
    );
}

/// Whether the chain has a handler for failure. What is chained after one is the author's choice.
fn is_handled(model: &Model, last: &Call) -> bool {
    let chain = std::iter::successors(Some(last), |call| {
        model.call_at(model.origin(model.member(call.callee)?.0))
    });
    for call in chain.take(32) {
        match (model.member(call.callee).map(|(_, name)| name), model[call.arguments].len()) {
            (Some("catch"), 1..) | (Some("then"), 2..) => return true,
            (Some("then" | "finally"), _) => {}
            _ => break,
        }
    }
    false
}

/// `test('name', body)` gives a promise that the runner itself waits for.
fn declares_test(model: &Model, call: &Call) -> bool {
    let is_test =
        |node: NodeId| model.last_name(node).is_some_and(|name| TEST_FUNCTIONS.contains(&name));
    let takes_body =
        model[call.arguments].iter().any(|&argument| model.function_at(argument).is_some());
    (is_test(call.callee) && takes_body)
        || model.member(call.callee).is_some_and(|(object, name)| {
            is_test(object) && matches!(name, "only" | "skip" | "todo")
        })
}

/// A function that takes a callback or else returns a promise, and is given the callback.
fn is_answered_by_callback(site: &LinkedCall) -> bool {
    let Target::Function(function, _) = site.callee.target else { return false };
    let (model, arguments) = (function.model(), &site.model[site.call.arguments]);
    let last = arguments
        .len()
        .checked_sub(1)
        .and_then(|index| model[function.get().parameters].get(index)?.binding);
    !function.get().flags.contains(FunctionFlags::ASYNC)
        && last.is_some_and(|binding| {
            let is_tested = |node| {
                model.access(node) == crate::semantic::Access::Typeof || model.is_condition(node)
            };
            matches!(&model[model[binding].name], "callback" | "cb" | "done" | "next")
                && model.references(binding).any(is_tested)
        })
}
