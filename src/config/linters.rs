//! The environments and globals that a project has already told other linters about.

use std::path::Path;

use serde_json::Value;

use super::package::{keys, strings};
use super::patterns::Patterns;
use super::vocabulary::{Vocabulary, is_writable};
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

    /// Picks `NAME: "readonly"`, `globals.jquery` and `jquery: true` out of a configuration
    /// written as code or YAML, which is never run.
    pub fn scanned(text: &str) -> Self {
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
        for rest in text.split("globals.").skip(1) {
            vocabulary.include(leading_name(rest));
        }
        Self { vocabulary, overrides: Vec::new(), is_partial: true }
    }
}

/// The constants that a bundler's configuration replaces: `define: { __VERSION__: ... }`.
pub(super) fn defined_constants(text: &str) -> impl Iterator<Item = &str> {
    let start = ["define:", "DefinePlugin("].iter().filter_map(|sign| text.find(sign)).min();
    let is_constant =
        |key: &&str| key.contains(char::is_uppercase) && !key.contains(char::is_lowercase);
    entries(&text[start.unwrap_or(text.len())..]).map(|(key, _)| key).filter(is_constant)
}

/// Each `key:` in code or YAML, with the text from its value on.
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
