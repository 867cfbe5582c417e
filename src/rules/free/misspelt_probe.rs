//! A misspelt name under `typeof`, where it throws nothing and the test always fails.

use super::UNDEFINED_VARIABLE;
use crate::builtins;
use crate::diagnostic::{Diagnostic, Fix};
use crate::rules::deferred::Unless;
use crate::rules::rule::{Context, Findings};
use crate::semantic::{Access, BindingKind, NameId};
use crate::words::is_mistyped;

/// Each probe is compared with all of a file's variables, so a huge file is left out.
const MOST_VARIABLES: usize = 4096;

pub fn check(context: &Context, id: NameId, out: &mut Findings) {
    let (model, name) = (context.model, &context.model[id]);
    let mut references = model.free_references(id);
    // A name that is also used is one that its author expects from elsewhere.
    let (Some(probe), None) = (references.next(), references.next()) else { return };
    if model.access(probe) != Access::Typeof
        || builtins::is_known_name(name)
        || context.provides(name)
        || !super::is_undeclared(context, probe, name)
    {
        return;
    }
    let variables = model.bindings().take(MOST_VARIABLES).map(|(_, it)| it);
    let visible = variables.filter(|it| it.kind != BindingKind::Type && it.is_visible_at(probe));
    let mut candidates = visible.map(|it| &model[it.name]).chain(context.environment.names());
    if let Some(near) = candidates.find(|other| is_mistyped(name, other)) {
        let span = model[probe].span;
        let fix = Fix::change_to(span, near);
        let finding = Diagnostic::new(UNDEFINED_VARIABLE, span, format!("`{name}` is not defined"))
            .with_label("so its type is always `'undefined'`")
            .with_help(format!("did you mean `{near}`?"))
            .with_fixes([fix]);
        out.report_unless(Unless::GlobalDefined(name.to_owned()), finding);
    }
}
