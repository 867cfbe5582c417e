//! Where one file runs, and which global names exist there.

use std::borrow::Cow;
use std::sync::Arc;

use super::Settings;
use super::globals::{Access, Globals};
use crate::builtins::{self, Host, Hosts, Level, Member};
use crate::knowledge::DIALECT_LIBRARIES;

#[derive(Clone, Debug)]
pub struct Environment {
    pub hosts: Hosts,
    pub level: Level,
    /// The level among the targets, as opposed to one that a host implies.
    pub listed_level: Option<Level>,
    /// A target was declared or follows from firm evidence, rather than being the default.
    pub is_declared: bool,
    /// The hosts were named for this very file, by the user or by the file.
    pub is_stated: bool,
    pub is_userscript: bool,
    /// The file uses Java and names no engine, so whatever any JVM engine takes is allowed.
    pub is_jvm_guess: bool,
    /// The engine was only recognised, and its options or its host may make up for what it lacks.
    pub has_unknown_options: bool,
    /// The JVM engine runs in scripting mode.
    pub scripting: bool,
    /// Scripts that a userscript's header loads before it.
    pub required_scripts: Vec<String>,
    /// Why the hosts are these.
    pub(super) reason: Cow<'static, str>,
    pub(super) settings: Arc<Settings>,
    /// What the file's own evidence adds to the settings' names.
    pub(super) globals: Globals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Global {
    pub writable: bool,
    /// The host provides it, rather than the project or a library.
    pub builtin: bool,
    /// The configuration or a comment lists it by name.
    pub declared: bool,
}

impl Environment {
    pub fn global(&self, name: &str) -> Option<Global> {
        let all_globals = self.all_globals();
        let declared = all_globals.iter().find_map(|globals| globals.declared(name));
        if declared == Some(Access::Withdrawn) {
            return None;
        }
        let declared = declared.map(|access| access == Access::Writable);
        if let Some(member) = builtins::global(name).filter(|&member| self.has(member)) {
            return Some(Global {
                writable: declared == Some(true) || member.is_writable(),
                builtin: true,
                declared: declared.is_some(),
            });
        }
        let provided = || all_globals.iter().find_map(|globals| globals.provided(name));
        declared.or_else(provided).map(|writable| Global {
            writable,
            builtin: false,
            declared: declared.is_some(),
        })
    }

    /// Whether any of these hosts has the built-in, in the release and embedding that are set.
    pub fn has_on(&self, member: Member, hosts: Hosts) -> bool {
        let (rhino, settings) = (Host::Rhino.into(), &self.settings);
        let is_on_rhino = || {
            let is_added = |release| release <= settings.rhino_version();
            (member.exists_on(rhino, self.level)
                || member.added_to_rhino_in().is_some_and(is_added))
                && (settings.rhino.shell || !member.is_of_rhino_shell())
        };
        member.exists_on(hosts.without(rhino), self.level)
            || hosts.contains(Host::Rhino) && is_on_rhino()
    }

    /// Whether the configuration or a comment forbids assigning to the name, and none allows it.
    pub fn is_declared_read_only(&self, name: &str) -> bool {
        let said = self.all_globals().map(|globals| globals.declared(name));
        said.contains(&Some(Access::ReadOnly)) && !said.contains(&Some(Access::Writable))
    }

    /// Whether a framework's compiler takes code that an engine would refuse.
    pub fn has_dialect(&self) -> bool {
        let mut libraries = self.all_globals().into_iter().flat_map(Globals::library_names);
        libraries.any(|name| DIALECT_LIBRARIES.has(name))
    }

    /// Whether a comment or another linter's settings list the name.
    pub fn lists(&self, name: &str) -> bool {
        self.globals.declared(name).is_some()
    }

    /// Whether a comment or a userscript's header says that the name does not exist.
    pub fn withdraws(&self, name: &str) -> bool {
        self.globals.declared(name) == Some(Access::Withdrawn)
    }

    /// Every global, in no particular order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let built_in = builtins::globals().filter(|&member| self.has(member));
        let added = self.all_globals().into_iter().flat_map(Globals::names);
        added.chain(built_in.map(|member| -> &str { member.name() }))
    }

    /// The environment of a function that this file sends to run on other hosts. It keeps the
    /// names that the user declared, since they may be meant for either side.
    pub fn realm(&self, hosts: Hosts) -> Self {
        let mut globals = self.globals.for_other_realm();
        if hosts.contains(Host::Node) {
            globals.include("commonjs");
        }
        Self { hosts, level: Level::EsNext, is_jvm_guess: false, globals, ..self.clone() }
    }

    /// One line that says what was inferred and why.
    pub fn describe(&self) -> String {
        let mut line = format!("target {}, {} ({})", self.hosts, self.level.name(), self.reason);
        let libraries: Vec<_> =
            self.all_globals().into_iter().flat_map(Globals::library_names).collect();
        if !libraries.is_empty() {
            line += &format!("; globals of {}", libraries.join(", "));
        }
        line
    }

    fn all_globals(&self) -> [&Globals; 2] {
        [&self.globals, &self.settings.globals]
    }

    fn has(&self, global: Member) -> bool {
        self.has_on(global, self.hosts)
    }
}
