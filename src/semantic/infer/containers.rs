//! What built-ins hold: arrays, promises, collections and the types in the tables.

use super::Inference;
use super::at::At;
use super::substitutions::MOST_WEIGHT;
use super::value::{Cause, Lazy, Value, weight_of};
use crate::builtins::{Member, Shape, Type, TypeView};
use crate::semantic::{Expr, ImportStyle, NodeId};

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
                let item = items.with(items.model().item_at(items.id, position)?);
                Some(self.force(Lazy::Node(item, scope)))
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

    pub(super) fn pair(&self, key: Lazy<'m>, value: Lazy<'m>) -> Value<'m> {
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

    pub(super) fn builtin_type(&mut self, of: Type, receiver: Value<'m>) -> Value<'m> {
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
}
