//! What runs after a branch that should have ended its function.

use crate::knowledge::REPLY_METHODS;
use crate::semantic::{
    Access, BindingId, Call, DefinitionSite, Expr, FunctionId, Model, NodeId, Region, RegionKind,
    Usage, guesses,
};

/// How many references of a variable are searched, and how many nodes after the branch.
const REFERENCES: usize = 64;
const NODES_SEARCHED: usize = 128;
/// How many parts of a condition are read.
const CONDITION_NODES: usize = 32;

pub struct Continuation<'m> {
    pub model: &'m Model,
    pub call: &'m Call,
    pub branch: &'m Region,
}

impl Continuation<'_> {
    /// Where a callback is called or passed on.
    pub fn call_of(&self, callback: BindingId) -> Option<NodeId> {
        self.first(self.later(callback).filter(|&it| is_called_or_passed(self.model, it)))
    }

    /// A step of a series that has given the final answer, and goes on to the next step.
    pub fn completion(&self) -> Option<NodeId> {
        self.call_of(parameter(self.model, self.call.function, guesses::is_completion_name)?)
    }

    /// After `next(error)`, a reply on the handler's response.
    pub fn reply(&self) -> Option<NodeId> {
        let next = self.model.binding_at(self.call.callee)?;
        self.reply_on(sibling(self.model, next, guesses::is_response_name)?)
    }

    pub fn reply_on(&self, response: BindingId) -> Option<NodeId> {
        let model = self.model;
        // Ending a response twice does no harm.
        let is_reply = |call: &Call| {
            model.last_name(call.callee).is_some_and(|it| it != "end" && REPLY_METHODS.has(it))
        };
        let is_sent = |&node: &NodeId| {
            let mut calls = model.ancestors(node).filter_map(|it| model.call_at(it));
            calls.any(|it| model.chain(it.callee).last() == Some(node) && is_reply(it))
        };
        self.first(self.later(response).filter(is_sent))
    }

    /// A read of a result's property, where nothing tests that result.
    pub fn read_of(&self, result: BindingId) -> Option<NodeId> {
        let model = self.model;
        let is_tested = model.references(result).take(REFERENCES).any(|it| model.has_fallback(it));
        let is_read = |&node: &NodeId| {
            model.member_after(node).is_some_and(|it| !model.is_optional_chain(it))
        };
        self.first(self.later(result).filter(is_read)).filter(|_| !is_tested)
    }

    /// A call that is awaited, or made for what it does. Settling a promise again does nothing.
    pub fn work(&self) -> Option<NodeId> {
        let model = self.model;
        let is_work = |call: &&Call| {
            matches!(call.usage, Usage::Statement | Usage::Awaited(_))
                && !model.settles_promise(call.callee)
                && !guesses::is_named_like_log(model, call.callee)
                && !guesses::is_named_like_release(model, call.callee)
        };
        let later = model
            .own_nodes_between(self.branch.end, model[self.call.function].end)
            .take(NODES_SEARCHED);
        self.first(later.filter_map(|it| model.call_at(it)).filter(is_work).map(|it| it.node))
    }

    fn later(&self, variable: BindingId) -> impl Iterator<Item = NodeId> {
        let references = self.model.references(variable).take(REFERENCES);
        Vec::from_iter(references.take_while(|&it| it >= self.branch.end)).into_iter().rev()
    }

    /// The first that is reached from the call. A later `catch` runs only on another failure.
    fn first(&self, mut nodes: impl Iterator<Item = NodeId>) -> Option<NodeId> {
        let (model, call) = (self.model, self.call);
        let is_in_catch = |node| {
            let mut regions = model.regions_around(node).take_while(|it| !it.contains(call.node));
            regions.any(|it| matches!(it.kind, RegionKind::Catch(_)))
        };
        nodes.find(|&it| {
            follows(model, call, it) && !is_in_catch(it) && !is_excluded(model, call.node, it)
        })
    }
}

/// Another parameter of the same function.
pub fn sibling(model: &Model, of: BindingId, is_named: fn(&str) -> bool) -> Option<BindingId> {
    parameter(model, model[of].function, is_named)
}

fn parameter(model: &Model, function: FunctionId, is_named: fn(&str) -> bool) -> Option<BindingId> {
    let mut parameters = model[model[function].parameters].iter().filter_map(|it| it.binding);
    parameters.find(|&it| is_named(&model[model[it].name]))
}

fn is_called_or_passed(model: &Model, node: NodeId) -> bool {
    model.access(node) == Access::Call
        || model.parent(node).is_some_and(|it| model.call_at(it).is_some())
}

/// Whether `node` runs after the call, itself or in a callback that is made after it.
fn follows(model: &Model, call: &Call, node: NodeId) -> bool {
    let closures =
        model.function_chain(model.function_around(node)).take_while(|&it| it != call.function);
    let is_stored = |it: FunctionId| {
        it == FunctionId::TOP_LEVEL
            || matches!(model[it].site, DefinitionSite::Binding(_) | DefinitionSite::Assigned(_))
    };
    let mut place = Some(node);
    for closure in closures {
        place = place.and(Some(model[closure].node)).filter(|_| !is_stored(closure));
    }
    place.is_some_and(|it| model.flows_to(call.node, it))
}

/// Whether a condition on the way to `second` may rule out the way through `first`: it asks about the
/// same thing as one of that way's conditions, or about something that the branch has set.
fn is_excluded(model: &Model, first: NodeId, second: NodeId) -> bool {
    let only_around = |one: NodeId, other: NodeId| {
        model.regions_around(one).take_while(move |it| !it.contains(other))
    };
    let tests = |one, other| {
        only_around(one, other).filter_map(|region| match region.kind {
            RegionKind::Guard(condition) => Some(condition.test),
            _ => None,
        })
    };
    let branch = only_around(first, second).last();
    let set = branch
        .into_iter()
        .flat_map(|it| model.own_nodes_between(it.first, it.end))
        .filter(|&it| model.access(it).writes());
    let subjects = Vec::from_iter(
        tests(first, second).flat_map(|it| variables_of(model, it)).chain(set).take(REFERENCES),
    );
    let mut asked = tests(second, first).take(REFERENCES).flat_map(|it| variables_of(model, it));
    // `res.headersSent` asks whether the first answer was given.
    let answerer = model.chain(first).last();
    let is_about_answerer = |node| {
        model
            .member(node)
            .zip(answerer)
            .is_some_and(|((owner, _), it)| model.is_same_place(owner, it))
    };
    asked.any(|it| {
        is_about_answerer(it) || subjects.iter().any(|&subject| model.is_same_place(it, subject))
    })
}

/// The whole variables and properties that a condition reads.
pub fn variables_of(model: &Model, test: NodeId) -> impl Iterator<Item = NodeId> {
    let mut pending = vec![test];
    let parts = std::iter::from_fn(move || {
        let node = pending.pop()?;
        match model[node].expr {
            Expr::Unary { operand: only, .. }
            | Expr::Await(only)
            | Expr::Cast { value: only, .. } => pending.push(only),
            Expr::Binary { left, right, .. } => pending.extend([left, right]),
            Expr::Call(call) => pending.extend(
                model[model[call].arguments]
                    .iter()
                    .copied()
                    .chain(model.member(model[call].callee).map(|it| it.0)),
            ),
            _ => {}
        }
        Some(node)
    });
    parts
        .take(CONDITION_NODES)
        .filter(|&it| model.last_name(it).is_some() && !model.is_undefined(it))
}
