//! Functions that give no result where one is needed.

use super::RULE;
use crate::builtins::{Effect, Shape};
use crate::diagnostic::{Diagnostic, Edit, Evidence, Fix, Safety, Severity};
use crate::rules::discarded::callbacks::{Callback, Purpose, callbacks};
use crate::rules::discarded::subject;
use crate::rules::discarded::uses::{UseKind, uses_of};
use crate::rules::rule::{Findings, LinkedFile, evidence};
use crate::semantic::infer::{Entity, Inference, Purity, Target, Value};
use crate::semantic::{
    Consumer, Expr, Function, FunctionFlags as Flags, FunctionId, FunctionKind, Model, NodeId,
    PropertyKind, Usage, guesses,
};
use crate::source::Span;

/// How many of a callee's calls of its callback are read.
const CALLS_READ: usize = 16;

/// It has code, can come back, and has no `return` with a value.
fn gives_nothing(function: &Function) -> bool {
    let excuses = Flags::EMPTY | Flags::SIGNATURE | Flags::GENERATOR | Flags::NEVER_RETURNS;
    function.returns.is_empty() && !function.flags.intersects(excuses)
}

/// It gives a result on some paths and not on others.
fn may_give_nothing(function: &Function) -> bool {
    !function.returns.is_empty()
        && function.flags.contains(Flags::MAY_RETURN_NOTHING)
        && !function.flags.intersects(Flags::ENDS_IN_SWITCH | Flags::GENERATOR)
}

pub fn check_callbacks<'m>(
    file: &LinkedFile<'_, 'm>,
    inference: &mut Inference<'m>,
    out: &mut Findings,
) {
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
        if ends_in_lost_result(file, callback.function, inference) {
            continue;
        }
        let need = match callback.purpose() {
            Some(purpose) => need_of_builtin(&callback, purpose, inference),
            None => need_of_next_link(&callback).or_else(|| need_of_callee(&callback)),
        };
        if let Some(Need { label, severity, reader }) = need {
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

/// A last call that only computes is reported itself, as a result that is thrown away.
fn ends_in_lost_result<'m>(
    file: &LinkedFile<'_, 'm>,
    function: FunctionId,
    inference: &mut Inference<'m>,
) -> bool {
    let Some(Expr::Call(last)) = file.model[function].last_dropped.map(|it| file.model[it].expr)
    else {
        return false;
    };
    let site = file.trace(last, inference);
    inference.call_purity(site.at, &site.callee) == Purity::OnlyComputes
        && !inference.result_of(site.at, &site.callee).is_nullish()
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
    let is_all_awaited = uses_of(model, call.node)
        .iter()
        .all(|it| matches!(it.kind, UseKind::Argument(taker) if is_awaited(model[taker].node)));
    let ends_in_value =
        model[callback.function].last_dropped.is_some_and(|last| match model[last].expr {
            Expr::Assign { .. } => false,
            Expr::Call(_) => {
                let value = inference.value(callback.site.at.with(last));
                if is_all_awaited {
                    value.cause().is_some() || value.may_be(Shape::PROMISE)
                } else {
                    value.known().is_some() && !is_command(model, last)
                }
            }
            _ => true,
        });
    (call.usage == Usage::Returned || is_all_awaited) && !ends_in_value
}

fn is_command(model: &Model, node: NodeId) -> bool {
    let name = model.call_at(node).and_then(|it| model.last_name(it.callee));
    name.is_some_and(|name| {
        let mut signatures = [Shape::ARRAY, Shape::MAP, Shape::SET]
            .into_iter()
            .filter_map(|it| it.member(name)?.signature());
        signatures.any(|it| it.effect == Effect::ChangesReceiver) || name == "log"
    })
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
        let is_wary = uses.iter().any(|it| matches!(it.kind, UseKind::Tested | UseKind::AsPromise));
        let mut reads =
            uses.into_iter().filter(|it| it.is_sole && matches!(it.kind, UseKind::Property(_)));
        reads.find(|it| !is_wary && !model.is_optional_chain(it.node))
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

pub fn check_functions<'m>(
    file: &LinkedFile<'_, 'm>,
    inference: &mut Inference<'m>,
    out: &mut Findings,
) {
    let model = file.model;
    let properties = model.objects().iter().flat_map(|object| &model[object.properties]);
    for getter in properties.filter(|it| it.kind == PropertyKind::Getter) {
        if let Some(function) =
            model.function_at(getter.value).filter(|&it| gives_nothing(&model[it]))
            && !file.test_code.is_test()
            && !only_warns(model, function)
            && !ends_in_lost_result(file, function, inference)
        {
            let finding = Diagnostic::new(&RULE.info, getter.key, "this getter returns nothing");
            out.report(
                with_remedy(finding, model, function)
                    .with_label("so the property is always `undefined`"),
            );
        }
    }
    for (id, function) in model.functions() {
        if function.flags.contains(Flags::BODY_LIKE_OBJECT) {
            out.report(
                Diagnostic::new(
                    &RULE.info,
                    model[function.node].span,
                    "this arrow function returns nothing",
                )
                .with_label("the braces are a block with a label, not an object")
                .with_help("put the object in parentheses: `() => ({ … })`"),
            );
        } else if gives_nothing(function)
            && function.kind != FunctionKind::Initializer
            && let Some(finding) = declared_result(file, id, inference)
            && !ends_in_lost_result(file, id, inference)
        {
            out.report(finding);
        }
    }
}

/// A getter may be left in place to say that it is gone.
fn only_warns(model: &Model, getter: FunctionId) -> bool {
    let last = model[getter].last_dropped.and_then(|it| model.call_at(it));
    last.is_some_and(|it| {
        guesses::is_named_like_log(model, it.callee)
            || guesses::is_named_like_abort(model, it.callee)
    })
}

fn declared_result<'m>(
    file: &LinkedFile<'_, 'm>,
    id: FunctionId,
    inference: &mut Inference<'m>,
) -> Option<Diagnostic> {
    let (model, function) = (file.model, &file.model[id]);
    let annotation =
        function.return_annotation.filter(|_| function.kind != FunctionKind::Constructor)?;
    let mut declared = inference.value(file.at(annotation));
    if function.flags.contains(Flags::ASYNC) {
        declared = inference.awaited(declared);
    }
    let is_value = |it: Value| match it {
        Value::Builtin(shape, _) => shape != Shape::PROMISE || model.is_typescript(),
        // With `any` for an argument, a generic type may come to anything.
        Value::User(entity, _, scope) => scope.is_none() || matches!(entity, Entity::InstanceOf(_)),
        _ => false,
    };
    if !declared.options().all(is_value)
        || function.flags.contains(Flags::THROWS) && function.last_dropped.is_none()
    {
        return None;
    }
    // A doc comment is as often wrong as the code, unless the code is seen to drop such a result.
    let is_checked = model.is_typescript();
    let drops_result = |inference: &mut Inference<'m>| {
        let statements = model
            .own_nodes(id)
            .filter(|&it| model.consumer(it) == Consumer::Statement)
            .collect::<Vec<_>>();
        statements.into_iter().rev().take(2).any(|it| {
            dropped_result(file, it, inference).is_some_and(|it| it.shape() == declared.shape())
        })
    };
    let ends_by_aborting =
        function.last_dropped.is_some_and(|last| inference.value(file.at(last)) == Value::Never);
    (!ends_by_aborting && (is_checked || drops_result(inference))).then(|| {
        let finding = Diagnostic::new(
            &RULE.info,
            name_span(model, function),
            "this function declares a result and returns none",
        );
        with_remedy(finding, model, id)
            .with_severity(
                if is_checked
                    && function
                        .last_dropped
                        .is_none_or(|it| is_known_to_return(file, it, inference))
                {
                    Severity::Error
                } else {
                    Severity::Warning
                },
            )
            .with_label("it has no `return` with a value")
            .with_evidence([Evidence::here(model[annotation].span, "the result that it declares")])
    })
}

/// A callee that cannot be seen may be declared never to come back.
fn is_known_to_return<'m>(
    file: &LinkedFile<'_, 'm>,
    last: NodeId,
    inference: &mut Inference<'m>,
) -> bool {
    !matches!(file.model[last].expr, Expr::Call(call) if inference.callee(file.at(call)).is_unknown())
}

/// The value that a statement drops, if it calls a function of the project that always gives one.
fn dropped_result<'m>(
    file: &LinkedFile<'_, 'm>,
    statement: NodeId,
    inference: &mut Inference<'m>,
) -> Option<Value<'m>> {
    let model = file.model;
    let called = if let Expr::Await(operand) = model[statement].expr { operand } else { statement };
    let Expr::Call(call) = model[called].expr else { return None };
    let Target::Function(callee, _) = inference.callee(file.at(call)).target else { return None };
    let value = inference.value(file.at(statement));
    (!callee.get().returns.is_empty()
        && !value.options().any(|it| it == Value::Void)
        && !value.is_nullish())
    .then_some(value)
}

fn name_span(model: &Model, function: &Function) -> Span {
    function.name.map_or(model[function.node].span, |(_, span)| span)
}

/// The last statement is the likely result, if it is an expression with a value.
fn with_remedy(finding: Diagnostic, model: &Model, function: FunctionId) -> Diagnostic {
    let is_value = |&last: &NodeId| match model[last].expr {
        Expr::Call(call) => model[call].starts_statement && !is_command(model, last),
        Expr::Name { .. } | Expr::Member { .. } => true,
        _ => false,
    };
    let last = model[function].last_dropped.filter(is_value);
    finding.with_help("return the result").with_fixes(last.map(|it| return_fix(model, it)))
}

pub(super) fn return_fix(model: &Model, statement: NodeId) -> Fix {
    Fix::new(Safety::Unsafe, "Return it", [Edit::insert(model[statement].span.start, "return ")])
}
