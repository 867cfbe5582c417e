//! What is shown for a finding and for a function's name.
//!
//! Editors stack the hovers of all servers in one small box, so each is a line or two.

use std::slice;

use gen_lsp_types::{Hover, MarkupContent, MarkupKind};

use super::findings::Presenter;
use crate::diagnostic::RuleInfo;
use crate::query::{Effects, FreeVariable, FunctionDeps, function_named_at};
use crate::report::behaviour;
use crate::source::Span;

const MOST_VARIABLES: usize = 6;

pub fn show(presenter: &Presenter, offset: u32) -> Option<Hover> {
    let sections: Vec<_> =
        function(presenter, offset).into_iter().chain(explanation(presenter, offset)).collect();
    let span = sections.first()?.0;
    let texts: Vec<_> = sections.into_iter().map(|(_, text)| text).collect();
    let markdown = presenter.client.reads_markdown;
    let kind = if markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let contents = MarkupContent { kind, value: texts.join("\n\n") };
    Some(Hover { contents: contents.into(), range: Some(presenter.ranges.of(span)) })
}

fn function(presenter: &Presenter, offset: u32) -> Option<(Span, String)> {
    let project = presenter.workspace.project_for(presenter.document)?;
    let paths = slice::from_ref(&presenter.document.path);
    let (span, function) =
        project.inspect(paths, |file| function_named_at(&file, offset)).pop()?.ok()??;
    Some((span, describe(&function)))
}

fn describe(function: &FunctionDeps) -> String {
    let name = code(&function.full_name());
    let verdict =
        if matches!(function.effects, Effects::Possible) { "" } else { " It has no effects." };
    let mut used: Vec<_> = function.free.iter().take(MOST_VARIABLES).map(dependency).collect();
    if function.free.len() > MOST_VARIABLES {
        used.push(format!("and {} more", function.free.len() - MOST_VARIABLES));
    }
    let used = if used.is_empty() { "nothing outside itself".to_owned() } else { used.join(", ") };
    format!("{name}: {}.{verdict} It depends on {used}.", behaviour(function))
}

fn dependency(variable: &FreeVariable) -> String {
    format!("{} ({}, {})", code(&variable.name), variable.kind, variable.access)
}

/// A method's name can be any string, which must not end the code span and turn into Markdown.
fn code(name: &str) -> String {
    format!("`{}`", name.replace(|c: char| c == '`' || c.is_control(), " "))
}

/// The summary of the rule behind the innermost finding at `offset`.
fn explanation(presenter: &Presenter, offset: u32) -> Option<(Span, String)> {
    let diagnostics = &presenter.document.findings.as_ref()?.diagnostics;
    let here = diagnostics.iter().filter(|found| found.span.contains(Span::at(offset)));
    let innermost = here.min_by_key(|found| found.span.range().len())?;
    let RuleInfo { name, summary, .. } = innermost.rule;
    Some((innermost.span, format!("{summary}. See `jsvet explain {name}`.")))
}
