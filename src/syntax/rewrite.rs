//! Parses an edited copy of a script, and moves every position back to the original.

use swc_common::BytePos;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::LimitError;
use super::grammar::{Grammar, ParseAttempt};
use crate::diagnostic::Edit;
use crate::source::Span;

/// Reads `code` as if `edits` had been made. Insertions at one place keep their order.
pub(super) fn read(
    grammar: Grammar,
    text: &str,
    code: Span,
    mut edits: Vec<Edit>,
) -> Result<ParseAttempt, LimitError> {
    edits.sort_by_key(|edit| edit.span);
    let mut rewritten = Rewritten::default();
    rewritten.copy_edited(text, code, &edits);
    rewritten.read(grammar)
}

/// Code made of pieces of a file, in any order, and of new text.
#[derive(Default)]
pub(super) struct Rewritten {
    code: String,
    changes: Vec<Change>,
}

impl Rewritten {
    /// Adds text that stands for `origin`.
    pub fn push(&mut self, text: &str, origin: Span) {
        let new = Span::from(self.code.len()..self.code.len() + text.len());
        self.changes.push(Change { old: origin, new });
        self.code.push_str(text);
    }

    /// Adds a piece of `text`. `edits` are in order, and one inside a replaced stretch is dropped with it.
    pub fn copy_edited(&mut self, text: &str, piece: Span, edits: &[Edit]) {
        self.push("", Span::at(piece.start));
        let mut copied_to = piece.start;
        for edit in edits {
            if edit.span.start >= copied_to {
                self.code.push_str(&text[Span::new(copied_to, edit.span.start).range()]);
                self.push(&edit.text, edit.span);
                copied_to = edit.span.end;
            }
        }
        self.code.push_str(&text[Span::new(copied_to, piece.end).range()]);
    }

    pub fn read(self, grammar: Grammar) -> Result<ParseAttempt, LimitError> {
        let mut attempt = grammar.read(&self.code, Span::from(0..self.code.len()))?;
        Origins(self.changes).restore(&mut attempt);
        Ok(attempt)
    }
}

struct Change {
    old: Span,
    new: Span,
}

/// Changes in the order of the new text, the first of which is at its start. What lies between two
/// was copied from after the first.
struct Origins(Vec<Change>);

impl Origins {
    fn restore(&mut self, attempt: &mut ParseAttempt) {
        let comments = attempt.comments.iter_mut().map(|comment| &mut comment.span);
        let errors = attempt.faults.errors.iter_mut().map(|error| &mut error.span);
        for span in comments.chain(errors).chain(&mut attempt.abandoned) {
            *span = self.original(*span);
        }
        if let Some(script) = &mut attempt.script {
            script.stack.provide(|| script.program.visit_mut_with(self));
        }
    }

    /// A span that touches new text grows to cover the text that was replaced.
    fn original(&self, span: Span) -> Span {
        let beyond =
            |change: &Change, offset: u32| change.old.end + offset.saturating_sub(change.new.end);
        let first = &self.0[self.0.partition_point(|change| change.new.start <= span.start) - 1];
        let start =
            if span.start < first.new.end { first.old.start } else { beyond(first, span.start) };
        let before_end = self.0.partition_point(|change| change.new.start < span.end);
        let end = beyond(&self.0[before_end.saturating_sub(1)], span.end);
        Span::new(start, end.max(start))
    }
}

impl VisitMut for Origins {
    fn visit_mut_span(&mut self, span: &mut swc_common::Span) {
        if !span.is_dummy() {
            let original = self.original(super::span(*span));
            (span.lo, span.hi) = (BytePos(original.start + 1), BytePos(original.end + 1));
        }
    }
}
