//! Recognises a platform by a file's name, by its code, or by what the files around it hold.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use elsa::sync::FrozenMap;

use super::GIT_DIRECTORY;
use super::globals::Globals;
use crate::builtins::{self, Host};
use crate::knowledge::{Key, Package};
use crate::semantic::Model;
use crate::source::Files;

/// How many of a directory's files are read for one marker.
const MOST_FILES_READ: usize = 256;

/// The markers that take a listing or a read, each with its library and all that this provides.
static COSTLY_MARKERS: LazyLock<Vec<(&str, Package, Globals)>> = LazyLock::new(|| {
    let markers = Package::all_words(Key::Markers).filter(|it| !is_plain_marker(it));
    let of_marker = |marker: &'static str| {
        Package::listing(Key::Markers, marker).into_iter().map(move |library| {
            let mut globals = Globals::default();
            globals.include(library.name());
            (marker, library, globals)
        })
    };
    markers.flat_map(of_marker).collect()
});

/// Whether each directory, or one above it, has each of the costly markers.
#[derive(Default)]
pub(super) struct Markers(FrozenMap<(PathBuf, &'static str), Box<bool>>);

impl Markers {
    pub fn libraries(
        &self,
        files: &dyn Files,
        path: &Path,
        model: &Model,
        text: &str,
    ) -> Vec<Package> {
        let mut libraries = by_extension(path);
        let specifiers = model.loaded_specifiers(text);
        libraries.extend(specifiers.flat_map(|it| Package::matching(Key::Imports, it)));
        let signs = Package::all_words(Key::Signs);
        let shown = signs.filter(|sign| sign.split('&').all(|it| model.reads_global_path(it)));
        libraries.extend(shown.flat_map(|sign| Package::listing(Key::Signs, sign)));

        // A marker is looked for only if the file uses a name that it would explain.
        let is_unknown = |name: &&str| !builtins::is_global_on(name, Host::Browser.into());
        let names = Vec::from_iter(model.free_names().map(|it| &model[it]).filter(is_unknown));
        for (marker, library, globals) in COSTLY_MARKERS.iter() {
            if !libraries.contains(library)
                && names.iter().any(|name| globals.provided(name).is_some())
                && path.parent().is_some_and(|it| self.is_marked(files, it, marker))
            {
                libraries.push(*library);
            }
        }
        libraries
    }

    /// The search goes up to the top of the repository.
    fn is_marked(&self, files: &dyn Files, directory: &Path, marker: &'static str) -> bool {
        let key = (directory.to_owned(), marker);
        *self.0.get(&key).unwrap_or_else(|| {
            let above = || directory.parent().filter(|_| !directory.join(GIT_DIRECTORY).exists());
            let is_marked = holds(files, directory, marker)
                || above().is_some_and(|it| self.is_marked(files, it, marker));
            self.0.insert(key, Box::new(is_marked))
        })
    }
}

pub(super) fn by_extension(path: &Path) -> Vec<Package> {
    let extension = path.extension().and_then(|it| it.to_str()).unwrap_or_default();
    Package::listing(Key::Extensions, extension)
}

/// Whether it is only the name of a file.
pub(super) fn is_plain_marker(marker: &str) -> bool {
    !marker.contains(['*', ':'])
}

fn holds(files: &dyn Files, directory: &Path, marker: &str) -> bool {
    let (name, words) = marker.split_once(':').unwrap_or((marker, ""));
    let words = words.replace('+', " ");
    let has_words = |path: &PathBuf| files.read(path).is_ok_and(|it| it.text().contains(&words));
    let Some(ending) = name.strip_prefix('*') else { return has_words(&directory.join(name)) };
    let entries = fs::read_dir(directory).into_iter().flatten().flatten();
    let fitting = entries.filter(|it| it.file_name().to_string_lossy().ends_with(ending));
    let mut paths = Vec::from_iter(fitting.map(|it| it.path()));
    paths.sort();
    paths.iter().take(MOST_FILES_READ).any(has_words)
}
