//! How the lines of a text correspond to those of an earlier one.
//!
//! They are compared here rather than read from git's patch, so that they are jsvet's lines in any
//! encoding and with any line ends, and still right for a text that fixes have changed.

use crate::source::{Hunk, SourceFile, hunks};

pub struct LineDiff {
    /// In order.
    pub hunks: Vec<Hunk>,
}

impl LineDiff {
    pub fn new(old: Option<&SourceFile>, now: &SourceFile) -> Self {
        Self { hunks: hunks(&old.map(lines).unwrap_or_default(), &lines(now)) }
    }

    /// Where a line was before, unless it is new or changed.
    pub fn old_line(&self, line: usize) -> Option<usize> {
        let started = self.hunks.partition_point(|hunk| hunk.new.start <= line);
        match self.hunks[..started].last() {
            Some(hunk) => line.checked_sub(hunk.new.end).map(|after| hunk.old.end + after),
            None => Some(line),
        }
    }
}

fn lines(source: &SourceFile) -> Vec<&[u8]> {
    let last = source.line_index(u32::MAX);
    (0..=last).map(|index| &source.text().as_bytes()[source.line_span(index).range()]).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_line_that_is_not_new_was_the_same_before(old in "[abc\n]{0,30}", now in "[abc\n]{0,30}") {
            let [old, now] = [old, now].map(SourceFile::from_text);
            let diff = LineDiff::new(Some(&old), &now);
            prop_assert_eq!(diff.hunks.is_empty(), old.text() == now.text());
            for (index, line) in lines(&now).into_iter().enumerate() {
                prop_assert!(diff.old_line(index).is_none_or(|it| lines(&old)[it] == line));
            }
        }
    }
}
