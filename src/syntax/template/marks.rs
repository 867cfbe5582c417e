//! Tells from where a script fails to parse that it is a template.

use super::{Placeholder, Placeholders};
use crate::source::{Engine, Span};
use crate::words::is_name_character;

/// Whether a script that fails to parse at `offset` does so because it is a template: it has front
/// matter, or a placeholder stands there.
pub fn is_template_error(text: &str, offset: u32) -> bool {
    let whole = Span::from(0..text.len());
    fails_as_template(&Placeholders::find(text, whole, Engine::Any), offset)
}

pub(in crate::syntax) fn fails_as_template(placeholders: &Placeholders, offset: u32) -> bool {
    let is_there = |&Placeholder { span, .. }: &Placeholder| {
        let placeholder = &placeholders.text[span.range()];
        // Doubled braces around an object are JSX, or a mistake.
        let is_object = placeholder.strip_prefix("{{").is_some_and(|inner| {
            let after_key = inner.trim_start().trim_start_matches(is_name_character);
            after_key.starts_with([':', ',']) || after_key.starts_with("...")
        });
        // A mistake in a template literal or in JSX is no more than that.
        let is_javascript = placeholder.starts_with('$')
            || placeholder
                .strip_prefix('<')
                .is_some_and(|it| it.starts_with(|c: char| c.is_alphabetic() || c == '/'));
        placeholder.starts_with("---")
            || (span.start..=span.end).contains(&offset) && !is_object && !is_javascript
    };
    placeholders.found.iter().any(is_there)
}

/// Whether the place where a script fails to parse has the marks of Mako, Twirl, Velocity or
/// another engine whose placeholders are not read.
pub fn fails_at_template_mark(text: &str, offset: u32) -> bool {
    let (before, after) = text.split_at(text.floor_char_boundary(offset as usize));
    let line = text[before.rfind(['\n', '\r']).map_or(0, |end| end + 1)..].trim_start();
    line.starts_with(['%', '#', '@'])
        || after.starts_with(['%', '#', '@'])
        || after.starts_with("\\$")
        || before.ends_with('\\')
}

/// Whether a page opens with the code of such an engine.
pub fn opens_as_template(page: &str) -> bool {
    let start = page.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    start.starts_with(['@', '%', '#'])
        || ["<%", "<#", "<?php"].iter().any(|it| start.starts_with(it))
}
