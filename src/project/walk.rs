//! Finds the files to work on.

use std::collections::VecDeque;
use std::ffi::{OsStr, OsString};
use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ignores::IgnoreRules;
use super::{Options, PathGlob, Problem, Project};
use crate::config::{GIT_DIRECTORY, PACKAGE_FILE, Settings, is_javascript_shebang};
use crate::knowledge::{
    ASSET_FOLDERS, LOOSE_SCRIPT_FOLDERS, MANIFEST_EXTENSIONS, SERVER_EXTENSIONS, TEMPLATE_FOLDERS,
    UNREAD_EXTENSIONS, WordList,
};
use crate::source::{Entry, FileKind, normalize, real_path};

pub const PACKAGES_DIRECTORY: &str = "node_modules";

/// Where a search for a file's neighbours stops, in case its root is a home directory or a disk.
const MOST_NEIGHBOURING_ENTRIES: usize = 100_000;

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
enum Purpose {
    Check(Breadth),
    /// The files that may define globals for one another, whether or not they are checked.
    Neighbours,
    /// The files of a root that are no JavaScript, and may name what a host gives its scripts.
    Texts,
}

impl Purpose {
    fn is_survey(self) -> bool {
        !matches!(self, Self::Check(_))
    }
}

impl Project {
    /// The files that `paths` name or hold.
    pub fn discover(&self, paths: &[PathBuf], breadth: Breadth) -> Discovery {
        let mut found = Discovery::default();
        let is_skipped = |path: &Path, entry| {
            self.excludes(path, entry)
                || self.passes_over(path, entry)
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
                }
                None => found.problems.push(match fs::metadata(&path) {
                    Err(error) if error.kind() != io::ErrorKind::NotFound => {
                        unreadable(&path, &error)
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
                let is_excluded =
                    self.config.excludes(path, Entry::File) || self.passes_over(path, Entry::File);
                found.unread.extend((!is_excluded).then(|| path.clone()));
            }
        }
        found.files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        found
    }

    /// The directories whose files may have a say in a check of `paths`.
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

    /// Whether git ignores the path, or it is git's or a package manager's own.
    pub fn is_ignored(&self, path: &Path) -> bool {
        let entry = self.files.entry(path).unwrap_or(Entry::File);
        [GIT_DIRECTORY, PACKAGES_DIRECTORY].iter().any(|name| path.ends_with(name))
            || is_sidecar(path)
            || self.is_ignored_by_git(path, entry)
    }

    /// Whether a file's name, or the shebang of one with no extension, shows it to be of a kind that is read.
    pub fn holds_code(&self, path: &Path) -> bool {
        match path.extension() {
            Some(_) => FileKind::of(path).is_some(),
            None => self.files.first_line(path).is_some_and(|line| is_javascript_shebang(&line)),
        }
    }

    /// Whether a walk would pass over the file.
    pub fn is_excluded(&self, path: &Path) -> bool {
        self.excludes(path, Entry::File) || self.passes_over(path, Entry::File)
    }

    /// Whether the file is there, and a walk would take it unless a flag says otherwise.
    pub fn includes(&self, path: &Path) -> bool {
        self.files.entry(path).is_some() && !self.excludes(path, Entry::File)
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

    pub(super) fn other_texts(&self, root: &Path) -> Vec<PathBuf> {
        let mut found = Discovery::default();
        Walk::run(self, root, Purpose::Texts, &mut found);
        found.files
    }

    /// Whether `--exclude` names a file, or everything in a directory.
    fn passes_over(&self, path: &Path, entry: Entry) -> bool {
        self.passed_over.iter().any(|patterns| patterns.exclude(path, entry))
    }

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

    fn excludes(&self, path: &Path, entry: Entry) -> bool {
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

struct Walk<'a> {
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
    fn run(project: &'a Project, top: &'a Path, purpose: Purpose, found: &'a mut Discovery) {
        if purpose.is_survey() && !project.may_search {
            return;
        }
        // A directory that is asked for is walked even if rules from above name all that it holds.
        let anything = top.join("*");
        let config_file = project.settings(&anything).ok().and_then(|s| s.config_file.clone());
        let is_excluded_from_above = project.config.excludes(&anything, Entry::File)
            && config_file.is_some_and(|file| file.parent() != Some(top));
        let is_ignored_from_above = project.ignores.cover(top);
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
                Err(error) => self.found.problems.push(unreadable(&directory, &error)),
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
            self.project.declarations.enter(self.project, directory, &holds);
        }
        // An installed package is published as it is, whatever the project ignores.
        let is_vendored = |path: &Path| {
            self.purpose == Purpose::Check(Breadth::WithVendored)
                && (has_minified_name(path) || is_installed(path))
        };
        let rules = self.project.ignores.inside(directory, above, holds);
        let ignores = |path: &Path, entry| rules.ignore(path, entry) && !is_vendored(path);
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
            || !self.purpose.is_survey() && self.project.passes_over(path, entry)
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

const NO_MATCH: &str = "matches no file that jsvet checks";
const LOOP: &str = "is a symbolic link that leads back to itself, and was not followed";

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

fn unreadable(path: &Path, error: &io::Error) -> Problem {
    Problem::new(path, format!("cannot be read: {error}"))
}

/// Emacs's lock and macOS's metadata for a file have its extension, but hold no code.
fn is_sidecar(path: &Path) -> bool {
    matches!(path.file_name().unwrap_or_default().as_encoded_bytes(), [b'.', b'#' | b'_', ..])
}

pub(super) fn is_template(path: &Path) -> bool {
    FileKind::of(path).is_some_and(|kind| kind.engine().is_some())
}

pub(super) fn has_extension(path: &Path, list: &WordList) -> bool {
    path.extension().and_then(|it| it.to_str()).is_some_and(|it| list.has(it))
}

pub(super) fn is_installed(path: &Path) -> bool {
    path.iter().any(|part| part == PACKAGES_DIRECTORY)
}

pub(super) fn has_minified_name(path: &Path) -> bool {
    let ending = path.as_os_str().as_encoded_bytes().last_chunk::<7>();
    ending.is_some_and(|ending| ending.eq_ignore_ascii_case(b".min.js"))
}
