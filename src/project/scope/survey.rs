//! Finds what the files under one root define, parsing only those that mention a wanted name.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use aho_corasick::AhoCorasick;
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Facts, signs};
use super::links::Loaded;
use super::neighbours::Neighbours;
use super::word_index::WordIndex;
use crate::config::Settings;
use crate::project::Project;
use crate::project::paths::{PACKAGES_DIRECTORY, is_template, kind_of};
use crate::source::FileKind;
use crate::syntax::markup;
use crate::words::is_whole_name;

/// Building a searcher for more words than this takes longer than parsing every file.
const MOST_WORDS_SEARCHED: usize = 4000;

pub(super) struct Survey {
    root: PathBuf,
    /// The files that a walk finds, and the workspace's declarations. Others count only where a
    /// page or a script loads them.
    pub neighbours: Neighbours,
    /// The entry points of the installed `@types` packages.
    pub typings: Vec<PathBuf>,
    pub pages: BTreeMap<PathBuf, Loaded>,
    pub facts: FxHashMap<PathBuf, Facts>,
    pub word_index: WordIndex,
    /// What the files that are no JavaScript hand to scripts, once that is asked.
    pub handed: OnceLock<FxHashSet<Box<str>>>,
    /// The words that no file outside `facts` holds, unless it is in `changed`.
    searched: FxHashSet<String>,
    changed: FxHashSet<PathBuf>,
}

/// Whether a file is worth parsing, by its text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Interest {
    None,
    /// It holds no name that was asked about, only a piece of code that counts in own files.
    IfOwn,
    Any,
}

impl Survey {
    pub fn new(project: &Project, root: &Path, settings: &Settings) -> Self {
        let entry_point = |package: &String| {
            let inside = |up: &Path| up.join(PACKAGES_DIRECTORY).join(package).join("index.d.ts");
            root.ancestors().map(inside).find(|path| project.files.entry(path).is_some())
        };
        let mut neighbours = FxHashSet::from_iter(project.neighbours(root));
        if let Some(workspace) = settings.workspace() {
            neighbours.extend(project.declarations_of(workspace).iter().cloned());
        }
        Self {
            root: root.to_owned(),
            neighbours: Neighbours::new(neighbours),
            typings: settings.type_packages().iter().filter_map(entry_point).collect(),
            pages: BTreeMap::new(),
            facts: FxHashMap::default(),
            word_index: WordIndex::default(),
            handed: OnceLock::new(),
            searched: FxHashSet::default(),
            changed: FxHashSet::default(),
        }
    }

    pub fn forget(&mut self, path: &Path) {
        self.pages.remove(path);
        self.facts.remove(path);
        self.word_index.forget(path);
        if FileKind::of(path).is_none() || is_template(path) {
            self.handed.take();
        }
        self.changed.insert(path.to_owned());
    }

    /// Afterwards `facts` has every neighbour that holds one of `words`.
    pub fn learn(
        &mut self,
        project: &Project,
        known: Vec<(PathBuf, Facts)>,
        words: &FxHashSet<&str>,
    ) {
        let new: Vec<_> =
            words.iter().copied().filter(|word| !self.searched.contains(*word)).collect();
        let is_worth_building = (1..=MOST_WORDS_SEARCHED).contains(&new.len());
        let searcher = is_worth_building.then(|| AhoCorasick::new(&new).ok()).flatten();
        let interest = |text: &str| searcher.as_ref().map_or(Interest::Any, |it| search(it, text));

        let mut pages = self.neighbours.pages.clone();
        pages.extend(known.iter().map(|(path, _)| path).filter(|path| is_page(path)).cloned());
        self.facts.extend(known);
        pages.retain(|page| !self.pages.contains_key(page));
        let irrelevant = self.add_pages(project, &pages, interest);

        let linked = self.pages.values().flat_map(|loaded| &loaded.files);
        let unsearched = linked.filter(|path| !self.neighbours.contains(path)).chain(&self.changed);
        let found = self.read_all(project, unsearched, |_| Interest::Any);
        self.facts.extend(found);
        self.changed.clear();

        if new.is_empty() {
            return;
        }
        let rest = self.neighbours.all.iter().filter(|path| !irrelevant.contains(path.as_os_str()));
        let found = self.read_all(project, rest.chain(&self.typings), interest);
        self.facts.extend(found);
        self.searched.extend(new.into_iter().map(str::to_owned));
    }

    /// Records what each page loads. Gives the pages that need not be read again for their facts.
    fn add_pages(
        &mut self,
        project: &Project,
        pages: &[PathBuf],
        interest: impl Fn(&str) -> Interest + Sync,
    ) -> FxHashSet<OsString> {
        let read = |page: &PathBuf| {
            let Ok(source) = project.files.read(page) else {
                return Some((page.clone(), Loaded::default(), true));
            };
            let text = source.text();
            let is_irrelevant = self.facts.contains_key(page) || interest(text) == Interest::None;
            Some((page.clone(), read_page(project, self, page, text), is_irrelevant))
        };
        let mut irrelevant = FxHashSet::default();
        for (page, loaded, is_irrelevant) in project.read_each(pages.iter().collect(), read) {
            irrelevant.extend(is_irrelevant.then(|| page.clone().into_os_string()));
            self.pages.insert(page, loaded);
        }
        irrelevant
    }

    fn read_all<'a>(
        &self,
        project: &Project,
        paths: impl Iterator<Item = &'a PathBuf>,
        interest: impl Fn(&str) -> Interest + Sync,
    ) -> Vec<(PathBuf, Facts)> {
        let unknown: FxHashSet<_> = paths.filter(|path| !self.facts.contains_key(*path)).collect();
        let read = |path: &PathBuf| Some((path.clone(), read_facts(project, path, &interest)?));
        project.read_each(Vec::from_iter(unknown), read)
    }
}

fn read_page(project: &Project, survey: &Survey, page: &Path, text: &str) -> Loaded {
    let markup = markup::read(text, kind_of(page));
    let mut loaded = Loaded::find(&*project.files, &survey.root, page, &markup.links);
    let is_among_templates = || project.settings(page).is_ok_and(|it| it.is_among_templates(page));
    loaded.is_part = markup.is_part || is_among_templates();
    if loaded.is_part {
        loaded.find_by_name(text, survey.neighbours.scripts_by_name());
    }
    loaded.modules = Loaded::find(&*project.files, &survey.root, page, &markup.module_links).files;
    loaded.files.push(page.to_owned());
    loaded.elements = markup.element_names;
    loaded.elements.sort_unstable();
    loaded
}

pub(super) fn read_facts(
    project: &Project,
    path: &Path,
    interest: impl Fn(&str) -> Interest,
) -> Option<Facts> {
    let source = project.files.read(path).ok()?;
    let text = source.text();
    let interest = Some(interest(text)).filter(|&it| it != Interest::None)?;
    let is_foreign =
        project.looks_foreign(path, text, &project.settings(path).unwrap_or_default().root);
    if is_foreign && interest == Interest::IfOwn {
        return None;
    }
    let (module, parsed) = project.load_module(path, text)?;
    Some(Facts::of_text(text, &parsed, &module, is_foreign).with_model(&module))
}

fn is_page(path: &Path) -> bool {
    FileKind::of(path).is_some_and(FileKind::is_page)
}

fn search(words: &AhoCorasick, text: &str) -> Interest {
    let mut interest = Interest::None;
    for found in words.find_overlapping_iter(text) {
        if signs().any(|sign| sign == &text[found.range()]) {
            interest = Interest::IfOwn;
        } else if is_whole_name(text, found.range()) {
            return Interest::Any;
        }
    }
    interest
}
