//! Strings, which each engine shares between Java and JavaScript in its own way.
//!
//! Rhino keeps Java's as objects. Nashorn has one kind with the methods of both languages, and
//! GraalJS one kind with JavaScript's.

use super::{GRAALJS, Hazard, NASHORN, RHINO, plain_graaljs};
use crate::builtins::{Hosts, JavaValue, Shape};
use crate::diagnostic::{Edit, Fix, Safety};
use crate::rules::host::is_javascript_string;
use crate::rules::rule::Context;
use crate::semantic::{Access, BinaryOp, Call, Condition, Expr, NodeId};

const CONVERT: &str = "make it a JavaScript string first, with `String(...)`";

pub(super) fn call(context: &Context, call: &Call) -> Option<Hazard> {
    let (receiver, method) = context.model.member(call.callee)?;
    match method {
        "replace" | "replaceAll" | "split" => pattern(context, call, receiver, method),
        _ => java_method(context, receiver, method)
            .map(|hazard| hazard.at(context.model.property_span(call.callee))),
    }
}

pub(super) fn member(context: &Context, node: NodeId) -> Option<Hazard> {
    let model = context.model;
    let (object, "length") = model.member(node)? else { return None };
    (model.access(node) == Access::Read && is_from_java(context, object)).then(|| {
        let hazard = Hazard::new(RHINO, "`length` of a string from Java is a method", CONVERT);
        hazard.at(model.property_span(node)).with_fix(conversion(context, object))
    })
}

/// `===` and `switch`, which the model spells as `===`.
pub(super) fn comparison(context: &Context, node: NodeId) -> Option<Hazard> {
    let model = context.model;
    if let Some((operand, "string", _)) = model.typeof_test(Condition { test: node, holds: true }) {
        return is_from_java(context, operand)
            .then(|| Hazard::new(RHINO, "`typeof` a string from Java is `'object'`", CONVERT));
    }
    let Expr::Binary { op: BinaryOp::EqEqEq | BinaryOp::NotEqEq, left, right } = model[node].expr
    else {
        return None;
    };
    let (object, _) = [(left, right), (right, left)]
        .into_iter()
        .find(|&(one, other)| is_from_java(context, one) && is_javascript_string(context, other))?;
    let hazard = Hazard::new(
        RHINO,
        "a string from Java is an object, and never strictly equal to a JavaScript string",
        CONVERT,
    );
    Some(hazard.at(model[object].span).with_fix(conversion(context, object)))
}

/// A method that only Java's strings have.
fn java_method(context: &Context, receiver: NodeId, method: &str) -> Option<Hazard> {
    let instead = match method {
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
    };
    let engines = match method {
        _ if is_from_java(context, receiver) => plain_graaljs(context),
        // Rhino gives these two to JavaScript's strings as well. No other class has the second.
        "equalsIgnoreCase" if !context.model.defines_member(method) => plain_graaljs(context),
        _ if context.shape(receiver) != Some(Shape::STRING) => return None,
        "equals" | "equalsIgnoreCase" => plain_graaljs(context),
        _ if is_javascript_string(context, receiver) => plain_graaljs(context) | RHINO,
        _ => plain_graaljs(context),
    };
    let hazard = Hazard::new(
        engines,
        format!("this string does not have Java's method `{method}()`"),
        instead,
    );
    Some(Hazard { polyfill: Some(format!("String.prototype.{method}")), ..hazard })
}

/// Java reads the first argument of `split` and `replaceAll` as a regular expression, and
/// JavaScript as plain text.
fn pattern(context: &Context, call: &Call, receiver: NodeId, method: &str) -> Option<Hazard> {
    let model = context.model;
    let argument = model.argument(call, 0)?;
    let from_java = is_from_java(context, receiver);
    let on_rhino = if from_java { RHINO } else { Hosts::EMPTY };
    if matches!(model[model.origin(argument)].expr, Expr::Regex { .. }) {
        let hazard = Hazard::new(
            on_rhino,
            format!("Java's `{method}` does not take a JavaScript regular expression"),
            CONVERT,
        );
        return Some(hazard.with_fix(conversion(context, receiver)));
    }
    let text = model.string(argument).filter(|_| method != "replace")?;
    let shown = text.escape_debug();
    if matches!(text, "." | "|" | "$" | "^" | "*" | "+" | "?" | "(" | ")" | "[" | "\\") {
        let engines = if method == "split" { on_rhino } else { on_rhino | NASHORN };
        let problem = format!("Java's `{method}` reads `{shown}` as a regular expression");
        return Some(Hazard::new(
            engines,
            problem,
            format!("escape it, or convert with `String(...)` and use {}", literal_way(method)),
        ));
    }
    let is_regex = ["\\s", "\\d", "\\w", "\\W", "\\.", "\\|", "[^", "]+", "a-z", "0-9"]
        .iter()
        .any(|sign| text.contains(sign));
    // A Windows path, such as `C:\data`, has the same signs.
    let is_meant_as_regex =
        is_regex && !text.contains(":\\") && (method == "replaceAll" || from_java);
    is_meant_as_regex.then(|| {
        let flag = if method == "split" { "" } else { "g" };
        let problem = format!("`{method}` is JavaScript's, and looks for the very text `{shown}`");
        Hazard::new(GRAALJS, problem, format!("pass a regular expression: `/.../{flag}`"))
    })
}

fn literal_way(method: &str) -> &'static str {
    if method == "split" { "its `split`" } else { "`split(text).join(replacement)`" }
}

fn is_from_java(context: &Context, node: NodeId) -> bool {
    context.java().value(node) == Some(JavaValue::String)
}

fn conversion(context: &Context, string: NodeId) -> Fix {
    let span = context.model[string].span;
    Fix::new(
        Safety::Unsafe,
        "Convert with `String`",
        [Edit::insert(span.start, "String("), Edit::insert(span.end, ")")],
    )
}
