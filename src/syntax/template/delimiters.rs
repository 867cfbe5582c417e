//! The placeholders of the engines that put them between delimiters.

use memchr::memmem;

use super::ends::{balanced_end, bracketed, php_length, unquoted};
use super::{Part, Placeholder};
use crate::knowledge::{BLADE_DIRECTIVES, BLADE_VALUES, PRINTING_WORDS};
use crate::source::{Engine, Span};
use crate::syntax::names::all_names;
use crate::words::{is_name_character, leading_name};

/// Those of Jinja, Django, Twig, Liquid, Handlebars, Go and its usual substitutes, Blade, ERB, EJS,
/// ASP, JSP, PHP, FreeMarker, Thymeleaf, server-side includes and build scripts. The first whose
/// opener matches applies.
const DELIMITERS: [(&str, &str); 30] = [
    ("{{--", "--}}"),
    ("{{{", "}}}"),
    ("{{", "}}"),
    ("{%", "%}"),
    ("{#", "#}"),
    ("{!!", "!!}"),
    ("<%--", "--%>"),
    ("<%", "%>"),
    ("<?", "?>"),
    ("<!--#", "-->"),
    ("<#--", "-->"),
    ("<#", ">"),
    ("</#", ">"),
    ("<@", ">"),
    ("[{[", "]}]"),
    ("{[{", "}]}"),
    ("[%", "%]"),
    ("[[ .", "]]"),
    ("[[${", "]]"),
    ("[[@{", "]]"),
    ("[[#{", "]]"),
    ("[[*{", "]]"),
    ("[(${", ")]"),
    ("[(#{", ")]"),
    ("${", "}"),
    ("@{", "}"),
    ("#{", "}"),
    ("@@", ")"),
    ("%%", "%%"),
    ("@php", "@endphp"),
];

/// How far into a placeholder its keyword may be.
const KEYWORD_BYTES: usize = 128;
const FIRST_CHARACTERS: [char; 7] = ['{', '<', '$', '%', '@', '#', '['];

pub(super) fn find(text: &str, script: Span, engine: Engine) -> Vec<Placeholder> {
    let code = &text[..script.end as usize];
    let mut finder = Finder::new(code, engine);
    let mut found = Vec::from_iter(front_matter(code, script.start as usize));
    let mut at = found.first().map_or(script.start, |it| it.span.end) as usize;
    let mut is_in_backticks = false;
    while let Some(distance) = code[at..].find(FIRST_CHARACTERS) {
        is_in_backticks ^= code[at..at + distance].matches('`').count() % 2 == 1;
        at += distance;
        let is_substitution = is_in_backticks && code[at..].starts_with("${");
        match finder.at(at).filter(|_| !is_substitution) {
            Some(placeholder) => {
                found.push(placeholder);
                at = placeholder.span.end as usize;
            }
            None => at += 1,
        }
    }
    found
}

fn front_matter(code: &str, start: usize) -> Option<Placeholder> {
    let rest = code[start..].strip_prefix("---").filter(|it| it.starts_with(['\n', '\r']))?;
    let end = code.len() - rest.len() + rest.find("\n---")? + "\n---".len();
    Some(Placeholder { span: Span::from(start..end), part: Part::Silent })
}

/// Reads placeholders at offsets that never go back.
pub(in crate::syntax) struct Finder<'a> {
    text: &'a str,
    engine: Engine,
    /// Where each closer was last found, so that many openers without one cost a single search.
    closers: [usize; DELIMITERS.len()],
}

impl<'a> Finder<'a> {
    pub fn new(text: &'a str, engine: Engine) -> Self {
        Self { text, engine, closers: [0; DELIMITERS.len()] }
    }

    pub fn at(&mut self, start: usize) -> Option<Placeholder> {
        let rest = self.text.get(start..).filter(|it| it.starts_with(FIRST_CHARACTERS))?;
        let follows_word = self.text[..start].ends_with(is_name_character);
        let (length, part) = match self.engine {
            Engine::Razor if follows_word => None,
            Engine::Razor => return super::razor::inline(self.text, start),
            Engine::Blade if !follows_word => blade_directive(rest),
            Engine::Smarty => smarty_tag(rest),
            _ => None,
        }
        .or_else(|| self.delimited(start))
        .or_else(|| library_tag(rest))?;
        Some(Placeholder { span: Span::from(start..start + length), part })
    }

    /// Where the placeholder starts that ends the block which is open at `start`.
    pub fn end_of_block(&mut self, mut start: usize) -> usize {
        let mut open = 1;
        while let Some(distance) = self.text[start..].find(FIRST_CHARACTERS) {
            start += distance;
            let found = self.at(start);
            open += found.map_or(0, |it| {
                i32::from(it.part == Part::Open) - i32::from(it.part == Part::Close)
            });
            if open == 0 {
                return start;
            }
            start = found.map_or(start + 1, |it| it.span.end as usize);
        }
        self.text.len()
    }

    fn delimited(&mut self, start: usize) -> Option<(usize, Part)> {
        let text = self.text;
        let index = DELIMITERS.iter().position(|(open, _)| text[start..].starts_with(open))?;
        let (open, close) = DELIMITERS[index];
        let inside = start + open.len();
        if text[start..].starts_with("<?php") || text[start..].starts_with("<?=") {
            let body = &text[inside..][..php_length(&text[inside..])];
            return Some((
                text.len().min(inside + body.len() + close.len()) - start,
                part_of(open, body),
            ));
        }
        if self.closers[index] < inside {
            let distance = memmem::find(&text.as_bytes()[inside..], close.as_bytes());
            self.closers[index] = distance.map_or(usize::MAX, |it| inside + it);
        }
        let end = match self.closers[index] {
            usize::MAX => return None,
            closer if close.ends_with('}') => balanced_end(text, start, closer + close.len()),
            closer => closer + close.len(),
        };
        let body = text[inside..end].strip_suffix(close).unwrap_or(&text[inside..end]);
        Some((end - start, part_of(open, body)))
    }
}

fn part_of(open: &str, body: &str) -> Part {
    let prints = match open {
        "{{--" | "{#" | "<%--" | "<#--" | "@php" => return Part::Silent,
        "</#" => return Part::Close,
        "{{" => return part_of_mustache(body.trim_start_matches(['-', '~']).trim_start()),
        "<%" if body.starts_with(['#', '@']) => return Part::Silent,
        "<%" if body.trim_end_matches([' ', '-']).ends_with(" do") => false,
        "<%" => body.starts_with(['=', ':']) || body.starts_with('-') && !is_statement(&body[1..]),
        "<?" => body.starts_with('=') || all_names(body).any(is_printing_word),
        "{%" => first_word(body).is_some_and(is_printing_word),
        "<#" => false,
        "[%" => !is_statement(&body.to_ascii_lowercase()),
        _ => true,
    };
    if prints { Part::Value } else { part_of_statement(body) }
}

fn part_of_mustache(body: &str) -> Part {
    let word = leading_name(body);
    match body.bytes().next() {
        Some(b'!') => Part::Silent,
        Some(b'/') if body.starts_with("/*") => Part::Silent,
        Some(b'/') => Part::Close,
        Some(b'#' | b'^') => Part::Open,
        _ if word == "else" => Part::Else,
        _ if word == "end" && body[word.len()..].trim_matches([' ', '-']).is_empty() => Part::Close,
        _ if matches!(word, "if" | "range" | "with" | "each" | "define" | "block")
            && body[word.len()..].trim_start().starts_with(|c| !matches!(c, '|' | '-'))
            && body[word.len()..].starts_with([' ', '(']) =>
        {
            Part::Open
        }
        _ if word.starts_with('$') && body[word.len()..].trim_start().starts_with(":=") => {
            Part::Silent
        }
        _ => Part::Value,
    }
}

/// ERB writes `<%-` before a statement, and EJS before a value.
fn is_statement(body: &str) -> bool {
    part_of_statement(body) != Part::Silent
}

fn part_of_statement(body: &str) -> Part {
    let body = body
        .trim_start_matches("php")
        .trim_matches(['-', '_', '+', '~', ';', ' ', '\t', '\r', '\n']);
    match first_word(body).unwrap_or_default() {
        "else" | "elif" | "elsif" | "elseif" | "empty" | "when" => Part::Else,
        word if word.starts_with("end") || body.starts_with('}') && !body.ends_with('{') => {
            Part::Close
        }
        _ if body.ends_with('}') => Part::Silent,
        "if" | "unless" | "for" | "foreach" | "while" | "case" | "with" | "block" | "list"
        | "ifequal" | "javascript" | "autoescape" | "raw" | "verbatim" | "apply" | "comment" => {
            Part::Open
        }
        _ if body.ends_with(['{', '|']) || body.ends_with(" do") => Part::Open,
        _ => Part::Silent,
    }
}

fn is_printing_word(word: &str) -> bool {
    PRINTING_WORDS.has(word)
}

fn first_word(body: &str) -> Option<&str> {
    all_names(&body[..body.floor_char_boundary(KEYWORD_BYTES)]).next()
}

/// `<c:out value="…"/>` and `<c:if test="…">` of JSP's tag libraries.
fn library_tag(rest: &str) -> Option<(usize, Part)> {
    let after = rest.strip_prefix("</").or(rest.strip_prefix('<'))?;
    let prefix = leading_name(after);
    let name = leading_name(after[prefix.len()..].strip_prefix(':')?);
    if prefix.is_empty() || name.is_empty() {
        return None;
    }
    let length = unquoted(rest).find(|&(_, byte)| byte == b'>')?.0 + 1;
    let part = match name {
        _ if rest[..length].ends_with("/>") => {
            if name == "set" {
                Part::Silent
            } else {
                Part::Value
            }
        }
        "when" | "otherwise" if rest.starts_with("</") => Part::Silent,
        _ if rest.starts_with("</") => Part::Close,
        "when" => Part::Silent,
        "otherwise" => Part::Else,
        _ => Part::Open,
    };
    Some((length, part))
}

fn blade_directive(rest: &str) -> Option<(usize, Part)> {
    let word = leading_name(rest.strip_prefix('@')?);
    let after = rest[1 + word.len()..].trim_start_matches(' ');
    let part = match word {
        "else" => return Some((1 + word.len(), Part::Else)),
        "php" if after.starts_with('(') => Part::Silent,
        "empty" if !after.starts_with('(') => Part::Else,
        _ if word.starts_with("end") => return Some((1 + word.len(), Part::Close)),
        _ if word.starts_with("else") => Part::Else,
        _ if BLADE_VALUES.has(word) => Part::Value,
        _ if BLADE_DIRECTIVES.has(word) => Part::Open,
        _ => return None,
    };
    let arguments = after.starts_with('(').then(|| bracketed(after)).flatten();
    Some((arguments.map_or(1 + word.len(), |it| rest.len() - after.len() + it), part))
}

fn smarty_tag(rest: &str) -> Option<(usize, Part)> {
    let body = rest.strip_prefix('{')?;
    let part = match leading_name(body) {
        "else" | "elseif" | "foreachelse" => Part::Else,
        "if" | "foreach" | "section" | "literal" | "strip" if !body.starts_with("if(") => {
            Part::Open
        }
        word if word.len() > 1 && word.starts_with('$') => Part::Value,
        "" if body.starts_with(['\'', '"']) && rest[..bracketed(rest)?].contains("'|") => {
            Part::Value
        }
        "" if body.strip_prefix('/').is_some_and(|it| it.starts_with(char::is_alphabetic)) => {
            Part::Close
        }
        _ => return None,
    };
    Some((bracketed(rest)?, part))
}
