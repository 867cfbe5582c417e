//! What the configuration of a bundler or a test runner says about globals.

use serde_json::Value;

use super::code::{Branches, ConfigCode};
use super::code_paths::evaluate;
use super::json::strings;
use crate::words::is_name_character;

const SETUP_KEYS: [&str; 2] = ["setupFiles", "setupFilesAfterEnv"];

/// Functions whose first argument maps names to the modules that are imported for them.
const PROVIDERS: [&str; 3] = ["ProvidePlugin", "autoProvideVariables", "inject"];

/// Whether a file can have anything that is read here, and so is worth parsing.
pub(super) fn may_declare(text: &str) -> bool {
    let has_key = text
        .match_indices("define")
        .any(|(at, key)| !text[at + key.len()..].starts_with(is_name_character));
    let words = ["DefinePlugin", "Provide", "plugin-inject", SETUP_KEYS[0]];
    has_key || words.iter().any(|it| text.contains(it))
}

/// The names that a bundler replaces: `define: { __VERSION__: ... }`.
pub(super) fn defined_constants<'c>(code: &'c ConfigCode) -> impl Iterator<Item = &'c str> {
    let model = &code.model;
    let plugins = model.calls_named(&["DefinePlugin"]).filter_map(|(it, _)| model.argument(it, 0));
    let tables = code.values_of("define").chain(plugins);
    // A key such as `process.env.MODE` names no variable.
    let keys = tables.flat_map(|table| code.entries(table, Branches::All).into_keys());
    keys.filter(|key| key.chars().all(is_name_character))
}

/// Whether a bundler imports names that the configuration does not spell out.
pub(super) fn provides_unknown_names(code: &ConfigCode) -> bool {
    let model = &code.model;
    let is_spelt_out =
        |table| model.object_at(table).is_some_and(|it| model[model[it].spreads].is_empty());
    let mut plugins = model.calls_named(&PROVIDERS[..1]);
    plugins.any(|(call, _)| !model.argument(call, 0).is_some_and(is_spelt_out))
}

/// The names that a bundler imports wherever they are used: `new ProvidePlugin({ $: 'jquery' })`.
pub(super) fn provided_names<'c>(code: &'c ConfigCode) -> impl Iterator<Item = &'c str> {
    let model = &code.model;
    let direct = model.calls_named(&PROVIDERS).filter_map(|(it, _)| model.argument(it, 0));
    // webpack-chain takes the plugin and its arguments apart: `.use(ProvidePlugin, [{ ... }])`.
    let chained = model.calls_named(&["use"]).filter_map(|(call, _)| {
        let is_provider = model.last_name(model.argument(call, 0)?) == Some(PROVIDERS[0]);
        code.items(model.argument(call, 1).filter(|_| is_provider)?, Branches::All).pop()
    });
    let keys = direct.chain(chained).flat_map(|it| code.entries(it, Branches::All).into_keys());
    let of_encore = model.mentions("autoProvidejQuery").then_some(["$", "jQuery"]);
    keys.filter(|key| key.chars().all(is_name_character)).chain(of_encore.into_iter().flatten())
}

/// The files that a test runner loads before each test file.
pub(super) fn setup_files(code: &ConfigCode) -> Vec<String> {
    let model = &code.model;
    let lists = SETUP_KEYS.iter().flat_map(|key| code.values_of(key));
    let file = |item| {
        // An imported function that is given one path is taken to make it absolute.
        let argument = || model.argument(model.call_at(model.origin(item))?, 0);
        evaluate(code, item).or_else(|| evaluate(code, argument()?))
    };
    lists.flat_map(|list| code.items(list, Branches::All)).filter_map(file).collect()
}

/// Like [`setup_files`], for a configuration in JSON.
pub(super) fn setup_files_in_json(json: &Value) -> Vec<&str> {
    match json {
        Value::Array(items) => items.iter().flat_map(setup_files_in_json).collect(),
        Value::Object(object) => object
            .iter()
            .flat_map(|(key, value)| match SETUP_KEYS.contains(&key.as_str()) {
                true => strings(value),
                false => setup_files_in_json(value),
            })
            .collect(),
        _ => Vec::new(),
    }
}
