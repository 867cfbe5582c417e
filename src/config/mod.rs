//! From `jsvet.toml` and a project's own evidence to each file's settings and environment.

mod browserslist;
mod clues;
mod dependencies;
mod directives;
mod engines;
mod environment;
mod error;
mod fields;
mod file;
mod inference;
mod layer;
mod levels;
mod linters;
mod package;
mod patterns;
mod placement;
mod settings;
mod shebang;
mod starter;
mod targets;
#[cfg(test)]
mod tests;
mod tools;
mod tree;
mod vocabulary;

pub use clues::parse_json;
pub use dependencies::POLYFILL_PACKAGES;
pub use engines::{GraalJs, Nashorn};
pub use environment::{Environment, Global};
pub use error::ConfigError;
pub use inference::FileEvidence;
pub use levels::{RuleLevel, rules_named};
pub use package::{PackageType, strings};
pub use patterns::Patterns;
pub use placement::SERVED_DIRECTORIES;
pub use settings::{Flags, Settings};
pub use shebang::has_nashorn_shebang;
pub use starter::{Starter, StarterEvidence, globals_setting};
pub use tree::{CONFIG_FILE, Config, GIT_DIRECTORY, PACKAGE_FILE};
