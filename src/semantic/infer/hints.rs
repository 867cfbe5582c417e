//! What a method's name and arguments alone suggest about its receiver.

use crate::builtins::Shape;
use crate::semantic::model::*;

/// How far a call alone shows what its receiver is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hint {
    /// Many classes have such a method, and some of those change things.
    Weak,
    /// Convincing once the result is used, which a command's would not be.
    IfUsed,
    Strong,
}

/// DOM lookups have names that nothing else uses for anything but a lookup.
pub fn dom_owner(model: &Model, call: &Call, receiver: NodeId, name: &str) -> Option<Shape> {
    let is_token_list = || {
        [receiver, model.origin(receiver)]
            .iter()
            .any(|&it| matches!(model.last_name(it), Some("classList" | "relList")))
    };
    if matches!(name, "replace" | "contains") && is_token_list() {
        return Shape::named("DOMTokenList");
    }
    let owner = match name {
        "getElementById" | "getElementsByName" => "Document",
        "querySelector"
        | "querySelectorAll"
        | "getElementsByClassName"
        | "getElementsByTagName"
        | "getAttribute"
        | "hasAttribute"
        | "closest"
        | "cloneNode" => "Element",
        _ => return None,
    };
    Shape::named(owner).filter(|_| model[call.arguments].len() == 1)
}

/// The built-ins that a call could belong to, going by its name and arguments.
pub fn hint(model: &Model, call: &Call, name: &str) -> Option<([Option<Shape>; 2], Hint)> {
    const STRING: [Option<Shape>; 2] = [Some(Shape::STRING), None];
    const ARRAY: [Option<Shape>; 2] = [Some(Shape::ARRAY), None];
    // An array's methods give their receiver's kind, which leaves the result open too.
    const SEQUENCE: [Option<Shape>; 2] = [Some(Shape::ARRAY), Some(Shape::STRING)];
    let only = |shape| [Some(shape), None];
    let arguments = &model[call.arguments];
    let first = || arguments.first().map(|&node| model[model.origin(node)].expr);
    let strong_if = |is_typical: bool, otherwise| if is_typical { Hint::Strong } else { otherwise };
    let takes_function = || {
        matches!(first(), Some(Expr::Function(_)))
            || model.global_name(arguments[0]) == Some("Boolean")
    };
    let takes_regex = || match first() {
        Some(Expr::Call(maker)) => model.global_name(model[maker].callee) == Some("RegExp"),
        first => matches!(first, Some(Expr::Regex { .. })),
    };
    // A separator or a marker, unlike a room to join, a route or a class name.
    let takes_punctuation = || match first() {
        Some(Expr::String(text)) => {
            let is_word = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
            let text = &model[text];
            text.len() <= 1 && text != "/" || !text.starts_with('/') && !text.chars().all(is_word)
        }
        _ => false,
    };
    let is_on_copy = || {
        let maker = model.member(call.callee).and_then(|(receiver, _)| model.call_at(receiver));
        maker.is_some_and(|maker| {
            matches!(model.member(maker.callee), Some((_, "slice" | "concat")))
        })
    };
    Some(match (name, arguments.len()) {
        (
            "trim" | "trimStart" | "trimEnd" | "trimLeft" | "trimRight" | "toLowerCase"
            | "toUpperCase" | "toWellFormed",
            0,
        )
        | (
            "toLocaleLowerCase" | "toLocaleUpperCase" | "charAt" | "charCodeAt" | "codePointAt",
            0..=1,
        )
        | ("substring" | "substr" | "padStart" | "padEnd" | "startsWith" | "endsWith", 1..=2)
        | ("localeCompare", 1..=3) => (STRING, Hint::Strong),
        ("replace" | "replaceAll", 2) => (
            STRING,
            strong_if(
                takes_regex() || takes_punctuation() || model.string(arguments[1]) == Some(""),
                Hint::IfUsed,
            ),
        ),
        ("split", 1..=2) => {
            (STRING, strong_if(takes_regex() || model.string(arguments[0]).is_some(), Hint::IfUsed))
        }
        ("match" | "matchAll" | "search", 1) => {
            (STRING, if takes_regex() { Hint::IfUsed } else { Hint::Weak })
        }
        ("normalize", 1)
            if model.string(arguments[0]).is_some_and(|form| form.starts_with("NF")) =>
        {
            (STRING, Hint::Strong)
        }
        ("repeat", 1) | ("normalize", 0..=1) => (STRING, Hint::Weak),
        ("slice", 0..=2) | ("concat", 1..) | ("indexOf" | "lastIndexOf", 1..=2) => {
            (SEQUENCE, Hint::Strong)
        }
        ("includes", 1..=2) | ("at", 1) => (SEQUENCE, Hint::IfUsed),
        ("join", 0) => (ARRAY, Hint::Weak),
        ("join", 1) => (
            ARRAY,
            strong_if(
                takes_punctuation()
                    && model
                        .string(arguments[0])
                        .is_some_and(|it| !it.contains(char::is_alphanumeric)),
                Hint::IfUsed,
            ),
        ),
        (
            "map" | "filter" | "flatMap" | "some" | "every" | "findIndex" | "findLast"
            | "findLastIndex",
            1,
        )
        | ("reduce" | "reduceRight", 1..=2) => (ARRAY, strong_if(takes_function(), Hint::IfUsed)),
        ("find", 1) => (ARRAY, strong_if(takes_function(), Hint::Weak)),
        ("sort" | "reverse", 0..=1) if is_on_copy() => (ARRAY, Hint::Strong),
        // A callback that returns something was written for `map`.
        ("forEach", 1)
            if model.function_at(arguments[0]).is_some_and(|it| !model[it].returns.is_empty()) =>
        {
            (ARRAY, Hint::IfUsed)
        }
        ("flat" | "toSorted" | "toReversed", 0..=1) | ("toSpliced", _) => (ARRAY, Hint::Strong),
        ("forEach", 1)
        | ("sort" | "reverse" | "keys" | "values" | "entries", 0..=1)
        | ("with", 2) => (ARRAY, Hint::Weak),
        ("toFixed" | "toPrecision" | "toExponential", 0..=1) => (only(Shape::NUMBER), Hint::Strong),
        ("toISOString" | "toDateString" | "toUTCString" | "getFullYear" | "getMonth", 0)
        | ("toLocaleDateString" | "toLocaleTimeString", _) => (only(Shape::DATE), Hint::Strong),
        ("getTime" | "getDate" | "getDay" | "getHours" | "getMinutes" | "getSeconds", 0) => {
            (only(Shape::DATE), Hint::IfUsed)
        }
        ("has", 1) => ([Some(Shape::MAP), Some(Shape::SET)], Hint::IfUsed),
        ("get", 1) => (only(Shape::MAP), Hint::Weak),
        ("then", 1..=2) | ("catch" | "finally", 1) => {
            (only(Shape::PROMISE), strong_if(name == "then", Hint::IfUsed))
        }
        ("hasOwnProperty", 1) => (only(Shape::OBJECT), Hint::Strong),
        ("toString", 0..=1) => (only(Shape::OBJECT), Hint::Strong),
        ("subarray", 0..=2) => (only(Shape::BUFFER), Hint::Strong),
        ("push" | "unshift" | "splice", 1..) | ("pop" | "shift", 0) => (ARRAY, Hint::Strong),
        _ => return None,
    })
}
