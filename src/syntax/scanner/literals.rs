//! The lengths of literals. Each function takes the code from the literal's first character on.

pub fn is_word_part(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || matches!(character, '_' | '$' | '\\' | '#')
        || !character.is_ascii() && !character.is_whitespace()
}

pub fn word(code: &str) -> usize {
    code.find(|character| !is_word_part(character)).unwrap_or(code.len())
}

/// Takes one dot at most, so that `1..toString()` is not read as E4X's `..`.
pub fn number(code: &str) -> usize {
    let whole = word(code);
    code[whole..].strip_prefix('.').map_or(whole, |fraction| whole + 1 + word(fraction))
}

/// An unterminated string ends with its line. ExtendScript's triple quotes may span lines.
pub fn string(code: &str) -> usize {
    let quote = code.as_bytes()[0];
    if code.as_bytes().starts_with(&[quote; 3])
        && let Some(length) = code[3..].find(&code[..3])
    {
        return length + 6;
    }
    let end = unescaped(&code[1..]).find(|&(_, byte)| byte == quote || is_line_end(byte));
    end.map_or(code.len(), |(at, byte)| 1 + at + usize::from(byte == quote))
}

/// An unterminated regular expression ends with its line.
pub fn regular_expression(code: &str) -> usize {
    let mut in_class = false;
    for (at, byte) in unescaped(code).skip(1) {
        match byte {
            b'[' | b']' => in_class = byte == b'[',
            b'/' if !in_class => return at + 1 + word(&code[at + 1..]),
            _ if is_line_end(byte) => return at,
            _ => {}
        }
    }
    code.len()
}

/// The length of a template's text with what ends it, and whether that is a `${`.
pub fn template_part(text: &str) -> (usize, bool) {
    let end = unescaped(text).find_map(|(at, byte)| match byte {
        b'`' => Some((at + 1, false)),
        b'$' if text[at..].starts_with("${") => Some((at + 2, true)),
        _ => None,
    });
    end.unwrap_or((text.len(), false))
}

/// The length of `<<EOF`, `<<<EOF` or `<<'EOF'`, and the word that ends the heredoc.
pub fn heredoc_marker(code: &str) -> Option<(usize, &str)> {
    let rest = code.strip_prefix("<<<").or(code.strip_prefix("<<"))?;
    let unquoted = rest.strip_prefix(['"', '\'']).unwrap_or(rest);
    let (terminator, after) = unquoted.split_at(word(unquoted));
    let after = after.strip_prefix(&rest[..rest.len() - unquoted.len()])?;
    (!terminator.is_empty()).then_some((code.len() - after.len(), terminator))
}

pub fn starts_xml(code: &str) -> bool {
    code[1..].starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '>' | '{' | '!'))
}

/// The length of an element with all that is in it, or `None` if it never ends.
pub fn xml(code: &str) -> Option<usize> {
    const SECTIONS: [(&str, &str); 3] = [("<![CDATA[", "]]>"), ("<!--", "-->"), ("<?", "?>")];
    let (mut at, mut open) = (0, 0);
    loop {
        let rest = &code[at..];
        if let Some((_, end)) = SECTIONS.iter().find(|(start, _)| rest.starts_with(start)) {
            at += rest.find(end)? + end.len();
        } else if rest.starts_with('{') {
            at += braces(rest)?;
        } else {
            let tag = &rest[..xml_tag(rest)?];
            open += if tag.starts_with("</") { -1 } else { i32::from(!tag.ends_with("/>")) };
            at += tag.len();
        }
        if open <= 0 {
            return Some(at);
        }
        at += code[at..].find(['<', '{'])?;
    }
}

fn xml_tag(code: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += code[at..].find(['>', '{', '"', '\''])?;
        let rest = &code[at..];
        at += match rest.as_bytes()[0] {
            b'>' => return Some(at + 1),
            b'{' => braces(rest)?,
            _ => rest[1..].find(&rest[..1])? + 2,
        };
    }
}

fn braces(code: &str) -> Option<usize> {
    let mut open = 0;
    let last = code.bytes().position(|byte| {
        open += i32::from(byte == b'{') - i32::from(byte == b'}');
        open == 0
    });
    last.map(|last| last + 1)
}

/// The bytes that no backslash escapes, with their offsets.
pub fn unescaped(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let bytes = text.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        while *bytes.get(at)? == b'\\' {
            at += if bytes[at + 1..].starts_with(b"\r\n") { 3 } else { 2 };
        }
        at += 1;
        Some((at - 1, bytes[at - 1]))
    })
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
