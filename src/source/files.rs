//! Where text comes from: the disk, or texts in memory laid over it.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

use rustc_hash::FxHashSet;

use super::{DecodeError, MAX_FILE_BYTES, SourceFile, entries_under};

/// A tree of files. Paths are absolute and [normalised](super::normalize).
pub trait Files: Send + Sync {
    fn read(&self, path: &Path) -> Result<SourceFile, ReadError>;

    /// The start of a file's first line, which takes less to get than the whole.
    fn first_line(&self, path: &Path) -> Option<String> {
        self.read(path).ok()?.text().lines().next().map(str::to_owned)
    }

    /// What is at `path`, following symbolic links.
    fn entry(&self, path: &Path) -> Option<Entry>;

    /// The names in a directory, where listing them is quicker than asking for dozens one by one.
    fn names_in(&self, _directory: &Path) -> Names {
        Names::default()
    }

    /// Every file under `root`, or `None` when the disk has to be walked to find them.
    fn listing(&self, root: &Path) -> Option<Vec<PathBuf>>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// Anything but a directory. Reading a pipe or a device fails with its own message.
    File,
    Directory,
}

/// What is known of the names in a directory. By default, nothing.
#[derive(Default)]
pub struct Names(Option<FxHashSet<OsString>>);

impl Names {
    pub fn may_hold(&self, name: &str) -> bool {
        self.0.as_ref().is_none_or(|names| names.contains(OsStr::new(name)))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Disk;

/// Reading more of a directory than this takes longer than asking for each name that is wanted.
const MOST_NAMES: usize = 256;

/// No system reads more of a shebang than this.
const FIRST_LINE_BYTES: u64 = 256;

impl Disk {
    /// Opens a regular file, and gives its length too.
    fn open(path: &Path) -> Result<(fs::File, u64), ReadError> {
        let mut options = fs::File::options();
        // Otherwise opening a FIFO would wait until something writes to it.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(
            &mut options,
            libc::O_NONBLOCK | libc::O_NOCTTY,
        );
        let file = options.read(true).open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Err(ReadError::NotRegular);
        }
        Ok((file, metadata.len()))
    }
}

impl Files for Disk {
    fn first_line(&self, path: &Path) -> Option<String> {
        let mut bytes = Vec::with_capacity(FIRST_LINE_BYTES as usize);
        Self::open(path).ok()?.0.take(FIRST_LINE_BYTES).read_to_end(&mut bytes).ok()?;
        String::from_utf8_lossy(&bytes).lines().next().map(str::to_owned)
    }

    fn read(&self, path: &Path) -> Result<SourceFile, ReadError> {
        let (mut file, length) = Self::open(path)?;
        if length > MAX_FILE_BYTES {
            return Err(DecodeError::TooLarge.into());
        }
        // A read that has room for a byte more and stops at the length has found the end.
        let mut bytes = vec![0; length as usize + 1];
        let count = file.read(&mut bytes).ok();
        bytes.truncate(count.unwrap_or(0));
        if count != Some(length as usize) {
            file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
        }
        Ok(SourceFile::decode(bytes)?)
    }

    fn entry(&self, path: &Path) -> Option<Entry> {
        Some(if fs::metadata(path).ok()?.is_dir() { Entry::Directory } else { Entry::File })
    }

    fn names_in(&self, directory: &Path) -> Names {
        let Ok(entries) = fs::read_dir(directory) else { return Names::default() };
        let names = entries.take(MOST_NAMES).map(|entry| Some(entry.ok()?.file_name()));
        Names(names.collect::<Option<FxHashSet<_>>>().filter(|names| names.len() < MOST_NAMES))
    }

    fn listing(&self, _root: &Path) -> Option<Vec<PathBuf>> {
        None
    }
}

/// Texts that win over those of another tree: stdin, editor buffers, the output of a fix pass.
#[derive(Clone)]
pub struct Overlay {
    base: Arc<dyn Files>,
    texts: BTreeMap<PathBuf, Arc<SourceFile>>,
}

impl Overlay {
    pub fn new(base: Arc<dyn Files>) -> Self {
        Self { base, texts: BTreeMap::new() }
    }

    pub fn insert(&mut self, path: PathBuf, source: impl Into<Arc<SourceFile>>) {
        self.texts.insert(path, source.into());
    }

    fn paths_under(&self, root: &Path) -> impl Iterator<Item = &PathBuf> {
        entries_under(&self.texts, root).map(|(path, _)| path)
    }
}

impl Files for Overlay {
    fn read(&self, path: &Path) -> Result<SourceFile, ReadError> {
        match self.texts.get(path) {
            Some(source) => Ok(SourceFile::clone(source)),
            None => self.base.read(path),
        }
    }

    fn entry(&self, path: &Path) -> Option<Entry> {
        match self.paths_under(path).next() {
            Some(found) if found == path => Some(Entry::File),
            Some(_) => Some(Entry::Directory),
            None => self.base.entry(path),
        }
    }

    fn names_in(&self, directory: &Path) -> Names {
        let mut names = self.base.names_in(directory);
        if let Some(names) = &mut names.0 {
            let inner =
                self.paths_under(directory).filter_map(|it| it.strip_prefix(directory).ok());
            names.extend(inner.filter_map(|it| it.iter().next()).map(OsStr::to_owned));
        }
        names
    }

    fn listing(&self, root: &Path) -> Option<Vec<PathBuf>> {
        let mut paths = self.base.listing(root)?;
        paths.extend(self.paths_under(root).cloned());
        paths.sort();
        paths.dedup();
        Some(paths)
    }
}

/// Why a file gave no text. The message follows the file's name.
#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    NotRegular,
    Decode(DecodeError),
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<DecodeError> for ReadError {
    fn from(error: DecodeError) -> Self {
        Self::Decode(error)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Io(error) => write!(f, "cannot be read: {error}"),
            Self::NotRegular => f.write_str("is not a regular file"),
            Self::Decode(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for ReadError {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_overlay_wins_and_implies_its_directories() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        fs::write(path("saved.js"), "saved").unwrap();
        fs::write(path("open.js"), "saved").unwrap();
        let mut overlay = Overlay::new(Arc::new(Disk));
        for name in ["open.js", "new/a.js"] {
            overlay.insert(path(name), SourceFile::from_text("typed".into()));
        }
        assert_eq!(overlay.read(&path("saved.js")).unwrap().text(), "saved");
        assert_eq!(overlay.read(&path("open.js")).unwrap().text(), "typed");
        assert_eq!(overlay.entry(&path("new")), Some(Entry::Directory));
        assert_eq!(overlay.entry(&path("new/a.js")), Some(Entry::File));
        assert_eq!(overlay.entry(&path("ne")), None);
        let names = overlay.names_in(folder.path());
        assert_eq!(["saved.js", "new", "ne"].map(|it| names.may_hold(it)), [true, true, false]);
    }

    #[test]
    fn a_directory_that_is_too_large_to_list_may_hold_any_name() {
        let folder = tempfile::tempdir().unwrap();
        for number in 0..=MOST_NAMES {
            fs::write(folder.path().join(number.to_string()), "").unwrap();
        }
        let names = Disk.names_in(folder.path());
        assert!((0..=MOST_NAMES).all(|number| names.may_hold(&number.to_string())));
    }
}
