//! Works out a file's environment from its settings and its own evidence.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use memchr::memmem;

use super::browserslist::includes_ie8;
use super::directives::Directives;
use super::globals::Globals;
use super::package::PackageType;
use super::placement::Placement;
use super::shebang::{shebang, shebang_host};
use super::{EngineSign, Environment, Settings};
use crate::builtins::{Host, Hosts, Level};
use crate::knowledge::Package;
use crate::source::FileKind;

/// What a parsed file shows about where it runs.
pub struct FileEvidence<'a> {
    pub path: &'a Path,
    pub kind: FileKind,
    pub text: &'a str,
    /// Each with its delimiters.
    pub comments: Vec<&'a str>,
    /// It uses no module system.
    pub is_classic: bool,
    /// Whether the code applies `typeof` to a variable of this name.
    pub tests_type_of: &'a dyn Fn(&str) -> bool,
    pub is_amd_module: bool,
    pub engine: EngineSign,
    pub has_extendscript_directive: bool,
    /// Those that it shows by its name, its code or the files around it.
    pub libraries: Vec<Package>,
}

/// Hosts, with the evidence for them.
struct Conclusion {
    hosts: Hosts,
    basis: Basis,
    reason: Cow<'static, str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Basis {
    /// The user or the file itself says so.
    Stated,
    /// The package says so of its files in general.
    Firm,
    /// The hosts are likely, but nothing is known of their versions.
    Loose,
    UseOfJava,
    /// The engine is recognised, but not its options or what its host has added to it.
    Recognised,
}

const BROWSERS: &[Host] = &[Host::Browser, Host::Worker];
const HOST_SIGNS: &[&str] = &["window", "document", "self", "navigator", "process"];
const MODULE_SIGNS: &[&str] = &["module", "exports", "require"];

impl Environment {
    pub fn infer(settings: &Arc<Settings>, file: &FileEvidence) -> Self {
        let mut directives = Directives::read(file.comments.iter().copied());
        let placement = Placement::of(file.path, &settings.root);
        let mut globals = project_globals(settings, file.path, placement);
        for library in &file.libraries {
            globals.include(library.name());
        }
        let inference = Inference { settings, file, placement, directives: &directives };
        let Conclusion { mut hosts, basis, reason } = inference.conclude(&globals);

        // A declared target is final, except for a comment in the file itself.
        if settings.targets.hosts.is_none()
            && !matches!(basis, Basis::UseOfJava | Basis::Recognised)
        {
            hosts = globals.widen(hosts);
        }
        hosts = directives.globals.widen(settings.globals.widen(hosts));
        inference.add_libraries(hosts, basis, &mut globals);
        globals.extend(&directives.globals);

        let is_jvm_guess = basis == Basis::UseOfJava;
        let implied = if is_jvm_guess { None } else { inference.implied_level(hosts) };
        Self {
            hosts,
            level: settings.targets.level.into_iter().chain(implied).min().unwrap_or(Level::EsNext),
            is_stated: basis == Basis::Stated,
            is_userscript: directives.is_userscript,
            is_declared: matches!(basis, Basis::Stated | Basis::Firm | Basis::Recognised)
                || settings.targets.level.is_some(),
            listed_level: settings.targets.level,
            is_jvm_guess,
            has_unknown_options: basis == Basis::Recognised,
            scripting: inference.is_scripting(),
            required_scripts: std::mem::take(&mut directives.required),
            reason,
            settings: Arc::clone(settings),
            globals,
        }
    }
}

/// The names that dependencies and other linters' files give the file at `path`.
fn project_globals(settings: &Settings, path: &Path, placement: Placement) -> Globals {
    let metadata = &settings.metadata;
    let mut globals = metadata.toolchain.everywhere.clone();
    if placement == Placement::Test {
        globals.extend(&metadata.toolchain.in_tests);
        // With no manifest to name the runner, it may be any.
        if metadata.package.is_none() {
            for runner in ["jest", "mocha", "jasmine", "qunit"] {
                globals.include(runner);
            }
        }
    }
    for (_, linter) in &metadata.linters {
        linter.sections_for(path).for_each(|section| globals.extend(section));
    }
    globals
}

struct Inference<'a> {
    settings: &'a Settings,
    file: &'a FileEvidence<'a>,
    placement: Placement,
    directives: &'a Directives,
}

impl Inference<'_> {
    fn conclude(&self, globals: &Globals) -> Conclusion {
        let declared = self.settings.targets.hosts.map(|hosts| Conclusion {
            hosts,
            basis: Basis::Stated,
            reason: "declared".into(),
        });
        let is_extension = || globals.library_names().any(|name| name == "webextensions");
        declared
            .or_else(|| self.by_file())
            .or_else(|| self.by_linters().filter(|_| !self.adapts_to_host()))
            .or_else(|| self.by_package().filter(|_| !is_extension() && !self.adapts_to_host()))
            .unwrap_or_else(|| {
                let hosts = [Host::Browser, Host::Worker, Host::Node];
                conclusion(&hosts, Basis::Loose, "the default")
            })
    }

    fn by_file(&self) -> Option<Conclusion> {
        let file = self.file;
        Some(if file.has_extendscript_directive {
            conclusion(&[Host::ExtendScript], Basis::Stated, "an ExtendScript directive")
        } else if let Some(host) = shebang_host(file.text) {
            conclusion(&[host], Basis::Stated, "the shebang")
        } else if self.directives.is_userscript {
            conclusion(&[Host::Browser], Basis::Firm, "a userscript header")
        } else if self.settings.metadata.service_workers.iter().any(|path| path == file.path) {
            conclusion(&[Host::Worker], Basis::Stated, "the extension's manifest")
        } else if file.kind.is_page() {
            conclusion(&[Host::Browser], Basis::Loose, "a web page")
        } else {
            return self.by_engine_sign();
        })
    }

    fn by_engine_sign(&self) -> Option<Conclusion> {
        let embedded = self.settings.metadata.engines.hosts;
        let any_engine = |reason: &'static str| Conclusion {
            hosts: Hosts::JVM,
            basis: Basis::UseOfJava,
            reason: reason.into(),
        };
        let is_served =
            self.settings.is_client_file(self.file.path) || self.file.kind != FileKind::JavaScript;
        Some(match self.file.engine {
            EngineSign::Adobe => {
                conclusion(&[Host::ExtendScript], Basis::Recognised, "its use of Adobe's objects")
            }
            EngineSign::WindowsScriptHost => {
                conclusion(&[Host::Wsh], Basis::Recognised, "its use of Windows Script Host")
            }
            EngineSign::OtherHost => return None,
            EngineSign::None if embedded.is_empty() || is_served => return None,
            EngineSign::Rhino if embedded != Host::Rhino.into() => {
                any_engine("its use of Rhino's syntax")
            }
            _ if embedded.iter().count() == 1 => Conclusion {
                hosts: embedded,
                basis: Basis::Recognised,
                reason: "the Java project's build file".into(),
            },
            EngineSign::None => any_engine("the Java project's build file"),
            _ => any_engine("its use of Java"),
        })
    }

    /// Other linters know every host only of plain JavaScript that their presets do not cover.
    fn by_linters(&self) -> Option<Conclusion> {
        let linters = &self.settings.metadata.linters;
        let is_covered = !self.file.kind.is_typescript()
            && !self.file.kind.is_markup()
            && !matches!(self.placement, Placement::Test | Placement::Tooling);
        if !is_covered || linters.iter().any(|(_, linter)| linter.is_partial) {
            return None;
        }
        let sections = linters.iter().flat_map(|(_, linter)| linter.sections_for(self.file.path));
        let hosts = sections.fold(Hosts::EMPTY, |hosts, section| section.widen(hosts));
        if hosts.is_empty() {
            return None;
        }
        let name = linters.last()?.0.file_name()?.to_string_lossy();
        Some(Conclusion { hosts, basis: Basis::Loose, reason: format!("`env` in {name}").into() })
    }

    /// A manifest describes a whole package, so it counts only when nothing contradicts it.
    fn by_package(&self) -> Option<Conclusion> {
        let metadata = &self.settings.metadata;
        let package = metadata.package.as_deref();
        let needs_node = package.is_some_and(|package| package.needs_node);
        if let Some(queries) = &metadata.browserslist {
            let runs_as_written = matches!(self.placement, Placement::Source | Placement::Client)
                && !(needs_node || metadata.toolchain.compiles || self.file.kind.is_typescript())
                && !["require(", "node:", "process.env.NODE_ENV"]
                    .iter()
                    .any(|word| self.mentions(word));
            return runs_as_written.then(|| {
                if self.file.is_classic && queries.iter().any(|query| includes_ie8(query)) {
                    conclusion(&[Host::Browser, Host::Ie8], Basis::Firm, "browserslist")
                } else {
                    conclusion(BROWSERS, Basis::Firm, "browserslist")
                }
            });
        }
        let is_node_only = needs_node
            && self.placement == Placement::Source
            && !self.settings.is_on_script_platform(self.file.path)
            && !self.file.kind.is_markup()
            && !matches!(self.file.kind, FileKind::Jsx | FileKind::Tsx)
            && !metadata.toolchain.uses_browser
            && !package.is_some_and(|package| package.serves_browsers);
        is_node_only.then(|| conclusion(&[Host::Node], Basis::Firm, "`engines` in package.json"))
    }

    fn add_libraries(&self, hosts: Hosts, basis: Basis, globals: &mut Globals) {
        let (graaljs, file) = (&self.settings.graaljs, self.file);
        let is_any_engine = basis == Basis::UseOfJava;
        let option = |is_set: bool| is_any_engine || is_set && hosts.contains(Host::GraalJs);
        let has_nashorn_loader = hosts.contains(Host::Nashorn) || option(graaljs.nashorn_compat);
        let is_graaljs_alone = hosts.contains(Host::GraalJs) && !hosts.contains(Host::Nashorn);
        let libraries = [
            ("commonjs", option(graaljs.commonjs) || self.has_commonjs(hosts)),
            ("graaljs-nashorn-compat", option(graaljs.nashorn_compat)),
            ("extendscript-hosts", hosts.contains(Host::ExtendScript)),
            ("graaljs-shell", option(graaljs.shell)),
            ("graaljs-scripting", is_graaljs_alone && self.is_scripting()),
            ("nashorn-scripting", is_any_engine || !is_graaljs_alone && self.is_scripting()),
            ("mozilla-compat", has_nashorn_loader && self.mentions("nashorn:mozilla_compat.js")),
            ("greasemonkey", self.directives.is_userscript),
            ("zx", shebang(file.text).is_some_and(|line| line.ends_with("zx"))),
            ("amd", file.is_amd_module),
            ("astro", file.kind == FileKind::Astro),
            ("vue", file.kind == FileKind::Vue),
            ("svelte", file.kind == FileKind::Svelte || is_svelte_module(file.path)),
            ("svelte-component", file.kind == FileKind::Svelte),
        ];
        for (library, _) in libraries.iter().filter(|(_, applies)| *applies) {
            globals.include(library);
        }
    }

    fn is_scripting(&self) -> bool {
        self.settings.runs_in_scripting_mode(self.file.text)
    }

    /// Whether `require`, `module` and `__dirname` exist.
    fn has_commonjs(&self, hosts: Hosts) -> bool {
        let is_bundled = self.settings.is_bundled();
        match self.file.kind {
            _ if hosts.contains(Host::Bun) => true,
            FileKind::CommonJs | FileKind::TypeScriptCommonJs | FileKind::Declaration => true,
            FileKind::Html | FileKind::Template(_) => hosts.contains(Host::Node),
            // Tools load their own configuration and tests through a bundler that supplies them.
            _ if is_bundled && matches!(self.placement, Placement::Tooling | Placement::Test) => {
                true
            }
            FileKind::Module | FileKind::TypeScriptModule => self.tests_for(MODULE_SIGNS),
            FileKind::JavaScript if self.is_in_module_package() => self.tests_for(MODULE_SIGNS),
            _ if self.is_in_module_package() => is_bundled || self.tests_for(MODULE_SIGNS),
            _ => hosts.contains(Host::Node) || is_bundled,
        }
    }

    fn is_in_module_package(&self) -> bool {
        self.settings.package_type == PackageType::Module
    }

    fn implied_level(&self, hosts: Hosts) -> Option<Level> {
        let settings = self.settings;
        let lists_es6 = settings.targets.level.is_some_and(|level| level >= Level::Es2015);
        let level_of = |host| match host {
            Host::Ie8 | Host::ExtendScript | Host::Wsh => Some(Level::Es3),
            Host::Nashorn if settings.nashorn.es6 || lists_es6 || self.shebang_asks_es6() => {
                Some(Level::Es2015)
            }
            Host::Nashorn | Host::Rhino => Some(Level::Es5),
            // Compatibility mode only lowers the default, which a listed level replaces.
            Host::GraalJs if settings.graaljs.nashorn_compat && !lists_es6 => Some(Level::Es5),
            _ => None,
        };
        hosts.iter().filter_map(level_of).min()
    }

    fn shebang_asks_es6(&self) -> bool {
        shebang(self.file.text).is_some_and(|line| line.contains("--language=es6"))
    }

    /// Whether the file tests which host it is on, and so was written for more than one.
    fn adapts_to_host(&self) -> bool {
        self.tests_for(HOST_SIGNS) || self.tests_for(MODULE_SIGNS)
    }

    fn tests_for(&self, names: &[&str]) -> bool {
        names.iter().any(|name| (self.file.tests_type_of)(name))
    }

    fn mentions(&self, word: &str) -> bool {
        memmem::find(self.file.text.as_bytes(), word.as_bytes()).is_some()
    }
}

fn conclusion(hosts: &[Host], basis: Basis, reason: &'static str) -> Conclusion {
    Conclusion { hosts: Hosts::of(hosts), basis, reason: reason.into() }
}

/// Svelte compiles `counter.svelte.js` and `counter.svelte.test.ts` with its runes.
fn is_svelte_module(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().contains(".svelte."))
}
