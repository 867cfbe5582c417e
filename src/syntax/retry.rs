//! Reads a script again with edits where swc refuses valid code, or blames the wrong place.

use super::grammar::{Grammar, ParseAttempt};
use super::{LimitError, gaps, rewrite, speculation};
use crate::diagnostic::Edit;
use crate::source::Span;

/// A script may be parsed again this many times, plus [`SPARE_RETRY_BYTES`] in all.
const RETRIES: usize = 16;
const SPARE_RETRY_BYTES: usize = 4 << 20;

/// An error is followed into this many speculative readings, one inside the other.
const MAX_SPECULATION_DEPTH: usize = 8;

/// Parses `code`. Only a script that swc refuses is read more than once.
pub(super) fn read(grammar: Grammar, text: &str, code: Span) -> Result<ParseAttempt, LimitError> {
    let bytes_left = code.range().len() * RETRIES + SPARE_RETRY_BYTES;
    let mut retries = Retries { grammar, text, code, bytes_left };
    let mut stand_ins = Vec::new();
    let mut attempt = retries.locate_error(grammar.read(text, code)?, &stand_ins);
    while let Some(refused) = attempt.stopped_at()
        && let Some(stand_in) = gaps::stand_in(grammar, text, code, refused)
    {
        stand_ins.extend(stand_in);
        let next = retries.read(&stand_ins)?;
        let next = retries.locate_error(next, &stand_ins);
        // The code only looked like that form.
        if next.stopped_at().is_some_and(|it| it.start < refused.end.max(refused.start + 1)) {
            break;
        }
        attempt = next;
    }
    Ok(attempt)
}

struct Retries<'a> {
    grammar: Grammar,
    text: &'a str,
    code: Span,
    bytes_left: usize,
}

impl Retries<'_> {
    fn read(&mut self, edits: &[Edit]) -> Result<ParseAttempt, LimitError> {
        let left = self.bytes_left.checked_sub(self.code.range().len());
        self.bytes_left = left.ok_or(LimitError::Retries)?;
        rewrite::read(self.grammar, self.text, self.code, edits.to_vec())
    }

    /// Moves the error of a failed attempt into the readings that were abandoned around it, from
    /// the outermost to the innermost.
    fn locate_error(&mut self, mut attempt: ParseAttempt, stand_ins: &[Edit]) -> ParseAttempt {
        let mut edits = stand_ins.to_vec();
        while let (Some(error), Some(reading)) = (attempt.stopped_at(), attempt.abandoned)
            && edits.len() < stand_ins.len() + MAX_SPECULATION_DEPTH
            && let Some(edit) = speculation::commit_to(self.text, reading, error.start)
        {
            edits.push(edit);
            // A limit is no reason to withhold the error already found.
            let Ok(next) = self.read(&edits) else { break };
            if !next
                .stopped_at()
                .is_some_and(|it| it.start > error.start && it.start <= reading.end)
            {
                break;
            }
            attempt = next;
        }
        attempt
    }
}
