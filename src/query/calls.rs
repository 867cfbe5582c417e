//! Each call of a function, and what becomes of its result.

use serde::Serialize;

use super::{Answer, Query};
use crate::project::Breadth;
use crate::semantic::{Call, CallKind, Expr, Imported, Model, NodeId, Usage};
use crate::source::{Position, SourceFile};

/// How much of a long line is shown, and how much of that comes before the name.
const BYTES_SHOWN: usize = 160;
const BYTES_BEFORE: usize = 80;

/// One call, `new` or tagged template.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CallSite {
    /// The callee as it is written.
    pub callee: String,
    pub file: String,
    pub start: Position,
    pub result: ResultUse,
    /// The line that has its name, clipped if that is long.
    #[serde(skip)]
    pub(crate) code: String,
}

named_enum! {
    /// What becomes of a call's result.
    pub enum ResultUse {
        Used = "used",
        Discarded = "discarded",
        Awaited = "awaited",
        Returned = "returned",
        /// Dropped on purpose, with `void`.
        Voided = "voided",
    }
}

impl Query {
    /// Each call of `name`: a function (`foo`), a member (`JSON.parse`), or a method of any object
    /// (`*.save`). Aliases, renamed imports, `call` and `apply` count.
    ///
    /// ```
    /// use jsvet::{Query, ResultUse};
    ///
    /// let calls = Query::source("a.js", "user.save(); if (cart.save()) done();")?.calls("*.save");
    /// let results: Vec<_> = calls.items.iter().map(|call| call.result).collect();
    /// assert_eq!(results, [ResultUse::Discarded, ResultUse::Used]);
    /// # Ok::<(), jsvet::QueryError>(())
    /// ```
    pub fn calls(&self, name: &str) -> Answer<CallSite> {
        self.ask(Breadth::WithMinified, |file, file_name| {
            let model = &file.module.model;
            let mut calls: Vec<_> =
                model.calls().iter().filter(|call| is_call_of(model, call, name)).collect();
            calls.sort_by_key(|call| model[call.node].span);
            let site = |call: &Call| CallSite {
                callee: model.describe(call.callee),
                file: file_name.to_owned(),
                start: file.source.position(model[call.node].span.start),
                result: result_use(call.usage),
                code: code_around(file.source, model.property_span(call.callee).start),
            };
            calls.into_iter().map(site).collect()
        })
    }
}

fn code_around(source: &SourceFile, offset: u32) -> String {
    let (text, line) = (source.text(), source.line_span(source.line_index(offset)).range());
    let start =
        text.ceil_char_boundary(line.start.max((offset as usize).saturating_sub(BYTES_BEFORE)));
    let end = text.floor_char_boundary(line.end.min(start + BYTES_SHOWN)).max(start);
    let mark = |is_clipped| if is_clipped { "…" } else { "" };
    [mark(start > line.start), text[start..end].trim(), mark(end < line.end)].concat()
}

fn is_call_of(model: &Model, call: &Call, pattern: &str) -> bool {
    let borrowed = model.member(call.callee).filter(|(_, name)| matches!(*name, "call" | "apply"));
    let is_named = |callee: NodeId| {
        let origin = model.origin(callee);
        let imported_as = match model[origin].expr {
            Expr::Import(import) => {
                matches!(model[import].what, Imported::Named(name) if &model[name] == pattern)
            }
            _ => false,
        };
        imported_as
            || model.matches_pattern(callee, pattern)
            || model.matches_pattern(origin, pattern)
    };
    (call.kind == CallKind::Import && pattern == "import")
        || is_named(call.callee)
        || borrowed.is_some_and(|(function, _)| is_named(function))
}

fn result_use(usage: Usage) -> ResultUse {
    match usage {
        Usage::Used | Usage::Chained | Usage::Yielded | Usage::Thrown => ResultUse::Used,
        Usage::Statement | Usage::Dropped => ResultUse::Discarded,
        Usage::Awaited(_) => ResultUse::Awaited,
        Usage::Returned => ResultUse::Returned,
        Usage::Voided => ResultUse::Voided,
    }
}
