//! The findings that a change causes outside its own lines.
//!
//! `reach` picks the files that the change may affect. Those are checked as they are now, and the
//! ones with findings also as they were before. A finding that was not there before is the change's.

mod importers;
mod interface;
mod reach;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::reach::{Cause, Reach};
use crate::config::ConfigError;
use crate::diagnostic::{Diagnostic, Evidence};
use crate::git::{Before, Changes, LineDiff};
use crate::project::{FileReport, Outcome, Project};
use crate::source::{Files, SourceFile};

pub struct Affected {
    changes: Arc<Changes>,
    files: Arc<dyn Files>,
    before: Project,
    reach: Reach,
}

impl Affected {
    /// `tracked` are all the files of the repository.
    pub fn new(
        now: &Project,
        changes: Arc<Changes>,
        tracked: Vec<PathBuf>,
    ) -> Result<Self, ConfigError> {
        let files = Arc::clone(now.files());
        let undone = Before { now: Arc::clone(&files), changes: Arc::clone(&changes) };
        let deleted = changes.former_paths().filter(|path| files.entry(path).is_none());
        let before = now.over_with(Arc::new(undone), deleted.cloned().collect())?;
        let reach = Reach::of(&changes, &before, now, tracked);
        Ok(Self { changes, files, before, reach })
    }

    /// The files that the change leaves as they are, and may affect.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.reach.files().filter(|path| !self.changes.touches(path))
    }

    /// Adds to `outcome` those of the findings in `others` that the change causes.
    pub fn restore_caused(&self, others: Vec<FileReport>, outcome: &mut Outcome) {
        let old_name = |file: &FileReport| Some(self.changes.former_name(&file.path)?.to_owned());
        let old_names = BTreeSet::from_iter(others.iter().filter_map(old_name));
        // Nothing is known of a file that was left out, or that could not be checked.
        let checked = old_names.into_iter().filter(|it| !self.before.is_excluded(it));
        let checked = Vec::from_iter(checked.filter(|it| self.before.settings(it).is_ok()));
        let old = self.before.check(&checked, &|| {});
        let mut reports: FxHashMap<&Path, _> = checked.iter().map(|it| (&**it, None)).collect();
        reports.extend(old.files.iter().map(|file| (&*file.path, Some(file))));
        let unchecked = old.left_out.iter().map(|it| &it.path);
        for path in unchecked.chain(old.problems.iter().map(|it| &it.path)) {
            reports.remove(path.as_path());
        }

        // A file that the change leaves alone must not fail it by being unreadable, as it was before.
        outcome.problems.retain(|it| self.changes.touches(&it.path) || !self.reach.has(&it.path));
        for mut file in others {
            match old_name(&file).and_then(|name| reports.get(name.as_path())) {
                Some(Some(old)) if !old.has_syntax_errors => drop_old_findings(&mut file, old),
                Some(None) => {}
                _ => continue,
            }
            let FileReport { path, source, mut diagnostics, .. } = file;
            for found in &mut diagnostics {
                let cause = self.reach.cause(&path, &source, found);
                found
                    .evidence
                    .extend(cause.and_then(|it| self.evidence(&it, &path, &source, outcome)));
            }
            if let Ok(index) = outcome.files.binary_search_by(|it| it.path.cmp(&path)) {
                let kept = &mut outcome.files[index].diagnostics;
                kept.append(&mut diagnostics);
                kept.sort_by_key(|found| (found.span.start, found.rule.name, found.span.end));
            }
        }
    }

    /// Points at a changed line, and sees to it that `outcome` has that line's file.
    fn evidence(
        &self,
        Cause { path, line, is_removal }: &Cause,
        own_path: &Path,
        own_source: &SourceFile,
        outcome: &mut Outcome,
    ) -> Option<Evidence> {
        let is_own = path == own_path;
        let is_gone = self.files.entry(path).is_none();
        if !is_own && !outcome.sources.contains_key(path) {
            let files = if is_gone { self.before.files() } else { &self.files };
            outcome.sources.insert(path.clone(), Arc::new(files.read(path).ok()?));
        }
        let source = if is_own { own_source } else { &outcome.sources[path] };
        let mut span = source.line_span(*line);
        let text = &source.text()[span.range()];
        span.start += (text.len() - text.trim_start().len()) as u32;
        let message = match is_removal {
            _ if is_gone => "the change removes this file",
            true => "the change removes lines here",
            false => "changed here",
        };
        Some(Evidence { file: (!is_own).then(|| path.clone()), span, message: message.to_owned() })
    }
}

/// A finding is old if its rule marked the same place before, whatever it said there.
fn drop_old_findings(file: &mut FileReport, old: &FileReport) {
    let place = |found: &Diagnostic, source: &SourceFile| {
        let line = source.line_index(found.span.start);
        (line, found.span.start - source.line_span(line).start)
    };
    let known = old.diagnostics.iter().map(|found| (found.rule.name, place(found, &old.source)));
    let known = FxHashSet::from_iter(known);
    let diff = LineDiff::new(Some(&old.source), &file.source);
    file.diagnostics.retain(|found| {
        let (line, column) = place(found, &file.source);
        diff.old_line(line).is_none_or(|line| !known.contains(&(found.rule.name, (line, column))))
    });
}
