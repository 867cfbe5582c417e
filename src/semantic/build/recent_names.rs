//! Remembers the ids of the names seen lately.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use swc_atoms::Atom;

use crate::semantic::model::NameId;

const FEWEST_SLOTS: usize = 64;
const MOST_SLOTS: usize = 4096;

/// swc's atoms carry their hash and compare as one word, so a hit here reads no text.
pub struct RecentNames(Vec<Option<(Atom, NameId)>>);

impl RecentNames {
    pub fn new(expected: usize) -> Self {
        Self(vec![None; expected.next_power_of_two().clamp(FEWEST_SLOTS, MOST_SLOTS)])
    }

    #[inline]
    fn slot(&self, atom: &Atom) -> usize {
        FxBuildHasher.hash_one(atom) as usize & (self.0.len() - 1)
    }

    #[inline]
    pub fn get(&self, atom: &Atom) -> Option<NameId> {
        self.0[self.slot(atom)].as_ref().filter(|(known, _)| known == atom).map(|&(_, name)| name)
    }

    pub fn set(&mut self, atom: &Atom, name: NameId) {
        let slot = self.slot(atom);
        self.0[slot] = Some((atom.clone(), name));
    }
}
