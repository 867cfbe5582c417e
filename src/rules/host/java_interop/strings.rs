//! Strings, which each engine shares between Java and JavaScript in its own way.
//!
//! Rhino keeps Java's as objects. Nashorn has one kind with the methods of both languages, and
//! GraalJS one kind with JavaScript's.

use super::{GRAALJS, Hazard, NASHORN, RHINO};
use crate::builtins::{Hosts, JavaValue, Member, Shape, TypeView};
use crate::diagnostic::{Edit, Fix, Safety, Severity};
use crate::rules::host::is_javascript_string;
use crate::rules::rule::Context;
use crate::semantic::{Access, BinaryOp, Call, Condition, Expr, NodeId};

const CONVERT: &str = "make it a JavaScript string first, with `String(...)`";

pub(super) fn call(context: &Context, call: &Call) -> Option<Hazard> {
    let (receiver, method) = context.model.member(call.callee)?;
    match method {
        "replace" | "replaceAll" | "split" => pattern(context, call, receiver, method),
        "has" | "includes" | "indexOf" | "lastIndexOf" => search(context, call, receiver, method),
        _ => None,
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

/// The model spells each `case` of a `switch` as `===`.
pub(super) fn comparison(context: &Context, node: NodeId) -> Option<Hazard> {
    let model = context.model;
    if let Some((operand, "string", _)) = model.typeof_test(Condition { test: node, holds: true }) {
        return is_from_java(context, operand)
            .then(|| Hazard::new(RHINO, "`typeof` a string from Java is `'object'`", CONVERT));
    }
    let Expr::Binary { op, left, right } = model[node].expr else { return None };
    let is_strict = matches!(op, BinaryOp::EqEqEq | BinaryOp::NotEqEq);
    if !is_strict && !matches!(op, BinaryOp::EqEq | BinaryOp::NotEq | BinaryOp::Add) {
        return None;
    }
    let is_javas = |node| is_from_java(context, node) || is_java_element(context, node);
    let sides = [(left, right), (right, left)].into_iter().filter(|_| is_strict);
    let mut unequal =
        sides.filter(|&(one, other)| is_javas(one) && is_javascript_string(context, other));
    let Some((object, _)) = unequal.next() else { return character_code(context, left, right) };
    let hazard = Hazard::new(
        RHINO,
        "a string from Java is an object, and never strictly equal to a JavaScript string",
        CONVERT,
    );
    Some(hazard.at(model[object].span).with_fix(conversion(context, object)))
}

/// Whether `node` is what a collection of Java's holds, which Rhino never gives as its own string.
fn is_java_element(context: &Context, node: NodeId) -> bool {
    java_method_behind(context, node).is_some_and(|method| {
        method.owner().name().starts_with("java.util.")
            && method.signature().is_some_and(|it| it.returns.view() == TypeView::Unknown)
    })
}

/// The method of the JDK whose result `node` is.
fn java_method_behind(context: &Context, node: NodeId) -> Option<Member> {
    let model = context.model;
    let (receiver, method) = model.member(model.call_at(model.origin(node))?.callee)?;
    context.java().value(receiver)?.member(method)
}

/// `charAt` compared with a string, or joined to one.
fn character_code(context: &Context, left: NodeId, right: NodeId) -> Option<Hazard> {
    let model = context.model;
    [(left, right), (right, left)].into_iter().find_map(|(one, other)| {
        let (receiver, "charAt") = model.member(model.call_at(model.origin(one))?.callee)? else {
            return None;
        };
        (is_from_java(context, receiver) && is_javascript_string(context, other)).then(|| {
            let hazard = Hazard::new(RHINO, "`charAt` of a string from Java is a number", CONVERT);
            // Other uses of a variable may want the number.
            let fix = (model.origin(one) == one).then(|| conversion(context, receiver));
            Hazard { fix, ..hazard.at(model[one].span) }
        })
    })
}

/// A search of JavaScript's strings, which compares strictly.
fn search(context: &Context, call: &Call, receiver: NodeId, method: &str) -> Option<Hazard> {
    let model = context.model;
    let wanted = model.argument(call, 0).filter(|&it| is_from_java(context, it))?;
    let mut list = model.origin(receiver);
    if let Some(maker) = model.call_at(list).filter(|it| model.is_native(it.callee, &["Set"])) {
        list = model.origin(model.argument(maker, 0)?);
    }
    let holds_strings = match model[list].expr {
        Expr::Array(items) => {
            !items.is_empty() && model[items].iter().all(|&it| is_javascript_string(context, it))
        }
        Expr::Call(maker) => match model.member(model[maker].callee) {
            Some((text, "split")) => is_javascript_string(context, text),
            _ => model.is_native(model[maker].callee, &["Object", "keys"]),
        },
        _ => false,
    };
    holds_strings.then(|| {
        let problem = format!("`{method}` never finds a string from Java among JavaScript's");
        let hazard = Hazard::new(RHINO, problem, CONVERT).at(model[wanted].span);
        hazard.with_fix(conversion(context, wanted))
    })
}

/// A test of a string that cannot be `null` can only be meant to find an empty one.
pub(super) fn truth_test(context: &Context, node: NodeId) -> Option<Hazard> {
    let model = context.model;
    // A variable that is assigned later on may be tested for having a value yet.
    if model.binding_at(node).is_some_and(|it| model[it].is_reassigned) {
        return None;
    }
    let method = java_method_behind(context, node).filter(|_| is_from_java(context, node))?;
    let is_never_null = matches!(
        (method.owner().name(), method.name()),
        ("java.lang.String", _) | ("java.io.File", "getName" | "getPath") | (_, "toString")
    );
    is_never_null.then(|| {
        let problem = "a string from Java is an object, and counts as true even when empty";
        let hazard = Hazard::new(RHINO, problem, CONVERT).with_fix(conversion(context, node));
        Hazard { severity: Severity::Warning, ..hazard }
    })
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

/// A string of either language.
pub(super) fn is_string(context: &Context, node: NodeId) -> bool {
    let model = context.model;
    let maker = || model.member(model.call_at(model.origin(node))?.callee);
    is_from_java(context, node)
        || context.shape(node) == Some(Shape::STRING)
        || maker().is_some_and(|(_, method)| {
            matches!(method, "toString" | "substring" | "substr" | "toLowerCase" | "toUpperCase")
                || method == "trim" && !model.defines_member(method)
        })
}

fn is_from_java(context: &Context, node: NodeId) -> bool {
    context.java().value(node) == Some(JavaValue::String)
}

fn conversion(context: &Context, string: NodeId) -> Fix {
    let span = context.model[string].span;
    Fix::new(Safety::Unsafe, "Convert with `String`", Edit::wrap(span, "String(", ")"))
}
