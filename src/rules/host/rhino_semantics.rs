//! Standard syntax to which Rhino gives a meaning of its own, alike in 1.7.14, 1.7.15 and 1.8.1.

use rustc_hash::FxHashMap;

use crate::builtins::Shape;
use crate::diagnostic::{Diagnostic, Evidence, RuleInfo, Severity};
use crate::rules::rule::{Context, Findings};
use crate::semantic::{Binding, BindingId, BindingKind, Expr, Feature, FunctionId, Model, NodeId};

/// Functions that keep a function for later, rather than call it at once.
const DEFERRING_CALLEES: [&str; 5] = ["push", "unshift", "put", "setTimeout", "then"];

pub(super) fn check(context: &Context, rule: &'static RuleInfo, out: &mut Findings) {
    let model = context.model;
    let keywords = Keywords::new(context);
    let redeclared = redeclarations(model, &keywords);
    for (id, binding) in model.bindings() {
        let finding = match (redeclared.get(&id), binding.kind) {
            (Some(earlier), _) => Some(redeclaration(model, rule, binding, earlier)),
            (None, BindingKind::Const) if !keywords.is_in_loop_head(binding) => {
                stale_constant(model, rule, binding)
            }
            (None, BindingKind::Let) if keywords.is_in_loop_head(binding) => {
                shared_variable(context, rule, id)
            }
            _ => None,
        };
        finding.into_iter().for_each(|finding| out.report(finding));
    }
    check_patterns(context, rule, out);
}

/// Where each `let` and `const` starts, and whether it opens the head of a loop.
struct Keywords(Vec<(u32, bool)>);

impl Keywords {
    fn new(context: &Context) -> Self {
        let opens_head = |start: u32| {
            let before = context.text[..start as usize].trim_end().strip_suffix('(');
            before
                .is_some_and(|it| ["for", "each"].iter().any(|word| it.trim_end().ends_with(word)))
        };
        let features = context.model.features().iter();
        let mut keywords: Vec<_> = features
            .filter(|(it, _)| {
                matches!(it, Feature::Let | Feature::Const | Feature::ConstInLoopHead)
            })
            .map(|(_, span)| (span.start, opens_head(span.start)))
            .collect();
        keywords.sort_unstable();
        Self(keywords)
    }

    fn is_in_loop_head(&self, binding: &Binding) -> bool {
        let before = self.0.partition_point(|&(start, _)| start < binding.span.start);
        self.0[..before].last().is_some_and(|&(_, opens_head)| opens_head)
    }
}

/// A `const` belongs to its whole function, where nothing else may have its name. This gives each
/// declaration that Rhino refuses, with the earlier one.
fn redeclarations<'m>(model: &'m Model, keywords: &Keywords) -> FxHashMap<BindingId, &'m Binding> {
    let counts = |binding: &Binding| match binding.kind {
        // A loop's own constant is reported as syntax that Rhino refuses.
        BindingKind::Const if keywords.is_in_loop_head(binding) => false,
        BindingKind::Const | BindingKind::Let | BindingKind::Var | BindingKind::Parameter => {
            !is_destructured(model, binding)
        }
        BindingKind::Function => !names_own_function(model, binding),
        _ => false,
    };
    let mut bindings: Vec<_> = model.bindings().filter(|(_, binding)| counts(binding)).collect();
    bindings.sort_by_key(|(_, it)| (it.function, it.name, it.span.start));
    let mut refused = FxHashMap::default();
    for group in bindings.chunk_by(|(_, a), (_, b)| (a.function, a.name) == (b.function, b.name)) {
        let Some(first) = group.iter().position(|(_, it)| it.kind == BindingKind::Const) else {
            continue;
        };
        let (id, constant) = group[first];
        // An earlier `let` is in the way only inside its block.
        let is_in_the_way = |earlier: &&Binding| {
            earlier.kind != BindingKind::Let
                || constant.init.is_some_and(|it| earlier.is_visible_at(it))
        };
        let earlier = group[..first].iter().map(|&(_, it)| it).find(is_in_the_way);
        refused.extend(earlier.map(|earlier| (id, earlier)));
        refused.extend(group[first + 1..].iter().map(|&(later, _)| (later, constant)));
    }
    refused
}

/// Rhino's parser does not compare the names in a pattern with others.
fn is_destructured(model: &Model, binding: &Binding) -> bool {
    binding.init.is_some_and(|init| {
        model[init].span.start <= binding.span.start
            && matches!(
                model[init].expr,
                Expr::Member { .. } | Expr::ElementOf(..) | Expr::Defaulted { .. }
            )
    })
}

/// The name of a function expression is no declaration in the code around it.
fn names_own_function(model: &Model, binding: &Binding) -> bool {
    binding
        .init
        .is_some_and(|it| matches!(model[it].expr, Expr::Function(own) if own == binding.function))
}

fn redeclaration(
    model: &Model,
    rule: &'static RuleInfo,
    later: &Binding,
    earlier: &Binding,
) -> Diagnostic {
    let message = format!("Rhino refuses this second declaration of `{}`", &model[later.name]);
    Diagnostic::new(rule, later.span, message)
        .with_label("a `const` takes its name in the whole function, not only in its block")
        .with_evidence([Evidence::here(earlier.span, "first declared here")])
        .with_help("rename one of them, or write `let` for each `const` of this name")
}

/// A `const` is assigned only the first time that its declaration runs.
fn stale_constant(model: &Model, rule: &'static RuleInfo, binding: &Binding) -> Option<Diagnostic> {
    let init = binding.init?;
    let is_same_each_time =
        matches!(model[init].expr, Expr::String(_) | Expr::Number(_) | Expr::Boolean(_));
    (!is_same_each_time && model.may_run_again(init)).then(|| {
        let name = &model[binding.name];
        let message = format!("on Rhino, `{name}` keeps the value from the loop's first round");
        Diagnostic::new(rule, binding.span, message).with_help("declare it with `let` or `var`")
    })
}

/// A `let` in the head of a loop is one variable for all rounds.
fn shared_variable(
    context: &Context,
    rule: &'static RuleInfo,
    id: BindingId,
) -> Option<Diagnostic> {
    let model = context.model;
    let binding = &model[id];
    let has_start_value = context.text[binding.span.end as usize..].trim_start().starts_with('=');
    if has_start_value && !binding.is_reassigned {
        return None;
    }
    let is_in_kept_closure = |&reference: &NodeId| {
        let mut around = model.function_chain(model.function_around(reference));
        around
            .find(|&it| it != binding.function && model[it].parent == binding.function)
            .is_some_and(|closure| {
                is_kept(model, closure) && model.may_run_again(model[closure].node)
            })
    };
    let reference = model.references(id).filter(is_in_kept_closure).min()?;
    let name = &model[binding.name];
    let message = format!("on Rhino, the functions from all rounds of the loop share one `{name}`");
    let finding = Diagnostic::new(rule, model[reference].span, message)
        .with_help("copy it to a `let` in the loop's body, and use the copy");
    // The function may still be called before the round ends.
    Some(finding.with_severity(Severity::Warning))
}

fn is_kept(model: &Model, closure: FunctionId) -> bool {
    let is_stored = |parent: NodeId| match model[parent].expr {
        Expr::Assign { target, .. } => {
            matches!(model[target].expr, Expr::Member { .. } | Expr::Index { .. })
        }
        _ => false,
    };
    model.enclosing_callee_name(closure).is_some_and(|name| DEFERRING_CALLEES.contains(&name))
        || model.parent(model[closure].node).is_some_and(is_stored)
}

/// An array pattern reads by index, and asks for no iterator.
fn check_patterns(context: &Context, rule: &'static RuleInfo, out: &mut Findings) {
    let model = context.model;
    let mut reported = None;
    for (_, node) in model.nodes() {
        let Expr::ElementOf(source, Some(_)) = node.expr else { continue };
        let has_no_indices = |shape: Shape| {
            [Shape::SET, Shape::MAP, Shape::ITERATOR].iter().any(|&it| shape.is_a(it))
        };
        if reported != Some(source) && context.shape(source).is_some_and(has_no_indices) {
            reported = Some(source);
            let message =
                "on Rhino, an array pattern gets only `undefined` from a value with no indices";
            out.report(
                Diagnostic::new(rule, node.span, message)
                    .with_help("make an array of the value first, with `Array.from`"),
            );
        }
    }
}
