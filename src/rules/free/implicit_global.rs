//! An assignment to a name that nothing declares.

use std::ops::Range;

use super::signs::{NAMES_SEARCHED, SignReader};
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::deferred::Unless;
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::{Access, FunctionFlags, NameId, NodeId};
use crate::source::FileKind;
use crate::syntax::Goal;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "implicit-global",
        family: Family::Free,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "An assignment to a name that nothing declares",
        page: include_str!("../../../rules/implicit-global.md"),
        aliases: &["no-undef", "no-implicit-globals", "noUndeclaredVariables"],
        outranks: &[],
    },
    applies: |context| context.parsed.is_complete,
    hooks: &[Hook::File(check)],
};

fn check(context: &Context, out: &mut Findings) {
    let model = context.model;
    let is_leak = |&id: &NameId| model.is_assigned_freely(id) && !context.provides(&model[id]);
    let mut names: Vec<_> = model.free_names().filter(is_leak).collect();
    names.sort_unstable();
    let mut searches = 0..NAMES_SEARCHED;
    names.into_iter().for_each(|id| check_name(context, id, &mut searches, out));
}

fn check_name(context: &Context, id: NameId, searches: &mut Range<usize>, out: &mut Findings) {
    let (model, name) = (context.model, &context.model[id]);
    let writes =
        model.free_references(id).filter(|&reference| model.access(reference) == Access::Write);
    let first_use = model.free_references(id).last();
    let mut reader = None;
    for reference in writes {
        let is_known_to_exist = |condition| {
            model.presence(condition).is_some_and(|presence| presence.proves_global(name))
        };
        if !super::is_undeclared(context, reference, name)
            || model.is_guarded(reference, is_known_to_exist)
        {
            continue;
        }
        let (severity, label) = match is_strict(context, reference) {
            true => (Severity::Error, "in strict code this throws a ReferenceError"),
            false => (Severity::Warning, "this creates a global"),
        };
        let fix =
            (first_use == Some(reference)).then(|| declaration(context, id, reference)).flatten();
        let finding = Diagnostic::new(
            &RULE.info,
            model[reference].span,
            format!("`{name}` is assigned but never declared"),
        )
        .with_severity(severity)
        .with_label(label)
        .with_help("declare it with `let`, `const` or `var`")
        .with_fixes(fix);
        let reader =
            reader.get_or_insert_with(|| SignReader::new(context, id, searches.next().is_some()));
        let signs = context.local_signs(reader.read(reference));
        out.weigh_unless(Unless::GlobalDeclared(name.to_owned()), signs, finding);
    }
}

/// A package's `type` alone does not make a file strict, since a page may load it as a script.
fn is_strict(context: &Context, reference: NodeId) -> bool {
    let model = context.model;
    let is_module_by_package = FileKind::of(&context.module.path) == Some(FileKind::JavaScript)
        && model.goal() == Goal::Module
        && !model.has_module_syntax()
        && context.file_signs().is_for_page
        && !model.mentions("use strict");
    model[model.function_around(reference)].flags.contains(FunctionFlags::STRICT)
        && !is_module_by_package
        && !context.environment.has_dialect()
}

/// `var` in front of the first assignment, where that starts a statement and reaches every use.
fn declaration(context: &Context, name: NameId, reference: NodeId) -> Option<Fix> {
    let model = context.model;
    let function = &model[model.function_around(reference)];
    let reaches_all =
        model.free_references(name).all(|other| function.node < other && other < function.end);
    let start = model[reference].span.start;
    (reaches_all && model.starts_statement(reference)).then(|| {
        Fix::new(
            Safety::Unsafe,
            format!("Declare `{}`", &model[name]),
            [Edit::insert(start, "var ")],
        )
    })
}
