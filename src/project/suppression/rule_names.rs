//! The rules that a name in a comment stands for, when it is not one of jsvet's.

use crate::diagnostic::Diagnostic;
use crate::rules::catalog;
use crate::words::{closest, words_of};

/// What to write for a name.
pub(super) struct Correction {
    pub names: Vec<&'static str>,
    pub is_certain: bool,
    pub is_of_other_linter: bool,
}

impl Correction {
    /// `in_reach` are the findings that the comment would cover, which settle any doubt.
    pub fn of(name: &str, in_reach: &[Diagnostic]) -> Option<Self> {
        let own = catalog().iter().flat_map(|rule| [rule.name, rule.family.name()]);
        let unprefixed = name.strip_prefix("jsvet/").unwrap_or(name);
        let respelt = Vec::from_iter(words_of(unprefixed)).join("-").to_ascii_lowercase();
        if let Some(own) = own.clone().find(|&own| own == respelt) {
            return Some(Self { names: vec![own], is_certain: true, is_of_other_linter: false });
        }
        let mut names = Vec::from_iter(
            catalog().iter().filter(|rule| rule.stands_for(name)).map(|rule| rule.name),
        );
        let is_of_other_linter = !names.is_empty();
        if !is_of_other_linter {
            names.push(closest(name, own)?);
        }
        let is_found = |name: &&str| in_reach.iter().any(|found| found.rule.answers_to(name));
        let is_certain = names.iter().any(is_found);
        if is_certain {
            names.retain(is_found);
        }
        Some(Self { names, is_certain, is_of_other_linter })
    }
}
