//! Parses the code that is outside the scripts of a page or a component.

use super::grammar::Grammar;
use super::language::Language;
use super::markup::{Page, ReadCode};
use super::names::{all_names, declared_names};
use super::{Comment, Editable, Extensions, Goal, Parsed, Role};
use crate::source::{FileKind, Span};

/// Adds the rest of `page` to its parsed scripts. Whatever is wrong with it is no error of the file.
pub(super) fn parse_into(page: Page, text: &str, kind: FileKind, parsed: &mut Parsed) {
    // Any name in the markup may be one that a script which was not read declares.
    let has_all_scripts = parsed.scripts.len() == page.scripts.len()
        && page.unread.is_empty()
        && page.links.is_empty();
    let is_checkable = match kind {
        FileKind::Svelte => has_all_scripts,
        // A component with no script in sight may have any member.
        FileKind::Vue => has_all_scripts || parsed.scripts.is_empty(),
        _ => true,
    };
    if !page.code.is_empty() && is_checkable {
        parse_code(&page, text, kind, parsed);
    } else if !page.code.is_empty() && parsed.errors.is_empty() {
        parsed.unread.push(page.code.extent());
    }
    if !page.unread.is_empty() || !is_checkable {
        parsed.assumed_names.extend(snippets(text));
    }
    parsed.unread.extend(page.unread);
    parsed.unread.sort();
    for (span, tag_end) in page.comments {
        parsed.comments.push(Comment { span, block: true });
        parsed
            .commented_tags
            .extend((tag_end > span.end).then_some(Span::new(span.start, tag_end)));
    }
    parsed.comments.sort_by_key(|comment| comment.span);
    parsed.comments.dedup_by(|later, earlier| later.span.start < earlier.span.end);
    Editable::sort(&mut parsed.editable);
    (parsed.links, parsed.element_names) = (page.links, page.element_names);
    (parsed.control_names, parsed.given_names) = (page.control_names, page.given_names);
}

fn snippets(text: &str) -> impl Iterator<Item = String> {
    super::names_after(text, "#snippet ").map(str::to_owned)
}

fn parse_code(page: &Page, text: &str, kind: FileKind, parsed: &mut Parsed) {
    let (role, goal) = match kind {
        // Vue lets a property be called `package` or `static`.
        FileKind::Vue => (Role::VueTemplate, Goal::Script),
        FileKind::Svelte => (Role::SvelteMarkup, Goal::Module),
        FileKind::Astro => (Role::AstroMarkup, Goal::Module),
        _ => (Role::Handlers, Goal::Script),
    };
    let is_typed = kind == FileKind::Astro
        || !kind.is_page() && page.scripts.iter().any(|it| it.kind.is_typescript());
    let language = if is_typed { Language::TypeScript } else { Language::JavaScript };
    let extensions = Extensions::default();
    let grammar = Grammar { language, goal: Some(goal), may_be_commonjs: false, extensions };
    let read = page.code.read(text, grammar).ok().filter(|it| it.attempt.script.is_some());
    let Some(ReadCode { attempt, editable, unread }) = read else {
        parsed.assumed_names.extend(snippets(text));
        return parsed.unread.push(page.code.extent());
    };
    parsed.scripts.extend(attempt.script.map(|mut script| {
        script.role = role;
        script
    }));
    let is_as_written =
        |it: &Comment| text[it.span.range()].starts_with(if it.block { "/*" } else { "//" });
    parsed.comments.extend(attempt.comments.into_iter().filter(is_as_written));
    parsed.editable.extend(editable);
    for (span, declares) in unread {
        let code = &text[span.range()];
        parsed.unread.push(span);
        parsed.assumed_names.extend(
            all_names(code).filter(|_| declares).chain(declared_names(code)).map(str::to_owned),
        );
    }
}
