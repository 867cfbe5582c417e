//! Finds the tsconfig.json or jsconfig.json of a file, and follows `extends` and `references`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::exports;
use super::glob::fits;
use super::packages::Packages;
use super::reader::{Audience, Reader};
use super::specifier::{is_path, is_relative, split_package};
use super::tsconfig::{Layers, Tsconfig};
use crate::config::strings;
use crate::project::memo::Memo;
use crate::source::{FileKind, normalize};

const TSCONFIG: &str = "tsconfig.json";
const JSCONFIG: &str = "jsconfig.json";
const BASES_FOLLOWED: usize = 64;

pub(super) struct Tsconfigs {
    reader: Arc<Reader>,
    files: Memo<Option<Arc<Tsconfig>>>,
    /// By a file, the projects that it refers to at any depth, and last its own.
    solutions: Memo<Vec<Arc<Tsconfig>>>,
    builds: Memo<Vec<Arc<Tsconfig>>>,
}

impl Tsconfigs {
    pub fn new(reader: Arc<Reader>) -> Self {
        let (files, solutions, builds) = Default::default();
        Self { reader, files, solutions, builds }
    }

    /// The nearest project that has the file. If none says so, an import may still lead to it from
    /// the nearest one in its package.
    pub fn of_file(&self, packages: &Packages, file: &Path) -> Option<Arc<Tsconfig>> {
        let is_typescript = FileKind::of(file).is_some_and(FileKind::is_typescript);
        let names = if is_typescript { [TSCONFIG, JSCONFIG] } else { [JSCONFIG, TSCONFIG] };
        let (mut nearest, mut is_in_package) = (None, true);
        for directory in file.ancestors().skip(1) {
            let solutions = names.map(|name| self.solution(packages, &directory.join(name)));
            let projects = || solutions.into_iter().flatten();
            let reaching = || projects().find(|it| is_in_package && it.may_reach(file));
            if let Some(found) = projects().find(|it| it.claims(file)).or_else(reaching) {
                return Some(Arc::clone(found));
            }
            if is_in_package {
                let around = || projects().filter(|it| file.starts_with(&it.directory));
                let mapping = around().rfind(|it| it.maps_specifiers());
                nearest = nearest.or(mapping).or_else(|| around().next_back());
                is_in_package = packages.manifest(directory).is_none();
            }
        }
        nearest.cloned()
    }

    /// The projects that may build a package, such as `tsconfig.build.json`.
    pub fn of_package(&self, packages: &Packages, directory: &Path) -> &[Arc<Tsconfig>] {
        self.builds.get(directory, || {
            let names = self.reader.names_in(directory).into_iter();
            let named = names.filter(|name| fits("[jt]sconfig*.json", name));
            named.flat_map(|name| self.solution(packages, &directory.join(name))).cloned().collect()
        })
    }

    fn solution(&self, packages: &Packages, path: &Path) -> &[Arc<Tsconfig>] {
        self.solutions.get(path, || {
            let mut paths = vec![path.to_owned()];
            let mut seen = FxHashSet::from_iter(paths.clone());
            let mut next = 0;
            while let Some(path) = paths.get(next) {
                let referred = self.references(path);
                paths.extend(referred.into_iter().filter(|it| seen.insert(it.clone())));
                next += 1;
            }
            paths.rotate_left(1);
            paths.iter().filter_map(|path| self.read(packages, path)).collect()
        })
    }

    fn references(&self, path: &Path) -> Vec<PathBuf> {
        let listed = self.reader.json(path).and_then(|json| json["references"].as_array());
        let found = |relative: &str| {
            let place = normalize(&path.with_file_name(relative));
            let file = if relative.ends_with(".json") { place } else { place.join(TSCONFIG) };
            if self.reader.json(&file).is_none() {
                self.report_absence(path, "refers to", relative, Some(&file));
                return None;
            }
            Some(self.reader.links.real_file(&file))
        };
        listed.into_iter().flatten().filter_map(|entry| found(entry["path"].as_str()?)).collect()
    }

    fn read(&self, packages: &Packages, path: &Path) -> Option<Arc<Tsconfig>> {
        let read = || {
            self.reader.json(path)?;
            let mut layers = Layers(Vec::new());
            self.add_layers(packages, path, &mut Vec::new(), &mut Vec::new(), &mut layers);
            Some(Arc::new(Tsconfig::new(path.parent()?, &layers)))
        };
        self.files.get(path, read).clone()
    }

    /// `chain` holds the files that led here, and `seen` all that were added.
    fn add_layers<'a>(
        &'a self,
        packages: &Packages,
        path: &Path,
        chain: &mut Vec<PathBuf>,
        seen: &mut Vec<PathBuf>,
        layers: &mut Layers<'a>,
    ) {
        let (Some(json), Some(directory)) = (self.reader.json(path), path.parent()) else { return };
        layers.0.push((directory.to_owned(), json));
        seen.push(path.to_owned());
        chain.push(path.to_owned());
        // A later base wins over an earlier one.
        for name in strings(&json["extends"]).into_iter().rev().take(BASES_FOLLOWED) {
            match self.base(packages, directory, name) {
                Some(base) if chain.contains(&base) => {
                    let message = format!("extends `{name}`, which leads back to it");
                    self.reader.remark(Audience::Everyone, path, message);
                }
                Some(base) if seen.contains(&base) || seen.len() > BASES_FOLLOWED => {}
                Some(base) => self.add_layers(packages, &base, chain, seen, layers),
                None => {
                    let file = is_relative(name).then(|| normalize(&directory.join(name)));
                    self.report_absence(path, "extends", name, file.as_deref());
                }
            }
        }
        chain.pop();
    }

    fn base(&self, packages: &Packages, directory: &Path, name: &str) -> Option<PathBuf> {
        let file_at = |place: PathBuf| {
            let place = normalize(&place);
            let choices = [place.clone(), place.with_added_extension("json"), place.join(TSCONFIG)];
            choices.into_iter().find(|choice| self.reader.is_file(choice))
        };
        if is_path(name) {
            return file_at(directory.join(name.replace('\\', "/")));
        }
        let (package, subpath) = split_package(name)?;
        let place = packages.locate(directory, package)?;
        let mut candidates = Vec::new();
        if let Some(manifest) = packages.manifest(&place) {
            let conditions = ["node", "require", "types"];
            candidates = exports::targets(&manifest.json["exports"], &subpath, &conditions);
            candidates.extend(
                manifest.json["tsconfig"].as_str().filter(|_| subpath == ".").map(Into::into),
            );
        }
        candidates.retain(|relative| relative.ends_with(".json"));
        candidates.push(if subpath == "." { TSCONFIG.into() } else { subpath });
        candidates.iter().find_map(|relative| file_at(place.join(relative)))
    }

    /// A package that is not installed and a folder that is not generated are no mistakes.
    fn report_absence(&self, path: &Path, verb: &str, name: &str, file: Option<&Path>) {
        let is_mistake = file.and_then(Path::parent).is_some_and(|it| self.reader.is_directory(it));
        let audience = if is_mistake { Audience::Everyone } else { Audience::Verbose };
        let message = format!("{verb} `{name}`, which is not there; imports resolve without it");
        self.reader.remark(audience, path, message);
    }
}
