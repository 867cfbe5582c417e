//! Finds the file that an import names.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fs, io};

use elsa::sync::FrozenMap;
use oxc_resolver::{
    FileMetadata, FileSystem, Resolution, ResolveError, ResolveOptions, ResolverGeneric,
    TsconfigDiscovery,
};

use super::walk::is_installed;
use crate::semantic::ImportStyle;
use crate::source::{Disk, Entry, FileKind, Files};

pub(super) struct Resolver {
    files: Arc<dyn Files>,
    /// Holds the cache of what is on the disk, which `engines` share.
    base: OnceLock<ResolverGeneric<Tree>>,
    engines: FrozenMap<Request, Box<ResolverGeneric<Tree>>>,
    /// Keyed by the importer's directory, the specifier and the manner of asking.
    answers: FrozenMap<Vec<u8>, Box<Option<PathBuf>>>,
}

/// What decides between files that a specifier could mean.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Request {
    preference: Preference,
    style: ImportStyle,
    /// The condition in `exports` and `imports` that names the host.
    host: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Preference {
    JavaScript,
    TypeScript,
    Declarations,
}

impl Resolver {
    pub fn new(files: Arc<dyn Files>) -> Self {
        Self { files, base: OnceLock::new(), engines: FrozenMap::new(), answers: FrozenMap::new() }
    }

    /// The project's own source file or, if `packages` allows, an installed package's types.
    pub fn resolve(
        &self,
        importer: &Path,
        specifier: &str,
        style: ImportStyle,
        packages: bool,
    ) -> Option<&Path> {
        let preference = match FileKind::of(importer) {
            Some(FileKind::Declaration) => Preference::Declarations,
            Some(kind) if kind.is_typescript() => Preference::TypeScript,
            _ => Preference::JavaScript,
        };
        // Which tsconfig.json maps a bare specifier can differ between files of one directory.
        let origin = if is_relative(specifier) { importer.parent()? } else { importer };
        let manner = [0, preference as u8, style as u8, packages.into()];
        let key = [origin.as_os_str().as_encoded_bytes(), &manner, specifier.as_bytes()].concat();
        let answer = self.answers.get(&key).unwrap_or_else(|| {
            let engine = |preference, host| self.engine(Request { preference, style, host });
            let source_on = |host| find_source(engine(preference, host), importer, specifier);
            // Where each host gets its own file, one of them says nothing about a call.
            let is_only_one = |path: &PathBuf| {
                is_relative(specifier) || source_on("browser").is_none_or(|other| other == *path)
            };
            let source = || source_on("node").filter(is_only_one);
            let types = || {
                find_types(engine(Preference::Declarations, "node"), importer, specifier, packages)
            };
            let found = if preference == Preference::Declarations {
                types().or_else(source)
            } else {
                source().or_else(|| packages.then(types)?)
            };
            self.answers.insert(key, Box::new(found))
        });
        answer.as_deref()
    }

    fn engine(&self, request: Request) -> &ResolverGeneric<Tree> {
        let base = self.base.get_or_init(|| {
            let tree = Tree(Arc::clone(&self.files));
            ResolverGeneric::new_with_file_system(tree, ResolveOptions::default())
        });
        self.engines.get(&request).unwrap_or_else(|| {
            self.engines.insert(request, Box::new(base.clone_with_options(request.options())))
        })
    }
}

fn find_source(
    engine: &ResolverGeneric<Tree>,
    importer: &Path,
    specifier: &str,
) -> Option<PathBuf> {
    let plainly = || engine.resolve(importer.parent()?, specifier).ok();
    let resolution = if is_relative(specifier) {
        plainly()
    } else {
        // A tsconfig.json claims TypeScript files only, yet bundlers apply its paths to all.
        let is_typescript = FileKind::of(importer).is_some_and(FileKind::is_typescript);
        let claimed = if is_typescript { importer.into() } else { importer.with_extension("ts") };
        engine.resolve_file(claimed, specifier).ok().or_else(plainly)
    };
    let path = real_place(resolution?);
    // Files of an installed package that is itself being checked still import each other.
    let is_own = !is_installed(&path) || is_relative(specifier) && is_installed(importer);
    (is_own && FileKind::of(&path).is_some()).then_some(path)
}

fn find_types(
    engine: &ResolverGeneric<Tree>,
    importer: &Path,
    specifier: &str,
    packages: bool,
) -> Option<PathBuf> {
    let path = real_place(engine.resolve_dts(importer, specifier).ok()?);
    let is_allowed = packages || is_relative(specifier) || !is_installed(&path);
    (is_allowed && FileKind::of(&path)?.is_typescript()).then_some(path)
}

/// Workspaces and pnpm link packages into `node_modules` from elsewhere.
fn real_place(resolution: Resolution) -> PathBuf {
    let path = resolution.into_path_buf();
    if is_installed(&path) { fs::canonicalize(&path).unwrap_or(path) } else { path }
}

fn is_relative(specifier: &str) -> bool {
    specifier.starts_with('.')
}

impl Request {
    fn options(self) -> ResolveOptions {
        let list = |words: &str| words.split(' ').map(String::from).collect::<Vec<_>>();
        let ordered = |javascript: &str, typescript: &str, declarations: &str| {
            let (first, second) = match self.preference {
                Preference::JavaScript => (javascript, typescript),
                _ => (typescript, javascript),
            };
            list(&format!("{first} {second} {declarations}"))
        };
        let alias = |extension: &str, typescript, declarations| {
            (extension.to_owned(), ordered(extension, typescript, declarations))
        };
        let style = match self.style {
            ImportStyle::Import => "import",
            ImportStyle::Require => "require",
        };
        let mut condition_names = vec![self.host.into(), style.into()];
        condition_names
            .extend((self.preference == Preference::Declarations).then(|| "types".into()));
        ResolveOptions {
            tsconfig: Some(TsconfigDiscovery::Auto),
            condition_names,
            extensions: ordered(".js .jsx .mjs .cjs", ".ts .tsx .mts .cts", ".d.ts"),
            extension_alias: vec![
                alias(".js", ".ts .tsx", ".d.ts"),
                alias(".jsx", ".tsx", ".d.ts"),
                alias(".mjs", ".mts", ".d.mts"),
                alias(".cjs", ".cts", ".d.cts"),
            ],
            main_fields: list("main module"),
            builtin_modules: true,
            symlinks: false,
            // The environment would make the answer differ between a terminal and an editor.
            node_path: false,
            ..ResolveOptions::default()
        }
    }
}

/// Shows the resolver the same files as the rest of the run: decoded, and perhaps not the disk's.
struct Tree(Arc<dyn Files>);

impl Tree {
    /// A JavaScript project keeps its `paths` in a jsconfig.json, which the resolver does not know.
    fn stand_in(path: &Path) -> Option<PathBuf> {
        path.ends_with("tsconfig.json").then(|| path.with_file_name("jsconfig.json"))
    }
}

impl FileSystem for Tree {
    fn new() -> Self {
        Self(Arc::new(Disk))
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.read_to_string(path).map(String::into_bytes)
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        let source =
            self.0.read(path).or_else(|error| self.0.read(&Self::stand_in(path).ok_or(error)?));
        source.map(|source| source.text_without_lone_returns()).map_err(io::Error::other)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        let entry = self.0.entry(path).or_else(|| self.0.entry(&Self::stand_in(path)?));
        let is_file = entry.ok_or(io::ErrorKind::NotFound)? == Entry::File;
        Ok(FileMetadata::new(is_file, !is_file, false))
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.metadata(path)
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        Err(ResolveError::PathNotSupported(path.to_owned()))
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }
}
