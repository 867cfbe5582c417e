//! The hosts and language level that a user lists.

use super::error::unknown;
use crate::builtins::{Host, Hosts, Level};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Targets {
    pub hosts: Option<Hosts>,
    /// The lowest one listed.
    pub level: Option<Level>,
}

impl Targets {
    pub fn add(&mut self, name: &str) -> Result<(), String> {
        let lowercase = name.to_ascii_lowercase();
        let name = if lowercase == "es6" { "es2015" } else { &lowercase };
        if let Some(host) = Host::named(name) {
            self.hosts = Some(self.hosts.unwrap_or_default() | host);
        } else if let Some(level) = Level::named(name) {
            self.level = Some(self.level.map_or(level, |listed| listed.min(level)));
        } else {
            return Err(unknown("target", name, &Self::names()));
        }
        Ok(())
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn names() -> Vec<&'static str> {
        let hosts = Host::ALL.iter().map(|host| host.name());
        hosts.chain(Level::ALL.iter().map(|level| level.name())).collect()
    }
}
