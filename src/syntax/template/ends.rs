//! Finds where a server's code ends, past its strings and brackets.

use crate::syntax::scanner::literals;
use crate::words::leading_name;

/// Bounds each search for an end that only counting brackets or quotes can find.
const LONGEST_COUNTED: usize = 2048;

/// Up to the `?>` that is in no string or block comment. PHP needs none at the end of a file.
pub(super) fn php_length(code: &str) -> usize {
    let mut at = 0;
    while let Some(distance) = code[at..].find(['?', '"', '\'', '/', '#', '<']) {
        at += distance;
        let rest = &code[at..];
        let past = |end: &str, from: usize| {
            rest[from..].find(end).map_or(rest.len(), |it| from + it + end.len())
        };
        at += match rest.as_bytes() {
            [b'?', b'>', ..] => return at,
            [quote @ (b'"' | b'\''), ..] => literals::unescaped(rest)
                .skip(1)
                .find(|it| it.1 == *quote)
                .map_or(rest.len(), |it| it.0 + 1),
            [b'/', b'*', ..] => past("*/", 2),
            [b'/', b'/', ..] | [b'#', ..] => {
                let mut ends = rest.match_indices(['\n', '?']).map(|it| it.0);
                ends.find(|&it| rest[it..].starts_with("?>") || rest[it..].starts_with('\n'))
                    .unwrap_or(rest.len())
            }
            [b'<', b'<', b'<', ..] => {
                let marker = rest[3..].trim_start_matches([' ', '"', '\'']);
                let label = leading_name(marker);
                let mut lines = rest.match_indices('\n').map(|it| it.0 + 1);
                lines
                    .find(|&it| leading_name(rest[it..].trim_start_matches([' ', '\t'])) == label)
                    .unwrap_or(rest.len())
            }
            _ => 1,
        };
    }
    code.len()
}

/// In `{{ path({id: {a: 1}}) }}` the first `}}` is not the end.
pub(super) fn balanced_end(text: &str, start: usize, first_end: usize) -> usize {
    let mut open = 0;
    let mut bytes = text.as_bytes()[start..].iter().take(LONGEST_COUNTED).zip(start + 1..);
    let end = bytes.find(|&(&byte, after)| {
        open += i32::from(byte == b'{') - i32::from(byte == b'}');
        after >= first_end && open <= 0
    });
    end.map_or(first_end, |(_, after)| after)
}

/// The length of the bracket that `code` starts with, with all that is in it.
pub(super) fn bracketed(code: &str) -> Option<usize> {
    let mut open = 0;
    let last = unquoted(code).find(|(_, byte)| {
        open += i32::from(b"([{".contains(byte)) - i32::from(b")]}".contains(byte));
        open == 0
    });
    last.map(|(at, _)| at + 1)
}

/// The first bytes that are outside strings, with their offsets.
pub(super) fn unquoted(code: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut quote, mut is_escaped) = (None, false);
    code.bytes().take(LONGEST_COUNTED).enumerate().filter(move |&(_, byte)| {
        match quote {
            Some(_) if is_escaped => is_escaped = false,
            Some(open) if byte == open => quote = None,
            Some(_) => is_escaped = byte == b'\\',
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            None => return true,
        }
        false
    })
}
