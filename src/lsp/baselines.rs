//! Hides the findings that a baseline accepts, as the command line does.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::slice;

use super::buffers::Buffers;
use crate::baseline::Baseline;
use crate::config::ConfigError;
use crate::project::{FileReport, Project};

#[derive(Default)]
pub struct Baselines(BTreeMap<PathBuf, Loaded>);

#[derive(Default)]
struct Loaded {
    /// The last one that could be read.
    baseline: Baseline,
    /// Its files that have left the project, whose entries a renamed file may take over.
    gone: Vec<PathBuf>,
    is_current: bool,
}

impl Baselines {
    /// Has each baseline read again before its next use.
    pub fn outdate(&mut self) {
        self.0.values_mut().for_each(|loaded| loaded.is_current = false);
    }

    /// Reads the baseline that applies to `file`, if any does.
    pub fn prepare(&mut self, file: &Path, project: &Project, buffers: &Buffers) {
        let Some(path) = baseline_of(file, project) else { return };
        let loaded = self.0.entry(path.clone()).or_default();
        if loaded.is_current {
            return;
        }
        buffers.watch(&path);
        match Baseline::read(buffers, &path) {
            Ok(baseline) => loaded.baseline = baseline,
            Err(error) => {
                let message = error.describe(&path.to_string_lossy());
                buffers.note_broken(
                    &path,
                    ConfigError { path: Some(path.clone()), position: None, message },
                );
            }
        }
        loaded.gone = loaded.baseline.paths().filter(|it| !project.includes(it)).cloned().collect();
        loaded.is_current = true;
    }

    pub fn hide_accepted(&self, report: &mut FileReport, project: &Project) {
        let loaded = baseline_of(&report.path, project).and_then(|path| self.0.get(&path));
        if let Some(Loaded { baseline, gone, .. }) = loaded {
            // Each finding uses up an entry, so every check works on a copy.
            let mut part = baseline.part(gone.iter().chain([&report.path]));
            part.absorb(slice::from_mut(report), &|_| true);
        }
    }
}

fn baseline_of(file: &Path, project: &Project) -> Option<PathBuf> {
    project.settings(file).ok()?.baseline.clone()
}
