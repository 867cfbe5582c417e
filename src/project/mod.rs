//! Runs the analysis over many files: finds them, checks them in parallel and links the results.

mod ambient;
mod analysis;
mod check;
mod discovery;
mod exclusion;
mod filter;
mod glob;
mod ignores;
mod imports;
mod inspect;
mod java_sources;
mod memo;
mod origins;
mod outcome;
mod paths;
mod provenance;
mod resolver;
mod scope;
mod starter;
mod suppression;
#[cfg(test)]
mod tests;
mod walk;
mod workers;

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::{env, io};

use rustc_hash::FxHashSet;

pub use analysis::catch_panic;
pub use glob::PathGlob;
pub use inspect::Inspected;
pub use outcome::{FileReport, LeftOut, Outcome, Problem};
pub use paths::PACKAGES_DIRECTORY;
pub use scope::UnresolvedNames;
pub use suppression::IGNORE_DIRECTIVE;
pub use walk::{Breadth, Discovery};
pub use workers::STACK_BYTES;

use self::memo::Memo;
use crate::builtins::ClassIndex;
use crate::config::{Config, ConfigError, Flags, Patterns, Settings};
use crate::rules;
use crate::semantic::Module;
use crate::source::{Files, normalize};

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub cwd: PathBuf,
    /// Directories that count as a project's root where no file marks one, as `cwd` does.
    pub folders: Vec<PathBuf>,
    /// Files that are not on the disk yet, and that a walk of it would miss.
    pub unsaved: Vec<PathBuf>,
    pub config_file: Option<PathBuf>,
    pub targets: Vec<String>,
    pub globals: Vec<String>,
    pub select: Vec<String>,
    pub ignore: Vec<String>,
    /// Patterns that add to the `exclude` key for one run.
    pub exclude: Vec<String>,
    /// Exclusions also hold for a path that is named.
    pub force_exclude: bool,
    /// Third-party and generated files are checked too.
    pub all_files: bool,
    /// Files that were asked for by name. They are checked whoever wrote them, unless exclusions
    /// are forced.
    pub named: BTreeSet<PathBuf>,
    /// Each file gets a note that says what was inferred about it.
    pub verbose: bool,
    pub threads: Option<NonZeroUsize>,
}

/// A view of a tree of files that caches what it has read.
pub struct Project {
    files: Arc<dyn Files>,
    options: Options,
    config: Config,
    /// The patterns of `Options::exclude`, from each place that the run starts at.
    exclude_flag: Vec<Patterns>,
    ignores: ignores::Ignores,
    exclusion_files: provenance::ExclusionFiles,
    listings: discovery::Listings,
    resolver: resolver::Resolver,
    /// The modules that were imported without being checked alongside their importer.
    modules: Memo<Option<Module>>,
    ambient: ambient::AmbientIndexes,
    /// By root.
    java_classes: Memo<ClassIndex>,
    surveys: scope::Surveys,
    workers: workers::Workers,
    may_search: bool,
}

impl Project {
    pub fn new(files: Arc<dyn Files>, options: Options) -> Result<Self, ConfigError> {
        let Options { cwd, targets, globals, select, ignore, .. } = &options;
        let absolute = |path: &PathBuf| normalize(&cwd.join(path));
        let folders: Vec<_> = options.folders.iter().chain([cwd]).map(absolute).collect();
        // A file that is named from the home directory has nothing to do with all the rest there.
        let is_home = env::home_dir().is_some_and(|home| home.starts_with(cwd));
        let roots = folders[..folders.len() - usize::from(is_home)].to_vec();
        let config = Config::new(
            Arc::clone(&files),
            rules::catalog(),
            Flags { targets, globals, select, ignore },
            options.config_file.as_ref().map(absolute).as_deref(),
            roots,
        )?;
        Ok(Self {
            config,
            exclude_flag: exclude_patterns(&options)?,
            ignores: ignores::Ignores::new(Arc::clone(&files)),
            exclusion_files: provenance::ExclusionFiles::default(),
            listings: discovery::Listings::default(),
            resolver: resolver::Resolver::new(Arc::clone(&files), folders),
            modules: Memo::default(),
            ambient: ambient::AmbientIndexes::default(),
            java_classes: Memo::default(),
            surveys: scope::Surveys::default(),
            workers: workers::Workers::new(options.threads),
            may_search: true,
            files,
            options,
        })
    }

    /// A project with the same options that sees other files, such as those after a round of fixes.
    pub fn over(&self, files: Arc<dyn Files>) -> Result<Self, ConfigError> {
        Self::new(files, self.options.clone())
    }

    /// Like [`Self::over`], where `files` has some that a walk of the disk would miss.
    pub fn over_with(
        &self,
        files: Arc<dyn Files>,
        unsaved: Vec<PathBuf>,
    ) -> Result<Self, ConfigError> {
        Self::new(files, Options { unsaved, ..self.options.clone() })
    }

    /// Makes checks read only the files that are named and what those import. Findings that any
    /// other file could explain away are left out.
    pub fn without_search(self) -> Self {
        Self { may_search: false, ..self }
    }

    pub fn files(&self) -> &Arc<dyn Files> {
        &self.files
    }

    pub fn settings(&self, path: &Path) -> Result<Arc<Settings>, ConfigError> {
        self.config.settings(path)
    }

    /// Drops what is known of a source file whose text has changed. When a file comes or goes, or
    /// the configuration changes, make a new project instead.
    pub fn forget(&mut self, path: &Path) {
        self.modules.forget(path);
        self.ambient.forget(path);
        self.surveys.forget(path);
        self.resolver.forget(path);
    }

    /// The configurations that could not be read so far, each once.
    fn warnings(&self) -> Vec<Problem> {
        let mut warnings = self.resolver.warnings(self.options.verbose);
        warnings.extend(self.config.warnings().into_iter().map(Problem::from));
        warnings.sort();
        warnings.dedup();
        warnings
    }
}

/// The patterns start at the working directory, or at a named folder that lies outside it.
fn exclude_patterns(
    Options { exclude, cwd, folders, .. }: &Options,
) -> Result<Vec<Patterns>, ConfigError> {
    let bases = folders.iter().filter(|folder| !folder.starts_with(cwd)).chain([cwd]);
    let built = bases.filter(|_| !exclude.is_empty()).map(|base| Patterns::new(base, exclude));
    built
        .collect::<Result<_, _>>()
        .map_err(|error| ConfigError::in_flag("--exclude", &error.to_string()))
}

/// The names of the files that may change how those around them are checked.
pub fn configuration_files() -> impl Iterator<Item = &'static str> {
    let others = provenance::file_names().chain(resolver::file_names());
    Config::file_names().chain(others).chain([ignores::IGNORE_FILE])
}

/// Whether a file has one of those names, or that of a file which a tsconfig.json may extend.
pub fn is_configuration(path: &Path) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| configuration_files().collect());
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    NAMES.contains(name)
        || ["tsconfig", "jsconfig"].iter().any(|it| name.starts_with(it)) && name.ends_with(".json")
}

pub fn working_directory() -> io::Result<PathBuf> {
    env::current_dir()
        .map_err(|error| io::Error::other(format!("the working directory cannot be read: {error}")))
}
