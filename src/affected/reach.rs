//! Which files a change may affect, and through which of its lines.
//!
//! A changed file alters some of the names that it offers. The files that can see it and mention
//! such a name are reached. If inference then says something else about one of their own names, as
//! it does for a wrapper of a function that became async, that name spreads in the next round.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use aho_corasick::AhoCorasick;
use rustc_hash::{FxHashMap, FxHashSet};

use super::importers::Importers;
use super::interface::{Interface, interfaces};
use crate::diagnostic::Diagnostic;
use crate::git::{Changes, LineDiff};
use crate::project::{Project, is_configuration};
use crate::semantic::infer::ALL_EXPORTS;
use crate::source::{Hunk, SourceFile};
use crate::words::{is_name_character, is_whole_name};

/// Each round reads the importers once more. After this many, all of them are reached.
const MOST_ROUNDS: usize = 6;

/// An importer gives these a name of its own, or uses them without one.
const UNNAMED: [&str; 3] = ["default", "exports", "constructor"];

/// A line of the change.
#[derive(Clone)]
pub struct Cause {
    pub path: PathBuf,
    pub line: usize,
    /// Lines were removed above it, and it is as it was.
    pub is_removal: bool,
}

#[derive(Default)]
pub struct Reach {
    files: BTreeMap<PathBuf, Cause>,
    names: FxHashMap<String, Cause>,
    diffs: BTreeMap<PathBuf, LineDiff>,
}

/// The names of one file that have changed their meaning.
struct Altered {
    path: PathBuf,
    names: BTreeMap<String, Cause>,
    shared_with: Option<PathBuf>,
}

impl Reach {
    pub fn of(
        changes: &Changes,
        before: &Project,
        now: &Project,
        mut tracked: Vec<PathBuf>,
    ) -> Self {
        let mut reach = Self::default();
        let changed = BTreeSet::from_iter(changes.paths().chain(changes.former_paths()));
        let is_code = |path: &Path| now.holds_code(path) || before.holds_code(path);
        for path in changed.into_iter().filter(|path| is_code(path) || is_configuration(path)) {
            let [old, new] = [before, now].map(|project| project.files().read(path).ok());
            let diff = LineDiff::new(old.as_ref(), &new.unwrap_or_else(no_text));
            reach.diffs.extend((!diff.hunks.is_empty()).then(|| (path.clone(), diff)));
        }
        let (settings, code): (Vec<_>, Vec<_>) =
            reach.diffs.keys().cloned().partition(|path| !is_code(path) || is_configuration(path));
        let mut folders = Vec::from_iter(settings.iter().filter_map(|path| {
            Some((path.parent()?.to_owned(), reach.nearest_change(path, 0..0)?))
        }));
        let mut altered = reach.compare(before, now, &code, &mut folders);
        if altered.is_empty() && folders.is_empty() {
            return reach;
        }

        tracked.extend(changes.paths().filter(|path| changes.former_name(path).is_none()).cloned());
        let holds_code = |path: &PathBuf| now.holds_code(path).then(|| path.clone());
        let sources = now.in_parallel(tracked.iter().collect(), holds_code);
        let sources = Vec::from_iter(sources.into_iter().flatten());
        if !altered.is_empty() {
            let importers = Importers::new(now, before, &sources, &tracked);
            for round in 1..=MOST_ROUNDS {
                let reached =
                    reach.spread(now, &importers, &sources, &altered, round == MOST_ROUNDS);
                altered = reach.compare(before, now, &reached, &mut folders);
            }
        }
        for (folder, cause) in folders {
            reach.add(
                sources.iter().map(PathBuf::as_path).filter(|it| it.starts_with(&folder)),
                &cause,
            );
        }
        reach
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.keys()
    }

    pub fn has(&self, path: &Path) -> bool {
        self.files.contains_key(path)
    }

    /// The line of the change that most likely causes a finding.
    pub fn cause(&self, path: &Path, source: &SourceFile, found: &Diagnostic) -> Option<Cause> {
        let line = source.line_index(found.span.start);
        let code = &source.text()[found.span.range()];
        let by_name = |text: &str| {
            text.rsplit(|it| !is_name_character(it)).find_map(|word| self.names.get(word))
        };
        // Messages have names between backticks.
        let mut quoted = found.message.split('`').skip(1).step_by(2);
        let known = quoted.find_map(by_name).or_else(|| by_name(code.split('(').next()?));
        let evidence_here = found.evidence.iter().find(|it| it.file.is_none());
        let near = evidence_here.map_or(line, |it| source.line_index(it.span.start));
        (known.or(self.files.get(path)).cloned())
            .or_else(|| self.nearest_change(path, near..near + 1))
    }

    /// Reaches the files that can see what is altered, and gives those that were not reached before.
    fn spread(
        &mut self,
        project: &Project,
        importers: &Importers,
        sources: &[PathBuf],
        altered: &[Altered],
        is_last_round: bool,
    ) -> Vec<PathBuf> {
        let mut reached = Vec::new();
        let mut words = Vec::new();
        for Altered { path, names, .. } in altered {
            for (name, cause) in names {
                if name == ALL_EXPORTS || is_last_round {
                    self.add(importers.closure([&**path].into_iter()).into_iter(), cause);
                    break;
                } else if UNNAMED.contains(&name.as_str()) {
                    reached.extend(self.add(importers.of(path), cause));
                } else {
                    words.push((name, cause));
                }
            }
        }
        let Some(searcher) =
            AhoCorasick::new(words.iter().map(|it| it.0)).ok().filter(|_| !words.is_empty())
        else {
            return reached;
        };
        let mut viewers = importers.closure(altered.iter().map(|it| &*it.path));
        for folder in FxHashSet::from_iter(altered.iter().filter_map(|it| it.shared_with.as_ref()))
        {
            viewers
                .extend(sources.iter().map(PathBuf::as_path).filter(|it| it.starts_with(folder)));
        }
        viewers.retain(|&path| !self.files.contains_key(path));
        let mentions = project.scan(Vec::from_iter(viewers), |path, text| {
            let mut found = searcher.find_overlapping_iter(text);
            Some((path, found.find(|it| is_whole_name(text, it.range()))?.pattern()))
        });
        for (path, word) in mentions {
            reached.extend(self.add([path].into_iter(), words[word].1));
        }
        reached
    }

    fn add<'p>(&mut self, paths: impl Iterator<Item = &'p Path>, cause: &Cause) -> Vec<PathBuf> {
        let new = BTreeSet::from_iter(paths.filter(|&path| !self.files.contains_key(path)));
        self.files.extend(new.iter().map(|&path| (path.to_owned(), cause.clone())));
        new.into_iter().map(Path::to_owned).collect()
    }

    /// What has changed about each of `paths`. One that now loads other scripts changes what all of
    /// its neighbours see, and is added to `folders`.
    fn compare(
        &mut self,
        before: &Project,
        now: &Project,
        paths: &[PathBuf],
        folders: &mut Vec<(PathBuf, Cause)>,
    ) -> Vec<Altered> {
        let [old, new] = [before, now].map(|project| interfaces(project, paths));
        let mut all = Vec::new();
        for ((path, old), new) in paths.iter().zip(old).zip(new) {
            // What a file with a syntax error offers is not known.
            let Some((old, new)) = old.zip(new) else { continue };
            if old.loads != new.loads {
                let root = now.settings(path).map(|settings| settings.root.clone());
                folders.extend(root.ok().zip(self.nearest_change(path, 0..0)));
            }
            let names = BTreeSet::from_iter(old.offers.keys().chain(new.offers.keys()));
            let cause =
                |name: &String| Some((name.clone(), self.alteration(path, name, &old, &new)?));
            let names = BTreeMap::from_iter(names.into_iter().filter_map(cause));
            for (name, cause) in &names {
                self.names.entry(name.clone()).or_insert_with(|| cause.clone());
            }
            let shared_with = new.shared_with.or(old.shared_with);
            all.extend((!names.is_empty()).then(|| Altered {
                path: path.clone(),
                names,
                shared_with,
            }));
        }
        all
    }

    /// Why a name of a file means something else now, if it does.
    fn alteration(
        &self,
        path: &Path,
        name: &str,
        old: &Interface,
        new: &Interface,
    ) -> Option<Cause> {
        let added = || new.offers.iter().filter(|(name, _)| !old.offers.contains_key(*name));
        let added_lines = || added().flat_map(|(_, offers)| offers).map(|it| it.0.start);
        let [old, new] = [old, new].map(|it| it.offers.get(name).map_or(&[][..], Vec::as_slice));
        let hunks = self.diffs.get(path).map_or(&[][..], |diff| &diff.hunks);
        let edit = |offers: &[(Range<usize>, u64)], side: fn(&Hunk) -> &Range<usize>| {
            offers.iter().find_map(|(lines, _)| {
                let hunk = hunks.get(hunks.partition_point(|it| side(it).end <= lines.start))?;
                (side(hunk).start < lines.end).then_some((hunk, lines.start))
            })
        };
        // Rules know more of a function than its summary says, so any edit inside one counts.
        if let Some((hunk, start)) = edit(new, |it| &it.new) {
            return Some(Cause::in_hunk(path, hunk, start));
        }
        if let Some((hunk, start)) = edit(old, |it| &it.old) {
            // If it was renamed, the line with the new name is the one to show.
            let guess = hunk.new.start + start.saturating_sub(hunk.old.start);
            let renamed = added_lines()
                .filter(|it| hunk.new.contains(it))
                .min_by_key(|it| it.abs_diff(guess));
            return Some(Cause::in_hunk(path, hunk, renamed.unwrap_or(guess)));
        }
        if old.iter().map(|it| it.1).eq(new.iter().map(|it| it.1)) {
            return None;
        }
        let lines = new.first().map_or(0..0, |it| it.0.clone());
        self.files.get(path).cloned().or_else(|| self.nearest_change(path, lines))
    }

    fn nearest_change(&self, path: &Path, lines: Range<usize>) -> Option<Cause> {
        let distance = |hunk: &&Hunk| {
            hunk.new.start.saturating_sub(lines.end).max(lines.start.saturating_sub(hunk.new.end))
        };
        let hunk = self.diffs.get(path)?.hunks.iter().min_by_key(distance)?;
        Some(Cause::in_hunk(path, hunk, lines.start))
    }
}

impl Cause {
    /// The line of the hunk that is nearest to `line`.
    fn in_hunk(path: &Path, Hunk { new, .. }: &Hunk, line: usize) -> Self {
        let line = line.min(new.end.saturating_sub(1)).max(new.start);
        Self { path: path.to_owned(), line, is_removal: new.is_empty() }
    }
}

fn no_text() -> SourceFile {
    SourceFile::from_text(String::new())
}
