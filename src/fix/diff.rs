//! A repair as the lines that it changes: a patch for `git apply`, or edits for an editor.

use std::ops::Range;

use super::Repair;
use crate::diagnostic::Edit;
use crate::source::{Hunk, Span, hunks};

const CONTEXT_LINES: usize = 3;

/// The unified diff of the file called `name`. It is bytes, because a patch has to match the
/// file's own encoding; only UTF-16, which no patch can hold, is shown as UTF-8.
pub fn unified_diff(name: &str, repair: &Repair) -> Vec<u8> {
    let [before, after] = [&repair.before, &repair.after].map(|source| {
        let saved = repair.before.encode(source.text()).ok().filter(|bytes| !bytes.contains(&0));
        saved.unwrap_or_else(|| source.text().into())
    });
    let (before, after) = (lines(&before), lines(&after));

    let mut patch = format!("--- {}\n+++ {}\n", quoted("a", name), quoted("b", name)).into_bytes();
    let share_context = |a: &Hunk, b: &Hunk| b.old.start - a.old.end <= 2 * CONTEXT_LINES;
    for group in hunks(&before, &after).chunk_by(share_context) {
        let (first, last) = (&group[0], &group[group.len() - 1]);
        let above = first.old.start.min(CONTEXT_LINES);
        let below = (before.len() - last.old.end).min(CONTEXT_LINES);
        let old = first.old.start - above..last.old.end + below;
        let new = first.new.start - above..last.new.end + below;
        patch.extend(format!("@@ -{} +{} @@\n", spelt(&old), spelt(&new)).bytes());
        let mut shown = old.start;
        for hunk in group {
            push_lines(&mut patch, b' ', &before[shown..hunk.old.start]);
            push_lines(&mut patch, b'-', &before[hunk.old.clone()]);
            push_lines(&mut patch, b'+', &after[hunk.new.clone()]);
            shown = hunk.old.end;
        }
        push_lines(&mut patch, b' ', &before[shown..old.end]);
    }
    patch
}

/// Edits to the original text that do all that the repair's passes did.
pub fn line_edits(Repair { before, after, .. }: &Repair) -> Vec<Edit> {
    let [old, new] = [before, after].map(|source| lines(source.text().as_bytes()));
    let length = |lines: &[&[u8]]| lines.iter().map(|line| line.len()).sum::<usize>();
    let (mut line, mut offset) = (0, 0);
    let edit = |hunk: Hunk| {
        let start = offset + length(&old[line..hunk.old.start]);
        (line, offset) = (hunk.old.end, start + length(&old[hunk.old]));
        Edit::replace(Span::from(start..offset), String::from_utf8_lossy(&new[hunk.new].concat()))
    };
    hunks(&old, &new).into_iter().map(edit).collect()
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

/// A patch counts lines from 1, and places an empty range after the line that it names.
fn spelt(lines: &Range<usize>) -> String {
    match lines.len() {
        0 => format!("{},0", lines.start),
        1 => lines.end.to_string(),
        count => format!("{},{count}", lines.start + 1),
    }
}

fn push_lines(patch: &mut Vec<u8>, sign: u8, lines: &[&[u8]]) {
    for &line in lines {
        patch.push(sign);
        patch.extend(line);
        if !line.ends_with(b"\n") {
            patch.extend(b"\n\\ No newline at end of file\n");
        }
    }
}

/// Quotes a name as git does when it holds anything but plain ASCII.
fn quoted(side: &str, name: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_graphic() && !matches!(byte, b'"' | b'\\');
    if name.bytes().all(is_plain) {
        return format!("{side}/{name}");
    }
    let escape = |byte: u8| match byte {
        _ if is_plain(byte) || byte == b' ' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{side}/{}\"", String::from_iter(name.bytes().map(escape)))
}
