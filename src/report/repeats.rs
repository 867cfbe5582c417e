//! Gathers the findings about one undeclared name, so that people read it once.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Count, Report};
use crate::config::globals_setting;
use crate::diagnostic::{Diagnostic, Severity, Subject, Suspicion};

/// Fewer findings than this are each shown.
const FEWEST_GATHERED: usize = 3;

/// A name that a host may provide is gathered over the whole project, and a typo within each file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key<'a> {
    rule: &'a str,
    is_error: bool,
    name: &'a str,
    file_of_slip: Option<&'a Path>,
}

#[derive(Default)]
struct Group<'a> {
    findings: usize,
    files: FxHashSet<&'a Path>,
    is_shown: bool,
}

pub(super) struct Repeats<'a>(FxHashMap<Key<'a>, Group<'a>>);

pub(super) enum Showing {
    Alone,
    /// The first of its group, with a note on the rest and the setting that would settle them all.
    ForAll {
        note: String,
        setting: Option<String>,
    },
    Not,
}

impl<'a> Repeats<'a> {
    pub fn of(report: Report<'a>) -> Self {
        let mut groups = FxHashMap::<_, Group>::default();
        for file in &report.outcome.files {
            for key in file.diagnostics.iter().filter_map(|found| key(&file.path, found)) {
                let group = groups.entry(key).or_default();
                group.findings += 1;
                group.files.insert(&file.path);
            }
        }
        groups.retain(|_, group| group.findings >= FEWEST_GATHERED);
        Self(groups)
    }

    /// Call it for each finding, in the order in which they are written.
    pub fn showing(&mut self, path: &'a Path, found: &'a Diagnostic) -> Showing {
        let Some((key, group)) = key(path, found).and_then(|it| Some((it, self.0.get_mut(&it)?)))
        else {
            return Showing::Alone;
        };
        if std::mem::replace(&mut group.is_shown, true) {
            return Showing::Not;
        }
        let note = format!(
            "`{}` is in {} in {}; `--format concise` lists them all",
            key.name,
            Count(group.findings, "place"),
            Count(group.files.len(), "file"),
        );
        Showing::ForAll {
            note,
            setting: key.file_of_slip.is_none().then(|| globals_setting([key.name])),
        }
    }
}

impl Report<'_> {
    /// One line for jsvet.toml that settles every gathered name, if there are several.
    pub fn setting_for_repeats(self) -> Option<String> {
        let Repeats(groups) = Repeats::of(self);
        let of_hosts = groups.keys().filter(|key| key.file_of_slip.is_none());
        let mut names: Vec<_> = of_hosts.map(|key| key.name).collect();
        names.sort_unstable();
        names.dedup();
        (names.len() > 1).then(|| globals_setting(names))
    }
}

fn key<'a>(path: &'a Path, found: &'a Diagnostic) -> Option<Key<'a>> {
    let Some(Subject::Name(name, suspicion)) = &found.subject else { return None };
    Some(Key {
        rule: found.rule.name,
        is_error: found.severity == Severity::Error,
        name,
        file_of_slip: (*suspicion == Suspicion::Slip).then_some(path),
    })
}
