//! Puts new contents on the disk so that a reader sees the old file or the new, never a part.

use std::fs::{self, Metadata};
use std::io::{self, Write};
use std::path::Path;

use super::{Repair, interrupts};

/// Replaces the file with its repair, unless someone else changed it since it was read.
pub fn save(path: &Path, repair: &Repair) -> io::Result<()> {
    let before = repair.before.encode(repair.before.text()).map_err(io::Error::other)?;
    let after = repair.bytes().map_err(io::Error::other)?;
    replace_if(path, &after, || {
        // It already holds the repair when two checked paths lead to one file.
        let current = fs::read(path)?;
        if current == before || current == after {
            Ok(())
        } else {
            Err(io::Error::other("it changed while jsvet was running"))
        }
    })
}

/// Creates a file with its directory, or replaces one and keeps its mode, owner, extended attributes
/// and symbolic links.
pub fn replace_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    replace_if(path, contents, || Ok(()))
}

/// `last_check` runs after the slow steps, which leaves the least time for another writer.
fn replace_if(
    path: &Path,
    contents: &[u8],
    last_check: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    let (target, existing) = match fs::canonicalize(path) {
        Ok(target) => (target, Some(fs::metadata(path)?)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => (path.to_owned(), None),
        Err(error) => return Err(error),
    };
    match &existing {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    let directory = target.parent().unwrap_or(Path::new("."));
    interrupts::deferred(|| {
        // Unlike tempfile's own way of opening, this gives a new file the usual permissions.
        let mut draft = tempfile::Builder::new()
            .prefix(".jsvet-")
            .make_in(directory, |path| fs::File::create_new(path))?;
        if let Some(old) = &existing {
            inherit(draft.as_file(), old)?;
            copy_extended_attributes(&target, draft.path());
        }
        draft.write_all(contents)?;
        draft.as_file().sync_all()?;
        last_check()?;
        draft.persist(&target)?;
        Ok(())
    })
}

/// Some cannot be set without privileges, which is no reason to hold a fix back.
#[cfg(unix)]
fn copy_extended_attributes(from: &Path, to: &Path) {
    for name in xattr::list(from).into_iter().flatten() {
        if let Ok(Some(value)) = xattr::get(from, &name) {
            let _ = xattr::set(to, &name, &value);
        }
    }
}

#[cfg(not(unix))]
fn copy_extended_attributes(_from: &Path, _to: &Path) {}

fn inherit(file: &fs::File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away. Anyone else becomes its owner, as with any editor.
        let _ = fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())));
    }
    file.set_permissions(old.permissions())
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::source::SourceFile;

    #[test]
    fn a_file_that_changed_meanwhile_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.js");
        fs::write(&path, "typed meanwhile").unwrap();
        let source = |text: &str| Arc::new(SourceFile::from_text(text.into()));
        let repair = Repair { before: source("checked"), after: source("fixed"), findings: 1 };

        let error = save(&path, &repair).unwrap_err();
        assert_eq!(error.to_string(), "it changed while jsvet was running");
        assert_eq!(fs::read_to_string(&path).unwrap(), "typed meanwhile");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
