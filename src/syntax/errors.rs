//! Turns swc's errors into the few that are worth reading.

use swc_common::Spanned;
use swc_ecma_parser::error::{Error, SyntaxError as Kind};

use super::Comment;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
}

pub(super) struct Faults {
    pub errors: Vec<SyntaxError>,
    /// The code is ungrammatical, so any tree is the parser's guess and must not be checked.
    pub is_fatal: bool,
    /// Some error is a `return` outside any function, which CommonJS allows.
    pub has_stray_return: bool,
}

/// Keeps every early error of grammatical code, but only the first mistake in the grammar itself,
/// because the errors after it are only its consequences.
pub(super) fn select(
    text: &str,
    code: Span,
    comments: &[Comment],
    fatal: Option<&Error>,
    recovered: &[Error],
) -> Faults {
    let code = without_trailing_trivia(text, code, comments);
    let grammar_errors = recovered
        .iter()
        .filter(|error| is_grammar_error(kind(error)) || is_cut_short(text, code, error))
        .chain(fatal);
    let first = grammar_errors.min_by_key(|error| error.span().lo);
    let describe = |error| describe(text, code, error);
    let errors = match first {
        Some(error) => vec![describe(error)],
        None => recovered.iter().map(describe).collect(),
    };
    let has_stray_return = recovered.iter().any(|error| *kind(error) == Kind::ReturnNotAllowed);
    Faults { errors, is_fatal: first.is_some(), has_stray_return }
}

const STRAY_RETURN: &str = "`return` is outside any function";

impl Faults {
    pub fn allow_stray_return(&mut self) {
        self.errors.retain(|error| error.message != STRAY_RETURN);
    }

    /// Adds early errors that swc lets through, and leaves one error for each place.
    pub fn add(&mut self, early_errors: impl Iterator<Item = SyntaxError>) {
        if !self.is_fatal {
            self.errors.extend(early_errors);
        }
        self.errors.sort_by_key(|error| error.span.start);
        self.errors.dedup_by_key(|error| error.span.start);
    }
}

/// An error at the end of the file is then shown where the code stops, not on a blank line below.
fn without_trailing_trivia(text: &str, code: Span, mut comments: &[Comment]) -> Span {
    let mut end = code.end;
    loop {
        end = code.start + text[Span::new(code.start, end).range()].trim_end().len() as u32;
        match comments.split_off_last() {
            Some(last) if last.span.end >= end && is_closed(*last, text) => end = last.span.start,
            _ => return Span::new(code.start, end),
        }
    }
}

fn is_closed(comment: Comment, text: &str) -> bool {
    !comment.block || text[comment.span.range()].ends_with("*/")
}

fn kind(error: &Error) -> &Kind {
    match error.kind() {
        Kind::WithLabel { inner, .. } => kind(inner),
        other => other,
    }
}

/// `const tot` with nothing after it is a line being typed, whose name is not yet the right one.
fn is_cut_short(text: &str, code: Span, error: &Error) -> bool {
    use Kind::{ConstDeclarationsRequireInitialization, PatVarWithoutInit};
    let after = text.get(super::span(error.span()).end as usize..code.end as usize);
    matches!(kind(error), ConstDeclarationsRequireInitialization | PatVarWithoutInit)
        && !after.unwrap_or_default().trim_start().starts_with([';', ','])
}

/// Whether the parser went on from this error by guessing at missing or stray tokens.
fn is_grammar_error(kind: &Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Eof | Expected(..)
            | ExpectedIdent
            | ExpectedSemi
            | ExpectedSemiForExprStmt { .. }
            | Unexpected { .. }
            | UnexpectedChar { .. }
            | UnexpectedTokenWithSuggestions { .. }
            | UnterminatedBlockComment
            | UnterminatedJSXContents
            | UnterminatedRegExp
            | UnterminatedStrLit
            | UnterminatedTpl
            | JSXExpectedClosingTag { .. }
            | JSXExpectedClosingTagForLtGt
            | EmptyParenExpr
            | InvalidExpr
            | InvalidPat
            | TS1003
            | TS1005
            | TS1009
            | TS1109
            | TS1110
            | TS1123
            | TS1185
    )
}

fn describe(text: &str, code: Span, error: &Error) -> SyntaxError {
    let reported = super::span(error.span());
    let inside =
        |offset: u32| text.floor_char_boundary(offset.clamp(code.start, code.end) as usize);
    let start = inside(reported.start);
    let span = Span::from(start..inside(reported.end).max(start));
    SyntaxError { span, message: message(kind(error), &text[span.range()]) }
}

/// Rewords the messages that name swc's internals, or that list every token there is.
fn message(kind: &Kind, found: &str) -> String {
    let token = match found.lines().next().map(str::trim) {
        None | Some("") => "the end of the code".to_owned(),
        Some(line) => format!("`{}`", &line[..line.floor_char_boundary(MAX_QUOTED_BYTES)]),
    };
    match kind {
        Kind::Eof => "the code ends too early".to_owned(),
        Kind::Expected(expected, _) => format!("expected `{expected}`, found {token}"),
        Kind::Unexpected { expected, .. } if !expected.contains(',') => {
            format!("expected {expected}, found {token}")
        }
        Kind::Unexpected { .. } => format!("did not expect {token} here"),
        Kind::ExpectedSemiForExprStmt { .. } | Kind::ExpectedSemi | Kind::TS1005 => {
            format!("expected `;` or an operator, found {token}")
        }
        Kind::ExpectedIdent | Kind::TS1003 => format!("expected a name, found {token}"),
        Kind::TS1109 => format!("expected an expression, found {token}"),
        Kind::InvalidPat | Kind::NotSimpleAssign => "this cannot be assigned to".to_owned(),
        Kind::DeclNotAllowed => "a declaration here needs braces around it".to_owned(),
        Kind::ReturnNotAllowed => STRAY_RETURN.to_owned(),
        Kind::TS1100 => "`eval` and `arguments` cannot be bound or assigned in strict mode".into(),
        _ => as_clause(&kind.msg()),
    }
}

const MAX_QUOTED_BYTES: usize = 40;

/// Puts another crate's sentence in the form of our messages: one line, no capital, no full stop.
pub(super) fn as_clause(sentence: &str) -> String {
    let mut clause = sentence.lines().next().unwrap_or_default().trim_end_matches('.').to_owned();
    let is_acronym = clause.chars().nth(1).is_some_and(|second| second.is_ascii_uppercase());
    if let Some(first) = clause.get_mut(..1).filter(|_| !is_acronym) {
        first.make_ascii_lowercase();
    }
    clause
}
