//! The rules, and the one pass that offers them a file's model.
//!
//! A rule names the hooks it wants. Most run while the file's text is at hand. Linked hooks run
//! afterwards, when other files can be asked what their exports do.

mod base64;
mod deferred;
mod discarded;
mod free;
mod host;
mod linked;
mod local_signs;
mod meta;
mod native;
mod reserved_property;
mod rule;
mod statement_edit;
mod test_code;
mod trivia;

use std::sync::LazyLock;

pub use deferred::{DeferredDiagnostic, DeferredMember, Supply, Unless};
pub use discarded::{FLOATING_PROMISE, UNAWAITED_VALUE};
pub use free::signs::{ImportOffer, ProjectSigns, weigh};
pub use free::{IMPLICIT_GLOBAL, MISSING_MEMBER, UNDEFINED_VARIABLE};
pub use linked::check_linked;
pub use local_signs::Uses;
pub use meta::UNUSED_SUPPRESSION;
pub use rule::{Checked, File};
use rule::{Context, Findings, Hook, Rule};

use crate::config::{RuleLevel, Settings};
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Severity};
use crate::semantic::Expr;
use crate::semantic::infer::Program;

/// The registry, in the order in which `jsvet rules` lists it.
static RULES: &[&Rule] = &[
    &discarded::discarded_result::RULE,
    &discarded::floating_promise::RULE,
    &discarded::void_result::RULE,
    &discarded::unawaited_value::RULE,
    &discarded::missing_return::RULE,
    &discarded::missing_call::RULE,
    &free::undefined_variable::RULE,
    &free::implicit_global::RULE,
    &free::confusing_global::RULE,
    &free::isolated_capture::RULE,
    &free::missing_member::RULE,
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
    let mut checked = check_in(&Context::new(file, &Program::without_imports()));
    if file.environment.has_unknown_options {
        let deferred = checked.deferred.iter_mut().map(|it| &mut it.diagnostic);
        for finding in checked.diagnostics.iter_mut().chain(deferred) {
            if finding.rule.family == Family::Host
                && file.settings.severity(finding.rule) == RuleLevel::Default
            {
                finding.severity = Severity::Warning;
            }
        }
    }
    checked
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
                Hook::DroppedCall(_)
                | Hook::UsedCall(_)
                | Hook::AwaitedCall(_)
                | Hook::LinkedFile(_) => {}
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

fn enabled(settings: &Settings) -> impl Iterator<Item = &'static Rule> {
    RULES.iter().copied().filter(|rule| settings.severity(&rule.info) != RuleLevel::Off)
}

/// Sorts a file's findings, and keeps one for each mistake.
pub fn settle(diagnostics: &mut Vec<Diagnostic>) {
    let key = |finding: &Diagnostic| (finding.span.start, finding.rule.name, finding.span.end);
    diagnostics.sort_by(|a, b| key(a).cmp(&key(b)).then_with(|| a.message.cmp(&b.message)));
    diagnostics.dedup_by(|a, b| key(a) == key(b) && a.message == b.message);
    let starts = Vec::from_iter(diagnostics.iter().map(|finding| finding.span.start));
    diagnostics.retain(|finding| {
        finding.depends_on.is_none_or(|cause| starts.binary_search(&cause.start).is_ok())
    });
    let mut outranked: Vec<_> = diagnostics
        .iter()
        .flat_map(|finding| finding.rule.outranks.iter().map(|&rule| (finding.span.start, rule)))
        .collect();
    outranked.sort_unstable();
    diagnostics.retain(|finding| {
        outranked.binary_search(&(finding.span.start, finding.rule.name)).is_err()
    });
}
