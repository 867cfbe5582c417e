//! Callbacks that give no result to a caller that needs one.

use super::RULE;
use super::results::{ends_in_lost_result, gives_nothing, is_called_for_effect, with_remedy};
use crate::builtins::Shape;
use crate::diagnostic::{Diagnostic, Evidence, Severity};
use crate::rules::discarded::callbacks::{Callback, Purpose, callbacks};
use crate::rules::discarded::subject;
use crate::rules::discarded::uses::{UseKind, uses_of};
use crate::rules::rule::{Findings, LinkedFile, evidence};
use crate::semantic::infer::Inference;
use crate::semantic::{Expr, Function, FunctionFlags as Flags, FunctionId, Usage};

/// How many of a callee's calls of its callback are read.
const CALLS_READ: usize = 16;

/// It gives a result on some paths and not on others.
fn may_give_nothing(function: &Function) -> bool {
    !function.returns.is_empty()
        && function.flags.contains(Flags::MAY_RETURN_NOTHING)
        && !function.flags.intersects(Flags::ENDS_IN_SWITCH | Flags::GENERATOR)
}

pub fn check<'m>(file: &LinkedFile<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    let model = file.model;
    let is_suspect = |id: FunctionId| {
        let function = &model[id];
        gives_nothing(function) && !function.flags.contains(Flags::BODY_LIKE_OBJECT)
            || function.flags.contains(Flags::EMPTY)
                && !function.parameters.is_empty()
                && matches!(model.enclosing_callee_name(id), Some("filter" | "find"))
            || may_give_nothing(function)
                && matches!(model.enclosing_callee_name(id), Some("reduce" | "reduceRight"))
    };
    for callback in callbacks(file, inference, is_suspect) {
        let need = match callback.purpose() {
            Some(purpose) => need_of_builtin(&callback, purpose, inference),
            None => need_of_next_link(&callback).or_else(|| need_of_callee(&callback)),
        };
        if let Some(Need { label, severity, reader }) = need
            && !ends_in_lost_result(file, callback.function, inference)
        {
            let function = &model[callback.function];
            let how = if function.returns.is_empty() {
                "returns nothing"
            } else {
                "does not always return a value"
            };
            let message = format!("the callback of `{}` {how}", subject(&callback.site));
            let finding = Diagnostic::new(&RULE.info, model[callback.argument].span, message);
            out.report(
                with_remedy(finding, model, callback.function)
                    .with_severity(severity)
                    .with_label(label)
                    .with_evidence(reader),
            );
        }
    }
}

struct Need {
    label: &'static str,
    severity: Severity,
    reader: Option<Evidence>,
}

fn need_of_builtin<'m>(
    callback: &Callback<'_, 'm>,
    purpose: Purpose,
    inference: &mut Inference<'m>,
) -> Option<Need> {
    let (model, call) = (callback.site.model, callback.site.call);
    let function = &model[callback.function];
    let is_async = function.flags.contains(Flags::ASYNC);
    let is_kept = || {
        !uses_of(model, call.node).is_empty()
            && matches!(call.usage, Usage::Used | Usage::Chained | Usage::Returned)
    };
    let reads_accumulator = || {
        model[function.parameters]
            .first()
            .and_then(|it| it.binding)
            .is_some_and(|it| model[it].reference_count > 0)
    };
    let builds_value = || {
        model.argument(call, 1).is_some_and(|it| {
            matches!(model[it].expr, Expr::Array(_) | Expr::Object(_) | Expr::Number(_))
        })
    };
    let (label, is_needed, severity) = match purpose {
        Purpose::Comparator => ("so nothing is sorted", !is_async, Severity::Error),
        Purpose::Accumulator => (
            "so the next turn gets `undefined`",
            !is_async
                && reads_accumulator()
                && (function.returns.is_empty() || is_kept() && builds_value()),
            Severity::error_if(function.returns.is_empty()),
        ),
        Purpose::Predicate => (
            "so no element passes",
            !is_async && is_kept() && !is_loop(callback, inference),
            Severity::Error,
        ),
        Purpose::Key => {
            ("so every element gets the key `undefined`", !is_async && is_kept(), Severity::Error)
        }
        Purpose::Element => (
            "so every element is `undefined`",
            !is_async && is_kept() && !is_loop(callback, inference),
            Severity::Warning,
        ),
    };
    is_needed.then_some(Need { label, severity, reader: None })
}

/// `return rows.map((row) => { print(row); })` is a loop, as is such a `map` given to `Promise.all`,
/// unless the callback ends in a value that it has worked out.
fn is_loop<'m>(callback: &Callback<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let (model, call) = (callback.site.model, callback.site.call);
    let is_awaited = |node| {
        model.call_at(node).is_some_and(|it| {
            model.native_path(it.callee).is_some_and(|it| it.segments()[0] == "Promise")
        })
    };
    let is_all_awaited = uses_of(model, call.node).iter().all(
        |it| matches!(it.kind, UseKind::Argument(outer_call) if is_awaited(model[outer_call].node)),
    );
    let ends_in_value =
        model[callback.function].last_dropped.is_some_and(|last| match model[last].expr {
            Expr::Assign { .. } => false,
            Expr::Call(_) => {
                let value = inference.value(callback.site.at.with(last));
                if is_all_awaited {
                    value.cause().is_some() || value.may_be(Shape::PROMISE)
                } else {
                    value.known().is_some() && !is_called_for_effect(model, last)
                }
            }
            _ => true,
        });
    (call.usage == Usage::Returned || is_all_awaited) && !ends_in_value
}

/// `.then((reply) => { log(reply); }).then((reply) => reply.text())`
fn need_of_next_link(callback: &Callback) -> Option<Need> {
    let (model, call) = (callback.site.model, callback.site.call);
    let is_first = model.argument(call, 0) == Some(callback.argument);
    callback
        .site
        .callee
        .member()
        .filter(|it| is_first && it.owner() == Shape::PROMISE && it.name() == "then")?;
    let next = model.member_after(call.node).filter(|&it| model.last_name(it) == Some("then"))?;
    let reader = model.function_at(model.argument(model.call_of(next)?, 0)?)?;
    let parameter = model[model[reader].parameters].first()?;
    let read = match parameter.binding {
        Some(binding) => {
            model.references(binding).last().filter(|_| parameter.default.is_none())?
        }
        None => model[reader].node,
    };
    let is_taken_apart = parameter.binding.is_none() || model.member_after(read).is_some();
    Some(Need {
        label: "so the next `then` gets `undefined`",
        severity: Severity::error_if(is_taken_apart),
        reader: Some(Evidence::here(model[read].span, "the result is read here")),
    })
    .filter(|_| model[call.arguments].len() == 1)
}

/// A function of the project that reads a property of what its callback gives.
fn need_of_callee(callback: &Callback) -> Option<Need> {
    let parameter = callback.parameter()?;
    let model = parameter.model();
    let is_async = callback.site.model[callback.function].flags.contains(Flags::ASYNC);
    let mut calls =
        model.references(parameter.id).take(CALLS_READ).filter_map(|it| model.call_of(it));
    let read = calls.find_map(|call| {
        let result = match call.usage {
            Usage::Awaited(_) => model.parent(call.node)?,
            _ => Some(call.node).filter(|_| !is_async)?,
        };
        let uses = uses_of(model, result);
        let is_inspected =
            uses.iter().any(|it| matches!(it.kind, UseKind::Tested | UseKind::AsPromise));
        let mut reads =
            uses.into_iter().filter(|it| it.is_sole && matches!(it.kind, UseKind::Property(_)));
        reads.find(|it| !is_inspected && !model.is_optional_chain(it.node))
    })?;
    Some(Need {
        label: "but its result is needed",
        severity: Severity::Warning,
        reader: Some(evidence(
            callback.site.at.module,
            parameter.with(model[read.node].span),
            "the result is read here",
        )),
    })
}
