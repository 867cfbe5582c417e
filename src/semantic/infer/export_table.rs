//! The names that a module passes on with `export *`, through any number of further modules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::at::At;
use crate::semantic::{ImportStyle, Imports, NameId};
use crate::syntax::Goal;

/// With more sources than this whose names only inference can find, a miss is simply unknown.
const MOST_UNLISTED: usize = 64;

/// Grows only as far as questions need, and always in the same order.
pub struct ExportTable<'m> {
    sources: FxHashMap<&'m str, At<'m, ()>>,
    /// The specifiers that have yet to be followed, the next one last.
    pending: Vec<At<'m, NameId>>,
    seen: FxHashSet<At<'m, ()>>,
    /// The specifiers of CommonJS modules, of packages, and of what cannot be found.
    unlisted: Vec<At<'m, NameId>>,
}

pub enum StarSource<'m> {
    Module(At<'m, ()>),
    /// No module lists it, but one of these may have it.
    Among(Vec<At<'m, NameId>>),
    Unknown,
}

impl<'m> ExportTable<'m> {
    pub fn new(module: At<'m, ()>) -> Self {
        let (sources, pending, unlisted) = Default::default();
        let mut table = Self { sources, pending, unlisted, seen: FxHashSet::from_iter([module]) };
        table.add_stars(module);
        table
    }

    pub fn find(&mut self, name: &str, imports: &'m dyn Imports) -> StarSource<'m> {
        loop {
            if let Some(&module) = self.sources.get(name) {
                return StarSource::Module(module);
            }
            match self.pending.pop() {
                Some(specifier) => self.follow(specifier, imports),
                None if self.unlisted.len() > MOST_UNLISTED => return StarSource::Unknown,
                None => return StarSource::Among(self.unlisted.clone()),
            }
        }
    }

    fn follow(&mut self, specifier: At<'m, NameId>, imports: &'m dyn Imports) {
        let module = imports.module(specifier.module, specifier.get(), ImportStyle::Import, false);
        let Some(module) = module.filter(|module| {
            let model = &module.model;
            model.is_complete && model.goal() == Goal::Module && model.exports.whole.is_none()
        }) else {
            return self.unlisted.push(specifier);
        };
        let at = At { module, id: () };
        if self.seen.insert(at) {
            for &(name, _) in &module.model.exports.named {
                self.sources.entry(&module.model[name]).or_insert(at);
            }
            self.add_stars(at);
        }
    }

    fn add_stars(&mut self, module: At<'m, ()>) {
        self.pending.extend(module.model().exports.stars.iter().rev().map(|&it| module.with(it)));
    }
}
