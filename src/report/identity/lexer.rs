//! Tokens from any place in a file, without knowledge of what surrounds it.
//!
//! A finding may lie in markup, in a template or in code that does not parse, so this never fails:
//! a quote that nothing closes is a token of its own.

use crate::words::{is_name_character, leading_name};

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub starts_line: bool,
    /// The token before it could end an expression.
    pub follows_operand: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// A word after which its statement goes on.
    Keyword,
    Number,
    /// With its quotes.
    String,
    RegularExpression,
    /// From a backtick or a `}` to the next backtick or `${`.
    Template {
        is_tagged: bool,
    },
    Punctuator,
    /// A quote or an end of a comment whose other end is not in the text.
    Unpaired,
}

pub struct Lexer<'a> {
    rest: &'a str,
    last: Option<Token<'a>>,
    follows_operand: bool,
    /// For each open brace, the template whose substitution it opens.
    braces: Vec<Option<Kind>>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, last: None, follows_operand: false, braces: Vec::new() }
    }

    /// Reads on after `earlier`, which is an operand unless it ends in an operator.
    pub fn after(earlier: &str, text: &'a str) -> Self {
        let follows_operand = !earlier.ends_with(['.', '?', ':', '*', ',', '=', '&', '|']);
        Self { follows_operand, ..Self::new(text) }
    }

    /// Says whether a line ended.
    fn skip_trivia(&mut self) -> bool {
        let start = self.rest;
        loop {
            let rest = self.rest.trim_start();
            let after_comment = if let Some(body) = rest.strip_prefix("/*") {
                body.split_once("*/").map(|(_, after)| after)
            } else {
                rest.strip_prefix("//").map(|body| body.trim_start_matches(|it| !is_line_end(it)))
            };
            self.rest = after_comment.unwrap_or(rest);
            if after_comment.is_none() {
                return start[..start.len() - rest.len()].contains(is_line_end);
            }
        }
    }

    fn measure(&mut self, first: char, touches_last: bool) -> (Kind, usize) {
        let rest = self.rest;
        let last = self.last.map(|token| (token.kind, token.text));
        let unclosed = (Kind::Unpaired, 1);
        match first {
            // The apostrophe of a word in JSX text.
            '\'' if touches_last && matches!(last, Some((Kind::Name, _))) => (Kind::Punctuator, 1),
            '\'' | '"' => string_length(rest, first).map_or(unclosed, |it| (Kind::String, it)),
            '`' => {
                let kind = Kind::Template { is_tagged: self.follows_operand };
                self.template(kind).unwrap_or(unclosed)
            }
            '{' => {
                self.braces.push(None);
                (Kind::Punctuator, 1)
            }
            '}' => {
                let template = self.braces.pop().flatten();
                template.and_then(|kind| self.template(kind)).unwrap_or((Kind::Punctuator, 1))
            }
            _ if rest.starts_with("/*") || rest.starts_with("*/") => (Kind::Unpaired, 2),
            '/' if !self.follows_operand && !matches!(last, Some((_, "<"))) => {
                let length = regular_expression_length(rest);
                length.map_or((Kind::Punctuator, 1), |it| (Kind::RegularExpression, it))
            }
            _ if starts_number(rest) => (Kind::Number, number_length(rest)),
            _ if is_name_character(first) => {
                let word = leading_name(rest);
                let is_property = matches!(last, Some((_, "." | "?.")));
                let kind =
                    if is_keyword(word) && !is_property { Kind::Keyword } else { Kind::Name };
                (kind, word.len())
            }
            _ => {
                let whole = ["...", "=>", "++", "--", "||", "!=", "?."];
                let found = whole.into_iter().find(|it| rest.starts_with(it));
                let found = found.filter(|&it| it != "?." || !starts_number(&rest[1..]));
                (Kind::Punctuator, found.map_or(first.len_utf8(), str::len))
            }
        }
    }

    fn template(&mut self, kind: Kind) -> Option<(Kind, usize)> {
        let rest = self.rest;
        let (at, end) =
            unescaped(rest).find(|&(at, it)| it == '`' || rest[at..].starts_with("${"))?;
        if end == '`' {
            return Some((kind, at + 1));
        }
        self.braces.push(Some(kind));
        Some((kind, at + 2))
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let before = self.rest.len();
        let starts_line = self.skip_trivia();
        let (kind, length) = self.measure(self.rest.chars().next()?, self.rest.len() == before);
        let (text, rest) = self.rest.split_at(length);
        let token = Token { kind, text, starts_line, follows_operand: self.follows_operand };
        (self.rest, self.last, self.follows_operand) = (rest, Some(token), token.ends_operand());
        Some(token)
    }
}

impl Token<'_> {
    pub fn ends_operand(self) -> bool {
        match self.kind {
            Kind::Name | Kind::Number | Kind::String | Kind::RegularExpression => true,
            Kind::Template { .. } => self.text.ends_with('`'),
            Kind::Punctuator => matches!(self.text, ")" | "]" | "}") || self.is_postfix(),
            Kind::Keyword | Kind::Unpaired => false,
        }
    }

    pub fn is_postfix(self) -> bool {
        matches!(self.text, "++" | "--" | "!") && self.follows_operand && !self.starts_line
    }
}

fn is_keyword(word: &str) -> bool {
    matches!(word, "new" | "typeof" | "void" | "delete" | "await" | "yield" | "async" | "in" | "of")
        || matches!(word, "instanceof" | "as" | "satisfies" | "extends" | "keyof")
        || matches!(word, "return" | "throw" | "case" | "else" | "do" | "default" | "export")
        || matches!(word, "var" | "let" | "const")
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

fn starts_number(text: &str) -> bool {
    text.strip_prefix('.').unwrap_or(text).starts_with(|it: char| it.is_ascii_digit())
}

fn number_length(text: &str) -> usize {
    let mut length = leading_name(text).len();
    if text[..length].contains(['x', 'X']) {
        return length;
    }
    if let Some(fraction) = text[length..].strip_prefix('.') {
        length += 1 + leading_name(fraction).len();
    }
    match text[length..].strip_prefix(['+', '-']) {
        Some(exponent) if text[..length].ends_with(['e', 'E']) => {
            length + 1 + leading_name(exponent).len()
        }
        _ => length,
    }
}

fn string_length(text: &str, quote: char) -> Option<usize> {
    let (at, end) = unescaped(text).find(|&(_, it)| it == quote || is_line_end(it))?;
    (end == quote).then_some(at + 1)
}

fn regular_expression_length(text: &str) -> Option<usize> {
    let mut is_in_class = false;
    let mut line = unescaped(text).take_while(|&(_, it)| !is_line_end(it));
    let (at, _) = line.find(|&(_, it)| {
        is_in_class = it == '[' || is_in_class && it != ']';
        it == '/' && !is_in_class
    })?;
    Some(at + 1 + leading_name(&text[at + 1..]).len())
}

/// The characters after a literal's first that no backslash escapes, with their offsets.
fn unescaped(literal: &str) -> impl Iterator<Item = (usize, char)> {
    let mut escaped_until = 0;
    literal.char_indices().skip(1).filter(move |&(at, character)| {
        if at >= escaped_until && character == '\\' {
            escaped_until = at + if literal[at + 1..].starts_with("\r\n") { 3 } else { 2 };
        }
        at >= escaped_until
    })
}
