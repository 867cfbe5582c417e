//! Looks a property up on a value: in literals, classes, prototypes and assignments.

use super::{At, Certainty, Entity, Inference, Question, Value};
use crate::builtins::Shape;
use crate::semantic::definitions::{Owner, Source};
use crate::semantic::model::*;

/// A name that one file assigns more often than this is not traced.
const DEFINITIONS: usize = 256;

impl<'m> Inference<'m> {
    pub(super) fn member_expression(
        &mut self,
        object: At<'m, NodeId>,
        name: At<'m, NameId>,
    ) -> Value<'m> {
        match object.get().expr {
            Expr::Import(import) if !matches!(object.model()[import].what, Imported::Named(_)) => {
                self.imported_name(object.with(import), name)
            }
            _ if name.get() == "exports"
                && object.model().global_name(object.id) == Some("module") =>
            {
                self.commonjs_exports(object.with(()))
            }
            _ => {
                let object = self.value(object);
                self.member(object, name)
            }
        }
    }

    pub(super) fn member(&mut self, object: Value<'m>, name: At<'m, NameId>) -> Value<'m> {
        let found = self.lookup(object, name);
        match object.entity() {
            // The file that asks may have replaced the member itself.
            Some(entity) if !entity.module().is_in(name.module) => {
                found.join(self.defined(entity, name)).or_unknown()
            }
            _ => found.or_unknown(),
        }
    }

    /// Gives `Nothing` for a member that is not there.
    pub(super) fn lookup(&mut self, object: Value<'m>, name: At<'m, NameId>) -> Value<'m> {
        match object {
            Value::Builtin(shape, _) => match shape.member(name.get()) {
                Some(member) => self.builtin_member(member, object),
                // One of Node's modules is its own default export.
                None if name.get() == "default" && !shape.is_instance() => object,
                None if shape == Shape::OBJECT => self.contents(object),
                None => Value::Unknown,
            },
            Value::User(entity, certainty) => {
                self.step(Value::Unknown, |this| this.user_member(entity, certainty, name))
            }
            Value::Pending => Value::Pending,
            _ => Value::Unknown,
        }
    }

    fn user_member(
        &mut self,
        entity: Entity<'m>,
        certainty: Certainty,
        name: At<'m, NameId>,
    ) -> Value<'m> {
        match (entity, name.get()) {
            (Entity::Class(_) | Entity::Function(_), "prototype") => {
                return self.instance_of(entity.exactly());
            }
            (Entity::InstanceOf(class), "constructor") => {
                return Value::User(Entity::Class(class), certainty);
            }
            (Entity::Exports(module), _) => return self.export(module, name),
            _ => {}
        }
        let own_name = name.translated(entity.module());
        let own = own_name.map_or(Value::Nothing, |name| {
            self.remembered(Question::Member(entity, name.id), |this| this.own_member(entity, name))
        });
        let found = if own == Value::Nothing { self.inherited(entity, name) } else { own };
        let is_private =
            || own_name.is_some_and(|name| declared(entity, name.id).any(|it| it.is_private));
        match found {
            Value::User(Entity::Function(_), _)
                if certainty != Certainty::Exact && !is_private() =>
            {
                found.replaceable()
            }
            _ => found,
        }
    }

    fn own_member(&mut self, entity: Entity<'m>, name: At<'m, NameId>) -> Value<'m> {
        let mut value = Value::Nothing;
        for property in declared(entity, name.id) {
            let held = name.with(property.value);
            value = match (property.kind, held.get().expr) {
                (PropertyKind::Setter, _) => continue,
                (PropertyKind::Getter, Expr::Function(getter)) => {
                    return self.returns(name.with(getter)).or_unknown();
                }
                (PropertyKind::Field, Expr::Function(field)) => {
                    let field = name.with(field);
                    let initial = self.returns(field);
                    // An annotation outranks what is assigned, and a decorator may do anything.
                    if field.get().return_annotation.is_some()
                        || field.get().flags.contains(FunctionFlags::OPAQUE)
                    {
                        return initial.or_unknown().replaceable();
                    }
                    if initial == Value::Void { Value::Nothing } else { initial }
                }
                _ => self.value(held),
            };
            if may_be_overwritten(entity, property) {
                value = value.replaceable();
            }
        }
        value.join(self.defined(entity, name))
    }

    /// What the assignments in the name's module give to the entity's member.
    pub(super) fn defined(&mut self, entity: Entity<'m>, name: At<'m, NameId>) -> Value<'m> {
        let definitions = name.model().member_definitions(name.id);
        if definitions.len() > DEFINITIONS {
            return Value::Unknown;
        }
        let mut value = Value::Nothing;
        for &(_, definition) in definitions {
            let owner = match definition.owner {
                Owner::Expression(object) => self.value(name.with(object)),
                Owner::Namespace(binding) => self.binding(name.with(binding)),
            };
            if owner.entity() != Some(entity) {
                continue;
            }
            value = value.join(match definition.source {
                Source::Value(source) => self.value(name.with(source)),
                Source::Annotation(annotation) => match self.annotation(name.with(annotation)) {
                    Value::Unknown => continue,
                    declared => return declared,
                },
                Source::Getter(getter) => {
                    let getter = name.model().function_at(getter);
                    getter.map_or(Value::Unknown, |getter| self.returns(name.with(getter)))
                }
                Source::Unknown => Value::Unknown,
            });
        }
        value
    }

    fn inherited(&mut self, entity: Entity<'m>, name: At<'m, NameId>) -> Value<'m> {
        match entity {
            Entity::Object(object) => {
                for &spread in object.model()[object.get().spreads].iter().rev().take(DEFINITIONS) {
                    let source = self.value(object.with(spread));
                    match self.lookup(source, name) {
                        Value::Nothing => {}
                        // Of an interface's bases, the ones that can be seen are worth a look.
                        Value::Unknown if object.get().kind == ObjectKind::Type => {}
                        found => return found,
                    }
                }
                Value::Nothing
            }
            Entity::Function(_) => self.lookup(Value::of(Shape::FUNCTION), name),
            _ => match self.base(entity) {
                Value::Nothing => Value::Nothing,
                base => self.lookup(base, name),
            },
        }
    }

    /// The next object on an entity's prototype chain, or `Nothing`.
    pub(super) fn base(&mut self, entity: Entity<'m>) -> Value<'m> {
        match entity {
            Entity::Class(class) => {
                class.get().base.map_or(Value::Nothing, |base| self.value(class.with(base)))
            }
            Entity::InstanceOf(class) => {
                let base = self.base(Entity::Class(class));
                self.instance_of(base)
            }
            Entity::MadeBy(function) => match function.model().find_name("prototype") {
                Some(name) => self
                    .remembered(Question::Member(Entity::Function(function), name), |this| {
                        this.defined(Entity::Function(function), function.with(name))
                    }),
                None => Value::Nothing,
            },
            _ => Value::Nothing,
        }
    }

    /// Whether a value is an instance of a built-in, or of a class that extends it.
    pub fn is_instance_of(&mut self, value: Value<'m>, shape: Shape) -> bool {
        self.step(false, |this| match value {
            Value::Builtin(own, _) => own.is_a(shape),
            Value::User(entity, _) => {
                let base = this.base(entity);
                this.is_instance_of(base, shape)
            }
            _ => false,
        })
    }

    /// The getter or setter that an access runs, if the code declares one.
    pub(super) fn accessor(
        &mut self,
        object: Value<'m>,
        name: At<'m, NameId>,
        kind: PropertyKind,
    ) -> Option<At<'m, FunctionId>> {
        let entity = object.entity()?;
        let own = name.translated(entity.module()).and_then(|name| {
            let in_body = declared(entity, name.id).find(|it| it.kind == kind).map(|it| it.value);
            let function = in_body.or_else(|| self.defined_getter(entity, name))?;
            Some(name.with(name.model().function_at(function)?))
        });
        own.or_else(|| {
            self.step(None, |this| {
                let base = this.base(entity);
                this.accessor(base, name, kind)
            })
        })
    }

    fn defined_getter(&mut self, entity: Entity<'m>, name: At<'m, NameId>) -> Option<NodeId> {
        let mut definitions = name.model().member_definitions(name.id).iter().take(DEFINITIONS);
        definitions.find_map(|(_, definition)| match (definition.owner, definition.source) {
            (Owner::Expression(owner), Source::Getter(getter)) => {
                (self.value(name.with(owner)).entity() == Some(entity)).then_some(getter)
            }
            _ => None,
        })
    }
}

impl<'m> At<'m, NameId> {
    /// The same name in another module, if that mentions it.
    pub(super) fn translated(self, module: At<'m, ()>) -> Option<Self> {
        if self.is_in(module.module) {
            return Some(self);
        }
        module.model().find_name(self.get()).map(|name| module.with(name))
    }
}

/// The properties of this name in the entity's literal, class body or type.
fn declared(entity: Entity<'_>, name: NameId) -> impl Iterator<Item = &Property> {
    let candidates = match entity {
        Entity::Class(at) | Entity::InstanceOf(at) | Entity::Object(at) => {
            at.model().properties_around(at.id, name)
        }
        _ => &[],
    };
    let is_static = matches!(entity, Entity::Class(_));
    candidates
        .iter()
        .filter(move |property| property.name == Some(name) && property.is_static == is_static)
}

/// In `{ format() {}, ...options }`, or before `Object.assign(it, options)`, a member is only a
/// default.
fn may_be_overwritten(entity: Entity<'_>, property: &Property) -> bool {
    let Entity::Object(object) = entity else { return false };
    let last_spread = object.model()[object.get().spreads].last();
    last_spread.is_some_and(|&spread| spread > property.value)
        || object.model().takes_unknown_members(object.id)
}
