//! What names suggest about a piece of code. Every guess from a name is here, and matches whole words.
//!
//! A guess may silence a finding or support a warning. It never raises an error.

use super::model::*;
use crate::builtins::{self, Member};
use crate::knowledge::{
    ABORTING_VERBS, ASSERTION_WORDS, CALLBACK_WORDS, CHECKING_WORDS, COMPLETION_NAMES,
    COPYING_METHODS, LOGGING_WORDS, NOT_PAGE_WORDS, PAGE_WORDS, PROMISE_WORDS, REFUSAL_WORDS,
    RELEASING_VERBS, SIZED_OBJECT_WORDS, SOURCE_WORDS, STACK_TRACE_WORDS, TEST_BODY_TAKERS,
    TEST_DECLARERS, TOKEN_WORDS, TRIAL_WORDS, VALIDATING_METHODS, WordList,
};
use crate::words::words_of;

const CHAIN_LINKS: usize = 16;
/// A method's name of this many words is seldom another class's too.
const DISTINCTIVE_WORDS: usize = 3;

/// `assertEquals(…)`, `expect(text).startsWith(…)`, `list.should.include(…)`, or `t.is(…)` in a test.
pub fn is_named_like_assertion(model: &Model, callee: NodeId) -> bool {
    let is_assertion = |node: NodeId| {
        model.last_name(node).is_some_and(|name| match model.access(node) {
            Access::Call => starts_with(name, &ASSERTION_WORDS) || name == "doesNotThrow",
            _ => matches!(name, "assert" | "expect" | "should" | "must" | "cy"),
        })
    };
    // Runners pass a test its context, whose methods are assertions.
    let context = model.member(callee).and_then(|(owner, _)| model.binding_at(owner));
    let is_context = context.is_some_and(|it| {
        &model[model[it].name] == "t"
            && model[it].kind == BindingKind::Parameter
            && model.passed_to(model[it].function).is_some_and(|call| takes_title(model, call))
    });
    let compares = model
        .last_name(callee)
        .is_some_and(|name| name.ends_with("Equal") && !name.starts_with("is"));
    is_context || compares || model.chain(callee).take(CHAIN_LINKS).any(is_assertion)
}

/// `req.sanitize('name')`, whose further steps change the request.
pub fn is_named_like_field_validation(model: &Model, node: NodeId) -> bool {
    let mut calls = model.receivers(node).take(CHAIN_LINKS).map(|it| model.origin(it));
    calls.any(|link| {
        model.call_at(link).is_some_and(|call| {
            model.member(call.callee).is_some_and(|(_, name)| VALIDATING_METHODS.has(name))
                && model.argument(call, 0).is_some_and(|field| model.string(field).is_some())
        })
    })
}

/// Every runner declares a test with a title and then its body.
pub fn takes_title(model: &Model, call: &Call) -> bool {
    let first = model.argument(call, 0).map(|node| model[node].expr);
    matches!(first, Some(Expr::String(_) | Expr::Template(_)))
}

/// `test('name', body)` and `test.skip(…)`
pub fn declares_test(model: &Model, call: &Call) -> bool {
    let is_test = |node: NodeId| model.last_name(node).is_some_and(|name| TEST_DECLARERS.has(name));
    let takes_body =
        model[call.arguments].iter().any(|&argument| model.function_at(argument).is_some());
    (is_test(call.callee) && takes_body)
        || model.member(call.callee).is_some_and(|(object, name)| {
            is_test(object) && matches!(name, "only" | "skip" | "todo")
        })
}

/// The body of a test or of a hook that a runner waits for.
pub fn is_test_body(model: &Model, function: FunctionId) -> bool {
    model.passed_to(function).is_some_and(|call| {
        let start = model.chain(call.callee).take(CHAIN_LINKS).last();
        start.and_then(|it| model.last_name(it)).is_some_and(|name| TEST_BODY_TAKERS.has(name))
            && model.last_name(call.callee) != Some("describe")
    })
}

/// A parameter by which Node's style of code is told of a failure.
pub fn is_error_name(name: &str) -> bool {
    ends_in_word(name, &["err", "error", "e", "er"])
}

/// A callback that is called once, when the work is over.
pub fn is_completion_name(name: &str) -> bool {
    COMPLETION_NAMES.has(name)
}

/// What some assertion libraries add to every object.
pub fn is_assertion_getter(name: &str) -> bool {
    matches!(name, "should" | "must")
}

pub fn is_promise_name(name: &str) -> bool {
    has_any(name, &PROMISE_WORDS)
}

pub fn is_response_name(name: &str) -> bool {
    matches!(name, "res" | "response" | "reply")
}

/// `notAllowed(req, res)`, `rejectRequest(…)` and `sendError(…)`
pub fn is_named_like_refusal(model: &Model, callee: NodeId) -> bool {
    model.last_name(callee).is_some_and(|name| has_any(name, &REFUSAL_WORDS))
}

pub fn is_named_like_rejection(model: &Model, callee: NodeId) -> bool {
    matches!(model[callee].expr, Expr::Name { name, .. } if matches!(&model[name], "reject" | "refuse" | "deny"))
}

pub fn is_named_like_check(model: &Model, callee: NodeId) -> bool {
    model.last_name(callee).is_some_and(|name| has_any(name, &CHECKING_WORDS))
}

pub fn is_named_like_log(model: &Model, callee: NodeId) -> bool {
    model.last_name(callee).is_some_and(|name| has_any(name, &LOGGING_WORDS))
}

/// Whether a callee may run its callback to see whether that throws, or how long it takes.
pub fn puts_on_trial(model: &Model, callee: NodeId) -> bool {
    let name = model.last_name(callee).unwrap_or_default();
    let is_handler = matches!(name, "catch" | "fail") && model.member(callee).is_some();
    !is_handler && has_any(name, &TRIAL_WORDS)
}

pub fn is_callback_name(name: &str) -> bool {
    words_of(name).last().is_some_and(|word| CALLBACK_WORDS.has_word(word))
}

/// Whether a variable, a property or the call that makes a value is named as callbacks are.
pub fn is_named_like_callback(model: &Model, node: NodeId) -> bool {
    let named = model.call_at(node).map_or(node, |call| call.callee);
    model.last_name(named).is_some_and(is_callback_name)
}

pub fn takes_callback(model: &Model, call: &Call) -> bool {
    let is_callback = |&last: &NodeId| {
        model.function_at(last).is_some() || model.last_name(last).is_some_and(is_callback_name)
    };
    model[call.arguments].last().is_some_and(is_callback)
}

/// `readAsync(path)`, or a method with a long name that only a promise API of the platform has.
pub fn is_named_async(model: &Model, callee: NodeId) -> bool {
    if let Expr::Index { key, .. } = model[callee].expr {
        return model.last_name(key).is_some_and(|name| name.starts_with("asyncDispose"));
    }
    let name = model.last_name(callee).unwrap_or_default();
    let is_verb = |verb: &str| {
        !["", "set", "is", "use", "mark", "run"].contains(&verb.trim_start_matches('_'))
    };
    let mut owners = builtins::owners_of(name).peekable();
    name.strip_suffix("Async").is_some_and(is_verb)
        || model.member(callee).is_some()
            && words_of(name).count() >= DISTINCTIVE_WORDS
            && owners.peek().is_some()
            && owners.all(Member::gives_promise)
}

pub fn is_named_like_error(model: &Model, callee: NodeId) -> bool {
    model
        .last_name(callee)
        .is_some_and(|name| name.ends_with("Error") || name.ends_with("Exception"))
}

pub fn is_named_like_constructor(model: &Model, function: FunctionId) -> bool {
    model[function].name.is_some_and(|(name, _)| model[name].starts_with(char::is_uppercase))
}

pub fn is_named_like_token(model: &Model, node: NodeId) -> bool {
    model.last_name(node).is_some_and(|name| has_any(name, &TOKEN_WORDS))
}

/// `logFile` or `message.getBody()`, by its own name or that of what it was assigned from.
pub fn is_named_like_sized_object(model: &Model, node: NodeId) -> bool {
    [node, model.origin(node)].into_iter().any(|node| {
        let name = model.last_name(model.call_at(node).map_or(node, |call| call.callee));
        name.and_then(|it| words_of(it).last()).is_some_and(|it| SIZED_OBJECT_WORDS.has_word(it))
    })
}

pub fn is_named_like_source(name: &str) -> bool {
    has_any(name, &SOURCE_WORDS)
}

pub fn is_named_like_stack_trace(name: &str) -> bool {
    has_any(name, &STACK_TRACE_WORDS)
}

/// `String(f)`, `f.toString()` and `funcToString.call(f)`
pub fn makes_text(model: &Model, callee: NodeId) -> bool {
    words_of(&model.describe(callee)).any(|word| word.eq_ignore_ascii_case("string"))
}

pub fn is_named_like_copy(model: &Model, call: &Call) -> bool {
    call.arguments.is_empty()
        && model.member(call.callee).is_some_and(|(_, name)| COPYING_METHODS.has(name))
}

pub fn is_named_like_abort(model: &Model, callee: NodeId) -> bool {
    model.last_name(callee).is_some_and(|name| starts_with(name, &ABORTING_VERBS))
}

pub fn is_named_like_release(model: &Model, callee: NodeId) -> bool {
    model.last_name(callee).is_some_and(|name| starts_with(name, &RELEASING_VERBS))
}

/// `page`, `loginFrame`, `tabs`, `getByRole` and `$`, but not `crontab` or `dataFrame`.
pub fn is_named_like_page(name: &str) -> bool {
    let words =
        Vec::from_iter(words_of(name.trim_end_matches(|c: char| c.is_ascii_digit() || c == 's')));
    match words[..] {
        [.., before, _] if NOT_PAGE_WORDS.has_word(before) => false,
        ["get", "By", ..] => true,
        [.., last] => PAGE_WORDS.has_word(last),
        [] => matches!(name, "$" | "$$"),
    }
}

pub fn ends_in_word(name: &str, words: &[&str]) -> bool {
    words_of(name)
        .last()
        .is_some_and(|last| words.iter().any(|word| word.eq_ignore_ascii_case(last)))
}

fn starts_with(name: &str, verbs: &WordList) -> bool {
    words_of(name).next().is_some_and(|word| verbs.has_word(word))
}

fn has_any(name: &str, words: &WordList) -> bool {
    words_of(name).any(|word| words.has_word(word))
}
