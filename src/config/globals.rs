//! The globals that a project or a file has on top of its hosts' own.

use rustc_hash::FxHashMap;

use super::error::unknown;
use crate::builtins::{Host, Hosts, Library};
use crate::knowledge::{Key, Package};
use crate::words::is_name_character;

#[derive(Clone, Debug, Default)]
pub(super) struct Globals {
    names: FxHashMap<String, Access>,
    sets: Vec<GlobalSet>,
    /// Hosts that are added to those declared or inferred.
    hosts: Vec<Host>,
}

/// What was said of a single name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    ReadOnly,
    Writable,
    Withdrawn,
    /// It exists, and nothing says whether it may be assigned.
    Listed,
}

/// A set of names that come together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum GlobalSet {
    Library(Library),
    Package(Package),
}

impl Globals {
    pub fn declare(&mut self, name: &str, writable: bool) {
        let access = if writable { Access::Writable } else { Access::ReadOnly };
        self.names.insert(name.to_owned(), access);
    }

    pub fn list(&mut self, name: &str) {
        self.names.entry(name.to_owned()).or_insert(Access::Listed);
    }

    /// For a configuration whose sections are read as one, where any may allow an assignment.
    pub fn declare_in_some_section(&mut self, name: &str, writable: bool) {
        self.declare(name, writable || self.declared(name) == Some(Access::Writable));
    }

    /// Says that a name does not exist, whatever a host or a library has.
    pub fn withdraw(&mut self, name: &str) {
        self.names.insert(name.to_owned(), Access::Withdrawn);
    }

    /// Declares or withdraws a name, by the word that another linter is given for it.
    pub fn declare_as(&mut self, name: &str, access: &str) {
        match is_writable(access) {
            Some(writable) => self.declare(name, writable),
            None if access == "off" => self.withdraw(name),
            None => {}
        }
    }

    /// Declares `name`, `name:readonly` or `name:writable`.
    pub fn declare_entry(&mut self, entry: &str) -> Result<(), String> {
        let (name, access) = entry.split_once(':').unwrap_or((entry, "readonly"));
        if name.is_empty() || !name.chars().all(is_name_character) {
            return Err(format!("`{name}` is not the name of a variable"));
        }
        let writable = is_writable(access.trim())
            .ok_or_else(|| unknown("access", access, &["readonly", "writable"]))?;
        self.declare(name, writable);
        Ok(())
    }

    /// Adds a library or a host by its name in ESLint, and says whether there is one.
    pub fn include(&mut self, name: &str) -> bool {
        // Plugins name theirs `jest/globals` or `vue/setup-compiler-macros`.
        let name = name.split('/').next().unwrap_or(name);
        if let Some(host) = host_of_environment(name) {
            self.hosts.push(host);
            return true;
        }
        let (library, package) = (Library::named(name), Package::named(name));
        let described = package.filter(|it| it.words(Key::Globals).next().is_some());
        library
            .map(GlobalSet::Library)
            .into_iter()
            .chain(described.map(GlobalSet::Package))
            .for_each(|it| self.add_set(it));
        for other in package.into_iter().flat_map(|it| it.words(Key::Includes)) {
            self.include(other);
        }
        library.is_some() || package.is_some()
    }

    pub fn require_library(&mut self, name: &str) -> Result<(), String> {
        if self.include(name) {
            return Ok(());
        }
        Err(format!("unknown library `{name}`; name its globals under `globals` instead"))
    }

    pub fn extend(&mut self, other: &Self) {
        self.names.extend(other.names.iter().map(|(name, &access)| (name.clone(), access)));
        other.sets.iter().for_each(|&set| self.add_set(set));
        self.hosts.extend(&other.hosts);
    }

    /// What is left in another realm. An extension's injected functions keep its API.
    pub fn for_other_realm(&self) -> Self {
        let extension = Library::named("webextensions").map(GlobalSet::Library);
        let sets = Vec::from_iter(extension.filter(|set| self.sets.contains(set)));
        Self { names: self.names.clone(), sets, hosts: Vec::new() }
    }

    fn add_set(&mut self, set: GlobalSet) {
        if !self.sets.contains(&set) {
            self.sets.push(set);
        }
    }

    /// `hosts` together with those named here.
    pub fn widen(&self, hosts: Hosts) -> Hosts {
        hosts | Hosts::from_iter(self.hosts.iter().copied())
    }

    pub fn declared(&self, name: &str) -> Option<Access> {
        self.names.get(name).copied()
    }

    /// Whether a name from one of the libraries may be assigned.
    pub fn provided(&self, name: &str) -> Option<bool> {
        self.sets.iter().find_map(|set| match set {
            GlobalSet::Library(library) => library.global(name),
            GlobalSet::Package(package) => package.has_global(name).then_some(true),
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let of_set = |set: &GlobalSet| -> Vec<&str> {
            match set {
                GlobalSet::Library(library) => library.names().collect(),
                GlobalSet::Package(package) => {
                    package.words(Key::Globals).filter(|it| !it.ends_with('*')).collect()
                }
            }
        };
        let declared = self.names.iter().filter(|(_, access)| **access != Access::Withdrawn);
        declared.map(|(name, _)| name.as_str()).chain(self.sets.iter().flat_map(of_set))
    }

    pub fn library_names(&self) -> impl Iterator<Item = &'static str> {
        self.sets.iter().map(|set| match set {
            GlobalSet::Library(library) => library.name(),
            GlobalSet::Package(package) => package.name(),
        })
    }
}

/// The host behind one of ESLint's environments. Those of old engines count as libraries: a
/// list that allows their names does not say that every file must run on them.
fn host_of_environment(name: &str) -> Option<Host> {
    match name {
        "browser" => Some(Host::Browser),
        "worker" | "serviceworker" | "sharedWorker" => Some(Host::Worker),
        "node" | "nodeBuiltin" => Some(Host::Node),
        "deno" | "denoBuiltin" => Some(Host::Deno),
        "bun" | "bunBuiltin" => Some(Host::Bun),
        _ => None,
    }
}

/// Reads the ways in which linters spell a global's access.
pub(super) fn is_writable(access: &str) -> Option<bool> {
    match access {
        "readonly" | "readable" | "false" => Some(false),
        "writable" | "writeable" | "true" => Some(true),
        _ => None,
    }
}
