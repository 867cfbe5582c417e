//! Walks one directory tree, on the disk or in a listing from git's index.

use std::collections::VecDeque;
use std::ffi::{OsStr, OsString};
use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ignores::IgnoreRules;
use super::paths::{
    PACKAGES_DIRECTORY, has_extension, has_minified_name, is_installed, is_sidecar, is_template,
};
use super::{Options, Problem, Project};
use crate::config::{GIT_DIRECTORY, PACKAGE_FILE, Settings};
use crate::knowledge::{
    ASSET_FOLDERS, LOOSE_SCRIPT_FOLDERS, MANIFEST_EXTENSIONS, SERVER_EXTENSIONS, TEMPLATE_FOLDERS,
    UNREAD_EXTENSIONS,
};
use crate::source::{Entry, FileKind, ReadError, real_path};

/// Where a search for a file's neighbours stops, in case its root is a home directory or a disk.
const MOST_NEIGHBOURING_ENTRIES: usize = 100_000;

const LOOP: &str = "is a symbolic link that leads back to itself, and was not followed";

/// Which files a walk takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breadth {
    Sources,
    /// Takes `*.min.js` too.
    WithMinified,
    /// Takes `node_modules` and `*.min.js` too, although they are ignored.
    WithVendored,
}

#[derive(Debug, Default)]
pub struct Discovery {
    /// Sorted, and each only once.
    pub files: Vec<PathBuf>,
    /// The files that hold code of a kind that cannot be read.
    pub unread: Vec<PathBuf>,
    /// The directories that were read from the disk.
    pub directories: Vec<PathBuf>,
    pub problems: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Check(Breadth),
    /// The files that may define globals for one another, whether or not they are checked.
    Neighbours,
    /// The files of a root that are no JavaScript, and may name what a host gives its scripts.
    Texts,
}

impl Purpose {
    /// A survey stays inside one root, and takes its files even if they are excluded from checks.
    fn is_survey(self) -> bool {
        !matches!(self, Self::Check(_))
    }
}

pub(super) struct Walk<'a> {
    project: &'a Project,
    top: &'a Path,
    purpose: Purpose,
    /// False when `exclude` names the very directory that was asked for.
    heeds_exclude: bool,
    /// Nothing says that all below `top` is one project. It may be a folder of downloads.
    is_loose: bool,
    found: &'a mut Discovery,
    pending: VecDeque<(PathBuf, IgnoreRules)>,
    /// The real places of the linked directories that were entered.
    followed: FxHashSet<PathBuf>,
}

impl<'a> Walk<'a> {
    pub fn run(project: &'a Project, top: &'a Path, purpose: Purpose, found: &'a mut Discovery) {
        if purpose.is_survey() && !project.may_search {
            return;
        }
        // A directory that is asked for is walked even if rules from above name all that it holds.
        let anything = top.join("*");
        let config_file = project.settings(&anything).ok().and_then(|s| s.config_file.clone());
        let is_excluded_from_above = project.config.excludes(&anything, Entry::File)
            && config_file.is_some_and(|file| file.parent() != Some(top));
        let is_ignored_from_above = project.ignores.covers(top);
        let is_forced_out = project.options.force_exclude && !purpose.is_survey();
        if is_forced_out && (is_excluded_from_above || is_ignored_from_above) {
            return;
        }
        let mut walk = Self {
            project,
            top,
            purpose,
            heeds_exclude: !purpose.is_survey() && !is_excluded_from_above,
            is_loose: purpose.is_survey() && project.is_loose_root(top),
            found,
            pending: VecDeque::new(),
            followed: FxHashSet::default(),
        };
        match project.files.listing(top) {
            Some(files) => walk.filter_listing(files),
            None if is_ignored_from_above => walk.read_disk(IgnoreRules::default()),
            None => walk.read_disk(project.ignores.above(top)),
        }
    }

    /// A listing comes from git's index, whose files no `.gitignore` affects.
    fn filter_listing(&mut self, files: Vec<PathBuf>) {
        let is_manifest = |file: &&PathBuf| file.ends_with(PACKAGE_FILE);
        let packages: FxHashSet<_> =
            files.iter().filter(is_manifest).flat_map(|f| f.parent()).collect();
        let enters = |directory: &Path| {
            self.enters(directory) && !(self.purpose.is_survey() && packages.contains(directory))
        };
        let is_wanted = |file: &&PathBuf| {
            self.takes(file)
                && file.ancestors().skip(1).take_while(|&up| up != self.top).all(enters)
        };
        let wanted: Vec<_> = files.iter().filter(is_wanted).cloned().collect();
        self.found.files.extend(wanted);
    }

    fn read_disk(&mut self, rules: IgnoreRules) {
        self.pending.push_back((self.top.to_owned(), rules));
        let mut seen = 0;
        while let Some((directory, rules)) = self.pending.pop_front() {
            match list(&directory) {
                Ok(entries) => {
                    seen += entries.len();
                    self.visit(&directory, rules, &entries);
                    self.found.directories.push(directory);
                }
                Err(error) => {
                    self.found.problems.push(Problem::new(&directory, ReadError::Io(error)))
                }
            }
            if self.purpose.is_survey() && seen > MOST_NEIGHBOURING_ENTRIES {
                return;
            }
        }
    }

    fn visit(&mut self, directory: &Path, above: IgnoreRules, entries: &[(OsString, FileType)]) {
        let holds = |name: &str| entries.binary_search_by(|e| (*e.0).cmp(name.as_ref())).is_ok();
        let is_other_root = directory != self.top && (holds(PACKAGE_FILE) || holds(GIT_DIRECTORY));
        if self.purpose.is_survey() && is_other_root {
            return;
        }
        if !self.purpose.is_survey() {
            self.project.config.enter(directory, &holds);
            self.project.exclusion_files.enter(self.project, directory, &holds);
        }
        // An installed package is published as it is, whatever the project ignores.
        let is_vendored = |path: &Path| {
            self.purpose == Purpose::Check(Breadth::WithVendored)
                && (has_minified_name(path) || is_installed(path))
        };
        let rules = self.project.ignores.inside(directory, above, holds);
        let ignores = |path: &Path, entry| rules.ignores(path, entry) && !is_vendored(path);
        let mut directories = Vec::new();
        for (name, file_type) in entries {
            let path = directory.join(name);
            if file_type.is_dir() || file_type.is_symlink() && path.is_dir() {
                if self.enters(&path) && !ignores(&path, Entry::Directory) {
                    directories.push((path, file_type.is_symlink()));
                }
            } else if self.takes(&path) && !ignores(&path, Entry::File) {
                self.found.files.push(path);
            } else if has_extension(&path, &UNREAD_EXTENSIONS)
                && !ignores(&path, Entry::File)
                && !self.is_excluded(&path, Entry::File)
            {
                self.found.unread.push(path);
            } else if file_type.is_symlink() && !ignores(&path, Entry::File) && is_loop(&path) {
                self.found.warnings.push(Problem::new(&path, LOOP));
            }
        }
        for (path, is_link) in directories {
            if !is_link || self.follows(directory, &path) {
                self.pending.push_back((path, rules.clone()));
            }
        }
    }

    /// A linked directory is walked once, unless the walk comes to it by its own name.
    fn follows(&mut self, directory: &Path, link: &Path) -> bool {
        let [Ok(top), Ok(here), Ok(target)] = [self.top, directory, link].map(real_path) else {
            return false;
        };
        if here.starts_with(&target) || top.starts_with(&target) {
            self.found.warnings.push(Problem::new(link, LOOP));
            return false;
        }
        !target.starts_with(top) && self.followed.insert(target)
    }

    fn enters(&self, directory: &Path) -> bool {
        let name = directory.file_name().unwrap_or_default();
        name != GIT_DIRECTORY
            && (name != PACKAGES_DIRECTORY || self.purpose == Purpose::Check(Breadth::WithVendored))
            && !self.is_excluded(directory, Entry::Directory)
            && !(self.is_loose && directory.parent() == Some(self.top) && !is_usual_folder(name))
    }

    fn is_excluded(&self, path: &Path, entry: Entry) -> bool {
        self.heeds_exclude && self.project.config.excludes(path, entry)
            || !self.purpose.is_survey() && self.project.flag_excludes(path, entry)
    }

    fn takes(&self, file: &Path) -> bool {
        let is_wanted = match self.purpose {
            Purpose::Texts => {
                is_template(file)
                    || [&SERVER_EXTENSIONS, &MANIFEST_EXTENSIONS]
                        .iter()
                        .any(|it| has_extension(file, it))
            }
            Purpose::Neighbours => FileKind::of(file).is_some(),
            Purpose::Check(_) => self.project.holds_code(file),
        };
        is_wanted
            && !is_sidecar(file)
            && (self.purpose != Purpose::Check(Breadth::Sources) || !has_minified_name(file))
            && !self.is_excluded(file, Entry::File)
    }
}

impl Project {
    /// Whether `top` is a root only because it holds the files that are named. Someone who names a
    /// file further down takes the working directory for its project.
    pub(super) fn is_loose_root(&self, top: &Path) -> bool {
        let Options { folders, named, unsaved, .. } = &self.options;
        let is_unmarked = |it: Arc<Settings>| it.root == top && !it.is_root_marked;
        let is_further_down = |path: &PathBuf| path.starts_with(top) && path.parent() != Some(top);
        self.settings(&top.join("*")).is_ok_and(is_unmarked)
            && !folders.iter().any(|folder| folder == top)
            && !named.iter().chain(unsaved).any(is_further_down)
    }
}

fn list(directory: &Path) -> io::Result<Vec<(OsString, FileType)>> {
    let named = |entry: io::Result<fs::DirEntry>| {
        entry.and_then(|entry| Ok((entry.file_name(), entry.file_type()?)))
    };
    let mut entries = fs::read_dir(directory)?.map(named).collect::<io::Result<Vec<_>>>()?;
    entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    Ok(entries)
}

fn is_usual_folder(name: &OsStr) -> bool {
    let name = name.to_string_lossy().to_lowercase();
    [&LOOSE_SCRIPT_FOLDERS, &ASSET_FOLDERS, &TEMPLATE_FOLDERS].iter().any(|list| list.has(&name))
}

/// A link that ends nowhere is not found; one that never ends fails in another way.
fn is_loop(link: &Path) -> bool {
    use io::ErrorKind::{NotADirectory, NotFound, PermissionDenied};
    fs::metadata(link)
        .is_err_and(|e| !matches!(e.kind(), NotFound | NotADirectory | PermissionDenied))
}
