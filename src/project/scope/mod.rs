//! The global scope that a project's scripts share, which settles what one file alone cannot.

mod addresses;
mod declared;
mod facts;
mod handed;
mod import_offer;
mod index;
mod injected;
mod links;
mod members;
mod neighbours;
mod outlines;
mod sprockets;
mod survey;
mod usage;
mod view;
mod word_index;

use std::mem;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use facts::Facts;
use facts::signs;
use index::SharedScope;
use survey::Survey;
use view::View;

use super::Project;
use super::memo::Memo;
use super::workers::lock;
use crate::builtins::{self, Host, Hosts};
use crate::config::{Environment, Settings};
use crate::diagnostic::Diagnostic;
use crate::rules::{DeferredDiagnostic, Unless};
use crate::semantic::Module;
use crate::semantic::infer::ScriptGlobals;

/// Fewer files than this are read faster than threads are started.
const FILES_WORTH_THREADS: usize = 64;

/// A checked file with what it could not settle alone.
pub(super) struct PendingFile<'a> {
    pub module: &'a Module,
    pub facts: Facts,
    pub settings: &'a Settings,
    pub environment: &'a Environment,
    pub deferred: Vec<DeferredDiagnostic>,
}

impl PendingFile<'_> {
    /// The names that a classic script may get from another.
    fn shared_names(&self) -> impl Iterator<Item = &str> {
        let model = &self.module.model;
        let names = model.is_classic_script().then(|| model.free_names()).into_iter().flatten();
        let is_read = |&name: &_| !model.is_assigned_freely(name);
        names
            .filter(is_read)
            .map(|name| &model[name])
            .filter(|name| self.environment.global(name).is_none())
    }
}

/// The names that a file uses and that neither it nor its host defines.
pub struct UnresolvedNames {
    pub(super) path: PathBuf,
    pub(super) settings: Arc<Settings>,
    pub(super) environment: Environment,
    pub names: FxHashSet<String>,
}

/// What is known of each root, kept for the next check.
#[derive(Default)]
pub(super) struct Surveys {
    by_root: Mutex<FxHashMap<PathBuf, Survey>>,
    outlines: Memo<outlines::Outline>,
    injectors: injected::Injectors,
    matches: declared::Matches,
}

impl Surveys {
    pub fn forget(&mut self, path: &Path) {
        let surveys = self.by_root.get_mut().unwrap_or_else(PoisonError::into_inner);
        surveys.values_mut().for_each(|survey| survey.forget(path));
        self.outlines.forget(path);
        self.injectors.forget(path);
    }
}

impl Project {
    /// For each file, the findings that no other under `root` explains away, and the scripts that
    /// define its globals.
    pub(super) fn settle_deferred(
        &self,
        root: &Path,
        mut pending_files: Vec<PendingFile>,
    ) -> Vec<(Vec<Diagnostic>, ScriptGlobals)> {
        if !self.may_search
            || pending_files
                .iter()
                .all(|file| file.deferred.is_empty() && file.shared_names().next().is_none())
        {
            return Vec::new();
        }
        let known = self.workers.map(pending_files.iter_mut().collect(), |file| {
            (file.module.path.clone(), mem::take(&mut file.facts).with_model(file.module))
        });
        let words = pending_files.iter().flat_map(|file| {
            let names = file.deferred.iter().map(|it| word_of(&it.unless));
            let signs = file.deferred.iter().find_map(|it| it.signs.as_ref());
            let configured = signs.into_iter().flat_map(|signs| &signs.file.configured);
            names
                .chain(configured.map(String::as_str))
                .chain(file.shared_names())
                .flat_map(|name| words_to_find(&file.module.path, name))
        });
        let words = distinct(words.chain(signs()));
        self.with_shared_scope(root, pending_files[0].settings, known, words, |scope| {
            let open = |file: PendingFile| {
                let view = View::new(scope, &file.module.path, file.settings, file.environment);
                let defined =
                    |name: &str| Some((name.to_owned(), view.sole_definer(name)?.to_owned()));
                let globals = file.shared_names().filter_map(defined).collect();
                (view.settle_deferred(file.deferred), globals)
            };
            pending_files.into_iter().map(open).collect()
        })
    }

    /// Takes out of each set the names that another file defines.
    pub fn resolve_names<'a>(
        &self,
        all_unresolved: impl IntoIterator<Item = &'a mut UnresolvedNames>,
    ) {
        let mut by_root = FxHashMap::<_, Vec<_>>::default();
        for unresolved in
            all_unresolved.into_iter().filter(|unresolved| !unresolved.names.is_empty())
        {
            by_root.entry(unresolved.settings.root.clone()).or_default().push(unresolved);
        }
        for (root, all_unresolved) in by_root {
            let words = distinct(all_unresolved.iter().flat_map(|unresolved| {
                let names = unresolved.names.iter();
                names.flat_map(|name| words_to_find(&unresolved.path, name)).chain(signs())
            }));
            let settings = Arc::clone(&all_unresolved[0].settings);
            self.with_shared_scope(&root, &settings, Vec::new(), words, |scope| {
                for UnresolvedNames { path, settings, environment, names } in all_unresolved {
                    let view = View::new(scope, path, settings, environment);
                    names.retain(|name| !view.has_global(name));
                }
            });
        }
    }

    /// Calls `ask` with a scope that knows every definition of `words`.
    fn with_shared_scope<T>(
        &self,
        root: &Path,
        settings: &Settings,
        known: Vec<(PathBuf, Facts)>,
        words: Vec<String>,
        ask: impl FnOnce(&SharedScope) -> T,
    ) -> T {
        let words = words.iter().map(String::as_str).collect();
        self.with_survey(root, settings, |survey| {
            survey.learn(self, known, &words);
            ask(&SharedScope::new(self, root, survey, &words))
        })
    }

    fn read_each<T: Send>(
        &self,
        paths: Vec<&PathBuf>,
        read: impl Fn(&PathBuf) -> Option<T> + Sync,
    ) -> Vec<T> {
        if paths.len() < FILES_WORTH_THREADS {
            return paths.into_iter().filter_map(read).collect();
        }
        self.workers.map(paths, &read).into_iter().flatten().collect()
    }

    fn with_survey<T>(
        &self,
        root: &Path,
        settings: &Settings,
        ask: impl FnOnce(&mut Survey) -> T,
    ) -> T {
        let surveys = || lock(&self.surveys.by_root);
        let kept = surveys().remove(root);
        let mut survey = kept.unwrap_or_else(|| Survey::new(self, root, settings));
        let answer = ask(&mut survey);
        surveys().insert(root.to_owned(), survey);
        answer
    }
}

/// A global of an embedded engine or a worker may also be explained by a script that loads the
/// file by name.
fn words_to_find<'a>(file: &'a Path, name: &'a str) -> impl Iterator<Item = &'a str> {
    let is_embedded = builtins::is_global_on(name, Hosts::JVM | Host::ExtendScript);
    let is_of_worker = builtins::is_global_on(name, Host::Worker.into());
    let names =
        [file.file_name().filter(|_| is_embedded), file.file_stem().filter(|_| is_of_worker)];
    names.into_iter().filter_map(|it| it?.to_str()).chain([name])
}

fn distinct<'a>(words: impl Iterator<Item = &'a str>) -> Vec<String> {
    FxHashSet::from_iter(words).into_iter().map(str::to_owned).collect()
}

/// The word that a file must have in order to satisfy the condition.
fn word_of(unless: &Unless) -> &str {
    match unless {
        Unless::GlobalDefined(name) | Unless::GlobalDeclared(name) => name,
        Unless::Polyfilled(path) => path.rsplit('.').next().unwrap_or(path),
    }
}
