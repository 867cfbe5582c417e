//! A repair as the lines that it changes: a patch for `git apply`, or edits for an editor.

use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, DiffTag, capture_diff_slices, group_diff_ops};

use super::Repair;
use crate::diagnostic::Edit;
use crate::source::Span;

const CONTEXT_LINES: usize = 3;

/// The unified diff of the file called `name`. It is bytes, because a patch has to match the
/// file's own encoding; only UTF-16, which no patch can hold, is shown as UTF-8.
pub fn unified_diff(name: &str, repair: &Repair) -> Vec<u8> {
    let [before, after] = [&repair.before, &repair.after].map(|source| {
        let saved = repair.before.encode(source.text()).ok().filter(|bytes| !bytes.contains(&0));
        saved.unwrap_or_else(|| source.text().into())
    });
    let [before, after] =
        [&before, &after].map(|bytes| Vec::from_iter(bytes.split_inclusive(|&byte| byte == b'\n')));

    let mut patch = format!("--- {}\n+++ {}\n", quoted("a", name), quoted("b", name)).into_bytes();
    let changes = capture_diff_slices(Algorithm::Myers, &before, &after);
    for hunk in group_diff_ops(changes, CONTEXT_LINES) {
        patch.extend(format!("{}\n", UnifiedHunkHeader::new(&hunk)).bytes());
        for change in hunk {
            match change.as_tag_tuple() {
                (DiffTag::Equal, old, _) => push_lines(&mut patch, b' ', &before[old]),
                (_, old, new) => {
                    push_lines(&mut patch, b'-', &before[old]);
                    push_lines(&mut patch, b'+', &after[new]);
                }
            }
        }
    }
    patch
}

/// Edits to the original text that do all that the repair's passes did.
pub fn line_edits(Repair { before, after, .. }: &Repair) -> Vec<Edit> {
    let [old, new] =
        [before, after].map(|source| Vec::from_iter(source.text().split_inclusive('\n')));
    let mut offset = 0;
    let mut edits = Vec::new();
    for change in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let start = offset;
        offset += old[change.old_range()].iter().map(|line| line.len()).sum::<usize>();
        if change.tag() != DiffTag::Equal {
            edits.push(Edit::replace(Span::from(start..offset), new[change.new_range()].concat()));
        }
    }
    edits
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
