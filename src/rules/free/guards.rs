//! The ways in which code makes sure of a global before it uses it.

use crate::builtins::{self, Host, Hosts, Library};
use crate::knowledge::INDIVISIBLE_LIBRARIES;
use crate::semantic::{Model, NodeId, Presence, Region};

/// How many nodes a `try` block may have and still be there just to read one name.
const PROBE_NODES: usize = 3;

/// Whether the code makes sure of the name, or of a host that has it, or is ready for the error.
pub(super) fn is_tested_for(model: &Model, reference: NodeId, name: &str) -> bool {
    let hosts = hosts_with(name);
    let is_probe = |attempt: &Region| {
        let is_short = model.nodes_tried(attempt).nth(PROBE_NODES).is_none();
        match hosts.is_empty() {
            true => is_short && model.expects_failure(attempt) && !is_argument(model, reference),
            false => is_short || model.expects_failure(attempt),
        }
    };
    let implies_it = |presence: Presence| match (presence.object, presence.exists) {
        (None, false) => presence.name != name && is_fallback_for(presence.name, name),
        _ => model.global_behind(presence).is_some_and(|found| comes_with(found, name)),
    };
    model.try_around(reference).is_some_and(is_probe)
        || model
            .is_guarded(reference, |condition| model.presence(condition).is_some_and(implies_it))
}

/// In `try { parse(text) }` it is the call that may fail, not the reading of `text`.
fn is_argument(model: &Model, reference: NodeId) -> bool {
    let call = model.parent(reference).and_then(|parent| model.call_at(parent));
    call.is_some_and(|call| call.callee != reference)
}

/// Whether `wanted` can be expected wherever the global `found` is.
fn comes_with(found: &str, wanted: &str) -> bool {
    let (found_on, wanted_on) = (hosts_with(found), hosts_with(wanted));
    // A part of the language is on every host, and implies only other such parts.
    let shares_host = found_on.intersects(wanted_on)
        && (!found_on.contains(Host::None) || wanted_on.contains(Host::None));
    let has_both = |library: Library| library.global(found).and(library.global(wanted)).is_some();
    found == wanted
        || shares_host
        || INDIVISIBLE_LIBRARIES.iter().filter_map(Library::named).any(has_both)
}

/// Whether code that lacks the global `missing` may be on another host, or an older one, that has
/// `wanted`.
fn is_fallback_for(missing: &str, wanted: &str) -> bool {
    let (missing_on, wanted_on) = (hosts_with(missing), hosts_with(wanted));
    // No version of a host ever came without these.
    let rules_out_its_hosts = matches!(missing, "window" | "document" | "process");
    let remaining = if rules_out_its_hosts { wanted_on.without(missing_on) } else { wanted_on };
    !missing_on.is_empty() && !remaining.is_empty()
}

pub(super) fn hosts_with(name: &str) -> Hosts {
    if is_commonjs(name) {
        return Host::Node.into();
    }
    // Adobe's applications have thousands of globals, many of them everyday words.
    builtins::global(name)
        .map_or(Hosts::EMPTY, |global| global.hosts().without(Host::ExtendScript.into()))
}

pub(super) fn is_commonjs(name: &str) -> bool {
    builtins::global(name).is_none()
        && Library::named("commonjs").is_some_and(|library| library.global(name).is_some())
}
