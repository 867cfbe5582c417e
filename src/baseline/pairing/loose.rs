//! Pairs findings with the entries of version 1 whose text is no longer exactly theirs.

use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Finding, Pairing, remove};
use crate::baseline::entry::Entry;
use crate::baseline::version_1::Text;
use crate::report::{Identity, SYNTAX_ERROR};
use crate::rules::{UNUSED_SUPPRESSION, catalog};
use crate::source::Span;
use crate::words::{is_name_character, is_whole_name};

/// Bounds each search that no table can answer.
const MOST_TRIED: usize = 16;

impl Pairing {
    pub(super) fn take_of_version_1(&mut self, entries: &mut Vec<Entry>) {
        // Any syntax error may be at a `;`.
        let is_telling = |entry: &Entry, text: &Text| {
            entry.rule != SYNTAX_ERROR || text.code.contains(char::is_alphabetic)
        };
        self.take_equal(
            entries,
            |entry| {
                let text = entry.text().filter(|text| is_telling(entry, text))?;
                Some((entry.rule.clone(), text.code.clone()))
            },
            |found| (found.rule.to_owned(), found.text.code.clone()),
        );
        self.take_equal(
            entries,
            |entry| {
                let text = entry.text()?;
                let code = if entry.rule == SYNTAX_ERROR { &text.line } else { &text.code };
                Some((entry.rule.clone(), Identity::start_of_code(code)))
            },
            |found| match found.rule {
                SYNTAX_ERROR => (found.rule.to_owned(), Identity::start_of_code(&found.text.line)),
                _ => (found.rule.to_owned(), found.identity.code.clone()),
            },
        );
        // Version 1 has an entry for each word of a reason that lacks its `--`.
        let (rule, source) = (UNUSED_SUPPRESSION.name, Arc::clone(&self.source));
        self.take_equal(
            entries,
            |entry| entry.text().filter(|_| entry.rule == rule).map(|it| Some(it.line.clone())),
            |found| (found.rule == rule).then(|| Text::of(Span::at(found.span.end), &source).line),
        );
        self.take_restated(entries);
        self.take_by_start_of_code(entries);
        self.take_moved_syntax_errors(entries);
    }

    /// A later jsvet may give the same mistake another rule, or mark more or less of it.
    fn take_restated(&mut self, entries: &mut Vec<Entry>) {
        let mut by_line = FxHashMap::<&str, VecDeque<(usize, &Text)>>::default();
        for (index, entry) in entries.iter().enumerate() {
            if let Some(text) = entry.text() {
                by_line.entry(&text.line).or_default().push_back((index, text));
            }
        }
        let mut taken = Vec::new();
        for found in self.findings.iter_mut().filter(|it| !it.is_paired) {
            let Some(texts) = by_line.get_mut(&*found.text.line) else { continue };
            let near = texts
                .iter()
                .take(MOST_TRIED)
                .position(|&(index, text)| found.restates(&entries[index].rule, text));
            if let Some((index, _)) = near.and_then(|at| texts.remove(at)) {
                found.is_paired = true;
                taken.push(index);
            }
        }
        remove(entries, taken);
    }

    /// A later parser may put a file's error elsewhere, or know it for the syntax of some engine.
    fn take_moved_syntax_errors(&mut self, entries: &mut Vec<Entry>) {
        let is_of_parser = |found: &&mut Finding| {
            !found.is_paired && matches!(found.rule, SYNTAX_ERROR | "nonstandard-syntax")
        };
        let mut unpaired = self.findings.iter_mut().filter(is_of_parser).peekable();
        if unpaired.peek().is_none() {
            return;
        }
        let text = Vec::from_iter(self.source.text().split_whitespace()).join(" ");
        let errors = entries.iter().enumerate().filter(|(_, entry)| entry.rule == SYNTAX_ERROR);
        let errors = errors.filter_map(|(index, entry)| Some((index, entry.text()?)));
        let unchanged = errors.take(MOST_TRIED).filter(|(_, error)| text.contains(&error.line));
        let mut taken = Vec::new();
        for ((index, _), found) in unchanged.zip(unpaired) {
            found.is_paired = true;
            taken.push(index);
        }
        remove(entries, taken);
    }

    /// An entry has only the first line of code that a formatter has since wrapped elsewhere.
    fn take_by_start_of_code(&mut self, entries: &mut Vec<Entry>) {
        let unpaired = self.findings.iter().enumerate().filter(|(_, it)| !it.is_paired);
        let mut sorted = BTreeSet::from_iter(
            unpaired.map(|(index, it)| (it.rule.to_owned(), it.identity.code.clone(), index)),
        );
        let cut = entries.iter().enumerate().filter_map(|(index, entry)| {
            let text = entry.text().filter(|it| it.may_be_cut() && entry.rule != SYNTAX_ERROR)?;
            Some((entry.rule.clone(), text.start_of_code(), index))
        });
        let mut cut = Vec::from_iter(cut.filter(|(_, start, _)| !start.is_empty()));
        cut.sort_by_key(|(_, start, _)| Reverse(start.len()));
        let mut taken = Vec::new();
        for (rule, start, index) in cut {
            let mut next = sorted.range((rule.clone(), start.clone(), 0)..).take(MOST_TRIED);
            let found = next.find(|(its_rule, code, _)| {
                *its_rule == rule && code.starts_with(&start) && ends_with_token(code, &start)
            });
            if let Some(found) = found.cloned() {
                self.findings[found.2].is_paired = true;
                sorted.remove(&found);
                taken.push(index);
            }
        }
        remove(entries, taken);
    }
}

impl Finding {
    /// Whether it is the mistake that an entry for its line was made for.
    fn restates(&self, rule: &str, text: &Text) -> bool {
        let family = |name| catalog().iter().find(|it| it.name == name).map(|it| it.family);
        text.code == self.text.code
            || family(rule) == family(self.rule) && text.overlaps(&self.text)
    }
}

/// Whether `start`, with which `code` starts, does not end inside a name.
fn ends_with_token(code: &str, start: &str) -> bool {
    !start.ends_with(is_name_character) || is_whole_name(code, 0..start.len())
}
