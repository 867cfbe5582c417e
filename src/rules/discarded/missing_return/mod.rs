//! A function whose result is needed and that gives none, or that goes on after it has answered.

mod callback_results;
mod continuation;
mod declared_results;
mod exits;
mod results;

use crate::diagnostic::{Family, RuleInfo, Safety, Severity};
use crate::rules::rule::{Hook, Rule, always};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "missing-return",
        family: Family::Discarded,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "A function that gives no result where one is needed, or goes on after it has answered",
        page: include_str!("../../../../rules/missing-return.md"),
        aliases: &[
            "array-callback-return",
            "getter-return",
            "consistent-return",
            "callback-return",
            "promise/always-return",
            "useIterableCallbackReturn",
            "useGetterReturn",
        ],
        outranks: &[],
    },
    applies: always,
    hooks: &[
        Hook::LinkedFile(callback_results::check),
        Hook::LinkedFile(declared_results::check),
        Hook::LinkedFile(exits::check),
    ],
};
