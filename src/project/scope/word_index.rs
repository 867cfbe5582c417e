//! Which of a root's files hold a word.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use aho_corasick::AhoCorasick;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::project::Project;
use crate::semantic::Module;
use crate::words::is_whole_name;

/// With more words than this, it is quicker to go through a model's names than to look each up.
const MOST_WORDS_LOOKED_UP: usize = 64;

#[derive(Default)]
pub(super) struct WordIndex {
    by_word: FxHashMap<String, Vec<PathBuf>>,
    /// These may hold any word by now.
    changed: FxHashSet<PathBuf>,
}

impl WordIndex {
    pub fn forget(&mut self, path: &Path) {
        self.changed.insert(path.to_owned());
    }

    /// The files that may hold a word that has been searched for.
    pub fn files_with(&self, word: &str) -> impl Iterator<Item = &PathBuf> {
        self.by_word.get(word).into_iter().flatten().chain(&self.changed)
    }

    /// Reads only the files that have no model at hand.
    pub fn search<'w>(
        &mut self,
        project: &Project,
        files: &FxHashSet<PathBuf>,
        at_hand: &[Module],
        words: impl Iterator<Item = &'w str>,
    ) {
        let new = FxHashSet::from_iter(words.filter(|&word| !self.by_word.contains_key(word)));
        let listed = Vec::from_iter(new.iter().copied());
        let Some(searcher) = AhoCorasick::new(&listed).ok().filter(|_| !new.is_empty()) else {
            return;
        };
        let models: FxHashMap<&OsStr, _> =
            at_hand.iter().map(|it| (it.path.as_os_str(), &it.model)).collect();
        let read = |path: &PathBuf| {
            let mut held: Vec<&str> = match models
                .get(path.as_os_str())
                .filter(|it| it.is_complete())
            {
                Some(model) if new.len() <= MOST_WORDS_LOOKED_UP => {
                    listed.iter().copied().filter(|word| model.mentions(word)).collect()
                }
                Some(model) => model.texts().filter_map(|text| new.get(text).copied()).collect(),
                None => {
                    let source = project.files.read(path).ok()?;
                    let found = searcher.find_overlapping_iter(source.text());
                    let whole = found.filter(|it| is_whole_name(source.text(), it.range()));
                    whole.map(|it| listed[it.pattern()]).collect()
                }
            };
            held.sort_unstable();
            held.dedup();
            (!held.is_empty()).then(|| (path.clone(), held))
        };
        self.by_word.extend(listed.iter().map(|&word| (word.to_owned(), Vec::new())));
        for (path, held) in project.read_each(files.iter().collect(), read) {
            for word in held {
                self.by_word.entry(word.to_owned()).or_default().push(path.clone());
            }
        }
    }
}
