//! Looks over a project for what `jsvet init` should write.

use std::path::Path;

use super::{Project, WalkOptions};
use crate::config::{Starter, StarterEvidence};

impl Project {
    pub fn starter_config(&self, directory: &Path) -> Starter {
        let paths = self.discover(&[directory.to_owned()], WalkOptions::default()).files;
        let mut evidence = StarterEvidence::default();
        let environments = self.inspect(&paths, |file| file.environment.clone());
        for (path, environment) in paths.iter().zip(environments) {
            if let Ok(environment) = environment {
                evidence.add_file(path.strip_prefix(directory).unwrap_or(path), &environment);
            }
        }
        for file in self.check(&paths, &|| ()).files {
            let undefined = file.diagnostics.iter().filter(|d| d.rule.name == "undefined-variable");
            evidence
                .add_undefined(undefined.map(|d| &file.source.text()[d.span.range()]).collect());
        }
        evidence.finish()
    }
}
