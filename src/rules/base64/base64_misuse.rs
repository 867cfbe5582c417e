//! Input that a base64 function will not take: base64url for `atob`, wide text for `btoa`.

use super::decoder::{Alphabet, Decoder};
use super::{Decoding, decodings, is_meant_to_throw, java_base64_method, may_decode};
use crate::diagnostic::{Diagnostic, Edit, Evidence, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule, always};
use crate::semantic::{BinaryOp, Call, Expr, Model, NodeId, guesses};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "base64-misuse",
        family: Family::Base64,
        severity: Severity::Warning,
        fix: Some(Safety::Unsafe),
        summary: "base64url given to `atob`, or text beyond Latin-1 given to `btoa`",
        page: include_str!("../../../rules/base64-misuse.md"),
        aliases: &[],
        outranks: &[],
    },
    applies: always,
    hooks: &[Hook::File(check_decoders), Hook::File(check_btoa)],
};

/// How many expressions are looked at for one argument.
const STEPS: usize = 64;

const TO_STANDARD: &str = ".replace(/-/g, '+').replace(/_/g, '/')";

fn check_decoders(context: &Context, out: &mut Findings) {
    if !may_decode(context) {
        return;
    }
    let model = context.model;
    for Decoding { call, decoder, input } in decodings(model) {
        if decoder.alphabet() != Some(Alphabet::Standard) {
            continue;
        }
        let Some(source) = unconverted_base64url(model, input) else { continue };
        let message =
            format!("{} is given base64url, and fails on its `-` and `_`", decoder.name());
        let help = match decoder {
            Decoder::Java(_) | Decoder::JavaMime => "use `getUrlDecoder()`".to_owned(),
            Decoder::FromBase64 { .. } => "pass `{ alphabet: 'base64url' }`".to_owned(),
            _ => format!("convert every one of them first: `{TO_STANDARD}`"),
        };
        let takes_a_method = matches!(
            model[input].expr,
            Expr::Name { .. } | Expr::Member { .. } | Expr::Index { .. } | Expr::Call(_)
        );
        let convert = [Edit::insert(model[input].span.end, TO_STANDARD)];
        let fix = (decoder == Decoder::Atob && takes_a_method)
            .then(|| Fix::new(Safety::Unsafe, "convert it to standard base64", convert));
        out.report(
            Diagnostic::new(&RULE.info, model[call].span, message)
                .with_help(help)
                .with_evidence([Evidence::here(model[source].span, "this is base64url")])
                .with_fixes(fix),
        );
    }
}

/// Follows a value back through padding and replacements to where it is known to be base64url.
fn unconverted_base64url(model: &Model, mut node: NodeId) -> Option<NodeId> {
    let mut unconverted = vec!['-', '_'];
    for _ in 0..STEPS {
        node = model.origin(node);
        if is_token_segment(model, node) || is_url_encoding(model, node) {
            return (!unconverted.is_empty()).then_some(node);
        }
        node = match model[node].expr {
            Expr::Binary {
                op: BinaryOp::Add | BinaryOp::LogicalOr | BinaryOp::NullishCoalescing,
                left,
                ..
            } => left,
            Expr::Call(call) => {
                let (receiver, method) = model.member(model[call].callee)?;
                match method {
                    "padEnd" | "trim" => {}
                    "replace" | "replaceAll" => {
                        let (pattern, is_global) = replaced(model, &model[call], method)?;
                        // A class or an escape might match either without naming it.
                        let matches = |digit| pattern.contains(digit) || pattern.contains("[^");
                        unconverted.retain(|&digit| !(is_global && matches(digit)));
                    }
                    _ => return None,
                }
                receiver
            }
            _ => return None,
        };
    }
    None
}

/// The pattern of a replacement, and whether every match is replaced.
fn replaced<'m>(model: &'m Model, call: &Call, method: &str) -> Option<(&'m str, bool)> {
    match model[model.origin(model.argument(call, 0)?)].expr {
        Expr::Regex { pattern, flags } => Some((&model[pattern], model[flags].contains('g'))),
        // A Java string's `replace` replaces every match.
        Expr::String(text) => Some((&model[text], method == "replaceAll" || model.uses_java())),
        _ => None,
    }
}

/// `text.split('.')[1]` is how a JSON Web Token's payload is taken. For the other segments the
/// name has to say that it is a token.
fn is_token_segment(model: &Model, node: NodeId) -> bool {
    let segment = || {
        let (list, index) = match model[node].expr {
            Expr::Index { object, key, .. } => (object, Some(key)),
            Expr::ElementOf(list, _) => (list, None),
            Expr::Call(call) => match model.member(model[call].callee)? {
                (list, "at") => (list, model.argument(&model[call], 0)),
                _ => return None,
            },
            _ => return None,
        };
        let split = model.call_at(model.origin(list))?;
        let (token, "split") = model.member(split.callee)? else { return None };
        (model.string(model.argument(split, 0)?)? == ".").then_some((token, index))
    };
    segment().is_some_and(|(token, index)| {
        index.is_some_and(|index| matches!(model[index].expr, Expr::Number(1.0)))
            || guesses::is_named_like_token(model, token)
    })
}

fn is_url_encoding(model: &Model, node: NodeId) -> bool {
    let encoding = || {
        let call = model.call_at(node)?;
        match model.member(call.callee)? {
            (_, "toString" | "digest") => model.string(model.argument(call, 0)?),
            (_, "toBase64") => model
                .string(model.property(model.object_at(model.argument(call, 0)?)?, "alphabet")?),
            (encoder, "encodeToString") => java_base64_method(model, encoder),
            _ => None,
        }
    };
    matches!(encoding(), Some("base64url" | "getUrlEncoder"))
}

fn check_btoa(context: &Context, out: &mut Findings) {
    let model = context.model;
    for (call, _) in model.calls_named(&["btoa"]) {
        let input = model.argument(call, 0).filter(|_| model.is_native(call.callee, &["btoa"]));
        let Some((literal, wide)) = input.and_then(|input| wide_character(model, input)) else {
            continue;
        };
        if is_meant_to_throw(context, call.node) {
            continue;
        }
        let span = model[call.node].span;
        let message = format!("`btoa` throws on `{}`, which is not Latin-1", wide.escape_debug());
        let elsewhere = Some(model[literal].span).filter(|&literal| !span.contains(literal));
        out.report(
            Diagnostic::new(&RULE.info, span, message)
                .with_help(
                    "encode the text as UTF-8 first: `new TextEncoder().encode(text).toBase64()`",
                )
                .with_evidence(elsewhere.map(|literal| Evidence::here(literal, "in this text"))),
        );
    }
}

/// A character beyond Latin-1 that will be in the value, and the literal that it comes from.
fn wide_character(model: &Model, value: NodeId) -> Option<(NodeId, char)> {
    let mut pending = vec![(value, false)];
    for _ in 0..STEPS {
        let (node, is_serialised) = pending.pop()?;
        let node = model.origin(node);
        let mut follow = |parts: &[NodeId], is_serialised| {
            pending.extend(parts.iter().take(STEPS).map(|&part| (part, is_serialised)));
        };
        match model[node].expr {
            Expr::String(text) if !model[text].is_ascii() => {
                if let Some(wide) = model[text].chars().find(|&c| c > '\u{ff}') {
                    return Some((node, wide));
                }
            }
            Expr::Binary { op: BinaryOp::Add, left, right } => follow(&[left, right], false),
            Expr::Template(parts) => follow(&model[parts], false),
            Expr::Array(items) if is_serialised => follow(&model[items], true),
            Expr::Object(object) if is_serialised => {
                let properties = model[model[object].properties].iter().take(STEPS);
                follow(&properties.map(|property| property.value).collect::<Vec<_>>(), true);
            }
            // A replacer may escape the text.
            Expr::Call(call) if model.is_native(model[call].callee, &["JSON", "stringify"]) => {
                if let [only] = model[model[call].arguments] {
                    follow(&[only], true);
                }
            }
            _ => {}
        }
    }
    None
}
