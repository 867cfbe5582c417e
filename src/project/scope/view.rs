//! Decides which of the project's globals one file can see.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::addresses::{hints, is_polyfill, library_at, library_in_file, provides};
use super::declared::Names;
use super::facts::{GlobalObject, Guess};
use super::import_offer::agreed_import;
use super::index::{Page, Proof, SharedScope, Visibility};
use super::links::Loaded;
use super::usage::Usage;
use crate::builtins::{self, Host, Hosts};
use crate::config::{Environment, Settings};
use crate::diagnostic::Diagnostic;
use crate::rules::{DeferredDiagnostic, ProjectSigns, Unless, Uses, weigh};
use crate::words::{closest, words_of};

/// "Did you mean" looks among a file's companions only while that stays cheap.
const MOST_COMPANIONS_FOR_SUGGESTIONS: usize = 100;

/// A longer chain of loads counts as unreadable, or each of its scripts would read all the rest.
const MOST_LOADED_SCRIPTS: usize = 100;

/// Bounds the search of a file's imports for one that sets a global.
const MOST_IMPORTED_FILES: usize = 500;

/// These give every file a scope of its own.
const HOSTS_WITHOUT_SCRIPTS: Hosts = Hosts::of(&[Host::Node, Host::Deno, Host::Bun]);

/// The shared scope as one file sees it.
pub(super) struct View<'a> {
    scope: &'a SharedScope<'a>,
    path: &'a Path,
    settings: &'a Settings,
    environment: &'a Environment,
    pages: &'a [Page<'a>],
    own: OnceCell<Loaded>,
    declared: OnceCell<Names>,
    /// What the modules that run with it set on the global object.
    set_by_imports: OnceCell<FxHashSet<&'a str>>,
    /// The file runs on Node or the like, out of reach of any page's scripts.
    is_program: bool,
}

impl<'a> View<'a> {
    pub fn new(
        scope: &'a SharedScope<'a>,
        path: &'a Path,
        settings: &'a Settings,
        environment: &'a Environment,
    ) -> Self {
        let pages = scope.pages_loading(path);
        let (own, declared, set_by_imports) = Default::default();
        Self {
            scope,
            path,
            settings,
            environment,
            pages,
            own,
            declared,
            set_by_imports,
            is_program: false,
        }
    }

    /// The findings that no other file explains away, each at the level that its signs warrant.
    pub fn settle_deferred(mut self, deferred: Vec<DeferredDiagnostic>) -> Vec<Diagnostic> {
        let file = deferred.iter().find_map(|it| Some(Arc::clone(&it.signs.as_ref()?.file)));
        self.is_program = file.as_ref().is_some_and(|file| file.is_program);
        let (mut answers, mut signs_of) = (FxHashMap::default(), FxHashMap::default());
        let (mut open, mut unweighed, mut locals) = (Vec::new(), Vec::new(), Vec::new());
        for DeferredDiagnostic { unless, diagnostic, signs } in deferred {
            let is_shared_member = matches!((&unless, &signs), (Unless::GlobalDefined(name), Some(signs))
                if signs.reference.is_on_instance && self.scope.guesses.contains(&(name, Guess::OnComponents)));
            if is_shared_member
                || *answers.entry(unless.clone()).or_insert_with_key(|it| self.is_satisfied(it))
            {
                continue;
            }
            match (unless, signs) {
                (Unless::GlobalDefined(name) | Unless::GlobalDeclared(name), Some(signs)) => {
                    let uses = signs.reference.uses;
                    signs_of.entry(name.clone()).or_insert_with(|| self.signs(&name, uses));
                    unweighed.push(diagnostic);
                    locals.push((name, signs));
                }
                _ => open.push(diagnostic),
            }
        }
        for name in file.iter().flat_map(|file| &file.configured) {
            signs_of.entry(name.clone()).or_insert_with(|| self.signs(name, Uses::empty()));
        }
        let weighed = weigh(unweighed, &locals, &signs_of, &|name| {
            !self.is_program && self.scope.is_handed_over(name)
        })
        .into_iter();
        open.extend(weighed.filter_map(|finding| self.settings.levelled(finding)));
        open
    }

    /// The script that defines a global, if this file sees it and no other script of the project
    /// has the name too.
    pub fn sole_definer(&self, name: &str) -> Option<&'a Path> {
        let definers = &self.scope.definers.get(&(name, Proof::AnyAssignment))?.files;
        let &only = definers.iter().next().filter(|_| definers.len() == 1)?;
        let is_own =
            self.scope.survey.neighbours.contains(only) && !self.scope.facts(only).is_foreign;
        (is_own && only != self.path && self.is_defined(name, Proof::AnyAssignment)).then_some(only)
    }

    /// Whether another file defines the name, or seems to by its text.
    pub fn has_global(&self, name: &str) -> bool {
        let is_guessed = |guess| self.scope.guesses.contains(&(name, guess));
        self.is_global(name)
            || self.is_named_after_script(name)
            || [Guess::InTemplate, Guess::InLibrary].into_iter().any(is_guessed)
    }

    fn is_satisfied(&self, unless: &Unless) -> bool {
        match unless {
            Unless::GlobalDefined(name) => self.is_global(name),
            Unless::GlobalDeclared(name) => {
                self.is_defined(name, Proof::Declaration) || self.is_provided_by_project(name)
            }
            Unless::Polyfilled(path) => self.is_polyfilled(path),
        }
    }

    fn is_global(&self, name: &str) -> bool {
        let is_element = |page: &Page| page.loaded.has_element(name);
        let copies =
            self.loaded().flat_map(|it| &it.files).filter_map(|it| it.file_name()?.to_str());
        let libraries = self.addresses().filter_map(library_at);
        let mut libraries = libraries.chain(copies.filter_map(library_in_file));
        self.is_defined(name, Proof::AnyAssignment)
            || self.pages.iter().any(is_element)
            || libraries.any(|it| provides(it, name))
            || self.is_on_loaders_host(name)
            || self.is_provided_by_project(name)
    }

    fn is_provided_by_project(&self, name: &str) -> bool {
        let definers = self.scope.definers.get(&(name, Proof::Declaration));
        let is_bundled =
            |file: &&Path| self.scope.bundles.contains(file) && self.scope.facts(file).is_classic;
        self.declared().contains(name)
            || definers.is_some_and(|it| {
                !self.is_program && it.files.iter().any(is_bundled)
                    || self.set_by_imports().contains(name)
            })
    }

    fn declared(&self) -> &Names {
        let Self { scope, path, settings, .. } = *self;
        self.declared.get_or_init(|| {
            scope.declared.of(scope.project, path, settings, scope.declaration_files())
        })
    }

    fn set_by_imports(&self) -> &FxHashSet<&'a str> {
        self.set_by_imports.get_or_init(|| {
            let of_pages = self.pages.iter().flat_map(|page| {
                page.loaded.modules.iter().map(PathBuf::as_path).chain([page.path])
            });
            let starts = [self.path].into_iter().chain(of_pages);
            let outlines =
                self.scope.project.outlines_from(starts, |it| &it.imports, MOST_IMPORTED_FILES);
            outlines.into_iter().flat_map(|(_, it)| &it.assigned).map(|name| &**name).collect()
        })
    }

    /// A framework's module that jsvet does not know most likely adds composables and macros.
    fn may_be_from_unknown_module(&self, name: &str) -> bool {
        let mut words = words_of(name);
        self.settings.auto_imports().is_open
            && matches!(words.next(), Some("use" | "define"))
            && words.next().is_some()
    }

    fn signs(&self, name: &str, uses: Uses) -> ProjectSigns {
        let scope = self.scope;
        let unused = Usage::default();
        let usage = scope.usages.of(name).unwrap_or(&unused);
        let is_guessed = |guess| !self.is_program && scope.guesses.contains(&(name, guess));
        let definers = scope.definers.get(&(name, Proof::Declaration));
        let definers = definers.or_else(|| {
            scope
                .definers
                .get(&(name, Proof::AnyAssignment))
                .filter(|it| !it.files.contains(self.path))
        });
        ProjectSigns {
            files: usage.files + usize::from(!scope.survey.neighbours.contains(self.path)),
            uses: usage.uses,
            local_in: usage.local_in,
            imported_in: usage.importers.len(),
            is_exported: !usage.exporters.is_empty(),
            import: agreed_import(scope.project, self.path, name, uses, usage),
            resembles: self.suggestion(name).map(str::to_owned),
            is_defined_apart: definers.is_some_and(|it| it.visibility > Visibility::Nobody),
            may_be_set_by_key: (scope.sets_unknown_globals)
                .is_some_and(|object| object == GlobalObject::Any || !self.is_program),
            is_leaked: scope.guesses.contains(&(name, Guess::Leaked)),
            is_declared_in_text: is_guessed(Guess::InTemplate)
                || (uses == Uses::MEMBER || words_of(name).nth(1).is_some())
                    && self.is_on_part()
                    && scope.parts.has_element(name)
                || !self.is_program && scope.facts(self.path).is_classic && scope.is_injected(name)
                || self.may_be_from_unknown_module(name)
                || !self.is_program && self.is_named_after_script(name),
            may_be_in_library: is_guessed(Guess::InLibrary) || self.may_be_in_unseen_script(name),
            is_expected: usage.is_expected,
            is_on_known_pages: !self.pages.is_empty()
                && !scope.survey.neighbours.has_templates
                && !self.is_on_part(),
        }
    }

    /// Only a polyfill is likely to define what another host, or a later edition, has built in.
    fn may_be_in_unseen_script(&self, name: &str) -> bool {
        match builtins::is_global_on(name, Hosts::MODERN) {
            true => self.unseen().any(is_polyfill),
            // A userscript runs among the scripts of someone else's page.
            false if self.environment.is_userscript && !name.starts_with("GM") => true,
            false => self.unseen().any(|address| library_at(address).is_none()),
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
        if self.pages.is_empty()
            && definers.visibility == Visibility::LooseScripts
            && self.is_run_alone()
        {
            let own = self.scope.facts(self.path);
            let is_library = |file: &&'a Path| {
                !own.shares_function_with(self.scope.facts(file))
                    && !self.scope.is_entry_script(file)
            };
            return definers.files.iter().any(is_library);
        }
        let needed = match self.pages {
            _ if self.is_on_part() => Visibility::LooseScripts,
            [] if self.is_loose_script() => Visibility::LooseScripts,
            [] if self.is_program => Visibility::LooseFilesAndPrograms,
            [] => Visibility::LooseFiles,
            _ => Visibility::Everybody,
        };
        // Going through the shorter list keeps both huge pages and common names linear.
        let shares = |page: &Page| {
            if page.loaded.files.len() <= definers.files.len() {
                return page.loaded.files.iter().any(|file| definers.files.contains(&**file));
            }
            let mut pages = definers.files.iter().filter_map(|file| self.scope.pages_of.get(file));
            pages.any(|pages| pages.binary_search_by(|other| other.path.cmp(page.path)).is_ok())
        };
        definers.visibility >= needed || self.pages.iter().any(shares)
    }

    /// A page or a script that loads the file outweighs a guess about its host.
    fn is_on_loaders_host(&self, name: &str) -> bool {
        let mut hosts = self.scope.engines_of.get(self.path).copied().unwrap_or_default();
        if !self.pages.is_empty() && self.environment.hosts == Host::Node.into() {
            hosts = hosts | Host::Browser;
        }
        !self.settings.declares_any_host() && builtins::is_global_on(name, hosts)
    }

    /// An application that embeds an engine gives each script that it runs a scope of its own.
    fn is_run_alone(&self) -> bool {
        (Hosts::JVM | Host::Wsh).includes(self.environment.hosts)
            && self.scope.facts(self.path).is_classic
    }

    fn is_on_part(&self) -> bool {
        self.pages.iter().any(|page| page.loaded.is_part)
    }

    fn is_loose_script(&self) -> bool {
        !HOSTS_WITHOUT_SCRIPTS.includes(self.environment.hosts)
            && self.scope.facts(self.path).is_classic
    }

    /// Whether a script from elsewhere gives the name away, as `.../axios.min.js` does.
    fn is_named_after_script(&self, name: &str) -> bool {
        let spellings = [name, &name.to_lowercase()];
        self.addresses().flat_map(hints).any(|hint| spellings.contains(&hint))
            || self.pages.is_empty() && spellings.iter().any(|it| self.scope.hinted.contains(it))
    }

    fn is_polyfilled(&self, path: &str) -> bool {
        let patches = |file: &PathBuf| self.scope.facts(file).patches.iter().any(|p| **p == *path);

        self.settings.depends_on_polyfills()
            || self.scope.patches.contains(path)
            || self.own().files.iter().any(patches)
            || self.unseen().any(is_polyfill)
    }

    fn suggestion(&self, name: &str) -> Option<&str> {
        let companions = || self.loaded().flat_map(|loaded| &loaded.files);
        if companions().nth(MOST_COMPANIONS_FOR_SUGGESTIONS).is_some() {
            return None;
        }
        let globals = companions().flat_map(|file| &self.scope.facts(file).globals);
        let declared = self.declared().iter().map(|name| &**name);
        closest(name, globals.map(|(name, _)| &**name).chain(declared))
    }

    fn unseen(&self) -> impl Iterator<Item = &str> {
        self.loaded().flat_map(|loaded| &loaded.unseen).map(String::as_str)
    }

    /// Those of unseen scripts, and the libraries that a manifest names. Nearly every manifest has
    /// one that jsvet does not know, so they excuse only the names that they give away.
    fn addresses(&self) -> impl Iterator<Item = &str> {
        let bundled = &self.scope.bundles.unseen;
        let gets_bundles = !bundled.is_empty() && self.is_loose_script();
        let bundled = bundled.iter().filter(move |_| gets_bundles);
        self.unseen().chain(bundled.map(String::as_str))
    }

    fn loaded(&self) -> impl Iterator<Item = &Loaded> {
        let has_parts = self.is_on_part()
            || self.pages.is_empty() && !self.is_program && self.is_loose_script();
        let parts = has_parts.then_some(&self.scope.parts);
        self.pages.iter().map(|page| page.loaded).chain([self.own()]).chain(parts)
    }

    /// What the file loads itself, directly or not. A page's links are already in `pages`.
    fn own(&self) -> &Loaded {
        self.own.get_or_init(|| {
            let (scope, path) = (self.scope, self.path);
            let required = &self.environment.required_scripts;
            let mut loaded = Loaded::find(&*scope.project.files, scope.root, path, required);
            let mut pending: Vec<_> = loaded.files.iter().map(PathBuf::as_path).collect();
            let can_load =
                !scope.facts(path).needs_jvm_loader || self.environment.global("load").is_some();
            pending.extend((can_load && !scope.survey.pages.contains_key(path)).then_some(path));
            let mut visited = FxHashSet::default();
            while let Some(file) = pending.pop() {
                if visited.len() == MOST_LOADED_SCRIPTS {
                    loaded.unseen.push(String::new());
                    break;
                }
                if visited.insert(file) {
                    let direct = scope.loads(file);
                    pending.extend(direct.files.iter().map(PathBuf::as_path));
                    loaded.unseen.extend_from_slice(&direct.unseen);
                }
            }
            visited.remove(path);
            loaded.files = visited.into_iter().map(Path::to_owned).collect();
            loaded
        })
    }
}
