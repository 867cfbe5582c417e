//! The environments and globals that a project has already told other linters about.

use std::path::Path;

use serde_json::Value;

use super::code::{Branches, ConfigCode};
use super::package::{keys, strings};
use super::patterns::Patterns;
use super::vocabulary::{Vocabulary, is_writable};
use crate::semantic::{Expr, Model, NodeId};
use crate::words::{leading_name, trailing_name};

#[derive(Debug, Default)]
pub(super) struct LinterConfig {
    pub vocabulary: Vocabulary,
    pub overrides: Vec<(Patterns, Vocabulary)>,
    /// It leans on presets or code that jsvet does not read, so it may not name every host.
    pub is_partial: bool,
}

impl LinterConfig {
    pub fn sections_for(&self, path: &Path) -> impl Iterator<Item = &Vocabulary> {
        let matching = self.overrides.iter().filter(move |(files, _)| files.matches(path, false));
        [&self.vocabulary].into_iter().chain(matching.map(|(_, section)| section))
    }

    /// Reads the format of ESLint's `.eslintrc.json`, which oxlint shares.
    pub fn eslint(directory: &Path, json: &Value) -> Self {
        let presets = strings(&json["extends"]);
        Self {
            vocabulary: eslint_section(json),
            overrides: overrides(directory, json, &["files"], eslint_section),
            is_partial: presets.iter().any(|preset| !preset.starts_with("eslint:")),
        }
    }

    pub fn jshint(json: &Value) -> Self {
        let mut vocabulary = Vocabulary::default();
        include_enabled(&mut vocabulary, json);
        if json["browserify"] == true {
            vocabulary.include("commonjs");
        }
        declare_all(&mut vocabulary, &json["globals"]);
        declare_all(&mut vocabulary, &json["predef"]);
        Self { vocabulary, overrides: Vec::new(), is_partial: json.get("extends").is_some() }
    }

    pub fn biome(directory: &Path, json: &Value) -> Self {
        let section = |json: &Value| {
            let mut vocabulary = Vocabulary::default();
            declare_all(&mut vocabulary, &json["javascript"]["globals"]);
            vocabulary
        };
        let overrides = overrides(directory, json, &["includes", "include"], section);
        Self { vocabulary: section(json), overrides, is_partial: false }
    }

    /// Reads what ESLint's configuration spells out: `NAME: "readonly"`, `globals.jquery`, and the
    /// tables `env` and `globals`.
    pub fn code(code: &ConfigCode) -> Self {
        let model = &code.model;
        let mut vocabulary = Vocabulary::default();
        let switch = |value| match model[model.origin(value)].expr {
            Expr::Boolean(is_on) => Some(is_on),
            _ => None,
        };
        let table = |key| code.values_of(key).flat_map(|it| code.entries(it, Branches::All));
        for (name, _) in table("env").filter(|&(_, value)| switch(value) == Some(true)) {
            vocabulary.include(name);
        }
        for (name, value) in table("globals") {
            if let Some(writable) = switch(value).or_else(|| is_writable(model.string(value)?)) {
                vocabulary.declare(name, writable);
            }
        }
        // These words mark a global wherever they stand, however the table gets to `globals`.
        for (name, value) in code.properties() {
            let access = model.string(value).filter(|word| !matches!(*word, "true" | "false"));
            if let Some(writable) = access.and_then(is_writable) {
                vocabulary.declare(name, writable);
            }
        }
        for name in model.nodes().filter_map(|(node, _)| set_of_globals(model, node)) {
            vocabulary.include(name);
        }
        Self { vocabulary, overrides: Vec::new(), is_partial: true }
    }

    /// Reads `env` and `globals` from `.eslintrc.yml`.
    pub fn yaml(text: &str) -> Self {
        let mut vocabulary = Vocabulary::default();

        // The key of the table that is open, which tells `globals: { a: true }` from other flags.
        let mut table = "";
        for (key, after) in entries(text) {
            let value = leading_name(after);
            match is_writable(value) {
                Some(true) if table == "env" => drop(vocabulary.include(key)),
                Some(writable) if table == "globals" || !matches!(value, "true" | "false") => {
                    vocabulary.declare(key, writable);
                }
                None if value.is_empty() => table = key,
                _ => {}
            }
        }
        Self { vocabulary, overrides: Vec::new(), is_partial: true }
    }
}

/// The set that an expression takes from the package `globals`, as `globals.jquery` does.
fn set_of_globals(model: &Model, node: NodeId) -> Option<&str> {
    const PACKAGE: &str = "globals";
    let import = |node: NodeId| match model[node].expr {
        Expr::Name { binding, .. } => {
            model.imported_from(binding?).filter(|it| it.specifier == PACKAGE)
        }
        _ => None,
    };
    let Some((object, name)) = model.member(node) else { return import(node)?.export };
    let required = model.call_at(object).and_then(|call| model.required_specifier(call));
    let is_package =
        required.or(model.last_name(object)) == Some(PACKAGE) || import(object).is_some();
    is_package.then_some(name)
}

/// Each `key:` in YAML, with the text from its value on.
fn entries(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\'');
    text.match_indices(':').map(move |(colon, _)| {
        let key = trailing_name(text[..colon].trim_end_matches(is_padding));
        (key, text[colon + 1..].trim_start_matches([' ', '"', '\'']))
    })
}

fn eslint_section(json: &Value) -> Vocabulary {
    let mut vocabulary = Vocabulary::default();
    include_enabled(&mut vocabulary, &json["env"]);
    for name in strings(&json["env"]) {
        vocabulary.include(name);
    }
    declare_all(&mut vocabulary, &json["globals"]);
    vocabulary
}

fn overrides(
    directory: &Path,
    json: &Value,
    pattern_keys: &[&str],
    section: impl Fn(&Value) -> Vocabulary,
) -> Vec<(Patterns, Vocabulary)> {
    let read = |entry: &Value| {
        let patterns: Vec<_> = pattern_keys.iter().flat_map(|key| strings(&entry[key])).collect();
        Some((Patterns::new(directory, &patterns).ok()?, section(entry)))
    };
    json["overrides"].as_array().into_iter().flatten().filter_map(read).collect()
}

fn include_enabled(vocabulary: &mut Vocabulary, switches: &Value) {
    for name in keys(switches).filter(|name| switches[name] == true) {
        vocabulary.include(name);
    }
}

/// Declares a list of names, or a table from name to access.
fn declare_all(vocabulary: &mut Vocabulary, globals: &Value) {
    let Some(table) = globals.as_object() else {
        return strings(globals).into_iter().for_each(|name| vocabulary.declare(name, false));
    };
    for (name, access) in table {
        match access.as_str() {
            Some(access) => vocabulary.declare_as(name, access),
            None => vocabulary.declare(name, *access == true),
        }
    }
}
