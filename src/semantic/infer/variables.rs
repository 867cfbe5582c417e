//! The values of variables, parameters and `this`.

use super::{At, Certainty, Entity, Inference, Question, Value};
use crate::builtins::Shape;
use crate::semantic::model::*;

/// A function with more callers than this is not typed from its arguments.
const CALLERS: u32 = 6;

impl<'m> Inference<'m> {
    pub(super) fn binding(&mut self, at: At<'m, BindingId>) -> Value<'m> {
        let binding = at.get();
        // Most callees are plain function declarations, which need no memory.
        if let (BindingKind::Function, false, Some(init)) =
            (binding.kind, binding.is_reassigned, binding.init)
        {
            return self.value(at.with(init));
        }
        self.remembered(Question::Binding(at), |this| {
            let holds_function =
                binding.init.is_some_and(|init| matches!(at.model()[init].expr, Expr::Function(_)));
            let declared = binding.annotation.filter(|_| binding.is_reassigned || !holds_function);
            match declared.map(|annotation| this.annotation(at.with(annotation)).or_unknown()) {
                None | Some(Value::Unknown) => this.assigned_value(at),
                Some(declared) => declared,
            }
        })
    }

    fn assigned_value(&mut self, at: At<'m, BindingId>) -> Value<'m> {
        let (model, binding) = (at.model(), at.get());
        let mut value = match (binding.init, binding.kind) {
            (Some(init), _) => self.value(at.with(init)),
            (None, BindingKind::Parameter) => match model.parameter_index(at.id) {
                Some(index) => self.parameter(at.with(binding.function), index),
                None => Value::Unknown,
            },
            (None, BindingKind::Namespace) => Entity::Namespace(at).exactly(),
            (None, BindingKind::Var | BindingKind::Let) => Value::Nothing,
            (None, _) => Value::Unknown,
        };
        if binding.is_reassigned && value != Value::Unknown {
            let assignments = model.references(at.id).filter(|&node| model.access(node).writes());
            value = value.join(
                self.join_all(assignments, |this, target| this.value(at.with(target.next()))),
            );
        }
        value.or_unknown()
    }

    fn parameter(&mut self, function: At<'m, FunctionId>, index: usize) -> Value<'m> {
        let passed = self.argument(function, index);
        match function.model()[function.get().parameters][index].default {
            Some(default) => self.or_like_default(passed, function.with(default)),
            None => passed,
        }
    }

    /// What a function is passed, where all of its callers are in sight.
    pub(super) fn argument(&mut self, function: At<'m, FunctionId>, index: usize) -> Value<'m> {
        let model = function.model();
        let passed = |this: &mut Self, call: &Call| match model.passed_argument(call, index) {
            Some(argument) => this.value(function.with(argument)),
            None => Value::Unknown,
        };
        if let Some(call) = model.sole_call(function.id) {
            return passed(self, call);
        }
        match function.get().home {
            Home::Argument(call) => self.callback_argument(function.with(call), index),
            Home::Binding(binding)
                if !(model[binding].is_top_level && model.is_classic_script()) =>
            {
                let uses = || model.references(binding);
                if model[binding].reference_count > CALLERS
                    || uses().any(|node| model.access(node) != Access::Call)
                {
                    return Value::Unknown;
                }
                let from_callers = self.join_all(uses(), |this, callee| {
                    model.call_of(callee).map_or(Value::Unknown, |call| passed(this, call))
                });
                from_callers.or_unknown().replaceable()
            }
            _ => Value::Unknown,
        }
    }

    /// What `list.map`, `promise.then` and their like pass to a callback.
    fn callback_argument(&mut self, call: At<'m, CallId>, index: usize) -> Value<'m> {
        let Some((receiver, method)) =
            call.model().member(call.get().callee).filter(|_| index == 0)
        else {
            return Value::Unknown;
        };
        let wanted: &[Shape] = match method {
            "forEach" => &[Shape::ARRAY, Shape::SET, Shape::MAP],
            "map" | "filter" | "find" | "findIndex" | "some" | "every" | "flatMap" => {
                &[Shape::ARRAY]
            }
            "then" if call.model()[call.get().arguments].len() == 1 => &[Shape::PROMISE],
            _ => return Value::Unknown,
        };
        let receiver = self.value(call.with(receiver));
        if receiver.shape().is_some_and(|shape| wanted.contains(&shape)) {
            self.contents(receiver)
        } else {
            Value::Unknown
        }
    }

    pub(super) fn this(&mut self, function: At<'m, FunctionId>) -> Value<'m> {
        let model = function.model();
        let is_constructor = function
            .get()
            .name
            .is_some_and(|(name, _)| model[name].starts_with(char::is_uppercase));
        let owner = match function.get().home {
            Home::Member(class) if model[class].kind == ObjectKind::Class => {
                Entity::InstanceOf(function.with(class)).exactly()
            }
            Home::Static(class) => Entity::Class(function.with(class)).exactly(),
            _ if is_constructor && function.get().kind == FunctionKind::Plain => {
                Entity::MadeBy(function).exactly()
            }
            Home::Member(literal) => match prototype_holding(model, literal) {
                Some(prototype) => self.value(function.with(prototype)),
                None => Entity::Object(function.with(literal)).exactly(),
            },
            Home::Assigned(target) => match model.member(target) {
                Some((object, _)) => self.value(function.with(object)),
                None => Value::Foreign,
            },
            _ => Value::Foreign,
        };
        if owner == Value::Unknown { Value::Foreign } else { owner.replaceable() }
    }

    /// Whatever a subclass does, `super.method` is the base class's own.
    pub(super) fn super_value(&mut self, function: At<'m, FunctionId>) -> Value<'m> {
        let (Home::Member(class) | Home::Static(class)) = function.get().home else {
            return Value::Foreign;
        };
        let Some(base) = function.model()[class].base else { return Value::Foreign };
        match (self.value(function.with(base)), function.get().home) {
            (base @ Value::User(_, Certainty::Exact), Home::Static(_)) => base,
            (base @ (Value::User(..) | Value::Builtin(..)), Home::Member(_)) => {
                self.instance_of(base)
            }
            _ => Value::Foreign,
        }
    }
}

/// The `C.prototype` that an object literal is assigned or copied to.
fn prototype_holding(model: &Model, literal: ObjectId) -> Option<NodeId> {
    let holder = match model[literal].home {
        Home::Assigned(target) => target,
        Home::Argument(call) => model.argument(&model[call], 0)?,
        _ => return None,
    };
    (model.last_name(holder) == Some("prototype")).then_some(holder)
}
