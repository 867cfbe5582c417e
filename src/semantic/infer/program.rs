//! What the files that are checked together share: summaries, export tables and an arena.

use std::hash::BuildHasher;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bumpalo_herd::{Herd, Member};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::at::At;
use super::export_table::{ExportTable, StarSource};
use super::query::{Answer, Key};
use crate::semantic::{ImportStyle, Imports, Module};

/// Enough that threads seldom want the same lock.
const SHARDS: usize = 16;

pub struct Program<'m> {
    pub(super) imports: &'m dyn Imports,
    arenas: Herd,
    summaries: [Mutex<FxHashMap<Key<'m>, Answer<'m>>>; SHARDS],
    export_tables: Mutex<FxHashMap<At<'m, ()>, Arc<Mutex<ExportTable<'m>>>>>,
}

impl<'m> Program<'m> {
    pub fn new(imports: &'m dyn Imports) -> Self {
        let (arenas, summaries, export_tables) = Default::default();
        Self { imports, arenas, summaries, export_tables }
    }

    /// For questions that stay within one file.
    pub fn without_imports() -> Self {
        struct NoImports;

        impl Imports for NoImports {
            fn module(&self, _: &Module, _: &str, _: ImportStyle, _: bool) -> Option<&Module> {
                None
            }
        }

        Self::new(&NoImports)
    }

    pub(super) fn arena(&self) -> Member<'_> {
        self.arenas.get()
    }

    pub(super) fn summary(&self, key: &Key<'m>) -> Option<Answer<'m>> {
        self.shard(key).get(key).copied()
    }

    /// Two threads may both work one out, and then get the same.
    pub(super) fn keep_summary(&self, key: Key<'m>, answer: Answer<'m>) {
        self.shard(&key).insert(key, answer);
    }

    /// Where among a module's `export *` a name comes from.
    pub(super) fn star_source(&self, module: At<'m, ()>, name: &str) -> StarSource<'m> {
        let new = || Arc::new(Mutex::new(ExportTable::new(module)));
        let table = Arc::clone(lock(&self.export_tables).entry(module).or_insert_with(new));
        lock(&table).find(name, self.imports)
    }

    fn shard(&self, key: &Key<'m>) -> MutexGuard<'_, FxHashMap<Key<'m>, Answer<'m>>> {
        // The table itself uses the lowest and the highest bits.
        lock(&self.summaries[(FxBuildHasher.hash_one(key) >> 32) as usize % SHARDS])
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
