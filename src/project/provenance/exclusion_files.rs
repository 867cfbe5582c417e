//! What a project has told git and other linters about files that are not its own.

use std::path::Path;
use std::sync::Arc;

use super::linter_ignores::{LINTER_FILES, Linter};
use crate::config::{GIT_DIRECTORY, PACKAGE_FILE, Patterns};
use crate::git::PatternList;
use crate::project::Project;
use crate::project::exclusion::Exclusion;
use crate::project::memo::Memo;
use crate::source::Entry;

const ATTRIBUTES_FILE: &str = ".gitattributes";
const ATTRIBUTES: [&str; 2] = ["linguist-vendored", "linguist-generated"];

/// The names of the files that are read here.
pub fn file_names() -> impl Iterator<Item = &'static str> {
    LINTER_FILES.iter().map(|file| file.name).chain([ATTRIBUTES_FILE])
}

#[derive(Default)]
pub struct ExclusionFiles(Memo<InForce>);

/// What holds in one directory, outermost first.
#[derive(Clone, Default)]
struct InForce {
    attributes: [Vec<Arc<PatternList<Option<bool>>>>; ATTRIBUTES.len()],
    ignores: Vec<(&'static str, Linter, Arc<Patterns>)>,
}

pub(super) struct Declared {
    pub foreign: Option<Exclusion>,
    /// An attribute is unset for it, which overrules what jsvet would guess.
    pub is_own: bool,
}

impl ExclusionFiles {
    /// What names all of the folder `asked_for` does not count.
    pub(super) fn about(
        &self,
        project: &Project,
        path: &Path,
        asked_for: Option<&Path>,
    ) -> Declared {
        let InForce { attributes, ignores } = self.in_force(project, path.parent().unwrap_or(path));
        let anything = || asked_for.map(|folder| folder.join("*"));
        let states = |path: &Path| {
            attributes.each_ref().map(|lists| {
                lists.iter().rev().find_map(|list| list.verdict(path, Entry::File)).flatten()
            })
        };
        let is_lifted =
            |index: usize| anything().is_some_and(|it| states(&it)[index] == Some(true));
        let own_states = states(path);
        let marked =
            (0..ATTRIBUTES.len()).find(|&it| own_states[it] == Some(true) && !is_lifted(it));
        let ignoring = ignores.iter().enumerate().find(|&(index, (_, linter, patterns))| {
            let mut nested = ignores[index + 1..].iter().filter(|(_, other, _)| other == linter);
            let is_from_above = asked_for.is_some_and(|folder| folder != patterns.base());
            patterns.matches(path)
                && !nested.any(|(_, _, inner)| inner.takes_back(path))
                && !(is_from_above && anything().is_some_and(|it| patterns.matches(&it)))
        });
        let foreign = marked.map(|index| Exclusion::Attribute(ATTRIBUTES[index]));
        Declared {
            foreign: foreign.or(ignoring.map(|(_, &(name, ..))| Exclusion::IgnoredBy(name))),
            is_own: own_states.contains(&Some(false)),
        }
    }

    /// Reads a directory for a caller that has listed it, and so knows which files are there.
    pub fn enter(&self, project: &Project, directory: &Path, holds: &dyn Fn(&str) -> bool) {
        self.0.get(directory, || self.read(project, directory, holds));
    }

    fn in_force(&self, project: &Project, directory: &Path) -> &InForce {
        self.0.get(directory, || {
            let names = project.files.names_in(directory);
            self.read(project, directory, &|name| names.may_hold(name))
        })
    }

    fn read(
        &self,
        project: &Project,
        directory: &Path,
        may_hold: &dyn Fn(&str) -> bool,
    ) -> InForce {
        let is_repository = may_hold(GIT_DIRECTORY) && directory.join(GIT_DIRECTORY).exists();
        let above = directory.parent().filter(|_| !is_repository);
        let mut in_force = above.map(|up| self.in_force(project, up).clone()).unwrap_or_default();
        let read = |name| may_hold(name).then(|| project.files.read(&directory.join(name)).ok())?;

        if let Some(source) = read(ATTRIBUTES_FILE) {
            let is_top = is_repository || read(PACKAGE_FILE).is_some();
            let is_wanted = |pattern: &str| !(is_top && names_whole_language(pattern));
            for (lists, attribute) in in_force.attributes.iter_mut().zip(ATTRIBUTES) {
                let list =
                    PatternList::of_attribute(directory, source.text(), attribute, is_wanted);
                lists.extend((!list.is_empty()).then(|| Arc::new(list)));
            }
        }
        for file in LINTER_FILES {
            let Some(source) = read(file.name) else { continue };
            // A top package often ignores an inner one only because that is linted on its own.
            if file.name != PACKAGE_FILE && read(PACKAGE_FILE).is_some() {
                in_force.ignores.retain(|(_, linter, patterns)| {
                    *linter != file.linter || patterns.base() == directory
                });
            }
            let lines = file.ignored(&directory.join(file.name), &source);
            if !lines.is_empty() {
                let patterns = Arc::new(Patterns::of_valid(directory, &lines));
                in_force.ignores.push((file.name, file.linter, patterns));
            }
        }
        in_force
    }
}

/// `*.js linguist-vendored` at the top only keeps a language out of GitHub's statistics.
fn names_whole_language(pattern: &str) -> bool {
    let rest = pattern.trim_start_matches("**/").strip_prefix('*');
    rest.is_some_and(|rest| rest.trim_start_matches('.').chars().all(char::is_alphanumeric))
}
