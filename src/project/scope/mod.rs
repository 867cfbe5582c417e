//! The global scope that a project's scripts share, which answers the questions one file cannot.

mod facts;
mod links;
mod survey;
mod visibility;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use facts::Facts;
use survey::Survey;
use visibility::SharedScope;

use super::Project;
use crate::config::Settings;
use crate::diagnostic::Diagnostic;
use crate::rules::{Question, Unless};

/// A checked file with what it could not settle alone.
pub(super) struct Asker<'a> {
    pub path: &'a Path,
    pub settings: &'a Settings,
    pub required_scripts: &'a [String],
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
    pub(super) fn unanswered(
        &self,
        root: &Path,
        known: Vec<(PathBuf, Facts)>,
        askers: Vec<Asker>,
    ) -> Vec<Vec<Diagnostic>> {
        let questions = askers.iter().flat_map(|asker| &asker.questions);
        let words: FxHashSet<_> = questions.map(|question| word_of(&question.unless)).collect();
        if words.is_empty() {
            return Vec::new();
        }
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
        Unless::GlobalDefined(name) => name,
        Unless::Polyfilled(path) => path.rsplit('.').next().unwrap_or(path),
    }
}
