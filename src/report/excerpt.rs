//! The few lines that one finding shows, clipped and made printable.
//!
//! codespan-reporting prints whole lines as they are. Giving it an excerpt instead of the file
//! bounds the cost of a finding however long its line, and keeps control characters out.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::ops::Range;

use codespan_reporting::files::{Error, Files, Location};

use super::Printable;
use crate::source::{SourceFile, Span};

/// Lines up to this many bytes are shown whole.
const LONG_LINE: usize = 160;
/// The bytes of a long line that are shown on each side of a mark.
const MARGIN: usize = 40;
/// A span over more lines is marked on its first line alone.
const MOST_LINES: usize = 6;

pub struct Excerpt<'a> {
    name: String,
    source: &'a SourceFile,
    text: String,
    /// Where each shown line of the file is in `text`.
    lines: BTreeMap<usize, Range<usize>>,
    /// Where each end of a span, an offset in the file, is in `text`.
    marks: BTreeMap<usize, usize>,
}

impl<'a> Excerpt<'a> {
    pub fn new(name: &str, source: &'a SourceFile, spans: impl Iterator<Item = Span>) -> Self {
        let mut marks_by_line = BTreeMap::<usize, BTreeSet<usize>>::new();
        for span in spans {
            let shown = shown_part(source, span);
            let [first, last] = [shown.start, shown.end].map(|at| source.line_index(at as u32));
            // A gap of one line between two marked ones is printed in full, so it must be here.
            for index in first..=last + 1 {
                marks_by_line.entry(index).or_default();
            }
            marks_by_line.entry(first).or_default().insert(shown.start);
            marks_by_line.entry(last).or_default().insert(shown.end);
        }
        let mut excerpt = Self {
            name: Printable(name).to_string(),
            source,
            text: String::new(),
            lines: BTreeMap::new(),
            marks: BTreeMap::new(),
        };
        for (index, marks) in marks_by_line {
            excerpt.push_line(index, &marks);
        }
        excerpt
    }

    /// The place in this excerpt of a span that it was made for.
    pub fn range(&self, span: Span) -> Range<usize> {
        let shown = shown_part(self.source, span);
        self.marks[&shown.start]..self.marks[&shown.end]
    }

    fn push_line(&mut self, index: usize, marks: &BTreeSet<usize>) {
        let line = self.source.line_span(index).range();
        let is_long = line.len() > LONG_LINE;
        let start = self.text.len();
        let mut from = line.start;
        for &mark in marks {
            let lead = if from == line.start { 0 } else { MARGIN };
            self.push_code(from..mark, is_long.then_some((lead, MARGIN)));
            self.marks.insert(mark, self.text.len());
            from = mark;
        }
        self.push_code(from..line.end, is_long.then_some((MARGIN, 0)));
        self.text.push('\n');
        self.lines.insert(index, start..self.text.len());
    }

    /// Appends code, or only so many bytes of its head and of its tail.
    fn push_code(&mut self, range: Range<usize>, kept: Option<(usize, usize)>) {
        let code = &self.source.text()[range];
        // Writing to a string cannot fail.
        let _ = match kept {
            Some((head, tail)) if code.len() > head + tail => {
                let head = &code[..code.floor_char_boundary(head)];
                let tail = &code[code.ceil_char_boundary(code.len() - tail)..];
                write!(self.text, "{}…{}", Printable(head), Printable(tail))
            }
            _ => write!(self.text, "{}", Printable(code)),
        };
    }
}

/// The part of `span` that is marked. Neither end lies inside a character or a line end.
fn shown_part(source: &SourceFile, span: Span) -> Range<usize> {
    let first = source.line_index(span.start);
    let last = source.line_index(span.end.saturating_sub(1).max(span.start));
    let last = if last - first < MOST_LINES { last } else { first };
    let within = |offset: u32, index| {
        source.text().floor_char_boundary(offset.min(source.line_span(index).end) as usize)
    };
    within(span.start, first)..within(span.end.max(span.start), last)
}

/// The excerpts of one finding. A file's id is its index.
pub struct Excerpts<'a>(pub Vec<Excerpt<'a>>);

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        let found = self.0[id].lines.iter().find(|(_, range)| range.contains(&offset));
        found.map(|(&index, _)| index).ok_or(Error::InvalidCharBoundary { given: offset })
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, Error> {
        self.0[id].lines.get(&index).cloned().ok_or(Error::FileMissing)
    }

    fn location(&'a self, id: usize, offset: usize) -> Result<Location, Error> {
        let excerpt = &self.0[id];
        let found = excerpt.marks.iter().find(|&(_, &in_excerpt)| in_excerpt == offset);
        let (&in_file, _) = found.ok_or(Error::InvalidCharBoundary { given: offset })?;
        let position = excerpt.source.position(in_file as u32);
        Ok(Location {
            line_number: position.line as usize,
            column_number: position.column as usize,
        })
    }
}

#[cfg(test)]
mod tests {
    use codespan_reporting::diagnostic::{Diagnostic, Label};
    use codespan_reporting::term::{Config, emit_into_string};
    use proptest::prelude::*;

    use super::*;

    fn render(text: &str, spans: &[Span]) -> String {
        let source = SourceFile::from_text(text.to_owned());
        let excerpt = Excerpt::new("a.js", &source, spans.iter().copied());
        let labels = spans.iter().map(|&span| Label::primary(0, excerpt.range(span))).collect();
        let diagnostic = Diagnostic::error().with_labels(labels);
        emit_into_string(&Config::default(), &Excerpts(vec![excerpt]), &diagnostic).unwrap()
    }

    #[test]
    fn a_long_line_is_clipped_and_keeps_its_column() {
        let text = format!("{0}here{0}", "é".repeat(5000));
        let shown = render(&text, &[Span::new(10_000, 10_004)]);
        assert!(shown.contains("a.js:1:5001\n"), "{shown}");
        assert!(shown.contains(&format!("1 │ …{0}here{0}…\n", "é".repeat(20))), "{shown}");
        assert!(shown.contains(&format!("  │ {}^^^^\n", " ".repeat(21))), "{shown}");
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_spans_render_without_controls(
            text in "([\r\n]|\r\n|[aé😀\t\u{1b}]{1,120}){0,12}",
            spans in prop::collection::vec((0..900u32, 0..300u32), 1..4),
        ) {
            let spans: Vec<_> = spans.iter().map(|&(at, length)| Span::new(at, at + length)).collect();
            let shown = render(&text, &spans);
            prop_assert_eq!(shown.find(['\u{1b}', '\r']), None);
        }
    }
}
