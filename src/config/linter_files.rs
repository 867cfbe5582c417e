//! Reads another linter's configuration together with the local files that it builds on.

use std::mem;
use std::path::Path;

use serde_json::Value;

use super::code::{Branches, ConfigCode};
use super::code_paths::evaluate;
use super::globals::Globals;
use super::linters::LinterConfig;
use super::local_files::{LocalFiles, is_local};
use super::{ConfigError, Patterns, parse_json, strings, yaml_list};
use crate::source::{FileKind, SourceFile};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Eslint,
    Jshint,
    Biome,
    /// ESLint's, as JavaScript or TypeScript.
    Code,
    /// ESLint's, as YAML.
    Yaml,
    /// JSON that ESLint's code imports.
    Imported,
}

pub(super) struct LinterFiles<'a, 'f> {
    local: &'a mut LocalFiles<'f>,
    /// Patterns start from the file that is in use, even when a base has them.
    directory: &'a Path,
    /// Each after its bases, so that it wins.
    pub configs: Vec<LinterConfig>,
}

impl<'a, 'f> LinterFiles<'a, 'f> {
    pub fn new(local: &'a mut LocalFiles<'f>, directory: &'a Path) -> Self {
        Self { local, directory, configs: Vec::new() }
    }

    pub fn read(
        &mut self,
        format: Format,
        path: &Path,
        source: &SourceFile,
    ) -> Result<(), ConfigError> {
        let place = path.parent().unwrap_or(path);
        match format {
            Format::Code => self.read_code(place, &ConfigCode::parse(path, source)?),
            Format::Yaml => self.read_yaml(place, source.text()),
            _ => match parse_json(path, source) {
                Ok(json) => self.read_json(format, place, &json),
                // Without an extension, ESLint's file may as well hold YAML.
                Err(_) if format == Format::Eslint && path.extension().is_none() => {
                    self.read_yaml(place, source.text());
                }
                Err(error) => return Err(error),
            },
        }
        Ok(())
    }

    /// `place` is the directory of the file that holds `json`.
    pub fn read_json(&mut self, format: Format, place: &Path, json: &Value) {
        self.read_bases(format, place, strings(&json["extends"]));
        let mut config = match format {
            Format::Jshint => LinterConfig::jshint(json),
            Format::Biome => LinterConfig::biome(self.directory, json),
            Format::Imported => LinterConfig::imported(self.directory, json),
            _ => LinterConfig::eslint(self.directory, json),
        };
        let sections = json["overrides"].as_array().into_iter().flatten();
        let inherited = sections.filter_map(|section| self.bases_of_override(place, section));
        config.overrides.splice(..0, inherited);
        self.configs.push(config);
    }

    fn bases_of_override(&mut self, place: &Path, section: &Value) -> Option<(Patterns, Globals)> {
        let outer = mem::take(&mut self.configs);
        self.read_bases(Format::Eslint, place, strings(&section["extends"]));
        let bases = Some(mem::replace(&mut self.configs, outer)).filter(|it| !it.is_empty())?;
        let mut globals = Globals::default();
        bases.iter().for_each(|base| globals.extend(&base.globals));
        Some((Patterns::new(self.directory, &strings(&section["files"])).ok()?, globals))
    }

    fn read_yaml(&mut self, place: &Path, text: &str) {
        self.read_bases(Format::Eslint, place, yaml_list(text, "extends:"));
        self.configs.push(LinterConfig::yaml(text));
    }

    fn read_code(&mut self, place: &Path, code: &ConfigCode) {
        let model = &code.model;
        let listed = code.values_of("extends").flat_map(|it| code.items(it, Branches::All));
        let calls = model.calls_named(&["extends", "readFileSync", "readFile"]);
        let passed = calls.flat_map(|(call, _)| model[call.arguments].iter().copied());
        let named = Vec::from_iter(listed.chain(passed).filter_map(|it| evaluate(code, it)));
        let imported = model.imported_specifiers().chain(model.dynamic_specifiers());
        let mut specifiers = Vec::from_iter(imported.filter(|it| is_local(it)));
        specifiers.extend(model.export_list().1.filter(|it| is_local(it)));
        specifiers.extend(named.iter().map(String::as_str).filter(|it| !it.ends_with("ignore")));
        specifiers.dedup();
        self.read_bases(Format::Imported, place, specifiers);
        self.configs.push(LinterConfig::code(code));
    }

    /// `json` is the format of those that are JSON.
    fn read_bases(&mut self, json: Format, place: &Path, specifiers: Vec<&str>) {
        // To ESLint any other word names a package, and JSHint has only paths.
        let is_path = |specifier: &&str| {
            json == Format::Jshint
                || specifier.starts_with('.')
                || Path::new(specifier).is_absolute()
        };
        for specifier in specifiers.into_iter().filter(is_path) {
            let Some((path, source)) = self.local.open(place, specifier) else { continue };
            let format = match path.extension().and_then(|it| it.to_str()) {
                _ if FileKind::of(&path).is_some() => Format::Code,
                Some("yml" | "yaml") => Format::Yaml,
                Some("json" | "jsonc") => json,
                None if json == Format::Imported => Format::Eslint,
                _ if json == Format::Imported => continue,
                _ => json,
            };
            let read = self.read(format, &path, &source);
            self.local.warnings.extend(read.err());
        }
    }
}
