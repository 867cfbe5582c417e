//! What a file means: scopes, references, the use of each result, kinds of value, and effects.
//!
//! [`Model::build`] walks the syntax tree once. Everything else here reads the model it leaves.

mod build;
mod conventions;
mod definitions;
mod globals;
mod imports;
pub mod infer;
mod isolation;
mod java;
mod model;
mod natives;
mod patches;
mod polyfills;
mod presence;
mod writes;

use std::path::PathBuf;

pub use conventions::is_callback_name;
pub use globals::Definition;
pub use isolation::{Isolated, Realm};
pub use java::{Java, JavaValue};
pub use model::*;
pub use patches::{Patch, PatchKind};
pub use presence::Presence;

/// A file with its model.
pub struct Module {
    pub path: PathBuf,
    pub model: Model,
}

/// Finds the files that a module imports.
pub trait Imports {
    /// An installed package's declarations are read only if `packages` is set.
    fn module(
        &self,
        importer: &Module,
        specifier: &str,
        style: ImportStyle,
        packages: bool,
    ) -> Option<&Module>;
}

/// Which of a package's conditional exports apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ImportStyle {
    Import,
    Require,
}
