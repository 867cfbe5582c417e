//! What a package's dependencies, scripts and tools' configurations say about its code.

use std::path::{Path, PathBuf};

use super::auto_imports::AutoImports;
use super::globals::Globals;
use crate::knowledge::{
    AUTO_IMPORT_PACKAGES, BUNDLERS, COMPILERS, EXPORT_DEFAULT_FROM_PACKAGES, FLOW_PACKAGES,
    FRONT_ENDS, FUNCTION_BIND_PACKAGES, Key, POLYFILL_PACKAGES, Package,
};
use crate::source::normalize;
use crate::syntax::Extensions;

/// What the tools that a package uses add up to.
#[derive(Clone, Debug, Default)]
pub(super) struct Toolchain {
    /// Globals of every file.
    pub everywhere: Globals,
    /// Globals of test files.
    pub in_tests: Globals,
    /// Code is compiled or bundled, so it is not what finally runs.
    pub compiles: bool,
    /// Some of the code runs in a browser.
    pub uses_browser: bool,
    /// A library fills in the standard built-ins that an engine lacks.
    pub polyfills: bool,
    pub imports_automatically: bool,
    pub checks_types: bool,
    pub extensions: Extensions,
    pub auto_imports: AutoImports,
    /// The files that a test runner loads before each test file, perhaps without their extension.
    pub setup_files: Vec<PathBuf>,
    /// The libraries among the dependencies of the manifest that is being read.
    unplaced: Vec<Package>,
}

impl Toolchain {
    pub fn add_dependency(&mut self, name: &str) {
        for library in Package::listing(Key::Dependencies, name) {
            self.everywhere.include(library.name());
            self.unplaced.push(library);
        }
        self.polyfills |= POLYFILL_PACKAGES.has(name);
        self.imports_automatically |= AUTO_IMPORT_PACKAGES.has(name);
        self.checks_types |= name == "typescript";
        self.extensions.flow |= FLOW_PACKAGES.has(name);
        self.extensions.export_default_from |= EXPORT_DEFAULT_FROM_PACKAGES.has(name);
        self.extensions.function_bind |= FUNCTION_BIND_PACKAGES.has(name);
        self.add_word(name);
        self.add_command(name);
    }

    /// Says where the package lies whose dependencies were just added.
    pub fn place_libraries(&mut self, directory: &Path) {
        self.unplaced.drain(..).for_each(|it| self.auto_imports.add_library(it, directory));
    }

    pub fn add_setup_files(&mut self, directory: &Path, files: &[impl AsRef<str>]) {
        let files = files.iter().map(|file| file.as_ref().trim_start_matches("<rootDir>/"));
        self.setup_files.extend(files.map(|file| normalize(&directory.join(file))));
    }

    /// Reads the words of a script or of a name, such as `karma-jasmine` or `@types/jest`.
    pub fn add_command(&mut self, command: &str) {
        command.split(|c: char| !c.is_ascii_alphanumeric()).for_each(|word| self.add_word(word));
    }

    fn add_word(&mut self, word: &str) {
        for library in Package::listing(Key::TestDependencies, word) {
            self.in_tests.include(library.name());
        }
        let bundles = BUNDLERS.has(word);
        self.compiles |= bundles || COMPILERS.has(word);
        self.uses_browser |= bundles || FRONT_ENDS.has(word);
    }
}
