//! Finds comments in the space between two tokens.
//!
//! swc can collect comments itself, but it copies and interns the text of each one and stores it in
//! a hash map. Only their places are needed here.

use memchr::{memchr2, memmem};

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comment {
    /// With the delimiters.
    pub span: Span,
    pub block: bool,
}

impl Comment {
    /// What is between the delimiters.
    pub fn body(self, text: &str) -> &str {
        let whole = &text[self.span.range()];
        if let Some(rest) = whole.strip_prefix("<!--") {
            return rest.strip_suffix("-->").unwrap_or(rest);
        }
        match whole.strip_prefix("/*") {
            Some(rest) => rest.strip_suffix("*/").unwrap_or(rest),
            None => whole.strip_prefix("//").or(whole.strip_prefix('#')).unwrap_or(whole),
        }
    }
}

/// Appends the comments in `gap`, where the lexer found no token.
#[inline]
pub(super) fn collect(text: &str, gap: Span, comments: &mut Vec<Comment>) {
    let bytes = &text.as_bytes()[..gap.end as usize];
    let mut at = gap.start as usize;
    while let Some(byte) = bytes.get(at) {
        at = if byte.is_ascii_graphic() { read_comment(bytes, at, comments) } else { at + 1 };
    }
}

/// Returns where the comment ends. The lexer also skips lines after `<!--` and `-->`.
fn read_comment(bytes: &[u8], start: usize, comments: &mut Vec<Comment>) -> usize {
    let rest = &bytes[start..];
    let block = rest.starts_with(b"/*");
    let end = start + comment_length(rest);
    if block || rest.starts_with(b"//") {
        comments.push(Comment { span: Span::from(start..end), block });
    }
    end
}

/// The length of the block comment that `code` starts with, or else of its first line.
pub(super) fn comment_length(code: &[u8]) -> usize {
    let length = match code.strip_prefix(b"/*") {
        Some(body) => memmem::find(body, b"*/").map(|length| length + "/**/".len()),
        None => memchr2(b'\n', b'\r', code),
    };
    length.unwrap_or(code.len())
}

/// The comments before the first token.
pub fn header_comments(code: &str) -> &str {
    let mut rest = code.trim_start();
    while ["//", "/*", "#!"].iter().any(|opener| rest.starts_with(opener)) {
        rest = rest[comment_length(rest.as_bytes())..].trim_start();
    }
    &code[..code.len() - rest.len()]
}
