//! The signs that a call gives a promise, or that it does not, where inference cannot tell.

use crate::builtins;
use crate::rules::rule::LinkedCall;
use crate::semantic::infer::{At, Inference, Target};
use crate::semantic::{
    Access, CallKind, Function, FunctionFlags, FunctionId, Model, Usage, guesses,
};
use crate::words::words_of;

/// A name that a file calls more often than this is not judged by its other calls.
const CALLS_COMPARED: usize = 200;

/// Whether a callee that cannot be traced is likely to give a promise.
pub fn likely_gives_promise<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let (model, call) = (site.model, site.call);
    call.kind != CallKind::New
        && !guesses::takes_callback(model, call)
        && (guesses::is_named_async(model, call.callee)
            || is_awaited_elsewhere(site)
            || is_on_awaited_import(site) && async_method_near(site, inference).is_some())
}

/// Whether the callee is a method of an import, others of whose methods the function awaits.
fn is_on_awaited_import(site: &LinkedCall) -> bool {
    let model = site.model;
    let receiver =
        model.member(site.call.callee).and_then(|(receiver, _)| model.binding_at(receiver));
    receiver.filter(|&it| model.is_imported(it)).is_some_and(|receiver| {
        let calls = model
            .references(receiver)
            .take(CALLS_COMPARED)
            .filter_map(|it| model.call_of(model.member_after(it)?));
        calls
            .filter(|it| it.function == site.call.function)
            .any(|it| matches!(it.usage, Usage::Awaited(_)))
    })
}

/// One of the nearby methods with the callee's name, if they are all async.
pub fn async_method_near<'m>(
    site: &LinkedCall<'_, 'm>,
    inference: &mut Inference<'m>,
) -> Option<At<'m, FunctionId>> {
    let (receiver, name) = site.model.member(site.call.callee)?;
    if words_of(name).nth(1).is_none() || builtins::is_known_name(name) {
        return None;
    }
    if !inference.has_async_method_near(site.at.with(receiver), name) {
        return None;
    }
    let methods = inference.methods_near(site.at.with(receiver), name);
    // A method that passes its work on to one of the same name says nothing of that one.
    let is_caller = |it: &At<FunctionId>| {
        it.is_in(site.at.module)
            && site.model.function_chain(site.call.function).any(|around| around == it.id)
    };
    let first = methods.first().copied();
    first.filter(|_| methods.iter().all(|it| super::is_async_function(it.get()) && !is_caller(it)))
}

/// Whether the file plainly treats the same method or import as one that gives a promise.
fn is_awaited_elsewhere(site: &LinkedCall) -> bool {
    let (model, call) = (site.model, site.call);
    // What a parameter such as `dispatch` or `hook.apply` returns depends on what it is given.
    let is_fixed = model.binding_at(call.callee).is_none_or(|binding| model.is_imported(binding))
        && !matches!(model.member(call.callee), Some((_, "call" | "apply")))
        && model.calls_with_same_name(call).nth(CALLS_COMPARED).is_none();
    let Some(path) = model.dotted_path(call.callee).filter(|_| is_fixed) else { return false };
    let others = model.calls_with_same_name(call).filter(|other| {
        // A reply's `json()` is not a server's `json(body)`.
        other.node != call.node
            && other.arguments.is_empty() == call.arguments.is_empty()
            && model.dotted_path(other.callee).as_ref() == Some(&path)
    });
    let (mut awaited, mut dropped) = (0, 0);
    for other in others {
        match other.usage {
            // The very same variable says more than one of the same name.
            Usage::Awaited(_) => {
                awaited += 1 + usize::from(model.is_same_place(other.callee, call.callee))
            }
            usage => dropped += usize::from(usage.is_discarded()),
        }
    }
    awaited >= 2 * (dropped + 1)
}

/// Some functions return a promise on one path only, and this call is not meant to take it.
pub fn gives_no_promise_here(site: &LinkedCall) -> bool {
    let Target::Function(function, _) = site.callee.target else { return false };
    let (model, function) = (function.model(), function.get());
    if function.flags.contains(FunctionFlags::ASYNC) {
        return false;
    }
    match optional_callback(model, function) {
        Some(position) => site.model[site.call.arguments].len() > position,
        None => function.return_annotation.is_none() && works_on_after_last_return(model, function),
    }
}

/// The position of a callback that the function tests for, to return a promise in its absence.
fn optional_callback(model: &Model, function: &Function) -> Option<usize> {
    let is_tested = |node| model.access(node) == Access::Typeof || model.is_condition(node);
    model[function.parameters].iter().position(|parameter| {
        parameter.binding.is_some_and(|binding| {
            guesses::is_callback_name(&model[model[binding].name])
                && model.references(binding).any(is_tested)
        })
    })
}

/// Such a function hands over to an async one in a special case, and otherwise works at once.
fn works_on_after_last_return(model: &Model, function: &Function) -> bool {
    model[function.returns].last().is_some_and(|&last| {
        let mut later =
            model.own_nodes_between(last, function.end).filter_map(|node| model.call_at(node));
        later.any(|call| call.usage.is_discarded())
    })
}
