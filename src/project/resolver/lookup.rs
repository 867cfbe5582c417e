//! The steps from one specifier to its file, in order.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use super::aliases::Aliases;
use super::engine::{Engine, Order};
use super::exports;
use super::packages::{Manifest, Packages};
use super::reader::Reader;
use super::specifier::{is_path, is_relative, script_of_declarations, split_package};
use super::tsconfig::{Strategy, Tsconfig};
use super::tsconfigs::Tsconfigs;
use crate::project::paths::is_installed;
use crate::semantic::ImportStyle;
use crate::source::{FileKind, Files, normalize};

const TYPES_FIRST: &[Order] = &[Order::Typed, Order::Untyped, Order::Bundler];

/// All that lookups read. Each part reads a file when it is first needed, and caches it.
pub(super) struct Sources {
    pub reader: Arc<Reader>,
    pub packages: Packages,
    pub tsconfigs: Tsconfigs,
    aliases: Aliases,
    engine: Engine,
}

impl Sources {
    pub fn new(files: &Arc<dyn Files>, folders: &[PathBuf]) -> Self {
        let reader = Arc::new(Reader::new(Arc::clone(files), folders));
        Self {
            packages: Packages::new(Arc::clone(&reader)),
            tsconfigs: Tsconfigs::new(Arc::clone(&reader)),
            aliases: Aliases::new(Arc::clone(&reader)),
            engine: Engine::new(Arc::clone(files)),
            reader,
        }
    }
}

/// An importer and its style of import. The files of one kind, directory and tsconfig.json share
/// their answers.
pub(super) struct Lookup<'a> {
    pub sources: &'a Sources,
    pub importer: &'a Path,
    pub directory: &'a Path,
    pub kind: FileKind,
    pub tsconfig: Option<&'a Tsconfig>,
    pub style: ImportStyle,
    /// Installed packages' declarations may be given.
    pub packages: bool,
}

impl Lookup<'_> {
    pub fn run(&self, specifier: &str) -> Option<PathBuf> {
        let is_inside_package = is_installed(self.importer);
        // Files of an installed package that is itself being checked still import each other.
        let is_sibling = is_inside_package && is_relative(specifier);
        let types = || {
            self.declarations(specifier)
                .filter(|it| self.packages || is_sibling || !is_installed(it))
        };
        if is_inside_package
            && self.kind == FileKind::Declaration
            && let Some(found) = types()
        {
            return Some(found);
        }
        let Some(path) = self.file(specifier).map(|path| self.real_place(path)) else {
            return self.packages.then(types)?;
        };
        let kind = FileKind::of(&path).filter(|it| it.engine().is_none())?;
        if is_sibling || !is_installed(&path) || self.packages && kind.is_typescript() {
            return Some(path);
        }
        self.packages.then(types)?
    }

    /// The file of any kind, such as JSON or a picture, that a specifier names.
    pub fn file(&self, specifier: &str) -> Option<PathBuf> {
        if is_path(specifier) {
            return self.at_specifier(specifier);
        }
        if is_installed(self.importer) {
            return self.in_package(specifier);
        }
        let Sources { aliases, packages, .. } = self.sources;
        let alias = aliases.rewrite(packages, self.directory, specifier);
        // Of two configurations that know a specifier, the nearer one is the importer's own.
        let is_outranked = |tsconfig: &&Tsconfig| {
            let is_nearer =
                |it: &Path| it != tsconfig.directory && it.starts_with(&tsconfig.directory);
            alias.as_ref().is_some_and(|alias| is_nearer(alias.directory))
        };
        let mapped = self.tsconfig.filter(|it| !is_outranked(it)).map(|it| it.mapped(specifier));
        if let Some(found) = self.at_any(&mapped.unwrap_or_default()) {
            return Some(found);
        }
        match alias.map(|alias| alias.specifier) {
            None => self.in_package(specifier),
            Some(Some(path)) if is_path(&path) => self.at_specifier(&path),
            Some(other) => self.in_package(&other?),
        }
    }

    fn in_package(&self, specifier: &str) -> Option<PathBuf> {
        let packages = &self.sources.packages;
        if specifier.starts_with('#') {
            let own = packages.enclosing(self.directory)?;
            return self.through_table(own, &own.json["imports"], specifier);
        }
        let (name, subpath) = split_package(specifier)?;
        let directory = packages.locate(self.directory, name).filter(|it| !is_installed(it))?;
        let Some(manifest) = packages.manifest(&directory) else {
            return self.at_any(&[normalize(&directory.join(subpath))]);
        };
        let exports = &manifest.json["exports"];
        let exported = || self.through_table(manifest, exports, &subpath);
        let unlisted = || self.without_exports(manifest, &subpath);
        match exports {
            Value::Null => unlisted(),
            _ if self.strategy() == Some(Strategy::Node10) => exported().or_else(unlisted),
            _ => exported(),
        }
    }

    fn without_exports(&self, manifest: &Manifest, subpath: &str) -> Option<PathBuf> {
        let path = normalize(&manifest.directory.join(subpath));
        let mut orders = self.orders_in(manifest).iter();
        if subpath != "." {
            let built = orders.find_map(|&order| self.at(order, &path));
            return built.or_else(|| self.source_of(manifest, &path));
        }
        orders.find_map(|&order| self.in_directory(order, &path)).or_else(|| {
            let field = |name| Some(normalize(&path.join(manifest.json[name].as_str()?)));
            let mut entries = ["main", "module", "types", "typings"].into_iter().filter_map(field);
            let compiled = entries.find_map(|entry| self.source_of(manifest, &entry));
            compiled.or_else(|| self.at_any(&[field("source")?]))
        })
    }

    /// Looks a key up in `exports` or `imports`.
    fn through_table(&self, manifest: &Manifest, table: &Value, key: &str) -> Option<PathBuf> {
        let style = self.condition_of_style();
        let custom = self.tsconfig.iter().flat_map(|it| &it.custom_conditions).map(String::as_str);
        let of_typescript: Vec<_> = [style, "types"].into_iter().chain(custom).collect();
        let on = |host| {
            let under = |conditions: &[&str]| {
                let targets = exports::targets(table, key, &[conditions, &[host]].concat());
                self.orders_in(manifest).iter().find_map(|&order| {
                    targets.iter().find_map(|target| self.at_target(order, manifest, key, target))
                })
            };
            let at_run_time = || under(&[style, "module-sync"]);
            match self.kind.is_typescript() {
                true => under(&of_typescript).or_else(at_run_time),
                false => at_run_time().or_else(|| under(&of_typescript)),
            }
        };
        // Where each host gets its own file, one of them says nothing about a call.
        on("node").filter(|path| on("browser").is_none_or(|other| other == *path))
    }

    fn at_target(
        &self,
        order: Order,
        manifest: &Manifest,
        key: &str,
        target: &str,
    ) -> Option<PathBuf> {
        if !target.starts_with("./") {
            let names_package = key.starts_with('#') && !target.starts_with(['#', '.', '/']);
            return names_package.then(|| self.in_package(target))?;
        }
        let path = normalize(&manifest.directory.join(target));
        let source = || self.source_of(manifest, &path);
        // TypeScript never reads the output of the very project that it compiles.
        if self.kind.is_typescript() && self.tsconfig.is_some_and(|it| it.emits_to(&path)) {
            return source().or_else(|| self.at(order, &path));
        }
        self.at(order, &path).or_else(source)
    }

    /// The file that the package's compiler turns into `output`.
    fn source_of(&self, manifest: &Manifest, output: &Path) -> Option<PathBuf> {
        let Sources { tsconfigs, packages, .. } = self.sources;
        let builds = tsconfigs.of_package(packages, &manifest.directory).iter().map(Arc::as_ref);
        let mut sources =
            self.tsconfig.into_iter().chain(builds).flat_map(|it| it.sources_of(output));
        sources.find_map(|it| self.at(Order::Typed, &it).or_else(|| self.at(Order::Bundler, &it)))
    }

    fn at_specifier(&self, specifier: &str) -> Option<PathBuf> {
        let path = normalize(&self.directory.join(specifier));
        let others = self.tsconfig.map(|it| it.in_other_roots(&path)).unwrap_or_default();
        let names_directory = matches!(specifier.rsplit('/').next(), Some("" | "." | ".."));
        self.orders().iter().find_map(|&order| {
            [&path].into_iter().chain(&others).find_map(|path| match names_directory {
                true => self.in_directory(order, path),
                false => self.at(order, path),
            })
        })
    }

    fn at_any(&self, paths: &[PathBuf]) -> Option<PathBuf> {
        self.orders().iter().find_map(|&order| paths.iter().find_map(|path| self.at(order, path)))
    }

    /// The file that a path stands for, or else the entry point of the directory there.
    fn at(&self, order: Order, path: &Path) -> Option<PathBuf> {
        let found = self.file_or_index(order, path);
        let is_file = found.as_ref().is_some_and(|found| found.parent() == path.parent());
        if is_file { found } else { self.typescript_entry(order, path).or(found) }
    }

    fn in_directory(&self, order: Order, path: &Path) -> Option<PathBuf> {
        self.typescript_entry(order, path).or_else(|| self.ask_engine(order, path, "./"))
    }

    /// Unlike the engine, TypeScript tries only the first field that a manifest has.
    fn typescript_entry(&self, order: Order, directory: &Path) -> Option<PathBuf> {
        let fields: &[_] = match order {
            Order::Node | Order::Bundler => return None,
            Order::Untyped => &["main"],
            Order::TypeScript | Order::Typed => &["typings", "types", "main"],
        };
        let manifest = self.sources.packages.manifest(directory)?;
        let entry = fields.iter().find_map(|field| manifest.json[field].as_str())?;
        let at = |relative: &str| self.file_or_index(order, &normalize(&directory.join(relative)));
        at(entry).or_else(|| at(&script_of_declarations(entry)?))
    }

    /// Only the last name is given as a specifier, since a `#` or `?` in the name of a directory
    /// would be read as part of a URL.
    fn file_or_index(&self, order: Order, path: &Path) -> Option<PathBuf> {
        self.ask_engine(order, path.parent()?, &format!("./{}", path.file_name()?.to_str()?))
    }

    fn ask_engine(&self, order: Order, directory: &Path, step: &str) -> Option<PathBuf> {
        let suffixes = self.tsconfig.map_or(&[][..], |it| &it.module_suffixes);
        self.sources.engine.file(order, suffixes, directory, step)
    }

    /// The importer's own order comes first. Where that finds nothing, some other tool must.
    fn orders(&self) -> &'static [Order] {
        match (self.kind.is_typescript(), self.style) {
            (true, _) if self.strategy() == Some(Strategy::Node10) => TYPES_FIRST,
            (true, _) => &[Order::TypeScript, Order::Bundler],
            (false, ImportStyle::Require) => &[Order::Node, Order::Bundler, Order::TypeScript],
            (false, ImportStyle::Import) => &[Order::Bundler, Order::TypeScript],
        }
    }

    /// TypeScript searches all of another package for types before it takes any JavaScript.
    fn orders_in(&self, manifest: &Manifest) -> &'static [Order] {
        let is_other = !self.directory.starts_with(&manifest.directory);
        if is_other && self.kind.is_typescript() { TYPES_FIRST } else { self.orders() }
    }

    fn declarations(&self, specifier: &str) -> Option<PathBuf> {
        let found =
            self.sources.engine.declarations(self.importer, specifier, self.condition_of_style());
        let path = self.real_place(found?);
        let kind = FileKind::of(&path)?;
        // The project's own code has been looked for already, and by more exact rules.
        (kind == FileKind::Declaration || kind.is_typescript() && is_installed(&path))
            .then_some(path)
    }

    /// Workspaces and pnpm link packages into `node_modules` from elsewhere.
    fn real_place(&self, path: PathBuf) -> PathBuf {
        if is_installed(&path) { self.sources.reader.links.real_file(&path) } else { path }
    }

    fn strategy(&self) -> Option<Strategy> {
        self.tsconfig.filter(|_| self.kind.is_typescript()).map(|it| it.strategy)
    }

    /// TypeScript compiles an `import` in a CommonJS file to `require`.
    fn condition_of_style(&self) -> &'static str {
        let is_commonjs = match self.kind {
            FileKind::TypeScriptCommonJs => true,
            FileKind::TypeScript | FileKind::Tsx if self.strategy() == Some(Strategy::Node16) => {
                let own = self.sources.packages.enclosing(self.directory);
                own.is_none_or(|manifest| manifest.json["type"] != "module")
            }
            _ => false,
        };
        if is_commonjs || self.style == ImportStyle::Require { "require" } else { "import" }
    }
}
