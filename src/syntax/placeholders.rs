//! The placeholders that a server fills in before a page's script is JavaScript.

use super::rewrite::UNKNOWN;
use super::scanner::Code;
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::words::is_name_character;

/// The delimiters of Jinja, Django, Liquid, Handlebars, Go, ERB, EJS, ASP, JSP, PHP, Thymeleaf,
/// server-side includes and build scripts. The first whose opener matches applies.
const DELIMITERS: [(&str, &str); 13] = [
    ("{{{", "}}}"),
    ("{{", "}}"),
    ("{%", "%}"),
    ("{#", "#}"),
    ("{!!", "!!}"),
    ("<%", "%>"),
    ("<?", "?>"),
    ("<!--#", "-->"),
    ("${", "}"),
    ("@{", "}"),
    ("#{", "}"),
    ("@@", ")"),
    ("%%", "%%"),
];

pub(super) struct Placeholders<'a> {
    text: &'a str,
    script: Span,
    spans: Vec<Span>,
}

impl<'a> Placeholders<'a> {
    pub fn find(text: &'a str, script: Span) -> Self {
        let code = &text[..script.end as usize];
        let mut delimiters = DELIMITERS.to_vec();
        let (mut spans, mut at) = (Vec::new(), script.start as usize);
        while let Some(distance) = code[at..].find(['{', '<', '$', '%', '@', '#']) {
            at += distance;
            let Some(index) = delimiters.iter().position(|(open, _)| code[at..].starts_with(open))
            else {
                at += 1;
                continue;
            };
            let (open, close) = delimiters[index];
            match code[at + open.len()..].find(close) {
                Some(length) => {
                    let end = at + open.len() + length + close.len();
                    spans.push(Span::from(at..end));
                    at = end;
                }
                // With no closer left, looking again at each later opener would be quadratic.
                None => drop(delimiters.remove(index)),
            }
        }
        Self { text, script, spans }
    }

    /// Whether one stands where code does. Those in strings may be a client-side template's.
    pub fn any_in_code(&self) -> bool {
        !self.spans.is_empty() && {
            let code = Code::scan(self.text, self.script, false);
            self.spans.iter().any(|span| code.is_code(span.start))
        }
    }

    /// Edits that leave plain JavaScript. There are none when the template chooses between
    /// branches, as the code of both together is never run.
    pub fn masks(&self) -> Option<Vec<Edit>> {
        let mask = |&span: &Span| {
            let placeholder = &self.text[span.range()];
            if words(placeholder).any(|word| matches!(word, "else" | "elif" | "elsif" | "elseif")) {
                return None;
            }
            Some(Edit::replace(span, if yields_value(placeholder) { UNKNOWN } else { "" }))
        };
        self.spans.iter().map(mask).collect::<Option<Vec<_>>>().filter(|masks| !masks.is_empty())
    }
}

/// Whether a server puts the page together from parts, which may contain scripts of their own.
pub(super) fn is_assembled(page: &str, links: &[String]) -> bool {
    let brings_a_part = |span: &Span| {
        let placeholder = &page[span.range()];
        let first_word = words(placeholder).find(|word| !matches!(*word, "" | "php"));
        placeholder.starts_with("{{>") || first_word.is_some_and(|word| PART_TAGS.contains(&word))
    };
    links.iter().any(|link| has_placeholder(link))
        || Placeholders::find(page, Span::from(0..page.len())).spans.iter().any(brings_a_part)
}

fn words(placeholder: &str) -> impl Iterator<Item = &str> {
    placeholder.split(|c: char| !c.is_alphabetic())
}

const PART_TAGS: [&str; 9] =
    ["extends", "include", "block", "load", "require", "render", "partial", "template", "yield"];

fn yields_value(placeholder: &str) -> bool {
    let starts_with_any = |openers: &[&str]| openers.iter().any(|o| placeholder.starts_with(o));
    if starts_with_any(&["{{#", "{{/", "{{^", "{{!", "{%", "{#", "<%--"]) {
        return false;
    }
    !starts_with_any(&["<%", "<?"])
        || starts_with_any(&["<%=", "<%-", "<%:", "<?="])
        || placeholder.contains("echo")
}

/// Whether a string's text is still to be completed by a template engine.
pub fn has_placeholder(text: &str) -> bool {
    !Placeholders::find(text, Span::from(0..text.len())).spans.is_empty()
}

/// Whether a script that fails to parse at `offset` does so because it is a template: it has front
/// matter, or a placeholder stands there.
pub fn fails_as_template(text: &str, offset: u32) -> bool {
    let is_placeholder = |span: &Span| {
        let placeholder = &text[span.range()];
        // Doubled braces around an object are JSX, or a mistake.
        let is_object = placeholder.strip_prefix("{{").is_some_and(|inner| {
            let after_key = inner.trim_start().trim_start_matches(is_name_character);
            after_key.starts_with([':', ',']) || after_key.starts_with("...")
        });
        (span.start..=span.end).contains(&offset) && !is_object && !placeholder.starts_with('$')
    };
    text.lines().next().is_some_and(|line| line.trim_end() == "---")
        || Placeholders::find(text, Span::from(0..text.len())).spans.iter().any(is_placeholder)
}

/// Whether the place where a script fails to parse has the marks of Razor, Mako, Twirl, Cheetah or
/// another engine whose placeholders are not read.
pub fn fails_at_template_mark(text: &str, offset: u32) -> bool {
    let (before, after) = text.split_at(text.floor_char_boundary(offset as usize));
    let line = text[before.rfind(['\n', '\r']).map_or(0, |end| end + 1)..].trim_start();
    line.starts_with(['%', '#', '@'])
        || after.starts_with(['%', '#', '@'])
        || after.starts_with("\\$")
        || before.ends_with('\\')
}

/// Whether a page opens with the code of such an engine.
pub fn opens_as_template(page: &str) -> bool {
    let start = page.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    start.starts_with(['@', '%', '#'])
        || ["<%", "<#", "<?php"].iter().any(|it| start.starts_with(it))
}
