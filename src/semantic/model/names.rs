//! The distinct names and strings of one file, each with a small id.

use std::hash::Hasher;
use std::ops::Range;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxHasher;

use super::arena::{Id, NameId};

/// Holds its own copy of each text, so that nothing keeps a part of the syntax tree alive.
#[derive(Default)]
pub struct Names {
    text: String,
    /// Where each name ends in `text`.
    ends: Vec<u32>,
    table: HashTable<Slot>,
}

/// Repeats the name's place, which spares each lookup a visit to `ends`.
#[derive(Clone, Copy)]
struct Slot {
    id: NameId,
    start: u32,
    end: u32,
}

impl Slot {
    fn bytes(self, text: &str) -> &[u8] {
        &text.as_bytes()[self.start as usize..self.end as usize]
    }
}

fn hash(name: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(name);
    hasher.finish()
}

/// Most names are short, and comparing them in place is much cheaper than a call to `memcmp`.
#[inline]
fn are_equal(one: &[u8], other: &[u8]) -> bool {
    fn ends<const N: usize>(bytes: &[u8]) -> (Option<&[u8; N]>, Option<&[u8; N]>) {
        (bytes.first_chunk(), bytes.last_chunk())
    }
    one.len() == other.len()
        && match one.len() {
            0..4 => one.iter().zip(other).all(|(a, b)| a == b),
            4..8 => ends::<4>(one) == ends::<4>(other),
            8..=16 => ends::<8>(one) == ends::<8>(other),
            _ => one == other,
        }
}

impl Names {
    pub fn with_capacity(names: usize) -> Self {
        Self {
            text: String::with_capacity(names * 12),
            ends: Vec::with_capacity(names),
            table: HashTable::with_capacity(names),
        }
    }

    /// The id of a name, and whether it is new.
    #[inline]
    pub fn intern(&mut self, name: &str) -> (NameId, bool) {
        let (text, bytes) = (&self.text, name.as_bytes());
        match self.table.entry(
            hash(bytes),
            |slot| are_equal(slot.bytes(text), bytes),
            |slot| hash(slot.bytes(text)),
        ) {
            Entry::Occupied(known) => (known.get().id, false),
            Entry::Vacant(free) => {
                let (id, start) = (NameId::from_index(self.ends.len()), self.text.len() as u32);
                self.text.push_str(name);
                let end = self.text.len() as u32;
                self.ends.push(end);
                free.insert(Slot { id, start, end });
                (id, true)
            }
        }
    }

    pub fn shrink(&mut self) {
        self.text.shrink_to_fit();
        self.ends.shrink_to_fit();
    }

    pub fn find(&self, name: &str) -> Option<NameId> {
        let bytes = name.as_bytes();
        self.table
            .find(hash(bytes), |slot| are_equal(slot.bytes(&self.text), bytes))
            .map(|slot| slot.id)
    }

    #[inline]
    pub fn get(&self, id: NameId) -> &str {
        &self.text[self.place(id)]
    }

    /// Unlike [`Self::get`], this does not touch the text of a name of another length.
    #[inline]
    pub fn is(&self, id: NameId, name: &str) -> bool {
        &self.text.as_bytes()[self.place(id)] == name.as_bytes()
    }

    #[inline]
    fn place(&self, id: NameId) -> Range<usize> {
        let start = id.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        start as usize..self.ends[id.index()] as usize
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.get(NameId::from_index(index)))
    }

    /// Whether `part` may be inside some name. It can also be found across two.
    pub fn may_contain(&self, part: &str) -> bool {
        memchr::memmem::find(self.text.as_bytes(), part.as_bytes()).is_some()
    }
}
