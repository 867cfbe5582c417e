//! Lists the files to check, and the files around them that a check may need.

use std::path::{Path, PathBuf};
use std::{fs, io};

use rustc_hash::FxHashSet;

use super::memo::Memo;
use super::paths::{has_extension, has_minified_name};
use super::walk::{Breadth, Discovery, Purpose, Walk};
use super::{PathGlob, Problem, Project};
use crate::knowledge::UNREAD_EXTENSIONS;
use crate::source::{Entry, FileKind, ReadError, normalize};

const NO_MATCH: &str = "matches no file that jsvet checks";

/// The lists that many files ask for, by the directory that was walked.
#[derive(Default)]
pub(super) struct Listings {
    declaration_files: Memo<Vec<PathBuf>>,
    sources: Memo<Vec<PathBuf>>,
}

impl Project {
    /// The files that `paths` name or hold.
    pub fn discover(&self, paths: &[PathBuf], breadth: Breadth) -> Discovery {
        let mut found = Discovery::default();
        let is_skipped = |path: &Path, entry| {
            self.excludes(path, entry)
                || self.flag_excludes(path, entry)
                || breadth == Breadth::Sources && has_minified_name(path)
        };
        for path in paths.iter().map(|path| normalize(&self.options.cwd.join(path))) {
            match self.files.entry(&path) {
                Some(entry) if self.options.force_exclude && is_skipped(&path, entry) => {}
                Some(Entry::File) => found.files.push(path),
                Some(Entry::Directory) => {
                    Walk::run(self, &path, Purpose::Check(breadth), &mut found)
                }
                None if let Some(glob) = PathGlob::of(&path) => {
                    let mut below = Discovery::default();
                    Walk::run(self, &glob.base, Purpose::Check(breadth), &mut below);
                    below.files.retain(|file| glob.holds(file));
                    let is_empty = below.files.is_empty();
                    found.problems.extend(is_empty.then(|| Problem::new(&path, NO_MATCH)));
                    found.files.append(&mut below.files);
                    found.unread.extend(below.unread.into_iter().filter(|file| glob.holds(file)));
                    found.directories.append(&mut below.directories);
                    // Matches may lie in a directory that could not be read.
                    let may_hide = |it: &Problem| glob.may_reach(&it.path);
                    found.problems.extend(below.problems.into_iter().filter(may_hide));
                }
                None => found.problems.push(match fs::metadata(&path) {
                    Err(error) if error.kind() != io::ErrorKind::NotFound => {
                        Problem::new(&path, ReadError::Io(error))
                    }
                    _ => Problem::new(&path, "does not exist"),
                }),
            }
        }
        found.files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        found.files.dedup_by(|a, b| a.as_os_str() == b.as_os_str());
        found
    }

    /// Those of `paths` that a walk would take.
    pub fn discover_among(&self, paths: Vec<&PathBuf>) -> Discovery {
        let mut found = Discovery::default();
        for path in paths {
            if self.holds_code(path) {
                found.files.extend((!self.is_excluded(path)).then(|| path.clone()));
            } else if has_extension(path, &UNREAD_EXTENSIONS) {
                let is_excluded = self.config.excludes(path, Entry::File)
                    || self.flag_excludes(path, Entry::File);
                found.unread.extend((!is_excluded).then(|| path.clone()));
            }
        }
        found.files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        found
    }

    /// The directories whose files may affect a check of `paths`.
    pub fn directories_around(&self, paths: &[PathBuf]) -> Vec<PathBuf> {
        let mut directories = self.discover(paths, Breadth::WithMinified).directories;
        let settings = Vec::from_iter(directories.iter().chain(paths).filter_map(|path| {
            self.settings(&if path.is_dir() { path.join("*") } else { path.clone() }).ok()
        }));
        let mut found = Discovery::default();
        for root in FxHashSet::from_iter(settings.iter().map(|it| &it.root)) {
            Walk::run(self, root, Purpose::Neighbours, &mut found);
        }
        directories.append(&mut found.directories);
        directories.extend(
            settings.iter().filter_map(|it| Some(it.config_file.as_ref()?.parent()?.into())),
        );
        directories
    }

    /// The source files and templates that have `root` as their root.
    pub(super) fn neighbours(&self, root: &Path) -> Vec<PathBuf> {
        let mut found = Discovery::default();
        Walk::run(self, root, Purpose::Neighbours, &mut found);
        let belongs = |path: &&PathBuf| {
            self.settings(path).is_ok_and(|settings| settings.root == root)
                && !self.excludes(path, Entry::File)
        };
        found.files.extend(self.options.unsaved.iter().filter(belongs).cloned());
        found.files
    }

    /// The templates, server code and manifests that have `root` as their root.
    pub(super) fn other_texts(&self, root: &Path) -> Vec<PathBuf> {
        let mut found = Discovery::default();
        Walk::run(self, root, Purpose::Texts, &mut found);
        found.files
    }

    /// The declaration files that have `root` as their root, sorted.
    pub(super) fn declarations_of(&self, root: &Path) -> &[PathBuf] {
        let is_wanted = |kind| kind == FileKind::Declaration;
        self.listings.declaration_files.get(root, || self.sorted_neighbours(root, is_wanted))
    }

    /// The modules that a computed specifier which starts with `folder` may name, sorted.
    pub(super) fn sources_under(&self, folder: &Path) -> &[PathBuf] {
        let is_wanted = |kind: FileKind| !kind.is_markup() && kind.engine().is_none();
        self.listings.sources.get(folder, || self.sorted_neighbours(folder, is_wanted))
    }

    fn sorted_neighbours(&self, top: &Path, is_wanted: fn(FileKind) -> bool) -> Vec<PathBuf> {
        let mut files = self.neighbours(top);
        files.retain(|file| FileKind::of(file).is_some_and(is_wanted));
        files.sort();
        files
    }
}
