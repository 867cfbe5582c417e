//! Finds the file behind a `<script src>`, an `importScripts` or a `load`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::knowledge::SERVED_FOLDERS;
use crate::source::{Entry, FileKind, Files, normalize};
use crate::words::is_name_character;

/// How many scripts one address may stand for.
const MOST_WITH_SAME_NAME: usize = 8;

/// The scripts that are loaded together.
#[derive(Debug, Default)]
pub(super) struct Loaded {
    pub files: Vec<PathBuf>,
    /// Those of `files` that a page loads as modules, whose declarations stay their own.
    pub modules: Vec<PathBuf>,
    /// The addresses, in lower case, of scripts that are remote, generated or missing.
    pub unseen: Vec<String>,
    /// The names under which the page's elements are globals, sorted.
    pub elements: Vec<String>,
    /// A server joins the page with others, which bring scripts and elements of their own.
    pub is_part: bool,
}

/// A root's scripts, by the names of their files.
pub(super) struct ScriptsByName(FxHashMap<String, Vec<PathBuf>>);

impl ScriptsByName {
    pub fn new(files: &FxHashSet<PathBuf>) -> Self {
        let mut by_name = FxHashMap::<_, Vec<PathBuf>>::default();
        for path in files {
            let name = path.file_name().and_then(|it| it.to_str()).filter(|it| it.ends_with(".js"));
            name.into_iter()
                .for_each(|name| by_name.entry(name.to_owned()).or_default().push(path.clone()));
        }
        by_name.values_mut().for_each(|paths| paths.sort());
        Self(by_name)
    }

    /// The scripts whose paths end in most of an address's parts.
    fn fitting(&self, address: &str) -> Vec<&Path> {
        let named = self
            .0
            .get(address.rsplit('/').next().unwrap_or(address))
            .map_or(&[][..], Vec::as_slice);
        let shared = |path: &Path| {
            path.iter().rev().zip(address.rsplit('/')).take_while(|(a, b)| a == b).count()
        };
        let most = named.iter().map(|it| shared(it)).max();
        named
            .iter()
            .map(PathBuf::as_path)
            .filter(|it| Some(shared(it)) == most)
            .take(MOST_WITH_SAME_NAME)
            .collect()
    }
}

/// The paths that end in `.js`, wherever they stand in a text.
fn script_addresses(text: &str) -> impl Iterator<Item = &str> {
    let text = text.strip_prefix("classpath:").unwrap_or(text);
    let parts = text.split(|c: char| !is_name_character(c) && !"-./:@".contains(c));
    parts.filter(|it| it.ends_with(".js"))
}

impl Loaded {
    pub fn find(files: &dyn Files, root: &Path, from: &Path, links: &[String]) -> Self {
        // An engine's own scripts are part of the environment.
        let is_built_in = |link: &str| link.starts_with("nashorn:") || link.starts_with("fx:");
        let mut loaded = Self::default();
        for link in links.iter().filter(|link| !is_built_in(link)) {
            match locate(files, root, from, link) {
                Some(path) => loaded.files.push(path),
                None => loaded.unseen.push(link.to_lowercase()),
            }
        }
        loaded
    }

    /// A server works out the address of a script, in a link or in a helper's call. The file's name
    /// is as a rule still there.
    pub fn find_by_name(&mut self, page: &str, scripts: &ScriptsByName) {
        let mut found = FxHashSet::default();
        for address in script_addresses(page).filter(|it| !it.contains("//")) {
            let fitting = scripts.fitting(address);
            found.extend((!fitting.is_empty()).then(|| address.to_lowercase()));
            self.files.extend(fitting.into_iter().map(Path::to_owned));
        }
        // `javascript_include_tag 'basket'` leaves the extension out.
        let helpers =
            page.lines().filter(|line| line.contains("script") && !line.contains("<script"));
        for stem in helpers.flat_map(|line| line.split(['"', '\'']).skip(1).step_by(2)) {
            self.files
                .extend(scripts.fitting(&format!("{stem}.js")).into_iter().map(Path::to_owned));
        }
        self.files.sort();
        self.files.dedup();
        self.unseen.retain(|link| !script_addresses(link).any(|it| found.contains(it)));
    }

    /// All that the parts of a root's pages load. Which parts make a page is up to the server.
    pub fn pooled<'a>(parts: impl Iterator<Item = &'a Self> + Clone) -> Self {
        fn merged<'a, T: Ord + Clone + 'a>(lists: impl Iterator<Item = &'a Vec<T>>) -> Vec<T> {
            BTreeSet::from_iter(lists.flatten()).into_iter().cloned().collect()
        }
        let mut files = merged(parts.clone().map(|it| &it.files));
        files.retain(|it| !FileKind::of(it).is_some_and(FileKind::is_page));
        Self {
            files,
            unseen: merged(parts.clone().map(|it| &it.unseen)),
            elements: merged(parts.map(|it| &it.elements)),
            ..Self::default()
        }
    }

    pub fn has_element(&self, name: &str) -> bool {
        self.elements.binary_search_by(|it| (**it).cmp(name)).is_ok()
    }
}

/// The directory that a path is relative to depends on how the code is served or started, so each
/// one up to the root is tried.
fn locate(files: &dyn Files, root: &Path, from: &Path, link: &str) -> Option<PathBuf> {
    if link.starts_with("//") || link.contains(':') {
        return None;
    }
    let path = percent_decode_str(link.split(['?', '#']).next()?).decode_utf8_lossy();
    let bases = from.ancestors().skip(1).take_while(|base| base.starts_with(root));
    let bases = bases.flat_map(|base| {
        [""].into_iter().chain(SERVED_FOLDERS.iter()).map(|served| base.join(served))
    });
    let mut candidates = bases.map(|base| normalize(&base.join(path.trim_start_matches('/'))));
    candidates.find(|candidate| files.entry(candidate) == Some(Entry::File))
}
