//! A function that is mentioned where its call was meant.

use crate::builtins::{self, Member, Shape};
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::knowledge::Export;
use crate::rules::rule::{Findings, Hook, LinkedCall, LinkedFile, Rule, always, evidence};
use crate::semantic::infer::{At, Certainty, Entity, Inference, Target, Value};
use crate::semantic::{
    Access, BindingKind, Consumer, DefinitionSite, Expr, FunctionFlags, FunctionId, FunctionKind,
    Id, Model, NodeId, ObjectKind, RegionKind, guesses,
};
use crate::words::words_of;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "missing-call",
        family: Family::Discarded,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "A function mentioned where its call was meant",
        page: include_str!("../../../rules/missing-call.md"),
        aliases: &[
            "no-unused-expressions",
            "@typescript-eslint/no-unnecessary-condition",
            "no-constant-condition",
            "jest/valid-expect",
            "noUnusedExpressions",
        ],
        outranks: &[],
    },
    applies: always,
    hooks: &[
        Hook::LinkedFile(check_statements),
        Hook::LinkedFile(check_conditions),
        Hook::LinkedFile(check_awaited),
        Hook::DroppedCall(check_matcher),
    ],
};

/// How much of the code after a test is searched for a use of the function that it tests.
const NODES_SEARCHED: usize = 512;

fn check_statements<'m>(
    file: &LinkedFile<'_, 'm>,
    inference: &mut Inference<'m>,
    out: &mut Findings,
) {
    let model = file.model;
    for node in model.bare_statements() {
        let target = match model[node].expr {
            Expr::Function(function) if is_wrapper(model, function) => {
                out.report(
                    Diagnostic::new(&RULE.info, model[node].span, "this function is never called")
                        .with_label("its code never runs")
                        .with_help("to run it at once, write `(…)()`"),
                );
                continue;
            }
            Expr::Name { .. } | Expr::Member { .. } => inference.function_held(file.at(node)),
            _ => continue,
        };
        let is_meant_to_run = match target {
            Target::Function(..) => !is_kept_for_tools(file, node),
            Target::Builtin { member, .. } => member.is_some(),
            Target::Library(export, _) => export.is_matcher(),
            Target::Other => is_named_like_command(file, node, inference),
            Target::Class(..) => false,
        };
        if is_meant_to_run && !model.is_dead(node) && !model.is_tracked(node) {
            let is_matcher = matches!(target, Target::Library(..));
            let label =
                if is_matcher { "so this asserts nothing" } else { "this statement does nothing" };
            out.report(finding(file, node, target, label));
        }
    }
}

/// A script's last value is its result to some hosts, and so may be a function.
fn is_wrapper(model: &Model, function: FunctionId) -> bool {
    let wrapper = &model[function];
    let is_result = model[FunctionId::TOP_LEVEL].last_dropped == Some(wrapper.node)
        && !wrapper.parameters.is_empty();
    !wrapper.flags.contains(FunctionFlags::EMPTY) && !is_result
}

/// A bare name is a way to tell a compiler, a bundler or a reactive framework that it is used.
fn is_kept_for_tools(file: &LinkedFile, node: NodeId) -> bool {
    let model = file.model;
    model.binding_at(node).is_some_and(|it| model[it].kind == BindingKind::Parameter)
        || model.function_around(node) == FunctionId::TOP_LEVEL
            && model.binding_at(node).is_some_and(|it| model.is_imported(it))
}

/// `event.preventDefault;` on a value of unknown kind.
fn is_named_like_command<'m>(
    file: &LinkedFile<'_, 'm>,
    node: NodeId,
    inference: &mut Inference<'m>,
) -> bool {
    let Some((_, name)) = file.model.member(node) else { return false };
    let mut owners = builtins::owners_of(name).peekable();
    words_of(name).nth(1).is_some()
        && owners.peek().is_some()
        && owners.all(|it| it.signature().is_some())
        && inference.value(file.at(node)).is_unknown()
}

fn check_conditions<'m>(
    file: &LinkedFile<'_, 'm>,
    inference: &mut Inference<'m>,
    out: &mut Findings,
) {
    let model = file.model;
    for node in model.tested_nodes().into_iter().filter(|&it| may_be_fixed_function(model, it)) {
        let target = inference.function_held(file.at(node));
        let is_meant_to_be_called = match target {
            Target::Function(function, certainty) => {
                is_always_there(function, certainty, file.at(node), inference)
                    && gives_testable_result(function, inference)
            }
            Target::Builtin { member: Some(member), .. } => is_predicate(member),
            _ => false,
        };
        if is_meant_to_be_called && !is_feature_test(model, node) {
            out.report(finding(file, node, target, "a function is always true"));
        }
    }
}

/// Rules out, without tracing them, the values that callers or assignments decide.
fn may_be_fixed_function(model: &Model, node: NodeId) -> bool {
    match model[node].expr {
        Expr::Name { binding: Some(binding), .. } => {
            let binding = &model[binding];
            let may_be_function = |it: NodeId| {
                matches!(
                    model[it].expr,
                    Expr::Function(_) | Expr::Import(_) | Expr::Member { .. } | Expr::Call(_)
                )
            };
            !binding.is_reassigned
                && binding.kind != BindingKind::Parameter
                && binding.init.is_some_and(may_be_function)
        }
        Expr::Name { .. } => model.is_classic_script(),
        Expr::Member { object, name, optional: false, .. } => {
            let is_passed = model.untyped_parameter_behind(object).is_some();
            &model[name] != "length" && (!is_passed || model[name].starts_with("is"))
        }
        _ => false,
    }
}

fn is_always_there<'m>(
    function: At<'m, FunctionId>,
    certainty: Certainty,
    node: At<'m, NodeId>,
    inference: &mut Inference<'m>,
) -> bool {
    let (model, definition) = (function.model(), function.get());
    let is_method = matches!(definition.site, DefinitionSite::Member(class) | DefinitionSite::Static(class)
        if model[class].kind == ObjectKind::Class);
    // What is assigned under a condition, or by a function that may not have run, may be missing.
    let is_set_at_once = || {
        let DefinitionSite::Assigned(target) = definition.site else { return true };
        let owner =
            model.member(target).and_then(|(owner, _)| model.binding_at(model.root_of(owner)));
        let assigner = model.function_around(target);
        !model
            .own_regions_around(target)
            .any(|it| matches!(it.kind, RegionKind::Guard(_) | RegionKind::Try))
            && (assigner == FunctionId::TOP_LEVEL
                || matches!(model[assigner].site, DefinitionSite::Invoked(_))
                || owner.is_some_and(|it| model[it].function == assigner))
    };
    // A type may have been made partial, which is not read, so only its predicates without
    // parameters count.
    if definition.flags.contains(FunctionFlags::SIGNATURE) {
        let is_predicate = definition.parameters.is_empty()
            && inference.returns(function) == Value::of(Shape::BOOLEAN);
        return is_predicate
            && !node.model().mentions("Partial")
            && inference.value(node).options().count() == 1;
    }
    let is_kept = is_method
        || definition.kind == FunctionKind::Arrow
        || matches!(definition.site, DefinitionSite::Assigned(_) | DefinitionSite::Binding(_));
    matches!(inference.value(node), Value::User(Entity::Function(_), ..))
        && (certainty == Certainty::Exact || is_kept)
        && is_set_at_once()
}

/// Whether its result is something to test, unlike a component's or a factory's.
fn gives_testable_result<'m>(function: At<'m, FunctionId>, inference: &mut Inference<'m>) -> bool {
    let result = inference.returns(function);
    let result = inference.awaited(result);
    (!function.get().returns.is_empty() || function.get().flags.contains(FunctionFlags::SIGNATURE))
        && !guesses::is_named_like_constructor(function.model(), function.id)
        && (result.may_be(Shape::BOOLEAN)
            || function.get().parameters.is_empty() && !result.is_nullish())
}

/// `stats.isDirectory`, which every such object has had from the start.
fn is_predicate(member: Member) -> bool {
    member.owner().name().starts_with("fs.")
        && member.signature().is_some_and(|it| it.returns.shape() == Some(Shape::BOOLEAN))
}

/// Code that goes on to call, pass or set a function was asking whether it is there.
fn is_feature_test(model: &Model, node: NodeId) -> bool {
    let end = model[model.function_around(node)].end;
    let later = (node.index() + 1..end.index()).take(NODES_SEARCHED).map(NodeId::from_index);
    let mut mentions = later.filter(|&it| model.is_same_place(it, node));
    mentions.any(|it| {
        let is_tested_again = model.access(it) == Access::Read && model.has_fallback(it);
        !is_tested_again
            && model
                .guards(it)
                .any(|guard| model.ancestors(node).any(|around| around == guard.test))
    })
}

/// `await load` and `Promise.all([load, save])`
fn check_awaited<'m>(file: &LinkedFile<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    let model = file.model;
    let combinators = model.calls_named(&["all", "allSettled", "race", "any"]);
    let lists = combinators
        .filter(|(call, name)| model.is_native(call.callee, &["Promise", name]))
        .filter_map(|(call, _)| match model[model.origin(model.argument(call, 0)?)].expr {
            Expr::Array(items) => Some(&model[items]),
            _ => None,
        });
    let operands = model.bare_statements().filter_map(|it| match model[it].expr {
        Expr::Await(operand) => Some(operand),
        _ => None,
    });
    for node in lists.flatten().copied().chain(operands) {
        let is_candidate =
            matches!(model[node].expr, Expr::Function(_)) || may_be_fixed_function(model, node);
        if is_candidate
            && let target @ Target::Function(..) = inference.function_held(file.at(node))
            && inference.value(file.at(node)).cause().is_none()
        {
            out.report(finding(
                file,
                node,
                target,
                "this waits for the function itself, which never runs",
            ));
        }
    }
}

/// `expect(total === 3);`
fn check_matcher<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    let model = site.model;
    let Some(subject) = model
        .argument(site.call, 0)
        .filter(|_| site.callee.export().is_some_and(Export::needs_matcher))
    else {
        return;
    };
    // QUnit's `expect` takes a count, and a query that throws has made its own check.
    let has_purpose = match model[subject].expr {
        Expr::Number(_) | Expr::Boolean(_) => true,
        Expr::Await(inner) => is_check(site, inner, inference),
        _ => is_check(site, subject, inference),
    };
    if !has_purpose && model.consumer(site.call.node) == Consumer::Statement {
        out.report(
            Diagnostic::new(
                &RULE.info,
                model[site.call.node].span,
                format!("no matcher is called on `{}(…)`", super::subject(site)),
            )
            .with_severity(Severity::Warning)
            .with_label("so this asserts nothing")
            .with_help("add a matcher, such as `.toBe(true)`"),
        );
    }
}

fn is_check<'m>(site: &LinkedCall<'_, 'm>, node: NodeId, inference: &mut Inference<'m>) -> bool {
    matches!(site.model[site.model.origin(node)].expr, Expr::Call(call) if inference.is_assertion(site.at.with(call)))
}

fn finding(file: &LinkedFile, node: NodeId, target: Target, label: &str) -> Diagnostic {
    let (model, span) = (file.model, file.model[node].span);
    let function = match target {
        Target::Function(function, _) => Some(function),
        _ => None,
    };
    let needs_arguments =
        function.is_some_and(|it| it.model()[it.get().parameters].iter().any(|it| !it.is_optional));
    let is_literal = matches!(model[node].expr, Expr::Function(_));
    let fix = Fix::new(Safety::Unsafe, "Call it", [Edit::insert(span.end, "()")]);
    let name = function.filter(|_| !is_literal).and_then(|it| Some(it.with(it.get().name?.1)));
    Diagnostic::new(&RULE.info, span, format!("`{}` is not called", model.outline(node)))
        .with_severity(if matches!(target, Target::Other) {
            Severity::Warning
        } else {
            Severity::Error
        })
        .with_label(label)
        .with_evidence(name.map(|it| evidence(file.module, it, "a function")))
        .with_help("call it, with `(…)` after it")
        .with_fixes((!needs_arguments && !is_literal).then_some(fix))
}
