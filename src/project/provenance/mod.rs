//! Tells the project's own code from third-party and generated files, which a check leaves out.

mod content;
mod exclusion_files;
mod folders;
mod linter_ignores;

use std::path::{Path, PathBuf};

pub(super) use exclusion_files::ExclusionFiles;
pub use exclusion_files::file_names;

use super::Project;
use super::exclusion::Exclusion;
use super::paths::{has_minified_name, kind_of};
use crate::config::{RuleLevel, Settings};
use crate::diagnostic::{Diagnostic, Family, Safety, Severity};
use crate::source::{DecodeError, FileKind, ReadError, SourceFile};
use crate::syntax::markup;

impl Project {
    /// Reads a file that is to be checked, or says why it is left out.
    pub(super) fn read_own(
        &self,
        path: &Path,
        settings: &Settings,
    ) -> Result<Result<SourceFile, Exclusion>, ReadError> {
        let is_named = !self.options.force_exclude && self.options.named.contains(path);
        let is_page_template = matches!(FileKind::of(path), Some(FileKind::Template(_)));
        let template = (is_page_template && !is_named).then(|| self.files.read(path));
        if template.as_ref().is_some_and(|read| has_no_code(path, read)) {
            return Ok(Err(Exclusion::NoCode));
        }
        let read = || template.unwrap_or_else(|| self.files.read(path));
        if self.options.all_files || settings.all_files || is_named {
            return read().map(Ok);
        }
        let asked_for = self.folder_of(path).map(PathBuf::as_path);
        let declared = self.exclusion_files.about(self, path, asked_for);
        if let Some(reason) = declared.foreign {
            return Ok(Err(reason));
        }
        if declared.is_own {
            return read().map(Ok);
        }
        // A folder that was asked for is checked whatever it is called.
        let counts = |folder: &Path| !asked_for.is_some_and(|it| it.starts_with(folder));
        let cwd = &self.options.cwd;
        let top = if settings.root.starts_with(cwd) { cwd } else { &settings.root };
        if let Some(reason) = by_name(path, top, counts) {
            return Ok(Err(reason));
        }
        match read() {
            Ok(source) => {
                let reason = self.by_content(path, source.text(), top, counts);
                Ok(reason.map_or(Ok(source), Err))
            }
            Err(ReadError::Decode(error)) if is_video(path, error) => {
                Ok(Err(Exclusion::NotCode("video or other binary data")))
            }
            Err(error) => Err(error),
        }
    }

    /// Whether a file is a library or a tool's output by its own look, however the run was started.
    pub(super) fn looks_foreign(&self, path: &Path, text: &str, root: &Path) -> bool {
        by_name(path, root, |_| true).is_some()
            || self.by_content(path, text, root, |_| true).is_some()
    }

    /// Nobody mends a library that was pasted into a file or copied into a folder, so findings there
    /// do not block.
    pub(super) fn soften_copied_code(
        &self,
        path: &Path,
        text: &str,
        diagnostics: &mut [Diagnostic],
        settings: &Settings,
    ) {
        let lines = content::minified_lines(text);
        let is_copy = folders::is_in_licensed_copy(&*self.files, path, &settings.root);
        for found in diagnostics.iter_mut().filter(|found| found.rule.family != Family::Meta) {
            let line = lines.get(lines.partition_point(|line| line.end <= found.span.start));
            let is_pasted = line.is_some_and(|line| line.start <= found.span.start);
            if (is_pasted || is_copy) && settings.severity(found.rule) == RuleLevel::Default {
                found.severity = Severity::Warning;
                found.fixes.retain(|fix| fix.safety == Safety::Safe);
            }
        }
    }

    fn by_content(
        &self,
        path: &Path,
        text: &str,
        top: &Path,
        counts: impl Fn(&Path) -> bool,
    ) -> Option<Exclusion> {
        content::judge(path, text)
            .or_else(|| folders::released_library(&*self.files, path, text, top, counts))
    }
}

/// Most PHP files are not pages, and other programs use a template's extensions for binary data.
fn has_no_code(template: &Path, read: &Result<SourceFile, ReadError>) -> bool {
    match read {
        Ok(source) => !markup::read(source.text(), kind_of(template)).has_code(),
        Err(error) => matches!(error, ReadError::Decode(_)),
    }
}

fn by_name(path: &Path, top: &Path, counts: impl Fn(&Path) -> bool) -> Option<Exclusion> {
    has_minified_name(path)
        .then_some(Exclusion::Minified)
        .or_else(|| folders::judge(path, top, counts))
}

/// MPEG transport streams share TypeScript's extension.
fn is_video(path: &Path, error: DecodeError) -> bool {
    let has_extension = |it: &str| path.extension().is_some_and(|ext| ext.eq_ignore_ascii_case(it));
    (has_extension("ts") || has_extension("mts"))
        && (error == DecodeError::Binary || content::starts_as_video(path))
}
