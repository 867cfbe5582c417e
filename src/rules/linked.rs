//! The pass that traces calls, into other files if need be, and offers them to the rules.

use super::enabled;
use super::rule::{Checked, Findings, Hook, LinkedFile};
use super::test_code::TestCode;
use crate::builtins::{self, Effect, Shape, Type, TypeView};
use crate::config::Settings;
use crate::semantic::infer::Inference;
use crate::semantic::{
    BindingKind, Call, CallKind, Expr, FunctionFlags, Model, Module, NodeId, Settled, Usage,
    guesses,
};

/// Runs the rules that follow calls into other files.
pub fn check_linked<'m>(
    module: &'m Module,
    settings: &Settings,
    inference: Inference<'m>,
) -> Checked {
    let model = &module.model;
    let is_on_jvm =
        settings.declares_only_jvm() || !settings.declares_any_host() && model.uses_java();
    let mut inference = inference.with_node_modules(!is_on_jvm);
    let mut findings = Findings::new(settings);
    let file = LinkedFile { module, model, settings, test_code: &TestCode::new(module, settings) };
    let (mut dropped, mut used, mut awaited) = (Vec::new(), Vec::new(), Vec::new());
    for hook in enabled(settings).flat_map(|rule| rule.hooks) {
        match *hook {
            Hook::DroppedCall(check) => dropped.push(check),
            Hook::UsedCall(check) => used.push(check),
            Hook::AwaitedCall(check) => awaited.push(check),
            Hook::LinkedFile(check) => check(&file, &mut inference, &mut findings),
            _ => {}
        }
    }
    for (id, call) in model.calls_by_id() {
        let checks = match call.usage {
            Usage::Statement | Usage::Dropped
                if !is_opaque_parameter_method(model, call, settings) =>
            {
                &dropped
            }
            Usage::Awaited(Settled::Dropped) => &awaited,
            Usage::Used | Usage::Chained | Usage::Thrown | Usage::Awaited(Settled::Used)
                if !used.is_empty() && may_give_nothing(model, call) =>
            {
                &used
            }
            _ => continue,
        };
        if !checks.is_empty() {
            let site = file.trace(id, &mut inference);
            checks.iter().for_each(|check| check(&site, &mut inference, &mut findings));
        }
    }
    findings.finish()
}

/// Rules out, without asking a function's callers what they pass, the dropped calls on a parameter
/// that could only be shown to be some class's own method. Outside async code that is no finding.
fn is_opaque_parameter_method(model: &Model, call: &Call, settings: &Settings) -> bool {
    let may_compute = |name| {
        let mut signatures = builtins::owners_of(name).filter_map(|it| it.signature());
        signatures.any(|it| matches!(it.effect, Effect::None | Effect::CallsBack))
            || matches!(name, "sort" | "reverse" | "call" | "apply")
    };
    !model[call.function].flags.contains(FunctionFlags::ASYNC)
        && !takes_async_function(model, call)
        && !settings.floating_promise_everywhere
        && settings.must_use.is_empty()
        && call.kind != CallKind::New
        && model.method_on_parameter(call).is_some_and(|name| !may_compute(name))
        && !guesses::is_named_like_copy(model, call)
}

fn takes_async_function(model: &Model, call: &Call) -> bool {
    let callback = model.argument(call, 0).and_then(|it| model.function_at(it));
    callback.is_some_and(|it| model[it].flags.contains(FunctionFlags::ASYNC))
}

/// Rules out, without tracing them, the used calls that could not be shown to give no value.
fn may_give_nothing(model: &Model, call: &Call) -> bool {
    let Expr::Member { object, name, .. } = model[call.callee].expr else {
        let declared = model.binding_at(call.callee).and_then(|binding| model[binding].init);
        return call.kind != CallKind::New
            && !declared.is_some_and(|it| plainly_gives_value(model, it));
    };
    // What comes from a caller, or from `this` in JavaScript, may be replaced, unless it is a built-in.
    let is_open = match model[model.root_of(object)].expr {
        Expr::This(_) => {
            !model.is_typescript()
                && model.member(object).is_none()
                && !model[name].starts_with('#')
        }
        Expr::Name { binding: Some(binding), .. } => model[binding].kind == BindingKind::Parameter,
        // Most chains are of strings and arrays, and tracing their start would be the larger cost.
        Expr::Call(maker)
            if model[maker].kind != CallKind::New
                && model.required_specifier(&model[maker]).is_none() =>
        {
            [Shape::STRING, Shape::ARRAY].iter().any(|shape| shape.member(&model[name]).is_some())
        }
        _ => false,
    };
    let gives_nothing = |returns: Type| match returns.view() {
        TypeView::Promise(settled) => settled.view() == TypeView::Void,
        returns => returns == TypeView::Void,
    };
    let mut signatures = builtins::owners_of(&model[name]).filter_map(|it| it.signature());
    !is_open || signatures.any(|it| gives_nothing(it.returns))
}

fn plainly_gives_value(model: &Model, function: NodeId) -> bool {
    let Expr::Function(function) = model[function].expr else { return false };
    model[model[function].returns].first().is_some_and(|&value| model.call_at(value).is_none())
}
