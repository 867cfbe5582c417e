//! Rules about results that are lost, or that were never there.

pub mod discarded_result;
pub mod floating_promise;
pub mod void_result;

use super::rule::LinkedCall;
use crate::diagnostic::{Evidence, RuleInfo};
use crate::semantic::infer::{At, Target};
use crate::semantic::{BindingKind, CallKind};

pub static FLOATING_PROMISE: &RuleInfo = &floating_promise::RULE.info;

/// The callee as a message names it.
fn subject(site: &LinkedCall) -> String {
    let name = site.model.outline(site.call.callee);
    match site.call.kind {
        CallKind::New => format!("new {name}"),
        CallKind::Import => "import(…)".to_owned(),
        _ => name,
    }
}

fn calls_parameter(site: &LinkedCall) -> bool {
    let binding = site.model.binding_at(site.call.callee);
    binding.is_some_and(|it| site.model[it].kind == BindingKind::Parameter)
}

/// A label on the callee's own name, in whichever file that is.
fn callee_evidence(site: &LinkedCall, message: &str) -> Option<Evidence> {
    let (at, name): (At<()>, _) = match site.callee.target {
        Target::Function(function, _) => (function.with(()), function.get().name),
        Target::Class(class, _) => (class.with(()), class.get().name),
        _ => return None,
    };
    let file = (!at.is_in(site.at.module)).then(|| at.module.path.clone());
    Some(Evidence { file, span: name?.1, message: message.to_owned() })
}
