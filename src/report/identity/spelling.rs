//! One spelling for all the ways in which a literal can be written.

use std::borrow::Cow;

use super::lexer::{Kind, Token};

pub fn of(token: Token<'_>) -> Cow<'_, str> {
    let text = token.text;
    match token.kind {
        Kind::String => format!("'{}'", string_value(text)).into(),
        Kind::Number => number(text).into(),
        // Formatters indent the styles, queries and markup in tagged templates.
        Kind::Template { is_tagged: true } => String::from_iter(text.split_whitespace()).into(),
        Kind::Template { .. } if text.starts_with('`') && text.ends_with('`') => {
            format!("'{}'", string_value(text)).into()
        }
        Kind::Template { .. } => unescape(text).into(),
        Kind::RegularExpression => {
            let (pattern, flags) = text.rsplit_once('/').unwrap_or((text, ""));
            let mut flags = Vec::from_iter(flags.chars());
            flags.sort_unstable();
            format!("{pattern}/{}", String::from_iter(flags)).into()
        }
        Kind::Name | Kind::Keyword | Kind::Punctuator | Kind::Unpaired => text.into(),
    }
}

pub fn string_value(literal: &str) -> String {
    unescape(&literal[1..literal.len() - 1])
}

fn unescape(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    // Two escapes may make one character, so the value is put together in UTF-16.
    let (mut units, mut rest) = (Vec::new(), text.as_str());
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (code, length) = read_escape(escape);
        match code.map(|code| char::from_u32(code).ok_or(code as u16)) {
            Some(Ok(character)) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
            Some(Err(surrogate)) => units.push(surrogate),
            None => {}
        }
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    let spell = |decoded: Result<char, std::char::DecodeUtf16Error>| match decoded {
        Ok(character) => character.to_string(),
        Err(error) => format!("\\u{:x}", error.unpaired_surrogate()),
    };
    char::decode_utf16(units).map(spell).collect()
}

/// The code point that the text after a backslash stands for, and how much of the text says so.
fn read_escape(text: &str) -> (Option<u32>, usize) {
    let Some(first) = text.chars().next() else { return (None, 0) };
    let digits = match first {
        'x' => text.get(..3),
        'u' if text.starts_with("u{") => text.find('}').map(|end| &text[..=end]),
        'u' => text.get(..5),
        _ => None,
    };
    if let Some(digits) = digits
        && let Ok(code) = u32::from_str_radix(digits[1..].trim_matches(['{', '}']), 16)
    {
        return (Some(code), digits.len());
    }
    let character = match first {
        '\n' | '\r' => return (None, 1),
        '0' => '\0',
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\u{b}',
        other => other,
    };
    (Some(character.into()), first.len_utf8())
}

fn number(text: &str) -> String {
    let text = text.replace('_', "").to_ascii_lowercase();
    let radixes = [("0x", 16), ("0o", 8), ("0b", 2)];
    let whole = radixes.into_iter().find_map(|(prefix, radix)| {
        u128::from_str_radix(text.strip_prefix(prefix)?, radix).ok().map(|it| it as f64)
    });
    whole.or_else(|| text.parse().ok()).map_or(text, |value| value.to_string())
}
