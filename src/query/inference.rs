//! What inference makes of a file, for those who work on jsvet.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Answer, Query};
use crate::project::Breadth;
use crate::semantic::infer::{At, Cause, Inference, Program};
use crate::semantic::{Access, Call, CallKind, Expr, Model, NodeId};
use crate::source::Position;

/// How many of the commonest callees are named for each cause.
const EXAMPLES: usize = 6;

/// The value of one expression.
pub struct Inferred {
    pub start: Position,
    pub end: Position,
    pub code: String,
    pub value: String,
    /// Why some of it cannot be seen.
    pub cause: Option<&'static str>,
}

/// How many callees are known, and why the others are not.
pub struct Census {
    pub calls: usize,
    /// The commonest first, each with its count and its commonest callees.
    pub unknown: Vec<(&'static str, usize, Vec<String>)>,
}

impl Query {
    /// The expressions that start on a line or, given none, in the whole file. Outer ones come first.
    pub(crate) fn inferred(&self, line: Option<u32>) -> Answer<Inferred> {
        self.ask(Breadth::Sources, |file, _| {
            let (module, program) = (file.module, Program::new(file.imports));
            let mut inference = Inference::new(&program);
            let model = &module.model;
            let is_wanted = |&id: &NodeId| {
                is_expression(model, id)
                    && line
                        .is_none_or(|line| file.source.position(model[id].span.start).line == line)
            };
            let mut nodes =
                Vec::from_iter(model.nodes().skip(1).map(|(id, _)| id).filter(is_wanted));
            nodes.sort_by_key(|&id| {
                (model[id].span.start, Reverse(model[id].span.end), Reverse(id))
            });
            let describe = |id: NodeId| {
                let (span, value) = (model[id].span, inference.value(At { module, id }));
                Inferred {
                    start: file.source.position(span.start),
                    end: file.source.position(span.end),
                    code: file.source.text()[span.range()]
                        .lines()
                        .next()
                        .unwrap_or_default()
                        .to_owned(),
                    value: inference.spell(value),
                    cause: value.cause().map(Cause::describe),
                }
            };
            nodes.into_iter().map(describe).collect()
        })
    }

    pub(crate) fn census(&self) -> Answer<Census> {
        let Answer { items, skipped } = self.ask(Breadth::Sources, |file, _| {
            let (module, program) = (file.module, Program::new(file.imports));
            let mut inference = Inference::new(&program);
            let model = &module.model;
            let calls = model.calls_by_id().filter(|(_, call)| {
                call.kind != CallKind::Import && model.required_specifier(call).is_none()
            });
            let judge = |(id, call): (_, &Call)| {
                let callee = inference.callee(At { module, id });
                let cause = callee.value.cause().unwrap_or(Cause::OpenObject);
                callee.is_unknown().then(|| (cause.describe(), model.describe(call.callee)))
            };
            calls.map(judge).collect()
        });
        let mut by_cause = BTreeMap::<_, BTreeMap<&str, usize>>::new();
        for (cause, callee) in items.iter().flatten() {
            *by_cause.entry(*cause).or_default().entry(callee).or_default() += 1;
        }
        let mut unknown = Vec::from_iter(by_cause.into_iter().map(|(cause, callees)| {
            let mut callees = Vec::from_iter(callees);
            callees.sort_by_key(|&(_, count)| Reverse(count));
            let examples =
                callees.iter().take(EXAMPLES).map(|(name, count)| format!("{name} {count}"));
            (cause, callees.iter().map(|it| it.1).sum(), examples.collect())
        }));
        unknown.sort_by_key(|&(_, count, _)| Reverse(count));
        Answer { items: vec![Census { calls: items.len(), unknown }], skipped }
    }
}

/// Leaves out the nodes that stand for types, patterns and the targets of assignments.
fn is_expression(model: &Model, id: NodeId) -> bool {
    !matches!(model.access(id), Access::Type | Access::Write | Access::Export)
        && !matches!(
            model[id].expr,
            Expr::OfType { .. } | Expr::Generic { .. } | Expr::Argument { .. }
        )
}
