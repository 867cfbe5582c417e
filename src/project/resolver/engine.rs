//! Asks oxc_resolver which file a path stands for, and where a package has its declarations.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use elsa::sync::FrozenMap;
use oxc_resolver::{
    FileMetadata, FileSystem, ResolveError, ResolveOptions, ResolverGeneric, Restriction,
};
use serde::de::IgnoredAny;

use super::lenient_json;
use crate::source::{Disk, Entry, FileKind, Files};

/// Whose order of extensions and of `package.json` fields is followed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Order {
    /// That of `require`.
    Node,
    /// JavaScript first, and then what has to be compiled.
    Bundler,
    /// It reads no field, and so gives a directory's index.
    TypeScript,
    /// TypeScript's, without JavaScript files.
    Typed,
    /// TypeScript's, with only JavaScript files.
    Untyped,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Task {
    /// With TypeScript's `moduleSuffixes`.
    File(Order, Vec<String>),
    /// With the condition `import` or `require`.
    Declarations(&'static str),
}

pub(super) struct Engine {
    files: Arc<dyn Files>,
    /// Holds the cache of what is on the disk, which `by_task` share.
    base: OnceLock<ResolverGeneric<Tree>>,
    by_task: FrozenMap<Task, Box<ResolverGeneric<Tree>>>,
}

impl Engine {
    pub fn new(files: Arc<dyn Files>) -> Self {
        Self { files, base: OnceLock::new(), by_task: FrozenMap::new() }
    }

    pub fn file(
        &self,
        order: Order,
        suffixes: &[String],
        directory: &Path,
        step: &str,
    ) -> Option<PathBuf> {
        let found = self.resolver(Task::File(order, suffixes.to_vec())).resolve(directory, step);
        Some(found.ok()?.into_path_buf())
    }

    pub fn declarations(
        &self,
        importer: &Path,
        specifier: &str,
        style: &'static str,
    ) -> Option<PathBuf> {
        let found = self.resolver(Task::Declarations(style)).resolve_dts(importer, specifier);
        Some(found.ok()?.into_path_buf())
    }

    fn resolver(&self, task: Task) -> &ResolverGeneric<Tree> {
        self.by_task.get(&task).unwrap_or_else(|| {
            let base = self.base.get_or_init(|| {
                let tree = Tree(Arc::clone(&self.files));
                ResolverGeneric::new_with_file_system(tree, ResolveOptions::default())
            });
            let resolver = base.clone_with_options(task.options());
            self.by_task.insert(task, Box::new(resolver))
        })
    }
}

impl Task {
    fn options(&self) -> ResolveOptions {
        let common = ResolveOptions {
            builtin_modules: true,
            symlinks: false,
            // The environment would make the answer differ between a terminal and an editor.
            node_path: false,
            ..ResolveOptions::default()
        };
        match self {
            Self::File(order, suffixes) => order.options(suffixes, common),
            Self::Declarations(style) => ResolveOptions {
                condition_names: list(&format!("node types {style}")),
                restrictions: Vec::new(),
                ..Order::TypeScript.options(&[], common)
            },
        }
    }
}

impl Order {
    fn options(self, suffixes: &[String], common: ResolveOptions) -> ResolveOptions {
        let (extensions, fields) = match self {
            Self::Node => (".js .json .node", "main"),
            Self::Bundler => (".js .jsx .mjs .cjs .ts .tsx .mts .cts", "main module"),
            Self::TypeScript | Self::Typed | Self::Untyped => (".ts .tsx .d.ts .js .jsx", ""),
        };
        // What each extension in a specifier may stand for.
        let substitutes: &[_] = match self {
            Self::Node => &[],
            Self::Bundler => &[
                (".js", ".js .ts .tsx .jsx"),
                (".jsx", ".jsx .tsx"),
                (".mjs", ".mjs .mts"),
                (".cjs", ".cjs .cts"),
            ],
            Self::TypeScript | Self::Typed | Self::Untyped => &[
                (".js", extensions),
                (".jsx", ".tsx .ts .d.ts .jsx .js"),
                (".mjs", ".mts .d.mts .mjs"),
                (".cjs", ".cts .d.cts .cjs"),
            ],
        };
        let is_typescript = matches!(self, Self::TypeScript | Self::Typed | Self::Untyped);
        let suffixed = |extensions: &str| -> Vec<String> {
            if suffixes.is_empty() || !is_typescript {
                return list(extensions);
            }
            let each =
                |extension| suffixes.iter().map(move |suffix| format!("{suffix}{extension}"));
            extensions.split(' ').flat_map(each).collect()
        };
        // TypeScript passes over a file without a known extension, where Node would load it.
        let accepts = move |path: &Path| {
            FileKind::of(path).is_some_and(|kind| match self {
                Self::Typed => kind.is_typescript(),
                Self::Untyped => !kind.is_typescript(),
                _ => true,
            })
        };
        ResolveOptions {
            extensions: suffixed(extensions),
            extension_alias: substitutes
                .iter()
                .map(|&(from, to)| (from.into(), suffixed(to)))
                .collect(),
            main_fields: list(fields),
            restrictions: Vec::from_iter(is_typescript.then(|| Restriction::Fn(Arc::new(accepts)))),
            ..common
        }
    }
}

fn list(words: &str) -> Vec<String> {
    words.split_whitespace().map(String::from).collect()
}

/// Shows the resolver the same files as the rest of the run: decoded, and perhaps not the disk's.
struct Tree(Arc<dyn Files>);

impl FileSystem for Tree {
    fn new() -> Self {
        Self(Arc::new(Disk))
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.read_to_string(path).map(String::into_bytes)
    }

    /// Only manifests are read. An error in one would otherwise fail every import in its package.
    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        let text = self.0.read(path).map_err(io::Error::other)?.text_without_lone_returns();
        let is_object = text.trim_start().starts_with('{');
        let is_valid = is_object && serde_json::from_str::<IgnoredAny>(&text).is_ok();
        Ok(if is_valid { text } else { lenient_json::parse(&text).to_string() })
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        let is_file = self.0.entry(path).ok_or(io::ErrorKind::NotFound)? == Entry::File;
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
