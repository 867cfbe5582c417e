//! Code actions: each fix, the comments that silence or declare, and all safe fixes at once.

use serde_json::{Value, json};

use super::comments;
use super::findings::Presenter;
use crate::diagnostic::{Diagnostic, Edit, Family, Safety};
use crate::fix;
use crate::source::Span;

pub const QUICK_FIX: &str = "quickfix";
pub const FIX_ALL: &str = "source.fixAll.jsvet";

/// A menu longer than this helps nobody, and placing each comment takes a parse.
const MOST_FINDINGS: usize = 20;

/// The actions for the findings that touch `span`, of the kinds in `only` if there is such a list.
pub fn offer(presenter: &Presenter, span: Span, only: Option<&[String]>) -> Vec<Value> {
    let Some(findings) = &presenter.document.findings else { return Vec::new() };
    let is_wanted = |kind: &str| {
        let includes = |asked: &String| {
            kind.strip_prefix(asked).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.is_none_or(|only| only.iter().any(includes))
    };
    let mut actions = Vec::<Value>::new();
    if is_wanted(QUICK_FIX) {
        let touches =
            |found: &&Diagnostic| found.span.start <= span.end && span.start <= found.span.end;
        let touched = findings.diagnostics.iter().filter(touches).take(MOST_FINDINGS);
        for action in touched.flat_map(|found| quick_fixes(presenter, found)) {
            // Findings on one line share the comment that silences them.
            if actions.iter().all(|known| known["edit"] != action["edit"]) {
                actions.push(action);
            }
        }
    }
    if is_wanted(FIX_ALL) {
        let edits = presenter.workspace.safe_edits(presenter.document);
        if !edits.is_empty() {
            actions.push(action(presenter, FIX_ALL, "Apply all safe jsvet fixes", edits));
        }
    }
    actions
}

fn quick_fixes(presenter: &Presenter, found: &Diagnostic) -> Vec<Value> {
    let document = presenter.document;
    let mut fixes = found.fixes.clone();
    let own = fixes.len();
    fixes.extend(comments::declare_global(document, found));
    if found.rule.family != Family::Meta {
        fixes.extend(comments::ignore_here(document, found));
    }
    let actions = fixes.iter().enumerate().map(|(index, fix)| {
        let mut action = action(presenter, QUICK_FIX, &capitalised(&fix.title), &fix.edits);
        action["diagnostics"] = json!([presenter.one(found)]);
        action["isPreferred"] = json!(index == 0 && own > 0 && fix.safety == Safety::Safe);
        action
    });
    actions.collect()
}

fn action<'a>(
    presenter: &Presenter,
    kind: &str,
    title: &str,
    edits: impl IntoIterator<Item = &'a Edit>,
) -> Value {
    let document = presenter.document;
    let convert = |edit: &Edit| {
        let text = fix::with_line_ends_of(document.source.text(), &edit.text);
        json!({ "range": presenter.ranges.of(edit.span), "newText": text })
    };
    let edits: Vec<_> = edits.into_iter().map(convert).collect();
    json!({ "title": title, "kind": kind, "edit": { "changes": { &document.uri: edits } } })
}

fn capitalised(title: &str) -> String {
    let mut characters = title.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
