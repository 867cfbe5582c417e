//! A constant that its base64 decoder rejects or garbles.

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashSet;

use super::decoder::{Cause, Decoder, Flaw};
use super::{
    DECODED_PER_SOURCE_BYTE, Decoding, MARKER, decodings, has_data_uri, is_meant_to_throw, literal,
    may_decode,
};
use crate::diagnostic::{Diagnostic, Evidence, Family, RuleInfo, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::{AssignOp, BinaryOp, Expr, Model, NodeId};
use crate::source::Span;
use crate::syntax::has_placeholder;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "invalid-base64",
        family: Family::Base64,
        severity: Severity::Error,
        fix: None,
        summary: "A constant or `data:` URI that its decoder rejects or garbles",
        page: include_str!("../../../rules/invalid-base64.md"),
        aliases: &[],
        outranks: &[],
    },
    applies: |context| may_decode(context) || has_data_uri(context),
    hooks: &[Hook::File(check_calls), Hook::String(check_data_uri)],
};

const REFERENCES_SEARCHED: usize = 64;

fn check_calls(context: &Context, out: &mut Findings) {
    let model = context.model;
    let mut bytes_left = context.text.len() * DECODED_PER_SOURCE_BYTE;
    let mut seen = FxHashSet::default();
    for Decoding { call, decoder, input } in decodings(model) {
        if is_meant_to_throw(context, call) || !seen.insert((model.origin(input), decoder)) {
            continue;
        }
        let Some(text) = model.constant_string(input) else { continue };
        let Some(left) = bytes_left.checked_sub(text.len()) else { return };
        bytes_left = left;
        if let (Err(flaw), false) = (decoder.decode(&text), is_unfinished(&text)) {
            let parts = model.constant_parts(input).unwrap_or_default();
            let span = literal::locate(context, &parts, flaw.at).unwrap_or(model[input].span);
            let call = Some(model[call].span).filter(|call| !call.contains(span));
            let evidence = call.map(|call| Evidence::here(call, "decoded here"));
            report(context, finding(span, decoder, flaw, &text).with_evidence(evidence), out);
        }
    }
}

/// A test's made-up data is often never decoded, or is bad on purpose.
fn report(context: &Context, finding: Diagnostic, out: &mut Findings) {
    let is_test = context.test_code.is_test();
    out.report(if is_test { finding.with_severity(Severity::Warning) } else { finding });
}

/// Text that a template engine or a build step will replace.
fn is_unfinished(text: &str) -> bool {
    let wrapped_in =
        |open, close| text.starts_with(open) && text.ends_with(close) && text.len() > 4;
    let is_token =
        text.chars().all(|c| c.is_ascii_uppercase() || matches!(c, '_' | '%' | '@' | '0'..='9'));
    has_placeholder(text)
        || is_token && (wrapped_in("__", "__") || wrapped_in("%", "%") || wrapped_in("@", "@"))
}

fn check_data_uri(context: &Context, node: NodeId, text: &str, out: &mut Findings) {
    if text.starts_with("data:")
        && let Some(finding) = flawed_uri(context, node)
    {
        report(context, finding, out);
    }
}

fn flawed_uri(context: &Context, first_part: NodeId) -> Option<Diagnostic> {
    let model = context.model;
    let joins = std::iter::successors(Some(first_part), |&part| join_around(model, part));
    let whole = joins.last()?;
    let parts = model.constant_parts(whole).filter(|parts| {
        parts.iter().find(|&&part| model.string(part) != Some("")) == Some(&first_part)
    })?;
    let uri = model.constant_string(whole)?;
    let (media_type, payload) = uri.split_at(uri.find(',')? + 1);
    let payload = payload.split('#').next()?;
    let is_example =
        ["...", "…", "<", "{", "[", "$", "%s"].iter().any(|mark| payload.contains(mark));
    if !media_type.ends_with(MARKER) || is_example || is_unfinished(payload) {
        return None;
    }
    let unescaped = percent_decode_str(payload).decode_utf8_lossy();
    let flaw = Decoder::DataUri.decode(&unescaped).err()?;
    if is_fragment(model, whole) {
        return None;
    }
    let exact = literal::locate(context, &parts, media_type.len() + flaw.at);
    let span = exact.filter(|_| unescaped == payload).unwrap_or(model[whole].span);
    Some(finding(span, Decoder::DataUri, flaw, &unescaped))
}

fn join_around(model: &Model, part: NodeId) -> Option<NodeId> {
    model.parent(part).filter(|&parent| {
        matches!(model[parent].expr, Expr::Binary { op: BinaryOp::Add, .. } | Expr::Template(_))
    })
}

/// Whether the string is, or is kept in a variable that is, searched for or added to.
fn is_fragment(model: &Model, string: NodeId) -> bool {
    const TAKES_A_PART: [&str; 12] = [
        "startsWith",
        "includes",
        "indexOf",
        "replace",
        "split",
        "concat",
        "push",
        "match",
        "RegExp",
        "include",
        "toContain",
        "toMatch",
    ];
    let is_used_as_part = |node: NodeId| match model.parent(node).map(|parent| model[parent].expr) {
        Some(Expr::Call(call)) => {
            model.last_name(model[call].callee).is_some_and(|name| TAKES_A_PART.contains(&name))
        }
        Some(Expr::Member { name, .. }) => &model[name] == "concat",
        Some(Expr::Binary { op: BinaryOp::Add, left, .. }) => left == node,
        Some(Expr::Assign { op, .. }) => op == AssignOp::AddAssign,
        // The pieces of a long string are often listed and then joined.
        Some(Expr::Array(_)) => {
            model.parent(node).and_then(|list| model.member_after(list)).is_some()
        }
        _ => false,
    };
    let variable = match model.parent(string).map(|parent| model[parent].expr) {
        Some(Expr::Assign { target, .. }) => model.binding_at(target),
        _ => model.variable_declared_as(string),
    };
    is_used_as_part(string)
        || variable
            .is_some_and(|id| model.references(id).take(REFERENCES_SEARCHED).any(is_used_as_part))
}

fn finding(span: Span, decoder: Decoder, flaw: Flaw, text: &str) -> Diagnostic {
    const CUT_SHORT: &str = "the text may have been cut short; encode the data again";
    let (reason, help) = match flaw.cause {
        Cause::Foreign(_) if text.starts_with("data:") => {
            ("it is a whole `data:` URI".to_owned(), "decode only the part after the comma")
        }
        Cause::Foreign(digit @ ('-' | '_')) => (
            format!("`{digit}` belongs to base64url"),
            "use a base64url decoder, or write `+` for `-` and `/` for `_`",
        ),
        Cause::Foreign(digit @ ('+' | '/')) => (
            format!("`{digit}` does not belong to base64url"),
            "use the standard decoder, or write `-` for `+` and `_` for `/`",
        ),
        Cause::Foreign(space) if space.is_ascii_whitespace() => {
            ("it has white space".to_owned(), "remove it, or use `getMimeDecoder()`")
        }
        Cause::Foreign(other) => (
            format!("`{}` is not a base64 digit", other.escape_debug()),
            "remove it, or encode the data again",
        ),
        Cause::Dangling => ("its last digit makes no whole byte".to_owned(), CUT_SHORT),
        Cause::SpareBits => ("its last digit has bits left over".to_owned(), CUT_SHORT),
        Cause::Padding => (
            "it has the wrong amount of `=` padding".to_owned(),
            "pad with just enough `=` to make the length a multiple of four",
        ),
        Cause::DataAfterPadding => (
            "it goes on after `=`".to_owned(),
            "decode each piece by itself, or encode the joined data",
        ),
    };
    let verb = if flaw.is_rejected { "rejects" } else { "silently garbles" };
    let message = format!("{} {verb} this base64: {reason}", decoder.name());
    Diagnostic::new(&RULE.info, span, message).with_help(help)
}
