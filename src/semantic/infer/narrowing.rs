//! What the tests around a use of a value rule in and out.

use super::Inference;
use super::at::At;
use super::value::Value;
use crate::builtins::Shape;
use crate::semantic::model::*;

impl<'m> Inference<'m> {
    /// Takes out of a union the options that a `typeof`, `Array.isArray` or `instanceof` excludes.
    pub(super) fn narrowed(&mut self, mut value: Value<'m>, place: At<'m, NodeId>) -> Value<'m> {
        if !matches!(value.defined(), Value::Union(_))
            || !value.options().any(|it| it.shape().is_some())
        {
            return value;
        }
        for (shape, holds) in tests_of(place.model(), place.id) {
            let narrowed = self.filtered(value, |option| match option {
                Value::Builtin(own, _) => own.is_a(shape) == holds,
                _ => !holds,
            });
            value = if holds && narrowed == Value::Never { Value::of(shape) } else { narrowed };
        }
        if value == Value::Never { Value::Nullish } else { value }
    }
}

/// The kind that the tests around `place` have established.
pub fn tested_shape(model: &Model, place: NodeId) -> Option<Shape> {
    tests_of(model, place).into_iter().find(|&(_, holds)| holds).map(|(shape, _)| shape)
}

/// Each kind that the place is proven to be, or not to be.
fn tests_of(model: &Model, place: NodeId) -> Vec<(Shape, bool)> {
    let test_of = |condition: Condition| {
        let is_stale = |it| model.is_assigned_between(it, condition.test, place);
        tested_kind(model, condition, place)
            .filter(|_| !model.binding_at(place).is_some_and(is_stale))
    };
    let mut candidates = Vec::new();
    model.may_be_guarded(place, |condition| {
        candidates.extend(test_of(condition).filter(|test| !candidates.contains(test)));
        false
    });
    candidates
        .retain(|&test| model.is_guarded(place, |condition| test_of(condition) == Some(test)));
    candidates
}

fn tested_kind(model: &Model, condition: Condition, place: NodeId) -> Option<(Shape, bool)> {
    if let Some((operand, kind, is_kind)) = model.typeof_test(condition) {
        let shape = match kind {
            "string" => Shape::STRING,
            "number" => Shape::NUMBER,
            "boolean" => Shape::BOOLEAN,
            _ => return None,
        };
        return model.is_same_place(operand, place).then_some((shape, is_kind));
    }
    let shape = match model[condition.test].expr {
        Expr::Binary { op: BinaryOp::InstanceOf, left, right }
            if model.is_same_place(left, place) =>
        {
            Shape::named(model.global_name(right)?)?
        }
        Expr::Call(call) if model.is_same_place(model.argument(&model[call], 0)?, place) => {
            match model.last_name(model[call].callee)? {
                "isArray" => Shape::ARRAY,
                "isString" => Shape::STRING,
                "isBuffer" => Shape::BUFFER,
                _ => return None,
            }
        }
        _ => return None,
    };
    Some((shape, condition.holds))
}
