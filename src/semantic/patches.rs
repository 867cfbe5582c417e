//! Finds the built-ins that a file replaces, extends, polyfills or deletes.

use super::model::*;
use super::natives::NativePath;
use super::writes::{Change, Key, PropertyWrite};
use crate::builtins::{self, Host, Hosts, Level, Member, Shape};
use crate::source::Span;

/// Stands for a key that is only known when the code runs.
const UNKNOWN_KEY: &str = "*";
/// How many nodes of a condition are searched for a call that tries the patched member.
const TRIAL_NODES: usize = 64;

#[derive(Clone, Debug)]
pub struct Patch {
    /// Such as `JSON.stringify` or `fetch`.
    pub target: String,
    pub kind: PatchKind,
    /// The assignment, `delete` or call.
    pub span: Span,
    /// The key, where one call patches several members.
    pub key_span: Option<Span>,
    /// It puts back the original, which the file saved.
    pub restores: bool,
}

named_enum! {
    /// What a patch does to a built-in.
    pub enum PatchKind {
        Override = "override",
        /// It adds a member that no standard has.
        Extension = "extension",
        /// It adds a standard member after a feature test, or one that the target lacks.
        Polyfill = "polyfill",
        Delete = "delete",
    }
}

impl Model {
    /// The patches in source order, for code that runs on these hosts at this level.
    pub fn patches(&self, hosts: Hosts, level: Level) -> Vec<Patch> {
        let mut finder = Finder { model: self, hosts, level, patches: Vec::new() };
        for write in self.property_writes() {
            finder.property(write);
        }
        for name in self.free_names() {
            for reference in self.free_references(name) {
                finder.bare_global(reference, name);
            }
        }
        finder.patches.sort_by_key(|patch| (patch.span, patch.key_span));
        finder.patches
    }
}

struct Finder<'m> {
    model: &'m Model,
    hosts: Hosts,
    level: Level,
    patches: Vec<Patch>,
}

impl Finder<'_> {
    fn bare_global(&mut self, reference: NodeId, name: NameId) {
        let model = self.model;
        let change = match (model.assignment_to(reference), model.access(reference)) {
            (Some((op, value)), _) => Change::Assign(op, value),
            (None, Access::Delete) => Change::Delete,
            _ => return,
        };
        if !model.is_inside_with(reference) {
            let write = PropertyWrite {
                site: reference.next(),
                key_span: None,
                object: reference,
                key: Key::Name(name),
                change,
            };
            self.classify(&write, NativePath::default(), &model[name]);
        }
    }

    fn property(&mut self, write: &PropertyWrite) {
        let model = self.model;
        let Some(owner) = model.native_path(write.object) else { return };
        let root_exists =
            |root| builtins::global(root).is_some_and(|root| root.hosts().intersects(self.hosts));
        if !owner.segments().first().copied().is_none_or(root_exists) {
            return;
        }
        let names = model.key_names(write.key);
        if names.is_empty() {
            self.classify(write, owner, UNKNOWN_KEY);
        }
        for name in names {
            self.classify(write, owner, &name);
        }
    }

    fn classify(&mut self, write: &PropertyWrite, owner: NativePath, name: &str) {
        let (Some(kind), Some(target)) = (self.kind(write, owner, name), owner.join(name)) else {
            return;
        };
        let restores = match write.change {
            Change::Assign(AssignOp::Assign, value) | Change::Define(value) => {
                let saved = self.model.origin(value);
                self.model.last_name(saved).is_some()
                    && self.model.native_path(saved) == Some(target)
            }
            _ => false,
        };
        let target = if target.is_global_object() { name.to_owned() } else { target.to_string() };
        let span = self.model[write.site].span;
        self.patches.push(Patch { target, kind, span, key_span: write.key_span, restores });
    }

    fn kind(&self, write: &PropertyWrite, owner: NativePath, name: &str) -> Option<PatchKind> {
        let shape = owner.shape();
        // A class that the tables know by name only has no known members, but is a built-in.
        let is_class = || owner.segments().len() == 2 || shape.is_some();
        let is_shared = (owner.is_prototype() && is_class()) || shape.is_some_and(is_namespace);
        let member = match shape {
            _ if owner.is_global_object() => {
                Some(builtins::global(name).filter(|&global| self.is_host_global(write, global))?)
            }
            Some(shape) => shape.member(name),
            None => None,
        };
        let Some(member) = member else {
            return match write.change {
                _ if !is_shared => None,
                Change::Delete => None,
                _ if name == UNKNOWN_KEY && self.is_feature_tested(write, name) => {
                    Some(PatchKind::Polyfill)
                }
                // Loops over `console` wrap or silence its methods.
                _ if name == UNKNOWN_KEY && owner.segments() == ["console"] => {
                    Some(PatchKind::Override)
                }
                _ => Some(PatchKind::Extension),
            };
        };
        let is_assignment = matches!(write.change, Change::Assign(..));
        let is_data = member.signature().is_none() && !owner.is_global_object() && !is_shared;
        if !owner.is_prototype() && (member.is_writable() || (is_data && is_assignment)) {
            return None;
        }
        Some(match write.change {
            Change::Delete => PatchKind::Delete,
            _ if !member.exists_on(self.hosts, self.level) => PatchKind::Polyfill,
            _ if self.is_feature_tested(write, name) => PatchKind::Polyfill,
            _ => PatchKind::Override,
        })
    }

    /// Only Node has `global`, so `global.document = ...` sets up something that was missing.
    fn is_host_global(&self, write: &PropertyWrite, global: Member) -> bool {
        let on_node_only = self.model.global_name(write.object) == Some("global");
        let is_standard = global.hosts().contains(Host::None);
        is_standard
            || global.hosts().intersects(if on_node_only { Host::Node.into() } else { self.hosts })
    }

    fn is_feature_tested(&self, write: &PropertyWrite, name: &str) -> bool {
        let model = self.model;
        let keeps_original = match write.change {
            Change::Assign(AssignOp::OrAssign | AssignOp::NullishAssign, _) => true,
            Change::Assign(_, value) | Change::Define(value) => self.prefers_original(value, name),
            _ => false,
        };
        let is_fallback = |region: &Region| match region.kind {
            RegionKind::Catch(attempt) => {
                let attempt = &model[attempt];
                model
                    .own_nodes_between(attempt.first, attempt.end)
                    .take(TRIAL_NODES)
                    .any(|node| model.last_name(node) == Some(name))
            }
            _ => false,
        };
        keeps_original
            || model.may_be_guarded(write.site, |condition| self.shows_lack(condition, write, name))
            || model.regions_around(write.site).any(is_fallback)
    }

    /// `X.y = X.y || polyfill`, or the same with `?:`.
    fn prefers_original(&self, mut value: NodeId, name: &str) -> bool {
        let model = self.model;
        let is_original = |node| model.last_name(model.origin(node)) == Some(name);
        for _ in 0..TRIAL_NODES {
            match model[model.origin(value)].expr {
                Expr::Binary {
                    op: BinaryOp::LogicalOr | BinaryOp::NullishCoalescing,
                    left,
                    ..
                } => {
                    if is_original(left) {
                        return true;
                    }
                    value = left;
                }
                Expr::Conditional { then, otherwise, .. } => {
                    return is_original(then) || is_original(otherwise);
                }
                _ => break,
            }
        }
        false
    }

    fn shows_lack(&self, condition: Condition, write: &PropertyWrite, name: &str) -> bool {
        let model = self.model;
        if let Some(presence) = model.presence(condition) {
            // One missing feature often stands for a family: no `fetch`, so no `Headers` either.
            let probed = match presence.object {
                None => builtins::global(presence.name),
                Some(object) => {
                    model.native_path(object).and_then(|path| path.shape()?.member(presence.name))
                }
            };
            return !presence.exists && (presence.name == name || probed.is_some_and(is_feature));
        }
        let tested = model[condition.test].span;
        let earlier = (0..=condition.test.index()).rev().map(NodeId::from_index).take(TRIAL_NODES);
        let mut parts = earlier.take_while(|&node| tested.contains(model[node].span));
        match write.key {
            // A test that involves the same computed key.
            Key::Computed(key) if name == UNKNOWN_KEY => {
                (!condition.holds || model.typeof_test(condition).is_some())
                    && parts.any(|node| model.is_same_place(node, key))
            }
            // A trial of the member, to see whether it has a known bug.
            _ => parts.any(|node| {
                model.access(node) == Access::Call && model.last_name(node) == Some(name)
            }),
        }
    }
}

/// Whether all code shares the object's members, as with `Math`, unlike `document`'s expandos.
fn is_namespace(shape: Shape) -> bool {
    shape != Shape::GLOBAL && (!shape.is_instance() || shape.name() == "Console")
}

/// Whether testing the member asks if the engine has it, rather than what its value is.
fn is_feature(member: Member) -> bool {
    let is_state =
        [Shape::BOOLEAN, Shape::NUMBER, Shape::STRING].map(Some).contains(&member.value().shape());
    !is_state && !member.is_writable()
}
