//! The names of the classes in Java packages.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

/// Sorted, so that no answer depends on the order in which classes were found.
#[derive(Default)]
pub struct ClassIndex(BTreeMap<Box<str>, BTreeSet<Box<str>>>);

impl ClassIndex {
    /// Every standard package, including those whose members [`super::JdkClass`] does not know.
    pub fn jdk() -> &'static Self {
        static INDEX: LazyLock<ClassIndex> = LazyLock::new(|| {
            let mut index = ClassIndex::default();
            let lines = include_str!("../../data/builtins/jdk-packages.list").lines();
            for (package, names) in lines.filter_map(|line| line.split_once(' ')) {
                names.split(' ').for_each(|name| index.insert(package, name));
            }
            index
        });
        &INDEX
    }

    pub fn insert(&mut self, package: &str, name: &str) {
        self.0.entry(package.into()).or_default().insert(name.into());
    }

    pub fn has_package(&self, package: &str) -> bool {
        self.0.contains_key(package)
    }

    pub fn has_class(&self, package: &str, name: &str) -> bool {
        self.0.get(package).is_some_and(|names| names.contains(name))
    }

    pub fn classes_in(&self, package: &str) -> impl Iterator<Item = &str> + use<'_> {
        self.0.get(package).into_iter().flatten().map(|name| &**name)
    }

    pub fn packages_with(&self, name: &str) -> Vec<&str> {
        let holders = self.0.iter().filter(|(_, names)| names.contains(name));
        holders.map(|(package, _)| &**package).collect()
    }
}
