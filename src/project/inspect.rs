//! Runs code other than the rules, such as a query, on each file's analysis.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::analysis::isolate;
use super::imports::Linker;
use super::{Problem, Project, UnresolvedNames};
use crate::config::{Environment, Settings};
use crate::semantic::{ImportStyle, Imports, Module};
use crate::source::SourceFile;
use crate::syntax::Parsed;

pub struct Inspected<'a> {
    pub module: &'a Module,
    pub source: &'a SourceFile,
    pub parsed: &'a Parsed,
    pub settings: &'a Arc<Settings>,
    pub environment: &'a Environment,
    pub imports: &'a dyn Imports,
    pub project: &'a Project,
}

impl Project {
    /// Asks one question of each file. The answers are in the order of `paths`.
    pub fn inspect<T: Send>(
        &self,
        paths: &[PathBuf],
        ask: impl Fn(Inspected) -> T + Sync,
    ) -> Vec<Result<T, Problem>> {
        self.workers.map(paths.iter().collect(), |path| {
            isolate(path, || {
                let settings = self.config.settings(path)?;
                let file = self.analyse(path, self.read(path)?, &settings)?;
                Ok(ask(Inspected {
                    module: &file.module,
                    source: &file.source,
                    parsed: &file.parsed,
                    settings: &settings,
                    environment: &file.environment,
                    imports: &Linker::new(self, [&file.module]),
                    project: self,
                }))
            })
        })
    }

    /// Asks one question of each file's text, without parsing it. Unreadable files give no answer.
    pub fn scan<'p, T: Send>(
        &self,
        paths: Vec<&'p Path>,
        ask: impl Fn(&'p Path, &str) -> Option<T> + Sync,
    ) -> Vec<T> {
        let answers = self.workers.map(paths, |path| ask(path, self.files.read(path).ok()?.text()));
        answers.into_iter().flatten().collect()
    }

    /// Maps on the project's threads, and keeps the order.
    pub fn in_parallel<T: Send, U: Send>(
        &self,
        items: Vec<T>,
        work: impl Fn(T) -> U + Sync,
    ) -> Vec<U> {
        self.workers.map(items, work)
    }

    /// The project's own files that a specifier may stand for, to `import` or to `require`.
    pub fn imported_files(&self, importer: &Path, specifier: &str) -> Vec<&Path> {
        let resolve = |style| self.resolver.resolve(importer, specifier, style, false);
        let mut found = Vec::from_iter(
            [ImportStyle::Import, ImportStyle::Require].into_iter().filter_map(resolve),
        );
        found.dedup();
        found
    }
}

impl Inspected<'_> {
    /// Keeps those of `names` that the file itself does not provide, for [`Project::resolve_names`].
    pub fn unresolved<'n>(&self, names: impl Iterator<Item = &'n str>) -> UnresolvedNames {
        let model = &self.module.model;
        let provided: FxHashSet<_> = model.provided_names().collect();
        let is_open = |name: &&str| !provided.contains(*name) && !model.may_import_class(name);
        UnresolvedNames {
            path: self.module.path.clone(),
            settings: Arc::clone(self.settings),
            environment: self.environment.clone(),
            names: names.filter(is_open).map(str::to_owned).collect(),
        }
    }
}
