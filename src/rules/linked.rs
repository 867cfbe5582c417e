//! The pass that traces calls, into other files if need be, and offers them to the rules.

use super::enabled;
use super::rule::{Findings, Hook, LinkedCall};
use super::test_code::TestCode;
use crate::config::Settings;
use crate::diagnostic::Diagnostic;
use crate::semantic::infer::{At, Inference};
use crate::semantic::{
    BindingKind, Call, CallKind, Expr, Imports, Model, Module, NodeId, Settled, Usage,
};

/// Runs the rules that follow calls into other files.
pub fn check_linked(
    module: &Module,
    settings: &Settings,
    imports: &dyn Imports,
) -> Vec<Diagnostic> {
    let (mut dropped, mut used, mut awaited) = (Vec::new(), Vec::new(), Vec::new());
    for hook in enabled(settings).flat_map(|rule| rule.hooks) {
        match *hook {
            Hook::DroppedCall(check) => dropped.push(check),
            Hook::UsedCall(check) => used.push(check),
            Hook::AwaitedCall(check) => awaited.push(check),
            _ => {}
        }
    }
    let model = &module.model;
    let mut findings = Findings::new(settings);
    let test_code = &TestCode::new(module, settings);
    let mut inference = Inference::new(imports);
    // Only a dropped call is worth reading a package for. Those go first, so that nothing is
    // remembered as unknown that a package could have told.
    for is_thorough in [true, false] {
        inference.is_thorough = is_thorough;
        for (id, call) in model.calls_by_id() {
            let checks = match call.usage {
                Usage::Statement | Usage::Dropped if is_thorough => &dropped,
                _ if is_thorough => continue,
                Usage::Awaited(Settled::Dropped) => &awaited,
                Usage::Used | Usage::Chained | Usage::Thrown | Usage::Awaited(Settled::Used)
                    if may_give_nothing(model, call) =>
                {
                    &used
                }
                _ => continue,
            };
            if !checks.is_empty() {
                let at = At { module, id };
                let site = LinkedCall {
                    model,
                    settings,
                    test_code,
                    at,
                    call,
                    callee: inference.callee(at),
                };
                checks.iter().for_each(|check| check(&site, &mut inference, &mut findings));
            }
        }
    }
    findings.finish().diagnostics
}

/// Rules out, without tracing them, the used calls that could not be shown to give no value.
fn may_give_nothing(model: &Model, call: &Call) -> bool {
    let Expr::Member { object, name, .. } = model[call.callee].expr else {
        let declared = model.binding_at(call.callee).and_then(|binding| model[binding].init);
        return call.kind != CallKind::New
            && !declared.is_some_and(|it| plainly_gives_value(model, it));
    };
    // What is read from an untyped parameter, or from `this` in JavaScript, may be replaced.
    let is_open = match model[object].expr {
        Expr::This(_) => !model.is_typescript() && !model[name].starts_with('#'),
        Expr::Name { binding: Some(binding), .. } => {
            model[binding].kind == BindingKind::Parameter && model[binding].annotation.is_none()
        }
        _ => false,
    };
    !is_open || &model[name] == "forEach"
}

fn plainly_gives_value(model: &Model, function: NodeId) -> bool {
    let Expr::Function(function) = model[function].expr else { return false };
    model[model[function].returns].first().is_some_and(|&value| model.call_at(value).is_none())
}
