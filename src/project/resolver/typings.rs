//! Finds the declaration files that a tsconfig.json brings in, and the files that fit a pattern.

use std::path::{Path, PathBuf};

use super::Resolver;
use super::glob::Glob;
use super::specifier::is_path;
use super::tsconfig::Tsconfig;
use crate::config::{GIT_DIRECTORY, PACKAGE_FILE};
use crate::knowledge::HOST_TYPINGS;
use crate::project::paths::PACKAGES_DIRECTORY;
use crate::semantic::ImportStyle;
use crate::source::{FileKind, normalize};

/// Where a search for the files of one pattern stops.
const MOST_ENTRIES: usize = 50_000;
const MOST_DEPTH: usize = 12;

impl Resolver {
    /// The declaration files that the compiler reads for `file` without an import, whether or not
    /// git ignores them.
    pub fn typings(&self, file: &Path) -> &[PathBuf] {
        let Some(tsconfig) = self.tsconfig_of(file) else { return &[] };
        tsconfig.typings.get_or_init(|| self.find_typings(tsconfig))
    }

    fn find_typings(&self, tsconfig: &Tsconfig) -> Vec<PathBuf> {
        let is_declaration = |path: &PathBuf| FileKind::of(path) == Some(FileKind::Declaration);
        let mut bases = Vec::from_iter(tsconfig.include.iter().map(|glob| &*glob.base));
        bases.retain(|base| self.is_in_project(&tsconfig.directory, base));
        bases.sort();
        bases.dedup();
        let enters =
            |directory: &Path| !tsconfig.excludes(directory) && !tsconfig.emits_to(directory);
        let included =
            bases.into_iter().flat_map(|base| self.files_under(base, MOST_DEPTH, &enters));
        let own = included.chain(tsconfig.files.iter().cloned()).filter(is_declaration);
        let mut found = Vec::from_iter(own.filter(|it| tsconfig.claims(it)));
        let asker = tsconfig.directory.join("index.ts");
        for name in &tsconfig.types {
            let mut in_roots =
                tsconfig.type_roots.iter().map(|root| root.join(name).join("index.d.ts"));
            let in_roots =
                in_roots.find(|it| !HOST_TYPINGS.has(name) && self.sources.reader.is_file(it));
            found.extend(in_roots.or_else(|| self.types_named(&asker, name)));
        }
        found.sort();
        found.dedup();
        found
    }

    /// The file behind an entry of `types`, or a `/// <reference types>`.
    pub fn types_named(&self, asker: &Path, name: &str) -> Option<PathBuf> {
        if HOST_TYPINGS.has_package(name.trim_start_matches("@types/")) {
            return None;
        }
        let spelt_out = Some(normalize(&asker.with_file_name(name)))
            .filter(|it| is_path(name) && self.sources.reader.is_file(it));
        let resolved = || Some(self.resolve(asker, name, ImportStyle::Import, true)?.to_owned());
        spelt_out
            .or_else(resolved)
            .filter(|it| FileKind::of(it).is_some_and(FileKind::is_typescript))
    }

    /// The source files that fit a pattern, whether or not git ignores them.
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

    /// The source files in the directories that `enters` allows, whichever package they are in.
    pub fn sources_under(&self, top: &Path, enters: &dyn Fn(&Path) -> bool) -> Vec<PathBuf> {
        self.files_under(top, MOST_DEPTH, enters)
    }

    /// A pattern such as `/**` in a configuration must not start a walk of the whole disk.
    fn is_in_project(&self, configured_in: &Path, place: &Path) -> bool {
        let is_top = |directory: &Path| {
            directory == configured_in
                || self.sources.reader.is_file(&directory.join(PACKAGE_FILE))
                || directory.join(GIT_DIRECTORY).exists()
        };
        configured_in.ancestors().any(|directory| place.starts_with(directory) && is_top(directory))
    }

    /// Like a wildcard of TypeScript's, it passes over hidden and installed files. It follows no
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
