//! Tells the scripts that a host runs one by one from the libraries that it loads for them all.

use std::cell::{OnceCell, RefCell};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::facts::Facts;

/// How many scripts on either side in its folder one is compared with.
const SIBLINGS_COMPARED: usize = 2;

#[derive(Default)]
pub(super) struct EntryScripts {
    sorted: OnceCell<Vec<PathBuf>>,
    known: RefCell<FxHashMap<PathBuf, bool>>,
}

impl EntryScripts {
    /// Scripts that define the same function would replace each other's, so they never run together.
    pub fn contains<'a>(
        &self,
        script: &Path,
        all: impl Iterator<Item = &'a PathBuf>,
        facts: impl Fn(&Path) -> &'a Facts,
    ) -> bool {
        *self.known.borrow_mut().entry(script.to_owned()).or_insert_with(|| {
            let sorted = self.sorted.get_or_init(|| {
                let mut paths = Vec::from_iter(all.cloned());
                paths.sort_by(|a, b| order(a).cmp(&order(b)));
                paths
            });
            let place = sorted.partition_point(|it| order(it) < order(script));
            let near = sorted
                .iter()
                .skip(place.saturating_sub(SIBLINGS_COMPARED))
                .take(2 * SIBLINGS_COMPARED + 1);
            let mut siblings = near.filter(|it| **it != script && it.parent() == script.parent());
            siblings.any(|it| facts(script).shares_function_with(facts(it)))
        })
    }
}

/// Keeps the files of a folder together.
fn order(path: &Path) -> (Option<&Path>, Option<&OsStr>) {
    (path.parent(), path.file_name())
}
