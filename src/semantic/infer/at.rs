//! Ids that are valid across files.

use std::hash::{Hash, Hasher};

use crate::semantic::{Model, Module, NameId};

/// An id together with the module that it belongs to.
#[derive(Clone, Copy)]
pub struct At<'m, T> {
    pub module: &'m Module,
    pub id: T,
}

impl<'m, T> At<'m, T> {
    pub fn model(&self) -> &'m Model {
        &self.module.model
    }

    /// Another id of the same module.
    pub fn with<U>(&self, id: U) -> At<'m, U> {
        At { module: self.module, id }
    }

    pub fn is_in(&self, module: &Module) -> bool {
        std::ptr::eq(self.module, module)
    }
}

impl<'m, T: Copy> At<'m, T>
where
    Model: std::ops::Index<T>,
{
    pub fn get(&self) -> &'m <Model as std::ops::Index<T>>::Output {
        &self.model()[self.id]
    }
}

impl<T: PartialEq> PartialEq for At<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.is_in(other.module)
    }
}

impl<T: Eq> Eq for At<'_, T> {}

impl<T: Hash> Hash for At<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.module, state);
        self.id.hash(state);
    }
}

impl<'m> At<'m, NameId> {
    /// The same name in another module, if that mentions it.
    pub(super) fn translated(self, module: At<'m, ()>) -> Option<Self> {
        if self.is_in(module.module) { Some(self) } else { module.name(self.get()) }
    }
}

impl<'m> At<'m, ()> {
    pub(super) fn name(self, text: &str) -> Option<At<'m, NameId>> {
        self.model().find_name(text).map(|name| self.with(name))
    }
}
