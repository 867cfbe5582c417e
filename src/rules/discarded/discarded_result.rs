//! A dropped result of a call that does nothing else, or whose result must be used.

use crate::builtins::Shape;
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::rule::{Findings, Hook, LinkedCall, Rule, always};
use crate::semantic::infer::{Inference, Purity, Target, Value, flushes_layout};
use crate::semantic::{
    Access, BindingKind, CallKind, Expr, FunctionFlags, FunctionKind, Home, Model, NodeId, Usage,
};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "discarded-result",
        family: Family::Discarded,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "A dropped result of a call that does nothing else, or that must be used",
        page: include_str!("../../../rules/discarded-result.md"),
        eslint_names: &[
            "no-new",
            "no-unused-expressions",
            "@typescript-eslint/no-unused-expressions",
            "sonarjs/no-ignored-return",
        ],
        outranks: &[],
    },
    applies: always,
    hooks: &[Hook::DroppedCall(check)],
};

/// Callees whose callback is run to see whether it throws, or how long it takes.
const TRIAL_WORDS: [&str; 10] =
    ["expect", "assert", "throw", "reject", "raise", "fail", "attempt", "bench", "check", "catch"];
/// After a match, these hold its groups.
const REGEXP_STATICS: [&str; 6] = ["$1", "$2", "$3", "lastMatch", "leftContext", "rightContext"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    OnlyComputes,
    Generator,
    NeverThrown,
    MustUse,
}

fn check<'m>(site: &LinkedCall<'m>, inference: &mut Inference<'m>, out: &mut Findings) {
    let Some(reason) = reason(site, inference) else { return };
    let subject = super::subject(site);
    let (message, label, about_callee) = match reason {
        Reason::OnlyComputes => (
            format!("the result of `{subject}` is thrown away"),
            "this call has no other effect",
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
            .with_label(label)
            .with_evidence(super::callee_evidence(site, about_callee))
            .with_help(help)
            .with_fixes(fix),
    );
}

fn reason<'m>(site: &LinkedCall<'m>, inference: &mut Inference<'m>) -> Option<Reason> {
    let flags = match site.callee.target {
        Target::Function(function, _) => function.get().flags,
        Target::Class(class, _) => {
            class.get().constructor.map_or(FunctionFlags::empty(), |it| class.with(it).get().flags)
        }
        _ => FunctionFlags::empty(),
    };
    let is_listed = |pattern: &String| site.model.matches_pattern(site.call.callee, pattern);
    if flags.contains(FunctionFlags::MUST_USE) || site.settings.must_use.iter().any(is_listed) {
        return Some(Reason::MustUse);
    }
    let reason = if flags.contains(FunctionFlags::GENERATOR) {
        Reason::Generator
    } else if makes_error(site, inference) {
        Reason::NeverThrown
    } else if only_computes(site, inference) {
        Reason::OnlyComputes
    } else {
        return None;
    };
    (!site.call.tests_types && !is_probe(site) && !is_on_trial(site, inference)).then_some(reason)
}

fn makes_error<'m>(site: &LinkedCall<'m>, inference: &mut Inference<'m>) -> bool {
    let is_named_so = || {
        site.model
            .last_name(site.call.callee)
            .is_some_and(|name| name.ends_with("Error") || name.ends_with("Exception"))
    };
    match site.callee.target {
        _ if matches!(site.model[site.call.callee].expr, Expr::Super(_)) => false,
        Target::Builtin { member: None, .. } | Target::Class(..) => {
            let made = inference.result_of(site.at, &site.callee);
            inference.is_instance_of(made, Shape::ERROR)
                || (site.call.kind == CallKind::New
                    && made.entity().is_some()
                    && is_named_so()
                    && has_base(site))
        }
        Target::Other(_) => site.call.kind == CallKind::New && is_named_so(),
        _ => false,
    }
}

fn has_base(site: &LinkedCall) -> bool {
    matches!(site.callee.target, Target::Class(class, _) if class.get().base.is_some())
}

fn only_computes<'m>(site: &LinkedCall<'m>, inference: &mut Inference<'m>) -> bool {
    let model = site.model;
    let is_new = site.call.kind == CallKind::New;
    let has_result = match site.callee.target {
        Target::Other(_) => false,
        Target::Function(function, _) => is_new || !function.get().returns.is_empty(),
        // `Error.call(this)` and `super()` are meant to set `this` up.
        _ => {
            !matches!(model[site.call.callee].expr, Expr::Super(_))
                && !passes_this_to_constructor(site)
        }
    };
    let leaves_groups = || {
        site.callee
            .member()
            .is_some_and(|it| matches!(it.name(), "test" | "exec" | "match" | "search" | "replace"))
            && model
                .global_references("RegExp")
                .filter_map(|it| model.last_name(model.member_after(it)?))
                .any(|it| REGEXP_STATICS.contains(&it))
    };
    has_result
        && inference.call_purity(site.at, &site.callee) == Purity::OnlyComputes
        && !matches!(inference.result_of(site.at, &site.callee), Value::Void | Value::Nothing)
        && !leaves_groups()
 // A call around such a read keeps a minifier from removing it.
 && !model[site.call.arguments].iter().any(|&it| model.member(it).is_some_and(|(_, name)| flushes_layout(name)))
}

fn passes_this_to_constructor(site: &LinkedCall) -> bool {
    site.callee.member().is_none()
        && site
            .callee
            .receiver
            .is_some_and(|(node, _)| matches!(site.model[node].expr, Expr::This(_)))
}

/// In a `try`, a call may be there to see whether it throws. A string or array method among other
/// work is not.
fn is_probe(site: &LinkedCall) -> bool {
    let Some(attempt) = site.model.try_around(site.call.node) else { return false };
    let is_everyday = match site.callee.target {
        Target::Builtin { member, .. } => member.is_some_and(|it| {
            [Shape::STRING, Shape::ARRAY].contains(&it.owner())
                && !matches!(it.name(), "repeat" | "normalize" | "localeCompare" | "toString")
        }),
        _ => true,
    };
    let mut later = site.model.own_nodes_between(site.call.node.next(), attempt.end);
    !(is_everyday
        && later.any(|node| {
            matches!(site.model[node].expr, Expr::Call(_) | Expr::Name { access: Access::Read, .. })
        }))
}

/// Whether the function around is handed to something that only watches it for an exception.
fn is_on_trial<'m>(site: &LinkedCall<'m>, inference: &mut Inference<'m>) -> bool {
    let model = site.model;
    let function = &model[site.call.function];
    let passed_to = match function.home {
        Home::Argument(call) => Some(call),
        Home::Binding(binding) => model.references(binding).take(4).find_map(|node| {
            match model[model.parent(node)?].expr {
                Expr::Call(call) if model[call].callee != node => Some(call),
                _ => None,
            }
        }),
        _ => None,
    };
    let Some(call) = passed_to else {
        return model.parent(function.node).and_then(|parent| model.last_name(parent))
            == Some("should");
    };
    let callee = model.describe(model[call].callee).to_ascii_lowercase();
    let is_promise_handler = matches!(model.member(model[call].callee), Some((_, "catch")));
    let catches = match inference.callee(site.at.with(call)).target {
        Target::Function(runner, _) => calls_parameter_in_try(runner.model(), runner.id),
        _ => false,
    };
    (TRIAL_WORDS.iter().any(|word| callee.contains(word)) && !is_promise_handler) || catches
}

fn calls_parameter_in_try(model: &Model, function: crate::semantic::FunctionId) -> bool {
    let parameters =
        model[model[function].parameters].iter().filter_map(|parameter| parameter.binding);
    parameters
        .flat_map(|binding| model.references(binding))
        .any(|node| model.access(node) == Access::Call && model.try_around(node).is_some())
}

fn remedy<'m>(
    site: &LinkedCall<'m>,
    inference: &mut Inference<'m>,
    reason: Reason,
) -> (String, Option<Fix>) {
    let (model, call) = (site.model, site.call);
    let function = &model[call.function];
    let prefix = |title: &str, text: String| {
        // In parentheses, the call's own start is not the statement's.
        let insertion = Edit::insert(model[call.node].span.start, text);
        Some(Fix::new(Safety::Unsafe, title, [insertion]))
            .filter(|_| call.usage == Usage::Statement && call.starts_statement)
    };
    let can_return =
        matches!(function.kind, FunctionKind::Plain | FunctionKind::Arrow | FunctionKind::Method);
    let place = updated_place(site, inference);
    match (reason, place) {
        (Reason::NeverThrown, _) => (
            "put `throw` in front of it".to_owned(),
            prefix("Throw the error", "throw ".to_owned()),
        ),
        (Reason::Generator, _) => {
            ("loop over it with `for...of`, or delegate with `yield*`".to_owned(), None)
        }
        _ if can_return
            && function.last_dropped == Some(call.node)
            && !outlives_call(model, place, call) =>
        {
            (
                "put `return` in front of it".to_owned(),
                prefix("Return the result", "return ".to_owned()),
            )
        }
        (Reason::OnlyComputes, Some(place)) => {
            let place = model.describe(place);
            (
                format!("keep it: `{place} = …`"),
                prefix(&format!("Assign the result to `{place}`"), format!("{place} = ")),
            )
        }
        _ => ("use the result, or write `void` in front to drop it on purpose".to_owned(), None),
    }
}

/// Whether assigning to the place would still be seen after the function ends.
fn outlives_call(model: &Model, place: Option<NodeId>, call: &crate::semantic::Call) -> bool {
    place.is_some_and(|place| {
        model.binding_at(place).is_some_and(|binding| model[binding].function != call.function)
    })
}

/// The variable or property that the call looks like an update of: `text` in `text.trim()` or `slug(text)`.
fn updated_place<'m>(site: &LinkedCall<'m>, inference: &mut Inference<'m>) -> Option<NodeId> {
    let model = site.model;
    let is_method = site.callee.member().is_some_and(|member| member.owner().is_instance());
    let mut place = match site.callee.receiver {
        Some((receiver, _)) if is_method => receiver,
        _ => model
            .argument(site.call, 0)
            .filter(|_| site.call.kind != CallKind::New && site.callee.member().is_none())?,
    };
    while let Some(call) = model.call_at(place).filter(|_| is_method) {
        place = model.member(call.callee)?.0;
    }
    let is_assignable = match model[place].expr {
        Expr::Name { binding, .. } => binding.is_some_and(|it| {
            matches!(model[it].kind, BindingKind::Var | BindingKind::Let | BindingKind::Parameter)
        }),
        Expr::Member { .. } => model.is_plain_path(place),
        _ => false,
    };
    let before = site
        .callee
        .member()
        .filter(|_| is_method)
        .map(|it| it.owner())
        .or(inference.value(site.at.with(place)).shape());
    let after = inference.result_of(site.at, &site.callee).shape();
    let keeps_kind =
        after.is_none_or(|after| before.map_or(after != Shape::BOOLEAN, |before| before == after));
    (is_assignable && keeps_kind).then_some(place)
}
