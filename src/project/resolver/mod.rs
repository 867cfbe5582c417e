//! Finds the file that an import names. docs/imports.md gives the order.
//!
//! The modules here turn a specifier into paths, by the project's configuration. `engine` then
//! finds the file that such a path stands for.

mod aliases;
mod engine;
mod exports;
mod glob;
mod lenient_json;
mod links;
mod lookup;
mod packages;
mod reader;
mod search;
mod specifier;
mod tsconfig;
mod tsconfigs;
mod typings;
mod workspaces;

use std::path::{Path, PathBuf};
use std::ptr;
use std::sync::{Arc, OnceLock};

use elsa::sync::FrozenMap;

use self::lookup::{Lookup, Sources};
use self::specifier::is_relative;
pub(super) use self::specifier::names_own_code;
use self::tsconfig::Tsconfig;
use super::Problem;
use super::memo::Memo;
use super::paths::{is_installed, kind_of};
use crate::config::ALIAS_FILES;
use crate::semantic::ImportStyle;
use crate::source::{FileKind, Files};

/// The kinds of file that resolve imports in a way of their own.
const TYPESCRIPT_KINDS: [FileKind; 5] = [
    FileKind::TypeScript,
    FileKind::Tsx,
    FileKind::TypeScriptModule,
    FileKind::TypeScriptCommonJs,
    FileKind::Declaration,
];

/// The usual names of the files that imports depend on, beyond those of `Config::file_names`.
pub(super) fn file_names() -> impl Iterator<Item = &'static str> {
    let data =
        ["tsconfig.json", "jsconfig.json", "import_map.json", "import-map.json", "importmap.json"];
    ALIAS_FILES.iter().copied().chain(data)
}

pub(super) struct Resolver {
    files: Arc<dyn Files>,
    folders: Vec<PathBuf>,
    sources: Sources,
    importers: Memo<Importer>,
    /// Keyed by the importer's directory and tsconfig.json, the manner of asking and the specifier.
    answers: FrozenMap<Vec<u8>, Box<Option<PathBuf>>>,
}

struct Importer {
    /// Node and TypeScript resolve the imports of a linked file from where it really is.
    real_path: PathBuf,
    tsconfig: OnceLock<Option<Arc<Tsconfig>>>,
}

impl Resolver {
    /// Paths under `folders` keep their spelling, even if a link leads to the folder.
    pub fn new(files: Arc<dyn Files>, folders: Vec<PathBuf>) -> Self {
        let sources = Sources::new(&files, &folders);
        Self { files, folders, sources, importers: Memo::default(), answers: Default::default() }
    }

    /// The project's own source file or, if `packages` allows, an installed package's types.
    pub fn resolve(
        &self,
        importer: &Path,
        specifier: &str,
        style: ImportStyle,
        packages: bool,
    ) -> Option<&Path> {
        let lookup = Lookup { packages, ..self.lookup(importer, style)? };
        // No configuration changes what a path means to JavaScript, as long as the file is there.
        if is_relative(specifier)
            && !lookup.kind.is_typescript()
            && let Some(found) = self.answer(&lookup, specifier)
        {
            return Some(found);
        }
        self.answer(&Lookup { tsconfig: self.tsconfig_of(importer), ..lookup }, specifier)
    }

    /// Says why a specifier that is meant for the project's own code leads nowhere, if it does.
    pub fn why_unresolved(
        &self,
        importer: &Path,
        specifier: &str,
        style: ImportStyle,
    ) -> Option<&'static str> {
        let tsconfig = self.tsconfig_of(importer);
        let lookup = Lookup { tsconfig, ..self.lookup(importer, style)? };
        let cause = match is_relative(specifier) {
            true => "there is no such file",
            false => "no alias that jsvet can read leads to a file",
        };
        (!is_installed(lookup.importer) && lookup.file(specifier).is_none()).then_some(cause)
    }

    /// Whether a file's imports start from another place than its path shows.
    pub fn is_linked(&self, importer: &Path) -> bool {
        self.importer(importer).real_path.as_os_str() != importer.as_os_str()
    }

    /// What could not be read so far. What is merely not installed or not generated yet is told
    /// only if `verbose` is set.
    pub fn warnings(&self, verbose: bool) -> Vec<Problem> {
        self.sources.reader.warnings(verbose)
    }

    /// Starts afresh if the source file that has changed is one that may hold aliases.
    pub fn forget(&mut self, path: &Path) {
        if ALIAS_FILES.iter().any(|name| path.ends_with(name)) {
            *self = Self::new(Arc::clone(&self.files), self.folders.clone());
        }
    }

    fn lookup(&self, importer: &Path, style: ImportStyle) -> Option<Lookup<'_>> {
        let real_path = &self.importer(importer).real_path;
        Some(Lookup {
            sources: &self.sources,
            importer: real_path,
            directory: real_path.parent()?,
            kind: kind_of(real_path),
            tsconfig: None,
            style,
            packages: false,
        })
    }

    fn tsconfig_of(&self, file: &Path) -> Option<&Tsconfig> {
        let Importer { real_path, tsconfig } = self.importer(file);
        let Sources { tsconfigs, packages, .. } = &self.sources;
        let governing =
            || (!is_installed(real_path)).then(|| tsconfigs.of_file(packages, real_path))?;
        tsconfig.get_or_init(governing).as_deref()
    }

    fn importer(&self, path: &Path) -> &Importer {
        self.importers.get(path, || Importer {
            real_path: self.sources.reader.links.real_file(path),
            tsconfig: OnceLock::new(),
        })
    }

    fn answer(&self, lookup: &Lookup, specifier: &str) -> Option<&Path> {
        let directory = lookup.directory.as_os_str().as_encoded_bytes();
        let kind = TYPESCRIPT_KINDS
            .iter()
            .position(|&it| it == lookup.kind)
            .unwrap_or(TYPESCRIPT_KINDS.len());
        let manner = [0, kind as u8, lookup.style as u8, lookup.packages.into()];
        let tsconfig = lookup.tsconfig.map_or(0, |it| ptr::from_ref(it).addr()).to_ne_bytes();
        let key = [directory, &manner, &tsconfig, specifier.as_bytes()].concat();
        let known = self.answers.get(&key);
        known
            .unwrap_or_else(|| self.answers.insert(key, Box::new(lookup.run(specifier))))
            .as_deref()
    }
}
