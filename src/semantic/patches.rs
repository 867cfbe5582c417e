//! Finds the built-ins that a file replaces, extends, polyfills or deletes.

use super::isolation::{Isolated, Realm};
use super::model::writes::{Change, Key, PropertyWrite};
use super::model::*;
use super::natives::NativePath;
use super::polyfills::{FeatureTests, NativeWrite, UNKNOWN_KEY};
use crate::builtins::{self, Host, Hosts, Level, Member, Shape};
use crate::source::Span;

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
    /// The right side, if it is a plain assignment.
    pub assigned: Option<NodeId>,
    pub replaces_function: bool,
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
    /// The patches in source order, for code that runs on these hosts at this level, apart from
    /// its `isolated` functions.
    pub fn patches(&self, hosts: Hosts, level: Level, isolated: &[Isolated]) -> Vec<Patch> {
        let hosts_at = |node| match self.isolated_around(isolated, node).map(|it| it.realm) {
            Some(Realm::Other(other_hosts)) => other_hosts,
            _ => hosts,
        };
        let writes = self.native_writes(hosts_at);
        let tests = FeatureTests::new(self, &writes);
        let classify = |patch: &NativeWrite| {
            Finder { model: self, hosts: hosts_at(patch.write.site), level, tests: &tests }
                .patch(patch)
        };
        let mut patches: Vec<_> = writes.iter().filter_map(classify).collect();
        patches.sort_by_key(|patch| (patch.span, patch.key_span));
        patches
    }

    fn native_writes(&self, hosts_at: impl Fn(NodeId) -> Hosts) -> Vec<NativeWrite<'_>> {
        let references = self.free_names().flat_map(|name| self.free_references(name));
        let mut writes: Vec<_> = references.filter_map(|it| self.bare_global_write(it)).collect();
        for &write in self.writes_to_globals() {
            let exists = |root| builtins::is_global_on(root, hosts_at(write.site));
            for owner in self.native_paths(write.object) {
                if !owner.segments().first().copied().is_none_or(exists) {
                    continue;
                }
                let mut names = self.key_names(write.key);
                if names.is_empty() {
                    names.push(UNKNOWN_KEY.into());
                }
                writes.extend(names.into_iter().map(|name| NativeWrite { write, owner, name }));
            }
        }
        writes
    }

    fn bare_global_write(&self, reference: NodeId) -> Option<NativeWrite<'_>> {
        let Expr::Name { name, access, .. } = self[reference].expr else { return None };
        let change = match access {
            Access::Delete => Change::Delete,
            _ if access.writes() => {
                self.assignment_to(reference).map(|(op, value)| Change::Assign(op, value))?
            }
            _ => return None,
        };
        let (site, key) = (reference.next(), Key::Name(name));
        (!self.is_inside_with(reference)).then(|| NativeWrite {
            write: PropertyWrite { site, key_span: None, object: reference, key, change },
            owner: NativePath::default(),
            name: self[name].into(),
        })
    }
}

struct Finder<'m> {
    model: &'m Model,
    hosts: Hosts,
    level: Level,
    tests: &'m FeatureTests<'m>,
}

impl Finder<'_> {
    fn patch(&self, patch: &NativeWrite) -> Option<Patch> {
        let NativeWrite { write, owner, name } = patch;
        let (kind, path) = (self.kind(patch)?, owner.join(name)?);
        let restores = match write.change {
            Change::Assign(AssignOp::Assign, value) | Change::Define(value) => {
                let saved = self.model.origin(value);
                self.model.last_name(saved).is_some() && self.model.native_path(saved) == Some(path)
            }
            _ => false,
        };
        let target = match self.standard_symbol(patch) {
            Some(symbol) => format!("{owner}[Symbol.{symbol}]"),
            // `path` names the value, which for `self` or `constructor` lives elsewhere.
            None if owner.is_global_object() => name.to_string(),
            None => format!("{owner}.{name}"),
        };
        let span = self.model[write.site].span;
        let assigned = match write.change {
            Change::Assign(AssignOp::Assign, value) => Some(value),
            _ => None,
        };
        let replaces_function = path.member().is_some_and(|it| it.signature().is_some());
        let key_span = write.key_span;
        Some(Patch { target, kind, span, key_span, restores, assigned, replaces_function })
    }

    /// The well-known symbol that is the key, if the built-in has such a member by the standard.
    fn standard_symbol(&self, NativeWrite { write, owner, .. }: &NativeWrite) -> Option<&str> {
        let Key::Computed(key) = write.key else { return None };
        let &["Symbol", symbol] = self.model.native_path(key)?.segments() else { return None };
        let shape = owner.shape()?;
        let is_standard = match symbol {
            "iterator" => {
                owner.is_prototype()
                    && (shape == Shape::STRING || shape.member("entries").is_some())
            }
            "match" | "matchAll" | "replace" | "search" | "split" => shape == Shape::REGEXP,
            "toPrimitive" => shape == Shape::DATE || shape == Shape::SYMBOL,
            _ => false,
        };
        is_standard.then_some(symbol)
    }

    fn kind(&self, patch: &NativeWrite) -> Option<PatchKind> {
        let (write, owner, name) = (&patch.write, patch.owner, &*patch.name);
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
                Change::Delete => self.standard_symbol(patch).map(|_| PatchKind::Delete),
                _ if name == UNKNOWN_KEY && self.tests.cover(patch) => Some(PatchKind::Polyfill),
                _ if self.standard_symbol(patch).is_some() => Some(PatchKind::Override),
                // Loops over `console` wrap or silence its methods.
                _ if name == UNKNOWN_KEY && owner.segments() == ["console"] => {
                    Some(PatchKind::Override)
                }
                _ => Some(PatchKind::Extension),
            };
        };
        let is_assignment = matches!(write.change, Change::Assign(..));
        let is_data = member.signature().is_none() && !owner.is_global_object() && !is_shared;
        // `location` or `cookie` may be assigned, but redefining it cuts the browser out.
        let root = builtins::global(owner.segments().first().unwrap_or(&name));
        let is_plain_setting =
            root.is_some_and(|root| root.hosts().contains(Host::Node)) || name.starts_with("on");
        let is_invited = match is_assignment {
            true => member.is_writable() || is_data,
            false => member.is_writable() && is_plain_setting,
        };
        // An instance's own prototype is nobody else's business.
        let is_private = name == "__proto__" && !is_shared;
        if is_private || is_invited && !owner.is_prototype() {
            return None;
        }
        Some(match write.change {
            Change::Delete => PatchKind::Delete,
            _ if !member.exists_on(self.hosts, self.level) => PatchKind::Polyfill,
            _ if self.tests.cover(patch) => PatchKind::Polyfill,
            _ => PatchKind::Override,
        })
    }

    /// Only Node has `global` and only browsers `window`, so `global.document = ...` and
    /// `window.process = ...` set up something that was missing.
    fn is_host_global(&self, write: &PropertyWrite, global: Member) -> bool {
        let hosts = match self.model.global_name(write.object) {
            Some("global") => Host::Node.into(),
            Some("window") => self.hosts.without(Host::Node.into()),
            _ => self.hosts,
        };
        global.hosts().contains(Host::None) || global.hosts().intersects(hosts)
    }
}

/// Whether all code shares the object's members, as with `Math`, unlike `document`'s expandos.
fn is_namespace(shape: Shape) -> bool {
    shape != Shape::GLOBAL && (!shape.is_instance() || shape.name() == "Console")
}
