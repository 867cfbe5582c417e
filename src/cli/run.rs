//! What the steps of `jsvet check` share.

use std::path::PathBuf;
use std::sync::Arc;

use super::selection::Selection;
use super::{Failure, progress};
use crate::project::{Options, Outcome, Project};
use crate::source::Files;

/// The files of one invocation and how they are linted.
pub struct Run {
    pub selection: Selection,
    pub options: Options,
    pub project: Project,
    pub paths: Vec<PathBuf>,
}

impl Run {
    /// Lints `paths` as they are in a changed tree of files.
    pub fn check_in(&self, files: Arc<dyn Files>, paths: &[PathBuf]) -> Result<Outcome, Failure> {
        let project = self.project.over(files)?;
        Ok(progress::track(paths.len(), |tick| project.check(paths, tick)))
    }
}
