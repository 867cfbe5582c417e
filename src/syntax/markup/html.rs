//! Reads a page, or a server's template for one.

use super::code::{Form, Fragment, entities};
use super::page::{InlineScript, Page, script_language};
use super::tags::{Attribute, Tag, Tags, Token};
use crate::builtins::Shape;
use crate::source::{Engine, FileKind, Span};
use crate::syntax::Role;
use crate::syntax::template::{Masking, Placeholders, has_placeholder};

/// Elements whose content is never read as markup while scripting is on.
const RAW_TEXT_ELEMENTS: [&str; 8] =
    ["style", "textarea", "title", "xmp", "iframe", "noembed", "noframes", "noscript"];

pub(super) fn read(text: &str, kind: FileKind) -> Page {
    let mut page = Page::default();
    let mut tags = Tags::new(text, kind);
    let (mut is_document, mut is_assembled) = (false, kind != FileKind::Html);
    while let Some(token) = tags.next() {
        page.note_comment(&token, text);
        if let Token::Script(span) = token {
            page.scripts.push(InlineScript::new(span, FileKind::JavaScript, Role::Plain));
        }
        let Token::Start(tag) = token else { continue };
        is_document |= ["html", "head", "body"].iter().any(|it| tag.is(it));
        is_assembled |= is_for_server(&tag);
        if tag.is("script") {
            let span = without_cdata(text, tags.script_content(&tag));
            page.add_page_script(&tag, span);
        } else if RAW_TEXT_ELEMENTS.iter().any(|name| tag.is(name)) {
            tags.skip_raw_text(&tag);
        }
        page.add_element(&tag);
        // A server-side control's handlers are the server's.
        let is_control = tag.name.contains(':') || tag.attribute("runat").is_some();
        for attribute in tag.attributes.iter().filter(|_| !is_control) {
            page.add_handler(text, attribute, kind.engine().unwrap_or(Engine::Any));
        }
    }
    page.is_part = is_assembled
        || tags.has_placeholders && (!is_document || brings_in_parts(text))
        || !is_document && page.links.is_empty() && !page.code.is_empty()
        || page.links.iter().any(|it| has_placeholder(it));
    page
}

/// Thymeleaf and JSP leave their marks in attributes and tags with a prefix.
fn is_for_server(tag: &Tag) -> bool {
    let is_marked =
        |name: &str| ["th:", "data-th-", "layout:"].iter().any(|it| name.starts_with(it));
    is_marked(tag.name) || tag.attributes.iter().any(|it| is_marked(it.name))
}

/// Whether a server puts the page together from parts, which may have scripts of their own.
fn brings_in_parts(page: &str) -> bool {
    const PART_TAGS: [&str; 10] = [
        "extends", "include", "block", "load", "require", "render", "partial", "template", "yield",
        "define",
    ];
    let is_part = |placeholder: &str| {
        let mut words = placeholder.split(|c: char| !c.is_alphabetic());
        let first = words.find(|word| !matches!(*word, "" | "php"));
        placeholder.starts_with("{{>") || first.is_some_and(|word| PART_TAGS.contains(&word))
    };
    Placeholders::find(page, Span::from(0..page.len()), Engine::Any).texts().any(is_part)
}

impl Page {
    fn add_page_script(&mut self, tag: &Tag, span: Span) {
        let Some(kind) = script_language(tag) else { return };
        // A browser ignores the content of a script that has a source.
        match tag.attribute("th:src").or(tag.attribute("src")) {
            Some(source) => self.add_link(source, kind),
            None => self.scripts.push(InlineScript::new(span, kind, Role::Plain)),
        }
    }

    fn add_element(&mut self, tag: &Tag) {
        let is_global =
            ["form", "img", "iframe", "frame", "embed", "object"].iter().any(|it| tag.is(it));
        self.element_names.extend(tag.attribute("id").map(str::to_owned));
        let names = if is_global { &mut self.element_names } else { &mut self.control_names };
        names.extend(tag.attribute("name").map(str::to_owned));
    }

    fn add_handler(&mut self, text: &str, attribute: &Attribute, engine: Engine) {
        let Attribute { name, value, value_span: mut span, .. } = *attribute;
        if name.eq_ignore_ascii_case("href") {
            let Some(code) = value.strip_prefix("javascript:") else { return };
            // A bookmarklet is percent-encoded, and runs in other pages.
            if code.contains('%') && !code.contains("%>") && !code.contains("%}") {
                return;
            }
            span.start = span.end - code.len() as u32;
        } else if !is_event(name) || value.starts_with("vbscript:") {
            return;
        }
        let mut edits = Placeholders::find(text, span, engine).masks(Masking::FirstBranch).edits;
        edits.extend(entities(text, span));
        edits.sort_by_key(|edit| edit.span);
        let mut fragment = Fragment::new(Form::Handler, span);
        (fragment.edits, fragment.quote) = (edits, Some(attribute.terminator()));
        self.code.add(fragment);
    }
}

fn is_event(attribute: &str) -> bool {
    attribute.get(..2).is_some_and(|it| it.eq_ignore_ascii_case("on"))
        && Shape::named("HTMLBodyElement")
            .is_some_and(|body| body.member(&attribute.to_ascii_lowercase()).is_some())
}

/// XHTML and inline SVG may wrap a script in a bare CDATA section.
fn without_cdata(text: &str, span: Span) -> Span {
    let opened = text[span.range()].trim_start().strip_prefix("<![CDATA[");
    match opened.and_then(|rest| Some((rest, rest.trim_end().strip_suffix("]]>")?))) {
        Some((rest, code)) => {
            let start = span.end as usize - rest.len();
            Span::from(start..start + code.len())
        }
        None => span,
    }
}
