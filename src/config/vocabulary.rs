//! The globals that a project or a file has on top of its hosts' own.

use rustc_hash::FxHashMap;

use super::error::unknown;
use super::tools::Tool;
use crate::builtins::{Host, Hosts, Library};
use crate::words::is_name_character;

#[derive(Clone, Debug, Default)]
pub(super) struct Vocabulary {
    names: FxHashMap<String, Access>,
    kits: Vec<Kit>,
    /// Hosts that are added to those declared or inferred.
    hosts: Vec<Host>,
}

/// What was said of a single name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    ReadOnly,
    Writable,
    Withdrawn,
}

/// A set of names that come together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kit {
    Library(Library),
    Tool(&'static Tool),
}

impl Vocabulary {
    pub fn declare(&mut self, name: &str, writable: bool) {
        let access = if writable { Access::Writable } else { Access::ReadOnly };
        self.names.insert(name.to_owned(), access);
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
        let tool = Tool::named(name).map(Kit::Tool);
        let Some(kit) = tool.or_else(|| Library::named(name).map(Kit::Library)) else {
            return false;
        };
        self.add_kit(kit);
        true
    }

    pub fn require_library(&mut self, name: &str) -> Result<(), String> {
        if self.include(name) {
            return Ok(());
        }
        Err(format!("unknown library `{name}`; name its globals under `globals` instead"))
    }

    pub fn extend(&mut self, other: &Self) {
        self.names.extend(other.names.iter().map(|(name, &access)| (name.clone(), access)));
        other.kits.iter().for_each(|&kit| self.add_kit(kit));
        self.hosts.extend(&other.hosts);
    }

    /// What is left in another realm. An extension's injected functions keep its API.
    pub fn abroad(&self) -> Self {
        let extension = Library::named("webextensions").map(Kit::Library);
        let kits = Vec::from_iter(extension.filter(|kit| self.kits.contains(kit)));
        Self { names: self.names.clone(), kits, hosts: Vec::new() }
    }

    fn add_kit(&mut self, kit: Kit) {
        if !self.kits.contains(&kit) {
            self.kits.push(kit);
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
        self.kits.iter().find_map(|kit| match kit {
            Kit::Library(library) => library.global(name),
            Kit::Tool(tool) => tool.provides(name).then_some(true),
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let of_kit = |kit: &Kit| -> Vec<&str> {
            match kit {
                Kit::Library(library) => library.names().collect(),
                Kit::Tool(tool) => tool.names().collect(),
            }
        };
        let declared = self.names.iter().filter(|(_, access)| **access != Access::Withdrawn);
        declared.map(|(name, _)| name.as_str()).chain(self.kits.iter().flat_map(of_kit))
    }

    pub fn library_names(&self) -> impl Iterator<Item = &'static str> {
        self.kits.iter().map(|kit| match kit {
            Kit::Library(library) => library.name(),
            Kit::Tool(tool) => tool.name,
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
