//! What shows that the code around a dropped call was meant to wait for it.

use super::flow::has_later_work;
use crate::rules::discarded::can_await;
use crate::rules::rule::LinkedCall;
use crate::semantic::infer::Inference;
use crate::semantic::{Call, Consumer, Expr, FunctionId, Model, Usage, guesses};

/// How much of a chain's callbacks is searched for an assertion.
const NODES_READ: usize = 512;

pub const GOES_ON: &str = "the code goes on at once, and a failure is not caught";
pub const TOO_LATE: &str = "a failure comes too late for the `catch`";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expectation {
    /// The function is async, or the settings ask for all code to be checked.
    Async,
    Try,
    /// A test ends with a chain that holds its assertions.
    TestEnds,
    /// A later link of the chain is to run when this callback's work is done.
    Chain,
}

impl Expectation {
    /// A label and a help.
    pub fn advice(self) -> (&'static str, &'static str) {
        match self {
            Self::Async => (
                GOES_ON,
                "put `await` in front of it; to let it run on its own, add `.catch(…)` or write `void` in front",
            ),
            Self::Try => (
                TOO_LATE,
                "make the function async and put `await` in front of it, or add `.catch(…)`",
            ),
            Self::TestEnds => {
                ("the test ends before these assertions run", "put `return` in front of it")
            }
            Self::Chain => {
                ("the next `then` runs before it is done", "put `return` in front of it")
            }
        }
    }
}

pub fn expectation<'m>(
    site: &LinkedCall<'_, 'm>,
    inference: &mut Inference<'m>,
) -> Option<Expectation> {
    let (model, call) = (site.model, site.call);
    let function = &model[call.function];
    let is_last = function.last_dropped == Some(call.node);
    if is_last
        && function.parameters.is_empty()
        && guesses::is_test_body(model, call.function)
        && asserts_later(site, inference)
    {
        return Some(Expectation::TestEnds);
    }
    // A script may well end by starting its main function.
    let ends_module = || call.function == FunctionId::TOP_LEVEL && !has_later_work(model, call);
    if site.settings.floating_promise_everywhere
        || can_await(model, call.function) && !ends_module()
    {
        return Some(Expectation::Async);
    }
    if is_all_that_is_tried(model, call) {
        return Some(Expectation::Try);
    }
    (is_last && function.returns.is_empty() && is_followed_by_then(model, call.function))
        .then_some(Expectation::Chain)
}

/// Whether a call is a `then` with an assertion in a callback.
fn asserts_later<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> bool {
    let model = site.model;
    let links = model.chain(site.call.node).filter_map(|it| model.call_at(it));
    let handlers = links
        .filter(|link| matches!(model.member(link.callee), Some((_, "then" | "catch"))))
        .flat_map(|link| &model[link.arguments])
        .filter_map(|&it| model.function_at(it));
    handlers.flat_map(|it| model.nodes_within(it)).take(NODES_READ).any(|node| {
        match model[node].expr {
            Expr::Call(call) => inference.is_assertion(site.at.with(call)),
            _ => false,
        }
    })
}

/// A `try` that starts with other work may be there for that.
fn is_all_that_is_tried(model: &Model, call: &Call) -> bool {
    model.try_around(call.node).is_some_and(|attempt| {
        let start = model[call.node].span.start;
        let mut earlier = model
            .own_nodes_between(attempt.first, call.node)
            .take_while(|&it| model[it].span.start < start);
        let is_in_condition =
            |node| model.ancestors(node).any(|it| model.consumer(it) == Consumer::Condition);
        !earlier.any(|it| matches!(model[it].expr, Expr::Call(_)) && !is_in_condition(it))
    })
}

fn is_followed_by_then(model: &Model, callback: FunctionId) -> bool {
    let link = model.passed_to(callback).filter(|it| model.last_name(it.callee) == Some("then"));
    link.is_some_and(|link| {
        link.usage == Usage::Used
            && matches!(model.consumer(link.node), Consumer::Expression(next) if model.last_name(next) == Some("then"))
    })
}
