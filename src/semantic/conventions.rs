//! What names conventionally say about a piece of code.

use super::model::*;

const CALLBACK_NAMES: [&str; 7] = ["f", "cb", "done", "next", "resolve", "bind", "visit"];
const CALLBACK_ENDINGS: [&str; 9] =
    ["fn", "func", "function", "callback", "handler", "replacer", "iteratee", "visitor", "collect"];

impl Model {
    /// Whether a callee is a test's assertion: `expect`, `assertEquals`, `assert.ok`, `t.is`, `throws`.
    pub fn is_assertion(&self, callee: NodeId) -> bool {
        let is_verb = |name: &str| {
            ["expect", "assert"].iter().any(|verb| {
                name.strip_prefix(verb).is_some_and(|rest| !rest.starts_with(char::is_lowercase))
            })
        };
        let owner = self.member(callee).and_then(|(owner, _)| self.last_name(owner));
        let name = self.last_name(callee).unwrap_or_default();
        is_verb(name)
            || matches!(name, "throws" | "rejects" | "raises" | "doesNotThrow")
            || name.ends_with("Equal")
            || matches!(owner, Some("t" | "assert" | "expect" | "should"))
    }

    /// Whether a variable, a property or the call that makes a value is named as callbacks are.
    pub fn is_named_like_callback(&self, node: NodeId) -> bool {
        let named = self.call_at(node).map_or(node, |call| call.callee);
        self.last_name(named).is_some_and(is_callback_name)
    }

    /// The call that a function is written in as an argument.
    pub fn passed_to(&self, function: FunctionId) -> Option<&Call> {
        match self[function].home {
            Home::Argument(call) => Some(&self[call]),
            _ => None,
        }
    }

    /// The last name of that call's callee, such as `then` or `Promise`.
    pub fn taker_name(&self, function: FunctionId) -> Option<&str> {
        self.last_name(self.passed_to(function)?.callee)
    }
}

pub fn is_callback_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    CALLBACK_NAMES.contains(&&*name) || CALLBACK_ENDINGS.iter().any(|ending| name.ends_with(ending))
}
