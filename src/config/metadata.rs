//! Gathers what the files of a directory and of those above it say about the code inside.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use serde_json::Value;

use super::bundlers;
use super::code::ConfigCode;
use super::json::parse_json;
use super::linter_files::{Format, LinterFiles};
use super::linters::LinterConfig;
use super::local_files::LocalFiles;
use super::markers::is_plain_marker;
use super::package::Package;
use super::recognition::EmbeddedEngines;
use super::toolchain::Toolchain;
use super::tools::{ToolReader, configurations_in_scripts};
use super::{ConfigError, PACKAGE_FILE};
use crate::knowledge::{self, BUNDLER_FILES, Key};
use crate::source::{SourceFile, normalize};

#[derive(Clone, Debug, Default)]
pub(super) struct ProjectMetadata {
    /// The nearest one.
    pub package: Option<Arc<Package>>,
    /// The tools of every enclosing package, since a workspace installs them once at its top.
    pub toolchain: Toolchain,
    /// The top of the nearest workspace.
    pub workspace: Option<PathBuf>,
    pub browserslist: Option<Vec<String>>,
    /// The background scripts that extensions' manifests name.
    pub service_workers: Vec<PathBuf>,
    /// What the nearest build file of a Java project embeds, unless a `package.json` is nearer.
    pub engines: EmbeddedEngines,
    pub linters: Vec<(PathBuf, Arc<LinterConfig>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MetadataFile {
    Package,
    Linter(Format),
    ExtensionManifest,
    Bundler,
    TestRunner,
    TestRunnerJson,
    Browserslist,
    JavaBuild,
    Workspace,
    Flow,
    /// A file that shows a host or library by being there.
    Marker,
}

pub(super) const MANIFEST_FILE: &str = "manifest.json";

const METADATA_FILES: &[(&str, MetadataFile)] = &[
    (PACKAGE_FILE, MetadataFile::Package),
    (".eslintrc.json", MetadataFile::Linter(Format::Eslint)),
    (".eslintrc", MetadataFile::Linter(Format::Eslint)),
    (".oxlintrc.json", MetadataFile::Linter(Format::Eslint)),
    (".oxlintrc.jsonc", MetadataFile::Linter(Format::Eslint)),
    ("oxlint.config.ts", MetadataFile::Linter(Format::Code)),
    (".jshintrc", MetadataFile::Linter(Format::Jshint)),
    ("biome.json", MetadataFile::Linter(Format::Biome)),
    ("biome.jsonc", MetadataFile::Linter(Format::Biome)),
    ("eslint.config.js", MetadataFile::Linter(Format::Code)),
    ("eslint.config.mjs", MetadataFile::Linter(Format::Code)),
    ("eslint.config.cjs", MetadataFile::Linter(Format::Code)),
    ("eslint.config.ts", MetadataFile::Linter(Format::Code)),
    (".eslintrc.js", MetadataFile::Linter(Format::Code)),
    (".eslintrc.cjs", MetadataFile::Linter(Format::Code)),
    (".eslintrc.yml", MetadataFile::Linter(Format::Yaml)),
    (".eslintrc.yaml", MetadataFile::Linter(Format::Yaml)),
    (MANIFEST_FILE, MetadataFile::ExtensionManifest),
    ("nuxt.config.js", MetadataFile::Bundler),
    ("nuxt.config.ts", MetadataFile::Bundler),
    ("vite.config.js", MetadataFile::Bundler),
    ("vite.config.mjs", MetadataFile::Bundler),
    ("vite.config.ts", MetadataFile::Bundler),
    ("webpack.config.js", MetadataFile::Bundler),
    (".browserslistrc", MetadataFile::Browserslist),
    ("pom.xml", MetadataFile::JavaBuild),
    ("build.gradle", MetadataFile::JavaBuild),
    ("build.gradle.kts", MetadataFile::JavaBuild),
    ("ivy.xml", MetadataFile::JavaBuild),
    ("pnpm-workspace.yaml", MetadataFile::Workspace),
    ("lerna.json", MetadataFile::Workspace),
    (".flowconfig", MetadataFile::Flow),
];

/// These are looked for only beside a `package.json`.
const PACKAGE_METADATA_FILES: &[(&str, MetadataFile)] = &[
    ("eslint.config.mts", MetadataFile::Linter(Format::Code)),
    ("eslint.config.cts", MetadataFile::Linter(Format::Code)),
    ("nuxt.config.mjs", MetadataFile::Bundler),
    ("nuxt.config.mts", MetadataFile::Bundler),
    ("jest.config.js", MetadataFile::TestRunner),
    ("jest.config.cjs", MetadataFile::TestRunner),
    ("jest.config.mjs", MetadataFile::TestRunner),
    ("jest.config.ts", MetadataFile::TestRunner),
    ("jest.config.json", MetadataFile::TestRunnerJson),
    ("vitest.config.js", MetadataFile::TestRunner),
    ("vitest.config.mjs", MetadataFile::TestRunner),
    ("vitest.config.ts", MetadataFile::TestRunner),
    ("vitest.config.mts", MetadataFile::TestRunner),
];

/// Those of the list that are not looked for in every directory, with each extension.
static BUNDLER_FILE_NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let names = BUNDLER_FILES.iter().flat_map(|stem| {
        ["js", "mjs", "cjs", "ts", "mts", "cts"].map(|extension| format!("{stem}.{extension}"))
    });
    names.filter(|name| METADATA_FILES.iter().all(|(other, _)| other != name)).collect()
});

/// The files to look for in a directory.
pub(super) fn metadata_files(
    is_package: bool,
) -> impl Iterator<Item = (&'static str, MetadataFile)> {
    let markers = knowledge::Package::all_words(Key::Markers).filter(|it| is_plain_marker(it));
    let bundlers = BUNDLER_FILE_NAMES.iter().map(|name| (name.as_str(), MetadataFile::Bundler));
    let beside_package = is_package.then(|| PACKAGE_METADATA_FILES.iter().copied().chain(bundlers));
    let markers = markers.map(|name| (name, MetadataFile::Marker));
    METADATA_FILES.iter().copied().chain(markers).chain(beside_package.into_iter().flatten())
}

/// Where a package that builds an extension keeps the manifest, apart from its code.
pub(super) const MANIFEST_DIRECTORIES: [&str; 2] = ["public", "static"];

impl ProjectMetadata {
    pub fn add(
        &mut self,
        kind: MetadataFile,
        path: &Path,
        source: &SourceFile,
        local: &mut LocalFiles,
    ) -> Result<(), ConfigError> {
        let directory = path.parent().unwrap_or(path);
        let json = || parse_json(path, source);
        match kind {
            MetadataFile::Package => {
                // A broken manifest still ends the package above it.
                self.package = Some(Arc::default());
                self.engines = EmbeddedEngines::default();
                self.add_package(path, &json()?, local);
            }
            MetadataFile::Linter(format) => {
                let mut reader = LinterFiles::new(local, directory);
                reader.read(format, path, source)?;
                if format == Format::Eslint && json().is_ok_and(|json| json["root"] == true) {
                    self.linters.retain(|(other, _)| other.parent() == Some(directory));
                }
                self.add_linters(path, reader.configs);
            }
            MetadataFile::ExtensionManifest => {
                // Web apps and bundlers have files of this name too.
                if source.text().contains("\"manifest_version\"") {
                    self.toolchain.everywhere.include("webextensions");
                    self.toolchain.uses_browser = true;
                    let manifest = json().unwrap_or_default();
                    let worker = manifest["background"]["service_worker"].as_str();
                    let path =
                        |worker: &str| normalize(&directory.join(worker.trim_start_matches('/')));
                    self.service_workers.extend(worker.map(path));
                }
            }
            MetadataFile::Bundler => {
                ToolReader::new(&mut self.toolchain, local, directory).read(path, source)?
            }
            MetadataFile::TestRunner => {
                if bundlers::may_declare(source.text()) {
                    let code = ConfigCode::parse(path, source)?;
                    self.toolchain.add_setup_files(directory, &bundlers::setup_files(&code));
                }
            }
            MetadataFile::TestRunnerJson => {
                self.toolchain.add_setup_files(directory, &bundlers::setup_files_in_json(&json()?));
            }
            MetadataFile::Browserslist => {
                let queries =
                    source.text().split(['\n', '\r']).filter_map(|line| line.split('#').next());
                self.browserslist = Some(queries.map(str::to_owned).collect());
            }
            MetadataFile::JavaBuild => {
                let engines = EmbeddedEngines::read(source.text());
                // A module of the build has its parent's dependencies.
                if !engines.hosts.is_empty() {
                    self.engines = engines;
                }
            }
            MetadataFile::Workspace => {
                self.workspace = Some(directory.to_owned());
            }
            MetadataFile::Flow => self.toolchain.extensions.flow = true,
            MetadataFile::Marker => {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                for library in knowledge::Package::listing(Key::Markers, &name) {
                    self.toolchain.everywhere.include(library.name());
                }
            }
        }
        Ok(())
    }

    pub fn sets_up_tests(&self, path: &Path) -> bool {
        self.toolchain
            .setup_files
            .iter()
            .any(|file| file == path || *file == path.with_extension(""))
    }

    fn add_linters(&mut self, path: &Path, configs: Vec<LinterConfig>) {
        self.linters.extend(configs.into_iter().map(|it| (path.to_owned(), Arc::new(it))));
    }

    fn add_package(&mut self, path: &Path, json: &Value, local: &mut LocalFiles) {
        let mut package = Package::read(json, &mut self.toolchain);
        self.browserslist = package.browserslist.take().or(self.browserslist.take());
        self.package = Some(Arc::new(package));
        let directory = path.parent().unwrap_or(path);
        self.toolchain.add_setup_files(directory, &bundlers::setup_files_in_json(json));
        if json.get("workspaces").is_some() {
            self.workspace = Some(directory.to_owned());
        }
        self.toolchain.place_libraries(directory);
        for specifier in configurations_in_scripts(json) {
            let Some((file, source)) = local.open(directory, specifier) else { continue };
            let read = ToolReader::new(&mut self.toolchain, local, directory).read(&file, &source);
            local.warnings.extend(read.err());
        }
        let mut reader = LinterFiles::new(local, directory);
        for section in ["eslintConfig", "standard", "xo"].iter().filter_map(|key| json.get(key)) {
            reader.read_json(Format::Eslint, directory, section);
        }
        if let Some(section) = json.get("jshintConfig") {
            reader.read_json(Format::Jshint, directory, section);
        }
        for linter in &mut reader.configs {
            linter.is_partial |= json.get("eslintConfig").is_none();
        }
        self.add_linters(path, reader.configs);
    }
}
