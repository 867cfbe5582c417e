//! Opens the project's files that a configuration extends or imports.

use std::path::{Path, PathBuf};

use super::ConfigError;
use crate::source::{Entry, Files, SourceFile, normalize};

/// Bounds the work on one configuration, which may import a whole application.
const MOST_FILES: usize = 48;

const ENDINGS: [&str; 10] =
    ["", ".js", ".ts", ".mjs", ".cjs", ".mts", ".cts", ".json", "/index.js", "/index.ts"];

/// Gives each file once, so that files which name each other in a circle come to an end.
pub(super) struct LocalFiles<'a> {
    files: &'a dyn Files,
    opened: Vec<PathBuf>,
    pub warnings: Vec<ConfigError>,
}

impl<'a> LocalFiles<'a> {
    pub fn new(files: &'a dyn Files, first: &Path) -> Self {
        Self { files, opened: vec![first.to_owned()], warnings: Vec::new() }
    }

    /// A file that is not there is no mistake: it is often one that a build generates.
    pub fn open(&mut self, directory: &Path, specifier: &str) -> Option<(PathBuf, SourceFile)> {
        if self.opened.len() > MOST_FILES {
            return None;
        }
        // TypeScript imports a file by the name of its output.
        let stems =
            [Some(specifier), specifier.strip_suffix(".js"), specifier.strip_suffix(".mjs")];
        let names =
            stems.into_iter().flatten().flat_map(|it| ENDINGS.map(|end| [it, end].concat()));
        let mut paths = names.map(|name| normalize(&directory.join(name)));
        let path = paths.find(|path| self.files.entry(path) == Some(Entry::File))?;
        if self.opened.contains(&path) {
            return None;
        }
        self.opened.push(path.clone());
        let source = read(self.files, &path).map_err(|error| self.warnings.push(error)).ok()?;
        Some((path, source))
    }
}

pub(super) fn read(files: &dyn Files, path: &Path) -> Result<SourceFile, ConfigError> {
    files.read(path).map_err(|error| ConfigError::in_file(path, None, error.to_string()))
}

pub(super) fn is_local(specifier: &str) -> bool {
    specifier.starts_with("./") || specifier.starts_with("../")
}
