//! The other paths that symbolic links give to an open file.

use std::path::{Path, PathBuf};

use crate::source::real_place;

/// A check may reach a file by its real path or through a workspace folder, whichever way the
/// editor opened it.
pub fn aliases(path: &Path, folders: &[PathBuf]) -> Vec<PathBuf> {
    let Some(real) = real_place(path) else { return Vec::new() };
    let through =
        |folder: &PathBuf| Some(folder.join(real.strip_prefix(real_place(folder)?).ok()?));
    let mut aliases: Vec<_> = folders.iter().filter_map(through).collect();
    aliases.push(real);
    aliases.retain(|alias| alias != path);
    aliases.sort();
    aliases.dedup();
    aliases
}
