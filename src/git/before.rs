//! The files as they were before a change.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Changes;
use crate::source::{Entry, Files, ReadError, SourceFile};

/// The present files with a change undone. What git does not track stays as it is now.
pub struct Before {
    pub now: Arc<dyn Files>,
    pub changes: Arc<Changes>,
}

impl Files for Before {
    fn read(&self, path: &Path) -> Result<SourceFile, ReadError> {
        match self.changes.former_text(path) {
            Some(text) => text,
            None if self.changes.touches(path) => {
                Err(io::Error::from(io::ErrorKind::NotFound).into())
            }
            None => self.now.read(path),
        }
    }

    fn entry(&self, path: &Path) -> Option<Entry> {
        match self.changes.had_file(path) {
            Some(true) => Some(Entry::File),
            had => (had.is_none().then(|| self.now.entry(path)).flatten())
                .or_else(|| self.changes.former_paths_under(path).next().map(|_| Entry::Directory)),
        }
    }

    fn listing(&self, root: &Path) -> Option<Vec<PathBuf>> {
        let mut paths = self.now.listing(root)?;
        paths.retain(|path| self.changes.had_file(path).is_none());
        paths.extend(self.changes.former_paths_under(root).cloned());
        paths.sort();
        Some(paths)
    }
}
