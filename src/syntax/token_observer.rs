//! Wraps swc's lexer, and observes every token that the parser takes from it.
//!
//! That gives the comments, the regular expressions and the depth of the code with no pass of our
//! own over the text or the tree, and a place from which to stop the parser.

use swc_atoms::Atom;
use swc_common::BytePos;
use swc_ecma_ast::EsVersion;
use swc_ecma_parser::error::{Error, SyntaxError as Kind};
use swc_ecma_parser::input::Tokens;
use swc_ecma_parser::unstable::{Token, TokenAndSpan, TokenFlags, TokenValue};
use swc_ecma_parser::{Context, Lexer, StringInput, Syntax, SyntaxFlags};

use super::comments::{self, Comment};
use super::nesting::{self, Nesting};
use super::stack::{self, Budget, StackNeed};
use super::{LimitError, span};
use crate::source::Span;

/// The parser may read each byte this many times, plus [`SPARE_REREAD_BYTES`] in all.
const REREADS: usize = 32;
const SPARE_REREAD_BYTES: usize = 2 << 20;

/// All that may be on for plain JavaScript.
const JAVASCRIPT_FLAGS: SyntaxFlags = SyntaxFlags::JSX
    .union(SyntaxFlags::DECORATORS)
    .union(SyntaxFlags::DECORATORS_BEFORE_EXPORT)
    .union(SyntaxFlags::IMPORT_ATTRIBUTES)
    .union(SyntaxFlags::AUTO_ACCESSORS)
    .union(SyntaxFlags::EXPORT_DEFAULT_FROM)
    .union(SyntaxFlags::EXPLICIT_RESOURCE_MANAGEMENT);

/// With `IS_PLAIN` the syntax is JavaScript's. Knowing that lets the compiler take every test
/// for TypeScript and Flow out of the parser.
#[derive(Clone)]
pub(super) struct TokenObserver<'a, const IS_PLAIN: bool> {
    lexer: Lexer<'a>,
    text: &'a str,
    flags: SyntaxFlags,
    pub comments: Vec<Comment>,
    pub regular_expressions: Vec<Span>,
    /// The stretches that the parser has read and gone back over.
    pub rewinds: Vec<Span>,
    pub has_jsx: bool,
    jsx_name_has_namespace: bool,
    /// Where the latest token ends.
    end: u32,
    nesting: Nesting,
    /// The state before the latest token, which the parser may ask to have read another way.
    before_token: nesting::State,
    budget: Budget,
    stack_start: usize,
    stack_lowest: usize,
    reread_bytes_left: usize,
}

pub(super) struct Checkpoint<'a> {
    lexer: <Lexer<'a> as Tokens>::Checkpoint,
    place: Place,
}

#[derive(Clone, Copy)]
struct Place {
    end: u32,
    nesting: nesting::State,
    before_token: nesting::State,
}

impl<'a, const IS_PLAIN: bool> TokenObserver<'a, IS_PLAIN> {
    pub fn new(
        text: &'a str,
        code: Span,
        syntax: Syntax,
        flags: SyntaxFlags,
        budget: Budget,
    ) -> Self {
        let input =
            StringInput::new(&text[code.range()], BytePos(code.start + 1), BytePos(code.end + 1));
        let nesting = Nesting::new(syntax.typescript());
        let stack_start = stack::top();
        Self {
            lexer: Lexer::new(syntax, EsVersion::latest(), input, None),
            text,
            flags,
            comments: Vec::new(),
            regular_expressions: Vec::new(),
            rewinds: Vec::new(),
            has_jsx: false,
            jsx_name_has_namespace: false,
            end: code.start,
            before_token: nesting.state,
            nesting,
            budget,
            stack_start,
            stack_lowest: stack_start,
            reread_bytes_left: code.range().len() * REREADS + SPARE_REREAD_BYTES,
        }
    }

    pub fn stack_need(&self) -> StackNeed {
        StackNeed::of_tree(self.nesting.peak, self.stack_start - self.stack_lowest)
    }

    #[inline(always)]
    fn see(&mut self, token: &TokenAndSpan) {
        let place = span(token.span);
        if place.start > self.end + 1 {
            comments::collect(self.text, Span::new(self.end, place.start), &mut self.comments);
        }
        self.end = place.end;
        self.before_token = self.nesting.state;
        // A name in the middle of a line is the commonest token, and changes no depth.
        if token.token == Token::Ident && !token.had_line_break && self.nesting.pass_name() {
            return;
        }
        self.nesting.count(token.token, token.had_line_break);
        self.stack_lowest = self.stack_lowest.min(stack::top());
        if self.nesting.peak > self.budget.levels
            || self.stack_start - self.stack_lowest > self.budget.parser_bytes
        {
            stack::give_up(LimitError::Nesting);
        }
    }

    /// Sees a token that takes the place of the latest one.
    #[inline(never)]
    fn see_instead(&mut self, token: TokenAndSpan) -> TokenAndSpan {
        self.nesting.state = self.before_token;
        self.forget_from(span(token.span).start);
        self.see(&token);
        token
    }

    fn see_jsx_child(&mut self, token: TokenAndSpan) -> TokenAndSpan {
        self.has_jsx = true;
        self.nesting.end_chain();
        self.see_uninlined(token)
    }

    /// Sees a token off the hot path, so that [`Self::see`] is inlined only where that saves time.
    #[inline(never)]
    fn see_uninlined(&mut self, token: TokenAndSpan) -> TokenAndSpan {
        self.see(&token);
        token
    }

    #[cold]
    fn see_regular_expression(&mut self, token: &TokenAndSpan) {
        self.see_instead(*token);
        self.regular_expressions.push(span(token.span));
    }

    /// swc takes `# note` for the private name `#note`.
    #[cold]
    fn see_hash(&mut self, token: &TokenAndSpan) {
        if self.text[span(token.span).end as usize..].starts_with(char::is_whitespace) {
            self.lexer.add_error(Error::new(token.span, Kind::UnexpectedChar { c: '#' }));
        }
        self.see_uninlined(*token);
    }

    fn forget_from(&mut self, offset: u32) {
        while self.comments.pop_if(|comment| comment.span.start >= offset).is_some() {}
        while self.regular_expressions.pop_if(|literal| literal.start >= offset).is_some() {}
    }

    fn go_to(&mut self, place: Place) {
        let reread = self.end.saturating_sub(place.end) as usize;
        let Some(left) = self.reread_bytes_left.checked_sub(reread) else {
            stack::give_up(LimitError::Backtracking);
        };
        self.reread_bytes_left = left;
        if !IS_PLAIN && reread > 0 {
            self.rewinds.push(Span::new(place.end, self.end));
        }
        self.forget_from(place.end);
        (self.end, self.before_token) = (place.end, place.before_token);
        self.nesting.state = place.nesting;
    }

    /// Whether the latest tokens start an exported declaration or a generic arrow function.
    fn is_at_declaration(&self) -> bool {
        match (self.before_token.last, self.nesting.state.last) {
            // swc is stricter about Flow's types than Flow is.
            (Token::Export, Token::Type | Token::Interface) => !self.flags.flow(),
            (Token::Export | Token::Lt, word) => word.is_word(),
            (before, last) => before == Token::Async && last == Token::Lt,
        }
    }

    /// Annex B lets a plain function declaration be the whole body of a sloppy `if` or `else`.
    fn is_sloppy_function_body(&self, error: &Error) -> bool {
        let start = span(swc_common::Spanned::span(error)).start as usize;
        let after_keyword = self.text.get(start..).and_then(|rest| rest.strip_prefix("function"));
        *error.kind() == Kind::DeclNotAllowed
            && !self.ctx().contains(Context::Strict)
            && after_keyword.is_some_and(|rest| !rest.trim_start().starts_with('*'))
            && self.before_token.is_at_branch()
    }
}

/// Implements methods that only forward the call to the lexer.
macro_rules! forward {
    ($(fn $name:ident(&self $(, $argument:ident: $type:ty)*) $(-> $result:ty)?;)*) => {$(
        #[inline(always)]
        fn $name(&self $(, $argument: $type)*) $(-> $result)? {
            Tokens::$name(&self.lexer $(, $argument)*)
        }
    )*};
    ($(fn $name:ident(&mut self $(, $argument:ident: $type:ty)*) $(-> $result:ty)?;)*) => {$(
        #[inline(always)]
        fn $name(&mut self $(, $argument: $type)*) $(-> $result)? {
            Tokens::$name(&mut self.lexer $(, $argument)*)
        }
    )*};
}

impl<'a, const IS_PLAIN: bool> Tokens for TokenObserver<'a, IS_PLAIN> {
    type Checkpoint = Checkpoint<'a>;

    fn next_token(&mut self) -> TokenAndSpan {
        let token = self.lexer.next_token();
        match token.token {
            Token::Regex => self.see_regular_expression(&token),
            Token::Hash => self.see_hash(&token),
            _ => self.see(&token),
        }
        token
    }

    fn first_token(&mut self) -> TokenAndSpan {
        let token = self.lexer.first_token();
        self.see_uninlined(token)
    }

    fn scan_jsx_token(&mut self) -> TokenAndSpan {
        let token = Tokens::scan_jsx_token(&mut self.lexer);
        self.see_jsx_child(token)
    }

    fn scan_jsx_open_el_terminal_token(&mut self) -> TokenAndSpan {
        let token = self.lexer.scan_jsx_open_el_terminal_token();
        self.see_uninlined(token)
    }

    fn scan_jsx_attribute_value(&mut self) -> TokenAndSpan {
        let token = self.lexer.scan_jsx_attribute_value();
        self.see_uninlined(token)
    }

    fn scan_jsx_identifier(&mut self, start: BytePos) -> TokenAndSpan {
        let mut token = self.lexer.scan_jsx_identifier(start);
        self.has_jsx = true;
        let before = self.before_token.last;
        if std::mem::replace(&mut self.jsx_name_has_namespace, before == Token::Colon)
            && before == Token::Dot
        {
            // swc panics on `<a:b.c>`, and reports an error if it is given anything but a name.
            token.token = Token::Dot;
        }
        self.see_instead(token)
    }

    fn rescan_jsx_open_el_terminal_token(&mut self, reset: BytePos) -> TokenAndSpan {
        let token = self.lexer.rescan_jsx_open_el_terminal_token(reset);
        self.see_instead(token)
    }

    fn rescan_jsx_token(&mut self, reset: BytePos) -> TokenAndSpan {
        let token = self.lexer.rescan_jsx_token(reset);
        self.see_instead(token)
    }

    fn rescan_type_gt(&mut self, span: swc_common::Span) -> TokenAndSpan {
        let token = self.lexer.rescan_type_gt(span);
        self.see_instead(token)
    }

    fn rescan_template_token(&mut self, start: BytePos, at_backtick: bool) -> TokenAndSpan {
        let token = self.lexer.rescan_template_token(start, at_backtick);
        self.see_instead(token)
    }

    fn checkpoint_save(&self) -> Checkpoint<'a> {
        let Self { end, before_token, .. } = *self;
        let place = Place { end, nesting: self.nesting.state, before_token };
        Checkpoint { lexer: self.lexer.checkpoint_save(), place }
    }

    fn checkpoint_load(&mut self, checkpoint: Checkpoint<'a>) {
        self.lexer.checkpoint_load(checkpoint.lexer);
        self.go_to(checkpoint.place);
    }

    fn try_load_lookahead(&mut self, checkpoint: Checkpoint<'a>) -> bool {
        let is_loaded = self.lexer.try_load_lookahead(checkpoint.lexer);
        if is_loaded {
            self.go_to(checkpoint.place);
        }
        is_loaded
    }

    fn add_error(&mut self, error: Error) {
        if self.is_sloppy_function_body(&error) {
            self.lexer.add_module_mode_error(error);
        } else {
            self.lexer.add_error(error);
        }
    }

    #[inline(always)]
    fn syntax(&self) -> SyntaxFlags {
        if IS_PLAIN { self.flags.intersection(JAVASCRIPT_FLAGS) } else { self.flags }
    }

    /// swc ignores the errors in all that it reads speculatively, which may be a whole class. Where
    /// there is no other reading they are kept: it still takes them back if it abandons this one.
    #[inline(always)]
    fn set_ctx(&mut self, mut context: Context) {
        let starts_speculation = (context - self.ctx()).contains(Context::IgnoreError);
        if !IS_PLAIN && starts_speculation && self.is_at_declaration() {
            context.remove(Context::IgnoreError);
        }
        self.lexer.set_ctx(context);
    }

    /// The parser keeps each literal's spelling. Only a number's and a directive's are ever read.
    fn read_atom(&self, span: swc_common::Span) -> Atom {
        let spelling = self.lexer.read_string(span);
        let is_needed = spelling.len() == "'use strict'".len()
            || !spelling.starts_with(['"', '\''])
            || self.syntax().typescript();
        if is_needed { self.lexer.read_atom(span) } else { Atom::default() }
    }

    fn update_token_flags(&mut self, update: impl FnOnce(&mut TokenFlags)) {
        self.lexer.update_token_flags(update);
    }

    forward! {
        fn ctx(&self) -> Context;

        fn target(&self) -> EsVersion;
        fn read_string(&self, span: swc_common::Span) -> &str;

        fn start_pos(&self) -> BytePos;
        fn end_pos(&self) -> BytePos;
        fn has_errors(&self) -> bool;
        fn diagnostic_checkpoint_save(&self) -> (usize, usize);
        fn token_flags(&self) -> TokenFlags;
        fn clone_token_value(&self) -> Option<TokenValue>;
        fn get_token_value(&self) -> Option<&TokenValue>;
    }

    forward! {
        fn ctx_mut(&mut self) -> &mut Context;
        fn set_expr_allowed(&mut self, allow: bool);
        fn set_next_regexp(&mut self, start: Option<BytePos>);
        fn add_module_mode_error(&mut self, error: Error);
        fn take_errors(&mut self) -> Vec<Error>;
        fn take_script_module_errors(&mut self) -> Vec<Error>;
        fn diagnostic_checkpoint_load(&mut self, checkpoint: (usize, usize));
        fn swap_defer_comments(&mut self, defer: bool) -> Option<bool>;
        fn set_defer_comments(&mut self, defer: bool);
        fn take_token_value(&mut self) -> Option<TokenValue>;
        fn set_token_value(&mut self, value: Option<TokenValue>);
    }
}
