//! Looks over a project for what `jsvet init` should write.

use std::path::Path;

use super::{Breadth, Project};
use crate::config::{Starter, StarterEvidence};
use crate::rules::UNDEFINED_VARIABLE;

impl Project {
    pub fn starter_config(&self, directory: &Path) -> Starter {
        let paths = self.discover(&[directory.to_owned()], Breadth::Sources).files;
        let mut evidence = StarterEvidence::default();
        let environments = self.inspect(&paths, |file| file.environment.clone());
        for (path, environment) in paths.iter().zip(environments) {
            if let Ok(environment) = environment {
                evidence.add_file(path.strip_prefix(directory).unwrap_or(path), &environment);
            }
        }
        for file in self.check(&paths, &|| ()).files {
            let undefined =
                file.diagnostics.iter().filter(|found| found.rule.name == UNDEFINED_VARIABLE.name);
            let names = undefined.map(|found| &file.source.text()[found.span.range()]);
            evidence.add_undefined(names.collect());
        }
        evidence.finish()
    }
}
