//! From `jsvet.toml` and a project's own evidence to each file's settings and environment.

mod aliases;
mod auto_imports;
mod browserslist;
mod bundlers;
mod code;
mod code_paths;
mod dependencies;
mod directives;
mod engines;
mod environment;
mod error;
mod fields;
mod file;
mod globals;
mod inference;
mod layer;
mod levels;
mod linter_files;
mod linters;
mod local_files;
mod marks;
mod metadata;
mod nuxt;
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
mod unimport;
mod yaml;

pub use aliases::{ALIAS_FILES, Alias, Extent, alias_tables};
pub use auto_imports::AutoImports;
pub use code::ConfigCode;
pub use engines::{GraalJs, Nashorn};
pub use environment::{Environment, Global};
pub use error::ConfigError;
pub use inference::FileEvidence;
pub use levels::{RuleLevel, rules_named};
pub use metadata::parse_json;
pub use package::{PackageType, strings};
pub use patterns::Patterns;
pub use settings::{Flags, Settings};
pub use shebang::has_nashorn_shebang;
pub use starter::{Starter, StarterEvidence, globals_setting};
pub use tree::Config;
pub use yaml::yaml_list;

pub const CONFIG_FILE: &str = "jsvet.toml";
pub const GIT_DIRECTORY: &str = ".git";
pub const PACKAGE_FILE: &str = "package.json";
