//! Reads the JSON of other tools' configurations.

use std::path::Path;

use serde_json::Value;

use super::ConfigError;
use crate::source::{Position, SourceFile};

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

pub(super) fn keys(json: &Value) -> impl Iterator<Item = &str> {
    json.as_object().into_iter().flat_map(|object| object.keys()).map(String::as_str)
}

/// Every string value at any depth.
pub fn strings(json: &Value) -> Vec<&str> {
    match json {
        Value::String(text) => vec![text],
        Value::Array(items) => items.iter().flat_map(strings).collect(),
        Value::Object(object) => object.values().flat_map(strings).collect(),
        _ => Vec::new(),
    }
}
