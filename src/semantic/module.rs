//! A file's model, and how one file gets at another's.

use std::path::{Path, PathBuf};

use super::model::Model;
use crate::builtins::ClassIndex;

/// A file with its model.
pub struct Module {
    pub path: PathBuf,
    pub model: Model,
}

/// Finds other files. No answer may depend on which files are being checked.
pub trait Imports: Sync {
    /// An installed package's declarations are read only if `packages` is set.
    fn module(
        &self,
        importer: &Module,
        specifier: &str,
        style: ImportStyle,
        packages: bool,
    ) -> Option<&Module>;

    /// Where the project's own file behind a specifier is.
    fn path(&self, _importer: &Module, _specifier: &str, _: ImportStyle) -> Option<&Path> {
        None
    }

    /// Told when an answer is unknown because nothing shows what a specifier stands for.
    fn cannot_follow(&self, _importer: &Module, _specifier: &str, _: ImportStyle) {}

    fn file(&self, _: &Path) -> Option<&Module> {
        None
    }

    fn glance<'a>(&'a self, _: &'a Path) -> Option<Glance<'a>> {
        None
    }

    /// The source files in a folder of the project, at any depth.
    fn files_under(&self, _: &Path) -> &[PathBuf] {
        &[]
    }

    /// The `.d.ts` that has a JavaScript file's name.
    fn declarations_beside(&self, _: &Module) -> Option<&Module> {
        None
    }

    /// The declaration file of the user's project that declares something for every file.
    fn ambient(&self, _user: &Module, _: Ambient) -> Option<&Module> {
        None
    }
}

/// As much of a file as can be had without parsing it.
#[derive(Clone, Copy)]
pub enum Glance<'a> {
    Module(&'a Module),
    Text(&'a Path, &'a str),
}

/// Finds the classes that a project's own `.java` files declare.
pub trait JavaSources {
    fn classes(&self, root: &Path) -> &ClassIndex;
}

/// Which of a package's conditional exports apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ImportStyle {
    Import,
    Require,
}

#[derive(Clone, Copy)]
pub enum Ambient<'a> {
    /// `declare module 'name'`
    Module(&'a str),
    Value(&'a str),
    Type(&'a str),
}
