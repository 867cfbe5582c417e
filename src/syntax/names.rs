//! Guesses at names from the text of code that cannot be parsed.

use memchr::memmem;

use crate::words::{is_name_character, leading_name};

/// The names after declaring keywords, at any depth.
pub fn declared_names(text: &str) -> impl Iterator<Item = &str> {
    let keywords = ["var ", "let ", "const ", "function ", "class ", "#snippet "].into_iter();
    keywords.flat_map(|keyword| names_after(text, keyword))
}

pub fn names_after<'t>(text: &'t str, prefix: &'static str) -> impl Iterator<Item = &'t str> {
    memmem::find_iter(text.as_bytes(), prefix)
        .map(move |at| leading_name(&text[at + prefix.len()..]))
}

pub fn all_names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_name_character(c)).filter(|name| !name.is_empty())
}
