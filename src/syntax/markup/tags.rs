//! As much of HTML's tokeniser as it takes to tell tags, comments and expressions from text.

use memchr::memmem;

use super::expression::{self, Expression, starts_markup};
use crate::source::{Engine, FileKind, Span};
use crate::syntax::comments::comment_length;
use crate::syntax::editable::UNQUOTED;
use crate::syntax::scanner::literals;
use crate::syntax::template::Finder;

const VOID_ELEMENTS: [&str; 14] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source",
    "track", "wbr",
];
/// In a plain page, a longer stretch between a placeholder's delimiters is a coincidence.
const LONGEST_PLACEHOLDER: usize = 512;

/// How deep expressions and markup may lie in one another.
pub(super) const MAX_DEPTH: usize = 32;

pub(super) struct Tags<'a> {
    text: &'a str,
    kind: FileKind,
    at: usize,
    /// How many of Astro's expressions are around.
    depth: usize,
    placeholders: Finder<'a>,
    /// A server fills in some of the markup.
    pub has_placeholders: bool,
    /// Something was still open at the end of the text.
    pub is_cut_short: bool,
}

pub(super) enum Token<'a> {
    Start(Tag<'a>),
    End(&'a str),
    Comment(Span),
    /// A script that a server's helper puts the tags around.
    Script(Span),
    /// What is between a component's braces.
    Expression(Span),
}

pub(super) struct Tag<'a> {
    pub name: &'a str,
    pub span: Span,
    pub attributes: Vec<Attribute<'a>>,
    is_self_closing: bool,
}

pub(super) struct Attribute<'a> {
    /// Empty for one that is only an expression, such as `{...rest}`.
    pub name: &'a str,
    pub start: u32,
    pub value: &'a str,
    pub value_span: Span,
    pub quote: Option<char>,
    /// What is between braces in it, in Svelte and Astro.
    pub expressions: Vec<Span>,
}

impl<'a> Tag<'a> {
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        let found = self.attributes.iter().find(|it| it.name.eq_ignore_ascii_case(name));
        found.map(|it| it.value)
    }

    /// Whether an end tag is to come. `<Input>` is a component, and needs one.
    pub fn has_content(&self) -> bool {
        !self.is_self_closing && !VOID_ELEMENTS.contains(&self.name)
    }

    /// The variable that a tag such as `<Card>` or `<ui.Card>` names.
    pub fn component(&self) -> Option<Span> {
        let variable = crate::words::leading_name(self.name);
        let rest = &self.name[variable.len()..];
        let is_component =
            rest.starts_with('.') || rest.is_empty() && variable.starts_with(char::is_uppercase);
        let start = self.span.start + 1;
        is_component.then(|| Span::new(start, start + variable.len() as u32))
    }
}

impl Attribute<'_> {
    /// The character that ends its value.
    pub fn terminator(&self) -> char {
        self.quote.unwrap_or(UNQUOTED)
    }

    /// Where a part of its name is.
    pub fn span_of(&self, part: &str) -> Span {
        let start = self.start as usize + (part.as_ptr().addr() - self.name.as_ptr().addr());
        Span::from(start..start + part.len())
    }
}

impl<'a> Iterator for Tags<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            let Some(distance) = memchr::memchr3(b'<', b'{', b'@', self.rest()) else {
                self.at = self.text.len();
                return None;
            };
            self.at += distance;
            let start = self.at;
            match (self.rest(), self.kind) {
                ([b'{', b'{', ..], FileKind::Vue) => {
                    self.at += 2;
                    let is_closed = self.skip_past("}}");
                    return is_closed
                        .then(|| Token::Expression(Span::from(start + 2..self.at - 2)));
                }
                ([b'{', ..], FileKind::Svelte | FileKind::Astro) => {
                    return Some(Token::Expression(self.braces()));
                }
                ([b'<', b'!', b'-', b'-', ..], _) => {
                    self.has_placeholders |= self.rest().starts_with(b"<!--#");
                    self.skip_past("-->");
                    return Some(Token::Comment(Span::from(start..self.at)));
                }
                ([b'<', b'/', b'>', ..] | [b'<', b'>', ..], FileKind::Astro) => {
                    return Some(self.tag());
                }
                ([b'<', b'/', letter, ..] | [b'<', letter, ..], _)
                    if letter.is_ascii_alphabetic() =>
                {
                    return Some(self.tag());
                }
                _ if self.skip_placeholder() => {
                    if opens_script(&self.text[start..self.at]) {
                        let start = self.at;
                        self.at = self.placeholders.end_of_block(start);
                        return Some(Token::Script(Span::from(start..self.at)));
                    }
                }
                _ => self.at += 1,
            }
        }
    }
}

impl<'a> Tags<'a> {
    pub fn new(text: &'a str, kind: FileKind) -> Self {
        Self::within(text, 0, kind, 0)
    }

    pub fn within(text: &'a str, at: usize, kind: FileKind, depth: usize) -> Self {
        let placeholders = Finder::new(text, kind.engine().unwrap_or(Engine::Any));
        Self { text, kind, at, depth, placeholders, has_placeholders: false, is_cut_short: false }
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    /// Moves to the end tag of the script that `tag` has just opened, and returns what is between.
    pub fn script_content(&mut self, tag: &Tag) -> Span {
        let start = self.at;
        // HTML ignores the slash, but whoever writes it after a source is writing XHTML.
        if tag.is_self_closing && (!self.kind.is_page() || tag.attribute("src").is_some()) {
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
                in_comment = self.kind.is_page();
            } else if self.is_at_tag("<", "script") {
                in_nested = in_comment;
            } else if self.text[..=self.at].ends_with("-->") {
                (in_comment, in_nested) = (false, false);
            }
            self.at += 1;
        }
        (self.at, self.is_cut_short) = (self.text.len(), true);
        Span::from(start..self.at)
    }

    /// Moves to the end tag of an element whose content is not markup.
    pub fn skip_raw_text(&mut self, tag: &Tag) {
        while tag.has_content() && !self.is_at_tag("</", tag.name) {
            let Some(distance) = self.rest().get(1..).and_then(|it| memchr::memchr(b'<', it))
            else {
                (self.at, self.is_cut_short) = (self.text.len(), true);
                return;
            };
            self.at += 1 + distance;
        }
    }

    /// Moves past the end tag of an element that may hold others of its own name.
    pub fn skip_element(&mut self, tag: &Tag) {
        let mut open = usize::from(tag.has_content());
        while open > 0 {
            match self.next() {
                Some(Token::Start(inner)) if inner.name == tag.name && inner.has_content() => {
                    open += 1
                }
                Some(Token::Start(inner)) if is_raw(&inner) => self.skip_raw_text(&inner),
                Some(Token::End(name)) if name == tag.name => open -= 1,
                Some(_) => {}
                None => return self.is_cut_short = true,
            }
        }
    }

    /// Moves past the next comment or element.
    fn skip_node(&mut self) {
        if let Some(Token::Start(tag)) = self.next() {
            if is_raw(&tag) {
                self.skip_raw_text(&tag);
            }
            self.skip_element(&tag);
        }
    }

    fn tag(&mut self) -> Token<'a> {
        let start = self.at;
        let is_end = self.rest().starts_with(b"</");
        self.at += 1 + usize::from(is_end);
        let name = self.take_until(|byte| ends_name(byte) || matches!(byte, b'{' | b'<'));
        let mut attributes = Vec::new();
        let is_self_closing = loop {
            self.skip_script_comments();
            let gap = self.take_until(|byte| !byte.is_ascii_whitespace() && byte != b'/');
            match self.rest().first() {
                Some(b'>') | None => break gap.ends_with('/'),
                Some(_) if self.skip_placeholder() => {}
                Some(_) => attributes.push(self.attribute()),
            }
        };
        self.skip_past(">");
        let span = Span::from(start..self.at);
        if is_end {
            Token::End(name)
        } else {
            Token::Start(Tag { name, span, attributes, is_self_closing })
        }
    }

    /// Svelte takes JavaScript's comments between attributes.
    fn skip_script_comments(&mut self) {
        while self.kind == FileKind::Svelte {
            self.take_until(|byte| !byte.is_ascii_whitespace());
            if !matches!(self.rest(), [b'/', b'/' | b'*', ..]) {
                return;
            }
            self.at += comment_length(self.rest());
        }
    }

    fn attribute(&mut self) -> Attribute<'a> {
        let start = self.at as u32;
        let has_braces = matches!(self.kind, FileKind::Svelte | FileKind::Astro);
        let mut attribute = Attribute {
            name: "",
            start,
            value: "",
            value_span: Span::at(start),
            quote: None,
            expressions: Vec::new(),
        };
        if has_braces && self.rest().starts_with(b"{") {
            attribute.expressions.push(self.braces());
            return attribute;
        }
        self.at = self.text.ceil_char_boundary(self.at + 1);
        self.take_until(|byte| ends_name(byte) || matches!(byte, b'=' | b'<' | b'{'));
        attribute.name = &self.text[start as usize..self.at];
        self.take_until(|byte| !byte.is_ascii_whitespace());
        if self.rest().starts_with(b"=") {
            self.at += 1;
            self.take_until(|byte| !byte.is_ascii_whitespace());
            self.value(&mut attribute);
        }
        attribute
    }

    fn value(&mut self, attribute: &mut Attribute<'a>) {
        let quote = self.rest().first().copied().filter(|it| matches!(it, b'"' | b'\''));
        self.at += usize::from(quote.is_some());
        let start = self.at;
        let is_astro_code = self.kind == FileKind::Astro && quote.is_none();
        while let Some(&byte) = self.rest().first() {
            match byte {
                _ if quote == Some(byte) => break,
                _ if quote.is_none() && (byte.is_ascii_whitespace() || byte == b'>') => break,
                b'/' if quote.is_none()
                    && !self.kind.is_page()
                    && self.rest().starts_with(b"/>") =>
                {
                    break;
                }
                b'{' if self.kind == FileKind::Svelte || is_astro_code => {
                    attribute.expressions.push(self.braces())
                }
                b'`' if is_astro_code => attribute.expressions.push(self.template_literal()),
                _ if self.skip_placeholder() => {}
                _ => self.at += 1,
            }
        }
        (attribute.value, attribute.value_span) =
            (&self.text[start..self.at], Span::from(start..self.at));
        attribute.quote = quote.map(char::from);
        self.at = self.text.len().min(self.at + usize::from(quote.is_some()));
    }

    fn braces(&mut self) -> Span {
        let start = self.at + 1;
        let end = expression_at(self.text, start, self.kind, self.depth).end;
        self.at = end;
        self.skip_past("}");
        Span::from(start..end)
    }

    fn template_literal(&mut self) -> Span {
        let start = self.at;
        self.at += 1;
        while let (length, true) = literals::template_part(&self.text[self.at..]) {
            self.at += length - 1;
            self.braces();
        }
        self.at += literals::template_part(&self.text[self.at..]).0;
        Span::from(start..self.at)
    }

    /// A server's placeholder may hold quotes, `>` and whole tags.
    fn skip_placeholder(&mut self) -> bool {
        let Some(found) = self.kind.is_page().then(|| self.placeholders.at(self.at)).flatten()
        else {
            return false;
        };
        let text = &self.text[found.span.range()];
        let may_hold_markup = ["<?", "<%"].iter().any(|it| text.starts_with(it))
            || self.kind != FileKind::Html
                && ["{#", "{{--", "@*", "@php", "<#--"].iter().any(|it| text.starts_with(it));
        let is_likely =
            may_hold_markup || text.len() <= LONGEST_PLACEHOLDER && !text.contains("<script");
        if is_likely {
            self.has_placeholders |= !text.starts_with("<?xml");
            self.at = found.span.end as usize;
        }
        is_likely
    }

    fn is_at_tag(&self, opener: &str, name: &str) -> bool {
        let candidate = self.rest().strip_prefix(opener.as_bytes());
        candidate.and_then(|rest| rest.split_at_checked(name.len())).is_some_and(|(word, after)| {
            word.eq_ignore_ascii_case(name.as_bytes())
                && after.first().is_none_or(|&b| ends_name(b))
        })
    }

    /// Says whether the end was found.
    fn skip_past(&mut self, end: &str) -> bool {
        let found = memmem::find(self.rest(), end.as_bytes());
        self.at = found.map_or(self.text.len(), |distance| self.at + distance + end.len());
        self.is_cut_short |= found.is_none();
        found.is_some()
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

/// Whether an element of a component holds neither tags nor expressions.
pub(super) fn is_raw(tag: &Tag) -> bool {
    matches!(tag.name, "script" | "style") || tag.attribute("is:raw").is_some()
}

/// `depth` counts the expressions around it.
pub(super) fn expression_at(text: &str, start: usize, kind: FileKind, depth: usize) -> Expression {
    expression::read(text, start, kind, |at| {
        if depth < MAX_DEPTH { end_of_markup(text, at, depth + 1) } else { text.len() }
    })
}

/// Astro takes several elements in a row as one value.
fn end_of_markup(text: &str, start: usize, depth: usize) -> usize {
    let mut tags = Tags::within(text, start, FileKind::Astro, depth);
    loop {
        tags.skip_node();
        if !starts_markup(text[tags.at..].trim_start()) {
            return tags.at;
        }
    }
}

/// Rails' `<%= javascript_tag do %>` and Liquid's `{% javascript %}`.
fn opens_script(placeholder: &str) -> bool {
    let code = placeholder.trim_matches(['<', '>', '{', '}', '%', '=', '-', ' ']);
    code.starts_with("javascript_tag") && code.ends_with(" do")
        || code == "javascript" && placeholder.starts_with("{%")
}
