//! Path patterns, which read like the lines of a `.gitignore`.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::source::Entry;

#[derive(Debug)]
pub struct Patterns {
    base: PathBuf,
    matcher: Gitignore,
}

impl Patterns {
    pub fn new(base: &Path, patterns: &[impl AsRef<str>]) -> Result<Self, ignore::Error> {
        let mut builder = GitignoreBuilder::new("");
        patterns.iter().try_for_each(|pattern| add(&mut builder, pattern.as_ref()))?;
        Ok(Self { base: base.to_owned(), matcher: builder.build()? })
    }

    /// For another tool's patterns, of which those that cannot be read match nothing.
    pub fn of_valid(base: &Path, patterns: &[String]) -> Self {
        let mut builder = GitignoreBuilder::new("");
        patterns.iter().for_each(|pattern| drop(add(&mut builder, pattern)));
        Self { base: base.to_owned(), matcher: builder.build().unwrap_or(Gitignore::empty()) }
    }

    pub fn base(&self) -> &Path {
        &self.base
    }

    /// Whether a pattern names the file or a directory that holds it.
    pub fn matches(&self, file: &Path) -> bool {
        self.matches_as(file, Entry::File)
    }

    fn matches_as(&self, path: &Path, entry: Entry) -> bool {
        let is_directory = entry == Entry::Directory;
        path.strip_prefix(&self.base).is_ok_and(|relative| {
            !relative.as_os_str().is_empty()
                && self.matcher.matched_path_or_any_parents(relative, is_directory).is_ignore()
        })
    }

    /// Whether a `!pattern` is the last to match a file.
    pub fn takes_back(&self, path: &Path) -> bool {
        let relative = path.strip_prefix(&self.base);
        relative.is_ok_and(|it| self.matcher.matched_path_or_any_parents(it, false).is_whitelist())
    }

    /// Whether the patterns name a file, or everything in a directory.
    pub fn exclude(&self, path: &Path, entry: Entry) -> bool {
        // A `!pattern` may take back a file inside a directory.
        (entry == Entry::File || self.matcher.num_whitelists() == 0) && self.matches_as(path, entry)
    }
}

fn add(builder: &mut GitignoreBuilder, pattern: &str) -> Result<(), ignore::Error> {
    // A leading `./` anchors the pattern, which a `.gitignore` spells `/`.
    let anchored = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/'));
    builder.add_line(None, anchored.unwrap_or(pattern)).map(drop)
}
