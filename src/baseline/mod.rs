//! Findings that a team has accepted for now, so that only new ones fail.

mod file;

use std::collections::BTreeMap;
use std::hash::Hash;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::project::FileReport;
use crate::report::Identity;

#[derive(Default)]
pub struct Baseline {
    /// A finding that occurs twice has two entries.
    files: BTreeMap<PathBuf, Vec<Entry>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Entry {
    rule: String,
    identity: Identity,
}

/// What a run can tell about the entries that it did not find again.
pub trait Coverage {
    /// Whether the run would have reported this rule in this file.
    fn examined(&self, path: &Path, rule: &str) -> bool;

    /// Whether the file has left the project.
    fn is_gone(&self, path: &Path) -> bool;
}

impl Baseline {
    /// Takes the accepted findings out of `files` and returns their number. Each uses up an entry.
    pub fn absorb(&mut self, files: &mut [FileReport], is_gone: &dyn Fn(&Path) -> bool) -> usize {
        let count =
            |files: &[FileReport]| files.iter().map(|it| it.diagnostics.len()).sum::<usize>();
        let before = count(files);
        let mut unknown = Vec::new();
        for file in &mut *files {
            let Some(entries) = self.files.get_mut(&file.path) else {
                unknown.push(file);
                continue;
            };
            // Unchanged lines pair up first, so that of several equal findings the new one is left.
            cancel(file, entries, Entry::clone);
            cancel(file, entries, |entry| (entry.rule.clone(), entry.identity.code.clone()));
        }
        self.follow_renames(unknown, is_gone);
        before - count(files)
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.keys()
    }

    /// A copy with the entries of these files alone.
    pub fn part<'a>(&self, paths: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        let files = paths.into_iter().filter_map(|path| self.files.get_key_value(path));
        Self { files: files.map(|(path, entries)| (path.clone(), entries.clone())).collect() }
    }

    /// Lets a file without entries take over those of the vanished file that it shares most with.
    fn follow_renames(&mut self, unknown: Vec<&mut FileReport>, is_gone: &dyn Fn(&Path) -> bool) {
        if unknown.is_empty() {
            return;
        }
        let mut owners = FxHashMap::<Entry, Vec<PathBuf>>::default();
        for (path, entries) in self.files.iter().filter(|(path, _)| is_gone(path)) {
            for entry in FxHashSet::from_iter(entries) {
                owners.entry(entry.clone()).or_default().push(path.clone());
            }
        }
        for file in unknown {
            let mut shared = BTreeMap::<&PathBuf, usize>::new();
            for path in entries_of(file).filter_map(|entry| owners.get(&entry)).flatten() {
                *shared.entry(path).or_default() += 1;
            }
            shared.retain(|&path, _| !self.files[path].is_empty());
            // Among equals, a file that only moved to another directory is the likeliest.
            let former = shared
                .into_iter()
                .max_by_key(|&(path, count)| (count, path.file_name() == file.path.file_name()));
            if let Some(entries) = former.and_then(|(path, _)| self.files.get_mut(path)) {
                cancel(file, entries, Entry::clone);
            }
        }
    }

    /// Removes the entries that the run has decided on, and returns how many each file lost.
    /// After [`Self::absorb`], those are the mended ones.
    pub fn remove_covered(&mut self, coverage: &dyn Coverage) -> BTreeMap<PathBuf, usize> {
        let mut removed = BTreeMap::new();
        for (path, entries) in self.files.iter_mut().filter(|(_, entries)| !entries.is_empty()) {
            let (before, is_gone) = (entries.len(), coverage.is_gone(path));
            entries.retain(|entry| !is_gone && !coverage.examined(path, &entry.rule));
            if entries.len() < before {
                removed.insert(path.clone(), before - entries.len());
            }
        }
        removed
    }

    /// Moves the findings of `files` here and returns their number. Of the earlier entries, those
    /// stay that the run says nothing of.
    pub fn record(&mut self, files: &mut [FileReport], coverage: &dyn Coverage) -> usize {
        self.remove_covered(coverage);
        let mut recorded = 0;
        for file in files {
            let entries = self.files.entry(file.path.clone()).or_default();
            let found = Vec::from_iter(entries_of(file));
            // A file that does not parse keeps its entries, some of which were just found again.
            cancel(file, entries, Entry::clone);
            file.diagnostics.clear();
            recorded += found.len();
            entries.extend(found);
        }
        recorded
    }
}

fn entries_of(file: &FileReport) -> impl Iterator<Item = Entry> {
    file.diagnostics.iter().map(|diagnostic| Entry {
        rule: diagnostic.rule.name.to_owned(),
        identity: Identity::of(diagnostic, &file.source),
    })
}

/// Removes pairs of a finding and an entry that have the same key.
fn cancel<K: Hash + Eq>(
    file: &mut FileReport,
    entries: &mut Vec<Entry>,
    key: impl Fn(&Entry) -> K,
) {
    let mut unpaired = FxHashMap::<K, Vec<Entry>>::default();
    for entry in entries.drain(..) {
        unpaired.entry(key(&entry)).or_default().push(entry);
    }
    let pair = |found| unpaired.get_mut(&key(&found)).and_then(Vec::pop).is_some();
    let mut is_paired = Vec::from_iter(entries_of(file).map(pair)).into_iter();
    file.diagnostics.retain(|_| is_paired.next() == Some(false));
    entries.extend(unpaired.into_values().flatten());
}
