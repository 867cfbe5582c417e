//! Splits text into the tokens of a [`Code`].

use super::{Code, Heredoc, Kind, NOWHERE, Token, literals};
use crate::source::Span;
use crate::syntax::comments::comment_length;
use crate::syntax::directives;

pub(super) fn scan(text: &str, span: Span, hash_comments: bool) -> Code<'_> {
    let mut lexer = Lexer {
        code: Code {
            text,
            tokens: Vec::new(),
            hash_lines: Vec::new(),
            heredocs: Vec::new(),
            imports: Vec::new(),
        },
        text: &text[..span.end as usize],
        at: span.start as usize,
        hash_comments,
        starts_line: true,
        open: Vec::new(),
        heredoc_end: None,
        xml_is_unclosed: false,
    };
    if lexer.rest().starts_with("#!") {
        lexer.skip_comment();
    }
    while let Some(next) = lexer.rest().chars().next() {
        lexer.step(next);
    }
    lexer.code
}

struct Lexer<'a> {
    code: Code<'a>,
    /// The text up to the end of the script.
    text: &'a str,
    at: usize,
    hash_comments: bool,
    starts_line: bool,
    open: Vec<usize>,
    /// Where to go on at the end of this line, past the heredocs that it has opened.
    heredoc_end: Option<usize>,
    /// A search for an element's end found none, and another search would only repeat it.
    xml_is_unclosed: bool,
}

impl<'a> Lexer<'a> {
    fn step(&mut self, next: char) {
        let rest = self.rest();
        match next {
            '\n' | '\r' | '\u{2028}' | '\u{2029}' => {
                let after = self.at + next.len_utf8();
                self.at = self.heredoc_end.take().map_or(after, |end| end.max(after));
                self.starts_line = true;
            }
            _ if next.is_whitespace() || next == '\u{feff}' => self.at += next.len_utf8(),
            '/' if rest.starts_with("//") || rest.starts_with("/*") => self.skip_comment(),
            '<' if rest.starts_with("<!--") => self.skip_comment(),
            '<' if self.code.tokens.is_empty() && rest.starts_with("<import ") => {
                let length = rest.find('>').map_or(rest.len(), |it| it + 1);
                self.code.imports.push(Span::from(self.at..self.at + length));
                self.at += length;
            }
            '-' if self.starts_line && rest.starts_with("-->") => self.skip_comment(),
            '#' if self.is_at_hash_line() => {
                let start = self.at;
                self.skip_comment();
                self.code.hash_lines.push(Span::from(start..self.at));
            }
            '"' | '\'' => self.push(Kind::Literal, literals::string(rest)),
            '`' => self.template(),
            '/' if self.expects_operand() => {
                self.push(Kind::Literal, literals::regular_expression(rest));
            }
            '<' if self.expects_operand() && (self.heredoc().is_some() || self.xml().is_some()) => {
            }
            '(' | '[' | '{' => self.push(Kind::Open, 1),
            ')' | ']' | '}' => self.close(),
            '0'..='9' => self.push(Kind::Literal, literals::number(rest)),
            '.' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                self.push(Kind::Literal, literals::number(rest));
            }
            _ if literals::is_word_part(next) => {
                let is_property = matches!(self.code.symbol(self.last()), "." | "?." | ".." | "@");
                self.push(
                    if is_property { Kind::Property } else { Kind::Word },
                    literals::word(rest),
                );
            }
            _ => self.push(Kind::Operator, operator_length(rest)),
        }
    }

    fn push(&mut self, kind: Kind, length: usize) {
        let index = self.code.tokens.len();
        self.code.tokens.push(Token {
            kind,
            span: Span::from(self.at..self.at + length),
            starts_line: std::mem::take(&mut self.starts_line),
            partner: index as u32,
            parent: self.open.last().map_or(NOWHERE, |&open| open as u32),
        });
        if kind == Kind::Open {
            self.open.push(index);
        }
        self.at += length;
    }

    fn close(&mut self) {
        let Some(open) = self.open.pop() else { return self.push(Kind::Close, 1) };
        self.push(Kind::Close, 1);
        let close = self.last();
        self.code.tokens[open].partner = close as u32;
        self.code.tokens[close].partner = open as u32;
        if self.code.spelling(open).ends_with("${") {
            self.template_part(0);
        }
    }

    fn template(&mut self) {
        self.template_part("`".len());
    }

    fn template_part(&mut self, opener: usize) {
        let (length, has_substitution) = literals::template_part(&self.rest()[opener..]);
        self.push(if has_substitution { Kind::Open } else { Kind::Literal }, opener + length);
    }

    fn xml(&mut self) -> Option<()> {
        if self.xml_is_unclosed || !literals::starts_xml(self.rest()) {
            return None;
        }
        let length = literals::xml(self.rest());
        self.xml_is_unclosed = length.is_none();
        length.map(|length| self.push(Kind::Xml, length))
    }

    /// The body starts on the next line, and the rest of this line is still code.
    fn heredoc(&mut self) -> Option<()> {
        let (length, terminator) = literals::heredoc_marker(self.rest())?;
        let marker = Span::from(self.at..self.at + length);
        let start = self.next_line(self.heredoc_end.unwrap_or(self.at));
        let mut line = start;
        while line < self.text.len() && !self.text[line..].starts_with(terminator) {
            line = self.next_line(line);
        }
        if line == self.text.len() {
            // Nashorn refuses this too. Nothing after it can be told from the heredoc's text.
            self.at = line;
            return Some(());
        }
        let end = line + terminator.len();
        self.code.heredocs.push(Heredoc { marker, body: Span::from(start..line), end: end as u32 });
        self.heredoc_end = Some(end);
        self.push(Kind::Literal, length);
        Some(())
    }

    fn next_line(&self, from: usize) -> usize {
        let rest = &self.text[from..];
        let Some(end) = rest.find(['\n', '\r']) else { return self.text.len() };
        from + end + if rest[end..].starts_with("\r\n") { 2 } else { 1 }
    }

    /// Outside scripting mode, `#name` is a private name unless it is a directive.
    fn is_at_hash_line(&self) -> bool {
        let after = &self.rest()["#".len()..];
        self.hash_comments
            || !after.starts_with(literals::is_word_part)
            || self.starts_line && directives::read(after).is_some()
    }

    fn skip_comment(&mut self) {
        let length = comment_length(self.rest().as_bytes());
        self.starts_line |= self.rest()[..length].contains(['\n', '\r']);
        self.at += length;
    }

    /// Tells a regular expression from a division, and an element from a comparison.
    fn expects_operand(&self) -> bool {
        let (code, last) = (&self.code, self.last());
        let before_opening = code.symbol_before(code.partner(last));
        match code.symbol(last) {
            ")" => {
                // After a function's parameters comes the body of an expression closure.
                let name = code.partner(last).wrapping_sub(1);
                matches!(before_opening, "if" | "while" | "for" | "each" | "with" | "function")
                    || code.kind(name) == Kind::Word
                        && matches!(code.symbol_before(name), "function" | "get" | "set")
            }
            "}" => {
                matches!(before_opening, "" | ")" | ";" | "{" | "}" | "else" | "finally")
                    && self.starts_line
            }
            _ => !code.ends_operand(last),
        }
    }

    fn last(&self) -> usize {
        self.code.tokens.len().wrapping_sub(1)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }
}

/// Only the operators that some pattern has to tell apart are read whole.
fn operator_length(code: &str) -> usize {
    let whole = ["...", "..", "?.", "??", "::", "=>", "++", "--", "<<", "!=", "=="];
    let is_conditional = code.starts_with("?.") && code[2..].starts_with(|c: char| c.is_numeric());
    let found = whole.iter().find(|operator| code.starts_with(*operator) && !is_conditional);
    found.map_or(code.ceil_char_boundary(1), |operator| operator.len())
}
