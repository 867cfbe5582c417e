//! What a file means: scopes, references, the use of each result, kinds of value, and effects.
//!
//! [`Model::build`] walks the syntax tree once. Everything else here reads the model it leaves.

mod build;
mod globals;
pub mod guesses;
mod imports;
pub mod infer;
mod isolation;
mod java;
mod loading;
mod model;
mod module;
mod natives;
mod patches;
mod polyfills;
mod presence;

pub use globals::Definition;
pub use isolation::{Isolated, Realm, isolated_functions};
pub use java::Java;
pub use model::*;
pub use module::{Ambient, Glance, ImportStyle, Imports, JavaSources, Module};
pub use patches::{Patch, PatchKind};
pub use presence::Presence;
