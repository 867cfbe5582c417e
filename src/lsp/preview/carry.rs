//! Carries what the last complete check owed to the project over to a newer text.

use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::lsp::document::Findings;
use crate::source::Span;

/// `complete` and `local` are of one older text, with and without a search of the project. Makes
/// the same difference to `findings`, wherever the text is unchanged.
pub fn carry_over(findings: &mut Findings, complete: Findings, local: &Findings, shift: Shift) {
    let key = |found: &Diagnostic| (found.rule.name, found.span);
    let keys = |of: &Findings| FxHashSet::from_iter(of.diagnostics.iter().map(key));
    let (in_complete, in_local, in_new) = (keys(&complete), keys(local), keys(findings));

    let removed = in_local.difference(&in_complete);
    let removed: FxHashSet<_> =
        removed.filter_map(|&(rule, span)| Some((rule, shift.span(span)?))).collect();
    findings.diagnostics.retain(|found| !removed.contains(&key(found)));

    let added = complete.diagnostics.into_iter().filter(|found| !in_local.contains(&key(found)));
    let added = added.filter_map(|found| shift.diagnostic(found));
    findings.diagnostics.extend(added.filter(|found| !in_new.contains(&key(found))));
    findings.diagnostics.sort_by_key(|found| found.span.start);
    for (path, source) in complete.sources {
        findings.sources.entry(path).or_insert(source);
    }
}

/// Maps offsets from an old text to a new one, in the start and the end that they have in common.
#[derive(Clone, Copy)]
pub struct Shift {
    changed: Span,
    /// Where the changed part ends in the new text.
    new_end: u32,
}

impl Shift {
    pub fn between(old: &str, new: &str) -> Self {
        let is_same = |(a, b): &(u8, u8)| a == b;
        let start = old.bytes().zip(new.bytes()).take_while(is_same).count();
        let from_end = old.bytes().skip(start).rev().zip(new.bytes().skip(start).rev());
        let end = from_end.take_while(is_same).count();
        Self { changed: (start..old.len() - end).into(), new_end: (new.len() - end) as u32 }
    }

    /// A span that touches the change has no counterpart: a name may have grown.
    fn span(self, span: Span) -> Option<Span> {
        if span.end < self.changed.start {
            return Some(span);
        }
        let moved = |offset| offset - self.changed.end + self.new_end;
        (span.start > self.changed.end).then(|| Span::new(moved(span.start), moved(span.end)))
    }

    /// Moves only the spans that a published diagnostic shows.
    fn diagnostic(self, mut found: Diagnostic) -> Option<Diagnostic> {
        found.span = self.span(found.span)?;
        found.evidence.retain_mut(|evidence| {
            evidence.file.is_some()
                || self.span(evidence.span).map(|it| evidence.span = it).is_some()
        });
        Some(found)
    }
}
