//! What one tsconfig.json or jsconfig.json, with its bases, says about imports and declarations.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde_json::Value;

use super::glob::{Glob, best_match};
use super::specifier::script_of_declarations;
use crate::config::strings;
use crate::source::{FileKind, normalize};

/// Stands for the directory of the file that is in use, even when a base has it.
const OWN_DIRECTORY: &str = "${configDir}";
/// Each one multiplies the files that every import may mean.
const SUFFIXES_READ: usize = 16;

pub(super) struct Tsconfig {
    pub directory: PathBuf,
    pub strategy: Strategy,
    pub module_suffixes: Vec<String>,
    pub custom_conditions: Vec<String>,
    /// Each pattern with its targets, which start from a directory.
    paths: Vec<(String, Vec<(PathBuf, String)>)>,
    base_url: Option<PathBuf>,
    root_dirs: Vec<PathBuf>,
    /// `outDir` and `declarationDir`.
    outputs: Vec<PathBuf>,
    /// The directories whose layout the output may repeat, likeliest first.
    source_roots: Vec<PathBuf>,
    pub files: Vec<PathBuf>,
    pub include: Vec<Glob>,
    exclude: Vec<Glob>,
    pub types: Vec<String>,
    pub type_roots: Vec<PathBuf>,
    /// The declaration files that these bring in, once they are asked for.
    pub typings: OnceLock<Vec<PathBuf>>,
}

/// `moduleResolution`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strategy {
    Node10,
    Node16,
    Bundler,
}

/// A file and then its bases, each with its directory. The first one that has a key decides.
pub(super) struct Layers<'a>(pub Vec<(PathBuf, &'a Value)>);

impl Layers<'_> {
    fn get(&self, pointer: &str) -> Option<(&Path, &Value)> {
        let found = self
            .0
            .iter()
            .find_map(|(directory, json)| Some((&**directory, json.pointer(pointer)?)));
        found.filter(|(_, value)| !value.is_null())
    }

    fn words(&self, pointer: &str) -> Vec<&str> {
        self.get(pointer).map(|(_, value)| strings(value)).unwrap_or_default()
    }

    fn places<T>(&self, pointer: &str, read: impl Fn(&Path, &str) -> T) -> Option<Vec<T>> {
        let (directory, value) = self.get(pointer)?;
        let anchored = strings(value).into_iter().map(|text| self.anchored(directory, text));
        Some(anchored.map(|(directory, relative)| read(&directory, &relative)).collect())
    }

    fn paths(&self, pointer: &str) -> Vec<PathBuf> {
        self.places(pointer, |directory, relative| normalize(&directory.join(relative)))
            .unwrap_or_default()
    }

    fn anchored(&self, directory: &Path, text: &str) -> (PathBuf, String) {
        let text = text.replace('\\', "/");
        match text.strip_prefix(OWN_DIRECTORY) {
            Some(rest) => (self.0[0].0.clone(), rest.trim_start_matches('/').to_owned()),
            None => (directory.to_owned(), text),
        }
    }

    fn strategy(&self) -> Strategy {
        let word = |pointer| self.words(pointer).first().map(|word| word.to_ascii_lowercase());
        let named = word("/compilerOptions/moduleResolution").or(word("/compilerOptions/module"));
        match named.as_deref() {
            Some("node" | "node10" | "commonjs") => Strategy::Node10,
            Some(name) if name.starts_with("node") => Strategy::Node16,
            _ => Strategy::Bundler,
        }
    }
}

impl Tsconfig {
    pub fn new(directory: &Path, layers: &Layers) -> Self {
        let owned = |pointer| layers.words(pointer).into_iter().map(str::to_owned);
        let base_url = layers.paths("/compilerOptions/baseUrl").pop();
        let mut paths = Vec::new();
        if let Some((declared_in, Value::Object(table))) = layers.get("/compilerOptions/paths") {
            let base = base_url.as_deref().unwrap_or(declared_in);
            let targets = |list| strings(list).iter().map(|it| layers.anchored(base, it)).collect();
            paths.extend(table.iter().map(|(key, list)| (key.clone(), targets(list))));
        }
        let include = layers.places("/include", Glob::new).unwrap_or_else(|| {
            Vec::from_iter(layers.get("/files").is_none().then(|| Glob::new(directory, "")))
        });
        let files = layers.paths("/files");
        let mut source_roots = layers.paths("/compilerOptions/rootDir");
        if source_roots.is_empty() {
            // The compiler takes the directory that all its inputs share, which is one of these.
            let listed = files.iter().filter_map(|file| file.parent());
            let included = include.iter().map(|glob| &*glob.base);
            source_roots.push(directory.to_owned());
            source_roots.extend(included.chain(listed).map(Path::to_owned));
            source_roots.push(directory.join("src"));
            source_roots.dedup();
        }
        let outputs = ["/compilerOptions/declarationDir", "/compilerOptions/outDir"];
        Self {
            directory: directory.to_owned(),
            strategy: layers.strategy(),
            module_suffixes: owned("/compilerOptions/moduleSuffixes").take(SUFFIXES_READ).collect(),
            custom_conditions: owned("/compilerOptions/customConditions").collect(),
            root_dirs: layers.paths("/compilerOptions/rootDirs"),
            outputs: outputs.into_iter().flat_map(|pointer| layers.paths(pointer)).collect(),
            exclude: layers.places("/exclude", Glob::new).unwrap_or_default(),
            types: owned("/compilerOptions/types").collect(),
            type_roots: layers.paths("/compilerOptions/typeRoots"),
            typings: OnceLock::new(),
            paths,
            base_url,
            source_roots,
            files,
            include,
        }
    }

    /// Bundlers apply `paths` to all sources, so a file counts if it would as TypeScript.
    pub fn claims(&self, file: &Path) -> bool {
        let is_included = |file: &Path| self.include.iter().any(|glob| glob.includes(file));
        let is_typescript = FileKind::of(file).is_some_and(FileKind::is_typescript);
        self.files.iter().any(|listed| listed == file)
            || (is_included(file) || !is_typescript && is_included(&file.with_extension("ts")))
                && !self.excludes(file)
    }

    pub fn excludes(&self, path: &Path) -> bool {
        self.exclude.iter().any(|glob| glob.covers(path))
    }

    /// Whether it lists an entry point, whose imports may lead to this file.
    pub fn may_reach(&self, file: &Path) -> bool {
        let is_entry = |listed: &PathBuf| FileKind::of(listed) != Some(FileKind::Declaration);
        file.starts_with(&self.directory) && self.files.iter().any(is_entry)
    }

    pub fn maps_specifiers(&self) -> bool {
        !self.paths.is_empty() || self.base_url.is_some()
    }

    /// Where `paths` or else `baseUrl` puts a bare specifier.
    pub fn mapped(&self, specifier: &str) -> Vec<PathBuf> {
        let table = self.paths.iter().map(|(key, targets)| (key, targets));
        let Some((targets, starred)) = best_match(table, specifier) else {
            return Vec::from_iter(self.base_url.as_ref().map(|it| normalize(&it.join(specifier))));
        };
        let filled = |target: &str| target.replacen('*', starred.unwrap_or("*"), 1);
        targets.iter().map(|(base, target)| normalize(&base.join(filled(target)))).collect()
    }

    /// The same place in each of `rootDirs`, which count as one directory.
    pub fn in_other_roots(&self, path: &Path) -> Vec<PathBuf> {
        let insides = self.root_dirs.iter().filter_map(|root| path.strip_prefix(root).ok());
        let inside = insides.min_by_key(|inside| inside.as_os_str().len());
        inside.iter().flat_map(|it| self.root_dirs.iter().map(move |root| root.join(it))).collect()
    }

    pub fn emits_to(&self, path: &Path) -> bool {
        self.outputs.iter().any(|output| path.starts_with(output))
    }

    /// Where the source of an output file may be, spelt as an import of it would be.
    pub fn sources_of(&self, output: &Path) -> Vec<PathBuf> {
        let inside = self.outputs.iter().find_map(|it| output.strip_prefix(it).ok()?.to_str());
        let Some(inside) = inside else { return Vec::new() };
        let script = script_of_declarations(inside);
        self.source_roots
            .iter()
            .map(|root| root.join(script.as_deref().unwrap_or(inside)))
            .collect()
    }
}
