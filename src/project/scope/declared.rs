//! The names that a file gets from the project's declarations and automatic imports.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use elsa::sync::FrozenMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::config::{AutoImports, Settings};
use crate::project::Project;
use crate::project::ambient::may_be_ambient;
use crate::project::paths::is_installed;
use crate::source::FileKind;
use crate::words::words_of;

/// Bounds the files that are read for one list of names.
const MOST_FILES: usize = 4000;

/// The files that fit each pattern of automatic imports.
#[derive(Default)]
pub(super) struct Matches(FrozenMap<(PathBuf, String), Vec<PathBuf>>);

pub(super) type Names = Rc<FxHashSet<Box<str>>>;

/// Most files of a root share their configuration, and so their names.
#[derive(Default)]
pub(super) struct DeclaredNames(RefCell<FxHashMap<CacheKey, Names>>);

/// The addresses of a file's typings and automatic imports, and the files that it refers to itself.
type CacheKey = (usize, usize, Vec<PathBuf>);

impl DeclaredNames {
    /// `of_root` are the declaration files that count for every file of the root.
    pub fn of(
        &self,
        project: &Project,
        path: &Path,
        settings: &Settings,
        of_root: &[PathBuf],
    ) -> Names {
        let (typings, automatic) = (project.resolver.typings(path), settings.auto_imports());
        let source = project.files.read(path).ok();
        let own = source.map(|it| project.references_in(path, it.text())).unwrap_or_default();
        let sources = (typings.as_ptr().addr(), std::ptr::from_ref(automatic).addr(), own);
        let mut known = self.0.borrow_mut();
        Rc::clone(known.entry(sources).or_insert_with_key(|(.., own)| {
            let starts = [own, &automatic.declarations[..], typings, of_root].into_iter().flatten();
            let starts = starts.filter(|it| project.may_declare_globals(it)).map(PathBuf::as_path);
            let outlines = project.outlines_from(starts, |it| &it.references, MOST_FILES);
            let ambient = outlines.iter().flat_map(|(_, outline)| outline.ambient.iter().cloned());
            Rc::new(ambient.chain(project.automatic_imports(automatic)).collect())
        }))
    }
}

impl Project {
    /// Saves parsing the many declaration files that describe only a module.
    fn may_declare_globals(&self, path: &Path) -> bool {
        is_installed(path)
            || self.files.read(path).is_ok_and(|source| {
                may_be_ambient(source.text()) || source.text().contains("<reference")
            })
    }

    fn automatic_imports(&self, automatic: &AutoImports) -> Vec<Box<str>> {
        let known = &self.surveys.matches.0;
        let files = automatic.patterns().into_iter().flat_map(|key| {
            known.get(&key).unwrap_or_else(|| {
                let files = self.resolver.files_matching(&key.0, &key.1);
                known.insert(key, files)
            })
        });
        let modules = files.filter(|it| FileKind::of(it) != Some(FileKind::Html));
        let outlines =
            self.outlines_from(modules.map(PathBuf::as_path), |it| &it.stars, MOST_FILES);
        let mut names = Vec::new();
        for (path, outline) in outlines {
            let is_component = FileKind::of(path).is_some_and(FileKind::is_markup);
            if is_component || outline.exports.iter().any(|it| **it == *"default") {
                names.extend(name_of_default(path));
            }
            names.extend(outline.exports.iter().filter(|it| ***it != *"default").cloned());
        }
        names
    }
}

/// A default export goes by the name of its file: `use-cart.ts` gives `useCart`.
fn name_of_default(path: &Path) -> Option<Box<str>> {
    let stem = path.file_stem()?;
    let stem = if stem == "index" { path.parent()?.file_name()? } else { stem }.to_str()?;
    if !stem.contains(['-', '_', '.']) {
        return Some(stem.into());
    }
    let mut words = words_of(stem);
    let first = words.next()?.to_ascii_lowercase();
    Some(words.fold(first, |name, it| name + &it[..1].to_ascii_uppercase() + &it[1..]).into())
}
