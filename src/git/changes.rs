//! Which lines are new since a revision.
//!
//! Lines are compared here rather than read from git's patch, so that they are jsvet's lines in
//! any encoding and with any line ends, and still right for a text that fixes have changed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::blobs::{Blobs, ObjectId};
use super::{GitError, Repository, records};
use crate::source::SourceFile;

pub struct Changes {
    /// Each file that may have changed, with what it was unless it is new.
    files: BTreeMap<PathBuf, Option<ObjectId>>,
    blobs: Blobs,
}

impl Changes {
    /// What the work tree has gained, untracked files included.
    pub fn in_work_tree(repository: &Repository, revision: &str) -> Result<Self, GitError> {
        let mut changes = Self::compare(repository, revision, &[])?;
        for path in repository.paths(&["ls-files", "-z", "--others", "--exclude-standard"])? {
            changes.files.entry(path).or_default();
        }
        Ok(changes)
    }

    pub fn in_index(repository: &Repository, revision: &str) -> Result<Self, GitError> {
        Self::compare(repository, revision, &["--cached"])
    }

    fn compare(repository: &Repository, revision: &str, flags: &[&str]) -> Result<Self, GitError> {
        let base = fork_point(repository, revision)?;
        let ask = ["diff-index", "--raw", "-z", "--no-abbrev", "--find-renames", "--diff-filter=d"];
        let listing = repository.run(&[&ask, flags, &[&base, "--"]].concat())?;
        let mut records = records(&listing);
        let mut files = BTreeMap::new();
        // `:OLD_MODE NEW_MODE OLD_ID NEW_ID STATUS` comes before the name, or both of a rename's.
        while let Some(header) = records.next() {
            let fields: Vec<_> = header.split(|&byte| byte == b' ').collect();
            let &[_, new_mode, old_id, _, status] = fields.as_slice() else { break };
            let Some(name) = records.nth(usize::from(status.starts_with(b"R"))) else { break };
            if !matches!(new_mode, b"120000" | b"160000") {
                files.insert(repository.path(name), (status != b"A").then(|| old_id.into()));
            }
        }
        Ok(Self { files, blobs: Blobs::new(repository)? })
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.keys()
    }

    /// Compares `now`, the present text of `path`, with what the file was.
    pub fn lines(&self, path: &Path, now: &SourceFile) -> ChangedLines {
        let old = self.files.get(path).and_then(|id| self.blobs.read(id.as_ref()?).ok());
        let old_lines = old.as_ref().map(lines).unwrap_or_default();
        let new_lines = lines(now);
        let mut is_new = vec![true; new_lines.len()];
        for change in capture_diff_slices(Algorithm::Myers, &old_lines, &new_lines) {
            if change.tag() == DiffTag::Equal {
                is_new[change.new_range()].fill(false);
            }
        }
        ChangedLines { is_new, file_differs: old_lines != new_lines }
    }
}

pub struct ChangedLines {
    is_new: Vec<bool>,
    /// True also when lines were only removed.
    pub file_differs: bool,
}

impl ChangedLines {
    pub fn contains(&self, line_index: usize) -> bool {
        self.is_new[line_index]
    }
}

/// Where this branch left `revision`, so that later work there does not count as a change here.
fn fork_point(repository: &Repository, revision: &str) -> Result<String, GitError> {
    let line = |arguments: &[&str]| {
        let answer = repository.run(arguments)?;
        Ok::<_, GitError>(String::from_utf8_lossy(answer.trim_ascii()).into_owned())
    };
    let Ok(object) = line(&["rev-parse", "--verify", "--end-of-options", revision]) else {
        if revision == "HEAD" {
            // Before the first commit everything is new, as it is to the empty tree.
            return line(&["hash-object", "-t", "tree", "--stdin"]);
        }
        return Err(GitError(format!(
            "git knows no commit `{revision}`; a shallow clone may not have fetched it"
        )));
    };
    // A shallow clone may lack the history that joins the two.
    Ok(line(&["merge-base", &object, "HEAD"]).unwrap_or(object))
}

fn lines(source: &SourceFile) -> Vec<&str> {
    let last = source.line_index(u32::MAX);
    (0..=last).map(|index| &source.text()[source.line_span(index).range()]).collect()
}
