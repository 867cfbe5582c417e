//! The names that an application hands to the scripts that it runs, such as its plugins. A plugin
//! is often a package of its own, so the whole repository is searched.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use elsa::sync::FrozenMap;
use rustc_hash::FxHashSet;

use crate::config::{GIT_DIRECTORY, PACKAGE_FILE, Settings};
use crate::project::Project;
use crate::project::paths::has_minified_name;
use crate::source::{Entry, FileKind};

#[derive(Default)]
pub(super) struct Injectors {
    /// The files of each repository that may put code together, by their text. This is no
    /// `Memo`, since the workers fill it.
    by_top: FrozenMap<PathBuf, Vec<PathBuf>>,
    /// These may do so by now.
    changed: FxHashSet<PathBuf>,
}

impl Injectors {
    pub fn forget(&mut self, path: &Path) {
        self.changed.insert(path.to_owned());
    }
}

impl Project {
    pub(super) fn injected_names(&self, root: &Path) -> FxHashSet<Box<str>> {
        let Injectors { by_top, changed } = &self.surveys.injectors;
        let top = self.outermost_package(root);
        let known = by_top.get(top).unwrap_or_else(|| {
            let enters = |directory: &Path| !self.ignores.is_ignored(directory, Entry::Directory);
            let files = match self.is_loose_root(top) {
                true => self.neighbours(top),
                false => self.resolver.sources_under(top, &enters),
            };
            let pick = |path: &PathBuf| self.may_inject(path).then(|| path.clone());
            by_top.insert(top.to_owned(), self.read_each(files.iter().collect(), pick))
        });
        let unchanged = known.iter().filter(|path| !changed.contains(*path));
        let edited = changed.iter().filter(|path| path.starts_with(top) && self.may_inject(path));
        let names = unchanged.chain(edited).flat_map(|path| &self.outline(path).injected);
        names.cloned().collect()
    }

    fn outermost_package<'a>(&self, root: &'a Path) -> &'a Path {
        let mut top = root;
        for directory in root.ancestors() {
            if self.files.entry(&directory.join(PACKAGE_FILE)).is_some() {
                top = directory;
            }
            if directory.join(GIT_DIRECTORY).exists() {
                break;
            }
        }
        top
    }

    fn may_inject(&self, path: &Path) -> bool {
        let is_left_out = has_minified_name(path) || self.ignores.is_ignored(path, Entry::File);
        let Some(source) = (!is_left_out).then(|| self.files.read(path).ok()).flatten() else {
            return false;
        };
        let text = source.text();
        let writes_pages = text.contains("<script") && text.contains("window.");
        let is_markup = FileKind::of(path).is_some_and(FileKind::is_markup);
        let is_own = |settings: Arc<Settings>| {
            !settings.is_test_file(path) && !self.looks_foreign(path, text, &settings.root)
        };
        (text.contains("new Function(") || writes_pages && !is_markup)
            && self.settings(path).is_ok_and(is_own)
    }
}
