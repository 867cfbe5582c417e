//! Byte ranges in a file's decoded text.

use std::ops::Range;

/// A half-open byte range in decoded text, counted from 0 after any byte-order mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The empty range at `offset`, where an insertion goes.
    pub const fn at(offset: u32) -> Self {
        Self::new(offset, offset)
    }

    pub const fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// What is left of it without `holes`, which are in order.
    pub fn around(self, holes: impl Iterator<Item = Self>) -> Vec<Self> {
        let (mut parts, mut start) = (Vec::new(), self.start);
        for hole in holes.chain([Self::at(self.end)]) {
            parts.extend((start < hole.start).then_some(Self::new(start, hole.start)));
            start = start.max(hole.end);
        }
        parts
    }

    pub const fn contains(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

impl From<Range<usize>> for Span {
    /// Offsets fit in 32 bits because no file past the size limit is read or parsed.
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start as u32, range.end as u32)
    }
}
