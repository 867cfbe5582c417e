//! The files as the next commit will have them.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{fs, io};

use rustc_hash::FxHashSet;

use super::blobs::{Blobs, ObjectId};
use super::{GitError, Repository, records};
use crate::source::{Disk, Entry, FileKind, Files, ReadError, SourceFile};

/// Git's index, over the disk for what a commit never holds: installed packages, ignored build
/// output, submodules, and settings that were not added yet. Untracked code does not exist here.
pub struct Index {
    repository: Repository,
    entries: BTreeMap<PathBuf, Stored>,
    blobs: Blobs,
    /// Listed on first need, since that walks the work tree.
    ignored: OnceLock<FxHashSet<PathBuf>>,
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
        let listing = repository.run(&["ls-files", "--stage", "-z"])?;
        let entries = records(&listing).filter_map(parse_entry);
        let mut entries: BTreeMap<_, _> =
            entries.map(|(name, stored)| (repository.path(name), stored)).collect();
        let filtered = ["--no-literal-pathspecs", "ls-files", "-z", ":(exclude,attr:!filter)"];
        for path in repository.paths(&filtered)? {
            if let Some(stored @ Stored::Blob(_)) = entries.get_mut(&path) {
                *stored = Stored::Filtered;
            }
        }
        let blobs = Blobs::new(repository)?;
        Ok(Self { repository: repository.clone(), entries, blobs, ignored: OnceLock::new() })
    }

    /// Whether a file with contents of its own is at `path`, unlike a link or a submodule.
    pub fn has_file(&self, path: &Path) -> bool {
        self.entries.get(path).is_some_and(Stored::is_file)
    }

    fn place(&self, path: &Path) -> Place<'_> {
        if let Some(Stored::Blob(id)) = self.entries.get(path) {
            return Place::Blob(id);
        }
        let Ok(real) = fs::canonicalize(path) else { return Place::Nowhere };
        match self.entries.get(&real) {
            Some(Stored::Blob(id)) => Place::Blob(id),
            None if self.is_untracked_code(path) && !real.is_dir() => Place::Nowhere,
            _ => Place::Disk,
        }
    }

    fn is_untracked_code(&self, path: &Path) -> bool {
        let is_kept_elsewhere = |ancestor: &Path| {
            ancestor.ends_with("node_modules") || self.entries.contains_key(ancestor)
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

    fn entries_under(&self, root: &Path) -> impl Iterator<Item = (&PathBuf, &Stored)> {
        let from_root = self.entries.range::<Path, _>((Bound::Included(root), Bound::Unbounded));
        from_root.take_while(move |(path, _)| path.starts_with(root))
    }
}

impl Files for Index {
    fn read(&self, path: &Path) -> Result<SourceFile, ReadError> {
        match self.place(path) {
            Place::Blob(id) => self.blobs.read(id),
            Place::Disk => Disk.read(path),
            Place::Nowhere => Err(io::Error::from(io::ErrorKind::NotFound).into()),
        }
    }

    fn entry(&self, path: &Path) -> Option<Entry> {
        if self.entries_under(path).next().is_some_and(|(first, _)| first != path) {
            return Some(Entry::Directory);
        }
        match self.place(path) {
            Place::Blob(_) => Some(Entry::File),
            Place::Disk => Disk.entry(path),
            Place::Nowhere => None,
        }
    }

    fn listing(&self, root: &Path) -> Option<Vec<PathBuf>> {
        let files = self.entries_under(root).filter(|(_, stored)| stored.is_file());
        Some(files.map(|(path, _)| path.clone()).collect())
    }
}

impl Stored {
    fn is_file(&self) -> bool {
        matches!(self, Self::Blob(_) | Self::Filtered)
    }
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
