//! Finds the configuration of each directory, once.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use elsa::sync::FrozenMap;

use super::file::ConfigFile;
use super::flags::FlagLayer;
use super::json::parse_json;
use super::levels::Catalog;
use super::local_files::{LocalFiles, read};
use super::markers::Markers;
use super::metadata::{
    MANIFEST_DIRECTORIES, MANIFEST_FILE, MetadataFile, ProjectMetadata, metadata_files,
};
use super::{CONFIG_FILE, ConfigError, Flags, GIT_DIRECTORY, PACKAGE_FILE, Settings};
use crate::knowledge::Package;
use crate::semantic::Model;
use crate::source::{Entry, Files, SourceFile};

/// The configuration of a tree of files, read as it is asked for.
pub struct Config {
    files: Arc<dyn Files>,
    catalog: Catalog,
    flags: FlagLayer,
    /// The file named by `--config`, which stands in for every `jsvet.toml`.
    explicit: Option<Arc<ConfigFile>>,
    /// Directories that count as a project's root when no file marks one.
    folders: Vec<PathBuf>,
    directories: FrozenMap<PathBuf, Box<Directory>>,
    markers: Markers,
    warnings: Mutex<Vec<ConfigError>>,
}

/// What applies in a directory. One that adds nothing shares its parent's.
#[derive(Clone)]
struct Directory {
    file: Result<Option<Arc<ConfigFile>>, ConfigError>,
    metadata: Arc<ProjectMetadata>,
    root: Option<(RootKind, PathBuf)>,
    /// The settings of the files that no override matches.
    settings: Arc<OnceLock<Arc<Settings>>>,
}

/// What makes a directory a root, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum RootKind {
    Folder,
    ConfigFile,
    PackageOrRepository,
}

impl Config {
    pub fn new(
        files: Arc<dyn Files>,
        catalog: Catalog,
        flags: Flags,
        explicit: Option<&Path>,
        folders: Vec<PathBuf>,
    ) -> Result<Self, ConfigError> {
        Ok(Self {
            flags: FlagLayer::parse(flags, catalog)?,
            explicit: explicit.map(|path| read_config(&*files, path, catalog)).transpose()?,
            files,
            catalog,
            folders,
            directories: FrozenMap::new(),
            markers: Markers::default(),
            warnings: Mutex::default(),
        })
    }

    pub fn settings(&self, file: &Path) -> Result<Arc<Settings>, ConfigError> {
        let parent = file.parent().unwrap_or(file);
        let directory = self.directory(parent);
        let config = directory.file.as_ref().map_err(Clone::clone)?.as_deref();
        let overrides = config.iter().flat_map(|config| &config.overrides);
        let matching: Vec<_> = overrides.filter(|(files, _)| files.matches(file)).collect();
        let build = || {
            let package = directory.metadata.package.as_deref();
            let mut settings = Settings {
                baseline: config.and_then(|config| config.baseline.clone()),
                config_file: config.map(|config| config.path.clone()),
                package_type: package.map(|package| package.package_type).unwrap_or_default(),
                package_name: package.and_then(|package| package.name.clone()),
                root: directory.root.as_ref().map_or(parent, |(_, root)| root).to_owned(),
                is_root_marked: directory.root.as_ref().is_some_and(|it| it.0 > RootKind::Folder),
                metadata: Arc::clone(&directory.metadata),
                ..Settings::default()
            };
            settings.graaljs.syntax_extensions = directory.metadata.engines.has_script_engine;
            settings.rhino.version = directory.metadata.engines.rhino_version;
            let base = config.map(|config| &config.base);
            for layer in base.into_iter().chain(matching.iter().map(|(_, layer)| layer)) {
                layer.apply(&mut settings);
            }
            self.flags.apply(&mut settings);
            Arc::new(settings)
        };
        let is_shared = matching.is_empty() && directory.root.is_some();
        Ok(if is_shared { Arc::clone(directory.settings.get_or_init(build)) } else { build() })
    }

    /// The libraries that a file shows by its name, its code or the files around it.
    pub fn libraries_shown(&self, path: &Path, model: &Model, text: &str) -> Vec<Package> {
        self.markers.libraries(&*self.files, path, model, text)
    }

    /// Whether the `exclude` key names a file, or everything in a directory.
    pub fn excludes(&self, path: &Path, entry: Entry) -> bool {
        let Some(parent) = path.parent() else { return false };
        let Ok(Some(config)) = &self.directory(parent).file else { return false };
        config.exclude.as_ref().is_some_and(|patterns| patterns.exclude(path, entry))
    }

    /// The other tools' files that could not be read so far. Their evidence is left out.
    pub fn warnings(&self) -> Vec<ConfigError> {
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone();
        warnings.sort();
        warnings.dedup();
        warnings
    }

    /// Checks the text of a `jsvet.toml` or a `package.json` without applying it.
    pub fn validate(path: &Path, source: &SourceFile, catalog: Catalog) -> Result<(), ConfigError> {
        if path.ends_with(CONFIG_FILE) {
            ConfigFile::parse(path, source, catalog).map(drop)
        } else {
            parse_json(path, source).map(drop)
        }
    }

    /// The names of the files that settings are made from.
    pub fn file_names() -> impl Iterator<Item = &'static str> {
        metadata_files(true).map(|(name, _)| name).chain([CONFIG_FILE])
    }

    /// Reads a directory's configuration for a caller that has listed it, which saves asking the
    /// system about each file that might be there.
    pub fn enter(&self, directory: &Path, holds: &dyn Fn(&str) -> bool) {
        self.directory_with(directory, holds);
    }

    fn directory(&self, path: &Path) -> &Directory {
        self.directories.get(path).unwrap_or_else(|| {
            let names = self.files.names_in(path);
            self.directory_with(path, &|name| names.may_hold(name))
        })
    }

    fn directory_with(&self, path: &Path, may_hold: &dyn Fn(&str) -> bool) -> &Directory {
        self.directories.get(path).unwrap_or_else(|| {
            let directory = self.read_directory(path, may_hold);
            self.directories.insert(path.to_owned(), Box::new(directory))
        })
    }

    fn read_directory(&self, path: &Path, may_hold: &dyn Fn(&str) -> bool) -> Directory {
        let parent = path.parent().map(|parent| self.directory(parent));
        let mut file = parent.map_or_else(|| Ok(self.explicit.clone()), |up| up.file.clone());
        let mut metadata = parent.map(|parent| Arc::clone(&parent.metadata)).unwrap_or_default();
        let mut root = parent.and_then(|parent| parent.root.clone());
        let existing = |name: &str| {
            let path = may_hold(name).then(|| path.join(name))?;
            (self.files.entry(&path) == Some(Entry::File)).then_some(path)
        };

        let mut root_kind =
            self.folders.iter().any(|folder| folder == path).then_some(RootKind::Folder);
        if let Some(config) = existing(CONFIG_FILE).filter(|_| self.explicit.is_none()) {
            file = read_config(&*self.files, &config, self.catalog).map(Some);
            root_kind = Some(RootKind::ConfigFile);
        }
        // The repository is no file of git's index, so it is looked for on the disk.
        if may_hold(GIT_DIRECTORY) && path.join(GIT_DIRECTORY).exists() {
            root_kind = Some(RootKind::PackageOrRepository);
        }
        let is_package = existing(PACKAGE_FILE).is_some();
        let manifests = MANIFEST_DIRECTORIES.iter().filter(|name| is_package && may_hold(name));
        let manifests = manifests
            .map(|name| path.join(name).join(MANIFEST_FILE))
            .filter(|manifest| self.files.entry(manifest) == Some(Entry::File));
        let found =
            metadata_files(is_package).filter_map(|(name, kind)| Some((existing(name)?, kind)));
        for (metadata_path, kind) in
            found.chain(manifests.map(|it| (it, MetadataFile::ExtensionManifest)))
        {
            if kind == MetadataFile::Package {
                root_kind = Some(RootKind::PackageOrRepository);
            }
            let mut local = LocalFiles::new(&*self.files, &metadata_path);
            let added = read(&*self.files, &metadata_path).and_then(|source| {
                Arc::make_mut(&mut metadata).add(kind, &metadata_path, &source, &mut local)
            });
            let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
            warnings.extend(local.warnings.into_iter().chain(added.err()));
        }

        if let Some(root_kind) = root_kind {
            let outranks = root.as_ref().is_none_or(|&(above, _)| root_kind > above);
            if outranks || root_kind == RootKind::PackageOrRepository {
                root = Some((root_kind, path.to_owned()));
            }
        }
        match parent {
            Some(parent) if root_kind.is_none() && Arc::ptr_eq(&parent.metadata, &metadata) => {
                parent.clone()
            }
            _ => Directory { file, metadata, root, settings: Arc::default() },
        }
    }
}

fn read_config(
    files: &dyn Files,
    path: &Path,
    catalog: Catalog,
) -> Result<Arc<ConfigFile>, ConfigError> {
    ConfigFile::parse(path, &read(files, path)?, catalog).map(Arc::new)
}
