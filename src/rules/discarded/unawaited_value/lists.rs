//! The array of promises that `map` makes with an async callback, used as an array of values.

use super::RULE;
use crate::diagnostic::{Diagnostic, Evidence, Severity};
use crate::rules::discarded::callbacks::Callback;
use crate::rules::discarded::subject;
use crate::rules::discarded::uses::{Use, UseKind, uses_of};
use crate::rules::rule::Findings;
use crate::semantic::Usage;

pub fn check(Callback { site, .. }: &Callback, out: &mut Findings) {
    let (model, call) = (site.model, site.call);
    let uses = if call.usage == Usage::Used { uses_of(model, call.node) } else { return };
    let needs_values = |it: &&Use| match it.kind {
        UseKind::Property(name) => matches!(
            &model[name],
            "filter" | "find" | "some" | "every" | "includes" | "join" | "sort"
        ),
        UseKind::Json | UseKind::Text => true,
        _ => false,
    };
    if let Some(wrong) = uses.iter().filter(|it| it.is_sole).find(needs_values) {
        let message =
            format!("the promises from `{}` are used as if they were their values", subject(site));
        out.report(
            Diagnostic::new(&RULE.info, model[call.node].span, message)
                .with_severity(Severity::Warning)
                .with_label("an async callback gives promises")
                .with_evidence([Evidence::here(model[wrong.node].span, "this needs their values")])
                .with_help("write `await Promise.all(…)` around it"),
        );
    }
}
