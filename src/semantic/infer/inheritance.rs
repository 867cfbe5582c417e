//! What an object gets from its bases and from what is spread into it.

use super::Inference;
use super::value::{Cause, Certainty, Entity, Lazy, LibraryItem, Meaning, Scope, Value};
use crate::builtins::Shape;
use crate::semantic::ObjectKind;

/// How many of an object's spreads or bases are searched.
const SPREADS: usize = 256;

impl<'m> Inference<'m> {
    pub(super) fn inherited(
        &mut self,
        entity: Entity<'m>,
        scope: Scope<'m>,
        name: &'m str,
    ) -> Value<'m> {
        let Entity::Object(object) = entity else {
            let builtin = match entity {
                Entity::Function(_) | Entity::Class(_) => Shape::FUNCTION,
                _ => Shape::OBJECT,
            };
            let base = self.base(entity, scope).unwrap_or(Value::of(builtin));
            return self.lookup(base, name, Meaning::Value);
        };
        let is_type = object.get().kind == ObjectKind::Type;
        let has_more = object.model()[object.get().spreads].len() > SPREADS;
        let mut missing = if has_more { Value::Unknown(Cause::Budget) } else { Value::Absent };
        for &spread in object.model()[object.get().spreads].iter().rev().take(SPREADS) {
            let source = self.within(scope, |this| this.definition(object.with(spread)));
            match self.lookup(source, name, Meaning::Value) {
                Value::Absent => {}
                // Of an interface's bases, the ones that can be seen are worth a look.
                unknown @ Value::Unknown(_) if is_type => missing = unknown,
                found => return self.never_absent(found),
            }
        }
        match Shape::OBJECT.member(name) {
            Some(member) => self.builtin_member(member, Value::of(Shape::OBJECT)),
            None if is_type && !name.ends_with([')', ']']) => self
                .index_signature(Value::User(entity, Certainty::Replaceable, scope))
                .unwrap_or(missing),
            None => missing,
        }
    }

    /// The next object on an entity's prototype chain.
    pub(super) fn base(&mut self, entity: Entity<'m>, scope: Scope<'m>) -> Option<Value<'m>> {
        let base = match entity {
            Entity::Class(class) => {
                let base = class.with(class.get().base?);
                self.within(scope, |this| this.definition(base))
            }
            Entity::InstanceOf(class) => {
                let base = self.base(Entity::Class(class), scope)?;
                let given = class.with(&class.model()[class.get().base_type_arguments]);
                let arguments = self.within(scope, |this| this.deferred(given));
                self.each(base, |this, base| this.instantiated(base, &arguments))
            }
            Entity::MadeBy(function) => {
                let name = function.with(()).name("prototype")?;
                Some(self.own_member(Entity::Function(function), None, name, Meaning::Value))
                    .filter(|&it| it != Value::Absent)?
            }
            _ => return None,
        };
        Some(self.never_absent(base))
    }

    /// Whether a value may be an instance of a built-in, or of a class or type that extends it.
    pub fn may_be_instance_of(&mut self, value: Value<'m>, shape: Shape) -> bool {
        value.options().any(|option| self.as_instance_of(option, shape).is_some())
    }

    /// The type arguments with which a single value is an instance of a built-in.
    pub(super) fn as_instance_of(
        &mut self,
        value: Value<'m>,
        shape: Shape,
    ) -> Option<&'m [Lazy<'m>]> {
        let (entity, scope) = match value {
            Value::Builtin(own, arguments) => return own.is_a(shape).then_some(arguments),
            Value::Library(library, _) if let LibraryItem::Object(api) = library.item => {
                return api.builtin_base()?.is_a(shape).then_some(&[]);
            }
            Value::User(entity, _, scope) => (entity, scope),
            _ => return None,
        };
        self.step(None, |this| match entity {
            Entity::Object(object) if object.get().kind == ObjectKind::Type => {
                object.model()[object.get().spreads].iter().find_map(|&base| {
                    let base = this.within(scope, |this| this.definition(object.with(base)));
                    this.as_instance_of(base, shape)
                })
            }
            Entity::InstanceOf(_) | Entity::MadeBy(_) => {
                let base = this.base(entity, scope)?;
                this.as_instance_of(base, shape)
            }
            _ => None,
        })
    }
}
