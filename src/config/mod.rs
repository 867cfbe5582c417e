//! From `jsvet.toml` and a project's own evidence to each file's settings and environment.

mod closest;
mod clues;
mod dependencies;
mod directives;
mod engines;
mod environment;
mod error;
mod file;
mod inference;
mod levels;
mod linters;
mod package;
mod patterns;
mod placement;
mod settings;
mod starter;
mod targets;
#[cfg(test)]
mod tests;
mod tree;
mod vocabulary;

pub use closest::{closest, shares_an_end};
pub use engines::{GraalJs, Nashorn};
pub use environment::{Environment, Global};
pub use error::ConfigError;
pub use inference::{FileEvidence, has_nashorn_shebang};
pub use levels::{RuleLevel, rules_named};
pub use package::PackageType;
pub use placement::SERVED_DIRECTORIES;
pub use settings::{Flags, Settings};
pub use starter::{Starter, StarterEvidence};
pub use tree::{CONFIG_FILE, Config, GIT_DIRECTORY, PACKAGE_FILE};
pub use vocabulary::is_name_character;
