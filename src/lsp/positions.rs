//! Between byte offsets and LSP's lines and columns.

use gen_lsp_types::{Position, PositionEncodingKind, Range};

use crate::source::{SourceFile, Span};

/// The unit in which columns are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn of_kind(kind: &PositionEncodingKind) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|it| it.kind() == *kind)
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }

    /// A column past the end of its line means that end, and one inside a character its start.
    pub fn offset(self, source: &SourceFile, position: Position) -> u32 {
        let line = source.line_span(position.line as usize);
        let mut units = 0;
        let beyond = source.text()[line.range()].char_indices().find(|&(_, character)| {
            units += self.width(character);
            units > position.character as usize
        });
        beyond.map_or(line.end, |(index, _)| line.start + index as u32)
    }

    pub fn span(self, source: &SourceFile, range: Range) -> Span {
        let (start, end) = (self.offset(source, range.start), self.offset(source, range.end));
        Span::new(start.min(end), start.max(end))
    }
}

/// Converts many spans of one text, each in logarithmic time however long its line is.
pub struct Ranges<'a> {
    source: &'a SourceFile,
    /// For each wide character: its offset, and by how much bytes exceed units up to its end.
    excess: Vec<(u32, u32)>,
}

impl<'a> Ranges<'a> {
    pub fn new(source: &'a SourceFile, encoding: Encoding) -> Self {
        let text = if source.text().is_ascii() { "" } else { source.text() };
        let wide = text.char_indices().filter(|(_, character)| !character.is_ascii());
        let excess = wide.scan(0, |total, (offset, character)| {
            *total += character.len_utf8() - encoding.width(character);
            Some((offset as u32, *total as u32))
        });
        Self { source, excess: excess.collect() }
    }

    pub fn of(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }

    fn position(&self, offset: u32) -> Position {
        let offset = self.source.text().floor_char_boundary(offset as usize) as u32;
        let line = self.source.line_index(offset);
        let units_before = |offset: u32| {
            let before = &self.excess[..self.excess.partition_point(|&(at, _)| at < offset)];
            offset - before.last().map_or(0, |&(_, excess)| excess)
        };
        let character = units_before(offset) - units_before(self.source.line_span(line).start);
        Position { line: line as u32, character }
    }
}
