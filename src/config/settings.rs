//! Everything that the configuration says about one file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::globals::Globals;
use super::levels::Levels;
use super::markers::by_extension;
use super::metadata::ProjectMetadata;
use super::package::PackageType;
use super::placement::Placement;
use super::shebang::has_nashorn_shebang;
use super::targets::Targets;
use super::{AutoImports, GraalJs, Nashorn, Rhino, RuleLevel};
use crate::builtins::{Host, Hosts, RhinoVersion};
use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::knowledge::{Package, SCRIPT_PLATFORMS};
use crate::source::is_extendscript_include;
use crate::syntax::ParseOptions;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub must_use: Vec<String>,
    pub fire_and_forget: Vec<String>,
    pub isolated: Vec<String>,
    pub allow_patches: Vec<String>,
    pub floating_promise_everywhere: bool,
    /// Third-party and generated files are checked too.
    pub all_files: bool,
    pub graaljs: GraalJs,
    pub nashorn: Nashorn,
    pub rhino: Rhino,
    pub baseline: Option<PathBuf>,
    /// The `jsvet.toml` that applies.
    pub config_file: Option<PathBuf>,
    pub package_name: Option<String>,
    /// The directory whose files may share globals with this one: its package, as a rule.
    pub root: PathBuf,
    /// A package, a repository or a jsvet.toml is there.
    pub is_root_marked: bool,
    pub(super) package_type: PackageType,
    pub(super) targets: Targets,
    pub(super) globals: Globals,
    pub(super) levels: Levels,
    pub(super) metadata: Arc<ProjectMetadata>,
}

impl Settings {
    pub fn severity(&self, rule: &RuleInfo) -> RuleLevel {
        self.levels.get(rule)
    }

    /// The finding at the level that is set for its rule, if any, or `None` if the rule is off.
    pub fn levelled(&self, finding: Diagnostic) -> Option<Diagnostic> {
        let severity = self.severity(finding.rule).applied_to(finding.severity)?;
        Some(finding.with_severity(severity))
    }

    /// Whether the package's `type` makes a module of the file. Neither a browser nor a platform that
    /// only runs scripts looks at it.
    pub fn implies_module(&self, path: &Path) -> bool {
        self.package_type == PackageType::Module
            && !Placement::is_served(path, &self.root)
            && !self.is_on_script_platform(path)
    }

    pub(super) fn is_on_script_platform(&self, path: &Path) -> bool {
        let own = by_extension(path).into_iter().map(Package::name);
        let mut libraries = self.metadata.toolchain.everywhere.library_names().chain(own);
        libraries.any(|it| SCRIPT_PLATFORMS.has(it))
    }

    /// Whether the file is a test or sets tests up, by its path or by a runner's configuration.
    pub fn is_test_file(&self, path: &Path) -> bool {
        Placement::of(path, &self.root) == Placement::Test
            || Placement::supports_tests(path, &self.root)
            || self.metadata.sets_up_tests(path)
    }

    /// Whether the file lies where a site keeps what it sends to browsers.
    pub fn is_client_file(&self, path: &Path) -> bool {
        Placement::is_among_assets(path, &self.root)
    }

    /// Whether the file lies where a server or a site generator keeps the parts of its pages.
    pub fn is_among_templates(&self, path: &Path) -> bool {
        Placement::is_among_templates(path, &self.root)
    }

    pub fn is_benchmark_file(&self, path: &Path) -> bool {
        Placement::is_benchmark(path, &self.root)
    }

    pub fn declares_any_host(&self) -> bool {
        self.targets.hosts.is_some()
    }

    fn declares_host(&self, host: Host) -> bool {
        self.targets.hosts.is_some_and(|hosts| hosts.contains(host))
    }

    /// Whether hosts are declared, and all of them are JVM engines.
    pub fn declares_only_jvm(&self) -> bool {
        self.targets.hosts.is_some_and(|hosts| Hosts::JVM.includes(hosts))
    }

    /// The release that the file runs on, where it runs on Rhino.
    pub fn rhino_version(&self) -> RhinoVersion {
        self.rhino.version.unwrap_or_default()
    }

    /// Whether a JVM engine was set to read `#` comments and heredocs.
    fn is_scripting(&self) -> bool {
        self.nashorn.scripting && self.declares_host(Host::Nashorn)
            || self.graaljs.scripting && self.declares_host(Host::GraalJs)
    }

    /// Nashorn also turns that mode on for a script whose first character is `#`.
    pub fn runs_in_scripting_mode(&self, text: &str) -> bool {
        let is_nashorn =
            self.targets.hosts.unwrap_or(self.metadata.engines.hosts).contains(Host::Nashorn);
        self.is_scripting() || has_nashorn_shebang(text) || is_nashorn && text.starts_with('#')
    }

    /// Whether the package depends on a library that polyfills the standard built-ins.
    pub fn depends_on_polyfills(&self) -> bool {
        self.metadata.toolchain.polyfills
    }

    pub fn is_bundled(&self) -> bool {
        self.metadata.toolchain.compiles && self.metadata.toolchain.uses_browser
    }

    /// Whether a build step adds imports that the code does not spell out.
    pub fn has_automatic_imports(&self) -> bool {
        self.metadata.toolchain.imports_automatically
    }

    pub fn auto_imports(&self) -> &AutoImports {
        &self.metadata.toolchain.auto_imports
    }

    pub fn parse_options(&self, path: &Path, text: &str) -> ParseOptions {
        ParseOptions {
            module_package: self.implies_module(path),
            nashorn_scripting: self.runs_in_scripting_mode(text),
            extendscript: self.declares_host(Host::ExtendScript) || is_extendscript_include(path),
            jscript: self.declares_host(Host::Wsh) || self.declares_host(Host::Ie8),
            rhino: self.declares_host(Host::Rhino),
            extensions: self.metadata.toolchain.extensions,
        }
    }

    pub fn has_type_checker(&self) -> bool {
        self.metadata.toolchain.checks_types
    }

    /// Whether jsvet.toml or a flag lists the name.
    pub fn declares_global(&self, name: &str) -> bool {
        self.globals.declared(name).is_some()
    }

    /// The top of the workspace, for a package inside one.
    pub fn workspace(&self) -> Option<&Path> {
        self.metadata.workspace.as_deref().filter(|&top| top != self.root)
    }

    /// The `@types` packages among the dependencies.
    pub fn type_packages(&self) -> &[String] {
        self.metadata.package.as_ref().map_or(&[], |package| &package.type_packages)
    }
}
