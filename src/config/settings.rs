//! Everything that the configuration says about one file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::clues::Clues;
use super::levels::{Catalog, Levels, rules_named};
use super::placement::Placement;
use super::targets::Targets;
use super::vocabulary::Vocabulary;
use super::{ConfigError, GraalJs, Nashorn, PackageType, RuleLevel};
use crate::builtins::Host;
use crate::diagnostic::RuleInfo;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub must_use: Vec<String>,
    pub isolated: Vec<String>,
    pub allow_patches: Vec<String>,
    pub floating_promise_everywhere: bool,
    pub graaljs: GraalJs,
    pub nashorn: Nashorn,
    pub baseline: Option<PathBuf>,
    /// The `jsvet.toml` that applies.
    pub config_file: Option<PathBuf>,
    pub package_type: PackageType,
    pub package_name: Option<String>,
    /// The directory whose files may share globals with this one: its package, as a rule.
    pub root: PathBuf,
    pub(super) targets: Targets,
    pub(super) vocabulary: Vocabulary,
    pub(super) levels: Levels,
    pub(super) clues: Arc<Clues>,
}

impl Settings {
    pub fn severity(&self, rule: &RuleInfo) -> RuleLevel {
        self.levels.get(rule)
    }

    /// Whether the package's `type` makes a module of the file. A browser never looks at it.
    pub fn implies_module(&self, path: &Path) -> bool {
        self.package_type == PackageType::Module && !Placement::is_served(path, &self.root)
    }

    pub fn declares_any_host(&self) -> bool {
        self.targets.hosts.is_some()
    }

    pub fn declares_host(&self, host: Host) -> bool {
        self.targets.hosts.is_some_and(|hosts| hosts.contains(host))
    }

    /// Whether a JVM engine was set to read `#` comments and heredocs.
    pub fn is_scripting(&self) -> bool {
        self.nashorn.scripting && self.declares_host(Host::Nashorn)
            || self.graaljs.scripting && self.declares_host(Host::GraalJs)
    }

    /// Whether the package depends on a library that polyfills the standard built-ins.
    pub fn depends_on_polyfills(&self) -> bool {
        self.clues.toolchain.polyfills
    }

    /// The top of the workspace, for a package inside one.
    pub fn workspace(&self) -> Option<&Path> {
        self.clues.workspace.as_deref().filter(|&top| top != self.root)
    }

    /// The `@types` packages among the dependencies.
    pub fn type_packages(&self) -> &[String] {
        self.clues.package.as_ref().map_or(&[], |package| &package.type_packages)
    }
}

/// The settings given on the command line, as they were typed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flags<'a> {
    pub targets: &'a [String],
    pub globals: &'a [String],
    pub select: &'a [String],
    pub ignore: &'a [String],
}

/// Checked [`Flags`], which win over any file.
#[derive(Debug)]
pub(super) struct FlagLayer {
    targets: Targets,
    vocabulary: Vocabulary,
    selected: Vec<&'static RuleInfo>,
    dropped: Vec<&'static RuleInfo>,
}

impl FlagLayer {
    pub fn parse(flags: Flags, catalog: Catalog) -> Result<Self, ConfigError> {
        let (mut targets, mut vocabulary) = (Targets::default(), Vocabulary::default());
        each_word("--target", flags.targets, |name| targets.add(name))?;
        each_word("--global", flags.globals, |entry| vocabulary.declare_entry(entry))?;
        let rules = |flag, names| {
            let mut rules = Vec::new();
            each_word(flag, names, |name| rules_named(catalog, name).map(|r| rules.extend(r)))?;
            Ok::<_, ConfigError>(rules)
        };
        let selected = rules("--select", flags.select)?;
        let mut dropped = rules("--ignore", flags.ignore)?;
        if !selected.is_empty() {
            // A file that does not parse was not checked for the selected rules, which must show.
            let is_kept = |name| name == "syntax-error" || selected.iter().any(|r| r.name == name);
            dropped.extend(catalog.iter().filter(|rule| !is_kept(rule.name)));
        }
        Ok(Self { targets, vocabulary, selected, dropped })
    }

    pub fn apply(&self, settings: &mut Settings) {
        if !self.targets.is_empty() {
            settings.targets = self.targets;
        }
        settings.vocabulary.extend(&self.vocabulary);
        for rule in &self.selected {
            if settings.severity(rule) == RuleLevel::Off {
                settings.levels.set(rule, RuleLevel::Default);
            }
        }
        self.dropped.iter().for_each(|rule| settings.levels.set(rule, RuleLevel::Off));
    }
}

fn each_word(
    flag: &str,
    values: &[String],
    visit: impl FnMut(&str) -> Result<(), String>,
) -> Result<(), ConfigError> {
    let mut words = values.iter().flat_map(|value| value.split(',')).map(str::trim);
    words.try_for_each(visit).map_err(|message| ConfigError::in_flag(flag, &message))
}
