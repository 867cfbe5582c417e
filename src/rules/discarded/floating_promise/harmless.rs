//! The kinds of dropped promise that are never bugs.

use super::flow::{has_later_work, is_in_try_or_catch, later_nodes};
use crate::builtins::Shape;
use crate::knowledge::{EVENT_LOOP_CALLEES, FAKE_CLOCK_METHODS};
use crate::rules::rule::LinkedCall;
use crate::semantic::infer::{At, Certainty, Inference, Target, Value};
use crate::semantic::{
    Call, Expr, Function, FunctionFlags, FunctionId, Id, Model, NodeId, guesses,
};

/// How much of a function is read for each dropped call.
const NODES_READ: usize = 512;
const CHAIN_LINKS: usize = 32;

pub fn needs_no_waiting<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let (model, call) = (site.model, site.call);
    is_handled(model, call)
        || is_handled_by_callee(site)
        || guesses::declares_test(model, call)
        || subscribes(model, call)
        || feeds_own_reader(model, call)
        || follows_all_settled(model, call)
        || ends_listener(model, call)
        || waits_on_fake_clock(model, call)
        || match site.callee.target {
            Target::Function(callee, certainty) => {
                callee.get().flags.contains(FunctionFlags::ENDLESS)
                    || is_done_on_return(callee, certainty, inference)
            }
            _ => false,
        }
}

/// With nothing after it, no `try` around it and nobody waiting, an `await` would change nothing.
fn ends_listener(model: &Model, call: &Call) -> bool {
    model.enclosing_callee_name(call.function).is_some_and(|name| EVENT_LOOP_CALLEES.has(name))
        && model.try_around(call.node).is_none()
        && !model.is_in_loop(call.node)
        && !has_later_work(model, call)
}

/// A test that moves a fake clock on afterwards would hang if it waited first.
fn waits_on_fake_clock(model: &Model, call: &Call) -> bool {
    let mut later = later_nodes(model, call).filter_map(|node| model.call_at(node));
    later
        .next()
        .and_then(|next| model.last_name(next.callee))
        .is_some_and(|it| FAKE_CLOCK_METHODS.has(it))
}

/// An async function that waits for nothing and throws nothing has done its work when it returns.
fn is_done_on_return<'m>(
    at: At<'m, FunctionId>,
    certainty: Certainty,
    inference: &mut Inference<'m>,
) -> bool {
    use FunctionFlags as Flags;
    let (model, function) = (at.model(), at.get());
    let may_be_unfinished = Flags::AWAITS | Flags::THROWS | Flags::SIGNATURE | Flags::EMPTY;
    if !function.flags.contains(Flags::ASYNC) || function.flags.intersects(may_be_unfinished) {
        return false;
    }
    if model.own_nodes(at.id).nth(NODES_READ).is_some() {
        return false;
    }
    let expressions = || model.own_nodes(at.id).map(|node| model[node].expr);
    // A method that only gives a default is there for a subclass to replace.
    let is_default = certainty == Certainty::Replaceable
        && !expressions().any(|it| matches!(it, Expr::Call(_) | Expr::Assign { .. }));
    let returns_plain_values = model[function.returns].iter().all(|&node| {
        let is_plain =
            |it: Value| it.is_nullish() || it.shape().is_some_and(|it| it != Shape::PROMISE);
        matches!(model[node].expr, Expr::Object(_) | Expr::This(_))
            || inference.value(at.with(node)).options().all(is_plain)
    });
    // What cannot be seen may have started work that goes on, or be a check that throws.
    let calls_only_plain_functions = expressions().all(|expression| {
        let Expr::Call(call) = expression else { return true };
        let callee = inference.callee(at.with(call));
        let is_known = match callee.target {
            Target::Function(inner, _) => !inner.get().flags.contains(Flags::THROWS),
            Target::Library(export, _) => export.computes(),
            Target::Other => false,
            Target::Builtin { .. } | Target::Class(..) => true,
        };
        is_known
            && !inference.is_assertion(at.with(call))
            && !inference.result_of(at.with(call), &callee).may_be(Shape::PROMISE)
    });
    !is_default && returns_plain_values && calls_only_plain_functions
}

/// A write to a transform stream ends only once the other side is read, so waiting first would
/// never end. A failure shows on that other side.
fn feeds_own_reader(model: &Model, call: &Call) -> bool {
    let stream = || {
        let (writer, "write" | "close") = model.member(call.callee)? else { return None };
        let maker = model.call_at(model.origin(writer))?;
        let (side, "getWriter") = model.member(maker.callee)? else { return None };
        let (stream, "writable") = model.member(model.origin(side))? else { return None };
        Some(stream)
    };
    stream().is_some_and(|stream| {
        let is_same = |other| other == stream || model.is_same_place(other, stream);
        let near = stream.index().saturating_sub(NODES_READ)..model[call.function].end.index();
        let mut nodes = near.take(2 * NODES_READ).map(NodeId::from_index);
        nodes.any(|node| matches!(model.member(node), Some((other, "readable")) if is_same(other)))
    })
}

/// `Promise.allSettled(tasks).then(finish)` cannot fail on the tasks' account, and says itself what
/// has to wait for them.
fn follows_all_settled(model: &Model, call: &Call) -> bool {
    let Some((promise, "then" | "finally")) = model.member(call.callee) else { return false };
    model.call_at(promise).is_some_and(|it| model.is_native(it.callee, &["Promise", "allSettled"]))
}

/// `stream.closed.then(listener)` subscribes to an event that may never come.
fn subscribes(model: &Model, call: &Call) -> bool {
    let event = model.member(call.callee).and_then(|(promise, _)| model.member(promise));
    matches!(event, Some((_, "closed" | "finished" | "lost" | "ready")))
}

fn is_handled_by_callee(site: &LinkedCall) -> bool {
    let Target::Function(function, _) = site.callee.target else { return false };
    returns_only_handled(function.model(), function.get())
        || catches_everything(function.model(), function.id)
}

/// Whether all of an async function's work is in a `try`, as in a task meant to run on its own.
pub fn catches_everything(model: &Model, id: FunctionId) -> bool {
    let function = &model[id];
    let is_work = |&node: &NodeId| matches!(model[node].expr, Expr::Call(_) | Expr::Await(_));
    function.flags.contains(FunctionFlags::ASYNC | FunctionFlags::AWAITS)
        && !function.flags.contains(FunctionFlags::THROWS)
        && function.returns.is_empty()
        && model.own_nodes(id).filter(is_work).all(|it| is_in_try_or_catch(model, it))
}

/// Whether a chain ends in a handler for failure, `finally` aside.
pub fn is_handled(model: &Model, last: &Call) -> bool {
    let method = |call: &Call| model.member(call.callee).map(|(_, name)| name);
    let chain = std::iter::successors(Some(last), |call| {
        model.call_at(model.origin(model.member(call.callee)?.0))
    });
    let handler =
        chain.take(CHAIN_LINKS).find(|call| method(call) != Some("finally")).and_then(|call| {
            match method(call)? {
                "catch" => model[call.arguments].first(),
                "then" => model[call.arguments].get(1),
                _ => None,
            }
        });
    handler.is_some_and(|&it| !model.is_undefined(it) && !matches!(model[it].expr, Expr::Nothing))
}

/// Whether each promise that a function returns has a handler, and it waits for no other.
pub fn returns_only_handled(model: &Model, function: &Function) -> bool {
    let returns = &model[function.returns];
    !returns.is_empty()
        && !function.flags.contains(FunctionFlags::AWAITS)
        && returns.iter().all(|&it| model.call_at(it).is_some_and(|call| is_handled(model, call)))
}
