//! What makes a finding the same one after its file was edited: its code, never its position.

use std::hash::Hasher;

use fnv::FnvHasher;
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::source::SourceFile;

/// Bounds each part in bytes, so that a minified line costs no more than another.
const MOST_BYTES: usize = 80;

/// The text of a finding, with each run of white space reduced to one space.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Identity {
    /// The marked code, as far as it is on its first line.
    pub code: String,
    /// That line, which tells apart findings with the same code.
    pub line: String,
}

impl Identity {
    pub fn of(diagnostic: &Diagnostic, source: &SourceFile) -> Self {
        let span = diagnostic.span.range();
        let line = source.line_span(source.line_index(diagnostic.span.start)).range();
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
}

/// Gives the findings of one file ids that differ from each other and survive moved lines.
pub struct Fingerprints<'a> {
    name: &'a str,
    source: &'a SourceFile,
    seen: FxHashMap<u64, u32>,
}

impl<'a> Fingerprints<'a> {
    pub fn new(name: &'a str, source: &'a SourceFile) -> Self {
        Self { name, source, seen: FxHashMap::default() }
    }

    pub fn next(&mut self, diagnostic: &Diagnostic) -> String {
        let Identity { code, line } = Identity::of(diagnostic, self.source);
        // Services store these, so the hash must not change with the platform or the compiler.
        let mut hasher = FnvHasher::default();
        for part in [self.name, diagnostic.rule.name, &code, &line] {
            hasher.write(part.as_bytes());
            hasher.write(b"\0");
        }
        let occurrence = self.seen.entry(hasher.finish()).or_default();
        *occurrence += 1;
        hasher.write(&occurrence.to_le_bytes());
        format!("{:016x}", hasher.finish())
    }
}
