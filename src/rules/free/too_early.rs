//! A `let`, `const` or class that is used before its declaration has run.

use super::UNDEFINED_VARIABLE;
use crate::diagnostic::{Diagnostic, Evidence};
use crate::rules::rule::{Context, Findings};
use crate::semantic::{
    Access, Binding, BindingKind, DefinitionSite, Expr, FunctionFlags, FunctionId, Model, NodeId,
};
use crate::source::FileKind;

/// How many of a function's callers are searched for one that comes too early.
const CALLS_SEARCHED: usize = 32;

pub fn check(context: &Context, out: &mut Findings) {
    // A component's compiler moves declarations about.
    if matches!(FileKind::of(&context.module.path), Some(FileKind::Vue | FileKind::Svelte)) {
        return;
    }
    let model = context.model;
    let is_lexical = |it: &Binding| {
        matches!(it.kind, BindingKind::Let | BindingKind::Const | BindingKind::Class)
            && !it.is_ambient
    };
    for (id, binding) in model.bindings().filter(|(_, it)| is_lexical(it)) {
        let is_evaluated =
            |&it: &NodeId| !matches!(model.access(it), Access::Type | Access::Export);
        let early = model.references(id).filter(is_evaluated).filter_map(|reference| {
            let is_before = is_before_declaration(model, binding, reference);
            // A later use runs early only through a hoisted function. That is rare enough to be
            // looked for only among the variables of the top level.
            if !is_before && binding.function != FunctionId::TOP_LEVEL {
                return None;
            }
            match model.function_around(reference) {
                user if user == binding.function => is_before.then_some((reference, None)),
                user => Some((reference, Some(early_call(model, binding, user, reference)?))),
            }
        });
        if let Some((reference, call)) = early.filter(|&(it, _)| !model.is_dead(it)).last() {
            let message =
                format!("`{}` is used before its declaration has run", &model[binding.name]);
            let called =
                call.map(|it| Evidence::here(model[it].span, "the function is called here"));
            out.report(
                Diagnostic::new(UNDEFINED_VARIABLE, model[reference].span, message)
                    .with_label("this throws a `ReferenceError`")
                    .with_evidence(
                        called.into_iter().chain([Evidence::here(binding.span, "declared here")]),
                    )
                    .with_help("move the declaration up"),
            );
        }
    }
}

fn is_before_declaration(model: &Model, binding: &Binding, node: NodeId) -> bool {
    let start = model[node].span.start;
    match binding.init {
        // A class's decorators may name it, and run after it is made.
        Some(class) if binding.kind == BindingKind::Class => {
            start < model[class].span.start.min(binding.span.start)
                && !matches!(model[class].expr, Expr::Object(it) if model[it].is_decorated)
        }
        Some(value) => {
            node <= value
                || matches!(model[value].expr, Expr::Function(_)) && start < binding.span.start
        }
        None => start < binding.span.start,
    }
}

/// A call before the declaration, of a function that is sure to reach the reference at once.
fn early_call(
    model: &Model,
    binding: &Binding,
    user: FunctionId,
    reference: NodeId,
) -> Option<NodeId> {
    let function = &model[user];
    let DefinitionSite::Binding(name) = function.site else { return None };
    if model[name].is_reassigned
        || function.flags.contains(FunctionFlags::GENERATOR)
        || model[name].reference_count as usize > CALLS_SEARCHED
    {
        return None;
    }
    let calls = model
        .references(name)
        .filter(|&it| is_before_declaration(model, binding, it))
        .filter_map(|it| model.call_of(it));
    let call = calls
        .filter(|it| it.function == binding.function && binding.is_visible_at(it.node))
        .last()?;
    let waits_first = || {
        model
            .own_nodes_between(function.node.next(), reference)
            .any(|it| matches!(model[it].expr, Expr::Await(_)))
    };
    (model.own_regions_around(reference).next().is_none() && !waits_first()).then_some(call.node)
}
