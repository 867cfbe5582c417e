//! Where the project's own modules lie whose exports a build step imports for every file.

use std::path::{Path, PathBuf};

use crate::knowledge::{Key, Package};
use crate::source::normalize;

#[derive(Clone, Debug, Default)]
pub struct AutoImports {
    /// Each of `in_roots` is tried in each of these, a directory with a pattern inside it.
    roots: Vec<(PathBuf, &'static str)>,
    in_roots: Vec<&'static str>,
    /// Patterns that a configuration lists, each with the directory that it starts from.
    listed: Vec<(PathBuf, String)>,
    /// The files in which the build step declares all that it imports, once it has run.
    pub declarations: Vec<PathBuf>,
    /// A module or a preset that jsvet does not know may add more names.
    pub is_open: bool,
}

impl AutoImports {
    /// The patterns of the modules, each with the directory that it starts from.
    pub fn patterns(&self) -> Vec<(PathBuf, String)> {
        let usual = self.roots.iter().flat_map(|(directory, root)| {
            self.in_roots.iter().map(move |files| (directory.clone(), format!("{root}/{files}")))
        });
        usual.chain(self.listed.iter().cloned()).collect()
    }

    /// Adds what a library's table says, for a project in `directory`.
    pub(super) fn add_library(&mut self, library: Package, directory: &Path) {
        for root in library.words(Key::ImportRoots) {
            add_once(&mut self.roots, (directory.to_owned(), root));
        }
        library.words(Key::ImportFiles).for_each(|it| add_once(&mut self.in_roots, it));
        library.words(Key::Declarations).for_each(|it| self.add_declarations(directory, it));
    }

    pub(super) fn add_declarations(&mut self, directory: &Path, relative: &str) {
        add_once(&mut self.declarations, normalize(&directory.join(relative)));
    }

    /// A directory stands for the modules directly inside it.
    pub(super) fn add_listed(&mut self, directory: &Path, pattern: &str) {
        let pattern = pattern.trim_end_matches('/');
        // The extensions are jsvet's to choose, and it reads no other braces.
        let pattern = pattern.split_once(".{").map_or(pattern.into(), |it| format!("{}.*", it.0));
        if !pattern.starts_with('!') {
            add_once(&mut self.listed, (directory.to_owned(), format!("{pattern}/*")));
            add_once(&mut self.listed, (directory.to_owned(), pattern));
        }
    }
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
