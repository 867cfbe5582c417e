//! Whether a run takes a path, by its name, `exclude` and what git ignores.

use std::path::{Path, PathBuf};

use super::Project;
use super::paths::{PACKAGES_DIRECTORY, is_installed, is_sidecar};
use crate::config::{GIT_DIRECTORY, is_javascript_shebang};
use crate::source::{Entry, FileKind};

impl Project {
    /// Whether git ignores the path, or it is git's or a package manager's own.
    pub fn is_ignored(&self, path: &Path) -> bool {
        let entry = self.files.entry(path).unwrap_or(Entry::File);
        [GIT_DIRECTORY, PACKAGES_DIRECTORY].iter().any(|name| path.ends_with(name))
            || is_sidecar(path)
            || self.is_ignored_by_git(path, entry)
    }

    /// Whether jsvet reads a file with this extension or, if it has none, with its shebang.
    pub fn holds_code(&self, path: &Path) -> bool {
        match path.extension() {
            Some(_) => FileKind::of(path).is_some(),
            None => self.files.first_line(path).is_some_and(|line| is_javascript_shebang(&line)),
        }
    }

    /// Whether a walk would pass over the file.
    pub fn is_excluded(&self, path: &Path) -> bool {
        self.excludes(path, Entry::File) || self.flag_excludes(path, Entry::File)
    }

    /// Whether the file is there, and a walk would take it unless a flag says otherwise.
    pub fn includes(&self, path: &Path) -> bool {
        self.files.entry(path).is_some() && !self.excludes(path, Entry::File)
    }

    /// Whether `--exclude` names a file, or everything in a directory.
    pub(super) fn flag_excludes(&self, path: &Path, entry: Entry) -> bool {
        self.exclude_flag.iter().any(|patterns| patterns.exclude(path, entry))
    }

    /// Like [`Self::is_excluded`], without `--exclude`.
    pub(super) fn excludes(&self, path: &Path, entry: Entry) -> bool {
        let inner = path.strip_prefix(&self.options.cwd).unwrap_or(path);
        let is_other_kind = path.extension().is_some() && FileKind::of(path).is_none();
        is_installed(inner)
            || entry == Entry::File && (is_other_kind || is_sidecar(path))
            || self.config.excludes(path, entry)
            || self.is_ignored_by_git(path, entry)
    }

    fn is_ignored_by_git(&self, path: &Path, entry: Entry) -> bool {
        match self.folder_of(path) {
            Some(top) => self.ignores.is_ignored_below(top, path, entry),
            None => self.ignores.is_ignored(path, entry),
        }
    }

    /// The innermost directory above `path` that was asked for, and so is walked even if ignored.
    pub(super) fn folder_of(&self, path: &Path) -> Option<&PathBuf> {
        let above = self.options.folders.iter().filter(|folder| path.starts_with(folder));
        above.max().filter(|_| !self.options.force_exclude)
    }
}
