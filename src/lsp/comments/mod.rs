//! Writes the comments behind "ignore here" and "declare as global".
//!
//! What looks like a comment may be text in JSX, a template literal or markup. So `script` and
//! `markup` list the places where a comment would leave the program and its page as they are, and
//! the first at which the parser finds one is taken.

mod markup;
mod script;
mod site;

use self::site::{Placement, Site};
use super::document::Document;
use crate::diagnostic::{Diagnostic, Edit, Fix, Safety};
use crate::project::IGNORE_DIRECTIVE;
use crate::rules::{IMPLICIT_GLOBAL, UNDEFINED_VARIABLE};
use crate::source::{FileKind, Span};
use crate::syntax::{self, ParseOptions};
use crate::words::leading_name;

pub fn ignore_here(document: &Document, options: ParseOptions, found: &Diagnostic) -> Option<Fix> {
    let site = site_of(document, options, found);
    let words = format!("{IGNORE_DIRECTIVE} {}", found.rule.name);
    let placements = match site.kind.is_markup() && script_around(&site).is_none() {
        true => markup::placements(&site, &words),
        false => script::placements(&site, &words),
    };
    let Placement { edit, .. } = placements.into_iter().find(|it| adds_comment(&site, it))?;
    Some(Fix::new(Safety::Safe, format!("Ignore here: {}", found.rule.name), [edit]))
}

pub fn declare_global(
    document: &Document,
    options: ParseOptions,
    found: &Diagnostic,
) -> Option<Fix> {
    let access = match found.rule.name {
        name if name == UNDEFINED_VARIABLE.name => "",
        name if name == IMPLICIT_GLOBAL.name => ":writable",
        _ => return None,
    };
    let site = site_of(document, options, found);
    let text = site.source.text();
    let name = text.get(found.span.range()).map(leading_name).filter(|name| !name.is_empty())?;
    let words = format!("global {name}{access}");
    let code = text.trim_start_matches('\u{feff}');
    let edit = if site.kind.is_markup() {
        let start = script_around(&site)?.start;
        // Astro's fence keeps its line to itself.
        let gap = if text[..start as usize].ends_with("---") { "\n" } else { "" };
        Edit::insert(start, format!("{gap}/* {words} */"))
    } else if site.kind.engine().is_some() || code.starts_with("---") {
        // A server may need its own code or its front matter to come first.
        Some(site.inline(&words)).filter(|it| adds_comment(&site, it))?.edit
    } else {
        let top = match code.starts_with("#!") {
            true => site.source.line_span(1).start,
            false => (text.len() - code.len()) as u32,
        };
        Edit::insert(top, format!("/* {words} */\n"))
    };
    Some(Fix::new(Safety::Safe, format!("Declare as global: `{name}`"), [edit]))
}

fn site_of<'a>(document: &'a Document, options: ParseOptions, found: &Diagnostic) -> Site<'a> {
    let kind = FileKind::of(&document.path).unwrap_or(FileKind::JavaScript);
    Site { source: &document.source, kind, options, span: found.span }
}

fn script_around(site: &Site) -> Option<Span> {
    let scripts = syntax::markup::read(site.source.text(), site.kind).scripts;
    scripts.iter().map(|script| script.span).find(|span| span.contains(site.span))
}

fn adds_comment(site: &Site, Placement { edit, is_for_tag }: &Placement) -> bool {
    let Some((before, after)) = site.source.text().split_at_checked(edit.span.start as usize)
    else {
        return false;
    };
    let start = (before.len() + edit.text.find(['/', '<']).unwrap_or_default()) as u32;
    let moved = site.span.start + edit.text.len() as u32;
    let text = [before, &edit.text, after].concat();
    syntax::parse(&text, site.kind, site.options).is_ok_and(|parsed| {
        let covers_finding = |tag: &Span| start <= tag.start && tag.contains(Span::at(moved));
        parsed.is_complete
            && parsed.comments.iter().any(|it| it.span.start == start)
            && (!is_for_tag || parsed.commented_tags.iter().any(covers_finding))
    })
}
