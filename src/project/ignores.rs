//! What `.gitignore` files say, in a repository or outside one.

use std::mem;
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

    /// Like [`Self::is_ignored`] for a walk that starts at `top`.
    pub fn is_ignored_below(&self, top: &Path, path: &Path, entry: Entry) -> bool {
        let (Ok(steps), true) = (path.strip_prefix(top), self.cover(top)) else {
            return self.is_ignored(path, entry);
        };
        let (mut here, mut rules) = (top.to_owned(), IgnoreRules::default());
        steps.iter().any(|step| {
            rules = self.inside_unlisted(&here, mem::take(&mut rules));
            here.push(step);
            rules.ignore(&here, if here == path { entry } else { Entry::Directory })
        })
    }

    /// Whether rules from above name all that `directory` holds. A walk from there drops them.
    pub fn cover(&self, directory: &Path) -> bool {
        self.is_ignored(directory, Entry::Directory)
            || self.above(directory).ignore(&directory.join("*"), Entry::File)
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

    fn inside_unlisted(&self, directory: &Path, above: IgnoreRules) -> IgnoreRules {
        self.inside(directory, above, |name| name == IGNORE_FILE || is_repository(directory))
    }

    fn directory(&self, path: &Path) -> &Ignored {
        self.directories.get(path).unwrap_or_else(|| {
            let ignored = Ignored {
                rules: self.inside_unlisted(path, self.above(path)),
                wholly: self.is_ignored(path, Entry::Directory) && !is_repository(path),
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

fn is_repository(directory: &Path) -> bool {
    directory.join(GIT_DIRECTORY).exists()
}

impl IgnoreRules {
    pub fn ignore(&self, path: &Path, entry: Entry) -> bool {
        let mut verdicts =
            self.0.iter().rev().map(|rules| rules.matched(path, entry == Entry::Directory));
        matches!(verdicts.find(|verdict| !verdict.is_none()), Some(Match::Ignore(_)))
    }
}
