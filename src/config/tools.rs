//! Reads a bundler's or a framework's configuration together with the local files that it imports.

use std::path::Path;

use serde_json::Value;

use super::code::ConfigCode;
use super::local_files::{LocalFiles, is_local};
use super::toolchain::Toolchain;
use super::{ConfigError, bundlers, nuxt, strings, unimport};
use crate::source::{FileKind, SourceFile};

pub(super) struct ToolReader<'a, 'f> {
    toolchain: &'a mut Toolchain,
    local: &'a mut LocalFiles<'f>,
    /// Where the tool runs.
    directory: &'a Path,
}

impl<'a, 'f> ToolReader<'a, 'f> {
    pub fn new(
        toolchain: &'a mut Toolchain,
        local: &'a mut LocalFiles<'f>,
        directory: &'a Path,
    ) -> Self {
        Self { toolchain, local, directory }
    }

    pub fn read(&mut self, path: &Path, source: &SourceFile) -> Result<(), ConfigError> {
        let text = source.text();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_framework = nuxt::is_configuration(&name);
        let may_declare = is_framework || bundlers::may_declare(text) || unimport::is_named(text);
        if !may_declare && !["'./", "\"./", "'../", "\"../"].iter().any(|it| text.contains(it)) {
            return Ok(());
        }
        let code = match ConfigCode::parse(path, source) {
            Ok(code) => code,
            Err(error) => return if may_declare { Err(error) } else { Ok(()) },
        };
        self.add(&code);
        let place = path.parent().unwrap_or(path);
        let imported = code.model.loaded_specifiers(text).filter(|it| is_local(it));
        let mut specifiers = Vec::from_iter(imported.map(str::to_owned));
        if is_framework {
            specifiers.extend(nuxt::read(&code, &name, self.toolchain));
        }
        for specifier in specifiers {
            let Some((path, source)) = self.local.open(place, &specifier) else { continue };
            if FileKind::of(&path).is_some_and(|kind| !kind.is_markup()) {
                let read = self.read(&path, &source);
                self.local.warnings.extend(read.err());
            }
        }
        Ok(())
    }

    fn add(&mut self, code: &ConfigCode) {
        self.toolchain.add_setup_files(self.directory, &bundlers::setup_files(code));
        let toolchain = &mut *self.toolchain;
        toolchain.imports_automatically |= bundlers::provides_unknown_names(code);
        for name in bundlers::defined_constants(code).chain(bundlers::provided_names(code)) {
            toolchain.everywhere.list(name);
        }
        for options in unimport::plugin_options(code) {
            unimport::read_plugin(code, options, self.directory, self.toolchain);
        }
    }
}

/// The configurations that a manifest's scripts give to a bundler: `webpack --config build/dev.js`.
pub(super) fn configurations_in_scripts(manifest: &Value) -> Vec<&str> {
    let is_bundler = |word: &str| ["webpack", "vite", "rspack"].iter().any(|it| word.contains(it));
    let scripts = strings(&manifest["scripts"]).into_iter().filter(|it| is_bundler(it));
    let mut found = Vec::new();
    for script in scripts {
        let words = Vec::from_iter(script.split([' ', '=', '"', '\'']));
        let named = words.windows(2).filter(|pair| matches!(pair[0], "--config" | "-c"));
        found.extend(named.map(|pair| pair[1]).filter(|it| FileKind::of(Path::new(it)).is_some()));
    }
    found
}
