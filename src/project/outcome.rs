//! What a run found.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::exclusion::Exclusion;
use crate::config::ConfigError;
use crate::diagnostic::Diagnostic;
use crate::source::SourceFile;

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// The files that there is something to say about, by path.
    pub files: Vec<FileReport>,
    pub checked: usize,
    /// The third-party and generated files that were not checked, by path.
    pub left_out: Vec<LeftOut>,
    /// The files with code that jsvet cannot read, by path.
    pub unread: Vec<Problem>,
    /// The imports of own code that a check needed and could not follow, by the importer's path.
    pub unfollowed: Vec<Problem>,
    /// What kept jsvet from doing all of its job.
    pub problems: Vec<Problem>,
    /// What is worth a line although every file was checked.
    pub warnings: Vec<Problem>,
    /// The text of each other file that a finding's evidence points into.
    pub sources: BTreeMap<PathBuf, Arc<SourceFile>>,
}

#[derive(Clone, Debug)]
pub struct FileReport {
    pub path: PathBuf,
    pub source: Arc<SourceFile>,
    pub diagnostics: Vec<Diagnostic>,
    pub notes: Vec<String>,
    /// True even if the findings that say so are turned off.
    pub has_syntax_errors: bool,
}

#[derive(Clone, Debug)]
pub struct LeftOut {
    pub path: PathBuf,
    pub reason: Exclusion,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    pub path: PathBuf,
    /// It follows the path.
    pub message: String,
}

impl Problem {
    pub fn new(path: &Path, cause: impl Display) -> Self {
        Self { path: path.to_owned(), message: cause.to_string() }
    }
}

impl From<ConfigError> for Problem {
    fn from(error: ConfigError) -> Self {
        Self { message: error.detail(), path: error.path.unwrap_or_default() }
    }
}
