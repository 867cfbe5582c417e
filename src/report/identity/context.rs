//! The tokens beside a finding, as far as they are in its statement.

use std::borrow::Cow;

use super::canonical;
use super::lexer::{Kind, Lexer, Token};

/// How many tokens count on each side.
const MOST_TOKENS: usize = 6;
/// How far to read on each side. Only comments put those tokens further away.
const MOST_BYTES: usize = 600;

pub struct Context<'a> {
    pub before: Vec<Cow<'a, str>>,
    pub after: Vec<Cow<'a, str>>,
}

impl<'a> Context<'a> {
    pub fn of(before: &'a str, marked: &str, after: &'a str) -> Self {
        let tokens = last_tokens(before);
        let indentation = before.bytes().rev().take(MOST_BYTES);
        let ends_line = indentation.take_while(u8::is_ascii_whitespace).any(|it| it == b'\n');
        let before = last_parts(&tokens[statement_start(&tokens, ends_line)..]);
        let after = Lexer::after(marked, &after[..after.floor_char_boundary(MOST_BYTES)]);
        let after = after.take_while(|&token| !is_delimiter(token) && !starts_statement(token));
        Self { before, after: canonical::fragment(after).take(MOST_TOKENS).collect() }
    }

    /// Takes in earlier statements if this one has nothing beside the finding.
    pub fn reaching_back(self, before: &'a str) -> Self {
        if self.before.is_empty() && self.after.is_empty() {
            Self { before: last_parts(&last_tokens(before)), ..self }
        } else {
            self
        }
    }

    pub fn around(self, middle: &'a str) -> String {
        canonical::join(self.before.into_iter().chain([middle.into()]).chain(self.after))
    }
}

/// Starts on a new line if there is one, since few tokens span lines.
fn last_tokens(text: &str) -> Vec<Token<'_>> {
    let near = &text[text.ceil_char_boundary(text.len().saturating_sub(MOST_BYTES))..];
    let lines = near.split_once('\n').filter(|_| near.len() < text.len());
    Lexer::new(lines.map_or(near, |(_, lines)| lines)).collect()
}

fn last_parts<'a>(tokens: &[Token<'a>]) -> Vec<Cow<'a, str>> {
    let mut parts = Vec::from_iter(canonical::fragment(tokens.iter().copied()));
    parts.split_off(parts.len().saturating_sub(MOST_TOKENS))
}

/// Where the statement starts that goes on after `tokens`. It is the same without semicolons.
fn statement_start(tokens: &[Token], ends_line: bool) -> usize {
    let (mut start, mut is_after_condition, mut conditions) = (0, false, Vec::new());
    for (index, &token) in tokens.iter().enumerate() {
        let last = index.checked_sub(1).map_or("", |last| tokens[last].text);
        let is_after_bare_return = last == "return" && token.starts_line;
        if starts_statement(token) && !is_after_condition || is_after_bare_return {
            start = index;
        }
        if is_delimiter(token) {
            start = index + 1;
        }
        if token.text == "(" {
            conditions.push(matches!(last, "if" | "while" | "for"));
        }
        is_after_condition = token.text == ")" && conditions.pop() == Some(true);
    }
    match tokens.last() {
        Some(last) if last.ends_operand() && !is_after_condition => tokens.len(),
        Some(last) if last.text == "return" && ends_line => tokens.len(),
        _ => start,
    }
}

/// An angle bracket may be a tag's, and a quote that nothing closes an attribute's.
fn is_delimiter(token: Token) -> bool {
    match token.kind {
        Kind::Template { .. } => !(token.text.starts_with('`') && token.text.ends_with('`')),
        Kind::Unpaired => true,
        _ => matches!(token.text, ";" | "{" | "}" | "<" | ">"),
    }
}

/// Whether the token cannot continue the expression before it.
fn starts_statement(token: Token) -> bool {
    token.follows_operand
        && match token.kind {
            Kind::Keyword => !matches!(token.text, "in" | "of" | "instanceof" | "as" | "satisfies"),
            Kind::Punctuator => matches!(token.text, "++" | "--" | "!") && !token.is_postfix(),
            _ => true,
        }
}
