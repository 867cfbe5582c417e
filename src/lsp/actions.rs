//! Code actions: each fix, the comments that silence or declare, and all safe fixes at once.

use gen_lsp_types::{CodeAction, CodeActionKind, TextEdit, WorkspaceEdit};

use super::capabilities::{FIX_ALL, QUICK_FIX};
use super::comments;
use super::findings::Presenter;
use crate::diagnostic::{Diagnostic, Edit, Family, Safety};
use crate::fix;
use crate::source::Span;

/// A menu longer than this helps nobody, and placing each comment takes a parse.
const MOST_FINDINGS: usize = 20;

/// The actions for the findings that touch `span`, of the kinds in `only` if there is such a list.
pub fn offer(
    presenter: &Presenter,
    span: Span,
    only: Option<&[CodeActionKind]>,
) -> Vec<CodeAction> {
    let Some(findings) = &presenter.document.findings else { return Vec::new() };
    let is_wanted = |kind: CodeActionKind| {
        let includes = |asked: &CodeActionKind| {
            let rest = kind.as_str().strip_prefix(asked.as_str());
            // The empty kind is the root of all kinds.
            asked.as_str().is_empty()
                || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.is_none_or(|only| only.iter().any(includes))
    };
    let mut actions = Vec::<CodeAction>::new();
    if is_wanted(QUICK_FIX) {
        let touches =
            |found: &&Diagnostic| found.span.start <= span.end && span.start <= found.span.end;
        let touched = findings.diagnostics.iter().filter(touches).take(MOST_FINDINGS);
        for action in touched.flat_map(|found| quick_fixes(presenter, found)) {
            // Findings on one line share the comment that silences them.
            if actions.iter().all(|known| known.edit != action.edit) {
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

fn quick_fixes(presenter: &Presenter, found: &Diagnostic) -> Vec<CodeAction> {
    let document = presenter.document;
    let mut fixes = found.fixes.clone();
    let own = fixes.len();
    let settings =
        presenter.workspace.project_for(document).and_then(|it| it.settings(&document.path).ok());
    let options =
        settings.unwrap_or_default().parse_options(&document.path, document.source.text());
    fixes.extend(comments::declare_global(document, options, found));
    if found.rule.family != Family::Meta {
        fixes.extend(comments::ignore_here(document, options, found));
    }
    let actions = fixes.iter().enumerate().map(|(index, fix)| CodeAction {
        diagnostics: Some(vec![presenter.one(found)]),
        is_preferred: (presenter.client.takes_preferred)
            .then_some(index == 0 && own > 0 && fix.safety == Safety::Safe),
        ..action(presenter, QUICK_FIX, &capitalised(&fix.title), &fix.edits)
    });
    actions.collect()
}

fn action<'a>(
    presenter: &Presenter,
    kind: CodeActionKind,
    title: &str,
    edits: impl IntoIterator<Item = &'a Edit>,
) -> CodeAction {
    let document = presenter.document;
    let convert = |edit: &Edit| {
        let text = fix::with_line_ends_of(document.source.text(), &edit.text);
        TextEdit { range: presenter.ranges.of(edit.span), new_text: text.into() }
    };
    let edits = edits.into_iter().map(convert).collect();
    let changes = Some([(document.uri.clone(), edits)].into());
    CodeAction {
        title: title.to_owned(),
        kind: Some(kind),
        edit: Some(WorkspaceEdit { changes, ..Default::default() }),
        ..Default::default()
    }
}

fn capitalised(title: &str) -> String {
    let mut characters = title.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
