//! A use of the value of a function that never returns one.

use crate::builtins::{Member, TypeView};
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Severity};
use crate::rules::rule::{Findings, Hook, LinkedCall, Rule, always};
use crate::semantic::infer::{At, Certainty, Inference, Target, Value};
use crate::semantic::{
    AssignOp, BinaryOp, CallId, CallKind, DefinitionSite, Expr, FunctionFlags, FunctionId, NodeId,
    UnaryOp, Usage, guesses,
};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "void-result",
        family: Family::Discarded,
        severity: Severity::Warning,
        fix: None,
        summary: "A use of the value of a function that never returns one",
        page: include_str!("../../../rules/void-result.md"),
        aliases: &[
            "@typescript-eslint/no-confusing-void-expression",
            "sonarjs/no-use-of-empty-return-value",
        ],
        outranks: &[],
    },
    applies: always,
    hooks: &[Hook::UsedCall(check)],
};

const RETURNS_READ: usize = 16;
const CALLS_FOLLOWED: u32 = 4;

fn check<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    // A parameter stands for any function, as with the factory of a UMD wrapper.
    if site.call.kind == CallKind::New
        || super::calls_parameter(site)
        || !returns_nothing(site, inference)
        || ends_by_aborting(site, inference)
        || is_deliberate(site, inference)
    {
        return;
    }
    let subject = super::subject(site);
    let help = match site.callee.member().map(Member::name) {
        Some("forEach") => "use `map` to get the callback's results",
        Some(_) => "make the call a statement of its own",
        None => "return a value from the function, or make the call a statement of its own",
    };
    out.report(
        Diagnostic::new(
            &RULE.info,
            site.model[site.call.node].span,
            format!("`{subject}` returns nothing, but its result is used"),
        )
        .with_label("this is always `undefined`")
        .with_evidence(super::callee_evidence(site, "has no `return` with a value"))
        .with_help(help),
    );
}

fn returns_nothing<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let is_awaited = matches!(site.call.usage, Usage::Awaited(_));
    let result = match site.callee.target {
        Target::Builtin { signature, member: Some(_) } => {
            return match signature.returns.view() {
                TypeView::Promise(settled) => is_awaited && settled.view() == TypeView::Void,
                returns => returns == TypeView::Void,
            };
        }
        // A function called on the spot is a scope, whose value is often passed on by habit.
        Target::Function(function, Certainty::Exact)
            if !matches!(function.get().site, DefinitionSite::Invoked(_)) =>
        {
            let (model, flags) = (function.model(), function.get().flags);
            let returns = &model[function.get().returns];
            let passes_on = returns.len() <= RETURNS_READ
                && returns.iter().all(|&node| model.call_at(node).is_some());
            let is_thrower =
                site.call.usage == Usage::Thrown && flags.contains(FunctionFlags::THROWS);
            if !passes_on || is_thrower || flags.contains(FunctionFlags::EMPTY) {
                return false;
            }
            if !may_pass_on_nothing(function, inference, CALLS_FOLLOWED) {
                return false;
            }
            inference.result_of(site.at, &site.callee)
        }
        _ => return false,
    };
    (if is_awaited { inference.awaited(result) } else { result }) == Value::Void
}

/// Follows the first `return` from call to call, which rules out most functions at little cost.
fn may_pass_on_nothing<'m>(
    at: At<'m, FunctionId>,
    inference: &mut Inference<'m>,
    calls: u32,
) -> bool {
    let Some(&first) = at.model()[at.get().returns].first() else { return true };
    let Expr::Call(call) = at.model()[first].expr else { return false };
    match inference.callee(at.with(call)).target {
        Target::Function(inner, _) => calls > 0 && may_pass_on_nothing(inner, inference, calls - 1),
        Target::Builtin { signature, .. } => {
            matches!(signature.returns.view(), TypeView::Void | TypeView::Promise(_))
        }
        _ => false,
    }
}

/// Whether the callee's last statement calls something that never comes back.
fn ends_by_aborting<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let Target::Function(function, _) = site.callee.target else { return false };
    let model = function.model();
    let Some(Expr::Call(last)) = function.get().last_dropped.map(|node| model[node].expr) else {
        return false;
    };
    match inference.callee(function.with(last)).target {
        Target::Function(inner, _) => inner.get().flags.contains(FunctionFlags::NEVER_RETURNS),
        Target::Builtin { .. } => false,
        _ => guesses::is_named_like_abort(model, model[last].callee),
    }
}

/// Idioms that want `undefined`, or that only put the call where an expression is needed.
fn is_deliberate<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let (model, call) = (site.model, site.call);
    let is_awaited = matches!(call.usage, Usage::Awaited(_));
    let value = model.parent(call.node).filter(|_| is_awaited).unwrap_or(call.node);
    let Some(parent) = model.parent(value) else {
        return is_only_passed_on(site, value, inference);
    };
    match model[parent].expr {
        // `!function () {}()`, or a minifier's `!run()`.
        Expr::Unary { op, .. } => op == UnaryOp::TypeOf || !model.is_condition(parent),
        // `timer = clearTimeout(timer)`
        Expr::Assign { op: AssignOp::Assign, target, .. } => {
            let is_release = guesses::is_named_like_release(model, call.callee);
            let mut operands = model[call.arguments]
                .iter()
                .copied()
                .chain(site.callee.receiver.map(|(node, _)| node));
            is_release && operands.any(|operand| model.is_same_place(operand, target))
        }
        Expr::Binary {
            op: BinaryOp::EqEq | BinaryOp::EqEqEq | BinaryOp::NotEq | BinaryOp::NotEqEq,
            left,
            right,
        } => model.is_undefined(left) || model.is_undefined(right),
        // After `work() &&` the right side never runs.
        Expr::Binary { op: BinaryOp::LogicalAnd, left, .. } if left == value => false,
        // `cached || fail()`: the fallback is there for what it does.
        Expr::Binary {
            op: BinaryOp::LogicalAnd | BinaryOp::LogicalOr | BinaryOp::NullishCoalescing,
            ..
        } => true,
        Expr::Conditional { test, .. } => test != value,
        Expr::Defaulted { default, .. } => default == value,
        Expr::Call(outer) => {
            model[outer].callee != value && only_passes_on(site.at.with(outer), inference)
        }
        _ => false,
    }
}

/// `const result = run(); expect(result).toBeUndefined()`, or a wrapper that hands back whatever
/// `original.apply(this, arguments)` gave.
fn is_only_passed_on<'m>(
    site: &LinkedCall<'_, 'm>,
    value: NodeId,
    inference: &mut Inference<'m>,
) -> bool {
    let (model, call) = (site.model, site.call);
    let mut uses = model
        .variable_declared_as(value)
        .into_iter()
        .flat_map(|it| model.references(it))
        .peekable();
    let mut is_asserted = |node| match model.parent(node).map(|parent| model[parent].expr) {
        Some(Expr::Call(outer)) => only_passes_on(site.at.with(outer), inference),
        _ => false,
    };
    let is_wrapper = matches!(model.member(call.callee), Some((_, "call" | "apply")));
    let returns = &model[model[call.function].returns];
    let is_handed_back =
        |node| is_wrapper && returns.iter().take(RETURNS_READ).any(|&it| it == node);
    uses.peek().is_some() && uses.all(|node| is_asserted(node) || is_handed_back(node))
}

/// Assertions check for `undefined`, and `resolve(work())` is a way to say "do this, then resolve".
fn only_passes_on<'m>(call: At<'m, CallId>, inference: &mut Inference<'m>) -> bool {
    let (model, callee) = (call.model(), call.get().callee);
    model.settles_promise(callee)
        || model.is_native(callee, &["Promise", "resolve"])
        || inference.is_assertion(call)
}
