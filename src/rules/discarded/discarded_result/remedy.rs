//! What was probably meant: a `return`, an assignment or a `throw`.

use super::Reason;
use crate::builtins::{Shape, TypeView};
use crate::diagnostic::{Edit, Fix, Safety};
use crate::knowledge::{RESULT_IGNORING_CALLEES, Returns};
use crate::rules::rule::LinkedCall;
use crate::semantic::infer::{At, Inference, Target};
use crate::semantic::{
    Access, BinaryOp, BindingKind, Call, CallId, CallKind, DefinitionSite, Expr, FunctionId,
    FunctionKind, Model, NodeId, PropertyKind, Usage,
};

/// How many uses of a variable or parameter are looked at.
const USES_READ: usize = 64;

pub(super) fn remedy<'m>(
    site: &LinkedCall<'_, 'm>,
    inference: &mut Inference<'m>,
    reason: Reason,
) -> (String, Option<Fix>) {
    let (model, call) = (site.model, site.call);
    let prefix = |title: &str, text: String| {
        // In parentheses, the call's own start is not the statement's.
        let insertion = Edit::insert(model[call.node].span.start, text);
        Some(Fix::new(Safety::Unsafe, title, [insertion]))
            .filter(|_| call.usage == Usage::Statement && call.starts_statement)
    };
    let place = updated_place(site, inference);
    match (reason, place) {
        (Reason::NeverThrown, _) => (
            "put `throw` in front of it".to_owned(),
            prefix("Throw the error", "throw ".to_owned()),
        ),
        (Reason::Rejection, _) => {
            ("put `return` in front of it".to_owned(), prefix("Return it", "return ".to_owned()))
        }
        (Reason::Generator, _) => {
            ("loop over it with `for...of`, or delegate with `yield*`".to_owned(), None)
        }
        _ if model[call.function].last_dropped == Some(call.node)
            && !outlives_call(model, place, call)
            && result_can_be_used(site.at.with(call.function), inference) =>
        {
            (
                "put `return` in front of it".to_owned(),
                prefix("Return the result", "return ".to_owned()),
            )
        }
        (Reason::OnlyComputes | Reason::LikelyComputes, Some(place))
            if is_read_afterwards(model, place, call) =>
        {
            let place = model.describe(place);
            (
                format!("keep it: `{place} = …`"),
                prefix(&format!("Assign the result to `{place}`"), format!("{place} = ")),
            )
        }
        _ => ("use the result, or write `void` in front to drop it on purpose".to_owned(), None),
    }
}

/// Whether anyone could receive what the function returns. If not, a `return` only hides the slip.
fn result_can_be_used<'m>(at: At<'m, FunctionId>, inference: &mut Inference<'m>) -> bool {
    let (model, function) = (at.model(), at.get());
    let is_unwanted = match function.site {
        DefinitionSite::Member(object) | DefinitionSite::Static(object) => {
            let properties = &model[model[object].properties];
            let place = properties.binary_search_by_key(&function.node, |property| property.value);
            place.is_ok_and(|place| properties[place].kind == PropertyKind::Setter)
        }
        DefinitionSite::Invoked(call) => model[call].usage.is_discarded(),
        _ => {
            model.enclosing_callee_name(at.id).is_some_and(|name| RESULT_IGNORING_CALLEES.has(name))
        }
    };
    let declares_void = function.return_annotation.is_some_and(|annotation| {
        let declared = inference.value(at.with(annotation));
        inference.awaited(declared).is_nullish()
    });
    matches!(function.kind, FunctionKind::Plain | FunctionKind::Arrow | FunctionKind::Method)
        && !is_unwanted
        && !declares_void
}

/// Whether assigning to the place would still be seen after the function ends.
fn outlives_call(model: &Model, place: Option<NodeId>, call: &Call) -> bool {
    place.is_some_and(|place| {
        model.binding_at(place).is_some_and(|binding| model[binding].function != call.function)
    })
}

/// Assigning to a variable that nothing reads again would lose the value just the same.
fn is_read_afterwards(model: &Model, place: NodeId, call: &Call) -> bool {
    let Some(binding) = model.binding_at(place) else { return true };
    let may_come_later = |node: NodeId| {
        node > call.node || model.function_around(node) != call.function || model.is_in_loop(node)
    };
    let is_elsewhere = |node: &NodeId| !model[call.node].span.contains(model[*node].span);
    let mut uses = model.references(binding).take(USES_READ).filter(is_elsewhere);
    model[binding].is_top_level
        || uses.any(|node| model.access(node) != Access::Write && may_come_later(node))
}

/// The variable or property that the call makes a new version of: `text` in `text.trim()` or
/// `slug(text)`. The result has to be of the kind that the place holds.
fn updated_place<'m>(site: &LinkedCall<'_, 'm>, inference: &mut Inference<'m>) -> Option<NodeId> {
    let model = site.model;
    let result = inference.result_of(site.at, &site.callee).shape();
    let place = match site.callee.target {
        Target::Builtin { member: Some(member), .. } if member.owner().is_instance() => {
            first_receiver(site.at, result, inference)?
        }
        // A library's immutable object gives a changed copy of itself.
        Target::Library(export, _)
            if !export.owner().is_module() && matches!(export.returns(), Returns::Api(_)) =>
        {
            site.callee.receiver?.0
        }
        Target::Function(function, _) if site.call.kind != CallKind::New => {
            let first = model.argument(site.call, 0)?;
            let is_variable = |&node: &NodeId| model.dotted_path(node).is_some();
            let keeps_kind = match inference.value(site.at.with(first)).shape() {
                Some(before) => result == Some(before),
                None => reworks_first_parameter(function, result),
            };
            (keeps_kind && !model[site.call.arguments][1..].iter().any(is_variable))
                .then_some(first)?
        }
        _ => return None,
    };
    let is_assignable = match model[place].expr {
        Expr::Name { binding, .. } => binding.is_some_and(|it| {
            matches!(model[it].kind, BindingKind::Var | BindingKind::Let | BindingKind::Parameter)
        }),
        // A component's properties are its parent's, and frozen.
        Expr::Member { object, .. } => {
            model.is_plain_path(place) && model.last_name(object) != Some("props")
        }
        _ => false,
    };
    is_assignable.then_some(place)
}

/// The start of a chain of built-in methods that ends in the kind of value that it began with.
fn first_receiver<'m>(
    last: At<'m, CallId>,
    result: Option<Shape>,
    inference: &mut Inference<'m>,
) -> Option<NodeId> {
    let (model, mut call) = (last.model(), last);
    let mut keeps_any_kind = true;
    loop {
        let method = inference.callee(call).member()?;
        keeps_any_kind &= method.signature()?.returns.view() == TypeView::Receiver;
        let (receiver, _) = model.member(call.get().callee)?;
        match model[receiver].expr {
            Expr::Call(inner) => call = last.with(inner),
            _ => {
                let known = inference.value(last.with(receiver)).shape();
                // Strings and arrays share methods that give what they were called on.
                let may_be_text = known.is_none()
                    && method.signature()?.returns.view() == TypeView::Receiver
                    && result == Some(Shape::STRING)
                    && Shape::STRING.member(method.name()).is_some();
                let keeps_kind = result == known.or(Some(method.owner()));
                return (keeps_any_kind || keeps_kind || may_be_text).then_some(receiver);
            }
        }
    }
}

/// Whether the function treats its first parameter as the kind of value that it returns.
fn reworks_first_parameter(function: At<FunctionId>, result: Option<Shape>) -> bool {
    let model = function.model();
    let parameter = model[function.get().parameters].first().and_then(|it| it.binding);
    let shows_kind = |node| match model.parent(node).map(|parent| model[parent].expr) {
        Some(Expr::Member { name, access: Access::Call, .. }) => result
            .and_then(|shape| shape.member(&model[name]))
            .is_some_and(|method| method.owner() != Shape::OBJECT && method.name() != "toString"),
        Some(Expr::Binary {
            op: BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div,
            ..
        }) => result == Some(Shape::NUMBER),
        Some(Expr::Spread(_)) => result == Some(Shape::ARRAY),
        Some(Expr::Object(copy)) => result.is_none() && model[model[copy].spreads].contains(&node),
        _ => false,
    };
    parameter.is_some_and(|binding| model.references(binding).take(USES_READ).any(shows_kind))
}
