//! Removes a call that is a statement of its own, or puts other statements in its place.

use super::rule::Context;
use super::trivia::{code_before, code_from};
use crate::diagnostic::Edit;
use crate::semantic::Call;
use crate::source::Span;

const BLANKS: [char; 2] = [' ', '\t'];

/// With no `statements` the call goes, and so does a line that held nothing else.
pub fn replace_statement(context: &Context, call: &Call, statements: &[String]) -> Option<Edit> {
    let (model, text) = (context.model, context.text);
    let span = Some(model[call.node].span).filter(|_| call.starts_statement)?;
    let (start, mut end) = (span.start as usize, span.end as usize);
    let next = code_from(context, end);
    if text.get(next..)?.starts_with(';') {
        end = next + 1;
    }
    let previous = code_before(context, start).chars().next_back();
    let follows_statement = matches!(previous, None | Some(';' | '{' | '}'));
    // As the body of an `if`, a loop or a label, there has to be exactly one statement.
    let is_nested = previous == Some(':') || model.own_regions_around(call.node).next().is_some();
    if is_nested && !follows_statement {
        let inside = statements.iter().map(|it| format!(" {it} ")).collect::<String>();
        return Some(Edit::replace(Span::from(start..end), format!("{{{inside}}}")));
    }
    let before = text[..start].trim_end_matches(BLANKS);
    let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
    if !statements.is_empty() {
        let separator = match starts_line {
            true => format!("\n{}", &text[before.len()..start]),
            false => " ".to_owned(),
        };
        return Some(Edit::replace(Span::from(start..end), statements.join(&separator)));
    }
    // What follows must not continue the statement before, nor become a directive.
    let following = &text[code_from(context, end)..];
    if following.starts_with(['\'', '"'])
        || !follows_statement && following.starts_with(['(', '[', '`', '+', '-', '/'])
    {
        return Some(Edit::replace(Span::from(start..end), ";"));
    }
    let after = text[end..].trim_start_matches(BLANKS);
    let next_line = ["\r\n", "\n", "\r"].into_iter().find_map(|it| after.strip_prefix(it));
    let removed = match next_line {
        Some(rest) if starts_line => before.len()..text.len() - rest.len(),
        _ => start..text.len() - after.len(),
    };
    Some(Edit::replace(Span::from(removed), ""))
}
