//! Looks a property up on a value: in literals, classes, prototypes and assignments.

use super::Inference;
use super::at::At;
use super::query::Query;
use super::substitutions::is_settled;
use super::value::{Cause, Certainty, Entity, Meaning, Scope, Value};
use crate::builtins::Shape;
use crate::semantic::model::definitions::{MemberDefinition, Owner, Source};
use crate::semantic::model::*;

/// A name that one file assigns more often than this is not traced.
const DEFINITIONS: usize = 256;

impl<'m> Inference<'m> {
    pub(super) fn member_expression(
        &mut self,
        object: At<'m, NodeId>,
        name: At<'m, NameId>,
    ) -> Value<'m> {
        if name.get() == "exports" && object.model().global_name(object.id) == Some("module") {
            return self.commonjs_exports(object.with(()));
        }
        // A part that is loaded by its folder's `index` may reach back for that one's exports.
        if name.get() == "exports"
            && object.model().dotted_path(object.id).as_deref() == Some("module.parent")
            && let Some(index) = self.index_file(object.with(()))
        {
            let exports = self.commonjs_exports(index);
            return self.replaceable(exports);
        }
        let receiver = self.value(object);
        self.member_of(object, receiver, name)
    }

    /// The member of an expression whose value is `receiver`.
    pub(super) fn member_of(
        &mut self,
        object: At<'m, NodeId>,
        receiver: Value<'m>,
        name: At<'m, NameId>,
    ) -> Value<'m> {
        self.each(receiver.defined(), |this, receiver| {
            let found = match (this.lookup(receiver, name.get(), Meaning::Value), receiver) {
                (_, Value::Unknown(_) | Value::Opaque(_))
                    if let Some(assigned) = this.assigned_to_place(object, name) =>
                {
                    assigned
                }
                // The file that asks may have replaced the member itself.
                (found, Value::User(entity, ..)) if !entity.module().is_in(name.module) => {
                    let defined =
                        this.within(None, |this| this.defined(entity, name, Meaning::Value));
                    this.union_of_present(found, defined)
                }
                (found, _) => found,
            };
            let is_empty = found.is_nullish() || found.options().any(|it| it == Value::Absent);
            match is_empty && !this.is_closed(object, receiver, name) {
                true => this.or_unseen(this.never_absent(found), Cause::OpenObject),
                false => found,
            }
        })
    }

    /// Gives `Absent` for a member that is not among those in sight.
    pub(super) fn lookup(
        &mut self,
        object: Value<'m>,
        name: &'m str,
        meaning: Meaning,
    ) -> Value<'m> {
        match object {
            Value::Builtin(shape, arguments) => match shape.member(name) {
                Some(member) => self.builtin_member(member, object),
                // One of Node's modules is its own default export.
                None if name == "default" && !shape.is_instance() => object,
                None if shape == Shape::OBJECT && !arguments.is_empty() => self.contents(object),
                None => Value::Absent,
            },
            Value::Native(_) | Value::Promisified => {
                self.lookup(Value::of(Shape::FUNCTION), name, meaning)
            }
            Value::User(entity, certainty, scope) => self
                .step(Value::Unknown(Cause::Budget), |this| {
                    this.user_member(entity, certainty, scope, name, meaning)
                }),
            Value::Library(library, certainty) => {
                self.library_member(library, certainty, name, meaning)
            }
            Value::Java(holder) => self.java_property(holder, name),
            Value::Union(_) => self.each(object.defined(), |this, option| match option {
                Value::Nullish | Value::Void => Value::Absent,
                _ => this.lookup(option, name, meaning),
            }),
            Value::Never => object,
            Value::Unknown(cause) | Value::Opaque(cause) => Value::Unknown(cause),
            Value::Absent | Value::Nullish | Value::Void => Value::Unknown(Cause::OpenObject),
        }
    }

    fn user_member(
        &mut self,
        entity: Entity<'m>,
        certainty: Certainty,
        scope: Scope<'m>,
        name: &'m str,
        meaning: Meaning,
    ) -> Value<'m> {
        match (entity, name) {
            (Entity::Class(_) | Entity::Function(_), "prototype") => {
                return self.instantiated(entity.exactly(), &[]);
            }
            (Entity::InstanceOf(class), "constructor") => {
                return Value::User(Entity::Class(class), certainty, None);
            }
            (Entity::Exports(module), _) => return self.export(module, name, meaning),
            _ => {}
        }
        let own_name = entity.module().name(name);
        let mut found =
            own_name.map_or(Value::Absent, |name| self.own_member(entity, scope, name, meaning));
        if found == Value::Absent {
            found = self.inherited(entity, scope, name);
        }
        if found == Value::Absent {
            found = self.mixed_in(entity, name);
        }
        let is_private =
            || own_name.is_some_and(|name| declared(entity, name.id).any(|it| it.is_private));
        match found.known() {
            Some(Value::User(Entity::Function(_), ..))
                if certainty != Certainty::Exact && !is_private() =>
            {
                self.replaceable(found)
            }
            _ => found,
        }
    }

    pub(super) fn own_member(
        &mut self,
        entity: Entity<'m>,
        scope: Scope<'m>,
        name: At<'m, NameId>,
        meaning: Meaning,
    ) -> Value<'m> {
        let query = Query::Member(entity, name.get(), meaning);
        let compute = |this: &mut Self| this.declared_or_defined(entity, name, meaning);
        let general = self.memoized(query, None, &compute);
        match general {
            _ if scope.is_none() || general == Value::Absent => general,
            // A method only has to be told of the scope.
            Value::User(method @ Entity::Function(function), certainty, None)
                if declared(entity, name.id)
                    .any(|it| name.with(it.value) == function.with(function.get().node)) =>
            {
                Value::User(method, certainty, scope)
            }
            Value::Builtin(..) if is_settled(general) && !name.model().is_typescript() => general,
            _ => self.specialised(query, scope, &compute).unwrap_or(general),
        }
    }

    fn declared_or_defined(
        &mut self,
        entity: Entity<'m>,
        name: At<'m, NameId>,
        meaning: Meaning,
    ) -> Value<'m> {
        let mut value = Value::Absent;
        for property in declared(entity, name.id) {
            let held = name.with(property.value);
            value = match (property.kind, held.get().expr) {
                (PropertyKind::Setter, _) => continue,
                (PropertyKind::Getter, Expr::Function(getter)) => {
                    return self.result_within(name.with(getter), self.scope);
                }
                (PropertyKind::Field, Expr::Function(field)) => {
                    let field = name.with(field);
                    let initial = self.result_within(field, self.scope);
                    // An annotation outranks what is assigned, and a decorator may do anything.
                    if field.get().return_annotation.is_some()
                        || field.get().flags.contains(FunctionFlags::OPAQUE)
                    {
                        return self.replaceable(self.or_unseen(initial, Cause::OpenObject));
                    }
                    initial
                }
                _ => self.value(held),
            };
            value = self.never_absent(value);
            if property.is_optional {
                value = self.union(value, Value::Nullish);
            }
            if may_be_overwritten(entity, property) {
                let later = self.spread_after(entity, property, name.get());
                value = self.replaceable(self.union_of_present(value, later));
            }
        }
        let defined = self.defined(entity, name, meaning);
        self.union_of_present(value, defined)
    }

    /// What the spreads that follow a literal's property have under its name.
    fn spread_after(
        &mut self,
        entity: Entity<'m>,
        property: &Property,
        name: &'m str,
    ) -> Value<'m> {
        let Entity::Object(object) = entity else { return Value::Absent };
        let later = object.model()[object.get().spreads].iter().filter(|&&it| it > property.value);
        later.take(DEFINITIONS).fold(Value::Absent, |all, &spread| {
            let source = self.definition(object.with(spread));
            let found = self.lookup(source, name, Meaning::Value);
            self.union_of_present(all, found)
        })
    }

    pub(super) fn union_of_present(&self, one: Value<'m>, other: Value<'m>) -> Value<'m> {
        match (one, other) {
            (Value::Absent, value) | (value, Value::Absent) => value,
            _ => self.union(one, other),
        }
    }

    /// What the assignments in the name's module give to the entity's member.
    pub(super) fn defined(
        &mut self,
        entity: Entity<'m>,
        name: At<'m, NameId>,
        meaning: Meaning,
    ) -> Value<'m> {
        self.defined_where(name, meaning, |this, owner| {
            let owner = match owner {
                Owner::Expression(object) => this.value(name.with(object)),
                Owner::Namespace(binding) => this.variable(name.with(binding), None),
            };
            owner.options().any(|option| option.entity() == Some(entity))
        })
    }

    /// What the file assigns to `place.name`, where nothing else is known of the object.
    fn assigned_to_place(
        &mut self,
        place: At<'m, NodeId>,
        name: At<'m, NameId>,
    ) -> Option<Value<'m>> {
        let model = place.model();
        let definitions =
            Some(model.member_definitions(name.id)).filter(|it| it.len() <= DEFINITIONS)?;
        // Data comes and goes, but a function that is put on an object stays its method.
        let methods = definitions.iter().filter_map(|(_, it)| match (it.owner, it.source) {
            (Owner::Expression(owner), Source::Value(value))
                if model.is_same_place(owner, place.id) =>
            {
                Some(model.function_at(value))
            }
            _ => None,
        });
        let methods: Vec<_> = methods.collect::<Option<_>>()?;
        let value =
            self.union_of(methods, |_, method| Entity::Function(place.with(method)).exactly());
        (value != Value::Never).then(|| self.replaceable(value))
    }

    pub(super) fn defined_where(
        &mut self,
        name: At<'m, NameId>,
        meaning: Meaning,
        is_owner: impl Fn(&mut Self, Owner) -> bool,
    ) -> Value<'m> {
        let model = name.model();
        let definitions = model.member_definitions(name.id);
        if definitions.len() > DEFINITIONS {
            return Value::Unknown(Cause::Budget);
        }
        let mut own = Vec::from_iter(
            definitions.iter().map(|&(_, it)| it).filter(|it| is_owner(self, it.owner)),
        );
        // A namespace may have a type and a value of one name.
        let is_meant = |it: &MemberDefinition| {
            matches!(it.source, Source::Value(node) if model.access(node) == Access::Type)
                == (meaning == Meaning::Type)
        };
        if own.iter().any(is_meant) {
            own.retain(is_meant);
        }
        let mut value = Value::Absent;
        for definition in own {
            let given = match definition.source {
                Source::Value(source) => self.value(name.with(source)),
                Source::Annotation(annotation) => match self.annotation(name.with(annotation)) {
                    Value::Unknown(_) => continue,
                    declared => return declared,
                },
                Source::Getter(getter) if let Some(getter) = model.function_at(getter) => {
                    self.returns(name.with(getter))
                }
                Source::Getter(_) | Source::Unknown => Value::Unknown(Cause::OpenObject),
            };
            value = self.union_of_present(value, self.never_absent(given));
        }
        value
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
                let base = this.base(entity, None)?;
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
