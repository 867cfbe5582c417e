//! Lists source files as TypeScript's wildcards do. Unlike the project's walk, it enters other
//! packages and takes what git ignores.

use std::path::{Path, PathBuf};

use super::Resolver;
use super::glob::Glob;
use crate::config::{GIT_DIRECTORY, PACKAGE_FILE};
use crate::project::paths::PACKAGES_DIRECTORY;
use crate::source::FileKind;

/// Where a search for the files of one pattern stops.
const MOST_ENTRIES: usize = 50_000;
const MOST_DEPTH: usize = 12;

impl Resolver {
    /// The source files that fit a pattern.
    pub fn files_matching(&self, directory: &Path, pattern: &str) -> Vec<PathBuf> {
        let glob = Glob::new(directory, pattern);
        if !self.is_in_project(directory, &glob.base) {
            return Vec::new();
        }
        let parts = glob.rest.split_terminator('/').count();
        let depth = if glob.rest.contains("**") { MOST_DEPTH } else { parts };
        let mut files = self.files_under(&glob.base, depth, &|_| true);
        files.retain(|file| glob.matches(file));
        files
    }

    /// The source files in the directories that `enters` allows.
    pub fn sources_under(&self, top: &Path, enters: &dyn Fn(&Path) -> bool) -> Vec<PathBuf> {
        self.files_under(top, MOST_DEPTH, enters)
    }

    /// A pattern such as `/**` in a configuration must not start a walk of the whole disk.
    pub(super) fn is_in_project(&self, configured_in: &Path, place: &Path) -> bool {
        let is_top = |directory: &Path| {
            directory == configured_in
                || self.sources.reader.is_file(&directory.join(PACKAGE_FILE))
                || directory.join(GIT_DIRECTORY).exists()
        };
        configured_in.ancestors().any(|directory| place.starts_with(directory) && is_top(directory))
    }

    /// It skips hidden and installed files. It follows no
    /// link to a directory, which may lead back or out of the project.
    fn files_under(
        &self,
        top: &Path,
        depth: usize,
        enters: &dyn Fn(&Path) -> bool,
    ) -> Vec<PathBuf> {
        let reader = &self.sources.reader;
        if reader.is_file(top) {
            return vec![top.to_owned()];
        }
        let (mut files, mut level, mut seen) = (Vec::new(), vec![top.to_owned()], 0);
        for _ in 0..depth {
            for directory in std::mem::take(&mut level) {
                if seen > MOST_ENTRIES {
                    return files;
                }
                let names = reader.names_in(&directory);
                seen += names.len();
                let shown =
                    names.iter().filter(|it| !it.starts_with('.') && *it != PACKAGES_DIRECTORY);
                for path in shown.map(|name| directory.join(name)) {
                    if FileKind::of(&path).is_some() {
                        files.push(path);
                    } else if reader.is_directory(&path) && !path.is_symlink() && enters(&path) {
                        level.push(path);
                    }
                }
            }
        }
        files
    }
}
