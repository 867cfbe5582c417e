//! Finds a character of a constant string in the source text that spells it.

use crate::rules::rule::Context;
use crate::semantic::NodeId;
use crate::source::Span;

/// The place of the character at byte `offset` in the string that is joined from `parts`.
pub fn locate(context: &Context, parts: &[NodeId], mut offset: usize) -> Option<Span> {
    let model = context.model;
    for &part in parts {
        let value = model.string(part)?;
        if offset < value.len() {
            let literal = model[part].span;
            return Some(within(context.text, literal, value, offset).unwrap_or(literal));
        }
        offset -= value.len();
    }
    None
}

fn within(text: &str, literal: Span, value: &str, offset: usize) -> Option<Span> {
    let source = text.get(literal.range())?;
    // A piece of a template has no quotes around it.
    let is_quoted = source.starts_with(['"', '\'', '`']) && source != value;
    let mut at = usize::from(is_quoted);
    for (index, character) in value.char_indices() {
        while let Some(length) = line_continuation(&source[at..]) {
            at += length;
        }
        let length = spelling_length(&source[at..], character)?;
        let start = literal.start as usize + at;
        source.get(at + length..)?;
        if index == offset {
            return Some(Span::from(start..start + length));
        }
        at += length;
    }
    None
}

fn line_continuation(source: &str) -> Option<usize> {
    ["\\\r\n", "\\\n", "\\\r"].into_iter().find(|ending| source.starts_with(ending)).map(str::len)
}

/// How many bytes at the start of `source` spell `character`.
fn spelling_length(source: &str, character: char) -> Option<usize> {
    match source.as_bytes() {
        [b'\\', b'u', b'{', ..] => source.find('}').map(|end| end + 1),
        [b'\\', b'u', ..] => Some(r"\u0000".len() * character.len_utf16()),
        [b'\\', b'x', ..] => Some(r"\x00".len()),
        [b'\\', b'0'..=b'9', b'0'..=b'9', ..] => None,
        [b'\\', ..] => source[1..].chars().next().map(|escaped| 1 + escaped.len_utf8()),
        [b'\r', b'\n', ..] => Some(2),
        _ => source.starts_with(character).then_some(character.len_utf8()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_counted_as_the_characters_they_spell() {
        let text = "'\\x51\\u0051\\u{51}\\\n\\ud83d\\ude00é\\n*'";
        let value = "QQQ😀é\n*";
        let spellings: Vec<_> = value
            .char_indices()
            .map(|(at, _)| {
                &text[within(text, Span::from(0..text.len()), value, at).unwrap().range()]
            })
            .collect();
        assert_eq!(spellings, [r"\x51", r"\u0051", r"\u{51}", r"\ud83d\ude00", "é", r"\n", "*"]);
    }
}
