//! What was probably meant: a `return`, an assignment or a `throw`.

use super::Reason;
use crate::builtins::Shape;
use crate::diagnostic::{Edit, Fix, Safety};
use crate::rules::rule::LinkedCall;
use crate::semantic::infer::Inference;
use crate::semantic::{BindingKind, Call, CallKind, Expr, FunctionKind, Model, NodeId, Usage};

pub(super) fn remedy<'m>(
    site: &LinkedCall<'m>,
    inference: &mut Inference<'m>,
    reason: Reason,
) -> (String, Option<Fix>) {
    let (model, call) = (site.model, site.call);
    let function = &model[call.function];
    let prefix = |title: &str, text: String| {
        // In parentheses, the call's own start is not the statement's.
        let insertion = Edit::insert(model[call.node].span.start, text);
        Some(Fix::new(Safety::Unsafe, title, [insertion]))
            .filter(|_| call.usage == Usage::Statement && call.starts_statement)
    };
    let can_return =
        matches!(function.kind, FunctionKind::Plain | FunctionKind::Arrow | FunctionKind::Method);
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
        _ if can_return
            && function.last_dropped == Some(call.node)
            && !outlives_call(model, place, call) =>
        {
            (
                "put `return` in front of it".to_owned(),
                prefix("Return the result", "return ".to_owned()),
            )
        }
        (Reason::OnlyComputes, Some(place)) => {
            let place = model.describe(place);
            (
                format!("keep it: `{place} = …`"),
                prefix(&format!("Assign the result to `{place}`"), format!("{place} = ")),
            )
        }
        _ => ("use the result, or write `void` in front to drop it on purpose".to_owned(), None),
    }
}

/// Whether assigning to the place would still be seen after the function ends.
fn outlives_call(model: &Model, place: Option<NodeId>, call: &Call) -> bool {
    place.is_some_and(|place| {
        model.binding_at(place).is_some_and(|binding| model[binding].function != call.function)
    })
}

/// The variable or property that the call looks like an update of: `text` in `text.trim()` or `slug(text)`.
fn updated_place<'m>(site: &LinkedCall<'m>, inference: &mut Inference<'m>) -> Option<NodeId> {
    let model = site.model;
    let is_method = site.callee.member().is_some_and(|member| member.owner().is_instance());
    let mut place = match site.callee.receiver {
        Some((receiver, _)) if is_method => receiver,
        _ => model
            .argument(site.call, 0)
            .filter(|_| site.call.kind != CallKind::New && site.callee.member().is_none())?,
    };
    while let Some(call) = model.call_at(place).filter(|_| is_method) {
        place = model.member(call.callee)?.0;
    }
    let is_assignable = match model[place].expr {
        Expr::Name { binding, .. } => binding.is_some_and(|it| {
            matches!(model[it].kind, BindingKind::Var | BindingKind::Let | BindingKind::Parameter)
        }),
        Expr::Member { .. } => model.is_plain_path(place),
        _ => false,
    };
    let before = site
        .callee
        .member()
        .filter(|_| is_method)
        .map(|it| it.owner())
        .or(inference.value(site.at.with(place)).shape());
    let after = inference.result_of(site.at, &site.callee).shape();
    let keeps_kind =
        after.is_none_or(|after| before.map_or(after != Shape::BOOLEAN, |before| before == after));
    (is_assignable && keeps_kind).then_some(place)
}
