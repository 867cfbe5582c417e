//! What the folders above a file show about who wrote it.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::Path;

use super::content::{has_licence_banner, has_release_banner, has_universal_wrapper, has_version};
use crate::knowledge::{
    ASSET_FOLDERS, COPY_FOLDERS, LIBRARY_FOLDERS, LIBRARY_PREFIXES, RELEASE_FILES,
    THIRD_PARTY_FOLDERS, TOOL_FILES, TOOL_FOLDERS, VENDOR_FOLDERS,
};
use crate::project::exclusion::Exclusion;
use crate::source::Files;

/// A plain script of this size in a vendor folder is a library even with no banner.
const LIBRARY_BYTES: usize = 16 << 10;

/// The names that settle the matter by themselves. Only the folders below `top` that `counts`
/// accepts are looked at.
pub(super) fn judge(path: &Path, top: &Path, counts: impl Fn(&Path) -> bool) -> Option<Exclusion> {
    if TOOL_FILES.has(&name(path)) {
        return Some(Exclusion::ToolFile);
    }
    folders(path, top).find_map(|folder| {
        let name = name(folder);
        let reason = if TOOL_FOLDERS.has(&name) {
            Exclusion::ToolFolder
        } else if THIRD_PARTY_FOLDERS.has(&name.to_ascii_lowercase()) {
            Exclusion::ThirdPartyFolder
        } else {
            return None;
        };
        counts(folder).then(|| reason(folder.to_owned()))
    })
}

/// A file needs both the place and the look of a library: a banner alone may be the project's own.
pub(super) fn released_library(
    files: &dyn Files,
    path: &Path,
    text: &str,
    top: &Path,
    counts: impl Fn(&Path) -> bool,
) -> Option<Exclusion> {
    let has_release_file =
        |folder: &Path| RELEASE_FILES.iter().any(|name| files.entry(&folder.join(name)).is_some());
    let is_released_in = |folder: &Path| {
        has_release_banner(text)
            || has_licence_banner(text) && has_universal_wrapper(text)
            || lowercase_name(path)
                .split(['.', '-'])
                .next()
                .is_some_and(|it| LIBRARY_PREFIXES.has(it))
                && !is_module(text)
            || path.strip_prefix(folder).unwrap_or(path).iter().any(names_release)
            || folders(path, folder).chain([folder]).any(has_release_file)
    };
    let is_among_assets =
        |folder: &Path| folders(folder, top).any(|above| ASSET_FOLDERS.has(&lowercase_name(above)));
    let holds_library = |folder: &&Path| {
        let name = lowercase_name(folder);
        if VENDOR_FOLDERS.has(&name) {
            let has_sign = has_licence_banner(text) || has_universal_wrapper(text);
            let is_plain = !is_module(text)
                && (text.len() > LIBRARY_BYTES || has_sign || is_among_assets(folder));
            return is_plain || is_released_in(folder);
        }
        LIBRARY_FOLDERS.has(&name) && is_among_assets(folder) && is_released_in(folder)
    };
    match folders(path, top).filter(|folder| counts(folder)).find(holds_library) {
        Some(folder) => Some(Exclusion::Library(Some(folder.to_owned()))),
        None => {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let is_named_so =
                has_version(&name(path)) || LIBRARY_PREFIXES.has(&stem) && is_among_assets(path);
            (is_named_so && has_release_banner(text)).then_some(Exclusion::Library(None))
        }
    }
}

/// Whether the file is in a folder with a licence of its own, inside one for libraries. The project
/// may have taken the copy over, so it is still checked.
pub(super) fn is_in_licensed_copy(files: &dyn Files, path: &Path, top: &Path) -> bool {
    let licences = || RELEASE_FILES.iter().filter(|it| it.starts_with("LICEN"));
    folders(path, top).any(|folder| {
        folder
            .parent()
            .is_some_and(|above| above != top && COPY_FOLDERS.has(&lowercase_name(above)))
            && licences().any(|name| files.entry(&folder.join(name)).is_some())
    })
}

/// A folder that is called `v1.2` and nothing else is more often a version of an API.
fn names_release(name: &OsStr) -> bool {
    let name = name.to_string_lossy();
    has_version(name.strip_prefix('v').unwrap_or(&name))
}

/// Whether it imports anything, as a project's own feature that is called `vendor` does.
fn is_module(text: &str) -> bool {
    let is_wrapper = |line: &str| {
        let call = line.split("define(").next().filter(|callee| *callee != line);
        call.is_some_and(|it| !it.contains(' '))
            || line.trim_start_matches([';', '!', '(']).starts_with("function(")
    };
    text.lines().take_while(|line| !is_wrapper(line)).any(|line| {
        line.starts_with("import ")
            || line.starts_with(['c', 'l', 'v']) && line.contains("= require(")
    })
}

/// Those above `path` and below `top`, innermost first.
fn folders<'a>(path: &'a Path, top: &Path) -> impl Iterator<Item = &'a Path> + use<'a> {
    let depth = path.strip_prefix(top).map_or(0, |inner| inner.iter().count());
    path.ancestors().take(depth).skip(1)
}

fn name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

fn lowercase_name(path: &Path) -> String {
    name(path).to_ascii_lowercase()
}
