//! A test for `[native code]` in a function's source text.

use crate::diagnostic::{Diagnostic, Family, RuleInfo, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::{BinaryOp, Expr, Model, NodeId, guesses};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "native-code-check",
        family: Family::Native,
        severity: Severity::Warning,
        fix: None,
        summary: "Trust in `[native code]`, which a Proxy or a bound function also prints",
        page: include_str!("../../../rules/native-code-check.md"),
        aliases: &[],
        outranks: &[],
    },
    applies: |Context { model, .. }| {
        model.mentions_part("native") && model.texts().any(spells_marker)
    },
    hooks: &[Hook::File(check_searches), Hook::Binary(check_comparison)],
};

const SEARCHES: [&str; 8] =
    ["includes", "indexOf", "lastIndexOf", "endsWith", "match", "search", "test", "exec"];

fn check_searches(context: &Context, out: &mut Findings) {
    let model = context.model;
    for (call, _) in model.calls_named(&SEARCHES) {
        if let (Some((receiver, _)), Some(argument)) =
            (model.member(call.callee), model.argument(call, 0))
        {
            check_test(model, call.node, [receiver, argument], out);
        }
    }
}

fn check_comparison(context: &Context, node: NodeId, out: &mut Findings) {
    use BinaryOp::{EqEq, EqEqEq, NotEq, NotEqEq};
    if let Expr::Binary { op: EqEq | EqEqEq | NotEq | NotEqEq, left, right } =
        context.model[node].expr
    {
        check_test(context.model, node, [left, right], out);
    }
}

/// Either operand may be the marker, as in `text.includes(marker)` and `marker.test(text)`.
fn check_test(model: &Model, test: NodeId, [one, other]: [NodeId; 2], out: &mut Findings) {
    let tests =
        |marker, subject| is_marker(model, marker) && is_source_text(model, subject, marker);
    if tests(one, other) || tests(other, one) {
        let message = "`[native code]` does not prove that a function is the original";
        out.report(
            Diagnostic::new(&RULE.info, model[test].span, message)
                .with_label("a Proxy or a bound function passes this test")
                .with_help("compare with a reference saved before other code ran"),
        );
    }
}

fn spells_marker(text: &str) -> bool {
    ["native code", "native\\scode", "native\\s+code", "native\\s*code", "\\[native"]
        .iter()
        .any(|marker| text.contains(marker))
}

fn is_marker(model: &Model, node: NodeId) -> bool {
    let holds_marker = |node: NodeId| match model[node].expr {
        Expr::String(text) => spells_marker(&model[text]),
        _ => false,
    };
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
        Expr::Call(call) => guesses::makes_text(model, model[call].callee),
        // A regular expression turns a function into its text by itself.
        Expr::Name { name, .. } | Expr::Member { name, .. } => {
            (is_regex || guesses::is_named_like_source(&model[name]))
                && !guesses::is_named_like_stack_trace(&model[name])
        }
        _ => false,
    })
}
