//! An index, by name, of the properties that a file defines outside literals and class bodies.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::writes::{Change, Key};
use super::*;
use crate::knowledge::STUBBING_METHODS;

/// An object with more properties than this gets an index.
const PROPERTIES_SCANNED: usize = 128;

pub struct Definitions {
    /// Sorted by name.
    members: Vec<(NameId, MemberDefinition)>,
    by_name: FxHashMap<NameId, Range<usize>>,
    /// The functions that any object or class of the file has, sorted by name.
    methods: Vec<(NameId, FunctionId)>,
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
    pub(in crate::semantic) fn all_member_definitions(&self) -> &[(NameId, MemberDefinition)] {
        &self.definitions().members
    }

    pub(in crate::semantic) fn member_definitions(
        &self,
        name: NameId,
    ) -> &[(NameId, MemberDefinition)] {
        let Definitions { members, by_name, .. } = self.definitions();
        by_name.get(&name).map_or(&[], |range| &members[range.clone()])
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

    /// Whether the file has given the same variable or property a member of that name further up.
    pub fn is_set_before(&self, place: NodeId, name: &str) -> bool {
        let definitions = self.find_name(name).map_or(&[][..], |it| self.member_definitions(it));
        definitions.iter().take(PROPERTIES_SCANNED).any(|(_, it)| {
            matches!(it.owner, Owner::Expression(owner) if owner < place && self.is_same_place(owner, place))
        })
    }

    /// Whether it may give an object from another file a member of that name: by a write, by a type
    /// that declares one, or by a literal that is passed on, as to `extend` or `implement`.
    pub fn may_extend_with(&self, name: &str) -> bool {
        let Some(name) = self.find_name(name) else { return false };
        let is_own = |object: NodeId| match self[self.origin(object)].expr {
            Expr::This(function) => {
                matches!(self[function].site, DefinitionSite::Member(class) if self[class].kind == ObjectKind::Class)
            }
            Expr::Object(_) => true,
            _ => {
                matches!(self.dotted_path(object).as_deref(), Some("exports" | "module.exports"))
                    && !self.passes_exports_on()
            }
        };
        let is_written = self.member_definitions(name).iter().any(|(_, it)| match it.owner {
            Owner::Expression(object) => !is_own(object),
            Owner::Namespace(_) => true,
        });
        let hands_over = |object: &Object| {
            let mut named = self[object.properties].iter().filter(|it| it.name == Some(name));
            match (object.kind, object.site) {
                (ObjectKind::Type, _) => {
                    (!self.ambient_values.is_empty() || self.goal() == Goal::Script)
                        && named.next().is_some()
                }
                (ObjectKind::Literal, DefinitionSite::Argument(_)) => {
                    named.any(|it| self.function_at(it.value).is_some())
                }
                _ => false,
            }
        };
        is_written || self.objects().iter().any(hands_over)
    }

    /// Whether `module.exports` may be an object that the file did not make.
    fn passes_exports_on(&self) -> bool {
        let definitions =
            self.find_name("exports").map_or(&[][..], |it| self.member_definitions(it));
        definitions.iter().any(
            |(_, it)| !matches!(it.source, Source::Value(value) if self.object_at(value).is_some()),
        )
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

    pub fn defines_method(&self, name: &str) -> bool {
        self.methods_named(name).next().is_some()
    }

    pub fn methods_named(&self, name: &str) -> impl Iterator<Item = FunctionId> + use<'_> {
        self.find_name(name).into_iter().flat_map(|name| {
            let all = &self.definitions().methods;
            let from = all[all.partition_point(|it| it.0 < name)..].iter();
            from.take_while(move |it| it.0 == name).map(|it| it.1)
        })
    }

    /// The names of all its objects' members and of its exports, some more than once.
    pub fn member_names(&self) -> impl Iterator<Item = &str> {
        let properties = self.objects().iter().flat_map(|object| &self[object.properties]);
        let others = self.definitions().members.iter().map(|it| it.0);
        let others = others.chain(self.exports.named.iter().map(|it| it.0));
        properties.filter_map(|property| property.name).chain(others).map(|name| &self[name])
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
        let method = |(name, value): (NameId, NodeId)| match self[value].expr {
            Expr::Function(function) => Some((name, function)),
            _ => None,
        };
        let mut methods = Vec::from_iter(assigned.chain(declared).filter_map(method));
        methods.sort_unstable();
        let mut by_name = FxHashMap::default();
        for (index, &(name, _)) in all.iter().enumerate() {
            by_name.entry(name).or_insert(index..index).end += 1;
        }
        Definitions {
            members: all,
            by_name,
            methods,
            open_objects,
            places: self.index_large_objects(),
        }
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
