//! Judges a method call on a value of unknown kind, from tests on the value, from what else is done
//! with it, and from how distinctive the call is.

use super::Inference;
use super::at::At;
use super::hints::{Hint, dom_owner, hint};
use super::narrowing::tested_shape;
use super::value::{Cause, Lazy, Value};
use crate::builtins::{Member, Shape};
use crate::semantic::guesses;
use crate::semantic::model::*;

/// How many references, or nodes around the call, are searched for other uses of the value.
const REFERENCES: usize = 64;
const NEARBY_NODES: usize = 200;
const CHAIN_LINKS: usize = 16;

impl<'m> Inference<'m> {
    /// The built-in method that is very likely called on a value that is not known, or known only in
    /// part, and what that makes of the value.
    pub(super) fn likely_method(
        &mut self,
        call: At<'m, CallId>,
        receiver: NodeId,
        value: Value<'m>,
        name: &str,
    ) -> Option<(Member, Value<'m>)> {
        let (model, unknown) = (call.model(), value.options().find(|it| it.is_unknown())?);
        if let Some(shape) = dom_owner(model, call.get(), receiver, name) {
            return Some((shape.member(name)?, unknown));
        }
        let (shapes, hint) = hint(model, call.get(), name)?;
        if let Some(shape) = tested_shape(model, receiver) {
            return Some((shape.member(name)?, Value::of(shape)));
        }
        let seen = || value.known().into_iter().flat_map(Value::options);
        if !seen().all(|option| option.shape().is_some()) {
            return None;
        }
        // Whatever has these methods, they change it and give nothing that is worth knowing.
        if matches!(name, "push" | "unshift" | "pop" | "shift") {
            return Some((Shape::ARRAY.member(name)?, unknown));
        }
        let is_dropped = call.get().usage.is_discarded() && !ends_predicate(model, call.get());
        if is_dropped
            && (guesses::is_named_like_assertion(model, call.get().callee)
                || guesses::is_named_like_field_validation(model, receiver))
        {
            return None;
        }
        let example = seen().find(|option| shapes.contains(&option.shape()));
        // A dropped call on the options that are not seen may be another class's, and have effects.
        let mut uses = Uses { shapes, supports: example.is_some() && !is_dropped };
        // Every object has `Object`'s methods, whatever else it has.
        let subject = start_of_repeats(model, receiver, name);
        for other in other_uses(model, subject).take_while(|_| shapes[0] != Some(Shape::OBJECT)) {
            self.weigh(call.with(other), name, &mut uses);
        }
        let mut shapes = uses.shapes.into_iter().flatten();
        let shape = shapes.next()?;
        let is_distinctive = hint >= if is_dropped { Hint::Strong } else { Hint::IfUsed };
        // Schemas and validators name their steps after a string's methods: `yup.string().trim()`.
        let may_be_schema = shape == Shape::STRING
            && unknown.cause() == Some(Cause::Import)
            && model.call_at(model.origin(receiver)).is_some();
        // Where the file has a method of that name itself, the call may well be to that one.
        let has_rival = |this: &mut Self| {
            shape != Shape::OBJECT
                && (model.defines_method(name)
                    || may_be_schema
                    || (is_dropped
                        && shape != Shape::PROMISE
                        && this.is_from_package(call.with(receiver))))
        };
        let is_convincing = uses.supports || (is_distinctive && !has_rival(self));
        let guessed = match shape {
            // What it holds may still come from an argument.
            Shape::ARRAY | Shape::PROMISE => self.container(shape, &[Lazy::Known(unknown)]),
            _ => Value::of(shape),
        };
        let value = match example {
            Some(example) if example.shape() == Some(shape) => self.union(example, guessed),
            _ if shapes.next().is_some() => unknown,
            _ => guessed,
        };
        is_convincing.then_some((shape.member(name)?, value))
    }

    /// Whether a function that cannot be seen made the value. It may be a builder with any methods.
    fn is_from_package(&mut self, receiver: At<'m, NodeId>) -> bool {
        let model = receiver.model();
        model.call_at(model.origin(receiver.id)).is_some_and(|maker| {
            matches!(self.value(receiver.with(maker.callee)), Value::Opaque(_) | Value::Library(..))
        })
    }

    /// Takes one other use of the value into account.
    fn weigh(&mut self, node: At<'m, NodeId>, method: &str, uses: &mut Uses) {
        let model = node.model();
        if let Some(name) = model.member_after(node.id).and_then(|member| model.last_name(member)) {
            let is_replaced = name == method && model.access(node.id.next()).writes();
            uses.keep(|shape| shape.member(name).is_some() && !is_replaced);
            // Another dropped call is as likely to be a builder's as this one, unless it is a command.
            let is_command = matches!(name, "push" | "unshift" | "splice" | "pop" | "shift");
            let call = model
                .call_of(node.id.next())
                .filter(|call| is_command || !call.usage.is_discarded());
            let hint = call.and_then(|call| hint(model, call, name));
            let is_telling = matches!(name, "length" | "forEach");
            uses.supports |= name != method
                && (is_telling
                    || hint.is_some_and(|(shapes, hint)| {
                        hint == Hint::Strong && shapes[0] != Some(Shape::OBJECT)
                    }));
        } else if let Some((op, value)) = model.assignment_to(node.id) {
            let assigned = match model[value].expr {
                Expr::String(_) | Expr::Template(_) => Some(Shape::STRING),
                Expr::Array(_) if op == AssignOp::Assign => Some(Shape::ARRAY),
                Expr::Call(call) if model.global_name(model[call].callee) == Some("String") => {
                    Some(Shape::STRING)
                }
                _ => None,
            };
            uses.supports |= assigned.is_some() && uses.shapes.contains(&assigned);
        } else if let Some(next) = model.nodes.get(node.id.next()) {
            uses.supports |= matches!(next.expr, Expr::ElementOf(source, _) | Expr::Spread(source) if source == node.id)
                && uses.shapes.contains(&Some(Shape::ARRAY));
        }
    }
}

/// What the other uses of a value leave possible.
struct Uses {
    shapes: [Option<Shape>; 2],
    /// Some use speaks for one of the shapes, rather than merely fitting it.
    supports: bool,
}

impl Uses {
    fn keep(&mut self, fits: impl Fn(Shape) -> bool) {
        self.shapes = self.shapes.map(|shape| shape.filter(|&shape| fits(shape)));
    }
}

/// Whether the call is the last statement of a callback whose result is needed, but that has no
/// `return`. Such a call was meant for its result.
fn ends_predicate(model: &Model, call: &Call) -> bool {
    let function = &model[call.function];

    function.last_dropped == Some(call.node)
        && function.returns.is_empty()
        && matches!(
            model.enclosing_callee_name(call.function),
            Some("filter" | "find" | "findIndex" | "some" | "every")
        )
}

/// The `a` of `a.concat(b).concat(c)`. If that is no array or string, the chain is a builder's.
fn start_of_repeats(model: &Model, receiver: NodeId, method: &str) -> NodeId {
    let links = std::iter::successors(Some(receiver), |&node| {
        let (object, name) = model.member(model.call_at(node)?.callee)?;
        (name == method).then_some(object)
    });
    links.take(CHAIN_LINKS).last().unwrap_or(receiver)
}

/// Other mentions of the same variable or property chain.
fn other_uses(model: &Model, place: NodeId) -> impl Iterator<Item = NodeId> {
    let binding = model.binding_at(place);
    let references =
        binding.into_iter().flat_map(|binding| model.references(binding).take(REFERENCES));
    let is_chain = binding.is_none() && model.is_same_place(place, place);
    let reach = if is_chain { NEARBY_NODES } else { 0 };
    let nearby =
        place.index().saturating_sub(reach)..(place.index() + reach).min(model.nodes.items().len());
    let key = |node: NodeId| match model[node].expr {
        Expr::Name { name, .. } | Expr::Member { name, .. } => Some(name),
        _ => None,
    };
    let own_key = key(place);
    let mentions = nearby
        .map(NodeId::from_index)
        .filter(move |&node| key(node) == own_key && model.is_same_place(node, place));
    references.chain(mentions).filter(move |&node| node != place)
}
