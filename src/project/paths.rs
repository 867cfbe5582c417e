//! What a path shows by its spelling alone.

use std::path::Path;

use crate::knowledge::WordList;
use crate::source::FileKind;

pub const PACKAGES_DIRECTORY: &str = "node_modules";

/// A file that was named or loaded is JavaScript whatever it is called.
pub(super) fn kind_of(path: &Path) -> FileKind {
    FileKind::of(path).unwrap_or(FileKind::JavaScript)
}

/// Emacs's lock and macOS's metadata for a file have its extension, but hold no code.
pub(super) fn is_sidecar(path: &Path) -> bool {
    matches!(path.file_name().unwrap_or_default().as_encoded_bytes(), [b'.', b'#' | b'_', ..])
}

pub(super) fn is_template(path: &Path) -> bool {
    FileKind::of(path).is_some_and(|kind| kind.engine().is_some())
}

pub(super) fn has_extension(path: &Path, list: &WordList) -> bool {
    path.extension().and_then(|it| it.to_str()).is_some_and(|it| list.has(it))
}

pub(super) fn is_installed(path: &Path) -> bool {
    path.iter().any(|part| part == PACKAGES_DIRECTORY)
}

pub(super) fn has_minified_name(path: &Path) -> bool {
    let ending = path.as_os_str().as_encoded_bytes().last_chunk::<7>();
    ending.is_some_and(|ending| ending.eq_ignore_ascii_case(b".min.js"))
}
