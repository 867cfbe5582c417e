//! An index of who defines each global, and of which pages load whom.

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::slice;

use elsa::FrozenMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::addresses::hints;
use super::declared::DeclaredNames;
use super::facts::{Facts, GlobalObject, Guess};
use super::links::Loaded;
use super::sprockets::Bundles;
use super::survey::{Interest, Survey, read_facts};
use super::usage::Usages;
use crate::builtins::{Host, Hosts};
use crate::knowledge::HOST_TYPINGS;
use crate::project::Project;
use crate::project::ambient::has_module_syntax;
use crate::semantic::{Definition, ImportStyle};

/// How many scripts on either side in its folder one is compared with.
const SIBLINGS_COMPARED: usize = 2;

pub(super) struct SharedScope<'a> {
    pub project: &'a Project,
    pub root: &'a Path,
    pub survey: &'a Survey,
    /// Who defines each name that was asked about.
    pub definers: FxHashMap<(&'a str, Proof), Definers<'a>>,
    pub usages: Usages<'a>,
    pub guesses: FxHashSet<(&'a str, Guess)>,
    pub sets_unknown_globals: Option<GlobalObject>,
    pub patches: FxHashSet<&'a str>,
    /// The pages that load each file. A page loads itself.
    pub pages_of: FxHashMap<&'a Path, Vec<Page<'a>>>,
    /// The names given away by the scripts that any page loads from elsewhere.
    pub hinted: FxHashSet<&'a str>,
    /// The engines of the scripts that load each file.
    pub engines_of: FxHashMap<PathBuf, Hosts>,
    /// What the pages that a server puts together load, all in one.
    pub parts: Loaded,
    pub bundles: Bundles,
    entry_scripts: RefCell<FxHashMap<PathBuf, bool>>,
    pub declared: DeclaredNames,
    injected: OnceCell<FxHashSet<Box<str>>>,
    declaration_files: OnceCell<Vec<PathBuf>>,
    /// The files that the survey passed over and that turned out to matter.
    late: FrozenMap<PathBuf, Box<Facts>>,
    /// What each script loads directly.
    loads: FrozenMap<PathBuf, Box<Loaded>>,
}

#[derive(Clone, Copy)]
pub(super) struct Page<'a> {
    pub path: &'a Path,
    pub loaded: &'a Loaded,
}

/// What it takes for a name to count as defined.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Proof {
    AnyAssignment,
    /// Two assignments with no declaration must not excuse each other.
    Declaration,
}

impl Proof {
    pub fn accepts(self, definition: Definition) -> bool {
        self == Self::AnyAssignment || definition != Definition::Implicit
    }
}

#[derive(Default)]
pub(super) struct Definers<'a> {
    pub files: FxHashSet<&'a Path>,
    pub visibility: Visibility,
}

/// Which files see a global without loading its definer themselves, narrowest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Visibility {
    #[default]
    Nobody,
    /// The classic scripts that no page loads.
    LooseScripts,
    /// Those, and the modules that no page loads, since a page may well load their bundle.
    LooseFiles,
    /// Those, and the programs for Node, since this is no page's script and no library.
    LooseFilesAndPrograms,
    Everybody,
}

impl<'a> SharedScope<'a> {
    pub fn new(
        project: &'a Project,
        root: &'a Path,
        survey: &'a Survey,
        words: &FxHashSet<&str>,
    ) -> Self {
        let mut scope = Self {
            project,
            root,
            survey,
            definers: FxHashMap::default(),
            usages: Usages::new(words),
            guesses: FxHashSet::default(),
            sets_unknown_globals: None,
            patches: FxHashSet::default(),
            pages_of: FxHashMap::default(),
            hinted: FxHashSet::default(),
            engines_of: FxHashMap::default(),
            parts: Loaded::pooled(
                survey
                    .pages
                    .iter()
                    .filter(|(path, it)| it.is_part && survey.neighbours.contains(path))
                    .map(|it| it.1),
            ),
            bundles: Bundles::default(),
            entry_scripts: RefCell::default(),
            declared: DeclaredNames::default(),
            injected: OnceCell::new(),
            declaration_files: OnceCell::new(),
            late: FrozenMap::new(),
            loads: FrozenMap::new(),
        };
        for (path, loaded) in &survey.pages {
            // A page that was named although it is ignored must not change what others see.
            let is_neighbour = survey.neighbours.contains(path);
            for file in loaded.files.iter().filter(|file| is_neighbour || *file == path) {
                scope.pages_of.entry(file).or_default().push(Page { path, loaded });
            }
            scope
                .hinted
                .extend(loaded.unseen.iter().filter(|_| is_neighbour).flat_map(|it| hints(it)));
        }
        survey.facts.iter().for_each(|(path, facts)| scope.add(path, facts, words));
        scope.usages.sort();
        scope
    }

    fn add(&mut self, path: &'a PathBuf, facts: &'a Facts, words: &FxHashSet<&str>) {
        let survey = self.survey;
        let pages = self.pages_loading(path);
        let is_on_page = pages.iter().any(|page| survey.neighbours.contains(page.path));
        let is_module = is_on_page && pages.iter().all(|page| page.loaded.modules.contains(path));
        let is_typing = facts.is_classic && survey.typings.contains(path);
        let is_neighbour = survey.neighbours.contains(path);
        let counts = is_on_page || is_typing || is_neighbour;
        if is_neighbour {
            self.usages.add(path, &facts.names);
            self.bundles.add(&*self.project.files, self.root, path, &facts.directives);
            // A test that stubs globals by name defines none for the code under test.
            let is_test = || self.project.settings(path).is_ok_and(|it| it.is_test_file(path));
            let sets = facts.sets_unknown_globals.filter(|_| !is_test());
            self.sets_unknown_globals = self.sets_unknown_globals.max(sets);
        }
        if counts {
            let asked = facts.guesses.iter().filter(|(name, _)| words.contains(&**name));
            self.guesses.extend(asked.map(|(name, guess)| (&**name, *guess)));
            self.patches.extend(facts.patches.iter().map(AsRef::as_ref));
            let loads = if facts.engines.is_empty() { &[] } else { facts.loads.as_slice() };
            let loaded = Loaded::find(&*self.project.files, self.root, path, loads).files;
            let workers = facts.workers.iter().flat_map(|link| self.worker_at(path, link));
            let mut started = Vec::from_iter(workers.map(|it| (it, Host::Worker.into())));
            started.extend(loaded.into_iter().map(|it| (it, facts.engines)));
            for (file, hosts) in started {
                let engines = self.engines_of.entry(file).or_default();
                *engines = *engines | hosts;
            }
        }
        for (name, definition) in facts.globals.iter().filter(|(name, _)| words.contains(&**name)) {
            if is_module && *definition == Definition::Declared {
                continue;
            }
            let visibility = match definition {
                _ if !counts => Visibility::Nobody,
                Definition::Ambient => Visibility::Everybody,
                Definition::Assigned if !facts.is_classic => Visibility::Everybody,
                Definition::Assigned if is_on_page || facts.is_foreign => Visibility::LooseFiles,
                Definition::Assigned => Visibility::LooseFilesAndPrograms,
                Definition::Declared | Definition::Implicit if is_on_page => Visibility::LooseFiles,
                Definition::Declared | Definition::Implicit if facts.is_classic => {
                    Visibility::LooseScripts
                }
                Definition::Declared | Definition::Implicit => Visibility::Nobody,
            };
            let proofs = [Proof::AnyAssignment, Proof::Declaration];
            for proof in proofs.into_iter().filter(|proof| proof.accepts(*definition)) {
                let definers = self.definers.entry((name, proof)).or_default();
                definers.files.insert(path);
                definers.visibility = definers.visibility.max(visibility);
            }
        }
    }

    /// A bundler takes the address for a specifier.
    fn worker_at(&self, starter: &Path, link: &String) -> Option<PathBuf> {
        let Self { project, root, .. } = *self;
        let served =
            Loaded::find(&*project.files, root, starter, slice::from_ref(link)).files.pop();
        let bundled = || project.resolver.resolve(starter, link, ImportStyle::Import, false);
        // A check of the worker alone finds its starter by this name.
        let is_named =
            |it: &PathBuf| it.file_stem().is_some_and(|it| link.contains(&*it.to_string_lossy()));
        served.or_else(|| bundled().map(Path::to_owned)).filter(is_named)
    }

    /// The root's own, and the entry points of its `@types` packages that are no modules.
    pub fn declaration_files(&self) -> &[PathBuf] {
        self.declaration_files.get_or_init(|| {
            let Survey { neighbours, typings, .. } = self.survey;
            let own = neighbours.declarations.iter();
            let is_global = |path: &&PathBuf| {
                let package = path.parent().and_then(Path::file_name).unwrap_or_default();
                !HOST_TYPINGS.has(&package.to_string_lossy())
                    && self.project.files.read(path).is_ok_and(|it| !has_module_syntax(it.text()))
            };
            let mut files = Vec::from_iter(own.chain(typings.iter().filter(is_global)).cloned());
            files.sort();
            files
        })
    }

    /// Tells a script that a host runs by itself from a library that it loads for all. Scripts that
    /// define the same function would replace each other's, so they never run together.
    pub fn is_entry_script(&self, path: &Path) -> bool {
        *self.entry_scripts.borrow_mut().entry(path.to_owned()).or_insert_with(|| {
            let mut siblings = self.survey.neighbours.beside(path, SIBLINGS_COMPARED);
            siblings.any(|it| self.facts(path).shares_function_with(self.facts(it)))
        })
    }

    pub fn is_handed_over(&self, name: &str) -> bool {
        self.survey.handed.get_or_init(|| self.project.handed_names(self.root)).contains(name)
    }

    pub fn is_injected(&self, name: &str) -> bool {
        self.injected.get_or_init(|| self.project.injected_names(self.root)).contains(name)
    }

    pub fn pages_loading(&self, path: &Path) -> &[Page<'a>] {
        self.pages_of.get(path).map_or(&[], Vec::as_slice)
    }

    pub fn loads(&self, path: &Path) -> &Loaded {
        self.loads.get(path).unwrap_or_else(|| {
            let links = &self.facts(path).loads;
            let mut loaded = Loaded::find(&*self.project.files, self.root, path, links);
            // The class path has folders that only the build knows.
            for resource in links.iter().filter_map(|it| it.strip_prefix("classpath:")) {
                loaded.find_by_name(resource, self.survey.neighbours.scripts_by_name());
            }
            self.loads.insert(path.to_owned(), Box::new(loaded))
        })
    }

    pub fn facts(&self, path: &Path) -> &Facts {
        self.survey.facts.get(path).or_else(|| self.late.get(path)).unwrap_or_else(|| {
            let facts = read_facts(self.project, path, |_| Interest::Any).unwrap_or_default();
            self.late.insert(path.to_owned(), Box::new(facts))
        })
    }
}
