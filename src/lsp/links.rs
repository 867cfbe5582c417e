//! The other paths that symbolic links give to an open file.

use std::fs;
use std::path::{Path, PathBuf};

use super::uri;

/// A check may reach a file by its real path or through a workspace folder, whichever way the
/// editor opened it.
pub fn aliases(path: &Path, folders: &[PathBuf]) -> Vec<PathBuf> {
    let Some(real) = real_path(path) else { return Vec::new() };
    let through = |folder: &PathBuf| Some(folder.join(real.strip_prefix(real_path(folder)?).ok()?));
    let mut aliases: Vec<_> = folders.iter().filter_map(through).collect();
    aliases.push(real);
    aliases.retain(|alias| alias != path);
    aliases.sort();
    aliases.dedup();
    aliases
}

/// The end of the path need not be on the disk.
fn real_path(path: &Path) -> Option<PathBuf> {
    let (start, real) = path.ancestors().find_map(|it| Some((it, fs::canonicalize(it).ok()?)))?;
    // The way through a URI spells a Windows path as the paths of documents are spelt.
    let real = uri::to_path(&uri::from_path(&real))?;
    Some(real.iter().chain(path.strip_prefix(start).ok()?).collect())
}
