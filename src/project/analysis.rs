//! From one path to its model and environment.

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::Arc;

use super::paths::kind_of;
use super::{Problem, Project};
use crate::config::{EngineSign, Environment, FileEvidence, Settings};
use crate::semantic::{Model, Module};
use crate::source::SourceFile;
use crate::syntax::{self, Parsed};

pub(super) struct Analysis {
    pub module: Module,
    pub source: SourceFile,
    pub parsed: Parsed,
    pub environment: Environment,
}

impl Project {
    pub(super) fn analyse(
        &self,
        path: &Path,
        source: SourceFile,
        settings: &Arc<Settings>,
    ) -> Result<Analysis, Problem> {
        let (module, parsed) = build_module(path, source.text(), settings)?;
        let text = source.text();
        let evidence = FileEvidence {
            path,
            kind: kind_of(path),
            text,
            comments: parsed.comments.iter().map(|comment| &text[comment.span.range()]).collect(),
            is_classic: module.model.is_classic_script(),
            tests_type_of: &|name| module.model.tests_type_of(name),
            is_amd_module: module.model.is_amd_module(),
            engine: EngineSign::of(&module.model, &parsed, path),
            has_extendscript_directive: parsed.extendscript,
            libraries: self.config.libraries_shown(path, &module.model, text),
        };
        let environment = Environment::infer(settings, &evidence);
        Ok(Analysis { module, source, parsed, environment })
    }

    /// Parses and lowers a file that is not being checked, so its problems are not reported.
    pub(super) fn load_module(&self, path: &Path, text: &str) -> Option<(Module, Parsed)> {
        let settings = self.config.settings(path).unwrap_or_default();
        isolate(path, || build_module(path, text, &settings)).ok()
    }

    pub(super) fn read(&self, path: &Path) -> Result<SourceFile, Problem> {
        self.files.read(path).map_err(|error| Problem::new(path, error))
    }
}

fn build_module(path: &Path, text: &str, settings: &Settings) -> Result<(Module, Parsed), Problem> {
    let options = settings.parse_options(path, text);
    let mut parsed =
        syntax::parse(text, kind_of(path), options).map_err(|limit| Problem::new(path, limit))?;
    let model = Model::build(&mut parsed, text);
    Ok((Module { path: path.to_owned(), model }, parsed))
}

/// Turns a panic into a problem with one file, so that the others are still reported.
pub(super) fn isolate<T>(
    path: &Path,
    work: impl FnOnce() -> Result<T, Problem>,
) -> Result<T, Problem> {
    catch_panic(work).unwrap_or_else(|cause| {
        Err(Problem::new(path, format!("was not checked because of an internal error: {cause}")))
    })
}

/// Runs `work`, and gives the message of a panic as an error.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let literal = payload.downcast_ref::<&str>().copied();
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        literal.or(formatted).unwrap_or("no message").to_owned()
    })
}
