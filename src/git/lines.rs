//! How the lines of a text correspond to those of an earlier one.
//!
//! They are compared here rather than read from git's patch, so that they are jsvet's lines in any
//! encoding and with any line ends, and still right for a text that fixes have changed.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::source::SourceFile;

pub struct LineDiff {
    /// In order.
    pub hunks: Vec<Hunk>,
}

/// Lines that were replaced, by their indexes. Either range may be empty.
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl LineDiff {
    pub fn new(old: Option<&SourceFile>, now: &SourceFile) -> Self {
        let (old, now) = (old.map(lines).unwrap_or_default(), lines(now));
        let changes = capture_diff_slices(Algorithm::Myers, &old, &now).into_iter();
        // The side that a change leaves empty is placed by counting, since the diff's own index for
        // it is not always right.
        let (mut hunks, mut old_end, mut new_end) = (Vec::new(), 0, 0);
        for change in changes {
            let old = old_end..old_end + change.old_range().len();
            let new = new_end..new_end + change.new_range().len();
            (old_end, new_end) = (old.end, new.end);
            hunks.extend((change.tag() != DiffTag::Equal).then_some(Hunk { old, new }));
        }
        Self { hunks }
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

fn lines(source: &SourceFile) -> Vec<&str> {
    let last = source.line_index(u32::MAX);
    (0..=last).map(|index| &source.text()[source.line_span(index).range()]).collect()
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
