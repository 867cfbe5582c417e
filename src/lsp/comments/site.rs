//! The text around a finding.

use crate::diagnostic::Edit;
use crate::source::{FileKind, SourceFile, Span};
use crate::syntax::ParseOptions;

pub struct Site<'a> {
    pub source: &'a SourceFile,
    pub kind: FileKind,
    pub options: ParseOptions,
    pub span: Span,
}

/// One way to write a comment.
pub struct Placement {
    pub edit: Edit,
    /// It reaches the finding only if that is in the start tag that follows.
    pub is_for_tag: bool,
}

impl Placement {
    pub fn at(offset: u32, text: String) -> Self {
        Self { edit: Edit::insert(offset, text), is_for_tag: false }
    }
}

impl Site<'_> {
    pub fn line_index(&self) -> usize {
        self.source.line_index(self.span.start)
    }

    pub fn line(&self, index: usize) -> &str {
        &self.source.text()[self.source.line_span(index).range()]
    }

    pub fn indentation(&self, index: usize) -> &str {
        let line = self.line(index);
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// The text before and after `offset`, without the white space that meets there. A no-break
    /// space is text.
    pub fn around(&self, offset: u32) -> (&str, &str) {
        let (before, after) =
            self.source.text().split_at_checked(offset as usize).unwrap_or_default();
        (before.trim_ascii_end(), after.trim_ascii_start())
    }

    /// A block comment directly before the finding.
    pub fn inline(&self, words: &str) -> Placement {
        Placement::at(self.span.start, format!("/* {words} */ "))
    }

    /// A comment on a line of its own. Other tools' comments about the line stay directly above it.
    pub fn above(&self, index: usize, comment: &str) -> Placement {
        let is_attached = |&index: &usize| {
            let line = self.line(index).trim();
            let is_comment = line.starts_with("//")
                || [("/*", "*/"), ("{/*", "*/}"), ("<!--", "-->")]
                    .iter()
                    .any(|(open, close)| line.starts_with(open) && line.ends_with(close));
            is_comment && ["-next-line", "@ts-", "-ignore"].iter().any(|it| line.contains(it))
        };
        let first = (0..index).rev().take_while(is_attached).last().unwrap_or(index);
        let indentation = self.indentation(index);
        Placement::at(self.source.line_span(first).start, format!("{indentation}{comment}\n"))
    }
}
