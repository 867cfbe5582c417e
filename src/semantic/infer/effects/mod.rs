//! What calling a function does besides computing its result. Whatever is unknown is an effect.

mod builtin_calls;
mod frame;
mod hidden;

use self::frame::{Frame, bits};
use self::hidden::is_clock_in_loop;
use super::Inference;
use super::at::At;
use super::calls::{Callee, Target};
use super::ownership::Owner;
use super::query::{Answer, Effects, Escapes, Outcome, Query};
use super::value::{Certainty, Entity, Value};
use crate::builtins::{self, Effect, Shape};
use crate::semantic::model::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Purity {
    OnlyComputes,
    MayThrow,
    HasEffects,
}

fn purity(outcome: Outcome<Effects>) -> Purity {
    match outcome {
        Ok(effects) if effects == Effects::default() => Purity::OnlyComputes,
        Ok(effects) if effects == Effects { throws: true, ..Effects::default() } => {
            Purity::MayThrow
        }
        _ => Purity::HasEffects,
    }
}

impl<'m> Inference<'m> {
    /// What one call does, with its receiver and callbacks taken into account.
    pub fn call_purity(&mut self, call: At<'m, CallId>, callee: &Callee<'m>) -> Purity {
        let mut frame =
            Frame { function: None, module: call.with(()), effects: Effects::default() };
        purity(
            self.step(Err(Escapes), |this| this.add_call(&mut frame, call, callee))
                .map(|()| frame.effects),
        )
    }

    /// Like [`Self::call_purity`], if the callee is the one in sight and nothing stands in for it.
    pub fn purity_as_seen(&mut self, call: At<'m, CallId>, callee: &Callee<'m>) -> Purity {
        let target = match callee.target {
            Target::Function(function, _) => Target::Function(function, Certainty::Exact),
            Target::Library(export, _) => Target::Library(export, Certainty::Exact),
            other => other,
        };
        self.call_purity(call, &Callee { target, ..*callee })
    }

    pub fn function_purity(&mut self, function: At<'m, FunctionId>) -> Purity {
        purity(self.effects_of(function))
    }

    fn effects_of(&mut self, function: At<'m, FunctionId>) -> Outcome<Effects> {
        match self
            .ask((Query::Effects(function), None), &|this| Answer::Effects(this.examine(function)))
        {
            Answer::Effects(effects) => effects,
            Answer::Value(_) => Err(Escapes),
        }
    }

    /// Looks at the cheap evidence first, since most functions give themselves away at once.
    fn examine(&mut self, function: At<'m, FunctionId>) -> Outcome<Effects> {
        let (model, flags) = (function.model(), function.get().flags);
        // An empty function is a hook that something is meant to replace.
        let is_hook = flags.contains(FunctionFlags::EMPTY)
            && function.get().kind != FunctionKind::Constructor;
        if is_hook
            || flags.intersects(
                FunctionFlags::SIGNATURE | FunctionFlags::OPAQUE | FunctionFlags::AWAITS,
            )
        {
            return Err(Escapes);
        }
        let effects =
            Effects { throws: flags.contains(FunctionFlags::THROWS), ..Effects::default() };
        let mut frame = Frame { function: Some(function.id), module: function.with(()), effects };
        let nodes = || model.own_nodes(function.id).map(|node| function.with(node));
        for node in nodes() {
            self.add_write(&mut frame, node)?;
        }
        // Whatever callers pass may be replaced, so only a built-in's method can be known to be pure.
        let mut methods =
            nodes().filter_map(|node| model.method_on_parameter(model.call_at(node.id)?));
        if methods.any(|name| builtins::owners_of(name).next().is_none()) {
            return Err(Escapes);
        }
        for node in nodes() {
            let Expr::Call(call) = node.get().expr else { continue };
            if is_clock_in_loop(model, node.id) {
                return Err(Escapes);
            }
            if !frame.call_parameter(model[call].callee)? {
                let threw = frame.effects.throws;
                let callee = self.callee(node.with(call));
                self.add_call(&mut frame, node.with(call), &callee)?;
                frame.effects.throws &= threw || model.try_around(node.id).is_none();
            }
        }
        for node in nodes() {
            self.add_hidden_call(&mut frame, node)?;
        }
        Ok(frame.effects)
    }

    fn add_write(&mut self, frame: &mut Frame<'m>, node: At<'m, NodeId>) -> Outcome {
        let access = node.model().access(node.id);
        if !access.writes() && access != Access::Delete {
            return Ok(());
        }
        frame.change(match node.get().expr {
            Expr::Name { binding: Some(binding), .. } => {
                Owner::Locals(node.model()[binding].function)
            }
            Expr::Member { object, .. } | Expr::Index { object, .. } => {
                self.owner(node.with(object))
            }
            _ => Owner::Anyone,
        })
    }

    fn add_call(
        &mut self,
        frame: &mut Frame<'m>,
        call: At<'m, CallId>,
        callee: &Callee<'m>,
    ) -> Outcome {
        if let Value::Union(options) = callee.value {
            return options.iter().try_for_each(|&value| {
                let target = self.target(value, call.get().kind);
                self.add_call(frame, call, &Callee { value, target, ..*callee })
            });
        }
        // `super()` builds on `this`, while `new` has an object of its own.
        let is_new = call.get().kind == CallKind::New;
        let receiver = callee.receiver.map(|(node, _)| node).filter(|_| !is_new);
        match callee.target {
            Target::Builtin { signature, member } => {
                self.add_builtin(frame, call, callee, signature.effect, member)
            }
            Target::Function(function, Certainty::Exact) => {
                // A generator's body does not start until it is iterated.
                if function.get().flags.contains(FunctionFlags::GENERATOR) {
                    return Ok(());
                }
                let mut effects = self.effects_of(function)?;
                effects.changes_this &= !is_new;
                self.add_callee(frame, function, effects, receiver, callee.arguments)
            }
            Target::Class(class, Certainty::Exact) => {
                self.add_construction(frame, class, callee.arguments)
            }
            Target::Library(export, Certainty::Exact) if export.computes() => {
                let arguments = callee.arguments.ok_or(Escapes)?;
                if let Some(&source) =
                    arguments.first().filter(|&&it| call.model().call_at(it).is_some())
                {
                    self.add_iteration(call.with(source))?;
                }
                let callback = export.calls().and_then(|position| arguments.get(position));
                callback
                    .map_or(Ok(()), |&callback| self.add_callback(frame, call.with(callback), None))
            }
            _ => Err(Escapes),
        }
    }

    fn add_construction(
        &mut self,
        frame: &mut Frame<'m>,
        class: At<'m, ObjectId>,
        arguments: Option<&[NodeId]>,
    ) -> Outcome {
        let (model, object) = (class.model(), class.get());
        if object.is_decorated {
            return Err(Escapes);
        }
        let fields = model[object.properties]
            .iter()
            .filter(|it| it.kind == PropertyKind::Field && !it.is_static);
        for function in
            fields.filter_map(|field| model.function_at(field.value)).chain(object.constructor)
        {
            let effects = Effects { changes_this: false, ..self.effects_of(class.with(function))? };
            self.add_callee(frame, class.with(function), effects, None, arguments)?;
        }
        if object.constructor.is_some() || object.base.is_none() {
            return Ok(());
        }
        let base = self.base(Entity::Class(class), None).ok_or(Escapes)?;
        match self.target(base, CallKind::New) {
            Target::Class(base, Certainty::Exact) => {
                self.step(Err(Escapes), |this| this.add_construction(frame, base, arguments))
            }
            Target::Builtin { signature, .. } if signature.effect == Effect::None => Ok(()),
            _ => Err(Escapes),
        }
    }

    /// Restates a callee's effects in the caller's terms.
    fn add_callee(
        &mut self,
        frame: &mut Frame<'m>,
        callee: At<'m, FunctionId>,
        effects: Effects,
        receiver: Option<NodeId>,
        arguments: Option<&[NodeId]>,
    ) -> Outcome {
        let here = frame.module;
        let argument = |index: usize| {
            let node = arguments.and_then(|all| here.model().item_at(all, index));
            node.map(|it| here.with(it)).ok_or(Escapes)
        };
        frame.effects.throws |= effects.throws;
        if let Some(holder) = effects.changes_locals_of {
            frame.change(if callee.is_in(here.module) {
                Owner::Locals(holder)
            } else {
                Owner::Anyone
            })?;
        }
        if effects.changes_this {
            frame.change(self.owner(here.with(receiver.ok_or(Escapes)?)))?;
        }
        for index in bits(effects.changes_arguments) {
            frame.change(self.owner(argument(index)?))?;
        }
        bits(effects.calls_arguments)
            .try_for_each(|index| self.add_callback(frame, argument(index)?, None))
    }

    /// `seed` is what the callback gets as its first argument, as with `reduce`.
    fn add_callback(
        &mut self,
        frame: &mut Frame<'m>,
        callback: At<'m, NodeId>,
        seed: Option<&[NodeId]>,
    ) -> Outcome {
        if frame.call_parameter(callback.id)? {
            return Ok(());
        }
        let value = self.value(callback).defined();
        match self.target(value, CallKind::Plain) {
            Target::Function(function, Certainty::Exact) => {
                let effects = self.effects_of(function)?;
                self.step(Err(Escapes), |this| {
                    this.add_callee(frame, function, effects, None, seed)
                })
            }
            Target::Builtin { signature, .. } if signature.effect == Effect::None => Ok(()),
            Target::Library(export, Certainty::Exact)
                if export.computes() && export.calls().is_none() =>
            {
                Ok(())
            }
            _ if value.may_be(Shape::ARRAY)
                && !self.contents(value).options().all(|it| is_data(it) || it.is_unknown()) =>
            {
                Err(Escapes)
            }
            // Data where a callback may go, such as `JSON.stringify`'s `null`.
            _ if value.options().all(is_data) => Ok(()),
            _ => Err(Escapes),
        }
    }
}

fn is_data(value: Value) -> bool {
    match value {
        Value::Builtin(shape, _) => shape != Shape::FUNCTION && shape.is_instance(),
        Value::User(Entity::Object(object), ..) => object.get().kind == ObjectKind::Literal,
        _ => value.is_nullish(),
    }
}
