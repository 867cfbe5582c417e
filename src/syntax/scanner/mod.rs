//! An error-tolerant tokeniser for code that swc has refused or cannot be given as it is.
//!
//! It knows brackets, strings, comments and regular expressions, which is enough to find legacy
//! syntax and template placeholders without mistaking text for them. It never fails.

mod lexer;
pub(super) mod literals;

use crate::source::Span;

/// Tokens addressed by index. An index past either end gives [`Kind::End`], so that patterns can
/// read neighbouring tokens without a bounds check.
pub(super) struct Code<'a> {
    pub text: &'a str,
    tokens: Vec<Token>,
    /// What is skipped like a comment here, but not by the standard.
    pub hash_lines: Vec<Span>,
    pub heredocs: Vec<Heredoc>,
    /// Alfresco's `<import>` tags.
    pub imports: Vec<Span>,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
    /// The other bracket of its pair, or else the token itself.
    partner: u32,
    /// The innermost bracket around it.
    parent: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or a keyword.
    Word,
    /// A word after a dot, which is never a keyword.
    Property,
    /// A number, a string, a regular expression or a template without substitutions.
    Literal,
    /// A whole JSX or E4X element.
    Xml,
    Operator,
    /// `(`, `[`, `{`, or a template up to a `${`.
    Open,
    /// `)`, `]`, `}`, or the `}` of a substitution.
    Close,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Heredoc {
    /// `<<EOF`
    pub marker: Span,
    /// The lines between the marker's and the terminator's, with the last line end.
    pub body: Span,
    /// Where the terminator ends.
    pub end: u32,
}

/// The index of no token.
const NOWHERE: u32 = u32::MAX / 2;

impl<'a> Code<'a> {
    pub fn scan(text: &'a str, span: Span) -> Self {
        lexer::scan(text, span, false)
    }

    /// With `hash_comments`, every `#` starts a comment, as in Nashorn's scripting mode.
    pub fn scan_legacy(text: &'a str, span: Span, hash_comments: bool) -> Self {
        lexer::scan(text, span, hash_comments)
    }

    pub fn indices(&self) -> std::ops::Range<usize> {
        0..self.tokens.len()
    }

    pub fn token(&self, index: usize) -> Token {
        self.tokens.get(index).copied().unwrap_or(Token {
            kind: Kind::End,
            span: Span::at(self.tokens.last().map_or(0, |last| last.span.end)),
            starts_line: true,
            partner: NOWHERE,
            parent: NOWHERE,
        })
    }

    pub fn kind(&self, index: usize) -> Kind {
        self.token(index).kind
    }

    pub fn span(&self, index: usize) -> Span {
        self.token(index).span
    }

    /// From the start of one token to the end of another.
    pub fn spanning(&self, first: usize, last: usize) -> Span {
        Span::new(self.span(first).start, self.span(last).end)
    }

    pub fn spelling(&self, index: usize) -> &'a str {
        &self.text[self.span(index).range()]
    }

    /// The token's text if it is punctuation or may be a keyword, and otherwise nothing.
    pub fn symbol(&self, index: usize) -> &'a str {
        match self.kind(index) {
            Kind::Word | Kind::Operator | Kind::Open | Kind::Close => self.spelling(index),
            _ => "",
        }
    }

    pub fn symbol_before(&self, index: usize) -> &'a str {
        self.symbol(index.wrapping_sub(1))
    }

    /// The matching bracket, or the same index for any other token.
    pub fn partner(&self, index: usize) -> usize {
        self.token(index).partner as usize
    }

    /// The bracket that closes the token at `index`, if that is `bracket` and is closed.
    pub fn closing(&self, index: usize, bracket: &str) -> Option<usize> {
        let close = self.partner(index);
        // The lexer pairs brackets of any kind, and a stand-in must not hide that they differ.
        let is_pair = matches!((bracket, self.symbol(close)), ("(", ")") | ("[", "]") | ("{", "}"));
        (close > index && self.symbol(index) == bracket && is_pair).then_some(close)
    }

    pub fn parent(&self, index: usize) -> usize {
        self.token(index).parent as usize
    }

    /// The token after the one at `index`, or after its closing bracket.
    pub fn after(&self, index: usize) -> usize {
        self.partner(index).max(index) + 1
    }

    /// The tokens from `first` to the end of their bracket, without those in inner brackets.
    pub fn siblings(&self, first: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(first), |&index| Some(self.after(index)))
            .take_while(|&index| !matches!(self.kind(index), Kind::Close | Kind::End))
    }

    pub fn starts_operand(&self, index: usize) -> bool {
        match self.kind(index) {
            Kind::Word => !is_infix(self.symbol(index)) && !is_statement_word(self.symbol(index)),
            Kind::Literal | Kind::Xml | Kind::Open => true,
            _ => matches!(self.symbol(index), "!" | "~" | "+" | "-" | "++" | "--"),
        }
    }

    pub fn ends_operand(&self, index: usize) -> bool {
        let symbol = self.symbol(index);
        match self.kind(index) {
            Kind::Word => !is_infix(symbol) && !is_prefix(symbol) && !is_statement_word(symbol),
            Kind::Property | Kind::Literal | Kind::Xml | Kind::Close => true,
            _ => matches!(symbol, "++" | "--"),
        }
    }

    /// The token that holds `offset`, or else the next.
    pub fn index_at(&self, offset: u32) -> usize {
        self.tokens.partition_point(|token| token.span.end <= offset)
    }

    /// Whether `offset` is in code proper, rather than in a literal or a comment.
    pub fn is_code(&self, offset: u32) -> bool {
        let token = self.token(self.index_at(offset));
        let is_template = token.kind == Kind::Open && token.span.range().len() > 1;
        token.span.start <= offset && token.kind != Kind::Literal && !is_template
    }
}

fn is_infix(word: &str) -> bool {
    matches!(word, "in" | "instanceof")
}

fn is_prefix(word: &str) -> bool {
    matches!(word, "new" | "typeof" | "void" | "delete" | "yield" | "await" | "function")
}

/// Whether the word can only start or continue a statement.
pub(super) fn is_statement_word(word: &str) -> bool {
    matches!(word, "if" | "else" | "for" | "while" | "do" | "switch" | "case" | "default" | "with")
        || matches!(word, "try" | "catch" | "finally" | "throw" | "return" | "break" | "continue")
        || matches!(word, "var" | "const" | "export" | "debugger")
}
