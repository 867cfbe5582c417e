//! The members and exports that are asked for and not found, and those that there are instead.

use super::Inference;
use super::at::At;
use super::value::{Cause, Entity, Meaning, Value};
use crate::semantic::ImportStyle;
use crate::semantic::model::*;

const BASES: usize = 8;

/// A member that is not among those in sight.
#[derive(Clone, Copy)]
pub struct Lack<'m> {
    pub owner: Value<'m>,
    /// All of the owner's members are in sight, but for what a third file adds.
    pub is_closed: bool,
}

impl<'m> Inference<'m> {
    /// The module of the project that does not have what an import names.
    pub fn lacking_module(&mut self, import: At<'m, ImportId>) -> Option<Value<'m>> {
        let Import { specifier, what: Imported::Named(name) } = *import.get() else { return None };
        let (specifier, name) = (import.with(specifier), import.with(name).get());
        let module = self.program.imports.module(
            import.module,
            specifier.get(),
            ImportStyle::Import,
            false,
        )?;
        let module = At { module, id: () };
        (!module.lists_export(name) && self.import(import, Meaning::Value) == Value::Absent)
            .then(|| Entity::Exports(module).exactly())
    }

    pub fn lack(&mut self, object: At<'m, NodeId>, name: At<'m, NameId>) -> Option<Lack<'m>> {
        let owner = self.value(object).defined();
        if !matches!(owner, Value::Builtin(..) | Value::User(..)) {
            return None;
        }
        match self.lookup(owner, name.get(), Meaning::Value) {
            Value::Absent => Some(Lack {
                owner,
                is_closed: self.member_of(object, owner, name) == Value::Absent,
            }),
            Value::Unknown(Cause::OpenObject)
                if owner.entity().is_some_and(|it| matches!(it, Entity::Exports(_))) =>
            {
                Some(Lack { owner, is_closed: false })
            }
            _ => None,
        }
    }

    /// The names that an object may have, of which [`Self::has_member`] tells those that it has.
    pub fn possible_members(&mut self, owner: Value<'m>) -> Vec<&'m str> {
        let (mut names, mut link) = (Vec::new(), Some(owner));
        for _ in 0..BASES {
            link = match link {
                Some(Value::User(entity, _, scope)) => {
                    let near = self.neighbourhood(entity.module()).iter();
                    names.extend(near.flat_map(|module| module.model().member_names()));
                    self.base(entity, scope)
                }
                Some(Value::Builtin(shape, _)) => {
                    names.extend(shape.members().map(|member| -> &str { member.name() }));
                    None
                }
                _ => break,
            };
        }
        names
    }

    /// The function that an object has under a name.
    pub fn method(&mut self, owner: Value<'m>, name: &'m str) -> Option<At<'m, FunctionId>> {
        match self.step(Value::Absent, |this| this.lookup(owner, name, Meaning::Value)).entity()? {
            Entity::Function(function) => Some(function),
            _ => None,
        }
    }

    pub fn has_member(&mut self, owner: Value<'m>, name: &'m str) -> bool {
        if let Some(shape) = owner.shape() {
            return shape.member(name).is_some();
        }
        match self.step(Value::Absent, |this| this.lookup(owner, name, Meaning::Value)) {
            Value::Absent | Value::Unknown(Cause::OpenObject) => false,
            found => found.known().is_some() || owner.entity().is_some(),
        }
    }
}

impl At<'_, ()> {
    fn lists_export(self, name: &str) -> bool {
        let named = &self.model().exports.named;
        self.name(name).is_some_and(|name| named.binary_search_by_key(&name.id, |it| it.0).is_ok())
    }
}
