//! The name in scope that an undeclared one may be a misspelling of.

use crate::builtins::{self, Shape};
use crate::rules::rule::Context;
use crate::semantic::{Access, Binding, BindingId, BindingKind, Expr, Model, NodeId, ObjectKind};
use crate::words::{Likeness, closest, leading_name, likeness, shares_an_end};

const ASSIGNMENTS_READ: usize = 32;
/// Names that share a start of this length are related.
const LONG_NAME: usize = 8;

/// The variables, anywhere in the file, whose names are near to `name`.
pub(super) fn near_bindings(model: &Model, name: &str) -> Vec<BindingId> {
    let is_near = |other| {
        shares_an_end(name, other) && closest(name, [other]).is_some()
            || has_other_ending(name, other)
    };
    let values = model.bindings().filter(|(_, it)| it.kind != BindingKind::Type);
    values.filter(|(_, it)| is_near(&model[it.name])).map(|(id, _)| id).collect()
}

pub(super) fn variable<'m>(
    model: &'m Model,
    near: &[BindingId],
    reference: NodeId,
    name: &str,
) -> Option<&'m str> {
    let fitting = near.iter().filter(|&&id| can_stand_in(model, id, reference, name));
    let names = fitting.map(|&id| &model[model[id].name]);
    closest(name, names.clone()).or_else(|| names.min())
}

/// `dateFormat` and `dateFormatter`
fn has_other_ending(name: &str, other: &str) -> bool {
    let ending = name.strip_prefix(other).or_else(|| other.strip_prefix(name));
    name.len().min(other.len()) >= LONG_NAME
        && ending
            .is_some_and(|it| (1..=3).contains(&it.len()) && it.chars().all(char::is_lowercase))
}

/// Short words are all near one another, so a global needs a plain typo, or a use that suits it.
pub(super) fn global<'a>(context: &Context<'a>, reference: NodeId, name: &str) -> Option<&'a str> {
    let model = context.model;
    let member = model.member_after(reference).and_then(|member| model.last_name(member));
    let suits = |other: &str| {
        let shape = builtins::global(other).and_then(|global| global.value().shape());
        let found = shape.zip(member).and_then(|(shape, member)| shape.member(member));
        found.is_some_and(|it| {
            ![Shape::OBJECT, Shape::FUNCTION].contains(&it.owner()) && it.name() != "prototype"
        })
    };
    let is_likely = |other: &&str| {
        // Comments and settings may declare text that cannot be written as a name.
        shares_an_end(name, other)
            && leading_name(other) == *other
            && closest(name, [*other]).is_some()
            && (likeness(name, other) == Likeness::Mistyped
                || (name.eq_ignore_ascii_case(other) || name.strip_suffix('s') == Some(other))
                    && suits(other))
    };
    let literal = ["true", "false", "null"].into_iter().find(|it| it.eq_ignore_ascii_case(name));
    literal.or_else(|| closest(name, context.environment.names().filter(is_likely)))
}

/// Whether the code could work with this variable in place of the undeclared name.
fn can_stand_in(model: &Model, id: BindingId, reference: NodeId, name: &str) -> bool {
    let binding = &model[id];
    let is_capital = |name: &str| name.starts_with(char::is_uppercase);
    // `Parser` beside `parser` is the class of that object, and `user` beside `User` an instance.
    let is_same_sort = is_capital(name) == is_capital(&model[binding.name])
        || binding.is_top_level && (model.is_imported(id) || !is_capital(name));
    let suits_access = match model.access(reference) {
        Access::Call => binding.init.is_none_or(|value| may_be_callable(model, value)),
        Access::Write | Access::ReadWrite => {
            !matches!(binding.kind, BindingKind::Const | BindingKind::Import)
        }
        _ => true,
    };
    binding.is_visible_at(reference)
        && is_same_sort
        && suits_access
        && !is_being_made(model, id, binding, reference)
}

fn may_be_callable(model: &Model, value: NodeId) -> bool {
    match model[value].expr {
        Expr::Object(object) => model[object].kind != ObjectKind::Literal,
        Expr::String(_) | Expr::Template(_) | Expr::Number(_) | Expr::Boolean(_) => false,
        Expr::Array(_) | Expr::Regex { .. } => false,
        _ => true,
    }
}

/// Whether the variable gets its value only later, or from the very expression that holds the use.
fn is_being_made(model: &Model, id: BindingId, binding: &Binding, reference: NodeId) -> bool {
    let holds_use = |value: NodeId| model[value].span.contains(model[reference].span);
    let is_hoisted = matches!(
        binding.kind,
        BindingKind::Function | BindingKind::HoistedFunction | BindingKind::Import
    );
    let comes_later = |init| {
        reference <= init && !is_hoisted && model.function_around(reference) == binding.function
    };
    // `total = totl + 1` builds on the old value, but `chart = Chart(…)` makes a first one.
    let is_first_value = |(_, value)| {
        holds_use(value)
            && binding.init.is_none_or(|it| {
                !matches!(model[it].expr, Expr::Number(_) | Expr::String(_) | Expr::Array(_))
            })
    };
    binding.init.is_some_and(|init| holds_use(init) || comes_later(init))
        || binding.is_reassigned
            && binding.kind != BindingKind::Parameter
            && model.assignments(id).take(ASSIGNMENTS_READ).any(is_first_value)
}
