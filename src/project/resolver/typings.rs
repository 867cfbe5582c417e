//! Finds the declaration files that a tsconfig.json brings in.

use std::path::{Path, PathBuf};

use super::Resolver;
use super::specifier::is_path;
use super::tsconfig::Tsconfig;
use crate::knowledge::HOST_TYPINGS;
use crate::semantic::ImportStyle;
use crate::source::{FileKind, normalize};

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
        let included = bases.into_iter().flat_map(|base| self.sources_under(base, &enters));
        let own = included.chain(tsconfig.files.iter().cloned()).filter(is_declaration);
        let mut found = Vec::from_iter(own.filter(|it| tsconfig.claims(it)));
        let importer = tsconfig.directory.join("index.ts");
        for name in &tsconfig.types {
            let mut in_roots =
                tsconfig.type_roots.iter().map(|root| root.join(name).join("index.d.ts"));
            let in_roots =
                in_roots.find(|it| !HOST_TYPINGS.has(name) && self.sources.reader.is_file(it));
            found.extend(in_roots.or_else(|| self.types_named(&importer, name)));
        }
        found.sort();
        found.dedup();
        found
    }

    /// The file behind an entry of `types`, or a `/// <reference types>`.
    pub fn types_named(&self, importer: &Path, name: &str) -> Option<PathBuf> {
        if HOST_TYPINGS.has_package(name.trim_start_matches("@types/")) {
            return None;
        }
        let spelt_out = Some(normalize(&importer.with_file_name(name)))
            .filter(|it| is_path(name) && self.sources.reader.is_file(it));
        let resolved = || Some(self.resolve(importer, name, ImportStyle::Import, true)?.to_owned());
        spelt_out
            .or_else(resolved)
            .filter(|it| FileKind::of(it).is_some_and(FileKind::is_typescript))
    }
}
