//! Where a comment may go in the markup of a page or a component.

use super::site::{Placement, Site};
use crate::source::FileKind;

/// Elements in which one more line shows.
const PREFORMATTED: [&str; 2] = ["pre", "listing"];
/// Elements in which a comment is text.
const TEXT_ONLY: [&str; 2] = ["textarea", "title"];
/// Svelte's blocks, beside which white space means as little as beside a tag.
const BLOCKS: [&str; 3] = ["{#", "{:", "{/"];

/// Bounds the search for the start of the tag that a finding is in.
const MOST_TAG_LINES: usize = 200;

/// The most usual first.
pub fn placements(site: &Site, words: &str) -> Vec<Placement> {
    let comment = format!("<!-- {words} -->");
    let index = site.line_index();
    let own_line = |index| Some(site.above(index, &comment)).filter(|it| takes_a_line(site, it));
    let above_tag = (index.saturating_sub(MOST_TAG_LINES)..index)
        .rfind(|&index| site.line(index).trim_start().starts_with('<'))
        .and_then(own_line)
        .map(|placement| Placement { is_for_tag: true, ..placement });
    let line_start = site.source.line_span(index).start + site.indentation(index).len() as u32;
    let same_line = |offset| {
        let is_allowed = offset >= line_start && !is_inside(site, offset, &TEXT_ONLY);
        is_allowed.then(|| Placement::at(offset, comment.clone()))
    };
    // Svelte shortens the white space beside a comment, which matters least where it is one space.
    let brace = site.around(site.span.start).0.strip_suffix('{').filter(|it| !it.ends_with('{'));
    let at_brace = brace.and_then(|before| same_line(before.len() as u32));
    let inline = takes_inline(site).then(|| site.inline(words));
    let placements = match site.kind {
        FileKind::Svelte | FileKind::Astro => {
            vec![own_line(index), above_tag, inline, at_brace, same_line(line_start)]
        }
        // A comment in the code leaves the markup as it is.
        _ => vec![inline, own_line(index), above_tag, same_line(line_start)],
    };
    placements.into_iter().flatten().collect()
}

/// Whether one more line leaves the text as it is. Between two pieces of text it doubles a space.
fn takes_a_line(site: &Site, placement: &Placement) -> bool {
    let offset = placement.edit.span.start;
    let (before, after) = site.around(offset);
    let last_line = before.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start();
    let is_block = |line: &str| BLOCKS.iter().any(|it| line.starts_with(it));
    let is_beside_tag = before.is_empty()
        || before.ends_with('>')
        || before.ends_with("---") && site.kind == FileKind::Astro
        || after.starts_with('<')
        || site.kind == FileKind::Svelte && (is_block(last_line) || is_block(after));
    // Vue drops the space before an element's first `{{ }}` only if nothing comes before it.
    let follows_start_tag = before.ends_with('>')
        && !before.ends_with("/>")
        && before.rsplit('<').next().is_some_and(|tag| !tag.starts_with(['/', '!']));
    let adds_space = site.kind == FileKind::Vue && follows_start_tag && after.starts_with("{{");
    is_beside_tag
        && !adds_space
        && !is_inside(site, offset, &PREFORMATTED)
        && !is_inside(site, offset, &TEXT_ONLY)
}

/// Whether the framework reads an expression the same with a comment in it.
fn takes_inline(site: &Site) -> bool {
    let (before, _) = site.around(site.span.start);
    match site.kind {
        // Vue tells a handler's name from a statement by a pattern that allows no comment.
        FileKind::Vue => before.rfind("{{") > before.rfind("}}"),
        // `{name}` may be short for an attribute, and to Svelte 4 `{/` ends a block.
        FileKind::Svelte | FileKind::Astro => !before.ends_with('{') || before.ends_with("={"),
        _ => true,
    }
}

fn is_inside(site: &Site, offset: u32, elements: &[&str]) -> bool {
    let before = site.around(offset).0.to_ascii_lowercase();
    let last = |opener: String| {
        let ends_name =
            |rest: &str| rest.chars().next().is_none_or(|it| it == '>' || it.is_ascii_whitespace());
        let mut starts = before.rmatch_indices(&opener).map(|(at, _)| at);
        starts.find(|at| ends_name(&before[at + opener.len()..]))
    };
    elements.iter().any(|name| last(format!("<{name}")) > last(format!("</{name}")))
}
