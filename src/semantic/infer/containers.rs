//! What built-ins hold and give: arrays, promises, collections and the types in the tables.

use super::Inference;
use super::at::At;
use super::scopes::{MOST_WEIGHT, is_settled};
use super::value::{Cause, Entity, Lazy, Value, weight_of};
use crate::builtins::{Effect, Member, Shape, Signature, Type, TypeView};
use crate::semantic::{CallId, Expr, ImportStyle, NodeId};

/// How many items of an array literal are compared.
const ITEMS: usize = 16;

impl<'m> Inference<'m> {
    pub(super) fn container(&self, shape: Shape, arguments: &[Lazy<'m>]) -> Value<'m> {
        Value::Builtin(shape, self.type_arguments(arguments))
    }

    pub(super) fn type_arguments(&self, arguments: &[Lazy<'m>]) -> &'m [Lazy<'m>] {
        if arguments.is_empty() || weight_of(arguments) > MOST_WEIGHT {
            return &[];
        }
        self.arena.alloc_slice_copy(arguments)
    }

    pub(super) fn force(&mut self, lazy: Lazy<'m>) -> Value<'m> {
        self.step(Value::Unknown(Cause::Budget), |this| match lazy {
            Lazy::Known(value) => value,
            Lazy::Type(of) => this.builtin_type(of, Value::Unknown(Cause::Table)),
            Lazy::Node(node, scope) => this.within(scope, |this| this.value(node)),
            Lazy::Items(items, _) if items.id.len() > ITEMS => Value::Unknown(Cause::Contents),
            Lazy::Items(items, scope) => this.within(scope, |this| {
                this.union_of(items.id, |this, &item| this.item(items.with(item)))
            }),
            Lazy::Pair(both) | Lazy::Either(both) => this.union_of(*both, Self::force),
            Lazy::Results(callback) => this.results_of(callback),
            Lazy::Resolution(function, scope) => this.returned(function, scope),
            Lazy::Awaited(inner) => {
                let value = this.force(*inner);
                this.awaited(value)
            }
            Lazy::Imported(call) => this.module_named_by(call, ImportStyle::Import),
        })
    }

    fn item(&mut self, item: At<'m, NodeId>) -> Value<'m> {
        let Expr::Spread(source) = item.get().expr else { return self.value(item) };
        let source = self.value(item.with(source));
        self.element(source, None)
    }

    /// What an array or collection holds, to which anything of that form may have been added.
    pub fn contents(&mut self, container: Value<'m>) -> Value<'m> {
        let held = self.each(container.defined(), |this, container| match container {
            Value::Builtin(_, [.., last]) => this.force(*last),
            Value::Never => container,
            _ => Value::Unknown(container.cause().unwrap_or(Cause::Contents)),
        });
        self.replaceable(self.or_unseen(held, Cause::Contents))
    }

    /// What iterating gives: at one position, or at any.
    pub(super) fn element(&mut self, iterable: Value<'m>, position: Option<usize>) -> Value<'m> {
        self.each(iterable.defined(), |this, iterable| match iterable {
            Value::Builtin(Shape::STRING, _) => iterable,
            Value::Builtin(Shape::MAP, &[key, value]) => this.pair(key, value),
            Value::Builtin(Shape::ARRAY, &[items]) => {
                match position.and_then(|it| this.item_at(items, it)) {
                    Some(item) => this.replaceable(this.or_unseen(item, Cause::Contents)),
                    None => this.contents(iterable),
                }
            }
            Value::Builtin(shape, _) if shape != Shape::SET && shape.name() != "Iterator" => {
                Value::Unknown(Cause::Contents)
            }
            Value::Java(array) => this.java_element(array),
            _ => this.contents(iterable),
        })
    }

    fn item_at(&mut self, items: Lazy<'m>, position: usize) -> Option<Value<'m>> {
        match items {
            Lazy::Items(items, scope) => {
                let leading = items.id.get(..=position)?;
                let is_spread =
                    |&item: &NodeId| matches!(items.model()[item].expr, Expr::Spread(_));
                let item = Lazy::Node(items.with(leading[position]), scope);
                (!leading.iter().any(is_spread)).then(|| self.force(item))
            }
            Lazy::Pair(both) => Some(self.force(*both.get(position)?)),
            Lazy::Either(&[one, other]) => {
                let (one, other) = (self.item_at(one, position)?, self.item_at(other, position)?);
                Some(self.union(one, other))
            }
            Lazy::Awaited(&inner) => self.item_at(inner, position).map(|item| self.awaited(item)),
            _ => None,
        }
    }

    fn pair(&self, key: Lazy<'m>, value: Lazy<'m>) -> Value<'m> {
        self.container(Shape::ARRAY, &[Lazy::Pair(self.arena.alloc([key, value]))])
    }

    pub fn awaited(&mut self, value: Value<'m>) -> Value<'m> {
        self.step(Value::Unknown(Cause::Budget), |this| {
            this.each(value, |this, value| match value {
                // It may be a thenable.
                Value::Opaque(cause) => Value::Unknown(cause),
                _ => match this.as_instance_of(value, Shape::PROMISE) {
                    Some([.., settled]) => this.force(Lazy::Awaited(settled)),
                    Some([]) => Value::Unknown(Cause::Contents),
                    None => value,
                },
            })
        })
    }

    pub(super) fn builtin_member(&mut self, member: Member, receiver: Value<'m>) -> Value<'m> {
        match self.builtin_type(member.value(), receiver) {
            value if value.shape() == Some(Shape::FUNCTION) && member.signature().is_some() => {
                Value::Native(member)
            }
            value => value,
        }
    }

    fn builtin_type(&mut self, of: Type, receiver: Value<'m>) -> Value<'m> {
        match of.view() {
            TypeView::Unknown => Value::Unknown(Cause::Table),
            TypeView::Void => Value::Void,
            TypeView::Shape(shape) => Value::of(shape),
            TypeView::Receiver => {
                let is_builtin = receiver.defined().options().all(|it| it.shape().is_some());
                if is_builtin {
                    receiver.defined()
                } else {
                    Value::Unknown(receiver.cause().unwrap_or(Cause::Table))
                }
            }
            TypeView::Element => self.contents(receiver),
            TypeView::Array(item) => self.holding(Shape::ARRAY, item),
            TypeView::Promise(item) => self.holding(Shape::PROMISE, item),
        }
    }

    fn holding(&self, shape: Shape, item: Type) -> Value<'m> {
        match item.view() {
            TypeView::Unknown => Value::of(shape),
            _ => self.container(shape, &[Lazy::Type(item)]),
        }
    }

    /// The tables give a type; some results also depend on the receiver or the arguments.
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
