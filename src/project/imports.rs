//! Gives rules the module behind an import, reading it the first time that it is asked for.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use rustc_hash::{FxHashMap, FxHashSet};

use super::memo::Memo;
use super::resolver::names_own_code;
use super::workers::lock;
use super::{Problem, Project};
use crate::semantic::{Ambient, Glance, ImportStyle, Imports, Module};
use crate::source::{SourceFile, normalize};

pub(super) struct Linker<'a> {
    project: &'a Project,
    at_hand: FxHashMap<&'a OsStr, &'a Module>,
    /// The files that were searched for a word, and not parsed.
    texts: Memo<Option<SourceFile>>,
    /// Importers and specifiers.
    unfollowed: Mutex<FxHashSet<(PathBuf, String, ImportStyle)>>,
}

impl<'a> Linker<'a> {
    pub fn new(project: &'a Project, at_hand: impl IntoIterator<Item = &'a Module>) -> Self {
        let at_hand = at_hand.into_iter().map(|module| (module.path.as_os_str(), module));
        Self {
            project,
            at_hand: at_hand.collect(),
            texts: Memo::default(),
            unfollowed: Mutex::default(),
        }
    }

    /// The imports of the project's own code that a question needed, and that lead to no file.
    pub fn unfollowed(&self) -> Vec<Problem> {
        let explain = |(importer, specifier, style): &(PathBuf, String, _)| {
            let cause = self.project.resolver.why_unresolved(importer, specifier, *style)?;
            Some(Problem::new(importer, format!("could not follow `{specifier}`: {cause}")))
        };
        lock(&self.unfollowed).iter().filter_map(explain).collect()
    }

    /// The commonest import, a JavaScript file's `./name.js`, when that is at hand. The resolver
    /// tries that very path first, but asks the disk.
    fn beside(&self, importer: &Module, specifier: &str) -> Option<&Module> {
        let is_plain = (specifier.starts_with("./") || specifier.starts_with("../"))
            && specifier.ends_with(".js")
            && importer.path.extension()? == "js";
        let path = is_plain.then(|| normalize(&importer.path.with_file_name(specifier)))?;
        let module = self.at_hand.get(path.as_os_str()).copied();
        module.filter(|_| !self.project.resolver.is_linked(&importer.path))
    }
}

impl Imports for Linker<'_> {
    fn module(
        &self,
        importer: &Module,
        specifier: &str,
        style: ImportStyle,
        packages: bool,
    ) -> Option<&Module> {
        if let Some(module) = self.beside(importer, specifier) {
            return Some(module);
        }
        self.file(self.project.resolver.resolve(&importer.path, specifier, style, packages)?)
    }

    fn path(&self, importer: &Module, specifier: &str, style: ImportStyle) -> Option<&Path> {
        let beside = self.beside(importer, specifier).map(|module| &*module.path);
        beside.or_else(|| self.project.resolver.resolve(&importer.path, specifier, style, false))
    }

    fn cannot_follow(&self, importer: &Module, specifier: &str, style: ImportStyle) {
        if names_own_code(specifier) {
            lock(&self.unfollowed).insert((importer.path.clone(), specifier.to_owned(), style));
        }
    }

    fn glance<'a>(&'a self, path: &'a Path) -> Option<Glance<'a>> {
        let at_hand = self.at_hand.get(path.as_os_str()).copied();
        if let Some(module) = at_hand.or_else(|| self.project.modules.known(path)?.as_ref()) {
            return Some(Glance::Module(module));
        }
        let source = self.texts.get(path, || self.project.files.read(path).ok());
        Some(Glance::Text(path, source.as_ref()?.text()))
    }

    fn files_under(&self, folder: &Path) -> &[PathBuf] {
        self.project.sources_under(folder)
    }

    fn declarations_beside(&self, module: &Module) -> Option<&Module> {
        let extension = match module.path.extension()?.to_str()? {
            "js" | "jsx" => "d.ts",
            "mjs" => "d.mts",
            "cjs" => "d.cts",
            _ => return None,
        };
        self.file(&module.path.with_extension(extension))
    }

    fn ambient(&self, user: &Module, wanted: Ambient) -> Option<&Module> {
        self.file(self.project.ambient_declarer(&user.path, wanted)?)
    }

    fn file(&self, path: &Path) -> Option<&Module> {
        let project = self.project;
        let load = || {
            let source = project.files.read(path).ok()?;
            project.load_module(path, source.text()).map(|(module, _)| module)
        };
        let at_hand = self.at_hand.get(path.as_os_str()).copied();
        at_hand.or_else(|| project.modules.get(path, load).as_ref())
    }
}
