//! The files under one root, with the selections of them that checks ask for. Each is made once,
//! so that an edit in the editor costs the same in a project of any size.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::links::ScriptsByName;
use crate::project::paths::is_template;
use crate::source::FileKind;

#[derive(Default)]
pub(super) struct Neighbours {
    pub all: FxHashSet<PathBuf>,
    pub pages: Vec<PathBuf>,
    pub declarations: Vec<PathBuf>,
    /// Some pages are made from templates, whose scripts cannot all be seen.
    pub has_templates: bool,
    by_name: OnceLock<ScriptsByName>,
    by_folder: OnceLock<Vec<PathBuf>>,
}

impl Neighbours {
    pub fn new(all: FxHashSet<PathBuf>) -> Self {
        let mut neighbours = Self::default();
        for path in &all {
            match FileKind::of(path) {
                Some(FileKind::Declaration) => neighbours.declarations.push(path.clone()),
                Some(kind) if kind.is_page() => neighbours.pages.push(path.clone()),
                _ => {}
            }
            neighbours.has_templates |= is_template(path);
        }
        Self { all, ..neighbours }
    }

    pub fn contains(&self, path: &Path) -> bool {
        self.all.contains(path)
    }

    pub fn scripts_by_name(&self) -> &ScriptsByName {
        self.by_name.get_or_init(|| ScriptsByName::new(&self.all))
    }

    /// The other files of its folder that are at most `reach` places from `path` by name.
    pub fn beside(&self, path: &Path, reach: usize) -> impl Iterator<Item = &PathBuf> {
        let sorted = self.by_folder.get_or_init(|| {
            let mut paths = Vec::from_iter(self.all.iter().cloned());
            paths.sort_by(|a, b| order(a).cmp(&order(b)));
            paths
        });
        let place = sorted.partition_point(|it| order(it) < order(path));
        let near = sorted.iter().skip(place.saturating_sub(reach)).take(2 * reach + 1);
        near.filter(move |it| **it != path && it.parent() == path.parent())
    }
}

/// Keeps the files of a folder together.
fn order(path: &Path) -> (Option<&Path>, Option<&OsStr>) {
    (path.parent(), path.file_name())
}
