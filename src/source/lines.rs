//! From byte offsets to lines and columns.

use super::Span;

/// A place as people count it: lines and characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl std::fmt::Display for Position {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Lines {
    starts: Vec<u32>,
    /// The characters before each block, so that a column costs the same on a line of any length.
    characters_before_block: Vec<u32>,
}

const BLOCK_BYTES: usize = 256;

impl Lines {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
            .map(|at| at as u32 + 1);
        let totals = bytes.chunks(BLOCK_BYTES).scan(0, |total, block| {
            *total += count_characters(block);
            Some(*total)
        });
        Self {
            starts: [0].into_iter().chain(ends).collect(),
            characters_before_block: [0].into_iter().chain(totals).collect(),
        }
    }

    pub fn index(&self, offset: u32) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    pub fn span(&self, text: &str, index: usize) -> Span {
        let start_of = |index| self.starts.get(index).map_or(text.len(), |&start| start as usize);
        let start = start_of(index);
        let line = text[start..start_of(index.saturating_add(1))].trim_end_matches(['\n', '\r']);
        Span::from(start..start + line.len())
    }

    pub fn position(&self, text: &str, offset: u32) -> Position {
        let offset = offset.min(text.len() as u32);
        let index = self.index(offset);
        let before = |offset: u32| {
            let block = offset as usize / BLOCK_BYTES;
            let rest = &text.as_bytes()[block * BLOCK_BYTES..offset as usize];
            self.characters_before_block[block] + count_characters(rest)
        };
        Position { line: index as u32 + 1, column: before(offset) - before(self.starts[index]) + 1 }
    }
}

/// Counts the bytes that start a character, so a block may begin or end inside one.
fn count_characters(bytes: &[u8]) -> u32 {
    bytes.iter().map(|byte| u32::from(byte & 0b1100_0000 != 0b1000_0000)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let text = "a\r\nb\rc\n\nd\u{2028}e";
        let lines = Lines::new(text);
        let found: Vec<_> = (0..6).map(|index| &text[lines.span(text, index).range()]).collect();
        assert_eq!(found, ["a", "b", "c", "", "d\u{2028}e", ""]);
    }

    #[test]
    fn columns_count_characters_across_blocks() {
        let text = format!("é\n{}", "€😀x".repeat(200));
        let lines = Lines::new(&text);
        for (column, (offset, _)) in (1..).zip(text.char_indices().skip(2)) {
            assert_eq!(lines.position(&text, offset as u32), Position { line: 2, column });
        }
        assert_eq!(lines.position(&text, u32::MAX), Position { line: 2, column: 601 });
    }
}
