//! Bounds the depth of a tree from its tokens, while it is being parsed.
//!
//! Watching the stack is not enough: swc reads `a + b + c`, `a.b().c()` and `else if` in loops,
//! yet each link makes the tree one level deeper. So this counts, for each open bracket, the links
//! since the last place where a chain must have ended.

use swc_ecma_parser::unstable::Token;

#[derive(Clone)]
pub(super) struct Nesting {
    pub state: State,
    /// The brackets around the current one. Closing one leaves its entry, so that going back to an
    /// earlier [`State`] finds it again.
    outer: Vec<Bracket>,
    has_type_arguments: bool,
    /// The deepest level so far.
    pub peak: u16,
}

/// What has to be saved when the parser may go back.
#[derive(Clone, Copy)]
pub(super) struct State {
    bracket: Bracket,
    open: u16,
    pub last: Token,
}

impl State {
    /// Whether the next token starts the body of an `if` or an `else`.
    pub fn is_at_branch(self) -> bool {
        self.last == Token::Else || self.last == Token::RParen && self.bracket.follows_if
    }
}

#[derive(Clone, Copy, Default)]
struct Bracket {
    /// The level of its content, plus the `else` branches of the current statement.
    level: u16,
    elses: u16,
    /// The links of the current chain.
    links: u16,
    /// The height of the tallest bracket that has closed within the current chain.
    tallest: u16,
    /// The deepest level reached inside it.
    peak: u16,
    /// Unmatched `<`, between which a comma does not end the chain.
    angles: u16,
    /// The latest parenthesis in it came after `if`.
    follows_if: bool,
}

impl Nesting {
    pub fn new(has_type_arguments: bool) -> Self {
        let state = State { bracket: Bracket::default(), open: 0, last: Token::Semi };
        Self { state, outer: Vec::new(), has_type_arguments, peak: 0 }
    }

    #[inline(always)]
    pub fn count(&mut self, token: Token, starts_line: bool) {
        use Token::*;
        let last = std::mem::replace(&mut self.state.last, token);
        let bracket = &mut self.state.bracket;
        match token {
            // A property may be named like any keyword.
            _ if matches!(last, Dot | OptionalChain | Hash) && token.is_word() => {
                self.state.last = Ident;
            }
            Comma if bracket.angles > 0 => {}
            Comma | Semi | TemplateMiddle | Case | Export => self.end_chain(),
            LParen | LBracket | TemplateHead => {
                bracket.links += 1;
                bracket.follows_if = last == If;
                self.open(0);
            }
            LBrace => self.open(1),
            RParen | RBracket | RBrace | TemplateTail | LessSlash => self.close(),
            // A JSX element is a bracket from its name or `<>` to its `</` or `/>`.
            JSXName | Gt if last == Lt => self.open(1),
            Gt if last == Slash => self.close(),
            Lt | LShift | Gt | RShift | ZeroFillRShift if self.has_type_arguments => {
                bracket.angles = match token {
                    Lt => bracket.angles + 1,
                    LShift => bracket.angles + 2,
                    Gt => bracket.angles.saturating_sub(1),
                    RShift => bracket.angles.saturating_sub(2),
                    _ => bracket.angles.saturating_sub(3),
                };
                self.link();
            }
            Else => {
                bracket.elses += 1;
                bracket.level += 1;
                self.end_chain();
                self.measure();
            }
            If if !matches!(last, RParen | Else | Do | Colon) => {
                bracket.level -= std::mem::take(&mut bracket.elses);
                self.end_chain();
            }
            // These may follow an operand within one expression, as in `@sealed class`.
            Class | Abstract | Extends | Implements => {}
            In
            | InstanceOf
            | As
            | Satisfies
            | New
            | TypeOf
            | Void
            | Delete
            | Await
            | Yield
            | NoSubstitutionTemplateLiteral => {
                if !matches!(
                    token,
                    In | InstanceOf | As | Satisfies | NoSubstitutionTemplateLiteral
                ) && ends_statement(last, starts_line)
                {
                    self.end_chain();
                }
                self.link();
            }
            _ if token.is_word() || matches!(token, Str | Num | BigInt | Hash | At) => {
                if ends_statement(last, starts_line) {
                    self.end_chain();
                }
            }
            _ => self.link(),
        }
    }

    /// Counts a name that does not start a line, unless it may start a statement.
    #[inline(always)]
    pub fn pass_name(&mut self) -> bool {
        let is_plain = self.state.last != Token::RBrace;
        if is_plain {
            self.state.last = Token::Ident;
        }
        is_plain
    }

    #[inline]
    pub fn end_chain(&mut self) {
        let bracket = &mut self.state.bracket;
        (bracket.links, bracket.tallest, bracket.angles) = (0, 0, 0);
    }

    #[inline]
    fn link(&mut self) {
        self.state.bracket.links += 1;
        self.measure();
    }

    #[inline]
    fn open(&mut self, height: u16) {
        self.measure();
        let State { bracket, open, .. } = &mut self.state;
        match self.outer.get_mut(usize::from(*open)) {
            Some(entry) => *entry = *bracket,
            None => self.outer.push(*bracket),
        }
        *open += 1;
        let level = bracket.level + bracket.links + height;
        *bracket = Bracket { level, peak: level, ..Bracket::default() };
    }

    #[inline]
    fn close(&mut self) {
        let State { bracket, open, .. } = &mut self.state;
        let Some(index) = open.checked_sub(1) else { return };
        let inner = std::mem::replace(bracket, self.outer[usize::from(index)]);
        *open = index;
        let height = inner.peak.saturating_sub(bracket.level + bracket.links);
        bracket.tallest = bracket.tallest.max(height);
        self.measure();
    }

    #[inline]
    fn measure(&mut self) {
        let bracket = &mut self.state.bracket;
        bracket.peak = bracket.peak.max(bracket.level + bracket.links + bracket.tallest);
        self.peak = self.peak.max(bracket.peak);
    }
}

/// Whether an operand after `last` must belong to a new statement or class member.
#[inline]
fn ends_statement(last: Token, starts_line: bool) -> bool {
    use Token::*;
    last == RBrace
        || starts_line
            && (matches!(last, RParen | RBracket | Ident | This | Null | True | False | Undefined)
                || matches!(
                    last,
                    Str | Num | BigInt | Regex | PlusPlus | MinusMinus | TemplateTail
                )
                || matches!(last, NoSubstitutionTemplateLiteral | Number | String | Boolean | Any))
}
