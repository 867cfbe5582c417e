//! Lends each file's analysis to a question that is not a rule.

use std::cell::OnceCell;
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::analysis::isolate;
use super::imports::Linker;
use super::{Problem, Project};
use crate::config::{Environment, Settings};
use crate::semantic::{Imports, Module};
use crate::source::SourceFile;
use crate::syntax::Parsed;

pub struct Inspected<'a> {
    pub module: &'a Module,
    pub source: &'a SourceFile,
    pub parsed: &'a Parsed,
    pub settings: &'a Settings,
    pub environment: &'a Environment,
    pub imports: &'a dyn Imports,
    project: &'a Project,
    /// The file's free names that it, or another script, makes global.
    shared_globals: OnceCell<FxHashSet<String>>,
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
                let file = self.analyse(path, settings.clone())?;
                Ok(ask(Inspected {
                    module: &file.module,
                    source: &file.source,
                    parsed: &file.parsed,
                    settings: &settings,
                    environment: &file.environment,
                    imports: &Linker::new(self, [&file.module]),
                    project: self,
                    shared_globals: OnceCell::new(),
                }))
            })
        })
    }
}

impl Inspected<'_> {
    /// Whether the host, the configuration or some script provides a name that the file leaves free.
    pub fn has_global(&self, name: &str) -> bool {
        self.environment.global(name).is_some()
            || self.shared_globals.get_or_init(|| self.find_shared_globals()).contains(name)
    }

    fn find_shared_globals(&self) -> FxHashSet<String> {
        let _ = self.project;
        self.module.model.assigned_globals().map(String::from).collect()
    }
}
