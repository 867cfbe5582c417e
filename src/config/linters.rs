//! The environments and globals that a project has already told other linters about.

use std::path::Path;

use serde_json::Value;

use super::code::{Branches, ConfigCode};
use super::globals::{Globals, is_writable};
use super::json::{keys, strings};
use super::patterns::Patterns;
use crate::semantic::{Expr, Model, NodeId};
use crate::words::{leading_name, trailing_name};

#[derive(Debug, Default)]
pub(super) struct LinterConfig {
    pub globals: Globals,
    pub overrides: Vec<(Patterns, Globals)>,
    /// It depends on presets or code that jsvet does not read, so it may not name every host.
    pub is_partial: bool,
}

impl LinterConfig {
    pub fn sections_for(&self, path: &Path) -> impl Iterator<Item = &Globals> {
        let matching = self.overrides.iter().filter(move |(files, _)| files.matches(path));
        [&self.globals].into_iter().chain(matching.map(|(_, section)| section))
    }

    /// Reads the format of ESLint's `.eslintrc.json`, which oxlint shares.
    pub fn eslint(directory: &Path, json: &Value) -> Self {
        let presets = strings(&json["extends"]);
        Self {
            globals: eslint_section(json),
            overrides: overrides(directory, json, &["files"], eslint_section),
            is_partial: presets.iter().any(|preset| !preset.starts_with("eslint:")),
        }
    }

    pub fn jshint(json: &Value) -> Self {
        let mut globals = Globals::default();
        include_enabled(&mut globals, json);
        if json["browserify"] == true {
            globals.include("commonjs");
        }
        declare_all(&mut globals, &json["globals"]);
        declare_all(&mut globals, &json["predef"]);
        Self { globals, overrides: Vec::new(), is_partial: json.get("extends").is_some() }
    }

    pub fn biome(directory: &Path, json: &Value) -> Self {
        let section = |json: &Value| {
            let mut globals = Globals::default();
            strings(&json["javascript"]["globals"]).into_iter().for_each(|name| globals.list(name));
            globals
        };
        let overrides = overrides(directory, json, &["includes", "include"], section);
        Self { globals: section(json), overrides, is_partial: false }
    }

    /// Reads what ESLint's configuration spells out: `NAME: "readonly"`, `globals.jquery`, and the
    /// tables `env` and `globals`.
    pub fn code(code: &ConfigCode) -> Self {
        let model = &code.model;
        let mut globals = Globals::default();
        let switch = |value| match model[model.origin(value)].expr {
            Expr::Boolean(is_on) => Some(is_on),
            _ => None,
        };
        let table = |key| code.values_of(key).flat_map(|it| code.entries(it, Branches::All));
        for (name, _) in table("env").filter(|&(_, value)| switch(value) == Some(true)) {
            globals.include(name);
        }
        for (name, value) in table("globals") {
            if let Some(writable) = switch(value).or_else(|| is_writable(model.string(value)?)) {
                globals.declare_in_some_section(name, writable);
            }
        }
        // These words mark a global wherever they stand, however the table gets to `globals`.
        for (name, value) in code.properties() {
            let access = model.string(value).filter(|word| !matches!(*word, "true" | "false"));
            if let Some(writable) = access.and_then(is_writable) {
                globals.declare_in_some_section(name, writable);
            }
        }
        for name in model.nodes().filter_map(|(node, _)| set_of_globals(model, node)) {
            globals.include(name);
        }
        Self { globals, overrides: Vec::new(), is_partial: true }
    }

    /// Reads JSON that a configuration imports: one for ESLint, or only its table of globals.
    pub fn imported(directory: &Path, json: &Value) -> Self {
        let mut config = Self { is_partial: true, ..Self::eslint(directory, json) };
        for name in keys(json) {
            config.globals.declare_as(name, json[name].as_str().unwrap_or_default());
        }
        config
    }

    /// Reads `env` and `globals` from `.eslintrc.yml`.
    pub fn yaml(text: &str) -> Self {
        let mut globals = Globals::default();

        // The key of the table that is open, which tells `globals: { a: true }` from other flags.
        let mut table = "";
        for (key, after) in entries(text) {
            let value = leading_name(after);
            match is_writable(value) {
                Some(true) if table == "env" => drop(globals.include(key)),
                Some(writable) if table == "globals" || !matches!(value, "true" | "false") => {
                    globals.declare_in_some_section(key, writable);
                }
                None if value.is_empty() => table = key,
                _ => {}
            }
        }
        Self { globals, overrides: Vec::new(), is_partial: true }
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

fn eslint_section(json: &Value) -> Globals {
    let mut globals = Globals::default();
    include_enabled(&mut globals, &json["env"]);
    for name in strings(&json["env"]) {
        globals.include(name);
    }
    declare_all(&mut globals, &json["globals"]);
    globals
}

fn overrides(
    directory: &Path,
    json: &Value,
    pattern_keys: &[&str],
    section: impl Fn(&Value) -> Globals,
) -> Vec<(Patterns, Globals)> {
    let read = |entry: &Value| {
        let patterns: Vec<_> = pattern_keys.iter().flat_map(|key| strings(&entry[key])).collect();
        Some((Patterns::new(directory, &patterns).ok()?, section(entry)))
    };
    json["overrides"].as_array().into_iter().flatten().filter_map(read).collect()
}

fn include_enabled(globals: &mut Globals, switches: &Value) {
    for name in keys(switches).filter(|name| switches[name] == true) {
        globals.include(name);
    }
}

/// Declares a list of names, or a table from name to access.
fn declare_all(globals: &mut Globals, listed: &Value) {
    let Some(table) = listed.as_object() else {
        return strings(listed).into_iter().for_each(|name| globals.declare(name, false));
    };
    for (name, access) in table {
        match access.as_str() {
            Some(access) => globals.declare_as(name, access),
            None => globals.declare(name, *access == true),
        }
    }
}
