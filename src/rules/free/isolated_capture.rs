//! An outer variable in a function that is turned into text and run elsewhere.

use crate::builtins;
use crate::diagnostic::{Diagnostic, Evidence, Family, RuleInfo, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule, always};
use crate::semantic::{Access, BindingId, BindingKind, Expr, FunctionId, Isolated, NodeId, Realm};
use crate::source::Span;
use crate::words::has_name;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "isolated-capture",
        family: Family::Free,
        severity: Severity::Error,
        fix: None,
        summary: "An outer variable in a function that is serialised and run elsewhere",
        page: include_str!("../../../rules/isolated-capture.md"),
        aliases: &["unicorn/isolated-functions", "playwright/no-unsafe-references"],
        outranks: &[],
    },
    applies: always,
    hooks: &[Hook::File(check)],
};

fn check(context: &Context, out: &mut Findings) {
    let model = context.model;
    for isolated in context.isolated() {
        for reference in model.nodes_within(isolated.function) {
            let is_innermost = || {
                context
                    .isolated_around(reference)
                    .is_some_and(|it| it.function == isolated.function)
            };
            let declaration = match model[reference].expr {
                Expr::Name { binding: Some(binding), access, .. }
                    if model[binding].function < isolated.function
                        && access != Access::Type
                        && !exists_there(context, isolated, binding) =>
                {
                    Some(model[binding].span)
                }
                Expr::This(owner)
                    if owner < isolated.function
                        && owner != FunctionId::TOP_LEVEL
                        && !matches!(isolated.realm, Realm::Eval(_)) =>
                {
                    None
                }
                _ => continue,
            };
            if is_innermost() {
                out.report(finding(context, isolated, reference, declaration));
            }
        }
    }
}

fn exists_there(context: &Context, isolated: &Isolated, id: BindingId) -> bool {
    let (model, binding) = (context.model, &context.model[id]);
    let name = &model[binding.name];
    let is_reachable = match isolated.realm {
        Realm::Eval(site) => {
            model.function_chain(site).any(|function| function == binding.function)
        }
        Realm::Global => binding.is_top_level && model.is_classic_script(),
        // With `const { URL } = require('url')` the name finds the other side's own `URL`.
        Realm::Other(hosts) => {
            model.is_imported(id)
                && context.environment.realm(hosts).global(name).is_some_and(|it| it.builtin)
        }
        Realm::AnyHost | Realm::Unknown => false,
    };
    // The text of a function or class declares its own name.
    let declares_it = |&part: &NodeId| match model[part].expr {
        Expr::String(text) => has_name(&model[text], name),
        _ => {
            binding.init == Some(part)
                && matches!(binding.kind, BindingKind::Function | BindingKind::Class)
        }
    };
    is_reachable
        || binding.is_ambient
        || isolated.companions.iter().chain([&model[isolated.function].node]).any(declares_it)
}

fn finding(
    context: &Context,
    isolated: &Isolated,
    reference: NodeId,
    declaration: Option<Span>,
) -> Diagnostic {
    let (model, name) = (context.model, context.model.describe(reference));
    let sent = isolated.sender.map(|sender| {
        Evidence::here(model.property_span(sender), "only the function's text is sent")
    });
    // A page may well load a library under the name that the file imports it as.
    let may_be_there = model.binding_at(reference).is_some_and(|binding| {
        model.imported_from(binding).is_some_and(|it| builtins::node_module(it.specifier).is_none())
            && model.member_after(reference).is_some()
    });
    Diagnostic::new(
        &RULE.info,
        model[reference].span,
        format!("`{name}` will not exist where this function runs"),
    )
    .with_severity(if may_be_there || isolated.is_guess {
        Severity::Warning
    } else {
        Severity::Error
    })
    .with_evidence(sent)
    .with_evidence(declaration.map(|span| Evidence::here(span, "declared outside the function")))
    .with_help("pass the value as an argument, or declare it inside the function")
}
