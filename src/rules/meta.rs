//! Rules whose findings other layers make: the parser's, and those about suppression comments.

use super::rule::{Context, Findings, Hook, Rule, always};
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Safety, Severity};

pub static SYNTAX_ERROR: Rule = Rule {
    info: RuleInfo {
        name: "syntax-error",
        family: Family::Meta,
        severity: Severity::Error,
        fix: None,
        summary: "Code that no engine would load",
        page: include_str!("../../rules/syntax-error.md"),
        eslint_names: &[],
        outranks: &["undefined-variable"],
    },
    applies: always,
    hooks: &[Hook::File(report_errors)],
};

pub static UNUSED_SUPPRESSION: RuleInfo = RuleInfo {
    name: "unused-suppression",
    family: Family::Meta,
    severity: Severity::Warning,
    fix: Some(Safety::Safe),
    summary: "A jsvet-ignore comment that silences nothing or names no rule",
    page: include_str!("../../rules/unused-suppression.md"),
    eslint_names: &[],
    outranks: &[],
};

fn report_errors(context: &Context, out: &mut Findings) {
    for error in &context.parsed.errors {
        out.report(Diagnostic::new(&SYNTAX_ERROR.info, error.span, &error.message));
    }
}
