//! Rules about changes to the built-ins that all code shares.

pub mod native_code_check;
pub mod native_extension;
pub mod native_override;

use super::rule::Context;
use crate::diagnostic::{Diagnostic, Evidence, RuleInfo};
use crate::semantic::Patch;

/// The patches that `is_wanted` picks and `allow-patches` does not cover, grouped by the statement
/// that makes them: one call or loop may patch many members.
fn sites<'c>(context: &'c Context, is_wanted: impl Fn(&Patch) -> bool) -> Vec<Vec<&'c Patch>> {
    let is_allowed = |patch: &Patch| {
        context.settings.allow_patches.iter().any(|entry| covers(entry, &patch.target))
    };
    let patches: Vec<_> =
        context.patches().iter().filter(|patch| is_wanted(patch) && !is_allowed(patch)).collect();
    patches.chunk_by(|a, b| a.span == b.span).map(<[_]>::to_vec).collect()
}

fn covers(entry: &str, target: &str) -> bool {
    let entry = entry
        .trim_end_matches(".*")
        .trim_start_matches("window.")
        .trim_start_matches("globalThis.");
    target.strip_prefix(entry).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
}

fn finding(rule: &'static RuleInfo, site: &[&Patch], message: String) -> Diagnostic {
    let others = match site.len() - 1 {
        0 => String::new(),
        1 => ", along with 1 more member".to_owned(),
        count => format!(", along with {count} more members"),
    };
    let key = site[0].key_span.map(|key| Evidence::here(key, "this member"));
    Diagnostic::new(rule, site[0].span, message + &others).with_evidence(key)
}
