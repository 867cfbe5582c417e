//! What one file adds to the global scope.

use memchr::{memchr_iter, memmem};

use crate::builtins::{Host, Hosts, Level};
use crate::semantic::{Definition, Model, Module, PatchKind};
use crate::source::FileKind;
use crate::syntax::{Goal, Parsed};
use crate::words::{leading_name, trailing_name};

#[derive(Debug, Default)]
pub struct Facts {
    /// It uses no module system, so it is meant to be loaded beside other scripts.
    pub is_classic: bool,
    pub globals: Vec<(Box<str>, Definition)>,
    /// The built-in members that it sets, such as `Array.prototype.includes`.
    pub patches: Vec<Box<str>>,
    /// The scripts that it loads, as written.
    pub loads: Vec<String>,
    /// The engines that it shows it is written for, which then also run what it loads.
    pub engines: Hosts,
    /// It calls `load`, which only a JVM engine has.
    pub needs_jvm_loader: bool,
}

impl Facts {
    /// The part that has to be taken while the text is at hand.
    pub fn of_text(text: &str, parsed: &Parsed, model: &Model) -> Self {
        let mut facts = Self { loads: parsed.links.clone(), ..Self::default() };
        if parsed.extendscript {
            facts.engines = Host::ExtendScript.into();
        }
        // One half-typed file must not make every name in it undefined for the others.
        if !parsed.is_complete {
            facts.guess(declared_names(text).chain(exported_names(text)));
        } else if model.is_universal() {
            // What such a library exports to a module system, it otherwise makes global.
            let exported = names_after(text, "module.exports = ");
            facts.guess(exported.chain(exported_names(text)));
        }
        facts
    }

    /// Adds the rest, which is worth working out only once some file has a question.
    pub fn with_model(mut self, Module { path, model }: &Module) -> Self {
        let declares = FileKind::of(path) == Some(FileKind::Declaration);
        self.globals.extend(model.defined_globals().map(|(name, definition)| match definition {
            Definition::Declared if declares => (name.into(), Definition::Ambient),
            _ => (name.into(), definition),
        }));
        // A package's `type` means nothing to a page that loads one of its files as a script.
        let is_plain = FileKind::of(path) == Some(FileKind::JavaScript);
        if is_plain && model.goal() == Goal::Module && !model.has_module_syntax() {
            let top_level = model.bindings().filter(|(_, binding)| binding.is_top_level);
            self.guess(top_level.map(|(_, binding)| &model[binding.name]));
        }
        let patches = model.patches(Hosts::ALL, Level::EsNext, &[]).into_iter();
        let installed = patches.filter(|patch| patch.kind != PatchKind::Delete);
        self.patches.extend(installed.map(|patch| patch.target.into()));
        self.loads.extend(model.loaded_scripts().map(str::to_owned));
        if model.uses_java() {
            self.engines = Hosts::JVM;
        }
        let needs_jvm_loader = model.uses_global("load");
        Self { is_classic: model.is_classic_script(), needs_jvm_loader, ..self }
    }

    /// Minified libraries are large, and hand out their names in ways that no parse would reveal.
    pub fn of_minified(text: &str) -> Self {
        let mut facts = Self { is_classic: true, ..Self::default() };
        let is_kept_by_minifiers = |name: &&str| name.len() > 2;
        facts.guess(declared_names(text).filter(is_kept_by_minifiers).chain(exported_names(text)));
        facts.patches = prototype_members(text).collect();
        facts
    }

    fn guess<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        let mut names: Vec<_> = names.filter(|name| !name.is_empty()).collect();
        names.sort_unstable();
        names.dedup();
        self.globals.extend(names.into_iter().map(|name| (name.into(), Definition::Declared)));
    }
}

/// The names after declaring keywords, at any depth.
fn declared_names(text: &str) -> impl Iterator<Item = &str> {
    let keywords = ["var ", "let ", "const ", "function ", "class "].into_iter();
    keywords.flat_map(|keyword| names_after(text, keyword))
}

fn names_after<'t>(text: &'t str, prefix: &'static str) -> impl Iterator<Item = &'t str> {
    memmem::find_iter(text.as_bytes(), prefix)
        .map(move |at| leading_name(&text[at + prefix.len()..]))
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
