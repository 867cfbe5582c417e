//! Which rules are on, and how severe their findings are.

use super::error::unknown;
use crate::diagnostic::{RuleInfo, Severity};

pub(super) type Catalog = &'static [&'static RuleInfo];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleLevel {
    Off,
    /// Nothing was said, so the rule decides.
    Default,
    Set(Severity),
}

impl RuleLevel {
    /// The severity of a finding that the rule made with `default`, or `None` if the rule is off.
    pub fn applied_to(self, default: Severity) -> Option<Severity> {
        match self {
            Self::Off => None,
            Self::Default => Some(default),
            Self::Set(severity) => Some(severity),
        }
    }

    pub(super) fn parse(word: &str) -> Result<Self, String> {
        match word {
            "off" => Ok(Self::Off),
            "warning" => Ok(Self::Set(Severity::Warning)),
            "error" => Ok(Self::Set(Severity::Error)),
            _ => Err(unknown("level", word, &["off", "warning", "error"])),
        }
    }
}

/// The rule called `name`, or the rules of the family called so.
pub fn rules_named(catalog: Catalog, name: &str) -> Result<Vec<&'static RuleInfo>, String> {
    let rules: Vec<_> = catalog.iter().copied().filter(|rule| rule.answers_to(name)).collect();
    if rules.is_empty() {
        let counterparts = Vec::from_iter(catalog.iter().filter(|rule| rule.stands_for(name)));
        if !counterparts.is_empty() {
            let names = Vec::from_iter(counterparts.iter().map(|rule| format!("`{}`", rule.name)));
            return Err(format!(
                "`{name}` is another linter's rule; jsvet has {}",
                names.join(", ")
            ));
        }
        let mut known: Vec<_> =
            catalog.iter().flat_map(|rule| [rule.name, rule.family.name()]).collect();
        known.sort_unstable();
        known.dedup();
        return Err(unknown("rule", name, &known));
    }
    Ok(rules)
}

/// Levels by rule name. The last entry for a rule wins.
#[derive(Clone, Debug, Default)]
pub(super) struct Levels(Vec<(&'static str, RuleLevel)>);

impl Levels {
    pub fn get(&self, rule: &RuleInfo) -> RuleLevel {
        let entry = self.0.iter().rev().find(|(name, _)| *name == rule.name);
        entry.map_or(RuleLevel::Default, |&(_, level)| level)
    }

    pub fn set(&mut self, rule: &RuleInfo, level: RuleLevel) {
        self.0.push((rule.name, level));
    }

    pub fn extend(&mut self, later: &Self) {
        self.0.extend(&later.0);
    }
}
