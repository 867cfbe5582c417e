//! Who imports each file, read from the text alone. It may list too many, which only costs time.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use memchr::memmem;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::project::{Project, is_configuration};
use crate::source::{FileKind, normalize};

/// A longer string is no specifier.
const LONGEST_SPECIFIER: usize = 300;
const QUOTES: [char; 3] = ['"', '\'', '`'];

pub struct Importers<'a> {
    by_module: FxHashMap<OsString, Vec<&'a Path>>,
    /// For specifiers that are put together as the code runs, by the folder that they start with.
    by_folder: FxHashMap<OsString, Vec<&'a Path>>,
}

/// What one file imports.
#[derive(Default)]
struct Imports {
    modules: Vec<OsString>,
    folders: Vec<OsString>,
    /// Aliases and packages, which only the resolver can follow.
    names: Vec<String>,
}

impl<'a> Importers<'a> {
    /// `sources` are the files of code among `tracked`. An alias may lead elsewhere in each project.
    pub fn new(
        now: &Project,
        before: &Project,
        sources: &'a [PathBuf],
        tracked: &[PathBuf],
    ) -> Self {
        let configured =
            tracked.iter().filter(|it| is_configuration(it)).filter_map(|it| it.parent());
        let configured = FxHashSet::from_iter(configured.map(Path::as_os_str));
        let scanned = now.scan(sources.iter().map(PathBuf::as_path).collect(), |path, text| {
            let imports = imports_of(path, text, |it| configured.contains(it.as_os_str()));
            let scope = path.ancestors().find(|it| configured.contains(it.as_os_str()));
            Some((path, scope.map(Path::as_os_str), imports))
        });

        let mut importers =
            Self { by_module: FxHashMap::default(), by_folder: FxHashMap::default() };
        // A name means the same to all the files under one configuration, so it is resolved once.
        let mut by_name = FxHashMap::<_, Vec<&Path>>::default();
        for (path, scope, Imports { modules, folders, names }) in scanned {
            modules
                .into_iter()
                .for_each(|it| importers.by_module.entry(it).or_default().push(path));
            folders
                .into_iter()
                .for_each(|it| importers.by_folder.entry(it).or_default().push(path));
            for name in names {
                let scope = if name.starts_with('.') { Some(path.as_os_str()) } else { scope };
                by_name.entry((scope, name)).or_default().push(path);
            }
        }
        let resolved = now.in_parallel(Vec::from_iter(by_name), |((_, name), paths)| {
            let importer = paths[0];
            let targets = Some(now.imported_files(importer, &name)).filter(|it| !it.is_empty());
            // The change may have removed the file.
            (targets.unwrap_or_else(|| before.imported_files(importer, &name)), paths)
        });
        for (targets, paths) in resolved {
            for target in targets {
                importers.by_module.entry(module_key(target)).or_default().extend(&paths);
            }
        }
        importers
    }

    pub fn of(&self, path: &Path) -> impl Iterator<Item = &'a Path> {
        let computed = path.ancestors().filter_map(|it| self.by_folder.get(it.as_os_str()));
        self.by_module.get(&module_key(path)).into_iter().chain(computed).flatten().copied()
    }

    /// The files that import one of `starts`, directly or through others.
    pub fn closure<'s>(&self, starts: impl Iterator<Item = &'s Path>) -> FxHashSet<&'a Path> {
        let mut pending = Vec::from_iter(starts.flat_map(|it| self.of(it)));
        let mut found = FxHashSet::default();
        while let Some(path) = pending.pop() {
            if found.insert(path) {
                pending.extend(self.of(path));
            }
        }
        found
    }
}

fn imports_of(path: &Path, text: &str, has_manifest: impl Fn(&Path) -> bool) -> Imports {
    let mut imports = Imports::default();
    for specifier in specifiers(text) {
        if !specifier.starts_with('.') {
            imports.names.push(specifier.to_owned());
            continue;
        }
        let target = |relative: &str| normalize(&path.with_file_name(relative));
        if specifier.contains("${") || specifier.ends_with('/') {
            let fixed = specifier.split("${").next().unwrap_or(specifier);
            imports.folders.push(target(&fixed[..fixed.rfind('/').unwrap_or(0)]).into());
        }
        let target = target(specifier.split('?').next().unwrap_or(specifier));
        // A folder's package.json may name any file as its entry.
        imports.names.extend(has_manifest(&target).then(|| specifier.to_owned()));
        imports.modules.push(module_key(&target));
    }
    imports
}

/// The strings that follow `from`, `import` or `require`.
fn specifiers(text: &str) -> impl Iterator<Item = &str> {
    let after = move |word: &'static str| {
        memmem::find_iter(text.as_bytes(), word).map(move |at| &text[at + word.len()..])
    };
    ["from", "import", "require"].into_iter().flat_map(after).filter_map(|rest| {
        let rest = rest.trim_start_matches(|it: char| it == '(' || it.is_ascii_whitespace());
        let rest = rest.strip_prefix(QUOTES)?;
        let rest = &rest[..rest.floor_char_boundary(LONGEST_SPECIFIER)];
        Some(&rest[..rest.find(QUOTES)?]).filter(|it| !it.is_empty() && !it.contains('\n'))
    })
}

/// What the spellings of one module have in common: its path without an extension or `index`.
fn module_key(path: &Path) -> OsString {
    let mut key = path.to_owned();
    let endings = match FileKind::of(path) {
        Some(FileKind::Declaration) => 2,
        kind => usize::from(kind.is_some()),
    };
    for _ in 0..endings {
        key.set_extension("");
    }
    if key.ends_with("index") {
        key.pop();
    }
    key.into()
}
