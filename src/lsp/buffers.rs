//! The files as the editor sees them: open buffers over the disk, with a broken configuration file
//! replaced by its last good text.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::config::{CONFIG_FILE, Config, ConfigError, PACKAGE_FILE};
use crate::rules;
use crate::source::{
    DecodeError, Disk, Entry, Files, MAX_FILE_BYTES, Overlay, ReadError, SourceFile,
};

const VALIDATED: [&str; 2] = [CONFIG_FILE, PACKAGE_FILE];

/// Few enough files to look at on every keystroke.
const MOST_STAMPS: usize = 64;

#[derive(Default)]
pub struct Buffers(Mutex<State>);

struct State {
    texts: Arc<Overlay>,
    last_good: FxHashMap<PathBuf, SourceFile>,
    broken: BTreeMap<PathBuf, ConfigError>,
    /// The time and size of the watched files and of the first ones read, which show a change that
    /// the client does not report.
    stamps: FxHashMap<PathBuf, Stamp>,
    /// Every directory above a file that was read. Once it is deleted, nothing else tells it from a
    /// file.
    directories: FxHashSet<PathBuf>,
}

type Stamp = Option<(Option<SystemTime>, u64)>;

impl Default for State {
    fn default() -> Self {
        Self {
            texts: Arc::new(Overlay::new(Arc::new(Disk))),
            last_good: FxHashMap::default(),
            broken: BTreeMap::new(),
            stamps: FxHashMap::default(),
            directories: FxHashSet::default(),
        }
    }
}

impl Buffers {
    pub fn set_text(&self, path: &Path, source: &Arc<SourceFile>) {
        Arc::make_mut(&mut self.state().texts).insert(path.to_owned(), Arc::clone(source));
    }

    /// Forgets the buffers and what was seen of the disk, but not the last good texts.
    pub fn reset(&self) {
        let mut state = self.state();
        let last_good = std::mem::take(&mut state.last_good);
        *state = State { last_good, ..State::default() };
    }

    /// The configuration files that were found broken since the last reset.
    pub fn broken(&self) -> BTreeMap<PathBuf, ConfigError> {
        self.state().broken.clone()
    }

    pub fn note_broken(&self, path: &Path, error: ConfigError) {
        self.state().broken.insert(path.to_owned(), error);
    }

    /// Notices changes to a file, or its creation, however many others are read.
    pub fn watch(&self, path: &Path) {
        self.state().stamps.entry(path.to_owned()).or_insert_with(|| stamp(path));
    }

    /// Watches each place from which a configuration file would apply to `file`.
    pub fn watch_configuration_of(&self, file: &Path) {
        for directory in file.ancestors().skip(1) {
            VALIDATED.iter().for_each(|name| self.watch(&directory.join(name)));
        }
    }

    pub fn has_disk_changed(&self) -> bool {
        self.state().stamps.iter().any(|(path, seen)| stamp(path) != *seen)
    }

    pub fn has_read_from(&self, directory: &Path) -> bool {
        self.state().directories.contains(directory)
    }

    fn texts_after_stamping(&self, path: &Path) -> Arc<Overlay> {
        let mut state = self.state();
        for directory in path.ancestors().skip(1) {
            if state.directories.contains(directory) {
                break;
            }
            state.directories.insert(directory.to_owned());
        }
        if state.stamps.len() < MOST_STAMPS && !state.stamps.contains_key(path) {
            state.stamps.insert(path.to_owned(), stamp(path));
        }
        Arc::clone(&state.texts)
    }

    fn good_version(&self, path: &Path, source: SourceFile) -> SourceFile {
        let verdict = Config::validate(path, &source, rules::catalog());
        let mut state = self.state();
        match verdict {
            Ok(()) => drop(state.last_good.insert(path.to_owned(), source)),
            Err(error) => drop(state.broken.insert(path.to_owned(), error)),
        }
        let empty = if path.ends_with(PACKAGE_FILE) { "{}" } else { "" };
        state.last_good.get(path).cloned().unwrap_or_else(|| SourceFile::from_text(empty.into()))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Files for Buffers {
    fn read(&self, path: &Path) -> Result<SourceFile, ReadError> {
        let source = self.texts_after_stamping(path).read(path)?;
        if source.text().len() as u64 > MAX_FILE_BYTES {
            return Err(DecodeError::TooLarge.into());
        }
        Ok(if is_validated(path) { self.good_version(path, source) } else { source })
    }

    fn entry(&self, path: &Path) -> Option<Entry> {
        let texts = Arc::clone(&self.state().texts);
        texts.entry(path)
    }

    fn listing(&self, _root: &Path) -> Option<Vec<PathBuf>> {
        None
    }
}

/// Whether the file keeps its last good text while it is broken.
pub fn is_validated(path: &Path) -> bool {
    VALIDATED.iter().any(|name| path.ends_with(name))
}

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}
