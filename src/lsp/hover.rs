//! What is shown for a finding and for a function's name.

use std::slice;

use gen_lsp_types::{Hover, MarkupContent, MarkupKind};

use super::findings::Presenter;
use crate::query::{Effects, FreeVariable, FunctionDeps, function_named_at};
use crate::report::behaviour;
use crate::source::Span;

/// A bundle's outermost function can use thousands.
const MOST_VARIABLES: usize = 40;

pub fn show(presenter: &Presenter, offset: u32, markdown: bool) -> Option<Hover> {
    let sections: Vec<_> =
        function(presenter, offset).into_iter().chain(explanation(presenter, offset)).collect();
    let span = sections.first()?.0;
    let texts: Vec<_> = sections.into_iter().map(|(_, text)| text).collect();
    let kind = if markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let contents = MarkupContent { kind, value: texts.join("\n\n---\n\n") };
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
    let mut text = format!("{name}: {}.{verdict}\n\n", behaviour(function));
    if function.free.is_empty() {
        return text + "It depends on nothing outside itself.";
    }
    text += "It depends on:\n";
    text.extend(function.free.iter().take(MOST_VARIABLES).map(list_item));
    if function.free.len() > MOST_VARIABLES {
        text += &format!("\n- and {} more", function.free.len() - MOST_VARIABLES);
    }
    text
}

fn list_item(variable: &FreeVariable) -> String {
    format!("\n- {}: {}, {}", code(&variable.name), variable.kind, variable.access)
}

/// A method's name can be any string, which must not end the code span and turn into Markdown.
fn code(name: &str) -> String {
    format!("`{}`", name.replace(|c: char| c == '`' || c.is_control(), " "))
}

/// The page of the rule behind the innermost finding at `offset`.
fn explanation(presenter: &Presenter, offset: u32) -> Option<(Span, String)> {
    let diagnostics = &presenter.document.findings.as_ref()?.diagnostics;
    let here = diagnostics.iter().filter(|found| found.span.contains(Span::at(offset)));
    let innermost = here.min_by_key(|found| found.span.range().len())?;
    Some((innermost.span, innermost.rule.page.to_owned()))
}
