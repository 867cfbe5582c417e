//! The global scope that a project's scripts share, which answers the questions one file cannot.

mod facts;
mod import_offer;
mod index;
mod links;
mod survey;
mod usage;
mod view;

use std::mem;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use elsa::sync::FrozenMap;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use facts::Facts;
use facts::SIGNS_OF_UNKNOWN_GLOBALS;
use index::SharedScope;
use survey::Survey;
use view::View;

use super::Project;
use crate::builtins::{self, Host, Hosts};
use crate::config::{Environment, Settings};
use crate::diagnostic::Diagnostic;
use crate::rules::{Question, Unless};
use crate::semantic::Module;
use crate::source::FileKind;

/// A checked file with what it could not settle alone.
pub(super) struct Asker<'a> {
    pub module: &'a Module,
    pub facts: Facts,
    pub settings: &'a Settings,
    pub environment: &'a Environment,
    pub questions: Vec<Question>,
}

/// The names that a file uses and that neither it nor its host defines.
pub struct Doubt {
    pub(super) path: PathBuf,
    pub(super) settings: Arc<Settings>,
    pub(super) environment: Environment,
    pub names: FxHashSet<String>,
}

/// What has been learnt of each root, kept for the next check.
#[derive(Default)]
pub(super) struct Surveys {
    by_root: Mutex<FxHashMap<PathBuf, Survey>>,
    /// The declaration files at the top of each workspace, which all its packages ask for.
    declarations: FrozenMap<PathBuf, Vec<PathBuf>>,
}

impl Surveys {
    pub fn forget(&mut self, path: &Path) {
        let surveys = self.by_root.get_mut().unwrap_or_else(PoisonError::into_inner);
        surveys.values_mut().for_each(|survey| survey.forget(path));
    }
}

impl Project {
    /// For each asker, the findings that no other file under `root` explains away.
    pub(super) fn unanswered(&self, root: &Path, mut askers: Vec<Asker>) -> Vec<Vec<Diagnostic>> {
        if askers.iter().all(|asker| asker.questions.is_empty()) {
            return Vec::new();
        }
        let known = self.workers.map(askers.iter_mut().collect(), |asker| {
            (asker.module.path.clone(), mem::take(&mut asker.facts).with_model(asker.module))
        });
        let words = askers.iter().flat_map(|asker| {
            let names = asker.questions.iter().map(|question| word_of(&question.unless));
            let signs = asker.questions.iter().find_map(|question| question.signs.as_ref());
            let configured = signs.into_iter().flat_map(|signs| &signs.file.configured);
            names
                .chain(configured.map(String::as_str))
                .flat_map(|name| words_to_find(&asker.module.path, name))
        });
        let words = distinct(words.chain(SIGNS_OF_UNKNOWN_GLOBALS));
        self.with_shared_scope(root, askers[0].settings, known, words, |scope| {
            let open = |Asker { module, settings, environment, questions, .. }| {
                View::new(scope, &module.path, settings, environment).unanswered(questions)
            };
            askers.into_iter().map(open).collect()
        })
    }

    /// Takes out of each doubt the names that another file defines.
    pub fn dispel<'a>(&self, doubts: impl IntoIterator<Item = &'a mut Doubt>) {
        let mut by_root = FxHashMap::<_, Vec<_>>::default();
        for doubt in doubts.into_iter().filter(|doubt| !doubt.names.is_empty()) {
            by_root.entry(doubt.settings.root.clone()).or_default().push(doubt);
        }
        for (root, doubts) in by_root {
            let words = distinct(doubts.iter().flat_map(|doubt| {
                doubt.names.iter().flat_map(|name| words_to_find(&doubt.path, name))
            }));
            let settings = Arc::clone(&doubts[0].settings);
            self.with_shared_scope(&root, &settings, Vec::new(), words, |scope| {
                for Doubt { path, settings, environment, names } in doubts {
                    let view = View::new(scope, path, settings, environment);
                    names.retain(|name| !view.has_global(name));
                }
            });
        }
    }

    fn declarations_of(&self, workspace: &Path) -> &[PathBuf] {
        let known = &self.surveys.declarations;
        known.get(workspace).unwrap_or_else(|| {
            let mut files = self.neighbours(workspace);
            files.retain(|file| FileKind::of(file) == Some(FileKind::Declaration));
            known.insert(workspace.to_owned(), files)
        })
    }

    /// Lends a scope that can answer questions about `words`.
    fn with_shared_scope<T>(
        &self,
        root: &Path,
        settings: &Settings,
        known: Vec<(PathBuf, Facts)>,
        words: Vec<String>,
        ask: impl FnOnce(&SharedScope) -> T,
    ) -> T {
        let words = words.iter().map(String::as_str).collect();
        let surveys = || self.surveys.by_root.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = surveys().remove(root);
        let mut survey = kept.unwrap_or_else(|| Survey::new(self, root, settings));
        survey.learn(self, known, &words);
        let answer = ask(&SharedScope::new(self, root, &survey, &words));
        surveys().insert(root.to_owned(), survey);
        answer
    }
}

/// A global of an embedded engine may also be explained by a script that loads the file by name.
fn words_to_find<'a>(file: &'a Path, name: &'a str) -> impl Iterator<Item = &'a str> {
    let is_embedded = builtins::is_global_on(name, Hosts::JVM | Host::ExtendScript);
    file.file_name().and_then(|it| it.to_str()).filter(|_| is_embedded).into_iter().chain([name])
}

fn distinct<'a>(words: impl Iterator<Item = &'a str>) -> Vec<String> {
    FxHashSet::from_iter(words).into_iter().map(str::to_owned).collect()
}

/// The word without which a file cannot answer the question.
fn word_of(unless: &Unless) -> &str {
    match unless {
        Unless::GlobalDefined(name) | Unless::GlobalDeclared(name) => name,
        Unless::Polyfilled(path) => path.rsplit('.').next().unwrap_or(path),
    }
}
