//! The steps from one specifier to its file, in order.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use super::aliases::Aliases;
use super::engine::{Engine, Order};
use super::exports;
use super::packages::{Manifest, Packages};
use super::reader::Reader;
use super::specifier::{is_path, is_relative, split_package};
use super::tsconfig::{Strategy, Tsconfig};
use super::tsconfigs::Tsconfigs;
use crate::project::walk::is_installed;
use crate::semantic::ImportStyle;
use crate::source::{FileKind, Files, normalize};

/// All that lookups read. Each part reads a file when it is first needed, and remembers it.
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

/// Who asks, and how. The answer is shared by the files of one kind, directory and tsconfig.json.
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
        let kind = FileKind::of(&path)?;
        if is_sibling || !is_installed(&path) || self.packages && kind.is_typescript() {
            return Some(path);
        }
        self.packages.then(types)?
    }

    fn file(&self, specifier: &str) -> Option<PathBuf> {
        if is_path(specifier) {
            return self.at_specifier(specifier).or_else(|| {
                let path = normalize(&self.directory.join(specifier));
                self.tsconfig?.in_other_roots(&path).iter().find_map(|path| self.at(path))
            });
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
        if let Some(found) = mapped.iter().flatten().find_map(|path| self.at(path)) {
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
            return self.at(&normalize(&directory.join(subpath)));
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
        if subpath != "." {
            return self.at(&path).or_else(|| self.source_of(manifest, &path));
        }
        self.probe(&path, "./").or_else(|| {
            let field = |name| Some(normalize(&path.join(manifest.json[name].as_str()?)));
            let mut entries = ["main", "module", "types", "typings"].into_iter().filter_map(field);
            entries
                .find_map(|entry| self.source_of(manifest, &entry))
                .or_else(|| self.at(&field("source")?))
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
                targets.iter().find_map(|target| self.at_target(manifest, key, target))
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

    fn at_target(&self, manifest: &Manifest, key: &str, target: &str) -> Option<PathBuf> {
        if !target.starts_with("./") {
            let names_package = key.starts_with('#') && !target.starts_with(['#', '.', '/']);
            return names_package.then(|| self.in_package(target))?;
        }
        let path = normalize(&manifest.directory.join(target));
        let source = || self.source_of(manifest, &path);
        // TypeScript never reads the output of the very project that it compiles.
        if self.kind.is_typescript() && self.tsconfig.is_some_and(|it| it.emits_to(&path)) {
            return source().or_else(|| self.at(&path));
        }
        self.at(&path).or_else(source)
    }

    /// The file that the package's compiler turns into `output`.
    fn source_of(&self, manifest: &Manifest, output: &Path) -> Option<PathBuf> {
        let Sources { tsconfigs, packages, .. } = self.sources;
        let builds = tsconfigs.of_package(packages, &manifest.directory).iter().map(Arc::as_ref);
        let mut sources =
            self.tsconfig.into_iter().chain(builds).flat_map(|it| it.sources_of(output));
        sources.find_map(|source| {
            self.probe_in(&[Order::Typed, Order::Bundler], source.parent()?, &last_step(&source)?)
        })
    }

    fn at(&self, path: &Path) -> Option<PathBuf> {
        self.probe(path.parent()?, &last_step(path)?)
    }

    fn at_specifier(&self, specifier: &str) -> Option<PathBuf> {
        let path = normalize(&self.directory.join(specifier));
        let names_directory = matches!(specifier.rsplit('/').next(), Some("" | "." | ".."));
        if names_directory { self.probe(&path, "./") } else { self.at(&path) }
    }

    fn probe(&self, directory: &Path, step: &str) -> Option<PathBuf> {
        let orders: &[Order] = match (self.kind.is_typescript(), self.style) {
            (true, _) if self.strategy() == Some(Strategy::Node10) => {
                &[Order::Typed, Order::TypeScript, Order::Bundler]
            }
            (true, _) => &[Order::TypeScript, Order::Bundler],
            (false, ImportStyle::Require) => &[Order::Node, Order::Bundler, Order::TypeScript],
            (false, ImportStyle::Import) => &[Order::Bundler, Order::TypeScript],
        };
        self.probe_in(orders, directory, step)
    }

    fn probe_in(&self, orders: &[Order], directory: &Path, step: &str) -> Option<PathBuf> {
        let suffixes = self.tsconfig.map_or(&[][..], |it| &it.module_suffixes);
        orders.iter().find_map(|&order| self.sources.engine.file(order, suffixes, directory, step))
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

/// Only this much is given to the engine as a specifier, since a `#` or `?` in the name of a
/// directory would be read as part of a URL.
fn last_step(path: &Path) -> Option<String> {
    Some(format!("./{}", path.file_name()?.to_str()?))
}
