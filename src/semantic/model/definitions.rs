//! An index, by name, of the properties that a file defines outside literals and class bodies.

use rustc_hash::{FxHashMap, FxHashSet};

use super::writes::{Change, Key};
use super::*;
use crate::knowledge::STUBBING_METHODS;

/// An object with more properties than this gets an index.
const PROPERTIES_SCANNED: usize = 128;

pub struct Definitions {
    /// Sorted by name.
    members: Vec<(NameId, MemberDefinition)>,
    /// The names under which any object or class of the file has a function.
    methods: FxHashSet<NameId>,
    /// The object literals that get members under keys which are not spelt out.
    open_objects: FxHashSet<ObjectId>,
    /// Where each name first and last occurs among the properties of a large object.
    places: FxHashMap<(ObjectId, NameId), (usize, usize)>,
}

#[derive(Clone, Copy, Debug)]
pub struct MemberDefinition {
    pub owner: Owner,
    pub source: Source,
}

#[derive(Clone, Copy, Debug)]
pub enum Owner {
    Expression(NodeId),
    Namespace(BindingId),
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// An assignment, or the value that a property is defined with.
    Value(NodeId),
    Annotation(NodeId),
    Getter(NodeId),
    Unknown,
}

impl Model {
    pub(in crate::semantic) fn member_definitions(
        &self,
        name: NameId,
    ) -> &[(NameId, MemberDefinition)] {
        let all = &self.definitions().members;
        let from = &all[all.partition_point(|&(other, _)| other < name)..];
        &from[..from.partition_point(|&(other, _)| other == name)]
    }

    /// Whether any object or class of this file has a member of that name.
    pub fn defines_member(&self, name: &str) -> bool {
        let names = self.defined_members.get_or_init(|| {
            let properties = self.objects().iter().flat_map(|object| &self[object.properties]);
            properties.filter_map(|property| property.name).collect()
        });
        self.find_name(name).is_some_and(|name| names.contains(&name)) || self.assigns_member(name)
    }

    /// Whether the file sets a property of that name on any existing object.
    pub fn assigns_member(&self, name: &str) -> bool {
        self.find_name(name).is_some_and(|name| !self.member_definitions(name).is_empty())
    }

    /// A run of an object's properties that includes all those with this name.
    pub(in crate::semantic) fn properties_around(
        &self,
        object: ObjectId,
        name: NameId,
    ) -> &[Property] {
        let all = &self[self[object].properties];
        if all.len() <= PROPERTIES_SCANNED {
            return all;
        }
        self.definitions()
            .places
            .get(&(object, name))
            .map_or(&[], |&(first, last)| &all[first..=last])
    }

    pub(in crate::semantic) fn defines_method(&self, name: &str) -> bool {
        self.find_name(name).is_some_and(|name| self.definitions().methods.contains(&name))
    }

    pub(in crate::semantic) fn takes_unknown_members(&self, object: ObjectId) -> bool {
        self.definitions().open_objects.contains(&object)
    }

    fn definitions(&self) -> &Definitions {
        self.definitions.get_or_init(|| self.index_definitions())
    }

    fn index_definitions(&self) -> Definitions {
        let (mut all, mut open_objects) = (Vec::new(), FxHashSet::default());
        let mut add = |name, owner, source| all.push((name, MemberDefinition { owner, source }));
        for write in self.property_writes() {
            let name = match write.key {
                Key::Name(name) => name,
                Key::Computed(key) if let Expr::String(name) = self[key].expr => name,
                _ => {
                    open_objects.extend(self.object_at(write.object));
                    continue;
                }
            };
            let source = match write.change {
                Change::Assign(AssignOp::Assign, value) | Change::Define(value) => {
                    Source::Value(value)
                }
                Change::Assign(..) => Source::Value(write.site),
                Change::Accessor(getter) => getter.map_or(Source::Unknown, Source::Getter),
                Change::Delete => continue,
            };
            add(name, Owner::Expression(write.object), source);
        }
        for (call, _) in self.calls_named(&Vec::from_iter(STUBBING_METHODS.iter())) {
            if let &[object, key, ..] = &self[call.arguments]
                && let Expr::String(name) = self[key].expr
            {
                add(name, Owner::Expression(object), Source::Unknown);
            }
        }
        for &(target, annotation) in &self.annotated_members {
            if let Expr::Member { object, name, .. } = self[target].expr {
                add(name, Owner::Expression(object), Source::Annotation(annotation));
            }
        }
        for &(namespace, name, value) in &self.namespace_members {
            add(name, Owner::Namespace(namespace), Source::Value(value));
        }
        all.sort_by_key(|&(name, _)| name);
        let assigned = all.iter().filter_map(|&(name, definition)| match definition.source {
            Source::Value(value) => Some((name, value)),
            _ => None,
        });
        let properties = self.objects().iter().flat_map(|object| &self[object.properties]);
        let declared = properties.filter_map(|property| Some((property.name?, property.value)));
        let is_method =
            |&(_, value): &(NameId, NodeId)| matches!(self[value].expr, Expr::Function(_));
        let methods = assigned.chain(declared).filter(is_method).map(|(name, _)| name).collect();
        Definitions { members: all, methods, open_objects, places: self.index_large_objects() }
    }

    fn index_large_objects(&self) -> FxHashMap<(ObjectId, NameId), (usize, usize)> {
        let mut places = FxHashMap::default();
        for (id, object) in
            self.objects.iter().filter(|(_, it)| self[it.properties].len() > PROPERTIES_SCANNED)
        {
            for (place, property) in self[object.properties].iter().enumerate() {
                if let Some(name) = property.name {
                    places.entry((id, name)).or_insert((place, place)).1 = place;
                }
            }
        }
        places
    }
}
