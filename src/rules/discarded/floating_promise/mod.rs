//! A promise that an async function drops.

mod harmless;

use self::harmless::{needs_no_waiting, returns_only_handled};
use crate::builtins::{Effect, Shape};
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::knowledge::ONCE_CALLBACK_APIS;
use crate::rules::rule::{Findings, Hook, LinkedCall, Rule, always};
use crate::semantic::infer::{Inference, Target, Value};
use crate::semantic::{Access, CallKind, Expr, Function, FunctionFlags, Model, Usage, guesses};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "floating-promise",
        family: Family::Discarded,
        severity: Severity::Warning,
        fix: Some(Safety::Unsafe),
        summary: "A promise, or an array of them, dropped inside an async function",
        page: include_str!("../../../../rules/floating-promise.md"),
        aliases: &[
            "@typescript-eslint/no-floating-promises",
            "typescript/no-floating-promises",
            "no-floating-promises",
            "promise/catch-or-return",
            "noFloatingPromises",
        ],
        outranks: &["discarded-result"],
    },
    applies: always,
    hooks: &[Hook::DroppedCall(check), Hook::AwaitedCall(check_awaited)],
};

/// A name that a file calls more often than this is not judged by its other calls.
const CALLS_COMPARED: usize = 200;

fn check<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    let (model, call) = (site.model, site.call);
    let flags = model[call.function].flags;
    let is_checked =
        flags.contains(FunctionFlags::ASYNC) || site.settings.floating_promise_everywhere;
    if !is_checked || matches!(model[call.callee].expr, Expr::Super(_)) {
        return;
    }
    let result = inference.result_of(site.at, &site.callee);
    let can_await = flags.intersects(FunctionFlags::ASYNC | FunctionFlags::AWAITS);
    if makes_promises(site, result, inference) {
        out.report(many(site, can_await.then_some("await ")));
    } else if makes_promise(site, result, inference) && !needs_no_waiting(site, inference) {
        let span = model[call.node].span;
        let fix = Fix::new(Safety::Unsafe, "Await it", [Edit::insert(span.start, "await ")]);
        out.report(
            finding(site, "promise")
                .with_help("put `await` in front of it; to let it run on its own, add `.catch(…)` or write `void` in front")
                .with_fixes(can_await.then_some(fix)),
        );
    }
}

/// Awaiting an array waits for nothing in it.
fn check_awaited<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    if site.callee.member().is_some() {
        let result = inference.result_of(site.at, &site.callee);
        if makes_promises(site, result, inference) {
            out.report(many(site, Some("")));
        }
    }
}

fn finding(site: &LinkedCall, what: &str) -> Diagnostic {
    let message = format!("nothing waits for the {what} from `{}`", super::subject(site));
    Diagnostic::new(&RULE.info, site.model[site.call.node].span, message)
        .with_label("the code goes on at once, and a failure is not caught")
        .with_evidence(super::callee_evidence(site, "returns a promise"))
}

/// `before` is what the fix has to put in front of `Promise.all`, if there can be a fix.
fn many(site: &LinkedCall, before: Option<&str>) -> Diagnostic {
    let span = site.model[site.call.node].span;
    // `list?.map(…)` may give `undefined`, which `Promise.all` refuses.
    let is_optional = site.model.is_optional_chain(site.call.node);
    let fix = before.map(|before| {
        let edits = [
            Edit::insert(span.start, format!("{before}Promise.all(")),
            Edit::insert(span.end, if is_optional { " ?? [])" } else { ")" }),
        ];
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
            let (model, call) = (site.model, site.call);
            call.kind != CallKind::New
                && !guesses::takes_callback(model, call)
                && (guesses::is_named_async(model, call.callee) || is_awaited_elsewhere(site))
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

/// Whether the file plainly treats the same method or import as one that gives a promise.
fn is_awaited_elsewhere(site: &LinkedCall) -> bool {
    let (model, call) = (site.model, site.call);
    // What a parameter such as `dispatch` or `hook.apply` returns depends on what it is given.
    let is_fixed = model.binding_at(call.callee).is_none_or(|binding| model.is_imported(binding))
        && !matches!(model.member(call.callee), Some((_, "call" | "apply")))
        && model.calls_with_same_name(call).nth(CALLS_COMPARED).is_none();
    let Some(path) = model.dotted_path(call.callee).filter(|_| is_fixed) else { return false };
    let others = model.calls_with_same_name(call).filter(|other| {
        // A reply's `json()` is not a server's `json(body)`.
        other.node != call.node
            && other.arguments.is_empty() == call.arguments.is_empty()
            && model.dotted_path(other.callee).as_ref() == Some(&path)
    });
    let (mut awaited, mut dropped) = (0, 0);
    for other in others {
        match other.usage {
            // The very same variable says more than one of the same name.
            Usage::Awaited(_) => {
                awaited += 1 + usize::from(model.is_same_place(other.callee, call.callee))
            }
            usage => dropped += usize::from(usage.is_discarded()),
        }
    }
    awaited >= 2 * (dropped + 1)
}

/// Some functions return a promise on one path only, and this call is not meant to take it.
fn gives_no_promise_here(site: &LinkedCall) -> bool {
    let Target::Function(function, _) = site.callee.target else { return false };
    let (model, function) = (function.model(), function.get());
    if function.flags.contains(FunctionFlags::ASYNC) {
        return false;
    }
    match optional_callback(model, function) {
        Some(position) => site.model[site.call.arguments].len() > position,
        None => function.return_annotation.is_none() && works_on_after_last_return(model, function),
    }
}

/// The position of a callback that the function tests for, to return a promise in its absence.
fn optional_callback(model: &Model, function: &Function) -> Option<usize> {
    let is_tested = |node| model.access(node) == Access::Typeof || model.is_condition(node);
    model[function.parameters].iter().position(|parameter| {
        parameter.binding.is_some_and(|binding| {
            guesses::is_callback_name(&model[model[binding].name])
                && model.references(binding).any(is_tested)
        })
    })
}

/// Such a function hands over to an async one in a special case, and otherwise works at once.
fn works_on_after_last_return(model: &Model, function: &Function) -> bool {
    model[function.returns].last().is_some_and(|&last| {
        let mut later =
            model.own_nodes_between(last, function.end).filter_map(|node| model.call_at(node));
        later.any(|call| call.usage.is_discarded())
    })
}
