//! The flags of every command that reads a project.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use crate::project::{Options, PathGlob};
use crate::source::{normalize, spelt_from};

#[derive(clap::Args)]
#[command(next_help_heading = "Settings")]
pub struct ProjectFlags {
    /// A host or language level, such as node or es2020; repeatable
    #[arg(long = "target", value_name = "TARGET", value_delimiter = ',')]
    targets: Vec<String>,

    /// A global that the host provides; repeatable
    #[arg(long = "global", value_name = "NAME", value_delimiter = ',')]
    globals: Vec<String>,

    /// Use this file instead of the nearest jsvet.toml
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,

    /// Skip the files that this pattern names, as `exclude` in jsvet.toml does; repeatable
    #[arg(long, value_name = "PATTERN")]
    exclude: Vec<String>,

    /// Skip excluded and third-party files even when they are named
    #[arg(long)]
    force_exclude: bool,

    /// How many files to work on at once [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl ProjectFlags {
    /// The options of a run on `roots`, which come from [`roots`].
    pub fn options(&self, cwd: &Path, roots: &[PathBuf]) -> Options {
        let folder = |root: &PathBuf| match root.is_dir() {
            true => Some(root.clone()),
            false => PathGlob::of(root).map(|glob| glob.base),
        };
        Options {
            cwd: cwd.to_owned(),
            folders: roots.iter().filter_map(folder).collect(),
            config_file: self.config.as_ref().map(|file| absolute(cwd, file)),
            targets: self.targets.clone(),
            globals: self.globals.clone(),
            exclude: self.exclude.clone(),
            force_exclude: self.force_exclude,
            threads: self.threads,
            ..Options::default()
        }
    }
}

/// The paths named on the command line, or else the working directory.
pub fn roots(cwd: &Path, named: &[PathBuf]) -> Vec<PathBuf> {
    if named.is_empty() {
        return vec![cwd.to_owned()];
    }
    named.iter().map(|path| absolute(cwd, path)).collect()
}

pub fn absolute(cwd: &Path, path: &Path) -> PathBuf {
    spelt_from(cwd, &normalize(&cwd.join(path)))
}
