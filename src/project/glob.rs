//! A pattern given where a path is expected. Quotes keep a shell from expanding it, and the shell
//! that runs npm's scripts on Windows never does.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};

pub struct PathGlob {
    /// The part that names an existing directory, and so has no wildcard whatever it is called.
    pub base: PathBuf,
    rest: GlobMatcher,
}

impl PathGlob {
    /// `None` for a path that exists or has no wildcard, and for a pattern that is not well formed.
    pub fn of(path: &Path) -> Option<Self> {
        let base = path.ancestors().find(|ancestor| ancestor.exists())?;
        let parts = path.strip_prefix(base).ok()?.iter().map(|part| part.to_string_lossy());
        let rest =
            Some(Vec::from_iter(parts).join("/")).filter(|it| it.contains(['*', '?', '[', '{']))?;
        let glob = GlobBuilder::new(&rest).literal_separator(true).empty_alternates(true).build();
        Some(Self { base: base.to_owned(), rest: glob.ok()?.compile_matcher() })
    }

    /// Whether it could name something inside the directory.
    pub fn may_reach(&self, directory: &Path) -> bool {
        let pattern = self.rest.glob().glob();
        let depth = directory.strip_prefix(&self.base).map_or(0, |inner| inner.iter().count());
        pattern.contains("**") || depth < pattern.split('/').count() || self.holds(directory)
    }

    /// Whether it names the file or a directory that holds it.
    pub fn holds(&self, file: &Path) -> bool {
        let names =
            |relative: &Path| !relative.as_os_str().is_empty() && self.rest.is_match(relative);
        file.strip_prefix(&self.base).is_ok_and(|relative| relative.ancestors().any(names))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_reaches_only_as_deep_as_it_has_parts() {
        let base = tempfile::tempdir().unwrap();
        let reached = |pattern| {
            let glob = PathGlob::of(&base.path().join(pattern)).unwrap();
            ["", "a", "a/b"].map(|it| glob.may_reach(&base.path().join(it)))
        };
        assert_eq!(reached("*.js"), [true, false, false]);
        assert_eq!(reached("*/*.js"), [true, true, false]);
        assert_eq!(reached("**/*.js"), [true, true, true]);
    }
}
