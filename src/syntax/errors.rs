//! Turns swc's errors into the few that are worth reading.

use swc_common::Spanned;
use swc_ecma_parser::error::{Error, SyntaxError as Kind};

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
/// because all that follows one is noise.
pub(super) fn sift(text: &str, code: Span, fatal: Option<&Error>, recovered: &[Error]) -> Faults {
    let derailing = recovered.iter().filter(|error| derails(kind(error))).chain(fatal);
    let first = derailing.min_by_key(|error| error.span().lo);
    let describe = |error| describe(text, code, error);
    let mut errors: Vec<_> = match first {
        Some(error) => vec![describe(error)],
        None => recovered.iter().map(describe).collect(),
    };
    errors.sort_by_key(|error| error.span.start);
    errors.dedup_by_key(|error| error.span.start);
    let has_stray_return = recovered.iter().any(|error| *kind(error) == Kind::ReturnNotAllowed);
    Faults { errors, is_fatal: first.is_some(), has_stray_return }
}

fn kind(error: &Error) -> &Kind {
    match error.kind() {
        Kind::WithLabel { inner, .. } => kind(inner),
        other => other,
    }
}

/// Whether the parser went on from this error by guessing at missing or stray tokens.
fn derails(kind: &Kind) -> bool {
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
    SyntaxError { span, message: kind(error).msg().into_owned() }
}
