//! A name in the template of a Vue component whose members are not all in sight.

use super::UNDEFINED_VARIABLE;
use crate::diagnostic::{Diagnostic, Fix, Severity};
use crate::knowledge::{VUE_INSTANCE_MEMBERS, VUE_TEMPLATE_GLOBALS};
use crate::rules::deferred::Supply;
use crate::rules::rule::{Findings, LinkedFile};
use crate::semantic::infer::Inference;
use crate::semantic::{Binding, BindingKind, Implied};
use crate::words::is_mistyped;

/// Keeps the time in proportion in a template with thousands of such names.
const NAMES_COMPARED: usize = 256;

/// A mixin or a plugin may give any name, so only a near miss that no other file has is reported.
pub fn check<'m>(file: &LinkedFile<'_, 'm>, _: &mut Inference<'m>, out: &mut Findings) {
    let model = file.model;
    if !model.has_vue_template() || !model.is_complete() {
        return;
    }
    let inherited = model.bindings().filter(|(_, it)| match it.kind {
        BindingKind::Implied(Implied::Unseen) => {
            model[it.name].starts_with('$') && !VUE_INSTANCE_MEMBERS.has(&model[it.name])
        }
        kind => kind == BindingKind::Implied(Implied::Inherited),
    });
    for (_, binding) in inherited.take(NAMES_COMPARED) {
        let (name, Some(reference)) = (&model[binding.name], binding.last_reference) else {
            continue;
        };
        let is_usable = |it: &Binding| match it.kind {
            BindingKind::Type => false,
            BindingKind::Implied(Implied::Inherited) => {
                it.reference_count > binding.reference_count
            }
            _ => {
                it.is_visible_at(reference)
                    && !(it.is_top_level && model.is_apart_from_module(reference))
            }
        };
        let own = model.bindings().filter(|(_, it)| is_usable(it)).map(|(_, it)| &model[it.name]);
        let given = VUE_INSTANCE_MEMBERS.iter().chain(VUE_TEMPLATE_GLOBALS.iter());
        let mut others = own
            .chain(given.map(|it| -> &str { it }))
            .filter(|it| it.starts_with('$') == name.starts_with('$'));
        let Some(near) =
            others.find(|it| is_mistyped(name, it)).filter(|_| binding.reference_count == 1)
        else {
            continue;
        };
        let span = model[reference].span;
        let finding = Diagnostic::new(UNDEFINED_VARIABLE, span, format!("`{name}` is not defined"))
            .with_severity(Severity::Warning)
            .with_label("nothing else in the project has this name")
            .with_help(format!("did you mean `{near}`?"))
            .with_fixes([Fix::change_to(span, near)]);
        if !model.defines_member(name) {
            out.report_unless_supplied(name, Supply::Mention, finding);
        }
    }
}
