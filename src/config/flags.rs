//! The settings that the command line gives.

use super::globals::Globals;
use super::levels::{Catalog, rules_named};
use super::targets::Targets;
use super::{ConfigError, RuleLevel, Settings};
use crate::diagnostic::RuleInfo;

/// The values as they were typed.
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
    globals: Globals,
    selected: Vec<&'static RuleInfo>,
    dropped: Vec<&'static RuleInfo>,
}

impl FlagLayer {
    pub fn parse(flags: Flags, catalog: Catalog) -> Result<Self, ConfigError> {
        let (mut targets, mut globals) = (Targets::default(), Globals::default());
        each_word("--target", flags.targets, |name| targets.add(name))?;
        each_word("--global", flags.globals, |entry| globals.declare_entry(entry))?;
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
        Ok(Self { targets, globals, selected, dropped })
    }

    pub fn apply(&self, settings: &mut Settings) {
        if !self.targets.is_empty() {
            settings.targets = self.targets;
        }
        settings.globals.extend(&self.globals);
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
