//! An index of what a project's declaration files declare for all of its other files.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::Project;
use super::memo::Memo;
use super::paths::is_installed;
use crate::semantic::Ambient;
use crate::source::FileKind;

/// By root.
#[derive(Default)]
pub(super) struct AmbientIndexes(Memo<AmbientIndex>);

/// Where several files declare a name, the first by path counts.
#[derive(Default)]
struct AmbientIndex {
    globals: FxHashMap<String, PathBuf>,
    modules: FxHashMap<String, PathBuf>,
}

impl AmbientIndexes {
    pub fn forget(&mut self, path: &Path) {
        if FileKind::of(path) == Some(FileKind::Declaration) {
            *self = Self::default();
        }
    }
}

impl Project {
    pub(super) fn ambient_declarer(&self, user: &Path, wanted: Ambient) -> Option<&Path> {
        let settings = self.settings(user).ok().filter(|_| !is_installed(user))?;
        [Some(&*settings.root), settings.workspace()].into_iter().flatten().find_map(|root| {
            let index = self.ambient.0.get(root, || self.index_ambient(root));
            let declarer = match wanted {
                Ambient::Module(specifier) => index.modules.get(specifier),
                Ambient::Value(name) | Ambient::Type(name) => index.globals.get(name),
            };
            declarer.map(PathBuf::as_path)
        })
    }

    fn index_ambient(&self, root: &Path) -> AmbientIndex {
        let mut index = AmbientIndex::default();
        for path in self.declarations_of(root).iter().rev() {
            let source = self.files.read(path).ok().filter(|source| may_be_ambient(source.text()));
            let Some((module, _)) = source.and_then(|source| self.load_module(path, source.text()))
            else {
                continue;
            };
            let entry = |name: &str| (name.to_owned(), path.clone());
            index.globals.extend(module.model.ambient_declarations().map(entry));
            index.modules.extend(module.model.declared_module_names().map(entry));
        }
        index
    }
}

/// Most declaration files are modules, which keep their names to themselves and need no parse.
pub(super) fn may_be_ambient(text: &str) -> bool {
    text.contains("declare global") || !has_module_syntax(text)
}

pub(super) fn has_module_syntax(text: &str) -> bool {
    text.lines().any(|line| line.starts_with("import ") || line.starts_with("export "))
}
