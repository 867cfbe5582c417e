//! Every way in which a file sets or deletes a property.

use std::borrow::Cow;

use super::*;
use crate::source::Span;

const DEFINERS: [&str; 9] = [
    "defineProperty",
    "defineProperties",
    "assign",
    "extend",
    "setPrototypeOf",
    "set",
    "deleteProperty",
    "__defineGetter__",
    "__defineSetter__",
];

/// A longer list is data, and each write in its loop would go through all of it.
const MOST_ITEMS: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct PropertyWrite {
    /// The assignment, `delete` or call that does it.
    pub site: NodeId,
    /// The key, where one call sets several.
    pub key_span: Option<Span>,
    pub object: NodeId,
    pub key: Key,
    pub change: Change,
}

#[derive(Clone, Copy, Debug)]
pub enum Key {
    Name(NameId),
    Computed(NodeId),
    /// What `setPrototypeOf` changes.
    Prototype,
    /// All the properties of an object that the file does not spell out.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub enum Change {
    Assign(AssignOp, NodeId),
    /// A descriptor's `value`.
    Define(NodeId),
    /// An accessor, with its getter, or a descriptor that cannot be read.
    Accessor(Option<NodeId>),
    Delete,
}

impl Model {
    pub(in crate::semantic) fn property_writes(&self) -> &[PropertyWrite] {
        self.property_writes.get_or_init(|| {
            let mut writes: Vec<_> =
                self.member_writes.iter().filter_map(|&target| self.direct_write(target)).collect();
            for (call, name) in self.calls_named(&DEFINERS) {
                self.writes_of_call(call, name, &mut writes);
            }
            writes
        })
    }

    /// The few of [`Self::property_writes`] whose object may be a global or a member of one.
    pub(in crate::semantic) fn writes_to_globals(&self) -> &[PropertyWrite] {
        self.writes_to_globals.get_or_init(|| {
            let writes = self.property_writes().iter().copied();
            writes.filter(|write| !self.native_paths(write.object).is_empty()).collect()
        })
    }

    fn direct_write(&self, target: NodeId) -> Option<PropertyWrite> {
        let (object, key) = match self[target].expr {
            Expr::Member { object, name, .. } => (object, Key::Name(name)),
            Expr::Index { object, key, .. } => (object, Key::Computed(key)),
            _ => return None,
        };
        let change = self
            .assignment_to(target)
            .map_or(Change::Delete, |(op, value)| Change::Assign(op, value));
        Some(PropertyWrite { site: target.next(), key_span: None, object, key, change })
    }

    fn writes_of_call(
        &self,
        call: &Call,
        name: &str,
        writes: &mut Vec<PropertyWrite>,
    ) -> Option<()> {
        let (owner, _) = self.member(self.origin(call.callee))?;
        let argument = |index| self.argument(call, index);
        let mut add = |object, key, key_span, change| {
            writes.push(PropertyWrite { site: call.node, key_span, object, key, change });
        };
        if name.starts_with("__") {
            let getter = argument(1).filter(|_| name == "__defineGetter__");
            add(owner, Key::Computed(argument(0)?), None, Change::Accessor(getter));
            return Some(());
        }
        let object = argument(0)?;
        // Many libraries have their own `Object.assign`, but not every `extend` is one.
        let is_library_copy = matches!(name, "assign" | "extend")
            && self
                .native_path(object)
                .is_some_and(|it| it.is_prototype() || it.is_global_object());
        let called = match is_library_copy {
            true => ("Object", "assign"),
            false => (self.last_name(self.origin(owner))?, name),
        };
        let (key, change) = match called {
            ("Object" | "Reflect", "setPrototypeOf") => {
                add(object, Key::Prototype, None, Change::Define(argument(1)?));
                return Some(());
            }
            ("Object" | "Reflect", "defineProperty") => {
                (argument(1)?, self.descriptor(argument(2)?))
            }
            ("Reflect", "set") => (argument(1)?, Change::Assign(AssignOp::Assign, argument(2)?)),
            ("Reflect", "deleteProperty") => (argument(1)?, Change::Delete),
            ("Object", "assign" | "defineProperties") => {
                for &source in &self[call.arguments][1..] {
                    let Some(literal) = self.object_at(source) else {
                        add(object, Key::Unknown, None, Change::Accessor(None));
                        continue;
                    };
                    for property in &self[self[literal].properties] {
                        let change = match property.kind {
                            PropertyKind::Getter => Change::Accessor(Some(property.value)),
                            _ if name != "defineProperties" => {
                                Change::Assign(AssignOp::Assign, property.value)
                            }
                            _ => self.descriptor(property.value),
                        };
                        add(
                            object,
                            property.name.map_or(Key::Unknown, Key::Name),
                            Some(property.key),
                            change,
                        );
                    }
                }
                return Some(());
            }
            _ => return None,
        };
        add(object, Key::Computed(key), None, change);
        Some(())
    }

    fn descriptor(&self, descriptor: NodeId) -> Change {
        let part = |name| self.property(self.object_at(descriptor)?, name);
        part("value").map_or_else(|| Change::Accessor(part("get")), Change::Define)
    }

    /// The names that a key can have: one constant, or each of a list that a loop runs over.
    pub(in crate::semantic) fn key_names(&self, key: Key) -> Vec<Cow<'_, str>> {
        let key = match key {
            Key::Name(name) => return vec![Cow::Borrowed(&self[name])],
            Key::Computed(key) => self.origin(key),
            Key::Prototype => return vec![Cow::Borrowed("__proto__")],
            Key::Unknown => return Vec::new(),
        };
        if let Some(constant) = self.constant_string(key) {
            return vec![constant];
        }
        let items = self.items_iterated(key).iter();
        items.map(|&item| self.constant_string(item)).collect::<Option<_>>().unwrap_or_default()
    }

    /// The items of the array literal that `node` is any one of.
    pub(in crate::semantic) fn items_iterated(&self, node: NodeId) -> &[NodeId] {
        let list = match self[self.origin(node)].expr {
            Expr::ElementOf(list, _) => Some(list),
            Expr::Index { object, .. } => Some(object),
            Expr::Name { binding: Some(binding), .. } => self.list_iterated_by(binding),
            _ => None,
        };
        match list.map(|list| self[self.origin(list)].expr) {
            Some(Expr::Array(items)) if self[items].len() <= MOST_ITEMS => &self[items],
            _ => &[],
        }
    }

    /// The `list` of `list.forEach((parameter) => ...)`.
    fn list_iterated_by(&self, parameter: BindingId) -> Option<NodeId> {
        let call = self.passed_to(self[parameter].function)?;
        let (list, "forEach" | "map") = self.member(call.callee)? else { return None };
        (self.parameter_index(parameter) == Some(0)).then_some(list)
    }
}
