//! The forms that a specifier takes.

use std::path::Path;

pub(super) fn is_relative(specifier: &str) -> bool {
    matches!(specifier.split(['/', '\\']).next(), Some("." | ".."))
}

pub(super) fn is_path(specifier: &str) -> bool {
    is_relative(specifier) || Path::new(specifier).is_absolute()
}

/// A path, or a name that no package on npm can have and that only an alias gives a meaning.
pub(in crate::project) fn names_own_code(specifier: &str) -> bool {
    is_path(specifier) || specifier.starts_with(['#', '~']) || specifier.starts_with("@/")
}

/// A package's name, and the rest as a key of `exports`: `.` or `./subpath`.
pub(super) fn split_package(specifier: &str) -> Option<(&str, String)> {
    let mut slashes = specifier.match_indices('/').map(|(index, _)| index);
    let end = slashes.nth(usize::from(specifier.starts_with('@'))).unwrap_or(specifier.len());
    let (name, rest) = specifier.split_at(end);
    (!name.is_empty() && !name.contains(':')).then(|| (name, format!(".{rest}")))
}

/// `a.js` for `a.d.ts`.
pub(super) fn script_of_declarations(name: &str) -> Option<String> {
    let endings = [(".d.ts", ".js"), (".d.mts", ".mjs"), (".d.cts", ".cjs")];
    endings.iter().find_map(|(typed, plain)| Some(format!("{}{plain}", name.strip_suffix(typed)?)))
}
