//! A name that does not exist where the code runs.

use std::borrow::Cow;
use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::guards::{hosts_with, is_commonjs, is_tested_for};
use crate::builtins::{self, Hosts};
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule, Unless};
use crate::semantic::{
    Access, BindingKind, Expr, FunctionFlags, FunctionId, Model, NameId, NodeId, Realm,
};
use crate::source::FileKind;
use crate::syntax::Goal;
use crate::words::{closest, has_name, leading_name, shares_an_end};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "undefined-variable",
        family: Family::Free,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "A name that does not exist where the code runs",
        page: include_str!("../../../rules/undefined-variable.md"),
        eslint_names: &["no-undef", "react/jsx-no-undef"],
        outranks: &[],
    },
    // A script that could not be read may declare anything, and declarations never run.
    applies: |context| {
        context.parsed.is_complete
            && FileKind::of(&context.module.path) != Some(FileKind::Declaration)
    },
    hooks: &[Hook::File(check)],
};

/// Looking for a similar name reads every known one, so only this many names a file get a guess.
const NAMES_GUESSED: usize = 50;

/// A function with more different `eval` calls than this may declare anything.
const EVALS_READ: usize = 32;

fn check(context: &Context, out: &mut Findings) {
    let model = context.model;
    let evals = LazyCell::new(|| declaring_evals(model));
    let mut names: Vec<_> = model.free_names().collect();
    names.sort_unstable();
    let mut guesses = 0..NAMES_GUESSED;
    for id in names {
        let name = &model[id];
        let exists_here = context.environment.global(name).is_some();
        if (exists_here && context.isolated().is_empty())
            || context.provides(name)
            || model.is_assigned_freely(id)
        {
            continue;
        }
        let mut guess = None;
        for reference in model.free_references(id) {
            if is_missing(context, reference, name)
                && !may_be_evaluated(model, &evals, reference, name)
            {
                let guess = guess.get_or_insert_with(|| {
                    guesses.next().and_then(|_| similar_name(context, reference, name))
                });
                report(context, reference, id, *guess, out);
            }
        }
    }
}

fn is_missing(context: &Context, reference: NodeId, name: &str) -> bool {
    !matches!(context.model.access(reference), Access::Typeof | Access::Type | Access::Delete)
        && super::is_undeclared(context, reference, name)
        && !context.model.is_dead(reference)
        && !is_tested_for(context.model, reference, name)
        && !is_wrappers_arguments(context, reference, name)
        && !may_be_snippet(context, reference)
}

/// A Svelte component may export a snippet that its markup declares.
fn may_be_snippet(context: &Context, reference: NodeId) -> bool {
    context.model.access(reference) == Access::Export
        && FileKind::of(&context.module.path) == Some(FileKind::Svelte)
}

/// CommonJS wraps a file in a function.
fn is_wrappers_arguments(context: &Context, reference: NodeId, name: &str) -> bool {
    name == "arguments"
        && context.model.function_around(reference) == FunctionId::TOP_LEVEL
        && context.environment.global("require").is_some()
}

/// The direct `eval` calls that can declare variables, each as its function and its code, if known.
fn declaring_evals(model: &Model) -> Vec<(FunctionId, Option<Cow<'_, str>>)> {
    let calls = model.global_references("eval").filter_map(|callee| model.call_of(callee));
    let declaring = calls.filter(|call| {
        // Code that is run for its value, as JSON once was, declares nothing.
        model.is_direct_eval(call)
            && call.usage.is_discarded()
            && !model[call.function].flags.contains(FunctionFlags::STRICT)
    });
    let mut evals: Vec<_> = declaring
        .map(|call| {
            (call.function, model.argument(call, 0).and_then(|code| model.constant_string(code)))
        })
        .collect();
    evals.sort_unstable();
    evals.dedup();
    evals
}

fn may_be_evaluated(
    model: &Model,
    evals: &[(FunctionId, Option<Cow<str>>)],
    reference: NodeId,
    name: &str,
) -> bool {
    !evals.is_empty()
        && model.function_chain(model.function_around(reference)).any(|function| {
            let own = evals[evals.partition_point(|eval| eval.0 < function)..]
                .iter()
                .take_while(|eval| eval.0 == function);
            own.enumerate().any(|(count, (_, code))| {
                count == EVALS_READ || code.as_ref().is_none_or(|code| has_name(code, name))
            })
        })
}

fn similar_name<'a>(context: &Context<'a>, reference: NodeId, name: &str) -> Option<&'a str> {
    if builtins::is_global_on(name, Hosts::MODERN)
        || is_commonjs(name)
        || builtins::replacement(name, context.environment.hosts).is_some()
    {
        return None;
    }
    let model = context.model;
    let around: FxHashSet<_> = model.function_chain(model.function_around(reference)).collect();
    let visible = model
        .bindings()
        .filter(|(_, it)| it.kind != BindingKind::Type && around.contains(&it.function));
    // Comments and settings may declare text that cannot be written as a name.
    let is_near = |other: &&str| shares_an_end(name, other) && leading_name(other) == *other;
    closest(name, visible.map(|(_, binding)| &model[binding.name]).filter(is_near))
        .or_else(|| closest(name, context.environment.names().filter(is_near)))
}

fn report(
    context: &Context,
    reference: NodeId,
    name: NameId,
    guess: Option<&str>,
    out: &mut Findings,
) {
    let model = context.model;
    let (name, span) = (&model[name], model[reference].span);
    let realm = context.isolated_around(reference).map(|isolated| isolated.realm);
    let finding = Diagnostic::new(&RULE.info, span, format!("`{name}` is not defined"));
    let finding = match guess {
        Some(guess) => {
            let is_shorthand =
                model.parent(reference).is_some_and(|parent| match model[parent].expr {
                    Expr::Object(object) => {
                        model[model[object].properties].iter().any(|property| property.key == span)
                    }
                    _ => false,
                });
            let written = if is_shorthand { format!("{name}: {guess}") } else { guess.to_owned() };
            let fix = Fix::new(
                Safety::Unsafe,
                format!("Change to `{guess}`"),
                [Edit::replace(span, written)],
            );
            finding.with_help(format!("did you mean `{guess}`?")).with_fixes([fix])
        }
        None => finding.with_help(explanation(context, realm, name)),
    };
    out.report_unless(Unless::GlobalDefined(name.to_owned()), finding);
}

fn explanation(context: &Context, realm: Option<Realm>, name: &str) -> String {
    if let Some(Realm::Other(hosts)) = realm {
        return format!(
            "this function is sent away to run on another host ({hosts}); \
             pass the value as an argument"
        );
    }
    if is_commonjs(name) && context.model.goal() == Goal::Module {
        let instead = match name {
            "__dirname" => "`import.meta.dirname`",
            "__filename" => "`import.meta.filename`",
            "require" => "`import`, or `createRequire(import.meta.url)`",
            _ => "`export`",
        };
        return format!("an ES module has no CommonJS names; use {instead}");
    }
    if let Some(advice) = builtins::replacement(name, context.environment.hosts) {
        return advice.to_owned();
    }
    let (hosts, here) = (hosts_with(name), context.environment);
    match builtins::global(name) {
        Some(global) if hosts.intersects(here.hosts) && global.level() > here.level => {
            format!(
                "it came with {}, and the target is {}",
                global.level().name(),
                here.level.name()
            )
        }
        _ if !hosts.is_empty() && !hosts.intersects(here.hosts) => {
            format!("it exists on {hosts}, and the target is {}", here.hosts)
        }
        _ => "declare or import it; if the host provides it, add it to `globals` in jsvet.toml"
            .to_owned(),
    }
}
