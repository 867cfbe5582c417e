//! A promise that is dropped where the code was meant to wait for it.

mod certain;
mod escapes;
mod expectation;
mod flow;
mod harmless;

use self::certain::{is_async_assertion, is_async_check};
use self::expectation::{Expectation, GOES_ON, expectation};
use self::harmless::{needs_no_waiting, returns_only_handled};
use super::promises::{gives_no_promise_here, likely_gives_promise};
use crate::builtins::{Effect, Shape};
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::knowledge::ONCE_CALLBACK_APIS;
use crate::rules::rule::{Findings, Hook, LinkedCall, LinkedFile, Rule, always};
use crate::semantic::infer::{Inference, Target, Value};
use crate::semantic::{Expr, Model, NodeId, guesses};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "floating-promise",
        family: Family::Discarded,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "A promise, or an array of them, dropped where the code was meant to wait",
        page: include_str!("../../../../rules/floating-promise.md"),
        aliases: &[
            "@typescript-eslint/no-floating-promises",
            "typescript/no-floating-promises",
            "no-floating-promises",
            "promise/catch-or-return",
            "noFloatingPromises",
            "@typescript-eslint/no-misused-promises",
            "@typescript-eslint/return-await",
            "jest/valid-expect",
            "jest/valid-expect-in-promise",
            "playwright/missing-playwright-await",
            "testing-library/await-async-utils",
            "testing-library/await-async-queries",
        ],
        outranks: &["discarded-result"],
    },
    applies: always,
    hooks: &[
        Hook::DroppedCall(check),
        Hook::AwaitedCall(check_awaited),
        Hook::LinkedFile(check_statements),
        Hook::LinkedFile(escapes::check_returns),
    ],
};

fn check<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    let (model, call) = (site.model, site.call);
    if matches!(model[call.callee].expr, Expr::Super(_)) || is_exempt(site) {
        return;
    }
    if is_async_assertion(site, inference) {
        return out.report(lost_assertion(model, call.node, super::subject(site)));
    }
    if let Some(finding) = escapes::async_for_each(site, inference) {
        return out.report(finding);
    }
    let Some(expectation) = expectation(site, inference) else { return };
    let result = inference.result_of(site.at, &site.callee);
    let can_await = super::can_await(model, call.function);
    // Outside async code it takes more than a chance of a promise.
    if matches!(expectation, Expectation::Try | Expectation::Chain)
        && result.shape() != Some(Shape::PROMISE)
    {
        return;
    }
    if makes_promises(site, result, inference) {
        out.report(lost_promises(site, can_await.then_some("await ")));
    } else if makes_promise(site, result, inference) && !needs_no_waiting(site, inference) {
        let (label, help) = expectation.advice();
        let is_async_check = expectation == Expectation::Async && is_async_check(site);
        let is_certain = is_async_check || expectation == Expectation::TestEnds;
        out.report(
            finding(site, "promise")
                .with_severity(Severity::error_if(is_certain))
                .with_label(if is_async_check {
                    "this check throws too late to stop the code after it"
                } else {
                    label
                })
                .with_help(help)
                .with_fixes(can_await.then(|| await_fix(model, call.node))),
        );
    }
}

fn is_exempt(site: &LinkedCall) -> bool {
    site.is_listed_in(&site.settings.fire_and_forget)
}

fn await_fix(model: &Model, promise: NodeId) -> Fix {
    Fix::new(Safety::Unsafe, "Await it", [Edit::insert(model[promise].span.start, "await ")])
}

/// `expect(promise).to.be.rejected` makes its promise with no call.
fn check_statements<'m>(
    file: &LinkedFile<'_, 'm>,
    inference: &mut Inference<'m>,
    out: &mut Findings,
) {
    let model = file.model;
    for node in model.bare_statements().filter(|&it| matches!(model[it].expr, Expr::Member { .. }))
    {
        if let value @ Value::Library(..) = inference.value(file.at(node))
            && inference.may_be_instance_of(value, Shape::PROMISE)
        {
            out.report(lost_assertion(model, node, model.outline(node)));
        }
    }
}

fn lost_assertion(model: &Model, node: NodeId, subject: String) -> Diagnostic {
    let can_await = super::can_await(model, model.function_around(node));
    Diagnostic::new(
        &RULE.info,
        model[node].span,
        format!("nothing waits for the promise from `{subject}`"),
    )
    .with_label("the test goes on, and may end, before this assertion is checked")
    .with_help(super::await_help(can_await))
    .with_fixes(can_await.then(|| await_fix(model, node)))
}

/// Awaiting an array waits for nothing in it.
fn check_awaited<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    if site.callee.member().is_some() && !is_exempt(site) {
        let result = inference.result_of(site.at, &site.callee);
        if makes_promises(site, result, inference) {
            out.report(lost_promises(site, Some("")));
        }
    }
}

fn finding(site: &LinkedCall, what: &str) -> Diagnostic {
    let message = format!("nothing waits for the {what} from `{}`", super::subject(site));
    Diagnostic::new(&RULE.info, site.model[site.call.node].span, message)
        .with_severity(Severity::Warning)
        .with_label(GOES_ON)
        .with_evidence(super::callee_evidence(site, "returns a promise"))
}

/// `before` is what the fix has to put in front of `Promise.all`, if there can be a fix.
fn lost_promises(site: &LinkedCall, before: Option<&str>) -> Diagnostic {
    let span = site.model[site.call.node].span;
    // `list?.map(…)` may give `undefined`, which `Promise.all` refuses.
    let is_optional = site.model.is_optional_chain(site.call.node);
    let fix = before.map(|before| {
        let edits = Edit::wrap(
            span,
            format!("{before}Promise.all("),
            if is_optional { " ?? [])" } else { ")" },
        );
        Fix::new(Safety::Unsafe, "Await them all", edits)
    });
    finding(site, "promises").with_help("write `await Promise.all(…)`").with_fixes(fix)
}

fn makes_promise<'m>(
    site: &LinkedCall<'_, 'm>,
    result: Value<'m>,
    inference: &mut Inference<'m>,
) -> bool {
    match site.callee.target {
        Target::Other if site.callee.is_unknown() && !result.may_be(Shape::PROMISE) => {
            likely_gives_promise(site, inference)
        }
        // That one of its callers passes an async function says little about a callback.
        _ if super::calls_parameter(site) && site.callee.value.cause().is_some() => false,
        // `queue.shift()` takes out a promise that was made before.
        Target::Builtin { signature, .. } if signature.effect == Effect::ChangesReceiver => false,
        Target::Builtin { member: Some(member), .. }
            if ONCE_CALLBACK_APIS.has(member.name())
                && guesses::takes_callback(site.model, site.call) =>
        {
            false
        }
        _ => inference.may_be_instance_of(result, Shape::PROMISE) && !gives_no_promise_here(site),
    }
}

fn makes_promises<'m>(
    site: &LinkedCall<'_, 'm>,
    result: Value<'m>,
    inference: &mut Inference<'m>,
) -> bool {
    let (model, call) = (site.model, site.call);
    let callback = model[call.arguments].last().and_then(|&last| model.function_at(last));
    result.shape() == Some(Shape::ARRAY)
        // `promises.sort()` and its like give back an array that is still held.
        && site.callee.member().is_none_or(|member| matches!(member.name(), "map" | "from"))
        && inference.contents(result).may_be(Shape::PROMISE)
        && !callback.is_some_and(|callback| returns_only_handled(model, &model[callback]))
}
