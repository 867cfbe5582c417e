//! One round of edits to one text.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Edit, Safety};
use crate::source::Span;

/// Edits that can be made together.
pub struct Selection<'a> {
    /// In the order of the text.
    pub edits: Vec<&'a Edit>,
    /// The number of findings that they mend.
    pub findings: usize,
}

/// Takes the likeliest allowed fix of each finding, unless it collides with one already taken.
pub fn select<'a>(
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    allowed: Safety,
) -> Selection<'a> {
    let mut taken = BTreeMap::<u32, &Edit>::new();
    let mut edits = Vec::new();
    let mut findings = 0;
    for diagnostic in diagnostics {
        let Some(fix) = diagnostic.fixes.iter().find(|fix| fix.safety <= allowed) else { continue };
        if fix.edits.iter().any(|edit| collides(&taken, edit.span)) {
            continue;
        }
        let mut own = Vec::from_iter(&fix.edits);
        own.sort_by_key(|edit| edit.span);
        taken.extend(own.iter().map(|&edit| (edit.span.start, edit)));
        edits.extend(own);
        findings += 1;
    }
    edits.sort_by_key(|edit| edit.span);
    Selection { edits, findings }
}

/// Edits that start at one place collide too, because nothing says which goes first.
fn collides(taken: &BTreeMap<u32, &Edit>, span: Span) -> bool {
    let nearest = taken.range(..span.end.max(span.start + 1)).next_back();
    nearest.is_some_and(|(&start, edit)| start == span.start || edit.span.end > span.start)
}

impl Selection<'_> {
    /// The text after the edits, or `None` if one of them does not fit it.
    pub fn apply(&self, text: &str) -> Option<String> {
        let line_end = line_end_of(text);
        let mut fixed = String::with_capacity(text.len());
        let mut copied = 0;
        for edit in &self.edits {
            fixed.push_str(text.get(copied..edit.span.start as usize)?);
            fixed.push_str(&with_line_end(line_end, &edit.text));
            copied = edit.span.end as usize;
        }
        fixed.push_str(text.get(copied..)?);
        Some(fixed)
    }
}

/// `inserted` with the kind of line end that `text` uses.
pub fn with_line_ends_of<'a>(text: &str, inserted: &'a str) -> Cow<'a, str> {
    if inserted.contains('\n') {
        with_line_end(line_end_of(text), inserted)
    } else {
        inserted.into()
    }
}

fn with_line_end<'a>(line_end: &str, inserted: &'a str) -> Cow<'a, str> {
    if line_end == "\n" {
        return inserted.into();
    }
    // An edit may quote code from the file, with the line ends it has there.
    inserted.replace("\r\n", "\n").replace('\n', line_end).into()
}

fn line_end_of(text: &str) -> &'static str {
    match memchr::memchr2(b'\r', b'\n', text.as_bytes()).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Fix;
    use crate::rules::UNUSED_SUPPRESSION;

    fn finding(safety: Safety, edits: &[(u32, u32, &str)]) -> Diagnostic {
        let edits =
            edits.iter().map(|&(start, end, text)| Edit::replace(Span::new(start, end), text));
        let fix = Fix::new(safety, "", Vec::from_iter(edits));
        Diagnostic::new(&UNUSED_SUPPRESSION, Span::at(0), "").with_fixes([fix])
    }

    fn fixed(text: &str, findings: &[Diagnostic]) -> Option<String> {
        select(findings, Safety::Safe).apply(text)
    }

    #[test]
    fn neighbours_apply_together_and_a_colliding_fix_waits_whole() {
        let findings = [
            finding(Safety::Safe, &[(1, 3, "X")]),
            finding(Safety::Safe, &[(5, 5, "!"), (2, 4, "!")]),
            finding(Safety::Safe, &[(1, 1, "!")]),
            finding(Safety::Unsafe, &[(0, 1, "!")]),
            finding(Safety::Safe, &[(3, 4, "Y"), (3, 3, "(")]),
        ];
        assert_eq!(fixed("abcde", &findings).unwrap(), "aX(Ye");
    }

    #[test]
    fn new_lines_end_as_the_file_does() {
        let findings = [finding(Safety::Safe, &[(0, 0, "a\nb\r\n")])];
        assert_eq!(fixed("c\r\n", &findings).unwrap(), "a\r\nb\r\nc\r\n");
        assert_eq!(fixed("c\r", &findings).unwrap(), "a\rb\rc\r");
    }

    #[test]
    fn an_edit_inside_a_character_is_refused() {
        assert_eq!(fixed("é", &[finding(Safety::Safe, &[(1, 1, "x")])]), None);
    }
}
