//! Where a comment may go in a script, JSX included.

use super::site::{Placement, Site};

/// The template tags that swallow the line end before them, which would leave the code after them
/// inside a line comment.
const TRIMMING_TAGS: [&str; 6] = ["{%-", "{{-", "{#-", "{%~", "{{~", "<%_"];

/// The most usual first.
pub fn placements(site: &Site, words: &str) -> Vec<Placement> {
    let index = site.line_index();
    let line = site.source.line_span(index);
    let keeps_line_end = |offset| {
        let (_, after) = site.around(offset);
        !TRIMMING_TAGS.iter().any(|tag| after.starts_with(tag))
    };
    // JSX joins two lines of text with a space, but not with something between them.
    let is_beside_child = |placement: &Placement| {
        let (before, after) = site.around(placement.edit.span.start);
        before.ends_with(['>', '}']) || after.starts_with(['<', '{'])
    };
    let placements = [
        keeps_line_end(line.start).then(|| site.above(index, &format!("// {words}"))),
        Some(site.above(index, &format!("{{/* {words} */}}")))
            .filter(|it| keeps_line_end(line.start) && is_beside_child(it)),
        Some(site.inline(words)),
        keeps_line_end(line.end).then(|| Placement::at(line.end, format!(" // {words}"))),
    ];
    placements.into_iter().flatten().collect()
}
