//! Follows symbolic links to where a file really is.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::project::memo::Memo;
use crate::source::real_path;

/// A folder may itself be reached through a link. Paths inside it are spelt as the run spells
/// them, or they would match neither an editor's buffers nor the files under check.
pub(super) struct Links {
    /// Each as it was given, with its real path. The last one that fits decides.
    folders: Vec<(PathBuf, OnceLock<Option<PathBuf>>)>,
    directories: Memo<PathBuf>,
}

impl Links {
    pub fn new(folders: &[PathBuf]) -> Self {
        let folders = folders.iter().map(|folder| (folder.clone(), OnceLock::new())).collect();
        Self { folders, directories: Memo::default() }
    }

    /// The file need not be on the disk.
    pub fn real_file(&self, path: &Path) -> PathBuf {
        let found = match (path.parent(), path.file_name()) {
            (Some(parent), Some(name)) if !path.is_symlink() => {
                Some(self.real_directory(parent).join(name))
            }
            _ => self.real(path),
        };
        found.unwrap_or_else(|| path.to_owned())
    }

    pub fn real_directory(&self, path: &Path) -> &Path {
        self.directories.get(path, || self.real(path).unwrap_or_else(|| path.to_owned())).as_path()
    }

    fn real(&self, path: &Path) -> Option<PathBuf> {
        let real = real_path(path).ok()?;
        let respelt = self.folders.iter().rev().find_map(|(folder, place)| {
            let inside =
                real.strip_prefix(place.get_or_init(|| real_path(folder).ok()).as_ref()?).ok()?;
            Some(folder.iter().chain(inside).collect())
        });
        respelt.or(Some(real))
    }
}
