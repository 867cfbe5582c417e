//! Finds the end of an expression in braces, which may hold strings, comments and more markup.

use crate::source::{FileKind, Span};
use crate::syntax::comments::comment_length;
use crate::syntax::scanner::literals;
use crate::words::trailing_name;

pub(super) struct Expression {
    /// Where the closing brace is, or the end of the text.
    pub end: usize,
    /// The elements that stand in it as values, which only Astro has.
    pub markup: Vec<Span>,
}

/// Reads the code that starts at `start`. `end_of_markup` is given the start of an element.
pub(super) fn read(
    text: &str,
    start: usize,
    kind: FileKind,
    end_of_markup: impl Fn(usize) -> usize,
) -> Expression {
    let mut markup = Vec::new();
    // For each open brace, whether it is a template's `${`.
    let mut braces = Vec::new();
    let (mut at, mut expects_operand) = (start, true);
    while let Some(&byte) = text.as_bytes().get(at) {
        let rest = || &text[at..];
        let mut ends_operand = true;
        at += match byte {
            b'"' | b'\'' => literals::string(rest()),
            b'/' if rest().starts_with("//") || rest().starts_with("/*") => {
                ends_operand = !expects_operand;
                comment_length(rest().as_bytes())
            }
            // In Svelte, `{/if}` ends a block.
            b'/' if expects_operand && !(kind == FileKind::Svelte && at == start) => {
                literals::regular_expression(rest())
            }
            b'}' if braces.is_empty() => break,
            b'`' | b'}' if byte == b'`' || braces.pop() == Some(true) => {
                let (length, has_substitution) = literals::template_part(&rest()[1..]);
                braces.extend(has_substitution.then_some(true));
                ends_operand = !has_substitution;
                1 + length
            }
            b'<' if kind == FileKind::Astro && expects_operand && starts_markup(rest()) => {
                let end = end_of_markup(at);
                markup.push(Span::from(at..end));
                end - at
            }
            _ => {
                braces.extend((byte == b'{').then_some(false));
                ends_operand = match byte {
                    _ if byte.is_ascii_whitespace() => {
                        !expects_operand
                            && !matches!(trailing_name(&text[start..at]), "return" | "if")
                    }
                    // After a value, `!` is TypeScript's assertion.
                    b'!' => !expects_operand,
                    _ => !b"(,=<>?:&|[{;+-*/%^~".contains(&byte),
                };
                1
            }
        };
        expects_operand = !ends_operand;
    }
    Expression { end: at, markup }
}

pub(super) fn starts_markup(code: &str) -> bool {
    let after = code.strip_prefix('<').unwrap_or_default();
    after.starts_with(|c: char| c.is_ascii_alphabetic() || c == '>') || after.starts_with("!--")
}
