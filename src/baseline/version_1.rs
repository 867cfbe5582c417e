//! The entries of version 1, which know a finding by its text.

use crate::report::Identity;
use crate::source::{SourceFile, Span};
use crate::words::{has_name, is_name_character};

/// Bounds each part of a [`Text`].
const MOST_BYTES: usize = 80;

/// The text of a finding, with each run of white space reduced to one space.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Text {
    /// The marked code, as far as it is on its first line.
    pub code: String,
    /// That line, which tells apart findings with the same code.
    pub line: String,
}

impl Text {
    /// Stored baselines depend on every detail of this.
    pub fn of(span: Span, source: &SourceFile) -> Self {
        let line = source.line_span(source.line_index(span.start)).range();
        let span = span.range();
        let words = |start: usize, end: usize| {
            let text = source.text();
            let end = text.floor_char_boundary(end.min(line.end).min(span.start + MOST_BYTES));
            let start = text.floor_char_boundary(start.min(end));
            text[start..end].split_whitespace().collect::<Vec<_>>().join(" ")
        };
        Self {
            code: words(span.start, span.end),
            line: words(line.start.max(span.start.saturating_sub(MOST_BYTES)), line.end),
        }
    }

    /// Whether the marked code may have gone on, past its line or the bound.
    pub fn may_be_cut(&self) -> bool {
        self.line.ends_with(&self.code)
    }

    /// What the identity's code starts with.
    pub fn start_of_code(&self) -> String {
        // The bound may fall inside a word.
        let is_clipped = self.code.len() + char::MAX_LEN_UTF8 > MOST_BYTES;
        let whole_words = self.code.trim_end_matches(is_name_character);
        Identity::start_of_code(if is_clipped { whole_words } else { &self.code })
    }

    /// Whether one marks a part of what the other marks, given that they are on one line.
    pub fn overlaps(&self, other: &Self) -> bool {
        let holds = |whole: &str, part: &str| {
            has_name(whole, part) || whole.contains(part) && !has_name(part, part)
        };
        holds(&self.code, &other.code) || holds(&other.code, &self.code)
    }
}
