//! Which files have changed since a revision, and what they were.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::blobs::{Blobs, ObjectId};
use super::{GitError, LineDiff, Repository, records};
use crate::source::{ReadError, SourceFile, entries_under};

pub struct Changes {
    /// Each file that may have changed, with the name that it had unless it is new.
    present: BTreeMap<PathBuf, Option<PathBuf>>,
    /// What was under each name that has other contents now, or none.
    former: BTreeMap<PathBuf, ObjectId>,
    blobs: Blobs,
    /// Says why the comparison may take in more than the branch's own work.
    pub warning: Option<String>,
}

impl Changes {
    /// What the work tree has gained, untracked files included.
    pub fn in_work_tree(repository: &Repository, revision: &str) -> Result<Self, GitError> {
        let mut changes = Self::compare(repository, revision, &[])?;
        // Git does not count a file as deleted if a sparse checkout leaves it out.
        changes.present.retain(|path, _| path.symlink_metadata().is_ok());
        for path in repository.paths(&["ls-files", "-z", "--others", "--exclude-standard"])? {
            let old_name = changes.former.contains_key(&path).then(|| path.clone());
            changes.present.entry(path).or_insert(old_name);
        }
        Ok(changes)
    }

    pub fn in_index(repository: &Repository, revision: &str) -> Result<Self, GitError> {
        Self::compare(repository, revision, &["--cached", "--ita-invisible-in-index"])
    }

    fn compare(repository: &Repository, revision: &str, flags: &[&str]) -> Result<Self, GitError> {
        let (base, warning) = fork_point(repository, revision)?;
        let ask = ["diff-index", "--raw", "-z", "--no-abbrev", "--find-renames"];
        let listing = repository.run(&[&ask, flags, &[&base, "--"]].concat())?;
        let mut records = records(&listing);
        let (mut present, mut former) = (BTreeMap::new(), BTreeMap::new());
        let is_file = |mode: &[u8]| mode.starts_with(b"100");
        // `:OLD_MODE NEW_MODE OLD_ID NEW_ID STATUS` comes before the name, or both of a rename's.
        while let Some((header, name)) = records.next().zip(records.next()) {
            let fields: Vec<_> = header[1..].split(|&byte| byte == b' ').collect();
            let &[old_mode, new_mode, old_id, _, status] = fields.as_slice() else { break };
            let new_name = if status.starts_with(b"R") { records.next() } else { None };
            let old_path = is_file(old_mode).then(|| repository.path(name));
            former.extend(old_path.clone().map(|path| (path, old_id.into())));
            if is_file(new_mode) {
                present.insert(repository.path(new_name.unwrap_or(name)), old_path);
            }
        }
        Ok(Self { present, former, blobs: Blobs::new(repository)?, warning })
    }

    /// The files that are new or may have changed, under their present names.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.present.keys()
    }

    /// The names that files had before they were changed, moved or deleted.
    pub fn former_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.former.keys()
    }

    pub(super) fn former_paths_under(&self, root: &Path) -> impl Iterator<Item = &PathBuf> {
        entries_under(&self.former, root).map(|(path, _)| path)
    }

    pub fn touches(&self, path: &Path) -> bool {
        self.present.contains_key(path)
    }

    /// The name that a file had before, unless it is new.
    pub fn former_name<'a>(&'a self, path: &'a Path) -> Option<&'a Path> {
        self.present.get(path).map_or(Some(path), Option::as_deref)
    }

    /// Whether there was a file of this name, if the change touches that name.
    pub(super) fn had_file(&self, path: &Path) -> Option<bool> {
        let had = self.former.contains_key(path);
        (had || self.touches(path)).then_some(had)
    }

    pub(super) fn former_text(&self, path: &Path) -> Option<Result<SourceFile, ReadError>> {
        Some(self.blobs.read(self.former.get(path)?))
    }

    /// Compares `now`, the present text of a changed file, with what the file was.
    pub fn lines(&self, path: &Path, now: &SourceFile) -> LineDiff {
        let old = self.former_name(path).and_then(|name| self.former_text(name)?.ok());
        LineDiff::new(old.as_ref(), now)
    }
}

/// Where this branch left `revision`, so that later work there does not count as a change here. If
/// that is not known, it is the revision itself, with a warning.
fn fork_point(
    repository: &Repository,
    revision: &str,
) -> Result<(String, Option<String>), GitError> {
    let resolve = |flags: &[&str], name: &str| {
        repository.line(&[&["rev-parse", "--verify"], flags, &["--end-of-options", name]].concat())
    };
    let Ok(object) = resolve(&[], revision) else {
        if revision == "HEAD" {
            // Before the first commit everything is new, as it is to the empty tree.
            return Ok((repository.line(&["hash-object", "-t", "tree", "--stdin"])?, None));
        }
        return Err(GitError(format!(
            "git knows no commit `{revision}`; a shallow clone may not have fetched it"
        )));
    };
    if let Ok(base) = repository.line(&["merge-base", &object, "HEAD"]) {
        return Ok((base, None));
    }
    // A tree has no history. A commit names its parents even where a clone lacks them.
    let commit = resolve(&[], &format!("{object}^{{commit}}"));
    let head = repository.line(&["cat-file", "commit", "HEAD"]).unwrap_or_default();
    let mut parents = head.lines().skip(1).map_while(|line| line.strip_prefix("parent "));
    if commit.ok().is_none_or(|commit| parents.any(|parent| parent == commit)) {
        return Ok((object, None));
    }
    if repository.line(&["rev-parse", "--is-shallow-repository"])? != "true" {
        let warning =
            format!("`{revision}` shares no history with HEAD, so all that differs counts");
        return Ok((object, Some(warning)));
    }
    let complaint = format!(
        "this shallow clone has no merge base with `{revision}`; fetch the history with \
         `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`"
    );
    // A branch may have moved on, and what was mended there would be blamed on this one.
    let name = resolve(&["--symbolic-full-name"], revision).unwrap_or_default();
    match name.is_empty() || name.starts_with("refs/tags/") {
        true => Ok((object, Some(complaint))),
        false => Err(GitError(complaint)),
    }
}
