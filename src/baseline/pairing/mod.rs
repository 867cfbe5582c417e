//! Pairs the findings of one file with entries, the closest matches first.

mod loose;

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::entry::{Entry, Key};
use super::version_1::Text;
use crate::project::FileReport;
use crate::report::Identity;
use crate::source::{SourceFile, Span};

pub(super) struct Pairing {
    findings: Vec<Finding>,
    source: Arc<SourceFile>,
}

struct Finding {
    rule: &'static str,
    span: Span,
    identity: Identity,
    text: Text,
    is_paired: bool,
}

impl Pairing {
    pub fn new(file: &FileReport) -> Self {
        let findings = file.diagnostics.iter().map(|diagnostic| Finding {
            rule: diagnostic.rule.name,
            span: diagnostic.span,
            identity: Identity::of(diagnostic, &file.source),
            text: Text::of(diagnostic.span, &file.source),
            is_paired: false,
        });
        Self { findings: findings.collect(), source: Arc::clone(&file.source) }
    }

    /// Each finding as a new entry, and whether it has used up an old one.
    pub fn entries(&self) -> impl Iterator<Item = (Entry, bool)> {
        self.findings.iter().map(|it| (it.entry(Key::Identity(it.identity.clone())), it.is_paired))
    }

    /// The entries, of either version, that [`Self::take_unchanged`] would take.
    pub fn exact_entries(&self) -> impl Iterator<Item = Entry> {
        let of_version_1 = self.findings.iter().map(|it| it.entry(Key::Text(it.text.clone())));
        self.entries().map(|(entry, _)| entry).chain(of_version_1)
    }

    pub fn remove_paired(self, file: &mut FileReport) {
        let mut findings = self.findings.iter();
        file.diagnostics.retain(|_| findings.next().is_some_and(|it| !it.is_paired));
    }

    /// Takes out an entry for each finding that has one.
    pub fn take(&mut self, entries: &mut Vec<Entry>) {
        // Unchanged statements pair up first, so that of several equal findings the new one is left.
        self.take_unchanged(entries);
        self.take_equal(
            entries,
            |entry| Some((entry.rule.clone(), entry.identity()?.code.clone())),
            |found| (found.rule.to_owned(), found.identity.code.clone()),
        );
        if entries.iter().any(|entry| entry.text().is_some()) {
            self.take_of_version_1(entries);
        }
    }

    pub fn take_unchanged(&mut self, entries: &mut Vec<Entry>) {
        let whole = |entry: &Entry| Some(entry.clone());
        self.take_equal(entries, whole, |it| it.entry(Key::Identity(it.identity.clone())));
        self.take_equal(entries, whole, |it| it.entry(Key::Text(it.text.clone())));
    }

    fn take_equal<K: Hash + Eq>(
        &mut self,
        entries: &mut Vec<Entry>,
        of_entry: impl Fn(&Entry) -> Option<K>,
        of_finding: impl Fn(&Finding) -> K,
    ) {
        let mut by_key = FxHashMap::<K, Vec<usize>>::default();
        for (index, entry) in entries.iter().enumerate() {
            if let Some(key) = of_entry(entry) {
                by_key.entry(key).or_default().push(index);
            }
        }
        let mut taken = Vec::new();
        for found in self.findings.iter_mut().filter(|it| !it.is_paired) {
            let index = by_key.get_mut(&of_finding(found)).and_then(Vec::pop);
            found.is_paired = index.is_some();
            taken.extend(index);
        }
        remove(entries, taken);
    }
}

impl Finding {
    fn entry(&self, key: Key) -> Entry {
        Entry { rule: self.rule.to_owned(), key }
    }
}

fn remove(entries: &mut Vec<Entry>, mut indices: Vec<usize>) {
    indices.sort_unstable();
    for index in indices.into_iter().rev() {
        entries.swap_remove(index);
    }
}
