//! What calling a function does besides computing its result. Whatever is unknown is an effect.

use rustc_hash::FxHashMap;

use super::ownership::Owner;
use super::{At, Callee, Certainty, Entity, Inference, Target, Value};
use crate::builtins::{Effect, Member, Shape};
use crate::semantic::model::*;

/// Reading one of these makes the browser lay out the page, and some code reads them for that alone.
const LAYOUT_PROPERTIES: [&str; 8] = [
    "offsetWidth",
    "offsetHeight",
    "offsetTop",
    "offsetLeft",
    "clientWidth",
    "clientHeight",
    "scrollTop",
    "scrollHeight",
];
const CALLBACK_WORDS: [&str; 9] =
    ["fn", "func", "cb", "callback", "handler", "replacer", "iterat", "visit", "collect"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purity {
    OnlyComputes,
    MayThrow,
    HasEffects,
}

/// The effects of a function, in terms of what its caller provides.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Effects {
    throws: bool,
    changes_this: bool,
    /// One bit for each parameter.
    changes_arguments: u32,
    calls_arguments: u32,
    /// The outermost enclosing function whose variables it changes.
    changes_locals_of: Option<FunctionId>,
}

/// An effect that no caller can keep to itself. It ends the search.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Escapes;

type Outcome<T = ()> = Result<T, Escapes>;

#[derive(Default)]
pub struct Memo<'m> {
    known: FxHashMap<At<'m, FunctionId>, Outcome<Effects>>,
    /// The functions being examined, each with what its recursive calls are assumed to do.
    open: Vec<(At<'m, FunctionId>, Effects)>,
    /// The lowest place in `open` that the current work has relied on.
    relies_on: Option<usize>,
}

/// Adds up the effects of the code in one function.
struct Frame<'m> {
    /// `None` when a single call is judged, so that every variable outlives it.
    function: Option<FunctionId>,
    module: At<'m, ()>,
    effects: Effects,
}

impl Frame<'_> {
    fn change(&mut self, owner: Owner) -> Outcome {
        match owner {
            Owner::Nobody => {}
            Owner::Locals(holder) if Some(holder) == self.function => {}
            Owner::This(holder) if Some(holder) == self.function => {
                self.effects.changes_this = true
            }
            Owner::Argument(holder, index) if Some(holder) == self.function => {
                self.effects.changes_arguments |= bit(index)?
            }
            Owner::Locals(holder) if holder != FunctionId::TOP_LEVEL && self.is_inside(holder) => {
                let outermost =
                    self.effects.changes_locals_of.map_or(holder, |other| other.min(holder));
                self.effects.changes_locals_of = Some(outermost);
            }
            _ => return Err(Escapes),
        }
        Ok(())
    }

    fn is_inside(&self, outer: FunctionId) -> bool {
        self.function
            .is_some_and(|own| self.module.model().function_chain(own).any(|it| it == outer))
    }

    /// Notes a call of one of the function's own parameters, if `callee` is one.
    fn call_parameter(&mut self, callee: NodeId) -> Outcome<bool> {
        let model = self.module.model();
        let own = model
            .binding_at(callee)
            .filter(|&it| Some(model[it].function) == self.function && !model[it].is_reassigned);
        let Some(index) = own.and_then(|binding| model.parameter_index(binding)) else {
            return Ok(false);
        };
        self.effects.calls_arguments |= bit(index)?;
        Ok(true)
    }
}

pub fn flushes_layout(property: &str) -> bool {
    LAYOUT_PROPERTIES.contains(&property)
}

fn bit(index: usize) -> Outcome<u32> {
    1_u32.checked_shl(index as u32).ok_or(Escapes)
}

fn bits(mask: u32) -> impl Iterator<Item = usize> {
    (0..(u32::BITS - mask.leading_zeros()) as usize).filter(move |index| mask >> index & 1 == 1)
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

    /// Getters, setters and iterators run code without a call in sight.
    fn add_hidden_call(&mut self, frame: &mut Frame<'m>, node: At<'m, NodeId>) -> Outcome {
        match node.get().expr {
            Expr::Member { access: Access::Type | Access::Call, .. } => Ok(()),
            Expr::Member { name, .. } if flushes_layout(&node.model()[name]) => Err(Escapes),
            Expr::Member { object, name, access, .. } => {
                let kind =
                    if access.writes() { PropertyKind::Setter } else { PropertyKind::Getter };
                let value = self.value(node.with(object));
                if is_observed(frame, object, &node.model()[name], value) {
                    return Err(Escapes);
                }
                let Some(accessor) = self.accessor(value, node.with(name), kind) else {
                    return Ok(());
                };
                let effects = self.effects_of(accessor)?;
                self.add_callee(frame, accessor, effects, Some(object), None)
            }
            Expr::ElementOf(source) | Expr::Spread(source) => self.add_iteration(node.with(source)),
            _ => Ok(()),
        }
    }

    fn add_iteration(&mut self, source: At<'m, NodeId>) -> Outcome {
        match self.value(source) {
            Value::Foreign | Value::User(Entity::InstanceOf(_) | Entity::MadeBy(_), _) => {
                Err(Escapes)
            }
            _ => Ok(()),
        }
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

    fn add_builtin(
        &mut self,
        frame: &mut Frame<'m>,
        call: At<'m, CallId>,
        callee: &Callee<'m>,
        effect: Effect,
        member: Option<Member>,
    ) -> Outcome {
        let model = call.model();
        let argument = |index: usize| {
            callee.arguments.and_then(|all| all.get(index)).map(|&node| call.with(node))
        };
        let receiver = callee.receiver.map(|(node, _)| call.with(node));
        let name = member.map_or("", Member::name);
        // `Array.from(steps())` and `new Set(steps())` run a generator to its end.
        if let (Some(source), "" | "from" | "fromEntries") = (argument(0), name)
            && model.call_at(model.origin(source.id)).is_some()
        {
            self.add_iteration(source)?;
        }
        match effect {
            Effect::None | Effect::CallsBack => {}
            Effect::Validates => frame.effects.throws = true,
            Effect::ChangesReceiver if is_stateless_regex(receiver) => {}
            Effect::ChangesReceiver => frame.change(self.owner(receiver.ok_or(Escapes)?))?,
            Effect::ChangesFirstArgument => {
                frame.change(self.owner(argument(0).ok_or(Escapes)?))?
            }
            Effect::FlushesLayout | Effect::Other => return Err(Escapes),
        }
        if effect != Effect::CallsBack && name != "sort" {
            return Ok(());
        }
        let owner = member.map(Member::owner);
        let comes_first = owner.is_some_and(|owner| owner.is_instance() && owner != Shape::STRING);
        let Some(callback) = argument(usize::from(!comes_first)) else {
            return callee.arguments.map(drop).ok_or(Escapes);
        };
        // A replacement is nearly always text, unless its name says otherwise.
        if owner == Some(Shape::STRING)
            && self.value(callback) == Value::Unknown
            && !is_named_like_callback(model, callback.id)
        {
            return Ok(());
        }
        let seed =
            callee.arguments.and_then(|all| all.get(1..2)).filter(|_| name.starts_with("reduce"));
        self.add_callback(frame, callback, seed)
    }
}

/// A read that something may be watching: any of a Proxy, or the `value` of a signal from outside.
fn is_observed(frame: &Frame, object: NodeId, property: &str, value: Value) -> bool {
    let model = frame.module.model();
    let Some(maker) = model.call_at(model.origin(object)) else { return false };
    let is_opaque = value.shape().is_none() && Some(maker.function) != frame.function;
    model.global_name(maker.callee) == Some("Proxy") || (property == "value" && is_opaque)
}

/// A loop that reads the clock is there to pass time.
fn is_clock_in_loop(model: &Model, call: NodeId) -> bool {
    let mut regions = std::iter::once_with(|| model.regions_around(call))
        .flatten()
        .take_while(|it| it.kind != RegionKind::Function);
    model.call_at(call).is_some_and(|it| {
        it.arguments.is_empty() && matches!(model.last_name(it.callee), Some("now" | "Date"))
    }) && regions.any(|region| region.kind == RegionKind::Loop)
}

/// Only the `g` and `y` flags make a regular expression remember its place.
fn is_stateless_regex(receiver: Option<At<'_, NodeId>>) -> bool {
    receiver.is_some_and(|node| {
        let model = node.model();
        matches!(model[model.origin(node.id)].expr, Expr::Regex { flags, .. } if !model[flags].contains(['g', 'y']))
    })
}

fn is_named_like_callback(model: &Model, node: NodeId) -> bool {
    let name = model
        .last_name(model.call_at(node).map_or(node, |call| call.callee))
        .unwrap_or_default()
        .to_ascii_lowercase();
    name == "f"
        || name == "bind"
        || CALLBACK_WORDS.iter().any(|word| name.starts_with(word) || name.ends_with(word))
}
