//! What calling a function does besides computing its result. Whatever is unknown is an effect.

mod builtin_calls;
mod frame;
mod hidden;

use rustc_hash::FxHashMap;

use self::frame::{Effects, Escapes, Frame, Outcome, bits};
use self::hidden::is_clock_in_loop;

use super::ownership::Owner;
use super::{At, Callee, Certainty, Entity, Inference, Target, Value};
use crate::builtins::{Effect, Shape};
use crate::semantic::model::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purity {
    OnlyComputes,
    MayThrow,
    HasEffects,
}

#[derive(Default)]
pub struct Memo<'m> {
    known: FxHashMap<At<'m, FunctionId>, Outcome<Effects>>,
    /// The functions being examined, each with what its recursive calls are assumed to do.
    open: Vec<(At<'m, FunctionId>, Effects)>,
    /// The lowest place in `open` that the current work has relied on.
    relies_on: Option<usize>,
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

    pub fn function_purity(&mut self, function: At<'m, FunctionId>) -> Purity {
        purity(self.effects_of(function))
    }

    fn effects_of(&mut self, function: At<'m, FunctionId>) -> Outcome<Effects> {
        if let Some(&known) = self.effects.known.get(&function) {
            return known;
        }
        if let Some(place) = self.effects.open.iter().position(|&(open, _)| open == function) {
            self.effects.relies_on =
                Some(self.effects.relies_on.map_or(place, |other| other.min(place)));
            return Ok(self.effects.open[place].1);
        }
        let place = self.effects.open.len();
        let outer = self.effects.relies_on.take();
        let mut assumed = Effects::default();
        // Effects only grow, and fuel bounds the rounds besides.
        let outcome = loop {
            self.effects.open.push((function, assumed));
            let outcome = self.step(Err(Escapes), |this| this.examine(function));
            self.effects.open.pop();
            match outcome {
                Ok(found)
                    if found != assumed && self.effects.relies_on.is_some_and(|it| it <= place) =>
                {
                    assumed = found
                }
                _ => break outcome,
            }
        };
        let relies_on = self.effects.relies_on.filter(|&it| it < place);
        if relies_on.is_none() || outcome.is_err() {
            self.effects.known.insert(function, outcome);
        }
        self.effects.relies_on = relies_on.into_iter().chain(outer).min();
        outcome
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
        let base = self.base(Entity::Class(class));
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
            let leading = arguments.and_then(|arguments| arguments.get(..=index)).ok_or(Escapes)?;
            let is_spread = |&node: &NodeId| matches!(here.model()[node].expr, Expr::Spread(_));
            if leading.iter().any(is_spread) { Err(Escapes) } else { Ok(here.with(leading[index])) }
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
        let value = self.value(callback);
        match self.target(value, CallKind::Plain) {
            Target::Function(function, Certainty::Exact) => {
                let effects = self.effects_of(function)?;
                self.step(Err(Escapes), |this| {
                    this.add_callee(frame, function, effects, None, seed)
                })
            }
            Target::Builtin { signature, .. } if signature.effect == Effect::None => Ok(()),
            // Data where a callback may go, such as `JSON.stringify`'s `null`.
            _ if value == Value::Nothing
                || value
                    .shape()
                    .is_some_and(|shape| shape != Shape::FUNCTION && shape.is_instance()) =>
            {
                Ok(())
            }
            _ => Err(Escapes),
        }
    }
}
