//! Members of unknown owners that are one slip away from a name that such an owner has.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{RULE, is_optional, suggest};
use crate::builtins;
use crate::diagnostic::{Diagnostic, Severity};
use crate::knowledge::EVERYDAY_MEMBERS;
use crate::rules::deferred::Supply;
use crate::rules::rule::{Findings, LinkedFile};
use crate::semantic::infer::{Inference, Value};
use crate::semantic::{Access, Expr, Model, NameId, NodeId};
use crate::words::is_mistyped;

/// Shorter names are all near one another.
const SHORTEST: usize = 5;
/// How many names of one initial and length are compared.
const COMPARED: usize = 32;

pub fn check<'m>(
    file: &LinkedFile<'_, 'm>,
    members: &[NodeId],
    inference: &mut Inference<'m>,
    out: &mut Findings,
) {
    let model = file.model;
    let mut first_uses = FxHashMap::<NameId, (NodeId, u32)>::default();
    for &node in members {
        if let Expr::Member { name, .. } = model[node].expr {
            first_uses.entry(name).or_insert((node, 0)).1 += 1;
        }
    }
    let is_suspect = |name: &str| name.len() >= SHORTEST && !builtins::is_known_name(name);
    let suspects =
        first_uses.iter().filter(|&(&name, &(_, count))| count == 1 && is_suspect(&model[name]));
    let mut frequent = Vec::from_iter(
        first_uses.iter().filter(|(_, it)| it.1 > 1).map(|(&name, it)| (&model[name], it.0)),
    );
    frequent.sort_unstable_by_key(|&(name, _)| (key(name), name));
    // Inference is asked in the order of the source.
    let mut suspects = Vec::from_iter(suspects.map(|(_, it)| it.0));
    suspects.sort_unstable();
    for node in suspects {
        let Some((object, name)) = model.member(node) else { continue };
        let is_call = model.access(node) == Access::Call;
        let near = everyday(name)
            .or_else(|| in_file(model, &frequent, object, name).filter(|_| is_call))
            .or_else(|| is_call.then(|| nearby(file, object, name, inference))?);
        if let Some(near) =
            near.filter(|_| !model.defines_member(name) && !is_optional(model, node))
            && inference.value(file.at(node)).known().is_none_or(|it| it == Value::Absent)
        {
            let message = format!("`{name}` looks like a misspelling of `{near}`");
            let finding = Diagnostic::new(&RULE.info, model.property_span(node), message)
                .with_severity(Severity::Warning)
                .with_label("nothing else in the project has this name");
            out.report_unless_supplied(name, Supply::Mention, suggest(finding, model, node, near));
        }
    }
}

fn everyday(name: &str) -> Option<&'static str> {
    static SORTED: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let mut names = Vec::from_iter(EVERYDAY_MEMBERS.iter());
        names.sort_unstable();
        names
    });
    let first = name.as_bytes()[0];
    let from = &SORTED[SORTED.partition_point(|it| it.as_bytes()[0] < first)..];
    from.iter().copied().take_while(|it| it.as_bytes()[0] == first).find(|it| is_mistyped(name, it))
}

fn key(name: &str) -> (Option<u8>, usize) {
    (name.bytes().next(), name.len())
}

/// A member that the file uses more than once, first on the same object. `known` is sorted by [`key`].
fn in_file<'m>(
    model: &Model,
    known: &[(&'m str, NodeId)],
    object: NodeId,
    name: &str,
) -> Option<&'m str> {
    let (initial, length) = key(name);
    let mut candidates = ((length - 1).max(SHORTEST)..=length + 1).flat_map(|length| {
        let from = known[known.partition_point(|it| key(it.0) < (initial, length))..].iter();
        from.take_while(move |it| key(it.0) == (initial, length)).take(COMPARED)
    });
    let is_on_object =
        |node| model.member(node).is_some_and(|(owner, _)| model.is_same_place(owner, object));
    candidates.find(|(other, node)| is_mistyped(name, other) && is_on_object(*node)).map(|it| it.0)
}

/// A method in the files that an imported object comes from.
fn nearby<'m>(
    file: &LinkedFile<'_, 'm>,
    object: NodeId,
    name: &str,
    inference: &mut Inference<'m>,
) -> Option<&'m str> {
    let is_untraced = |it: Value| it.known().is_none();
    if !file.model.is_imported_value(object) || !is_untraced(inference.value(file.at(object))) {
        return None;
    }
    let modules = inference.modules_near(file.at(object));
    let mut names = modules.iter().flat_map(|it| it.model().member_names());
    (!modules.iter().any(|it| it.model().defines_member(name)))
        .then(|| names.find(|it| is_mistyped(name, it)))?
}
