//! The rules, and the one pass that offers them a file's model.
//!
//! A rule names the hooks it wants. Most run while the file's text is at hand. Linked hooks run
//! afterwards, when other files can be asked what their exports do.

mod base64;
mod discarded;
mod free;
mod host;
mod meta;
mod native;
mod reserved_property;
mod rule;

use std::sync::LazyLock;

pub use free::{IMPLICIT_GLOBAL, UNDEFINED_VARIABLE};
pub use meta::UNUSED_SUPPRESSION;
pub use rule::{Checked, File, Question, Unless};
use rule::{Context, Findings, Hook, LinkedCall, Rule};

use crate::config::{RuleLevel, Settings};
use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::semantic::infer::{At, Inference};
use crate::semantic::{
    BindingKind, Call, CallKind, Expr, Imports, Model, Module, NodeId, Settled, Usage,
};

/// The registry, in the order in which `jsvet rules` lists it.
static RULES: &[&Rule] = &[
    &discarded::discarded_result::RULE,
    &discarded::floating_promise::RULE,
    &discarded::void_result::RULE,
    &free::undefined_variable::RULE,
    &free::implicit_global::RULE,
    &free::confusing_global::RULE,
    &free::isolated_capture::RULE,
    &reserved_property::RULE,
    &native::native_override::RULE,
    &native::native_extension::RULE,
    &native::native_code_check::RULE,
    &host::nonstandard_syntax::RULE,
    &host::unsupported_syntax::RULE,
    &host::unsupported_builtin::RULE,
    &host::detached_method::RULE,
    &host::java_interop::RULE,
    &host::sandbox_violation::RULE,
    &base64::invalid_base64::RULE,
    &base64::base64_misuse::RULE,
    &base64::encoded_code::RULE,
    &meta::SYNTAX_ERROR,
];

pub fn catalog() -> &'static [&'static RuleInfo] {
    static CATALOG: LazyLock<Vec<&RuleInfo>> = LazyLock::new(|| {
        RULES.iter().map(|rule| &rule.info).chain([&UNUSED_SUPPRESSION]).collect()
    });
    &CATALOG
}

/// Runs the rules that need nothing but this file.
pub fn check_file(file: File) -> Checked {
    check_in(&Context::new(file))
}

fn check_in(context: &Context) -> Checked {
    let model = context.model;
    let mut findings = Findings::new(context.settings);
    let out = &mut findings;
    let (mut calls, mut members, mut strings) = (Vec::new(), Vec::new(), Vec::new());
    let (mut binaries, mut regexes) = (Vec::new(), Vec::new());
    for rule in enabled(context.settings).filter(|rule| (rule.applies)(context)) {
        for &hook in rule.hooks {
            match hook {
                Hook::File(check) => check(context, out),
                Hook::FreeName(check) => {
                    model.free_names().for_each(|name| check(context, name, out))
                }
                Hook::Call(check) => calls.push(check),
                Hook::Member(check) => members.push(check),
                Hook::Binary(check) => binaries.push(check),
                Hook::Regex(check) => regexes.push(check),
                Hook::String(check) => strings.push(check),
                Hook::DroppedCall(_) | Hook::UsedCall(_) | Hook::AwaitedCall(_) => {}
            }
        }
    }
    for call in model.calls() {
        calls.iter().for_each(|check| check(context, call, out));
    }
    if !(members.is_empty() && binaries.is_empty() && regexes.is_empty() && strings.is_empty()) {
        for (id, node) in model.nodes() {
            match node.expr {
                Expr::Member { .. } => members.iter().for_each(|check| check(context, id, out)),
                Expr::Binary { .. } => binaries.iter().for_each(|check| check(context, id, out)),
                Expr::Regex { pattern, flags } => regexes
                    .iter()
                    .for_each(|check| check(context, id, &model[pattern], &model[flags], out)),
                Expr::String(text) => {
                    strings.iter().for_each(|check| check(context, id, &model[text], out))
                }
                _ => {}
            }
        }
    }
    findings.finish()
}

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
                    if may_trace(model, call) =>
                {
                    &used
                }
                _ => continue,
            };
            if !checks.is_empty() {
                let at = At { module, id };
                let site = LinkedCall { model, settings, at, call, callee: inference.callee(at) };
                checks.iter().for_each(|check| check(&site, &mut inference, &mut findings));
            }
        }
    }
    findings.finish().diagnostics
}

/// Whether a used call is worth tracing. Most functions plainly return a value, and what is read from an untyped parameter, or from `this` in
/// JavaScript, is hardly ever known exactly.
fn may_trace(model: &Model, call: &Call) -> bool {
    let Expr::Member { object, name, .. } = model[call.callee].expr else {
        let declared = model.binding_at(call.callee).and_then(|binding| model[binding].init);
        let computes = |&node: &NodeId| model.call_at(node).is_none();
        let has_value = |node: NodeId| matches!(model[node].expr, Expr::Function(it) if model[model[it].returns].first().is_some_and(computes));
        return call.kind != CallKind::New && !declared.is_some_and(has_value);
    };
    let is_open = match model[object].expr {
        Expr::This(_) => !model.is_typescript() && !model[name].starts_with('#'),
        Expr::Name { binding: Some(binding), .. } => {
            model[binding].kind == BindingKind::Parameter && model[binding].annotation.is_none()
        }
        _ => false,
    };
    !is_open || &model[name] == "forEach"
}

fn enabled(settings: &Settings) -> impl Iterator<Item = &'static Rule> {
    RULES.iter().copied().filter(|rule| settings.severity(&rule.info) != RuleLevel::Off)
}

/// Sorts a file's findings, and keeps one for each mistake.
pub fn settle(diagnostics: &mut Vec<Diagnostic>) {
    let key = |finding: &Diagnostic| (finding.span.start, finding.rule.name, finding.span.end);
    diagnostics.sort_by(|a, b| key(a).cmp(&key(b)).then_with(|| a.message.cmp(&b.message)));
    diagnostics.dedup_by(|a, b| key(a) == key(b) && a.message == b.message);
    let mut outranked: Vec<_> = diagnostics
        .iter()
        .flat_map(|finding| finding.rule.outranks.iter().map(|&rule| (finding.span.start, rule)))
        .collect();
    outranked.sort_unstable();
    diagnostics.retain(|finding| {
        outranked.binary_search(&(finding.span.start, finding.rule.name)).is_err()
    });
}
