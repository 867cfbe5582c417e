//! A dropped result of a call that does nothing else, or whose result must be used.

mod likely;
mod purposes;
mod remedy;

use self::likely::likely_computes;
use self::purposes::{has_other_purpose, is_timed};
use self::remedy::remedy;
use crate::builtins::Shape;
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Safety, Severity};
use crate::knowledge::LEFTOVER_BUILTINS;
use crate::rules::rule::{Findings, Hook, LinkedCall, Rule, always};
use crate::semantic::infer::{Inference, Purity, Target, Value};
use crate::semantic::{CallKind, Expr, FunctionFlags, FunctionId, guesses};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "discarded-result",
        family: Family::Discarded,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "A dropped result of a call that does nothing else, or that must be used",
        page: include_str!("../../../../rules/discarded-result.md"),
        aliases: &[
            "no-new",
            "no-unused-expressions",
            "@typescript-eslint/no-unused-expressions",
            "sonarjs/no-ignored-return",
            "noUnusedExpressions",
        ],
        outranks: &[],
    },
    applies: always,
    hooks: &[Hook::DroppedCall(check), Hook::AwaitedCall(check_awaited)],
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    OnlyComputes,
    /// The callee in sight only computes, but another may stand in for it, or only its name is known.
    LikelyComputes,
    Generator,
    NeverThrown,
    Rejection,
    MustUse,
}

fn check<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    if let Some(reason) = reason(site, inference) {
        report(site, inference, reason, out);
    }
}

fn check_awaited<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    if must_be_used(site) {
        report(site, inference, Reason::MustUse, out);
    }
}

fn report<'m>(
    site: &LinkedCall<'_, 'm>,
    inference: &mut Inference<'m>,
    reason: Reason,
    out: &mut Findings,
) {
    let subject = super::subject(site);
    let (message, label, about_callee) = match reason {
        Reason::OnlyComputes => (
            format!("the result of `{subject}` is thrown away"),
            "this call has no other effect",
            "only computes a value",
        ),
        Reason::LikelyComputes => (
            format!("the result of `{subject}` is thrown away"),
            "this call is there for its result",
            "only computes a value",
        ),
        Reason::Generator => (
            format!("the generator `{subject}` is never iterated"),
            "so its body never runs",
            "a generator",
        ),
        Reason::NeverThrown => (
            format!("the error made by `{subject}` is never thrown"),
            "this only creates it",
            "an error class",
        ),
        Reason::Rejection => {
            ("the rejected promise is thrown away".to_owned(), "so the caller never sees it", "")
        }
        Reason::MustUse => (
            format!("the result of `{subject}` must be used"),
            "it is thrown away here",
            "its result must be used",
        ),
    };
    let (help, fix) = remedy(site, inference, reason);
    let finding = Diagnostic::new(&RULE.info, site.model[site.call.node].span, message);
    out.report(
        finding
            .with_severity(severity(site, reason, inference))
            .with_label(label)
            .with_evidence(super::callee_evidence(site, about_callee))
            .with_help(help)
            .with_fixes(fix),
    );
}

/// What rests on a name that other things have too, or is often harmless, is a warning.
fn severity<'m>(
    site: &LinkedCall<'_, 'm>,
    reason: Reason,
    inference: &mut Inference<'m>,
) -> Severity {
    let ends_function = site.model[site.call.function].last_dropped == Some(site.call.node)
        && site.call.function != FunctionId::TOP_LEVEL;
    let is_unsure = match (reason, site.callee.target) {
        (Reason::LikelyComputes, _) => true,
        (Reason::NeverThrown, _) => {
            let made = inference.result_of(site.at, &site.callee);
            !inference.may_be_instance_of(made, Shape::ERROR)
        }
        // Buffers and builders have a `concat` that adds to them.
        (Reason::OnlyComputes, Target::Builtin { member: Some(member), .. }) => {
            member.name() == "concat" && site.callee.receiver.is_some_and(|(_, it)| it.is_unknown())
                || LEFTOVER_BUILTINS.has(member.name()) && !ends_function
                || is_timed(site.model, site.call)
        }
        _ => false,
    };
    if is_unsure { Severity::Warning } else { Severity::Error }
}

fn reason<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> Option<Reason> {
    if must_be_used(site) {
        return Some(Reason::MustUse);
    }
    let reason = if callee_flags(site).contains(FunctionFlags::GENERATOR) {
        Reason::Generator
    } else if makes_error(site, inference) {
        Reason::NeverThrown
    } else if is_lost_rejection(site) {
        Reason::Rejection
    } else if only_computes(site, inference) {
        Reason::OnlyComputes
    } else if likely_computes(site, inference) {
        Reason::LikelyComputes
    } else {
        return None;
    };
    (!has_other_purpose(site, inference)).then_some(reason)
}

fn callee_flags(site: &LinkedCall) -> FunctionFlags {
    site.function().map_or(FunctionFlags::empty(), |function| function.get().flags)
}

fn must_be_used(site: &LinkedCall) -> bool {
    callee_flags(site).contains(FunctionFlags::MUST_USE)
        || site.is_listed_in(&site.settings.must_use)
}

/// `Promise.reject(error)` in a function that otherwise gives a result, or in a promise's handler.
/// Elsewhere it may be there to raise an unhandled rejection.
fn is_lost_rejection(site: &LinkedCall) -> bool {
    let (model, function) = (site.model, &site.model[site.call.function]);
    site.callee.member().is_some_and(|member| {
        member.name() == "reject" && member.owner().name() == "PromiseConstructor"
    }) && (!function.returns.is_empty()
        || model.enclosing_callee_name(site.call.function) == Some("then"))
}

fn makes_error<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let is_named_so = || guesses::is_named_like_error(site.model, site.call.callee);
    match site.callee.target {
        _ if matches!(site.model[site.call.callee].expr, Expr::Super(_)) => false,
        Target::Builtin { member: None, .. } | Target::Class(..) => {
            let made = inference.result_of(site.at, &site.callee);
            inference.may_be_instance_of(made, Shape::ERROR)
                || (site.call.kind == CallKind::New
                    && made.entity().is_some()
                    && is_named_so()
                    && has_base(site))
        }
        Target::Other => site.call.kind == CallKind::New && is_named_so(),
        _ => false,
    }
}

fn has_base(site: &LinkedCall) -> bool {
    matches!(site.callee.target, Target::Class(class, _) if class.get().base.is_some())
}

fn only_computes<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let model = site.model;
    let is_new = site.call.kind == CallKind::New;
    let has_result = match site.callee.target {
        // Each of several callees is judged on its own.
        Target::Other => {
            matches!(site.callee.value, Value::Union(options) if options.iter().all(|it| matches!(it, Value::Native(_))))
        }
        Target::Function(function, _) => is_new || !function.get().returns.is_empty(),
        // `Error.call(this)` and `super()` are meant to set `this` up.
        _ => {
            !matches!(model[site.call.callee].expr, Expr::Super(_))
                && !passes_this_to_constructor(site)
        }
    };
    has_result
        && inference.call_purity(site.at, &site.callee) == Purity::OnlyComputes
        && !inference.result_of(site.at, &site.callee).is_nullish()
}

fn passes_this_to_constructor(site: &LinkedCall) -> bool {
    site.callee.member().is_none()
        && site
            .callee
            .receiver
            .is_some_and(|(node, _)| matches!(site.model[node].expr, Expr::This(_)))
}
