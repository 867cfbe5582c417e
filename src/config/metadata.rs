//! Gathers what the files of a directory and of those above it say about the code inside.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use super::bundlers;
use super::code::ConfigCode;
use super::dependencies::Toolchain;
use super::linters::LinterConfig;
use super::package::Package;
use super::{ConfigError, PACKAGE_FILE};
use crate::knowledge::{self, Key};
use crate::source::{Position, SourceFile, normalize};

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
    /// The files that a test runner loads before each test file, perhaps without their extension.
    setup_files: Vec<PathBuf>,
    pub linters: Vec<(PathBuf, Arc<LinterConfig>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MetadataFile {
    Package,
    Eslint,
    Jshint,
    Biome,
    EslintCode,
    EslintYaml,
    ExtensionManifest,
    Bundler,
    TestRunner,
    TestRunnerJson,
    Browserslist,
    Workspace,
    /// A file that shows a host or library by being there.
    Marker,
}

pub(super) const MANIFEST_FILE: &str = "manifest.json";

const METADATA_FILES: &[(&str, MetadataFile)] = &[
    (PACKAGE_FILE, MetadataFile::Package),
    (".eslintrc.json", MetadataFile::Eslint),
    (".eslintrc", MetadataFile::Eslint),
    (".oxlintrc.json", MetadataFile::Eslint),
    (".jshintrc", MetadataFile::Jshint),
    ("biome.json", MetadataFile::Biome),
    ("biome.jsonc", MetadataFile::Biome),
    ("eslint.config.js", MetadataFile::EslintCode),
    ("eslint.config.mjs", MetadataFile::EslintCode),
    ("eslint.config.cjs", MetadataFile::EslintCode),
    (".eslintrc.js", MetadataFile::EslintCode),
    (".eslintrc.cjs", MetadataFile::EslintCode),
    (".eslintrc.yml", MetadataFile::EslintYaml),
    (".eslintrc.yaml", MetadataFile::EslintYaml),
    (MANIFEST_FILE, MetadataFile::ExtensionManifest),
    ("vite.config.js", MetadataFile::Bundler),
    ("vite.config.mjs", MetadataFile::Bundler),
    ("vite.config.ts", MetadataFile::Bundler),
    ("webpack.config.js", MetadataFile::Bundler),
    (".browserslistrc", MetadataFile::Browserslist),
    ("pnpm-workspace.yaml", MetadataFile::Workspace),
    ("lerna.json", MetadataFile::Workspace),
];

/// These are looked for only beside a `package.json`.
const PACKAGE_METADATA_FILES: &[(&str, MetadataFile)] = &[
    ("eslint.config.ts", MetadataFile::EslintCode),
    ("eslint.config.mts", MetadataFile::EslintCode),
    ("vite.config.mts", MetadataFile::Bundler),
    ("vite.config.cjs", MetadataFile::Bundler),
    ("vite.config.cts", MetadataFile::Bundler),
    ("webpack.config.cjs", MetadataFile::Bundler),
    ("webpack.config.mjs", MetadataFile::Bundler),
    ("webpack.config.ts", MetadataFile::Bundler),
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

/// The files to look for in a directory.
pub(super) fn metadata_files(
    is_package: bool,
) -> impl Iterator<Item = (&'static str, MetadataFile)> {
    let markers =
        knowledge::Package::all_words(Key::Markers).map(|name| (name, MetadataFile::Marker));
    let beside_package = if is_package { PACKAGE_METADATA_FILES } else { &[] };
    METADATA_FILES.iter().copied().chain(markers).chain(beside_package.iter().copied())
}

/// Where a package that builds an extension keeps the manifest, apart from its code.
pub(super) const MANIFEST_DIRECTORIES: [&str; 2] = ["public", "static"];

impl ProjectMetadata {
    pub fn add(
        &mut self,
        kind: MetadataFile,
        path: &Path,
        source: &SourceFile,
    ) -> Result<(), ConfigError> {
        let directory = path.parent().unwrap_or(path);
        let json = || parse_json(path, source);
        let linter = match kind {
            MetadataFile::Package => {
                // A broken manifest still ends the package above it.
                self.package = Some(Arc::default());
                return json().map(|json| self.add_package(path, &json));
            }
            // Without an extension, ESLint's file may as well hold YAML.
            MetadataFile::Eslint if path.extension().is_none() && json().is_err() => {
                LinterConfig::yaml(source.text())
            }
            MetadataFile::Eslint => {
                let json = json()?;
                if json["root"] == true {
                    self.linters.retain(|(other, _)| other.parent() == Some(directory));
                }
                LinterConfig::eslint(directory, &json)
            }
            MetadataFile::Jshint => LinterConfig::jshint(&json()?),
            MetadataFile::Biome => LinterConfig::biome(directory, &json()?),
            MetadataFile::EslintCode => LinterConfig::code(&ConfigCode::parse(path, source)?),
            MetadataFile::EslintYaml => LinterConfig::yaml(source.text()),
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
                return Ok(());
            }
            MetadataFile::Bundler | MetadataFile::TestRunner => {
                if bundlers::may_declare(source.text()) {
                    self.add_tool(kind, directory, &ConfigCode::parse(path, source)?);
                }
                return Ok(());
            }
            MetadataFile::TestRunnerJson => {
                self.add_setup_files(directory, &bundlers::setup_files_in_json(&json()?));
                return Ok(());
            }
            MetadataFile::Browserslist => {
                let queries =
                    source.text().split(['\n', '\r']).filter_map(|line| line.split('#').next());
                self.browserslist = Some(queries.map(str::to_owned).collect());
                return Ok(());
            }
            MetadataFile::Workspace => {
                self.workspace = Some(directory.to_owned());
                return Ok(());
            }
            MetadataFile::Marker => {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                for library in knowledge::Package::listing(Key::Markers, &name) {
                    self.toolchain.everywhere.include(library.name());
                }
                return Ok(());
            }
        };
        self.linters.push((path.to_owned(), Arc::new(linter)));
        Ok(())
    }

    pub fn sets_up_tests(&self, path: &Path) -> bool {
        self.setup_files.iter().any(|file| file == path || *file == path.with_extension(""))
    }

    fn add_tool(&mut self, kind: MetadataFile, directory: &Path, code: &ConfigCode) {
        self.add_setup_files(directory, &bundlers::setup_files(code));
        if kind == MetadataFile::Bundler {
            self.toolchain.imports_automatically |= bundlers::provides_imports(code);
            for name in bundlers::defined_constants(code) {
                self.toolchain.everywhere.declare(name, false);
            }
        }
    }

    fn add_setup_files(&mut self, directory: &Path, files: &[impl AsRef<str>]) {
        let files = files.iter().map(|file| file.as_ref().trim_start_matches("<rootDir>/"));
        self.setup_files.extend(files.map(|file| normalize(&directory.join(file))));
    }

    fn add_package(&mut self, path: &Path, json: &Value) {
        let mut package = Package::read(json, &mut self.toolchain);
        self.browserslist = package.browserslist.take().or(self.browserslist.take());
        self.package = Some(Arc::new(package));
        let directory = path.parent().unwrap_or(path);
        self.add_setup_files(directory, &bundlers::setup_files_in_json(json));
        if json.get("workspaces").is_some() {
            self.workspace = Some(directory.to_owned());
        }
        let eslint_like = ["eslintConfig", "standard", "xo"].iter().filter_map(|key| json.get(key));
        let linters = eslint_like.map(|section| LinterConfig::eslint(directory, section));
        for linter in linters.chain(json.get("jshintConfig").map(LinterConfig::jshint)) {
            let is_partial = linter.is_partial || json.get("eslintConfig").is_none();
            self.linters.push((path.to_owned(), Arc::new(LinterConfig { is_partial, ..linter })));
        }
    }
}

/// Reads JSON that may have comments and trailing commas.
pub fn parse_json(path: &Path, source: &SourceFile) -> Result<Value, ConfigError> {
    let mut text = source.text_without_lone_returns();
    // An unclosed comment stays in the text, where the parser gives it a position.
    json_strip_comments::strip(&mut text).ok();
    serde_json::from_str(&text).map_err(|error| {
        let position = Position { line: error.line() as u32, column: error.column().max(1) as u32 };
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or(&message);
        ConfigError::in_file(path, Some(position), format!("invalid JSON: {cause}"))
    })
}
