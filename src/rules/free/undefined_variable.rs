//! A name that does not exist where the code runs.

use std::borrow::Cow;
use std::cell::LazyCell;

use super::guards::{hosts_with, is_commonjs, is_tested_for};
use super::java_imports::JavaImports;
use super::signs::{NAMES_SEARCHED, SignReader};
use crate::builtins;
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Safety, Severity};
use crate::rules::deferred::Unless;
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::{Access, FunctionFlags, FunctionId, Model, NodeId, Realm};
use crate::source::FileKind;
use crate::syntax::Goal;
use crate::words::has_name;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "undefined-variable",
        family: Family::Free,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "A name that does not exist where the code runs",
        page: include_str!("../../../rules/undefined-variable.md"),
        aliases: &[
            "no-undef",
            "react/jsx-no-undef",
            "noUndeclaredVariables",
            "no-use-before-define",
            "noInvalidUseBeforeDeclaration",
        ],
        outranks: &[],
    },
    // A script that could not be read may declare anything, and declarations never run.
    applies: |context| {
        context.parsed.is_complete
            && FileKind::of(&context.module.path) != Some(FileKind::Declaration)
    },
    hooks: &[
        Hook::File(check),
        Hook::File(super::too_early::check),
        Hook::LinkedFile(super::inherited::check),
        Hook::FreeName(super::misspelt_probe::check),
    ],
};

/// A function with more different `eval` calls than this may declare anything.
const EVALS_READ: usize = 32;

fn check(context: &Context, out: &mut Findings) {
    let model = context.model;
    let evals = LazyCell::new(|| declaring_evals(model));
    let mut names: Vec<_> = model.free_names().collect();
    names.sort_unstable();
    let imports = JavaImports::new(context);
    let mut searches = 0..NAMES_SEARCHED;
    for id in names {
        let name = &model[id];
        let exists_here = context.environment.global(name).is_some();
        if (exists_here && context.isolated().is_empty() && !model.has_vue_template())
            || context.defines_indirectly(name)
            || model.may_import_class(name) && !imports.fails_to_supply(name)
            || model.is_assigned_freely(id)
        {
            continue;
        }
        let mut reader = None;
        for reference in model.free_references(id) {
            if is_missing(context, reference, name)
                && !may_be_evaluated(model, &evals, reference, name)
            {
                let reader = reader
                    .get_or_insert_with(|| SignReader::new(context, id, searches.next().is_some()));
                let realm = context.isolated_around(reference).map(|isolated| isolated.realm);
                let message = format!("`{name}` is not defined");
                let mut finding = Diagnostic::new(&RULE.info, model[reference].span, message)
                    .with_help(explanation(context, reference, realm, name));
                let unless = Unless::GlobalDefined(name.to_owned());
                if imports.explain(reference, name, &mut finding) {
                    out.report_unless(unless, finding);
                    continue;
                }
                let signs = context.local_signs(reader.read(reference));
                out.weigh_unless(unless, signs, imports.advise(reference, name, finding));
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

fn explanation(context: &Context, reference: NodeId, realm: Option<Realm>, name: &str) -> String {
    if context.model.is_on_instance(reference) {
        return match context.environment.global(name) {
            Some(_) => "a template cannot reach this global; use it in the script".to_owned(),
            None => "a template sees only the component's props, state and methods".to_owned(),
        };
    }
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
