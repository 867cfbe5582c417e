//! Looks over a project for what `jsvet init` should write.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::{Breadth, Project};
use crate::config::{Starter, StarterEvidence};

impl Project {
    pub fn starter_config(&self, directory: &Path) -> Starter {
        let mut paths = self.discover(&[directory.to_owned()], Breadth::Sources).files;
        let outcome = self.check(&paths, &|| ());
        let left_out: FxHashSet<_> = outcome.left_out.iter().map(|file| &file.path).collect();
        paths.retain(|path| !left_out.contains(path));
        let mut evidence = StarterEvidence::default();
        let environments = self.inspect(&paths, |file| file.environment.clone());
        environments.iter().flatten().for_each(|environment| evidence.add_file(environment));
        let findings = outcome.files.iter().flat_map(|file| &file.diagnostics);
        findings.for_each(|finding| evidence.add_finding(finding));
        evidence.finish()
    }
}
