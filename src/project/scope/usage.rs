//! How a project's own files use a name: undeclared, as a variable, imported or exported.

use std::hash::BuildHasher;
use std::path::Path;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::rules::{ImportOffer, Uses};
use crate::semantic::{Access, BindingKind, Implied, Model};

/// The names of one file.
#[derive(Debug, Default)]
pub struct FileNames {
    /// With the number of uses.
    free: Vec<(Box<str>, usize)>,
    /// Those that it tests with `typeof` or reads from the global object.
    expected: Vec<Box<str>>,
    /// Hashes, since a file has many and only their presence is asked about.
    variables: Vec<u64>,
    imports: Vec<ImportedName>,
    exports: Vec<Box<str>>,
}

#[derive(Debug)]
pub(super) struct ImportedName {
    name: Box<str>,
    pub import: ImportOffer,
    pub uses: Uses,
}

impl FileNames {
    pub fn of(model: &Model) -> Self {
        let mut names = Self::default();
        for id in model.free_names() {
            let is_value = |&node: &_| model.access(node) != Access::Type;
            names.free.push((model[id].into(), model.free_references(id).filter(is_value).count()));
            names.expected.extend(model.tests_type_of(&model[id]).then(|| model[id].into()));
        }
        names.free.retain(|&(_, uses)| uses > 0);
        let roots = ["window", "globalThis", "global"].into_iter();
        let members = roots.flat_map(|root| model.global_references(root));
        let members = members.filter_map(|root| model.last_name(model.member_after(root)?));
        names.expected.extend(FxHashSet::from_iter(members).into_iter().map(Box::from));
        for (id, binding) in model.bindings().filter(|(_, it)| {
            !matches!(
                it.kind,
                BindingKind::Type | BindingKind::Implied(Implied::Inherited | Implied::Unseen)
            )
        }) {
            let name = &model[binding.name];
            let Some(from) = model.imported_from(id) else {
                names.variables.push(FxBuildHasher.hash_one(name));
                continue;
            };
            let (specifier, export) = (from.specifier.to_owned(), from.export.map(str::to_owned));
            let import = ImportOffer { specifier, export, style: from.style };
            let uses = Uses::of(model, model.references(id));
            // With no use as a value it may be a type, which says nothing of a global of that name.
            if !uses.is_empty() || !model.is_typescript() {
                names.imports.push(ImportedName { name: name.into(), import, uses });
            }
        }
        names.variables.sort_unstable();
        names.variables.dedup();
        names.exports = model.exported_names().map(Box::from).collect();
        names
    }
}

/// One name, over all files.
#[derive(Default)]
pub(super) struct Usage<'a> {
    pub files: usize,
    pub uses: usize,
    pub is_expected: bool,
    pub local_in: usize,
    /// By path.
    pub importers: Vec<(&'a Path, &'a ImportedName)>,
    pub exporters: Vec<&'a Path>,
}

/// The usage of the names that were asked about.
pub(super) struct Usages<'a>(FxHashMap<u64, Usage<'a>>);

impl<'a> Usages<'a> {
    pub fn new(words: &FxHashSet<&str>) -> Self {
        Self(words.iter().map(|&word| (FxBuildHasher.hash_one(word), Usage::default())).collect())
    }

    pub fn add(&mut self, path: &'a Path, names: &'a FileNames) {
        let mut update = |name: &str, change: &dyn Fn(&mut Usage<'a>)| {
            self.0.get_mut(&FxBuildHasher.hash_one(name)).map(change);
        };
        for (name, uses) in &names.free {
            update(name, &|usage| (usage.files, usage.uses) = (usage.files + 1, usage.uses + uses));
        }
        names.expected.iter().for_each(|name| update(name, &|usage| usage.is_expected = true));
        names.exports.iter().for_each(|name| update(name, &|usage| usage.exporters.push(path)));
        for imported in &names.imports {
            update(&imported.name, &|usage| usage.importers.push((path, imported)));
        }
        for hash in &names.variables {
            self.0.get_mut(hash).into_iter().for_each(|usage| usage.local_in += 1);
        }
    }

    /// Call it after the last file.
    pub fn sort(&mut self) {
        self.0.values_mut().for_each(|usage| usage.importers.sort_by_key(|&(path, _)| path));
    }

    pub fn of(&self, name: &str) -> Option<&Usage<'a>> {
        self.0.get(&FxBuildHasher.hash_one(name))
    }
}
