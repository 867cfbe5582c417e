//! Adds its place in the original source to each finding of a file with an inline source map.

use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::source::{FileKind, SourceFile, source_map};
use crate::syntax::{Comment, Parsed};

/// Tools write the map last, or just before a line or two such as `//# sourceURL`.
const TRAILING_COMMENTS: usize = 4;

/// The map itself is read only if there turn out to be findings.
pub(super) fn map_comment(path: &Path, text: &str, parsed: &Parsed) -> Option<Comment> {
    let mut trailing = parsed.comments.iter().rev().take(TRAILING_COMMENTS);
    let comment = *trailing.find(|comment| source_map::payload(comment.body(text)).is_some())?;
    // In a page a map counts lines from its own script, and a bundle may have one for each part.
    let code_after = parsed.comments.last().map(|last| text[last.span.end as usize..].trim());
    let is_markup = FileKind::of(path).is_some_and(FileKind::is_markup);
    (!is_markup && code_after == Some("")).then_some(comment)
}

/// Takes sorted findings. Gives a note instead if the map cannot be read.
pub(super) fn trace(
    comment: Comment,
    source: &SourceFile,
    diagnostics: &mut [Diagnostic],
) -> Option<String> {
    let payload =
        source_map::payload(comment.body(source.text())).filter(|_| !diagnostics.is_empty())?;
    match source_map::origins(payload, source, diagnostics.iter().map(|found| found.span.start)) {
        Ok(origins) => {
            diagnostics
                .iter_mut()
                .zip(origins)
                .for_each(|(found, origin)| found.origin = origin.map(Box::new));
            None
        }
        Err(cause) => Some(format!("its inline source map was ignored: {cause}")),
    }
}
