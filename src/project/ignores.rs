//! What `.gitignore` files say, in a repository or outside one.

use std::mem;
use std::path::Path;
use std::sync::Arc;

use super::memo::Memo;
use crate::config::GIT_DIRECTORY;
use crate::git::{Checkout, PatternList};
use crate::source::{Entry, Files};

pub const IGNORE_FILE: &str = ".gitignore";

pub(super) struct Ignores {
    files: Arc<dyn Files>,
    directories: Memo<IgnoreRules>,
    checkouts: Memo<Arc<Checkout>>,
}

/// What is in force in one directory.
#[derive(Clone, Default)]
pub(super) struct IgnoreRules {
    /// Outermost first.
    lists: Vec<Arc<PatternList<bool>>>,
    /// A pattern names the directory itself, or one above it.
    matches_all: bool,
    checkout: Option<Arc<Checkout>>,
}

impl Ignores {
    pub fn new(files: Arc<dyn Files>) -> Self {
        Self { files, directories: Memo::default(), checkouts: Memo::default() }
    }

    pub fn is_ignored(&self, path: &Path, entry: Entry) -> bool {
        path.parent().is_some_and(|parent| self.directory(parent).ignores(path, entry))
    }

    /// Like [`Self::is_ignored`] for a walk that starts at `top`.
    pub fn is_ignored_below(&self, top: &Path, path: &Path, entry: Entry) -> bool {
        let (Ok(steps), true) = (path.strip_prefix(top), self.covers(top)) else {
            return self.is_ignored(path, entry);
        };
        let (mut here, mut rules) = (top.to_owned(), IgnoreRules::default());
        steps.iter().any(|step| {
            rules = self.inside_unlisted(&here, mem::take(&mut rules));
            here.push(step);
            rules.ignores(&here, if here == path { entry } else { Entry::Directory })
        })
    }

    /// Whether rules from above name all that `directory` holds. A walk from there drops them.
    pub fn covers(&self, directory: &Path) -> bool {
        let above = self.above(directory);
        above.matches(directory, Entry::Directory)
            || above.matches(&directory.join("*"), Entry::File)
    }

    /// The rules that hold in `directory` before its own file is read.
    pub fn above(&self, directory: &Path) -> IgnoreRules {
        directory.parent().map(|up| self.directory(up).clone()).unwrap_or_default()
    }

    /// The rules inside `directory`, given those above it and a test for the names in it.
    pub fn inside(
        &self,
        directory: &Path,
        mut rules: IgnoreRules,
        holds: impl Fn(&str) -> bool,
    ) -> IgnoreRules {
        rules.matches_all = rules.matches(directory, Entry::Directory);
        let mut files = Vec::new();
        if holds(GIT_DIRECTORY) {
            let checkout =
                Arc::clone(self.checkouts.get(directory, || Arc::new(Checkout::at(directory))));
            files.clone_from(&checkout.exclude_files);
            rules = IgnoreRules { checkout: Some(checkout), ..IgnoreRules::default() };
        }
        files.extend(holds(IGNORE_FILE).then(|| directory.join(IGNORE_FILE)));
        let ignores_case = rules.checkout.as_ref().is_some_and(|it| it.ignores_case);
        for source in files.iter().filter_map(|file| self.files.read(file).ok()) {
            let list = PatternList::of_ignore_file(directory, source.text(), ignores_case);
            rules.lists.extend((!list.is_empty()).then(|| Arc::new(list)));
        }
        rules
    }

    fn inside_unlisted(&self, directory: &Path, above: IgnoreRules) -> IgnoreRules {
        self.inside(directory, above, |name| name == IGNORE_FILE || directory.join(name).exists())
    }

    fn directory(&self, path: &Path) -> &IgnoreRules {
        self.directories.get(path, || self.inside_unlisted(path, self.above(path)))
    }
}

impl IgnoreRules {
    /// Patterns do not affect what git already tracks. A file that stands for a link holds no code.
    pub fn ignores(&self, path: &Path, entry: Entry) -> bool {
        let checkout = self.checkout.as_ref();
        self.matches(path, entry) && !checkout.is_some_and(|it| it.exempts(path))
            || checkout.is_some_and(|it| it.is_plain_link(path))
    }

    fn matches(&self, path: &Path, entry: Entry) -> bool {
        self.matches_all
            || self.lists.iter().rev().find_map(|list| list.verdict(path, entry)) == Some(true)
    }
}
