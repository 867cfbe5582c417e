//! Finds the error that made the parser abandon a reading.
//!
//! In TypeScript and Flow, swc tries some constructs speculatively, whole bodies included. When one
//! has an error it forgets that, goes back, and fails on the construct's valid first line instead.
//! Changing that line so that nothing is tried brings the real error out.

use crate::diagnostic::Edit;
use crate::source::Span;
use crate::words::{is_name_character, trailing_name};

/// The longest abandoned reading that covers `error`, from the token that started it. `rewinds` are
/// the stretches that the parser read and went back over.
pub(super) fn around(text: &str, rewinds: &[Span], error: u32) -> Option<Span> {
    let past_error = rewinds.iter().filter(|it| it.end > error);
    let readings = past_error.filter_map(|it| Some(Span::new(head(text, it.start)?, it.end)));
    readings.filter(|it| it.start <= error).max_by_key(|it| it.end)
}

/// A word or a gap longer than this is not searched, as the parser may go back to it many times.
const MAX_HEAD_BYTES: usize = 256;

/// Where `export`, `<` or the `:` of a return type starts. The parser had read one word more at most.
fn head(text: &str, rewound_to: u32) -> Option<u32> {
    let end = rewound_to as usize;
    let start = text.ceil_char_boundary(end.saturating_sub(MAX_HEAD_BYTES));
    let before = text.get(start..end)?.trim_end_matches(is_name_character).trim_end();
    let rest = ["export", "<", ":"].iter().find_map(|head| before.strip_suffix(head))?;
    Some((start + rest.len()) as u32)
}

/// An edit after which the parser has no other reading to go back to. The result serves only to
/// find the error, since it no longer means the same.
pub(super) fn commit_to(text: &str, reading: Span, error: u32) -> Option<Edit> {
    let code = &text[reading.range()];
    let replace = |length: usize, with: &str| {
        Edit::replace(Span::new(reading.start, reading.start + length as u32), with)
    };
    if code.starts_with("export") {
        return Some(replace("export".len(), ""));
    }
    if code.starts_with('<') {
        let parameters = outermost(code).find(|&at| code[at..].starts_with('('));
        let name = trailing_name(text[..reading.start as usize].trim_end());
        return match parameters {
            Some(length) => Some(replace(length, " ")),
            // The error is among the type arguments of a call.
            None if !name.is_empty() => Some(replace(0, " as T")),
            None => None,
        };
    }
    match outermost(code).find(|&at| code[at..].starts_with("=>")) {
        Some(length) => Some(replace(length, " ")),
        // The error is in the return type, unless the colon can be that of a conditional.
        None => (error <= reading.start).then(|| replace(":".len(), " => 0 as ")),
    }
}

/// The offsets in a type that are inside no bracket.
fn outermost(code: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    code.char_indices().filter_map(move |(at, character)| {
        let is_outermost = depth == 0;
        match character {
            '(' | '[' | '{' | '<' => depth += 1,
            '>' if code[..at].ends_with('=') => {}
            ')' | ']' | '}' | '>' => depth -= 1,
            _ => {}
        }
        is_outermost.then_some(at)
    })
}
