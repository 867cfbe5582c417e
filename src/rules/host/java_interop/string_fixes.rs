//! Rewrites a call of one of Java's string methods as standard JavaScript.

use super::strings::is_string;
use crate::builtins::Level;
use crate::diagnostic::{Edit, Fix, Safety};
use crate::rules::rule::Context;
use crate::semantic::{BinaryOp, Call, CallKind, Consumer, Expr, NodeId, UnaryOp};
use crate::source::Span;
use crate::words::is_name_character;

pub(super) fn standard_spelling(context: &Context, call: &Call) -> Option<Fix> {
    let model = context.model;
    let (_, method) = model.member(call.callee)?;
    let (head, close) = punctuation(context, call)?;
    let whole = Span::new(head.start, close.end);
    let (title, edits) = match (method, &model[call.arguments]) {
        ("length", []) => ("Read `length`", vec![Edit::replace(whole, ".length")]),
        ("contains", [_]) if context.environment.level >= Level::Es2015 => {
            ("Use `includes`", vec![Edit::replace(model.property_span(call.callee), "includes")])
        }
        ("isEmpty", []) => {
            let edit = |operator: &str| (Edit::replace(head, format!(" {operator} ")), "''");
            ("Compare with `''`", comparison(context, call, close, edit))
        }
        ("equals", &[other]) => {
            let (open, end) = if binds_tightly(context, other) { ("", "") } else { ("(", ")") };
            let edit = |operator: &str| (Edit::replace(head, format!(" {operator} {open}")), end);
            ("Use `===`", comparison(context, call, close, edit))
        }
        // Java takes `null` here, which has no `toLowerCase`.
        ("equalsIgnoreCase", &[other]) if is_string(context, other) => {
            let (open, end) = match model[other].expr {
                Expr::String(_) | Expr::Name { .. } | Expr::Member { .. } => ("", ".toLowerCase()"),
                _ => ("(", ").toLowerCase()"),
            };
            let edit = |operator: &str| {
                (Edit::replace(head, format!(".toLowerCase() {operator} {open}")), end)
            };
            ("Compare in lower case", comparison(context, call, close, edit))
        }
        _ => return None,
    };
    Some(Fix::new(Safety::Unsafe, title, edits))
}

/// Where `.method(` and the closing parenthesis are, if no comment or comma is in the way.
fn punctuation(context: &Context, call: &Call) -> Option<(Span, Span)> {
    let (model, text) = (context.model, context.text);
    if call.kind != CallKind::Plain || model.is_optional_chain(call.node) {
        return None;
    }
    let (receiver, _) = model.member(call.callee)?;
    let (name, end) = (model.property_span(call.callee), model[call.node].span.end);
    let receiver_end = model[receiver].span.end;
    let gap = text.get(receiver_end as usize..name.start as usize)?;
    let kept = gap.trim_end().strip_suffix('.')?.trim_end();
    let inside = text.get(name.end as usize..end as usize)?.trim_start().strip_prefix('(')?;
    let arguments = inside.strip_suffix(')')?.trim();
    let start = end - inside.trim_start().len() as u32;
    let is_clear = kept.chars().all(|c| c == ')' || c.is_whitespace())
        && model[call.arguments].last().map_or(arguments.is_empty(), |&last| {
            let after = text.get(model[last].span.end as usize..end as usize);
            !matches!(model[last].expr, Expr::Spread(_))
                && after.is_some_and(|it| it.chars().all(|c| c == ')' || c.is_whitespace()))
        });
    let head = Span::new(receiver_end + kept.len() as u32, start);
    is_clear.then(|| (head, Span::new(start + arguments.len() as u32, end)))
}

/// Takes in a `!` in front, and adds parentheses where the operator would bind differently.
/// `spell` gives the edit that writes the operator, and the text that replaces `close`.
fn comparison(
    context: &Context,
    call: &Call,
    close: Span,
    spell: impl Fn(&str) -> (Edit, &'static str),
) -> Vec<Edit> {
    let (model, text) = (context.model, context.text);
    let start = model[call.node].span.start;
    let negation = model.parent(call.node).filter(|&it| {
        matches!(model[it].expr, Expr::Unary { op: UnaryOp::Bang, .. })
            && model[it].span == Span::new(start.saturating_sub(1), close.end)
    });
    let outer = negation.unwrap_or(call.node);
    let before = &text[..model[outer].span.start as usize];
    let is_enclosed = before.ends_with('(') && text[close.end as usize..].starts_with(')');
    let (opening, closing) = match is_enclosed || takes_comparison(context, outer) {
        true if before.ends_with(is_name_character) => (" ", ""),
        true => ("", ""),
        false => ("(", ")"),
    };
    let (operator, ending) = spell(if negation.is_some() { "!==" } else { "===" });
    let lead = Span::new(model[outer].span.start, start);
    let mut edits = vec![operator, Edit::replace(close, format!("{ending}{closing}"))];
    if negation.is_some() || !opening.is_empty() {
        edits.push(Edit::replace(lead, opening));
    }
    edits
}

fn takes_comparison(context: &Context, node: NodeId) -> bool {
    let model = context.model;
    match model.consumer(node) {
        Consumer::Expression(parent) => match model[parent].expr {
            Expr::Binary { op, .. } => op.may_short_circuit(),
            Expr::Call(call) => model[call].callee != node,
            Expr::Conditional { .. } | Expr::Assign { .. } | Expr::Array(_) | Expr::Object(_) => {
                true
            }
            _ => false,
        },
        Consumer::Other => false,
        _ => true,
    }
}

fn binds_tightly(context: &Context, node: NodeId) -> bool {
    match context.model[node].expr {
        Expr::Binary { op, .. } => op.precedence() > BinaryOp::EqEqEq.precedence(),
        Expr::Conditional { .. } | Expr::Assign { .. } | Expr::Function(_) | Expr::Unknown => false,
        _ => true,
    }
}
