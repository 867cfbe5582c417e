//! Writes the comments behind "ignore here" and "declare as global".

use super::document::Document;
use crate::diagnostic::{Diagnostic, Edit, Fix, Safety};
use crate::project::IGNORE_DIRECTIVE;
use crate::rules::{IMPLICIT_GLOBAL, UNDEFINED_VARIABLE};
use crate::source::{FileKind, SourceFile};
use crate::syntax::{self, ParseOptions, markup};
use crate::words::leading_name;

/// The line above may be inside JSX, a template or markup, where `//` would be text. So each
/// placement is tried until the parser finds a comment there.
pub fn ignore_here(document: &Document, found: &Diagnostic) -> Option<Fix> {
    let (source, kind) = (&document.source, FileKind::of(&document.path)?);
    let text = source.text();
    let index = source.line_index(found.span.start);
    let line = source.line_span(index);
    let indent = indentation(&text[line.range()]);
    let above = source.line_span(first_of_attached_lines(source, index)).start;
    let words = format!("{IGNORE_DIRECTIVE} {}", found.rule.name);
    // JSX joins two lines of text with a space, but not with something between them.
    let (before, after) = text.split_at(above as usize);
    let parts_text =
        !before.trim_end().ends_with(['>', '}']) && !after.trim_start().starts_with(['<', '{']);
    let scripts = if kind.is_markup() { markup::read(text, kind).scripts } else { Vec::new() };
    let is_in_markup = kind.is_markup() && !scripts.iter().any(|it| it.span.contains(found.span));
    let placements = [
        (!is_in_markup).then(|| Edit::insert(above, format!("{indent}// {words}\n"))),
        (!parts_text && !is_in_markup)
            .then(|| Edit::insert(above, format!("{indent}{{/* {words} */}}\n"))),
        is_in_markup.then(|| Edit::insert(above, format!("{indent}<!-- {words} -->\n"))),
        Some(Edit::insert(found.span.start, format!("/* {words} */ "))),
        (!is_in_markup).then(|| Edit::insert(line.end, format!(" // {words}"))),
    ];
    let edit = placements.into_iter().flatten().find(|edit| adds_comment(text, kind, edit))?;
    Some(Fix::new(Safety::Safe, format!("Ignore here: {}", found.rule.name), [edit]))
}

pub fn declare_global(document: &Document, found: &Diagnostic) -> Option<Fix> {
    let access = match found.rule.name {
        name if name == UNDEFINED_VARIABLE.name => "",
        name if name == IMPLICIT_GLOBAL.name => ":writable",
        _ => return None,
    };
    let (source, kind) = (&document.source, FileKind::of(&document.path)?);
    let text = source.text();
    let name = text.get(found.span.range()).map(leading_name).filter(|name| !name.is_empty())?;
    let comment = format!("/* global {name}{access} */");
    let edit = if kind.is_markup() {
        let scripts = markup::read(text, kind).scripts;
        let script = scripts.iter().find(|script| script.span.contains(found.span))?;
        Edit::insert(script.span.start, comment)
    } else {
        let code = text.trim_start_matches('\u{feff}');
        let top = match code.starts_with("#!") {
            true => source.line_span(1).start,
            false => (text.len() - code.len()) as u32,
        };
        Edit::insert(top, comment + "\n")
    };
    Some(Fix::new(Safety::Safe, format!("Declare as global: `{name}`"), [edit]))
}

/// Other tools' comments about the next line have to stay directly above it.
fn first_of_attached_lines(source: &SourceFile, index: usize) -> usize {
    let is_attached = |&index: &usize| {
        let line = source.text()[source.line_span(index).range()].trim_start();
        line.starts_with("//")
            && ["-next-line", "@ts-", "-ignore"].iter().any(|it| line.contains(it))
    };
    (0..index).rev().take_while(is_attached).last().unwrap_or(index)
}

fn adds_comment(text: &str, kind: FileKind, edit: &Edit) -> bool {
    let Some((before, after)) = text.split_at_checked(edit.span.start as usize) else {
        return false;
    };
    let start = before.len() + edit.text.find(['/', '<']).unwrap_or_default();
    let parsed =
        syntax::parse(&[before, &edit.text, after].concat(), kind, ParseOptions::default());
    parsed.is_ok_and(|parsed| {
        parsed.is_complete && parsed.comments.iter().any(|it| it.span.start as usize == start)
    })
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
