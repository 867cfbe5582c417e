//! Lends each file's analysis to a question that is not a rule.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::analysis::isolate;
use super::imports::Linker;
use super::{Problem, Project, UnresolvedNames};
use crate::config::{Environment, Settings};
use crate::semantic::{Imports, Module};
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
                let file = self.analyse(path, self.read(path)?, settings.clone())?;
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
