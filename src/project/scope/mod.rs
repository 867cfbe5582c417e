//! The global scope that a project's scripts share, which answers the questions one file cannot.

mod facts;
mod links;
mod survey;
mod visibility;

use std::mem;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use facts::Facts;
use survey::Survey;
use visibility::SharedScope;

use super::Project;
use crate::config::{Environment, Settings};
use crate::diagnostic::Diagnostic;
use crate::rules::{Question, Unless};
use crate::semantic::Module;

/// A checked file with what it could not settle alone.
pub(super) struct Asker<'a> {
    pub module: &'a Module,
    pub facts: Facts,
    pub settings: &'a Settings,
    pub environment: &'a Environment,
    pub questions: Vec<Question>,
}

/// What has been learnt of each root, kept for the next check.
#[derive(Default)]
pub(super) struct Surveys(Mutex<FxHashMap<PathBuf, Survey>>);

impl Surveys {
    pub fn forget(&mut self, path: &Path) {
        let surveys = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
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
        let questions = askers.iter().flat_map(|asker| &asker.questions);
        let words: FxHashSet<_> = questions.map(|question| word_of(&question.unless)).collect();
        let surveys = || self.surveys.0.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = surveys().remove(root);
        let mut survey = kept.unwrap_or_else(|| Survey::new(self, root, askers[0].settings));
        survey.learn(self, known, &words);
        let scope = SharedScope::new(self, root, &survey, &words);
        let open = askers.into_iter().map(|asker| scope.unanswered(asker)).collect();
        surveys().insert(root.to_owned(), survey);
        open
    }
}

/// The word without which a file cannot answer the question.
fn word_of(unless: &Unless) -> &str {
    match unless {
        Unless::GlobalDefined(name) | Unless::GlobalDeclared(name) => name,
        Unless::Polyfilled(path) => path.rsplit('.').next().unwrap_or(path),
    }
}
