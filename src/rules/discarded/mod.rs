//! Rules about results that are lost, or that were never there.

mod callbacks;
pub mod discarded_result;
pub mod floating_promise;
pub mod missing_call;
pub mod missing_return;
mod promises;
pub mod unawaited_value;
mod uses;
pub mod void_result;

use super::rule::{LinkedCall, evidence};
use crate::diagnostic::{Evidence, RuleInfo};
use crate::semantic::infer::{At, Target};
use crate::semantic::{BindingKind, CallKind, Function, FunctionFlags, FunctionId, Model};

pub static FLOATING_PROMISE: &RuleInfo = &floating_promise::RULE.info;
pub static UNAWAITED_VALUE: &RuleInfo = &unawaited_value::RULE.info;

/// The callee as a message names it.
fn subject(site: &LinkedCall) -> String {
    let name = site.model.outline(site.call.callee);
    match site.call.kind {
        CallKind::New => format!("new {name}"),
        CallKind::Import => "import(…)".to_owned(),
        _ => name,
    }
}

/// Whether it is async, or the top level of a module that awaits.
fn can_await(model: &Model, function: FunctionId) -> bool {
    model[function].flags.intersects(FunctionFlags::ASYNC | FunctionFlags::AWAITS)
}

/// Whether its call gives a promise, which an async generator's does not.
fn is_async_function(function: &Function) -> bool {
    function.flags & (FunctionFlags::ASYNC | FunctionFlags::GENERATOR) == FunctionFlags::ASYNC
}

fn await_help(can_await: bool) -> &'static str {
    if can_await {
        "put `await` in front of it"
    } else {
        "make the function async and put `await` in front of it"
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
    Some(evidence(site.at.module, at.with(name?.1), message))
}
