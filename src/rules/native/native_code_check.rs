//! A test for `[native code]` in a function's source text.

use crate::diagnostic::{Diagnostic, Family, RuleInfo, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::{BinaryOp, Expr, Model, NodeId};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "native-code-check",
        family: Family::Native,
        severity: Severity::Warning,
        fix: None,
        summary: "Trust in `[native code]`, which a Proxy or a bound function also prints",
        page: include_str!("../../../rules/native-code-check.md"),
        eslint_names: &[],
        outranks: &[],
    },
    applies: |context| context.model.mentions_part("native"),
    hooks: &[Hook::File(check)],
};

const SEARCHES: [&str; 8] =
    ["includes", "indexOf", "lastIndexOf", "endsWith", "match", "search", "test", "exec"];

fn check(context: &Context, out: &mut Findings) {
    let model = context.model;
    if !model.texts().any(spells_marker) {
        return;
    }
    let searches = model.calls_named(&SEARCHES).filter_map(|(call, _)| {
        Some((call.node, model.member(call.callee)?.0, model.argument(call, 0)?))
    });
    let comparisons = model.nodes().filter_map(|(id, node)| match node.expr {
        Expr::Binary {
            op: BinaryOp::EqEq | BinaryOp::EqEqEq | BinaryOp::NotEq | BinaryOp::NotEqEq,
            left,
            right,
        } => Some((id, left, right)),
        _ => None,
    });
    for (test, one, other) in searches.chain(comparisons) {
        let tests =
            |marker, subject| is_marker(model, marker) && is_source_text(model, subject, marker);
        if tests(one, other) || tests(other, one) {
            out.report(
                Diagnostic::new(
                    &RULE.info,
                    model[test].span,
                    "`[native code]` does not prove that a function is the original",
                )
                .with_label("a Proxy or a bound function passes this test")
                .with_help("compare with a reference saved before other code ran"),
            );
        }
    }
}

fn spells_marker(text: &str) -> bool {
    ["native code", "native\\scode", "native\\s+code", "native\\s*code", "\\[native"]
        .iter()
        .any(|marker| text.contains(marker))
}

fn is_marker(model: &Model, node: NodeId) -> bool {
    let holds_marker = |node: NodeId| matches!(model[node].expr, Expr::String(text) if spells_marker(&model[text]));
    let node = model.origin(node);
    match model[node].expr {
        Expr::Regex { pattern, .. } => spells_marker(&model[pattern]),
        Expr::Template(parts) => model[parts].iter().copied().any(holds_marker),
        Expr::Binary { op: BinaryOp::Add, right, .. } => holds_marker(right),
        Expr::Call(call) if model.is_native(model[call].callee, &["RegExp"]) => {
            model.argument(&model[call], 0).is_some_and(|it| holds_marker(model.origin(it)))
        }
        _ => holds_marker(node),
    }
}

/// Stack traces carry the marker too, so the subject must be something turned into a string.
fn is_source_text(model: &Model, subject: NodeId, marker: NodeId) -> bool {
    let is_regex = matches!(model[model.origin(marker)].expr, Expr::Regex { .. } | Expr::Call(_));
    let links = std::iter::successors(Some(model.origin(subject)), |&node| {
        let (receiver, _) = model.member(model.call_at(node)?.callee)?;
        Some(model.origin(receiver))
    });
    links.take(4).any(|node| match model[node].expr {
        Expr::Template(_) | Expr::Binary { op: BinaryOp::Add, .. } => true,
        Expr::Call(call) => {
            model.describe(model[call].callee).to_ascii_lowercase().contains("string")
        }
        // A regular expression turns a function into its text by itself.
        Expr::Name { name, .. } | Expr::Member { name, .. } => {
            let name = model[name].to_ascii_lowercase();
            let has_any = |words: &[&str]| words.iter().any(|word| name.contains(word));
            (is_regex || has_any(&["source", "src", "code", "body", "fn", "func"]))
                && !has_any(&["line", "stack", "frame", "trace", "message"])
        }
        _ => false,
    })
}
