//! Findings that a team has accepted for now, so that only new ones fail.

mod entry;
mod file;
mod pairing;
mod version_1;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::project::FileReport;
use entry::Entry;
pub use file::ReadError;
use pairing::Pairing;

#[derive(Default)]
pub struct Baseline {
    /// A finding that occurs twice has two entries.
    files: BTreeMap<PathBuf, Vec<Entry>>,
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
            let mut pairing = Pairing::new(file);
            pairing.take(entries);
            pairing.remove_paired(file);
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
        if owners.is_empty() {
            return;
        }
        for file in unknown {
            let mut pairing = Pairing::new(file);
            let mut shared = BTreeMap::<&PathBuf, usize>::new();
            for path in pairing.exact_entries().filter_map(|entry| owners.get(&entry)).flatten() {
                *shared.entry(path).or_default() += 1;
            }
            shared.retain(|&path, _| !self.files[path].is_empty());
            // Among equals, a file that only moved to another directory is the likeliest.
            let former = shared
                .into_iter()
                .max_by_key(|&(path, count)| (count, path.file_name() == file.path.file_name()));
            if let Some(entries) = former.and_then(|(path, _)| self.files.get_mut(path)) {
                pairing.take_unchanged(entries);
                pairing.remove_paired(file);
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
        let mut found = Vec::new();
        for file in files {
            let mut pairing = Pairing::new(file);
            // A file that does not parse keeps its entries, some of which were just found again.
            pairing.take(self.files.entry(file.path.clone()).or_default());
            found.push((&file.path, pairing));
            file.diagnostics.clear();
        }
        self.remove_covered(coverage);
        let mut recorded = 0;
        for (path, pairing) in found {
            let entries = pairing.entries().map(|(entry, _)| entry).inspect(|_| recorded += 1);
            self.files.entry(path.clone()).or_default().extend(entries);
        }
        recorded
    }

    /// The files that have entries of version 1.
    pub fn paths_to_migrate(&self) -> impl Iterator<Item = &PathBuf> {
        let is_old = |entry: &Entry| entry.text().is_some();
        self.files.iter().filter(move |(_, entries)| entries.iter().any(is_old)).map(|it| it.0)
    }

    /// Writes anew each entry that hides one of these findings. It accepts and drops nothing.
    pub fn migrate(&mut self, files: &[FileReport]) {
        for file in files {
            let Some(entries) = self.files.get_mut(&file.path) else { continue };
            let mut pairing = Pairing::new(file);
            pairing.take(entries);
            entries.extend(
                pairing.entries().filter_map(|(entry, is_paired)| is_paired.then_some(entry)),
            );
        }
    }
}
