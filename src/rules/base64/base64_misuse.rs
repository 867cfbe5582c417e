//! Input that a base64 function will not take: base64url for `atob`, wide text for `btoa`.

use rustc_hash::FxHashSet;

use super::conversion::{Replacement, partial_conversions, replace_every_match, replaced};
use super::decoder::{Alphabet, Decoder};
use super::{Decoding, decodings, is_meant_to_throw, java_base64_method, may_decode};
use crate::diagnostic::{Diagnostic, Edit, Evidence, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule, always};
use crate::semantic::{BinaryOp, Expr, Model, NodeId, guesses};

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
    hooks: &[Hook::File(check_base64url), Hook::File(check_btoa)],
};

/// How many expressions are looked at for one argument.
const STEPS: usize = 64;

const TO_STANDARD: &str = ".replace(/-/g, '+').replace(/_/g, '/')";

/// Where a value is known to be base64url, and the replacements that convert only some of it.
struct Unconverted {
    source: NodeId,
    partial: Vec<Replacement>,
    /// Whether a digit is not replaced at all.
    lacks_replacement: bool,
}

fn check_base64url(context: &Context, out: &mut Findings) {
    let model = context.model;
    let reported =
        if may_decode(context) { check_decoders(context, out) } else { Default::default() };
    for partial in partial_conversions(context) {
        if partial.iter().any(|it| reported.contains(&it.call)) {
            continue;
        }
        let message = format!(
            "this conversion from base64url replaces only the first `{}`",
            partial[0].digit
        );
        out.report(
            Diagnostic::new(&RULE.info, model[partial[0].pattern].span, message)
                .with_help(format!("convert every one of them: `{TO_STANDARD}`"))
                .with_fixes([replace_every_match(context, &partial)]),
        );
    }
}

/// Gives the replacements that its findings cover.
fn check_decoders(context: &Context, out: &mut Findings) -> FxHashSet<NodeId> {
    let mut covered = FxHashSet::default();
    let model = context.model;
    for Decoding { call, decoder, input } in decodings(model) {
        if decoder.alphabet() != Some(Alphabet::Standard) {
            continue;
        }
        let Some(Unconverted { source, partial, lacks_replacement }) =
            unconverted_base64url(context, input)
        else {
            continue;
        };
        covered.extend(partial.iter().map(|it| it.call));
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
        let fix = match lacks_replacement {
            true => (decoder == Decoder::Atob && takes_a_method)
                .then(|| Fix::new(Safety::Unsafe, "convert it to standard base64", convert)),
            false => Some(replace_every_match(context, &partial)),
        };
        out.report(
            Diagnostic::new(&RULE.info, model[call].span, message)
                .with_help(help)
                .with_evidence([Evidence::here(model[source].span, "this is base64url")])
                .with_fixes(fix),
        );
    }
    covered
}

/// Follows a value back through padding and replacements to where it is known to be base64url.
/// That the code converts some of its digits shows as much.
fn unconverted_base64url(context: &Context, mut node: NodeId) -> Option<Unconverted> {
    let model = context.model;
    let (mut digits, mut partial) = (vec!['-', '_'], Vec::new());
    let mut is_known = false;
    for _ in 0..STEPS {
        node = model.origin(node);
        is_known = is_token_segment(model, node) || is_url_encoding(model, node);
        node = match model[node].expr {
            _ if is_known => break,
            Expr::Binary {
                op: BinaryOp::Add | BinaryOp::LogicalOr | BinaryOp::NullishCoalescing,
                left,
                ..
            } => left,
            Expr::Call(call) => match model.member(model[call].callee) {
                Some((receiver, "padEnd" | "trim")) => receiver,
                Some((receiver, "replace" | "replaceAll")) => {
                    let (pattern, is_global) = replaced(context, &model[call])?;
                    // A class or an escape might match either without naming it.
                    let matches = |digit| pattern.contains(digit) || pattern.contains("[^");
                    digits.retain(|&digit| !(is_global && matches(digit)));
                    partial.extend(Replacement::of(context, &model[call]));
                    receiver
                }
                _ => break,
            },
            _ => break,
        };
    }
    partial.retain(|it| !it.is_complete && digits.contains(&it.digit));
    let lacks_replacement = digits.iter().any(|&digit| partial.iter().all(|it| it.digit != digit));
    (is_known && !digits.is_empty() || !partial.is_empty()).then_some(Unconverted {
        source: node,
        partial,
        lacks_replacement,
    })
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
