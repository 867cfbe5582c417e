//! A built-in global or member that is replaced or deleted.

use crate::diagnostic::{Family, RuleInfo, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule, always};
use crate::semantic::PatchKind;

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
    for patch in super::unwanted_patches(context).filter(|patch| !patch.restores) {
        let verb = match patch.kind {
            PatchKind::Override => "replaced",
            PatchKind::Delete => "deleted",
            PatchKind::Extension | PatchKind::Polyfill => continue,
        };
        let target = &patch.target;
        // `/* global name:writable */` says that this is meant.
        if context.environment.global(target).is_some_and(|global| global.writable) {
            continue;
        }
        let message = format!("the built-in `{target}` is {verb} for all code");
        let help = format!(
            "use a function of your own, or add \"{target}\" to `allow-patches` in jsvet.toml"
        );
        out.report(super::finding(&RULE.info, patch, message).with_help(help));
    }
}
