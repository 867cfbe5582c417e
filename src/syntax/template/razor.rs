//! Razor's placeholders, whose ends only C#'s grammar shows.

use super::ends::bracketed;
use super::{Part, Placeholder};
use crate::source::Span;
use crate::words::{is_name_character, leading_name};

const DEEPEST_BLOCK: usize = 16;

pub(super) fn find(text: &str, script: Span) -> Vec<Placeholder> {
    let mut found = Vec::new();
    read_script(&text[..script.end as usize], script.start as usize, 0, &mut found);
    found
}

/// Reads from `at` to the end of `text`, which is JavaScript except after an `@`.
fn read_script(text: &str, mut at: usize, depth: usize, found: &mut Vec<Placeholder>) {
    while let Some(distance) = text[at..].find('@') {
        at += distance;
        if text[..at].ends_with(is_name_character) {
            at += 1;
        } else if text[at..].starts_with("@@") {
            at += 2;
        } else if is_statement(&text[at + 1..]) {
            let end = end_of_statement(text, at);
            read_statement(&text[..end], at, depth, found);
            at = end;
        } else {
            let placeholder = inline(text, at);
            found.extend(placeholder);
            at = placeholder.map_or(at + 1, |it| it.span.end as usize);
        }
    }
}

/// A comment, or an expression such as `@Model.Rows[0]` or `@(a + b)`.
pub(super) fn inline(text: &str, start: usize) -> Option<Placeholder> {
    let code = text[start..].strip_prefix('@').filter(|it| !is_statement(it))?;
    let (length, part) = match code.bytes().next()? {
        b'*' => (code.find("*@").map_or(code.len(), |it| it + 2), Part::Silent),
        b'(' => (bracketed(code)?, Part::Value),
        _ => (implicit_expression(code)?, Part::Value),
    };
    Some(Placeholder { span: Span::from(start..start + 1 + length), part })
}

fn implicit_expression(code: &str) -> Option<usize> {
    let mut rest = code.strip_prefix("await ").unwrap_or(code);
    if !rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return None;
    }
    loop {
        rest = &rest[leading_name(rest).len()..];
        while let Some(length) = rest.starts_with(['(', '[']).then(|| bracketed(rest)).flatten() {
            rest = &rest[length..];
        }
        match rest.strip_prefix(['?', '!']).unwrap_or(rest).strip_prefix('.') {
            Some(member) if member.starts_with(char::is_alphabetic) => rest = member,
            _ => return Some(code.len() - rest.len()),
        }
    }
}

fn is_statement(code: &str) -> bool {
    code.starts_with('{')
        || matches!(leading_name(code), "if" | "for" | "foreach" | "while" | "switch")
}

/// After the block of a statement, and those of its `else` branches.
fn end_of_statement(text: &str, start: usize) -> usize {
    let mut open = 0;
    let last = text[start..].match_indices(['{', '}']).find(|&(at, brace)| {
        open += if brace == "{" { 1 } else { -1 };
        open <= 0 && leading_name(text[start + at + 1..].trim_start()) != "else"
    });
    last.map_or(text.len(), |(at, _)| start + at + 1)
}

/// Reads a statement that ends with `text`. It is C#, except in `<text>` and after `@:`.
fn read_statement(text: &str, start: usize, depth: usize, found: &mut Vec<Placeholder>) {
    let (mut code_start, mut at, mut part) = (start, start, Part::Open);
    while let Some(distance) = text[at..].find(['<', '@']).filter(|_| depth < DEEPEST_BLOCK) {
        at += distance;
        let delimiters = [("<text>", "</text>"), ("@:", "\n")];
        let Some((open, close)) = delimiters.into_iter().find(|it| text[at..].starts_with(it.0))
        else {
            at += 1;
            continue;
        };
        let inside = at + open.len();
        if part != Part::Open && text[code_start..at].contains("else") {
            part = Part::Else;
        }
        found.push(Placeholder { span: Span::from(code_start..inside), part });
        let end = text[inside..].find(close).map_or(text.len(), |it| inside + it);
        read_script(&text[..end], inside, depth + 1, found);
        // The end of a line stays, since a `//` comment needs it.
        at = if close == "\n" { text.len().min(end + 1) } else { end };
        (code_start, part) = (at, Part::Silent);
    }
    let part = if part == Part::Open { Part::Silent } else { Part::Close };
    found.push(Placeholder { span: Span::from(code_start..text.len()), part });
}
