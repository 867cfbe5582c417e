//! Names as plain text: finding them without a syntax tree, their words, and "did you mean".

mod closest;

pub use closest::{Likeness, closest, is_mistyped, likeness, near_names, shares_an_end};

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

/// Whether a part of `text` is no part of a longer name.
pub fn is_whole_name(text: &str, part: std::ops::Range<usize>) -> bool {
    !text[..part.start].ends_with(is_name_character)
        && !text[part.end..].starts_with(is_name_character)
}

/// The words of a name or a path, parted by punctuation and where a capital follows a small letter.
pub fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_ascii_alphanumeric()).flat_map(|part| {
        let is_one_word = |a: &u8, b: &u8| !(a.is_ascii_lowercase() && b.is_ascii_uppercase());
        part.as_bytes().chunk_by(is_one_word).filter_map(|word| str::from_utf8(word).ok())
    })
}

/// `userName` for `user-name`.
pub fn camel_case(name: &str) -> String {
    let mut words = name.split('-');
    let mut joined = words.next().unwrap_or_default().to_owned();
    for mut letters in words.map(str::chars) {
        joined.extend(letters.next().map(|it| it.to_ascii_uppercase()).into_iter().chain(letters));
    }
    joined
}
