//! A new member on a built-in object or prototype.

use crate::diagnostic::{Family, RuleInfo, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule, always};
use crate::semantic::PatchKind;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "native-extension",
        family: Family::Native,
        severity: Severity::Warning,
        fix: None,
        summary: "A new member on a built-in object or prototype",
        page: include_str!("../../../rules/native-extension.md"),
        aliases: &["no-extend-native"],
        outranks: &[],
    },
    applies: always,
    hooks: &[Hook::File(check)],
};

fn check(context: &Context, out: &mut Findings) {
    let sites = super::sites(context, |patch| patch.kind == PatchKind::Extension);
    if sites.is_empty() || context.test_code.is_test() {
        return;
    }
    for site in sites {
        let Some((owner, member)) = site[0].target.rsplit_once('.') else { continue };
        let message = match member {
            "*" => format!("members are added to the built-in `{owner}` for all code"),
            _ => format!("`{member}` is added to the built-in `{owner}` for all code"),
        };
        let help =
            "write a plain function instead: a library or a later standard may take the same name";
        out.report(super::finding(&RULE.info, &site, message).with_help(help));
    }
}
