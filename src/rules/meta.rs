//! Rules whose findings other layers make: the parser's, and those about suppression comments.

use super::rule::{Context, Findings, Hook, Rule, always};
use crate::builtins::Host;
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Safety, Severity};
use crate::source::{FileKind, is_extendscript_include};
use crate::syntax::{fails_at_template_mark, is_template_error, opens_as_template};

pub static SYNTAX_ERROR: Rule = Rule {
    info: RuleInfo {
        name: "syntax-error",
        family: Family::Meta,
        severity: Severity::Error,
        fix: None,
        summary: "Code that no engine would load",
        page: include_str!("../../rules/syntax-error.md"),
        aliases: &[],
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
    aliases: &[],
    outranks: &[],
};

fn report_errors(context: &Context, out: &mut Findings) {
    for error in &context.parsed.errors {
        let finding = Diagnostic::new(&SYNTAX_ERROR.info, error.span, &error.message);
        out.report(if is_of_template(context, error.span.start) {
            let help = "this looks like a template, which jsvet cannot check; add it to `exclude`";
            finding.with_severity(Severity::Warning).with_help(help)
        } else if may_pass_in_compiler(context, error.span.start)
            || may_pass_in_extendscript(context, &error.message)
        {
            finding.with_severity(Severity::Warning)
        } else {
            finding
        });
    }
}

/// What a server makes of a template may well parse.
fn is_of_template(context: &Context, offset: u32) -> bool {
    let (path, text) = (&context.module.path, context.text);
    let has_mark = || fails_at_template_mark(text, offset);
    match FileKind::of(path) {
        _ if context.parsed.is_complete => false,
        Some(FileKind::Html) => opens_as_template(text) || has_mark(),
        Some(kind) if kind.is_component() => false,
        Some(kind) if kind.engine().is_some() => true,
        // A script that does not parse has a single error.
        _ => {
            is_template_error(text, offset)
                || context.settings.is_among_templates(path) && has_mark()
        }
    }
}

/// TypeScript seldom checks a declaration file for clashes, and it never runs.
fn may_pass_in_compiler(context: &Context, offset: u32) -> bool {
    let code = &context.text[offset as usize..];
    FileKind::of(&context.module.path) == Some(FileKind::Declaration) && context.parsed.is_complete
        || context.environment.has_dialect()
            && ["import", "export"].iter().any(|it| code.starts_with(it))
}

/// An include file may be a part of a statement, and published scripts leave out semicolons that
/// the standard requires.
fn may_pass_in_extendscript(context: &Context, message: &str) -> bool {
    is_extendscript_include(&context.module.path)
        || context.environment.hosts == Host::ExtendScript.into()
            && message.starts_with("expected `;`")
}
