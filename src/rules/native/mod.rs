//! Rules about changes to the built-ins that all code shares.

pub mod native_code_check;
pub mod native_extension;
pub mod native_override;

use super::rule::Context;
use crate::diagnostic::{Diagnostic, Evidence, RuleInfo};
use crate::semantic::Patch;

/// The patches that `allow-patches` does not cover.
fn unwanted_patches<'c>(context: &'c Context) -> impl Iterator<Item = &'c Patch> {
    context.patches().iter().filter(|patch| {
        let covers = |allowed: &String| {
            let allowed = allowed.trim_end_matches(".*");
            let allowed = ["window.", "globalThis."]
                .iter()
                .fold(allowed, |name, root| name.trim_start_matches(root));
            patch
                .target
                .strip_prefix(allowed)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        !context.settings.allow_patches.iter().any(covers)
    })
}

fn finding(rule: &'static RuleInfo, patch: &Patch, message: String) -> Diagnostic {
    Diagnostic::new(rule, patch.span, message)
        .with_evidence(patch.key_span.map(|key| Evidence::here(key, "this member")))
}
