//! Values that are one thing or another.

use smallvec::SmallVec;

use super::Inference;
use super::value::{Cause, Certainty, Lazy, Value};
use crate::builtins::Shape;

/// With more known options than this, a union keeps only whether it may be a promise.
const MOST_OPTIONS: usize = 4;

impl<'m> Inference<'m> {
    pub(super) fn union(&self, one: Value<'m>, other: Value<'m>) -> Value<'m> {
        match (one, other) {
            _ if one == other => return one,
            (Value::Never, value) | (value, Value::Never) => return value,
            _ => {}
        }
        let mut options = SmallVec::<[_; 8]>::from_iter(one.options());
        for new in other.options() {
            let merged = options.iter_mut().find_map(|old| Some((self.merged(*old, new)?, old)));
            match merged {
                Some((merged, old)) => *old = merged,
                None => options.push(new),
            }
        }
        let is_known = |option: &Value| option.known().is_some();
        if options.iter().filter(|it| is_known(it)).count() > MOST_OPTIONS
            || options.iter().any(|it| it.cause() == Some(Cause::ManyOptions))
        {
            let is_object =
                |it: &Value| matches!(it, Value::User(..) | Value::Library(..) | Value::Opaque(_));
            let are_objects = options.iter().all(|it| is_object(it) || it.is_nullish());
            let cause =
                options.iter().filter_map(|it| it.cause()).fold(Cause::ManyOptions, Cause::min);
            options.retain(|it| it.is_nullish() || it.may_be(Shape::PROMISE));
            options.push(if are_objects { Value::Opaque(cause) } else { Value::Unknown(cause) });
        }
        options.sort_by_key(|option| (option.is_nullish(), !is_known(option)));
        match options[..] {
            [only] => only,
            _ => Value::Union(self.arena.alloc_slice_copy(&options)),
        }
    }

    /// One option that stands for both, if they are of a kind.
    fn merged(&self, one: Value<'m>, other: Value<'m>) -> Option<Value<'m>> {
        Some(match (one, other) {
            _ if one == other => one,
            (Value::Opaque(a), Value::Opaque(b)) => Value::Opaque(a.min(b)),
            (Value::Unknown(a) | Value::Opaque(a), Value::Unknown(b) | Value::Opaque(b)) => {
                Value::Unknown(a.min(b))
            }
            (Value::Builtin(a, first), Value::Builtin(b, second)) if a == b => {
                let pairs = first.iter().zip(second).filter(|_| first.len() == second.len());
                self.container(a, &Vec::from_iter(pairs.map(|(&a, &b)| self.either(a, b))))
            }
            (Value::User(a, sure, scope), Value::User(b, other_sure, other_scope)) if a == b => {
                Value::User(a, sure.max(other_sure), scope.filter(|_| scope == other_scope))
            }
            (Value::Library(a, sure), Value::Library(b, other_sure)) if a.item == b.item => {
                Value::Library(a, sure.max(other_sure))
            }
            _ => return None,
        })
    }

    pub(super) fn either(&self, one: Lazy<'m>, other: Lazy<'m>) -> Lazy<'m> {
        fn includes<'m>(whole: Lazy<'m>, part: Lazy<'m>) -> bool {
            whole == part
                || matches!(whole, Lazy::Either(both) if both.iter().any(|&it| includes(it, part)))
        }
        match () {
            _ if includes(one, other) => one,
            _ if includes(other, one) => other,
            _ => Lazy::Either(self.arena.alloc([one, other])),
        }
    }

    pub(super) fn union_of<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut value_of: impl FnMut(&mut Self, T) -> Value<'m>,
    ) -> Value<'m> {
        let mut all = Value::Never;
        for item in items {
            let value = value_of(self, item);
            if self.is_cut_short() {
                return Value::Unknown(Cause::Budget);
            }
            all = self.union(all, value);
        }
        all
    }

    /// Applies an operation to each option.
    pub(super) fn each(
        &mut self,
        value: Value<'m>,
        mut operation: impl FnMut(&mut Self, Value<'m>) -> Value<'m>,
    ) -> Value<'m> {
        match value {
            Value::Union(options) => self.union_of(options.iter().copied(), operation),
            _ => operation(self, value),
        }
    }

    /// The options that `keeps` accepts.
    pub(super) fn filtered(
        &self,
        value: Value<'m>,
        keeps: impl Fn(Value<'m>) -> bool,
    ) -> Value<'m> {
        if value.options().all(&keeps) {
            return value;
        }
        value.options().filter(|&it| keeps(it)).fold(Value::Never, |all, it| self.union(all, it))
    }

    pub(super) fn replaceable(&self, value: Value<'m>) -> Value<'m> {
        match value {
            Value::User(entity, _, scope) => Value::User(entity, Certainty::Replaceable, scope),
            Value::Library(item, _) => Value::Library(item, Certainty::Replaceable),
            Value::Union(options) => {
                let options = options.iter().map(|&option| self.replaceable(option));
                Value::Union(self.arena.alloc_slice_fill_iter(options))
            }
            _ => value,
        }
    }

    /// A place that others can reach, and that is only ever seen to hold nothing, is filled by them.
    pub(super) fn or_unseen(&self, value: Value<'m>, cause: Cause) -> Value<'m> {
        let is_empty = value != Value::Never && value.is_nullish();
        if is_empty { self.union(Value::Unknown(cause), value) } else { value }
    }

    /// For an owner whose members cannot all be seen.
    pub(super) fn never_absent(&self, value: Value<'m>) -> Value<'m> {
        if !value.options().any(|option| option == Value::Absent) {
            return value;
        }
        self.union(
            self.filtered(value, |it| it != Value::Absent),
            Value::Unknown(Cause::OpenObject),
        )
    }
}
