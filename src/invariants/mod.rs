//! What must hold for any input at all. The property tests here and the fuzzers in `.fuzz/` share it.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::Safety;
use crate::fix;
use crate::project::{FileReport, Options, Project};
use crate::source::{Entry, Files, Overlay, ReadError, SourceFile, Span};

/// Checks `text` as a file called `name`, and panics unless the check ends without an internal
/// error, every range lies on characters of the text, and the fixes leave code that parses.
pub fn assert_invariants(name: &str, target: Option<&str>, text: &str) {
    let (Some(report), is_all_read) = check(name, target, text) else { return };
    for found in &report.diagnostics {
        let evidence = found.evidence.iter().filter(|evidence| evidence.file.is_none());
        let edits = found.fixes.iter().flat_map(|fix| &fix.edits);
        let spans = evidence.map(|evidence| evidence.span).chain(edits.map(|edit| edit.span));
        let is_in_text = |span: Span| text.get(span.range()).is_some();
        assert!(spans.chain([found.span]).all(is_in_text), "{found:?} is not in {text:?}");
    }
    if report.has_syntax_errors {
        return;
    }
    for safety in [Safety::Safe, Safety::Unsafe] {
        let fixed = fix::select(&report.diagnostics, safety).apply(text).expect("edits overlap");
        let breaks = |(report, is_still_read): (Option<FileReport>, bool)| {
            report.is_some_and(|it| it.has_syntax_errors) || is_all_read && !is_still_read
        };
        let is_broken = fixed != text && breaks(check(name, target, &fixed));
        assert!(!is_broken, "{safety:?} fixes turn {text:?} into {fixed:?}");
    }
}

/// Also says whether all code in the markup could be read.
fn check(name: &str, target: Option<&str>, text: &str) -> (Option<FileReport>, bool) {
    let cwd = std::env::temp_dir();
    let path = cwd.join(name);
    let mut files = Overlay::new(Arc::new(NoFiles));
    files.insert(path.clone(), SourceFile::from_text(text.to_owned()));
    let targets = Vec::from_iter(target.map(str::to_owned));
    let options = Options { cwd, targets, all_files: true, ..Options::default() };
    let project = Project::new(Arc::new(files), options).expect("the target should exist");
    let mut outcome = project.check(&[path], &|| {});
    for problem in &outcome.problems {
        assert!(problem.message.contains("limit"), "{text:?} {}", problem.message);
    }
    (outcome.files.pop(), outcome.unread.is_empty())
}

struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: &Path) -> Result<SourceFile, ReadError> {
        Err(io::Error::from(io::ErrorKind::NotFound).into())
    }

    fn entry(&self, _: &Path) -> Option<Entry> {
        None
    }

    fn listing(&self, _: &Path) -> Option<Vec<PathBuf>> {
        Some(Vec::new())
    }
}

#[cfg(test)]
mod tests;
