//! As much of HTML's tokeniser as it takes to tell a real tag from text.

use memchr::memmem;

use crate::source::{FileKind, Span};

pub(super) struct Tags<'a> {
    text: &'a str,
    kind: FileKind,
    at: usize,
}

pub(super) struct Tag<'a> {
    name: &'a str,
    attributes: Vec<(&'a str, &'a str)>,
    pub is_end: bool,
    is_self_closing: bool,
}

impl<'a> Tag<'a> {
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        let found = self.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        found.map(|&(_, value)| value)
    }
}

impl<'a> Iterator for Tags<'a> {
    type Item = Tag<'a>;

    fn next(&mut self) -> Option<Tag<'a>> {
        loop {
            self.at += memchr::memchr2(b'<', b'{', self.rest())?;
            match (self.rest(), self.kind) {
                ([b'{', b'{', ..], FileKind::Vue) => self.skip_past("}}"),
                ([b'{', ..], FileKind::Svelte) => self.skip_braces(),
                ([b'<', b'!', b'-', b'-', ..], _) => self.skip_past("-->"),
                ([b'<', b'/', letter, ..] | [b'<', letter, ..], _)
                    if letter.is_ascii_alphabetic() =>
                {
                    return Some(self.tag());
                }
                _ => self.at += 1,
            }
        }
    }
}

impl<'a> Tags<'a> {
    pub fn new(text: &'a str, kind: FileKind) -> Self {
        Self { text, kind, at: 0 }
    }

    /// Moves to the end tag of the script that `tag` has just opened, and returns what is between.
    pub fn script_content(&mut self, tag: &Tag) -> Span {
        let start = self.at;
        // HTML ignores the slash, but whoever writes it after a source is writing XHTML.
        if tag.is_self_closing && (self.kind != FileKind::Html || tag.attribute("src").is_some()) {
            return Span::from(start..start);
        }
        // Inside `<!--`, a nested `<script>` takes the next `</script>` for itself.
        let (mut in_comment, mut in_nested) = (false, false);
        while let Some(distance) = memchr::memchr2(b'<', b'>', self.rest()) {
            self.at += distance;
            if self.is_at_tag("</", "script") {
                if !in_nested {
                    return Span::from(start..self.at);
                }
                in_nested = false;
            } else if self.rest().starts_with(b"<!--") {
                in_comment = self.kind == FileKind::Html;
            } else if self.is_at_tag("<", "script") {
                in_nested = in_comment;
            } else if self.text[..=self.at].ends_with("-->") {
                (in_comment, in_nested) = (false, false);
            }
            self.at += 1;
        }
        self.at = self.text.len();
        Span::from(start..self.at)
    }

    /// Moves to the end tag of an element whose content is not markup.
    pub fn skip_raw_text(&mut self, tag: &Tag) {
        while !tag.is_self_closing && !self.rest().is_empty() && !self.is_at_tag("</", tag.name) {
            self.at += 1;
        }
    }

    /// Moves past the end tag of an element that may hold others of its own name.
    pub fn skip_element(&mut self, tag: &Tag) {
        let mut open = usize::from(!tag.is_self_closing);
        while open > 0
            && let Some(inner) = self.next()
        {
            if inner.is(tag.name) && !inner.is_self_closing {
                open = if inner.is_end { open - 1 } else { open + 1 };
            }
        }
    }

    fn tag(&mut self) -> Tag<'a> {
        let is_end = self.rest().starts_with(b"</");
        self.at += 1 + usize::from(is_end);
        let name = self.take_until(ends_name);
        let mut attributes = Vec::new();
        loop {
            let gap = self.take_until(|byte| !byte.is_ascii_whitespace() && byte != b'/');
            match self.rest().first() {
                Some(b'>') | None => {
                    self.skip_past(">");
                    return Tag { name, attributes, is_end, is_self_closing: gap.ends_with('/') };
                }
                Some(b'{') if self.kind == FileKind::Svelte => self.skip_braces(),
                Some(_) => attributes.push(self.attribute()),
            }
        }
    }

    fn attribute(&mut self) -> (&'a str, &'a str) {
        let name = self.take_until(|byte| ends_name(byte) || byte == b'=');
        self.take_until(|byte| !byte.is_ascii_whitespace());
        if !self.rest().starts_with(b"=") {
            return (name, "");
        }
        self.at += 1;
        self.take_until(|byte| !byte.is_ascii_whitespace());
        let value = match self.rest().first() {
            Some(&quote @ (b'"' | b'\'')) => {
                self.at += 1;
                let value = self.take_until(|byte| byte == quote);
                self.at = self.text.len().min(self.at + 1);
                value
            }
            Some(b'{') if self.kind == FileKind::Svelte => {
                self.skip_braces();
                ""
            }
            _ => self.take_until(|byte| byte.is_ascii_whitespace() || byte == b'>'),
        };
        (name, value)
    }

    fn is_at_tag(&self, opener: &str, name: &str) -> bool {
        let candidate = self.rest().strip_prefix(opener.as_bytes());
        candidate.and_then(|rest| rest.split_at_checked(name.len())).is_some_and(|(word, after)| {
            word.eq_ignore_ascii_case(name.as_bytes())
                && after.first().is_none_or(|&b| ends_name(b))
        })
    }

    fn skip_braces(&mut self) {
        let mut open = 0;
        while let Some(byte) = self.rest().first() {
            self.at += 1;
            open += i32::from(*byte == b'{') - i32::from(*byte == b'}');
            if open == 0 {
                return;
            }
        }
    }

    fn skip_past(&mut self, end: &str) {
        let found = memmem::find(self.rest(), end.as_bytes());
        self.at = found.map_or(self.text.len(), |distance| self.at + distance + end.len());
    }

    fn take_until(&mut self, is_end: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        self.at += self.rest().iter().take_while(|&&byte| !is_end(byte)).count();
        &self.text[start..self.at]
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }
}

fn ends_name(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>')
}
