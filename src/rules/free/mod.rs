//! Rules about names that a piece of code uses without declaring them.

pub mod confusing_global;
mod guards;
pub mod implicit_global;
mod inherited;
pub mod isolated_capture;
mod java_imports;
pub mod missing_member;
mod misspelt_probe;
pub mod signs;
mod too_early;
pub mod undefined_variable;

use super::rule::Context;
use crate::builtins::{Hosts, Shape};
use crate::config::Global;
use crate::diagnostic::RuleInfo;
use crate::semantic::{NodeId, Realm};
use crate::words::has_name;

pub static UNDEFINED_VARIABLE: &RuleInfo = &undefined_variable::RULE.info;
pub static IMPLICIT_GLOBAL: &RuleInfo = &implicit_global::RULE.info;
pub static MISSING_MEMBER: &RuleInfo = &missing_member::RULE.info;

/// Whether nothing gives a reference a meaning: no global, no `with`, no text sent along with it.
fn is_undeclared(context: &Context, reference: NodeId, name: &str) -> bool {
    let companions =
        || context.isolated_around(reference).into_iter().flat_map(|it| &it.companions);
    // The global object inherits `toString` and the like.
    let is_inherited = || Shape::OBJECT.member(name).is_some();
    global_at(context, reference, name).is_none()
        && !is_inherited()
        && !context.model.is_inside_with(reference)
        && !companions()
            .filter_map(|&part| context.model.string(part))
            .any(|text| has_name(text, name))
}

/// The global that a reference finds where it runs, which for an isolated function is elsewhere.
fn global_at(context: &Context, reference: NodeId, name: &str) -> Option<Global> {
    match context.isolated_around(reference).map(|isolated| isolated.realm) {
        Some(Realm::Other(hosts)) => context.environment.realm(hosts).global(name),
        Some(Realm::AnyHost) => {
            let environment = context.environment;
            environment.global(name).or_else(|| environment.realm(Hosts::MODERN).global(name))
        }
        Some(Realm::Unknown) => Some(Global { writable: true, builtin: false, declared: true }),
        // A build step may add an import for a template, but no built-in is there.
        _ => context
            .environment
            .global(name)
            .filter(|it| !it.builtin || !context.model.is_on_instance(reference)),
    }
}
