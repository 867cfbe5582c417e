//! A built-in global or member that is replaced or deleted.

use crate::builtins::{Host, Shape};
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Severity, Subject};
use crate::knowledge::{OTHER_HOST_GLOBALS, READ_ONLY_GLOBALS};
use crate::rules::rule::{Context, Findings, Hook, Rule, always};
use crate::semantic::{Expr, Model, NodeId, Patch, PatchKind, RegionKind};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "native-override",
        family: Family::Native,
        severity: Severity::Error,
        fix: None,
        summary: "A built-in global or member that is replaced or deleted",
        page: include_str!("../../../rules/native-override.md"),
        aliases: &["no-global-assign", "no-native-reassign", "no-extend-native", "noGlobalAssign"],
        outranks: &["implicit-global"],
    },
    applies: always,
    hooks: &[Hook::File(check), Hook::File(check_declared)],
};

fn check(context: &Context, out: &mut Findings) {
    // `/* global name:writable */` says that the change is meant.
    let is_meant = |patch: &Patch| {
        patch.restores
            || context
                .environment
                .global(&patch.target)
                .is_some_and(|global| global.writable && (global.declared || !global.builtin))
    };
    let is_override = |patch: &Patch| {
        matches!(patch.kind, PatchKind::Override | PatchKind::Delete) && !is_meant(patch)
    };
    let sites = super::sites(context, is_override);
    let may_stub = !sites.is_empty() && context.test_code.is_test();
    for site in sites {
        let finding = call_written_as_assignment(context, &site)
            .or_else(|| wrong_original(context.model, &site))
            .or_else(|| ignored_assignment(context, &site).filter(|_| !may_stub))
            .map(|finding| finding.about(Subject::AccidentalPatch(site[0].target.clone())))
            .or_else(|| (!may_stub).then(|| deliberate_patch(&site)));
        finding.into_iter().for_each(|finding| out.report(finding));
    }
}

/// An assignment to a global that the project itself calls read-only.
fn check_declared(context: &Context, out: &mut Findings) {
    let (model, environment) = (context.model, context.environment);
    for id in model.free_names() {
        let name = &model[id];
        // Code that tests for a name means to supply it where it is missing.
        if !environment.is_declared_read_only(name)
            || environment.global(name).is_none_or(|global| global.builtin)
            || model.tests_type_of(name)
            || context.test_code.is_test()
            || context.settings.allow_patches.iter().any(|entry| entry == name)
        {
            continue;
        }
        let is_write = |&node: &NodeId| model.access(node).writes() && !model.is_inside_with(node);
        // One declaration answers all the assignments of a file.
        let Some(first) = model.free_references(id).filter(is_write).min() else { continue };
        let message = format!("`{name}` is declared read-only, and is assigned here");
        out.report(
            Diagnostic::new(&RULE.info, model[first].span, message)
                .with_severity(Severity::Warning)
                .with_label("this changes it for all code")
                .with_help(format!(
                    "use a variable of your own, or declare it as `{name}:writable`"
                )),
        );
    }
}

/// `console.log = 'text'`
fn call_written_as_assignment(context: &Context, site: &[&Patch]) -> Option<Diagnostic> {
    let Patch { target, assigned, replaces_function, .. } = site[0];
    let value = assigned.filter(|_| *replaces_function && site.len() == 1)?;
    // A capitalised global is a class, whose name a script may take for a constant of its own.
    let is_method = target.contains('.');
    let kind = match context.shape(value)? {
        Shape::STRING if is_method || target.starts_with(char::is_lowercase) => "a string",
        Shape::NUMBER if is_method => "a number",
        Shape::ARRAY if is_method => "an array",
        _ => return None,
    };
    let message = format!("the built-in function `{target}` is replaced by {kind}");
    Some(
        super::finding(&RULE.info, site, message)
            .with_label("every later call of it throws")
            .with_help(format!("to call it, write `{target}(…)`")),
    )
}

/// `const saved = console.info`, and later `console.error = saved`.
fn wrong_original(model: &Model, site: &[&Patch]) -> Option<Diagnostic> {
    let Patch { target, assigned, .. } = site[0];
    let value = assigned.filter(|&value| model.binding_at(value).is_some())?;
    let saved = model.native_path(value).filter(|path| path.member().is_some())?.to_string();
    let is_sibling = saved.rsplit_once('.')?.0 == target.rsplit_once('.')?.0;
    is_sibling.then(|| {
        let message = format!("the built-in `{target}` is replaced by the saved `{saved}`");
        super::finding(&RULE.info, site, message)
            .with_severity(Severity::Warning)
            .with_help(format!("to put the original back, assign it to `{saved}`"))
    })
}

/// `history = {}`
fn ignored_assignment(context: &Context, site: &[&Patch]) -> Option<Diagnostic> {
    let (model, Patch { target, assigned, .. }) = (context.model, site[0]);
    let value = assigned.filter(|_| READ_ONLY_GLOBALS.has(target))?;
    let is_of_window = target.starts_with(char::is_lowercase) && target != "undefined";
    let is_surely_on_page = context.environment.hosts.contains(Host::Browser)
        && !matches!(&**target, "window" | "document")
        && !OTHER_HOST_GLOBALS.iter().any(|name| model.uses_global(name))
        && !model.is_imported_value(value);
    if is_of_window && !is_surely_on_page {
        return None;
    }
    // Code for an engine that lacks a constant or a storage sets it without knowing which it has.
    let is_fallback = |node: NodeId| {
        model.regions_around(node).any(|region| matches!(region.kind, RegionKind::Catch(_)))
            || !is_of_window && matches!(model[node].expr, Expr::Number(_) | Expr::Call(_))
    };
    let message = format!("`{target}` is read-only, so this assignment is ignored");
    let name = target.rsplit('.').next().unwrap_or(target);
    Some(
        super::finding(&RULE.info, site, message)
            .with_severity(if is_fallback(value) { Severity::Warning } else { Severity::Error })
            .with_label("the built-in keeps its value, and strict code throws")
            .with_help(format!("keep the value in a variable of your own, not called `{name}`")),
    )
}

fn deliberate_patch(site: &[&Patch]) -> Diagnostic {
    let Patch { target, kind, .. } = site[0];
    let verb = if *kind == PatchKind::Delete { "deleted" } else { "replaced" };
    let message = format!("the built-in `{target}` is {verb} for all code");
    let help =
        format!("use a function of your own, or add \"{target}\" to `allow-patches` in jsvet.toml");
    super::finding(&RULE.info, site, message)
        .with_severity(Severity::Warning)
        .with_help(help)
        .about(Subject::Patches(site.iter().map(|patch| patch.target.clone()).collect()))
}
