//! The files as the next commit will have them.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use super::blobs::{Blobs, ObjectId};
use super::{GitError, Repository, records};
use crate::source::{Disk, Entry, FileKind, Files, ReadError, SourceFile, real_path};

/// Git hands out one blob at a time. After this many it pays to ask which files the disk has too.
const BLOBS_READ_FIRST: usize = 200;

/// Git's index, over the disk for what a commit never holds: installed packages, ignored build
/// output, submodules, and settings that were not added yet. Untracked code does not exist here.
pub struct Index {
    repository: Repository,
    /// Keyed by bytes, which compare far quicker than a path's components.
    entries: BTreeMap<OsString, Stored>,
    blobs: Blobs,
    /// Listed on first need, since that walks the work tree.
    ignored: OnceLock<FxHashSet<PathBuf>>,
    reads: AtomicUsize,
    /// The files whose copy on the disk may differ from their blob, or `None` if git cannot tell.
    differing: OnceLock<Option<FxHashSet<PathBuf>>>,
}

enum Stored {
    Blob(ObjectId),
    /// The blob is what a filter such as LFS or git-crypt made of the file, not its code.
    Filtered,
    Link,
    Submodule,
}

enum Place<'a> {
    Blob(&'a ObjectId),
    Disk,
    Nowhere,
}

impl Index {
    pub fn new(repository: &Repository) -> Result<Self, GitError> {
        let filtered = ["--no-literal-pathspecs", "ls-files", "-z", ":(exclude,attr:!filter)"];
        let [listing, filtered] = repository.run_both(&["ls-files", "--stage", "-z"], &filtered)?;
        let entries = records(&listing).filter_map(parse_entry);
        let mut entries: BTreeMap<OsString, _> =
            entries.map(|(name, stored)| (repository.path(name).into(), stored)).collect();
        for path in repository.paths_in(&filtered) {
            if let Some(stored @ Stored::Blob(_)) = entries.get_mut(path.as_os_str()) {
                *stored = Stored::Filtered;
            }
        }
        let (blobs, repository) = (Blobs::new(repository)?, repository.clone());
        let (ignored, reads, differing) = Default::default();
        Ok(Self { repository, entries, blobs, ignored, reads, differing })
    }

    fn place(&self, path: &Path) -> Place<'_> {
        if let Some(Stored::Blob(id)) = self.entries.get(path.as_os_str()) {
            return Place::Blob(id);
        }
        // Most of what is asked for is not there, and following links takes a call for each folder.
        let Some(Ok(real)) = path.exists().then(|| real_path(path)) else { return Place::Nowhere };
        match self.entries.get(real.as_os_str()) {
            Some(Stored::Blob(id)) => Place::Blob(id),
            None if self.is_untracked_code(path) && !real.is_dir() => Place::Nowhere,
            _ => Place::Disk,
        }
    }

    /// The file on the disk, where that is sure to have the text of its blob.
    fn read_copy(&self, path: &Path) -> Option<SourceFile> {
        if self.reads.fetch_add(1, Ordering::Relaxed) < BLOBS_READ_FIRST {
            return None;
        }
        let differing = self.differing.get_or_init(|| self.list_differing().ok()).as_ref()?;
        let is_same = !differing.contains(path) && self.entries.contains_key(path.as_os_str());
        // A checkout may have changed the line ends.
        is_same.then(|| Disk.read(path).ok())?.filter(|copy| !copy.text().contains('\r'))
    }

    fn list_differing(&self) -> Result<FxHashSet<PathBuf>, GitError> {
        let repository = &self.repository;
        let edited =
            repository.paths(&["diff-files", "-z", "--name-only", "--ignore-submodules"])?;
        let as_stored = ":(exclude,attr:!ident !working-tree-encoding)";
        let converted = ["--no-literal-pathspecs", "ls-files", "-z", as_stored];
        // `H` is the tag of a file that git has not been told to take for unchanged.
        let [tagged, converted] = repository.run_both(&["ls-files", "-z", "-v"], &converted)?;
        let converted = repository.paths_in(&converted);
        let unwatched = records(&tagged).filter(|record| !record.starts_with(b"H "));
        let unwatched = unwatched.filter_map(|record| Some(repository.path(record.get(2..)?)));
        Ok(edited.into_iter().chain(converted).chain(unwatched).collect())
    }

    fn entries_in(&self, directory: &Path) -> impl Iterator<Item = (&OsString, &Stored)> {
        let prefix = directory.join("").into_os_string();
        let from_prefix = self.entries.range(prefix.clone()..);
        from_prefix.take_while(move |(path, _)| {
            path.as_encoded_bytes().starts_with(prefix.as_encoded_bytes())
        })
    }

    fn is_untracked_code(&self, path: &Path) -> bool {
        let is_kept_elsewhere = |ancestor: &Path| {
            ancestor.ends_with("node_modules") || self.entries.contains_key(ancestor.as_os_str())
        };
        FileKind::of(path).is_some()
            && path.starts_with(&self.repository.root)
            && !path.ancestors().any(is_kept_elsewhere)
            && !path.ancestors().any(|ancestor| self.ignored().contains(ancestor))
    }

    fn ignored(&self) -> &FxHashSet<PathBuf> {
        self.ignored.get_or_init(|| {
            let ask =
                ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
            self.repository.paths(&ask).unwrap_or_default().into_iter().collect()
        })
    }
}

impl Files for Index {
    fn read(&self, path: &Path) -> Result<SourceFile, ReadError> {
        match self.place(path) {
            Place::Blob(id) => self.read_copy(path).map_or_else(|| self.blobs.read(id), Ok),
            Place::Disk => Disk.read(path),
            Place::Nowhere => Err(io::Error::from(io::ErrorKind::NotFound).into()),
        }
    }

    fn entry(&self, path: &Path) -> Option<Entry> {
        if self.entries_in(path).next().is_some() {
            return Some(Entry::Directory);
        }
        match self.place(path) {
            Place::Blob(_) => Some(Entry::File),
            Place::Disk => Disk.entry(path),
            Place::Nowhere => None,
        }
    }

    fn listing(&self, root: &Path) -> Option<Vec<PathBuf>> {
        let files = self.entries_in(root).filter(|(_, stored)| stored.is_file());
        Some(files.map(|(path, _)| path.into()).collect())
    }
}

impl Stored {
    fn is_file(&self) -> bool {
        matches!(self, Self::Blob(_) | Self::Filtered)
    }
}

/// The name in an entry of `ls-files --stage`, if that is a symbolic link.
pub(super) fn link_name(record: &[u8]) -> Option<&[u8]> {
    parse_entry(record).filter(|(_, stored)| matches!(stored, Stored::Link)).map(|it| it.0)
}

/// Reads `MODE ID STAGE<tab>NAME`. The sides of an unresolved conflict are not entries yet.
fn parse_entry(record: &[u8]) -> Option<(&[u8], Stored)> {
    let mut fields = record.splitn(3, |&byte| byte == b' ');
    let (mode, id) = (fields.next()?, fields.next()?);
    let name = fields.next()?.strip_prefix(b"0\t")?;
    let stored = match mode {
        b"120000" => Stored::Link,
        b"160000" => Stored::Submodule,
        _ => Stored::Blob(id.into()),
    };
    Some((name, stored))
}
