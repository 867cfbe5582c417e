//! Functions whose own form calls for a result that they do not give: a getter, a declared return
//! type, or an arrow whose body looks like an object.

use super::RULE;
use super::results::{ends_in_lost_result, gives_nothing, with_remedy};
use crate::builtins::Shape;
use crate::diagnostic::{Diagnostic, Evidence, Severity};
use crate::rules::rule::{Findings, LinkedFile};
use crate::semantic::infer::{Entity, Inference, Target, Value};
use crate::semantic::{
    Consumer, Expr, Function, FunctionFlags as Flags, FunctionId, FunctionKind, Model, NodeId,
    PropertyKind, guesses,
};
use crate::source::Span;

pub fn check<'m>(file: &LinkedFile<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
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
