//! What is shown for a finding and for a function's name.

use serde_json::{Value, json};

use super::findings::Presenter;
use crate::source::Span;

pub fn show(presenter: &Presenter, offset: u32, markdown: bool) -> Option<Value> {
    let sections: Vec<_> = explanation(presenter, offset).into_iter().collect();
    let span = sections.first()?.0;
    let texts: Vec<_> = sections.into_iter().map(|(_, text)| text).collect();
    let kind = if markdown { "markdown" } else { "plaintext" };
    let contents = json!({ "kind": kind, "value": texts.join("\n\n---\n\n") });
    Some(json!({ "contents": contents, "range": presenter.ranges.of(span) }))
}

/// The page of the rule behind the innermost finding at `offset`.
fn explanation(presenter: &Presenter, offset: u32) -> Option<(Span, String)> {
    let diagnostics = &presenter.document.findings.as_ref()?.diagnostics;
    let here = diagnostics.iter().filter(|found| found.span.contains(Span::at(offset)));
    let innermost = here.min_by_key(|found| found.span.range().len())?;
    Some((innermost.span, innermost.rule.page.to_owned()))
}
