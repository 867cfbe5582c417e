//! Finds names in plain text, where there is no tree to ask.

mod closest;

pub use closest::{closest, shares_an_end};

pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

/// The name that `text` starts with, which may be empty.
pub fn leading_name(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_name_character).len()]
}

/// The name that `text` ends with, which may be empty.
pub fn trailing_name(text: &str) -> &str {
    &text[text.trim_end_matches(is_name_character).len()..]
}

/// Whether `name` is in `text`, other than as a part of a longer name.
pub fn has_name(text: &str, name: &str) -> bool {
    text.split(|character| !is_name_character(character)).any(|part| part == name)
}
