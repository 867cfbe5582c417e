//! A built-in global or member that is replaced or deleted.

use crate::diagnostic::{Family, RuleInfo, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule, always};
use crate::semantic::{Patch, PatchKind};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "native-override",
        family: Family::Native,
        severity: Severity::Error,
        fix: None,
        summary: "A built-in global or member that is replaced or deleted",
        page: include_str!("../../../rules/native-override.md"),
        eslint_names: &["no-global-assign", "no-native-reassign", "no-extend-native"],
        outranks: &["implicit-global"],
    },
    applies: always,
    hooks: &[Hook::File(check)],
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
    for site in super::sites(context, is_override) {
        let Patch { target, kind, .. } = site[0];
        let verb = if *kind == PatchKind::Delete { "deleted" } else { "replaced" };
        let message = format!("the built-in `{target}` is {verb} for all code");
        let help = format!(
            "use a function of your own, or add \"{target}\" to `allow-patches` in jsvet.toml"
        );
        out.report(super::finding(&RULE.info, &site, message).with_help(help));
    }
}
