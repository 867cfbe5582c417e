//! A promise that is used as if it were its value.

mod lists;
mod misuse;

use self::misuse::{Misuse, find_misuse};
use super::callbacks::{Callback, Purpose, callbacks};
use super::promises::{async_method_near, gives_no_promise_here};
use super::uses::uses_of;
use crate::builtins::{self, Member, Shape};
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::rule::{Findings, Hook, LinkedCall, LinkedFile, Rule, always, evidence};
use crate::semantic::infer::{Inference, PromiseSource, Target};
use crate::semantic::{
    Call, CallKind, Consumer, DefinitionSite, Expr, FunctionId, Model, Usage, guesses,
};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "unawaited-value",
        family: Family::Discarded,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "A promise used as if it were its value",
        page: include_str!("../../../../rules/unawaited-value.md"),
        aliases: &[
            "@typescript-eslint/no-misused-promises",
            "@typescript-eslint/no-misused-spread",
            "@typescript-eslint/no-base-to-string",
            "noMisusedPromises",
        ],
        outranks: &[],
    },
    applies: always,
    hooks: &[Hook::LinkedFile(check_values), Hook::LinkedFile(check_callbacks)],
};

/// How many of a file's methods of one name are looked at.
const METHODS_READ: usize = 16;

fn check_values<'m>(file: &LinkedFile<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    let model = file.model;
    for (id, call) in model.calls_by_id().filter(|(_, call)| is_worth_tracing(model, call)) {
        if is_plain_method_of_parameter(file, call, inference) {
            continue;
        }
        let site = file.trace(id, inference);
        let source = match site.callee.target {
            Target::Other if site.callee.is_unknown() && call.kind != CallKind::Import => {
                if guesses::takes_callback(model, call)
                    || async_method_near(&site, inference).is_none()
                {
                    continue;
                }
                None
            }
            // That one of its callers passes an async function says little about a callback.
            _ if super::calls_parameter(&site) && site.callee.value.cause().is_some() => continue,
            _ if !inference.may_give_promise(site.at, &site.callee) => continue,
            _ => match inference.promise_source(site.at, &site.callee) {
                Some(source) if !gives_no_promise_here(&site) => Some(source),
                _ => continue,
            },
        };
        // Whoever wraps a value knows that it is a promise.
        if model.is_native(call.callee, &["Promise", "resolve"]) {
            continue;
        }
        let uses = uses_of(model, call.node);
        if let Some(misuse) = find_misuse(file, &site, &uses, source, inference) {
            out.report(report(&site, misuse, source, inference));
        }
    }
}

/// Rules out the commonest calls without tracing them.
fn is_worth_tracing(model: &Model, call: &Call) -> bool {
    let is_of_strings = |name| {
        Shape::STRING.member(name).is_some()
            && !matches!(name, "search" | "match" | "replace" | "link")
    };
    let is_of_arrays = |name| {
        matches!(
            name,
            "map" | "filter" | "join" | "push" | "pop" | "shift" | "sort" | "splice" | "some"
        )
    };
    matches!(call.usage, Usage::Used | Usage::Chained)
        && match model.member(call.callee) {
            Some((method, "call")) => {
                model.last_name(method).is_none_or(|it| Shape::OBJECT.member(it).is_none())
            }
            Some((_, name)) => !is_of_arrays(name) && !is_of_strings(name),
            None => model.required_specifier(call).is_none(),
        }
}

/// Asking a function's callers what they pass is the largest cost. Outside async code it is worth
/// it only if some method of that name is known to give a promise.
fn is_plain_method_of_parameter<'m>(
    file: &LinkedFile<'_, 'm>,
    call: &Call,
    inference: &mut Inference<'m>,
) -> bool {
    let model = file.model;
    let Expr::Member { object, name, .. } = model[call.callee].expr else { return false };
    let name = &model[name];
    let has_callers = matches!(
        model[call.function].site,
        DefinitionSite::Binding(_)
            | DefinitionSite::Member(_)
            | DefinitionSite::Static(_)
            | DefinitionSite::Assigned(_)
    );
    has_callers
        && !super::can_await(model, call.function)
        && model.untyped_parameter_behind(object).is_some_and(|it| it.function == call.function)
        && !matches!(name, "call" | "apply")
        && !builtins::owners_of(name).any(Member::gives_promise)
        && !model
            .methods_named(name)
            .take(METHODS_READ)
            .any(|it| inference.may_make_promise(file.at(it)))
        && !inference.has_async_method_near(file.at(object), name)
}

fn report<'m>(
    site: &LinkedCall<'_, 'm>,
    misuse: Misuse<'m>,
    source: Option<PromiseSource>,
    inference: &mut Inference<'m>,
) -> Diagnostic {
    let (model, call) = (site.model, site.call);
    let message =
        format!("the promise from `{}` is used as if it were its value", super::subject(site));
    let is_sure = misuse.is_sure
        && source.is_some_and(|it| it != PromiseSource::Documented)
        && (site.callee.value.cause().is_none() || call.kind == CallKind::Import);
    let maker = super::callee_evidence(site, "returns a promise").or_else(|| {
        let method = async_method_near(site, inference).filter(|_| source.is_none())?;
        Some(evidence(
            site.at.module,
            method.with(method.get().name?.1),
            "a method of that name is async",
        ))
    });
    let can_await = super::can_await(model, call.function);
    let is_at_call =
        misuse.place.is_in(site.at.module) && misuse.place.id.contains(model[call.node].span);
    let (label, at_use) = match is_at_call {
        true => (misuse.what, None),
        false => (
            "this is a promise".to_owned(),
            Some(evidence(site.at.module, misuse.place, misuse.what)),
        ),
    };
    Diagnostic::new(&RULE.info, model[call.node].span, message)
        .with_severity(Severity::error_if(is_sure))
        .with_label(label)
        .with_evidence(at_use.into_iter().chain(maker))
        .with_help(super::await_help(can_await))
        .with_fixes(await_fix(model, call).filter(|_| can_await))
}

fn await_fix(model: &Model, call: &Call) -> Option<Fix> {
    let span = model[call.node].span;
    let goes_on = model.parent(call.node).is_some_and(|parent| match model[parent].expr {
        Expr::Member { .. } | Expr::Index { .. } => {
            model[parent].span.contains(span) && model[parent].span.start == span.start
        }
        _ => false,
    });
    // With no semicolon before it, a statement that starts with a parenthesis joins the one above.
    let outermost = model.ancestors(call.node).last()?;
    let starts_statement = model.consumer(outermost) == Consumer::Statement
        && model[outermost].span.start == span.start;
    let edits = match goes_on {
        true if starts_statement => return None,
        true => Edit::wrap(span, "(await ", ")").into(),
        false => vec![Edit::insert(span.start, "await ")],
    };
    Some(Fix::new(Safety::Unsafe, "Await it", edits))
}

fn check_callbacks<'m>(
    file: &LinkedFile<'_, 'm>,
    inference: &mut Inference<'m>,
    out: &mut Findings,
) {
    let model = file.model;
    let is_async = |it: FunctionId| super::is_async_function(&model[it]);
    for callback in callbacks(file, inference, is_async) {
        let label = match callback.purpose() {
            Some(Purpose::Predicate) => "a promise is always true",
            Some(Purpose::Comparator) => "a promise gives no order",
            Some(Purpose::Key) => "every promise makes the same key",
            Some(Purpose::Element) => {
                lists::check(&callback, out);
                continue;
            }
            _ => continue,
        };
        out.report(async_callback(&callback, label));
    }
}

fn async_callback(Callback { site, argument, .. }: &Callback, label: &str) -> Diagnostic {
    let message =
        format!("`{}` does not wait for the result of its async callback", super::subject(site));
    // What a package or a query builder calls `filter` may well wait.
    let is_sure = site.callee.receiver.is_none_or(|(_, it)| it.cause().is_none())
        || !matches!(site.call.usage, Usage::Awaited(_));
    Diagnostic::new(&RULE.info, site.model[*argument].span, message)
        .with_severity(Severity::error_if(is_sure))
        .with_label(label)
        .with_help(
            "get the results first, with `await Promise.all(….map(…))` or in a `for…of` loop",
        )
}
