//! Decides which of the project's globals a file can see.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use elsa::FrozenMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::links::{Loaded, hints, library_at};
use super::survey::{Survey, read_facts};
use super::{Asker, Facts};
use crate::builtins::{Host, Hosts};
use crate::config::closest;
use crate::diagnostic::Diagnostic;
use crate::project::Project;
use crate::rules::{Question, Unless};
use crate::semantic::Definition;

/// "Did you mean" looks among a file's companions only while that stays cheap.
const MOST_COMPANIONS_FOR_SUGGESTIONS: usize = 100;

/// A longer chain of loads ends in a script that counts as unreadable, or each link would read it all.
const MOST_LOADED_SCRIPTS: usize = 100;

/// These give every file a scope of its own.
const HOSTS_WITHOUT_SCRIPTS: Hosts = Hosts::of(&[Host::Node, Host::Deno, Host::Bun]);

pub(super) struct SharedScope<'a> {
    project: &'a Project,
    root: &'a Path,
    survey: &'a Survey,
    /// Who defines each name that was asked about.
    definers: FxHashMap<(&'a str, Proof), Definers<'a>>,
    patches: FxHashSet<&'a str>,
    /// The pages that load each file. A page loads itself.
    pages_of: FxHashMap<&'a Path, Vec<Page<'a>>>,
    /// The names given away by the scripts that any page loads from elsewhere.
    hinted: FxHashSet<&'a str>,
    /// The files that the survey passed over and that turned out to matter.
    late: FrozenMap<PathBuf, Box<Facts>>,
    /// What each script loads directly.
    loads: FrozenMap<PathBuf, Box<Loaded>>,
}

#[derive(Clone, Copy)]
struct Page<'a> {
    path: &'a Path,
    loaded: &'a Loaded,
}

/// What it takes for a name to count as defined.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Proof {
    AnyAssignment,
    /// Two assignments with no declaration must not excuse each other.
    Declaration,
}

impl Proof {
    fn accepts(self, definition: Definition) -> bool {
        self == Self::AnyAssignment || definition != Definition::Implicit
    }
}

#[derive(Default)]
struct Definers<'a> {
    files: FxHashSet<&'a Path>,
    reach: Reach,
}

/// Which files see a global without loading its definer themselves, narrowest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    #[default]
    Nobody,
    /// The classic scripts that no page loads.
    LooseScripts,
    /// Those, and the modules that no page loads, since a page may well load their bundle.
    LooseFiles,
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
            patches: FxHashSet::default(),
            pages_of: FxHashMap::default(),
            hinted: FxHashSet::default(),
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
        scope
    }

    fn add(&mut self, path: &'a PathBuf, facts: &'a Facts, words: &FxHashSet<&str>) {
        let survey = self.survey;
        let mut pages = self.pages_of.get(path.as_path()).into_iter().flatten();
        let is_on_page = pages.any(|page| survey.neighbours.contains(page.path));
        let is_typing = facts.is_classic && survey.typings.contains(path);
        let counts = is_on_page || is_typing || survey.neighbours.contains(path);
        if counts {
            self.patches.extend(facts.patches.iter().map(AsRef::as_ref));
        }
        for (name, definition) in facts.globals.iter().filter(|(name, _)| words.contains(&**name)) {
            let reach = match definition {
                _ if !counts => Reach::Nobody,
                Definition::Ambient => Reach::Everybody,
                Definition::Assigned if !facts.is_classic => Reach::Everybody,
                Definition::Assigned => Reach::LooseFiles,
                Definition::Declared | Definition::Implicit if is_on_page => Reach::LooseFiles,
                Definition::Declared | Definition::Implicit if facts.is_classic => {
                    Reach::LooseScripts
                }
                Definition::Declared | Definition::Implicit => Reach::Nobody,
            };
            let proofs = [Proof::AnyAssignment, Proof::Declaration];
            for proof in proofs.into_iter().filter(|proof| proof.accepts(*definition)) {
                let definers = self.definers.entry((name, proof)).or_default();
                definers.files.insert(path);
                definers.reach = definers.reach.max(reach);
            }
        }
    }

    pub fn unanswered(&self, mut asker: Asker) -> Vec<Diagnostic> {
        let questions = std::mem::take(&mut asker.questions);
        let pages = self.pages_of.get(asker.module.path.as_path()).map_or(&[][..], Vec::as_slice);
        let view = View { scope: self, asker: &asker, pages, own: OnceCell::new() };
        let mut verdicts = FxHashMap::default();
        let open = |Question { unless, diagnostic }| {
            let has_guess = !diagnostic.fixes.is_empty();
            match verdicts.entry(unless).or_insert_with_key(|unless| view.judge(unless)) {
                Verdict::Answered => None,
                // A name one slip away from a known one is a typo, whatever else is loaded.
                Verdict::Unknowable if !has_guess => None,
                Verdict::Resembles(near) if !has_guess => Some(
                    diagnostic.with_help(format!("did you mean `{near}`, from another script?")),
                ),
                _ => Some(diagnostic),
            }
        };
        questions.into_iter().filter_map(open).collect()
    }

    fn loads(&self, path: &Path) -> &Loaded {
        self.loads.get(path).unwrap_or_else(|| {
            let loaded =
                Loaded::find(&*self.project.files, self.root, path, &self.facts(path).loads);
            self.loads.insert(path.to_owned(), Box::new(loaded))
        })
    }

    fn facts(&self, path: &Path) -> &Facts {
        self.survey.facts.get(path).or_else(|| self.late.get(path)).unwrap_or_else(|| {
            let facts = read_facts(self.project, path, |_| true).unwrap_or_default();
            self.late.insert(path.to_owned(), Box::new(facts))
        })
    }
}

enum Verdict {
    Answered,
    /// A script that cannot be read may define it.
    Unknowable,
    /// It is one slip away from a name that another script defines.
    Resembles(String),
    Open,
}

/// The shared scope as one file sees it.
struct View<'a> {
    scope: &'a SharedScope<'a>,
    asker: &'a Asker<'a>,
    pages: &'a [Page<'a>],
    own: OnceCell<Loaded>,
}

impl View<'_> {
    fn judge(&self, unless: &Unless) -> Verdict {
        let is_answered = match unless {
            Unless::GlobalDefined(name) => return self.look_up(name),
            Unless::GlobalDeclared(name) => self.is_defined(name, Proof::Declaration),
            Unless::Polyfilled(path) => self.is_polyfilled(path),
        };
        if is_answered { Verdict::Answered } else { Verdict::Open }
    }

    fn look_up(&self, name: &str) -> Verdict {
        let is_element =
            |page: &Page| page.loaded.elements.binary_search_by(|it| (**it).cmp(name)).is_ok();
        if self.is_defined(name, Proof::AnyAssignment)
            || self.pages.iter().any(is_element)
            || self.is_named_after_script(name)
        {
            Verdict::Answered
        } else if let Some(near) = self.suggestion(name) {
            Verdict::Resembles(near.to_owned())
        } else if self.unseen().any(|address| library_at(address).is_none()) {
            Verdict::Unknowable
        } else {
            Verdict::Open
        }
    }

    fn is_defined(&self, name: &str, proof: Proof) -> bool {
        let defines = |file: &PathBuf| {
            let mut globals = self.scope.facts(file).globals.iter();
            globals.any(|(other, definition)| **other == *name && proof.accepts(*definition))
        };
        self.is_shared(name, proof) || self.own().files.iter().any(defines)
    }

    fn is_shared(&self, name: &str, proof: Proof) -> bool {
        let Some(definers) = self.scope.definers.get(&(name, proof)) else { return false };
        let needed = match self.pages {
            [] if self.is_loose_script() => Reach::LooseScripts,

            [] => Reach::LooseFiles,
            _ => Reach::Everybody,
        };
        // Going through the shorter list keeps both huge pages and common names linear.
        let shares = |page: &Page| {
            if page.loaded.files.len() <= definers.files.len() {
                return page.loaded.files.iter().any(|file| definers.files.contains(&**file));
            }
            let mut pages = definers.files.iter().filter_map(|file| self.scope.pages_of.get(file));
            pages.any(|pages| pages.binary_search_by(|other| other.path.cmp(page.path)).is_ok())
        };
        definers.reach >= needed || self.pages.iter().any(shares)
    }

    fn is_loose_script(&self) -> bool {
        !self.asker.environment.hosts.without(HOSTS_WITHOUT_SCRIPTS).is_empty()
            && self.scope.facts(&self.asker.module.path).is_classic
    }

    /// Whether a script from elsewhere gives the name away, as `.../axios.min.js` does.
    fn is_named_after_script(&self, name: &str) -> bool {
        let spellings = [name, &name.to_lowercase()];
        self.unseen().flat_map(hints).any(|hint| spellings.contains(&hint))
            || self.pages.is_empty() && spellings.iter().any(|it| self.scope.hinted.contains(it))
    }

    fn is_polyfilled(&self, path: &str) -> bool {
        let patches = |file: &PathBuf| self.scope.facts(file).patches.iter().any(|p| **p == *path);
        let shims =
            |address: &str| ["polyfill", "shim", "core-js"].iter().any(|w| address.contains(w));
        self.asker.settings.depends_on_polyfills()
            || self.scope.patches.contains(path)
            || self.own().files.iter().any(patches)
            || self.unseen().any(shims)
    }

    fn suggestion(&self, name: &str) -> Option<&str> {
        let companions = || self.loaded().flat_map(|loaded| &loaded.files);
        if companions().nth(MOST_COMPANIONS_FOR_SUGGESTIONS).is_some() {
            return None;
        }
        let globals = companions().flat_map(|file| &self.scope.facts(file).globals);
        closest(name, globals.map(|(name, _)| &**name))
    }

    fn unseen(&self) -> impl Iterator<Item = &str> {
        self.loaded().flat_map(|loaded| &loaded.unseen).map(String::as_str)
    }

    fn loaded(&self) -> impl Iterator<Item = &Loaded> {
        self.pages.iter().map(|page| page.loaded).chain([self.own()])
    }

    /// What the file loads itself, directly or not. A page's links are already in `pages`.
    fn own(&self) -> &Loaded {
        self.own.get_or_init(|| {
            let (scope, path) = (self.scope, &self.asker.module.path);
            let required = &self.asker.environment.required_scripts;
            let mut loaded = Loaded::find(&*scope.project.files, scope.root, path, required);
            let mut pending: Vec<_> = loaded.files.iter().collect();
            pending.extend(Some(path).filter(|&path| !scope.survey.pages.contains_key(path)));
            let mut visited = FxHashSet::default();
            while let Some(file) = pending.pop() {
                if visited.len() == MOST_LOADED_SCRIPTS {
                    loaded.unseen.push(String::new());
                    break;
                }
                if visited.insert(file) {
                    let direct = scope.loads(file);
                    pending.extend(&direct.files);
                    loaded.unseen.extend_from_slice(&direct.unseen);
                }
            }
            visited.remove(path);
            loaded.files = visited.into_iter().cloned().collect();
            loaded
        })
    }
}
