//! Path patterns, which read like the lines of a `.gitignore`.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

#[derive(Debug)]
pub(super) struct Patterns {
    base: PathBuf,
    matcher: Gitignore,
}

impl Patterns {
    pub fn new(base: &Path, patterns: &[&str]) -> Result<Self, ignore::Error> {
        let mut builder = GitignoreBuilder::new("");
        for pattern in patterns {
            // A leading `./` anchors the pattern, which a `.gitignore` spells `/`.
            let anchored = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/'));
            builder.add_line(None, anchored.unwrap_or(pattern))?;
        }
        Ok(Self { base: base.to_owned(), matcher: builder.build()? })
    }

    /// Whether a pattern names `path` or a directory that holds it.
    pub fn matches(&self, path: &Path, is_directory: bool) -> bool {
        path.strip_prefix(&self.base).is_ok_and(|relative| {
            !relative.as_os_str().is_empty()
                && self.matcher.matched_path_or_any_parents(relative, is_directory).is_ignore()
        })
    }

    /// Whether a `!pattern` may take back a file inside a matched directory.
    pub fn has_exceptions(&self) -> bool {
        self.matcher.num_whitelists() > 0
    }
}
