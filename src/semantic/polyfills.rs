//! Tells a polyfill from an override, by the feature test in front of it.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::model::writes::{Change, Key, PropertyWrite};
use super::model::*;
use super::natives::NativePath;
use super::presence::Presence;
use crate::builtins::{Host, Member, Shape};

/// Stands for a key that is only known when the code runs.
pub(super) const UNKNOWN_KEY: &str = "*";
/// How many nodes of a condition are searched for a call that tries the patched member.
const TRIAL_NODES: usize = 64;
const VENDORS: [&str; 4] = ["webkit", "WebKit", "moz", "ms"];

/// A write to one member of a built-in or of the global object.
pub(super) struct NativeWrite<'m> {
    pub write: PropertyWrite,
    pub owner: NativePath<'m>,
    pub name: Cow<'m, str>,
}

pub(super) struct FeatureTests<'m> {
    model: &'m Model,
    /// Each owner and member that the file writes to.
    written: FxHashSet<(NativePath<'m>, &'m str)>,
}

impl<'m> FeatureTests<'m> {
    pub fn new(model: &'m Model, writes: &'m [NativeWrite]) -> Self {
        Self { model, written: writes.iter().map(|it| (it.owner, &*it.name)).collect() }
    }

    pub fn cover(&self, patch: &NativeWrite) -> bool {
        let (model, write, name) = (self.model, &patch.write, &*patch.name);
        let keeps_original = match write.change {
            Change::Assign(AssignOp::OrAssign | AssignOp::NullishAssign, _) => true,
            Change::Assign(_, value) | Change::Define(value) => self.prefers_original(value, name),
            _ => false,
        };
        let is_fallback = |region: &Region| match region.kind {
            RegionKind::Catch(attempt) => model
                .nodes_tried(&model[attempt])
                .take(TRIAL_NODES)
                .any(|node| model.last_name(node) == Some(name)),
            _ => false,
        };
        keeps_original
            || model.may_be_guarded(write.site, |condition| self.shows_lack(condition, patch))
            || model.regions_around(write.site).any(is_fallback)
    }

    /// `X.y = X.y || polyfill`, or the same with `?:`.
    fn prefers_original(&self, mut value: NodeId, name: &str) -> bool {
        let model = self.model;
        // A vendor's prefix, as in `webkitURL`, still names the engine's own.
        let is_original = |node| {
            model.last_name(model.origin(node)).is_some_and(|read| {
                let bare = VENDORS.iter().find_map(|vendor| read.strip_prefix(vendor));
                read == name || bare.is_some_and(|bare| bare.eq_ignore_ascii_case(name))
            })
        };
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

    fn shows_lack(&self, condition: Condition, patch: &NativeWrite) -> bool {
        let (model, write, name) = (self.model, &patch.write, &*patch.name);
        if let Some(presence) = model.presence(condition) {
            return !presence.exists && self.concerns(presence, patch);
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
            _ => {
                !is_ordering(model[condition.test].expr)
                    && parts.any(|node| {
                        model.access(node) == Access::Call && model.last_name(node) == Some(name)
                    })
            }
        }
    }

    fn concerns(&self, missing: Presence<'m>, patch: &NativeWrite) -> bool {
        let owner = match missing.object {
            None => Some(NativePath::default()),
            Some(object) => self.model.native_path(object),
        };
        let probed = owner.and_then(|owner| owner.join(missing.name)?.member());
        let patched = patch.owner.join(&patch.name).and_then(|path| path.member());
        let is_standard = |member: Option<Member>| {
            member.is_some_and(|member| member.hosts().contains(Host::None))
        };
        // The web's members are often tested on an instance, or on another interface.
        let is_of_other_owner = is_standard(probed)
            && is_standard(patched)
            && probed.map(Member::owner) != patched.map(Member::owner);
        // A polyfill often brings the feature's family: no `fetch`, so no `Headers` either.
        let leads_family = |(owner, probed): (NativePath<'m>, Member)| {
            let is_filled_in = self.written.contains(&(owner, missing.name));
            is_feature(probed)
                && (is_filled_in || !is_standard(Some(probed)) && !is_standard(patched))
                && patched.is_none_or(|patched| patched.level() >= probed.level())
        };
        missing.name == patch.name && !is_of_other_owner
            || owner.zip(probed).is_some_and(leads_family)
    }
}

/// `Math.random() > 0.5` uses the member, rather than trying it out.
fn is_ordering(test: Expr) -> bool {
    matches!(test, Expr::Binary { op: BinaryOp::Lt | BinaryOp::Gt, .. })
}

/// Whether testing the member asks if the engine has it, rather than what its value is.
fn is_feature(member: Member) -> bool {
    let is_state =
        [Shape::BOOLEAN, Shape::NUMBER, Shape::STRING].map(Some).contains(&member.value().shape());
    !is_state && !member.is_writable()
}
