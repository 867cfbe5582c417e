//! Why a call that only computes may be made all the same.

use crate::builtins::Shape;
use crate::knowledge::{CLOCK_METHODS, EFFECTFUL_PROPERTIES, LATE_ELEMENTS, REGEXP_STATICS};
use crate::rules::discarded::calls_parameter;
use crate::rules::rule::LinkedCall;
use crate::semantic::infer::{Inference, Target};
use crate::semantic::{
    Access, Call, CallKind, DefinitionSite, Expr, FunctionId, FunctionKind, Model, RegionKind,
    guesses,
};

/// How many uses of a named function are searched for one that passes it on.
const USES_SEARCHED: usize = 4;
/// How many calls on either side of a loop are searched for a clock.
const CALLS_SEARCHED: usize = 8;
const REGEXP_USES: usize = 256;

pub fn has_other_purpose<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    tests_types(site, inference)
        || runs_module_factory(site)
        || site.model.is_tracked(site.call.node)
        || is_probe(site)
        || sets_regexp_statics(site)
        || keeps_layout_read(site)
        || registers_element(site)
        || is_timed_or_tested(site)
        || is_watched_for_exception(site, inference)
}

/// A benchmark times a call. A test calls the code under test to see that it does not throw, fills
/// a cache or leaves its arguments alone.
fn is_timed_or_tested(site: &LinkedCall) -> bool {
    let model = site.model;
    let is_under_test = match site.callee.target {
        Target::Function(..) | Target::Class(..) | Target::Library(..) | Target::Other => true,
        _ => site.call.kind == CallKind::New && site.callee.member().is_none(),
    };
    // A helper or a callback that ends in such a call has lost its `return`, in a test as anywhere.
    let function = &model[site.call.function];
    let ends_helper = function.last_dropped == Some(site.call.node)
        && function.kind != FunctionKind::TopLevel
        && !model
            .passed_to(site.call.function)
            .is_some_and(|call| guesses::takes_title(model, call));
    site.test_code.is_benchmark()
        || is_under_test && (is_timed(model, site.call) || !ends_helper && site.test_code.is_test())
}

/// Whether a loop repeats the call between two readings of a clock.
pub fn is_timed(model: &Model, call: &Call) -> bool {
    let Some(repeated) = model.own_regions_around(call.node).find(|it| it.kind == RegionKind::Loop)
    else {
        return false;
    };
    let reads_clock = |other: &Call| {
        other.function == call.function
            && model.last_name(other.callee).is_some_and(|name| CLOCK_METHODS.has(name))
    };
    let calls = model.calls();
    let position = |node| calls.partition_point(|other| other.node < node);
    let (first, end) = (position(repeated.first), position(repeated.end));
    // A loop that goes on to use other results is work, which is only measured in passing.
    let mut later = calls[position(call.node)..end].iter().take(CALLS_SEARCHED);
    calls[..first].iter().rev().take(CALLS_SEARCHED).any(reads_clock)
        && calls[end..].iter().take(CALLS_SEARCHED).any(reads_clock)
        && later.all(|other| other.usage.is_discarded())
}

/// The call is there for the compiler, which must accept or refuse it.
fn tests_types<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    // tsd and Vitest only compile files of this name.
    let is_type_test = || {
        let name = site.at.module.path.file_name().unwrap_or_default().to_string_lossy();
        name.contains(".test-d.") || name.contains(".spec-d.")
    };
    site.call.tests_types
        || (site.model.is_typescript() && (inference.is_assertion(site.at) || is_type_test()))
}

/// A UMD wrapper exports its factory's result where there are modules, and only runs it elsewhere.
fn runs_module_factory(site: &LinkedCall) -> bool {
    let model = site.model;
    calls_parameter(site)
        && model.is_universal()
        && matches!(model[site.call.function].site, DefinitionSite::Invoked(_))
}

fn sets_regexp_statics(site: &LinkedCall) -> bool {
    let model = site.model;
    let mut statics = model
        .global_references("RegExp")
        .take(REGEXP_USES)
        .filter_map(|it| model.last_name(model.member_after(it)?));
    site.callee
        .member()
        .is_some_and(|it| matches!(it.name(), "test" | "exec" | "match" | "search" | "replace"))
        && statics.any(|name| REGEXP_STATICS.has(name))
}

/// A call around such a read keeps a minifier from removing it.
fn keeps_layout_read(site: &LinkedCall) -> bool {
    let model = site.model;
    model[site.call.arguments]
        .iter()
        .any(|&it| model.member(it).is_some_and(|(_, name)| EFFECTFUL_PROPERTIES.has(name)))
}

fn registers_element(site: &LinkedCall) -> bool {
    let (model, call) = (site.model, site.call);
    site.callee.member().is_some_and(|member| member.name() == "createElement")
        && match model.argument(call, 0).and_then(|tag| model.string(tag)) {
            Some(tag) => LATE_ELEMENTS.has(tag),
            None => model.regions_around(call.node).any(|region| region.kind == RegionKind::Loop),
        }
}

/// In a `try`, a call may be there to see whether it throws. A string or array method among other
/// work is not.
fn is_probe(site: &LinkedCall) -> bool {
    let Some(attempt) = site.model.try_around(site.call.node) else { return false };
    let is_everyday = match site.callee.target {
        Target::Builtin { member, .. } => member.is_some_and(|it| {
            [Shape::STRING, Shape::ARRAY].contains(&it.owner())
                && !matches!(it.name(), "repeat" | "normalize" | "localeCompare" | "toString")
        }),
        _ => true,
    };
    let mut later = site.model.own_nodes_between(site.call.node.next(), attempt.end);
    !(is_everyday
        && later.any(|node| {
            matches!(site.model[node].expr, Expr::Call(_) | Expr::Name { access: Access::Read, .. })
        }))
}

/// Whether the function around is handed to something that only watches it for an exception.
fn is_watched_for_exception<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let model = site.model;
    let function = &model[site.call.function];
    let passed_to = match function.site {
        DefinitionSite::Argument(call) => Some(call),
        DefinitionSite::Binding(binding) => {
            model.references(binding).take(USES_SEARCHED).find_map(|node| {
                match model[model.parent(node)?].expr {
                    Expr::Call(call) if model[call].callee != node => Some(call),
                    _ => None,
                }
            })
        }
        _ => None,
    };
    let Some(call) = passed_to else {
        return model.parent(function.node).and_then(|parent| model.last_name(parent))
            == Some("should");
    };
    let catches = match inference.callee(site.at.with(call)).target {
        Target::Function(runner, _) => calls_parameter_in_try(runner.model(), runner.id),
        _ => false,
    };
    catches
        || inference.is_assertion(site.at.with(call))
        || guesses::puts_on_trial(model, model[call].callee)
}

fn calls_parameter_in_try(model: &Model, function: FunctionId) -> bool {
    let parameters =
        model[model[function].parameters].iter().filter_map(|parameter| parameter.binding);
    parameters
        .flat_map(|binding| model.references(binding))
        .any(|node| model.access(node) == Access::Call && model.try_around(node).is_some())
}
