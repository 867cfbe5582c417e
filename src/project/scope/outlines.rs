//! What files outside a survey declare, export and load, read when a name is missing.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::project::Project;
use crate::project::paths::is_installed;
use crate::semantic::{Definition, ImportStyle, Module};
use crate::source::{FileKind, normalize};
use crate::words::leading_name;

#[derive(Default)]
pub(super) struct Outline {
    /// What it declares for the compiler.
    pub ambient: Vec<Box<str>>,
    /// What it sets on the global object.
    pub assigned: Vec<Box<str>>,
    /// What it hands to code that it puts together.
    pub injected: Vec<Box<str>>,
    pub exports: Vec<Box<str>>,
    /// The files of its `export *`.
    pub stars: Vec<PathBuf>,
    /// The files of its `/// <reference>`s, and those that it imports if it is a declaration file.
    pub references: Vec<PathBuf>,
    /// The project's own files that it imports in any way.
    pub imports: Vec<PathBuf>,
}

impl Project {
    /// `starts`, and the files that `next` leads to from there, nearest first and at most `limit`.
    pub(super) fn outlines_from<'a>(
        &'a self,
        starts: impl IntoIterator<Item = &'a Path>,
        next: fn(&Outline) -> &[PathBuf],
        limit: usize,
    ) -> Vec<(&'a Path, &'a Outline)> {
        let mut seen = FxHashSet::default();
        let mut paths = Vec::from_iter(starts.into_iter().filter(|&it| seen.insert(it)));
        let mut found = Vec::new();
        while let Some(&path) = paths.get(found.len()).filter(|_| found.len() < limit) {
            let outline = self.outline(path);
            paths.extend(next(outline).iter().map(PathBuf::as_path).filter(|&it| seen.insert(it)));
            found.push((path, outline));
        }
        found
    }

    pub(super) fn outline(&self, path: &Path) -> &Outline {
        self.surveys.outlines.get(path, || self.read_outline(path).unwrap_or_default())
    }

    fn read_outline(&self, path: &Path) -> Option<Outline> {
        let source = self.files.read(path).ok()?;
        let text = source.text();
        let (Module { model, .. }, _) = self.load_module(path, text)?;
        let declares = FileKind::of(path) == Some(FileKind::Declaration);
        let mut outline = Outline::default();
        // A library has that name only on a page that loads it as a script.
        let of_page = text.split_once("export as namespace ").map(|it| leading_name(it.1));
        for (name, definition) in model.defined_globals() {
            match definition {
                Definition::Assigned => outline.assigned.push(name.into()),
                _ if of_page == Some(&name) => {}
                _ if declares || definition == Definition::Ambient => {
                    outline.ambient.push(name.into())
                }
                _ => {}
            }
        }
        let resolve = |specifier: &str| {
            Some(self.resolver.resolve(path, specifier, ImportStyle::Import, false)?.to_owned())
        };
        let (exports, stars) = model.export_list();
        // What CommonJS exports is the default to an importer.
        let whole = model.uses_global("module").then_some("default");
        outline.exports = exports.chain(whole).map(Box::from).collect();
        outline.injected = model.injected_names().map(Box::from).collect();
        outline.stars = stars.filter_map(resolve).collect();
        outline.references = self.references_in(path, text);
        let loaded = model.loaded_specifiers(text).chain(model.dynamic_specifiers());
        outline.imports = loaded.filter_map(resolve).collect();
        outline.imports.dedup();
        // The project's own declarations import its code, which is no list of globals.
        if declares && is_installed(path) {
            outline.references.append(&mut outline.imports);
        }
        Some(outline)
    }

    pub(super) fn references_in(&self, path: &Path, text: &str) -> Vec<PathBuf> {
        let directives = text.lines().filter_map(|line| line.trim_start().strip_prefix("///"));
        let referred = directives.filter_map(|directive| {
            let attributes = directive.trim_start().strip_prefix("<reference")?;
            let mut parts = attributes.split(['"', '\'']);
            match (parts.next()?.trim_matches([' ', '=']), parts.next()?) {
                ("path", relative) => Some(normalize(&path.with_file_name(relative))),
                ("types", name) => self.resolver.types_named(path, name),
                _ => None,
            }
        });
        referred.collect()
    }
}
