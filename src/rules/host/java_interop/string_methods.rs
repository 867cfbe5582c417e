//! Methods of Java's strings, called on a string that is JavaScript's.

use super::strings::is_string;
use super::{Hazard, RHINO, plain_graaljs, string_fixes};
use crate::builtins::{JavaValue, JdkClass, Shape};
use crate::diagnostic::Severity;
use crate::rules::host::is_javascript_string;
use crate::rules::rule::Context;
use crate::semantic::infer::Value;
use crate::semantic::{Call, CallKind, NodeId, guesses};

/// How many uses of a variable are read to learn whether it holds a string.
const USES_READ: usize = 32;

pub(super) fn call(context: &Context, call: &Call) -> Option<Hazard> {
    let model = context.model;
    let (receiver, method) = model.member(call.callee)?;
    let instead = replacement(method)?;
    let problem = format!("this string does not have Java's method `{method}()`");
    let mut hazard = Hazard::new(plain_graaljs(context), problem, instead);
    if is_javascript_string(context, receiver) {
        // Rhino gives these two to JavaScript's strings as well.
        if !matches!(method, "equals" | "equalsIgnoreCase") {
            hazard.engines = hazard.engines | RHINO;
        }
    } else if !is_string(context, receiver) {
        if !is_unknown(context, receiver) || model.defines_member(method) {
            return None;
        }
        let takes_string = || model.argument(call, 0).is_some_and(|it| is_string(context, it));
        match method {
            // No other class has this one, and no other object equals a string.
            "equalsIgnoreCase" => {}
            "equals" if takes_string() => {}
            _ if is_used_as_string(context, receiver) => {}
            "length" if call.arguments.is_empty() && may_be_string(context, receiver) => {
                hazard.problem = "`length()` throws if this is a string".to_owned();
                hazard.help = "for a string, read `length` without calling it".to_owned();
                hazard.severity = Severity::Warning;
            }
            _ => return None,
        }
    }
    // On Rhino the string may be Java's, for which the standard spelling would be wrong.
    let is_standard = !context.environment.hosts.intersects(RHINO)
        || method != "equals" && is_javascript_string(context, receiver);
    if is_standard && hazard.severity == Severity::Error {
        hazard.fix = string_fixes::standard_spelling(context, call);
    }
    hazard.polyfill = Some(format!("String.prototype.{method}"));
    Some(hazard.at(model.property_span(call.callee)))
}

/// What to write for a method that only Java's strings have.
fn replacement(method: &str) -> Option<&'static str> {
    Some(match method {
        "length" => "read `length` without calling it",
        "contains" => "use `indexOf` or `includes`",
        "isEmpty" => "compare with `''`",
        "equals" => "use `===`",
        "equalsIgnoreCase" => "compare the results of `toLowerCase`",
        "compareTo" | "compareToIgnoreCase" => "use `localeCompare`",
        "matches" => "use a regular expression's `test`",
        "replaceFirst" => "use `replace`",
        "toCharArray" => "use `split('')`",
        "strip" => "use `trim`",
        _ if Shape::STRING.member(method).is_some() => return None,
        _ => JavaValue::String
            .member(method)
            .map(|_| "do this in Java, or through a Java method that takes the string")?,
    })
}

/// Neither language's inference knows the value, as with all that the host passes in.
fn is_unknown(context: &Context, node: NodeId) -> bool {
    let maker = context.model.call_at(context.model.origin(node));
    maker.is_none_or(|call| call.kind != CallKind::New)
        && context.java().value(node).is_none()
        && matches!(context.value(node), Value::Unknown(_))
}

/// Whether a variable that keeps its value also has a method called that only strings have.
fn is_used_as_string(context: &Context, variable: NodeId) -> bool {
    let is_distinctive = |method: &str| {
        matches!(method, "toLowerCase" | "toUpperCase" | "substr" | "equalsIgnoreCase")
    };
    let model = context.model;
    model.binding_at(variable).is_some_and(|it| !model[it].is_reassigned)
        && methods_called(context, variable).any(|(call, method)| {
            // A test may have told a string from something else first.
            is_distinctive(method)
                && model.guards(call.node).all(|it| model.guards(variable).any(|own| own == it))
        })
}

/// Files, builders and many a host's own classes have a `length()` too.
fn may_be_string(context: &Context, node: NodeId) -> bool {
    let model = context.model;
    let string = JdkClass::named("java.lang.String");
    let is_of_strings = |method: &str| {
        Shape::STRING.member(method).is_some()
            || string.is_some_and(|it| it.instance_member(method).is_some())
    };
    !guesses::is_named_like_sized_object(model, node)
        && methods_called(context, node).all(|(_, method)| is_of_strings(method))
}

fn methods_called<'a>(
    context: &Context<'a>,
    variable: NodeId,
) -> impl Iterator<Item = (&'a Call, &'a str)> {
    let model = context.model;
    let uses = model.binding_at(variable).into_iter().flat_map(|it| model.references(it));
    uses.take(USES_READ).filter_map(|reference| {
        let member = model.member_after(reference)?;
        Some((model.call_of(member)?, model.last_name(member)?))
    })
}
