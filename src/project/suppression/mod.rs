//! Silences findings that a comment asks to, and reports the comments that silence nothing.

mod comments;
mod directive;
mod misspelling;
mod rule_names;

use crate::config::{RuleLevel, Settings, rules_named};
use crate::diagnostic::{Diagnostic, Edit, Fix, RuleInfo, Safety};
use crate::rules::{self, UNUSED_SUPPRESSION};
use crate::semantic::{Call, FunctionFlags, Model};
use crate::source::Span;
use crate::syntax::Parsed;
use misspelling::Misspelling;

pub use directive::IGNORE_DIRECTIVE;

pub(super) struct Suppressions {
    entries: Vec<Suppression>,
    /// Rules do not see code that fails to parse, so there a comment may only seem unused.
    saw_everything: bool,
}

/// One name in one comment.
struct Suppression {
    subject: Subject,
    /// A finding is silenced if it starts here.
    reach: Span,
    /// The name, or the comment if it has none.
    span: Span,
    /// What to delete to be rid of it.
    removal: Span,
}

enum Subject {
    /// A rule or a family in a `jsvet-ignore`.
    Named(String),
    /// A `jsvet-ignore` with no name.
    Nothing,
    /// A comment that is meant for jsvet and is not in its form.
    Misspelt(Box<Misspelling>),
    /// The rules that a comment covers which is never reported as unused, such as ESLint's.
    Matching(Vec<&'static RuleInfo>),
}

impl Suppressions {
    pub fn read(text: &str, parsed: &Parsed, model: &Model, settings: &Settings) -> Self {
        let waits = FunctionFlags::ASYNC | FunctionFlags::AWAITS;
        let is_checked = |call: &Call| {
            model[call.function].flags.intersects(waits)
                || model.enclosing_callee_name(call.function) == Some("then")
                || model.try_around(call.node).is_some()
        };
        let may_drop_promises = settings.floating_promise_everywhere
            || model.calls().iter().any(|call| call.usage.is_discarded() && is_checked(call));
        Self {
            entries: comments::read(text, parsed, may_drop_promises),
            saw_everything: parsed.errors.is_empty() && parsed.unread.is_empty(),
        }
    }

    /// Takes findings in source order, and keeps that order.
    pub fn apply(&self, diagnostics: &mut Vec<Diagnostic>, settings: &Settings) {
        if self.entries.is_empty() {
            return;
        }
        let used = self.silence(diagnostics);
        let level = settings.severity(&UNUSED_SUPPRESSION);
        let Some(severity) = level.applied_to(UNUSED_SUPPRESSION.severity) else { return };
        let unused = self.entries.iter().zip(used).filter(|(_, used)| !used);
        let mut complaints: Vec<_> = unused
            .filter_map(|(entry, _)| self.complaint(entry, diagnostics, settings))
            .map(|complaint| Diagnostic { severity, ..complaint })
            .collect();
        self.silence(&mut complaints);
        diagnostics.extend(complaints);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    }

    /// Removes the silenced findings, and says of each entry whether it silenced one.
    fn silence(&self, diagnostics: &mut Vec<Diagnostic>) -> Vec<bool> {
        let mut silenced = vec![false; diagnostics.len()];
        let index_of = |offset| diagnostics.partition_point(|found| found.span.start < offset);
        let mark = |entry: &Suppression| {
            let mut used = false;
            for index in index_of(entry.reach.start)..index_of(entry.reach.end) {
                if entry.subject.covers(diagnostics[index].rule) {
                    (silenced[index], used) = (true, true);
                }
            }
            used
        };
        let used = self.entries.iter().map(mark).collect();
        let mut silenced = silenced.into_iter();
        diagnostics.retain(|_| silenced.next() != Some(true));
        used
    }

    /// `left` are the findings that nothing silences.
    fn complaint(
        &self,
        entry: &Suppression,
        left: &[Diagnostic],
        settings: &Settings,
    ) -> Option<Diagnostic> {
        let index_of = |offset| left.partition_point(|found| found.span.start < offset);
        let in_reach = &left[index_of(entry.reach.start)..index_of(entry.reach.end)];
        let complain = |message: &str| Diagnostic::new(&UNUSED_SUPPRESSION, entry.span, message);
        let name = match &entry.subject {
            Subject::Named(name) => name,
            Subject::Matching(_) => return None,
            Subject::Misspelt(it) => return Some(it.complaint(entry.span, in_reach)),
            Subject::Nothing => {
                let help = format!("name the rule to silence: `{IGNORE_DIRECTIVE} RULE -- reason`");
                return Some(complain("this comment names no rule").with_help(help));
            }
        };
        let Ok(named) = rules_named(rules::catalog(), name) else {
            return Some(misspelling::unknown_name(name, entry.span, in_reach));
        };
        let all_ran = named.iter().all(|rule| settings.severity(rule) != RuleLevel::Off);
        (all_ran && self.saw_everything && name != UNUSED_SUPPRESSION.name).then(|| {
            complain(&format!("there is no `{name}` finding to silence"))
                .with_help("remove it, or move it to the line on which the finding starts")
                .with_fixes([Fix::new(
                    Safety::Safe,
                    "Remove it",
                    [Edit::replace(entry.removal, "")],
                )])
        })
    }
}

impl Subject {
    fn covers(&self, rule: &RuleInfo) -> bool {
        match self {
            Self::Named(name) => rule.answers_to(name),
            Self::Nothing | Self::Misspelt(_) => false,
            Self::Matching(rules) => rules.iter().any(|matching| matching.name == rule.name),
        }
    }
}
