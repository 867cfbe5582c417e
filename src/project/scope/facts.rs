//! What one file adds to the global scope.

use memchr::memchr_iter;

use super::sprockets::{self, Directive, SIGNS_OF_MANIFEST};
use super::usage::FileNames;
use crate::builtins::{Host, Hosts, Level};
use crate::semantic::{Access, BindingKind, Definition, FunctionId, Module, PatchKind};
use crate::source::FileKind;
use crate::syntax::{Goal, Parsed, declared_names, names_after};
use crate::words::{leading_name, trailing_name};

#[derive(Debug, Default)]
pub struct Facts {
    /// It uses no module system, so it is meant to be loaded beside other scripts.
    pub is_classic: bool,
    /// It is a library or a tool's output, whose names say nothing of the project's habits.
    pub is_foreign: bool,
    pub globals: Vec<(Box<str>, Definition)>,
    /// The names that its text seems to make global, where a parse cannot tell.
    pub guesses: Vec<(Box<str>, Guess)>,
    pub names: FileNames,
    /// The functions at the top level of a classic script, sorted.
    functions: Vec<Box<str>>,
    /// The built-in members that it sets, such as `Array.prototype.includes`.
    pub patches: Vec<Box<str>>,
    /// The scripts that it loads, as written.
    pub loads: Vec<String>,
    /// The scripts that it starts as workers, as written.
    pub workers: Vec<String>,
    /// What it lists as a manifest of Sprockets.
    pub(super) directives: Vec<Directive>,
    /// The engines that it shows it is written for, which then also run what it loads.
    pub engines: Hosts,
    /// It calls `load`, which only a JVM engine has.
    pub needs_jvm_loader: bool,
    /// It sets globals whose names are only known when it runs, on `window` or on any host's object.
    pub sets_unknown_globals: Option<GlobalObject>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Guess {
    /// A template's script declares it.
    InTemplate,
    /// It may be a member of every Vue component.
    OnComponents,
    /// A library sets a property of this name on what may be the global object.
    InLibrary,
    /// The top level of a sloppy module assigns to it, which counts only once that has run.
    Leaked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum GlobalObject {
    Window,
    Any,
}

/// A file that sets unknown globals holds one of these.
const SIGNS_OF_UNKNOWN_GLOBALS: [&str; 6] =
    ["assign(window", "assign(global", "assign(globalThis", "window[", "global[", "globalThis["];

/// The pieces of text that make an own file worth reading, whatever names are asked about.
pub fn signs<'a>() -> impl Iterator<Item = &'a str> {
    SIGNS_OF_UNKNOWN_GLOBALS.into_iter().chain(SIGNS_OF_MANIFEST)
}

impl Facts {
    /// The part that has to be taken while the text is at hand.
    pub fn of_text(text: &str, parsed: &Parsed, module: &Module, is_foreign: bool) -> Self {
        let mut facts = Self { loads: parsed.links.clone(), is_foreign, ..Self::default() };
        // A check of one file finds the others by these signs, and must get the same answer.
        let object = |name| if name == "window" { GlobalObject::Window } else { GlobalObject::Any };
        facts.sets_unknown_globals =
            (module.model.objects_given_unknown_globals().map(object).max()).filter(|_| {
                !is_foreign && SIGNS_OF_UNKNOWN_GLOBALS.iter().any(|it| text.contains(it))
            });
        if !is_foreign {
            facts.directives = sprockets::directives(text);
        }
        if parsed.extendscript {
            facts.engines = Host::ExtendScript.into();
        }
        let all_names = || declared_names(text).chain(exported_names(text));
        match parsed.is_complete {
            false if is_foreign => facts.guess(all_names(), Guess::InLibrary),
            // One half-typed file must not make every name in it undefined for the others.
            false => facts.declare(all_names()),
            true if is_foreign || module.model.is_universal() => {
                // What such a library exports to a module system, it otherwise makes global.
                facts.declare(names_after(text, "module.exports = "));
                facts.guess(exported_names(text), Guess::InLibrary);
            }
            true => {}
        }
        let is_astro = FileKind::of(&module.path) == Some(FileKind::Astro);
        let inline = parsed.given_names.iter().filter(|_| is_astro);
        facts.guess(inline.chain(&parsed.assumed_names).map(String::as_str), Guess::InTemplate);
        let unread = parsed.unread.iter().filter(|_| parsed.has_unread_template);
        facts.guess(unread.flat_map(|span| exported_names(&text[span.range()])), Guess::InTemplate);
        // Minifiers leave too little of a feature test or an alias for it to be traced.
        facts.patches.extend(is_foreign.then(|| prototype_members(text)).into_iter().flatten());
        facts
    }

    /// Adds the rest, which is worth working out only once some file has an unresolved name.
    pub fn with_model(mut self, Module { path, model }: &Module) -> Self {
        let declares = FileKind::of(path) == Some(FileKind::Declaration);
        let is_set_at_top = |name: &str| {
            let mut writes =
                model.global_references(name).filter(|&it| model.access(it) == Access::Write);
            writes.any(|it| {
                model.function_around(it) == FunctionId::TOP_LEVEL && !model.is_in_loop(it)
            })
        };
        // A library's leaked loop counter is nothing that other code means to use.
        let is_leak = |name: &str| name.starts_with(char::is_lowercase) && !is_set_at_top(name);
        let meant = model.defined_globals().filter(|(name, definition)| {
            !(self.is_foreign && *definition == Definition::Implicit && is_leak(name))
        });
        let globals = Vec::from_iter(meant.map(|(name, definition)| match definition {
            Definition::Declared if declares => (name.into(), Definition::Ambient),
            _ => (name.into(), definition),
        }));
        self.globals.extend(globals);
        if self.is_foreign || model.is_universal() {
            self.globals
                .extend(model.published_names().map(|it| (it.into(), Definition::Declared)));
        }
        if model.goal() != Goal::Module {
            let leaked = model.free_names().map(|name| &model[name]);
            self.guess(leaked.filter(|name| is_set_at_top(name)), Guess::Leaked);
        }
        if !self.is_foreign {
            self.names = FileNames::of(model);
            let members = model.shared_component_members(FileKind::of(path) == Some(FileKind::Vue));
            self.guess(members.iter().map(String::as_str), Guess::OnComponents);
            self.workers.extend(model.started_workers().map(str::to_owned));
            self.globals.extend(model.bridged_names().map(|it| (it.into(), Definition::Ambient)));
        }
        // A package's `type` means nothing to a page that loads one of its files as a script.
        let is_plain = FileKind::of(path) == Some(FileKind::JavaScript);
        if is_plain && model.goal() == Goal::Module && !model.has_module_syntax() {
            let top_level = model.bindings().filter(|(_, binding)| binding.is_top_level);
            self.declare(top_level.map(|(_, binding)| &model[binding.name]));
        }
        let patches = model.patches(Hosts::ALL, Level::EsNext, &[]).into_iter();
        let installed = patches.filter(|patch| patch.kind != PatchKind::Delete);
        self.patches.extend(installed.map(|patch| patch.target.into()));
        self.loads.extend(model.loaded_scripts().map(str::to_owned));
        if model.uses_java() {
            self.engines = Hosts::JVM;
        }
        if model.is_classic_script() {
            let functions = model
                .bindings()
                .filter(|(_, it)| it.is_top_level && it.kind == BindingKind::Function);
            self.functions = distinct(functions.map(|(_, it)| &model[it.name])).collect();
        }
        let needs_jvm_loader = model.uses_global("load");
        let is_classic = model.is_classic_script() || self.is_foreign && !model.has_module_syntax();
        Self { is_classic, needs_jvm_loader, ..self }
    }

    pub fn shares_function_with(&self, other: &Self) -> bool {
        self.functions.iter().any(|name| other.functions.binary_search(name).is_ok())
    }

    fn declare<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        self.globals.extend(distinct(names).map(|name| (name, Definition::Declared)));
    }

    fn guess<'a>(&mut self, names: impl Iterator<Item = &'a str>, guess: Guess) {
        self.guesses.extend(distinct(names).map(|name| (name, guess)));
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> impl Iterator<Item = Box<str>> {
    let mut names: Vec<_> = names.filter(|name| !name.is_empty()).collect();
    names.sort_unstable();
    names.dedup();
    names.into_iter().map(Box::from)
}

/// The names in `root.Name =` and `root["Name"] =`, where `root` may be the global object.
fn exported_names(text: &str) -> impl Iterator<Item = &str> {
    memchr_iter(b'=', text.as_bytes()).filter_map(|at| {
        let target = text[..at].trim_end().trim_end_matches([']', '"', '\'']);
        let name = trailing_name(target);
        let owner = target[..target.len() - name.len()].trim_end_matches(['"', '\'']);
        let owner = trailing_name(owner.strip_suffix(['.', '['])?);
        let may_be_global = owner.len() <= 2
            || matches!(owner, "root" | "global" | "globalThis" | "self" | "window");
        (may_be_global && !text[at + 1..].starts_with('=')).then_some(name)
    })
}

/// The paths in `Array.prototype.at =`.
fn prototype_members(text: &str) -> impl Iterator<Item = Box<str>> {
    text.match_indices(".prototype.").filter_map(|(at, middle)| {
        let rest = &text[at + middle.len()..];
        let (owner, name) = (trailing_name(&text[..at]), leading_name(rest));
        let is_set = rest[name.len()..].strip_prefix('=').is_some_and(|r| !r.starts_with('='));
        is_set.then(|| [owner, middle, name].concat().into())
    })
}
