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
use crate::source::{Position, SourceFile, normalize};

#[derive(Clone, Debug, Default)]
pub(super) struct Clues {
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
pub(super) enum Clue {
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
    Marker(&'static str),
}

pub(super) const MANIFEST_FILE: &str = "manifest.json";

pub(super) const CLUE_FILES: &[(&str, Clue)] = &[
    (PACKAGE_FILE, Clue::Package),
    (".eslintrc.json", Clue::Eslint),
    (".eslintrc", Clue::Eslint),
    (".oxlintrc.json", Clue::Eslint),
    (".jshintrc", Clue::Jshint),
    ("biome.json", Clue::Biome),
    ("biome.jsonc", Clue::Biome),
    ("eslint.config.js", Clue::EslintCode),
    ("eslint.config.mjs", Clue::EslintCode),
    ("eslint.config.cjs", Clue::EslintCode),
    (".eslintrc.js", Clue::EslintCode),
    (".eslintrc.cjs", Clue::EslintCode),
    (".eslintrc.yml", Clue::EslintYaml),
    (".eslintrc.yaml", Clue::EslintYaml),
    (MANIFEST_FILE, Clue::ExtensionManifest),
    ("vite.config.js", Clue::Bundler),
    ("vite.config.mjs", Clue::Bundler),
    ("vite.config.ts", Clue::Bundler),
    ("webpack.config.js", Clue::Bundler),
    (".browserslistrc", Clue::Browserslist),
    ("pnpm-workspace.yaml", Clue::Workspace),
    ("lerna.json", Clue::Workspace),
    ("deno.json", Clue::Marker("deno")),
    ("deno.jsonc", Clue::Marker("deno")),
    ("bunfig.toml", Clue::Marker("bun")),
    ("appsscript.json", Clue::Marker("apps-script")),
];

/// These are looked for only beside a `package.json`.
pub(super) const PACKAGE_CLUE_FILES: &[(&str, Clue)] = &[
    ("eslint.config.ts", Clue::EslintCode),
    ("eslint.config.mts", Clue::EslintCode),
    ("vite.config.mts", Clue::Bundler),
    ("vite.config.cjs", Clue::Bundler),
    ("vite.config.cts", Clue::Bundler),
    ("webpack.config.cjs", Clue::Bundler),
    ("webpack.config.mjs", Clue::Bundler),
    ("webpack.config.ts", Clue::Bundler),
    ("jest.config.js", Clue::TestRunner),
    ("jest.config.cjs", Clue::TestRunner),
    ("jest.config.mjs", Clue::TestRunner),
    ("jest.config.ts", Clue::TestRunner),
    ("jest.config.json", Clue::TestRunnerJson),
    ("vitest.config.js", Clue::TestRunner),
    ("vitest.config.mjs", Clue::TestRunner),
    ("vitest.config.ts", Clue::TestRunner),
    ("vitest.config.mts", Clue::TestRunner),
];

/// Where a package that builds an extension keeps the manifest, apart from its code.
pub(super) const MANIFEST_DIRECTORIES: [&str; 2] = ["public", "static"];

impl Clues {
    pub fn add(&mut self, clue: Clue, path: &Path, source: &SourceFile) -> Result<(), ConfigError> {
        let directory = path.parent().unwrap_or(path);
        let json = || parse_json(path, source);
        let linter = match clue {
            Clue::Package => {
                // A broken manifest still ends the package above it.
                self.package = Some(Arc::default());
                return json().map(|json| self.add_package(path, &json));
            }
            // Without an extension, ESLint's file may as well hold YAML.
            Clue::Eslint if path.extension().is_none() && json().is_err() => {
                LinterConfig::yaml(source.text())
            }
            Clue::Eslint => {
                let json = json()?;
                if json["root"] == true {
                    self.linters.retain(|(other, _)| other.parent() == Some(directory));
                }
                LinterConfig::eslint(directory, &json)
            }
            Clue::Jshint => LinterConfig::jshint(&json()?),
            Clue::Biome => LinterConfig::biome(directory, &json()?),
            Clue::EslintCode => LinterConfig::code(&ConfigCode::parse(path, source)?),
            Clue::EslintYaml => LinterConfig::yaml(source.text()),
            Clue::ExtensionManifest => {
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
            Clue::Bundler | Clue::TestRunner => {
                if bundlers::may_declare(source.text()) {
                    self.add_tool(clue, directory, &ConfigCode::parse(path, source)?);
                }
                return Ok(());
            }
            Clue::TestRunnerJson => {
                self.add_setup_files(directory, &bundlers::setup_files_in_json(&json()?));
                return Ok(());
            }
            Clue::Browserslist => {
                let queries =
                    source.text().split(['\n', '\r']).filter_map(|line| line.split('#').next());
                self.browserslist = Some(queries.map(str::to_owned).collect());
                return Ok(());
            }
            Clue::Workspace => {
                self.workspace = Some(directory.to_owned());
                return Ok(());
            }
            Clue::Marker(library) => {
                self.toolchain.everywhere.include(library);
                return Ok(());
            }
        };
        self.linters.push((path.to_owned(), Arc::new(linter)));
        Ok(())
    }

    pub fn sets_up_tests(&self, path: &Path) -> bool {
        self.setup_files.iter().any(|file| file == path || *file == path.with_extension(""))
    }

    fn add_tool(&mut self, clue: Clue, directory: &Path, code: &ConfigCode) {
        self.add_setup_files(directory, &bundlers::setup_files(code));
        if clue == Clue::Bundler {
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
