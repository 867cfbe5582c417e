//! What `.gitignore` files say, in a repository or outside one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use elsa::sync::FrozenMap;
use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::config::GIT_DIRECTORY;
use crate::source::{Entry, Files};

pub const IGNORE_FILE: &str = ".gitignore";

pub(super) struct Ignores {
    files: Arc<dyn Files>,
    directories: FrozenMap<PathBuf, Box<Ignored>>,
}

struct Ignored {
    rules: IgnoreRules,
    /// The directory itself is ignored, or one above it is.
    wholly: bool,
}

/// The ignore files in force in one directory, outermost first.
#[derive(Clone, Default)]
pub(super) struct IgnoreRules(Vec<Arc<Gitignore>>);

impl Ignores {
    pub fn new(files: Arc<dyn Files>) -> Self {
        Self { files, directories: FrozenMap::new() }
    }

    pub fn is_ignored(&self, path: &Path, entry: Entry) -> bool {
        path.parent().is_some_and(|parent| {
            let parent = self.directory(parent);
            parent.wholly || parent.rules.ignore(path, entry)
        })
    }

    /// The rules that hold in `directory` before its own file is read.
    pub fn above(&self, directory: &Path) -> IgnoreRules {
        directory.parent().map(|up| self.directory(up).rules.clone()).unwrap_or_default()
    }

    /// The rules inside `directory`, given those above it and a test for the names in it.
    pub fn inside(
        &self,
        directory: &Path,
        mut rules: IgnoreRules,
        holds: impl Fn(&str) -> bool,
    ) -> IgnoreRules {
        if holds(GIT_DIRECTORY) {
            rules.0.clear();
            rules.0.extend(self.read(directory, ".git/info/exclude"));
        }
        if holds(IGNORE_FILE) {
            rules.0.extend(self.read(directory, IGNORE_FILE));
        }
        rules
    }

    fn directory(&self, path: &Path) -> &Ignored {
        self.directories.get(path).unwrap_or_else(|| {
            let is_repository = path.join(GIT_DIRECTORY).exists();
            let holds = |name: &str| name == IGNORE_FILE || is_repository;
            let ignored = Ignored {
                rules: self.inside(path, self.above(path), holds),
                wholly: !is_repository && self.is_ignored(path, Entry::Directory),
            };
            self.directories.insert(path.to_owned(), Box::new(ignored))
        })
    }

    fn read(&self, directory: &Path, name: &str) -> Option<Arc<Gitignore>> {
        let source = self.files.read(&directory.join(name)).ok()?;
        let mut builder = GitignoreBuilder::new(directory);
        for line in source.text().lines() {
            // Git passes over a pattern that it cannot read.
            builder.add_line(None, line).ok();
        }
        builder.build().ok().filter(|rules| !rules.is_empty()).map(Arc::new)
    }
}

impl IgnoreRules {
    pub fn ignore(&self, path: &Path, entry: Entry) -> bool {
        let mut verdicts =
            self.0.iter().rev().map(|rules| rules.matched(path, entry == Entry::Directory));
        matches!(verdicts.find(|verdict| !verdict.is_none()), Some(Match::Ignore(_)))
    }
}
