//! What a baseline holds of one finding.

use super::version_1::Text;
use crate::report::Identity;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Entry {
    pub rule: String,
    pub key: Key,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    Identity(Identity),
    /// It stays in this form until a rewrite meets its finding.
    Text(Text),
}

impl Entry {
    pub fn identity(&self) -> Option<&Identity> {
        match &self.key {
            Key::Identity(identity) => Some(identity),
            Key::Text(_) => None,
        }
    }

    pub fn text(&self) -> Option<&Text> {
        match &self.key {
            Key::Text(text) => Some(text),
            Key::Identity(_) => None,
        }
    }
}
