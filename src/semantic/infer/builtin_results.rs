//! The results of built-ins that depend on the receiver or the arguments, and what they pass on.

use super::Inference;
use super::at::At;
use super::substitutions::is_settled;
use super::value::{Cause, Entity, Lazy, Value};
use crate::builtins::{Effect, Member, Shape, Signature};
use crate::semantic::{CallId, NodeId};

impl<'m> Inference<'m> {
    pub(super) fn builtin_result(
        &mut self,
        call: At<'m, CallId>,
        (signature, member): (Signature, Option<Member>),
        receiver: Value<'m>,
        arguments: &[NodeId],
    ) -> Value<'m> {
        let listed = |this: &mut Self| this.builtin_type(signature.returns, receiver);
        let arguments = call.with(arguments);
        let particular = match member {
            None => self.constructed(call, signature),
            Some(member) if member.owner().is_instance() => {
                self.method_result(member, receiver, arguments)
            }
            Some(member) => self.static_result(member, signature, arguments),
        };
        particular.unwrap_or_else(|| listed(self))
    }

    /// `new Map<K, V>()` and `new Set(items)`
    fn constructed(&mut self, call: At<'m, CallId>, signature: Signature) -> Option<Value<'m>> {
        let (model, shape) = (call.model(), signature.returns.shape()?);
        match model.type_arguments(call.get()) {
            [] if shape == Shape::SET => {
                let source = self.value(call.with(model.argument(call.get(), 0)?));
                let item = Lazy::Known(self.element(source, None));
                Some(self.container(shape, &[item]))
            }
            [] => None,
            given => Some(self.container(shape, &self.deferred(call.with(given)))),
        }
    }

    fn method_result(
        &mut self,
        member: Member,
        receiver: Value<'m>,
        arguments: At<'m, &[NodeId]>,
    ) -> Option<Value<'m>> {
        let held = match receiver.defined() {
            Value::Builtin(_, held) => held,
            _ => &[],
        };
        let iterator = Shape::named("Iterator")?;
        let argument = |this: &mut Self, index: usize| {
            Some(this.value(arguments.with(*arguments.id.get(index)?)))
        };
        Some(match (member.owner(), member.name()) {
            (Shape::FUNCTION, "bind") => match receiver.known()? {
                // Bound arguments shift those of each later call, which a result may rest on.
                Value::User(Entity::Function(it), ..)
                    if arguments.id.len() > 1
                        && !is_settled(self.returns(it))
                        && !self.returns(it).may_be(Shape::PROMISE) =>
                {
                    return None;
                }
                function => self.replaceable(function),
            },
            (Shape::ARRAY, "map") => {
                let results = Lazy::Results(argument(self, 0)?);
                self.container(Shape::ARRAY, &[results])
            }
            (Shape::ARRAY, "concat") => Value::of(receiver.shape()?),
            // A chain of promises, built up from a resolved one.
            (Shape::ARRAY, "reduce") => Some(Value::of(argument(self, 1)?.shape()?))
                .filter(|it| it.may_be(Shape::PROMISE))?,
            (Shape::PROMISE, "then") if arguments.id.len() == 1 => {
                let results = Lazy::Results(argument(self, 0)?);
                self.container(Shape::PROMISE, &[results])
            }
            (Shape::PROMISE, "catch") => {
                let results = Lazy::Results(argument(self, 0)?);
                self.container(Shape::PROMISE, &[self.either(*held.last()?, results)])
            }
            (Shape::PROMISE, "finally") => Value::Builtin(Shape::PROMISE, held),
            (owner, "get") if matches!(owner.name(), "Map" | "WeakMap") => self.contents(receiver),
            (Shape::ARRAY | Shape::SET | Shape::MAP, "values") => {
                self.container(iterator, &[*held.last()?])
            }
            (Shape::SET | Shape::MAP, "keys") => self.container(iterator, &[*held.first()?]),
            (Shape::MAP, "entries") => {
                self.container(iterator, &[Lazy::Known(self.pair(*held.first()?, *held.last()?))])
            }
            _ => return None,
        })
    }

    fn static_result(
        &mut self,
        member: Member,
        signature: Signature,
        arguments: At<'m, &[NodeId]>,
    ) -> Option<Value<'m>> {
        let first = arguments.with(*arguments.id.first()?);
        Some(match (member.owner().name(), member.name()) {
            ("ArrayConstructor", "from") => {
                let source = self.value(arguments.with(*arguments.id.get(1).unwrap_or(&first.id)));
                let item = match arguments.id.len() {
                    1 => Lazy::Known(self.element(source, None)),
                    _ => Lazy::Results(source),
                };
                self.container(Shape::ARRAY, &[item])
            }
            ("PromiseConstructor", "resolve") => {
                self.container(Shape::PROMISE, &[Lazy::Node(first, self.scope)])
            }
            ("PromiseConstructor", name @ ("all" | "race" | "any")) => {
                let Value::Builtin(Shape::ARRAY, [items]) = self.value(first).defined() else {
                    return None;
                };
                let all = Lazy::Known(self.container(Shape::ARRAY, &[Lazy::Awaited(items)]));
                self.container(Shape::PROMISE, &[if name == "all" { all } else { *items }])
            }
            ("ObjectConstructor", name @ ("values" | "entries")) => {
                let item = match self.value(first).defined() {
                    Value::Builtin(Shape::OBJECT, [.., last]) => *last,
                    object => Lazy::Known(self.index_signature(object)?),
                };
                let entry = Lazy::Known(self.pair(Lazy::Known(Value::of(Shape::STRING)), item));
                self.container(Shape::ARRAY, &[if name == "values" { item } else { entry }])
            }
            ("ObjectConstructor", "freeze" | "seal") => self.value(first),
            // The copy adds members that the first argument's own description lacks.
            (_, "assign") if signature.effect == Effect::ChangesFirstArgument => {
                match self.value(first) {
                    function @ Value::User(Entity::Function(_), ..) => function,
                    _ => Value::Opaque(Cause::OpenObject),
                }
            }
            (_, "create") if first.model().last_name(first.id) == Some("prototype") => {
                let prototype = self.value(first);
                self.replaceable(prototype)
            }
            _ => return None,
        })
    }

    /// What a built-in method passes to its callback at `index`.
    pub(super) fn passed_by_builtin(
        &mut self,
        method: Member,
        receiver: Value<'m>,
        index: usize,
    ) -> Value<'m> {
        match (method.owner(), method.name(), index, receiver.defined()) {
            (Shape::PROMISE, "then", 0, _) => {
                let settled = self.awaited(receiver.defined());
                self.replaceable(settled)
            }
            (Shape::MAP, "forEach", 1, Value::Builtin(_, &[key, _])) => self.force(key),
            (Shape::ARRAY, "reduce" | "reduceRight", 0, _) => Value::Unknown(Cause::Parameter),
            (Shape::ARRAY, "reduce" | "reduceRight" | "sort" | "toSorted", 1, _)
            | (Shape::ARRAY | Shape::SET | Shape::MAP, _, 0, _)
                if !matches!(
                    method.name(),
                    "push" | "unshift" | "add" | "set" | "splice" | "concat" | "fill"
                ) =>
            {
                self.contents(receiver)
            }
            (Shape::STRING, "replace" | "replaceAll", 0, _) => Value::of(Shape::STRING),
            _ => Value::Unknown(Cause::Parameter),
        }
    }
}
