//! Settles the findings about members that another file of the project may supply.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::config::Settings;
use crate::diagnostic::Diagnostic;
use crate::project::Project;
use crate::project::paths::is_template;
use crate::rules::{DeferredMember, Supply};
use crate::semantic::{Imports, Module};

impl Project {
    /// For each of `modules`, the findings among its questions that no other file answers.
    pub(in crate::project) fn settle_members(
        &self,
        settings: &Settings,
        modules: &[Module],
        questions: Vec<Vec<DeferredMember>>,
        imports: &dyn Imports,
    ) -> Vec<Vec<Diagnostic>> {
        if !self.may_search || questions.iter().all(Vec::is_empty) {
            return Vec::new();
        }
        self.with_survey(&settings.root, settings, |survey| {
            let words = questions.iter().flatten().map(|it| it.name.as_str());
            survey.word_index.search(self, &survey.neighbours.all, modules, words);
            // Two are enough to find one that is not the file with the finding.
            let mut suppliers = FxHashMap::<_, Vec<&PathBuf>>::default();
            let mut is_supplied = |user: &Path, name: String, supply| {
                let find = |(name, supply): &(String, Supply)| {
                    let holders = survey
                        .word_index
                        .files_with(name)
                        .filter(|it| survey.neighbours.contains(it));
                    let mut found = Vec::new();
                    for path in holders.filter(|path| self.supplies(path, name, *supply, imports)) {
                        found.extend((!found.contains(&path)).then_some(path));
                        if found.len() == 2 {
                            break;
                        }
                    }
                    found
                };
                suppliers
                    .entry((name, supply))
                    .or_insert_with_key(find)
                    .iter()
                    .any(|it| *it != user)
            };
            let open = modules.iter().zip(questions).map(|(module, questions)| {
                let open = questions.into_iter().filter_map(|it| {
                    (!is_supplied(&module.path, it.name, it.supply)).then_some(it.diagnostic)
                });
                open.collect()
            });
            open.collect()
        })
    }

    fn supplies(&self, path: &Path, name: &str, supply: Supply, imports: &dyn Imports) -> bool {
        let module = (!is_template(path)).then(|| imports.file(path)).flatten();
        match module.map(|it| &it.model).filter(|it| it.is_complete()) {
            Some(model) => supply.is_in(model, name),
            None => {
                self.files.read(path).is_ok_and(|source| supply.is_in_text(source.text(), name))
            }
        }
    }
}
