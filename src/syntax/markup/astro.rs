//! Reads an Astro component.

use super::code::{Form, Fragment};
use super::page::{InlineScript, Page, script_language};
use super::tags::{MAX_DEPTH, Tag, Tags, Token, expression_at, is_raw};
use crate::diagnostic::Edit;
use crate::source::{FileKind, Span};
use crate::syntax::Role;
use crate::syntax::names::declared_names;

const FENCE: &str = "---";

pub(super) fn read(text: &str) -> Page {
    let mut reader = Reader { text, page: Page::default() };
    let front_matter = front_matter(text);
    let script = |span| InlineScript::new(span, FileKind::TypeScriptModule, Role::FrontMatter);
    reader.page.scripts.extend(front_matter.map(script));
    let start = front_matter.map_or(0, |it| it.end);
    for piece in reader.pieces(Span::new(start, text.len() as u32), 0) {
        let mut fragment = Fragment::new(Form::Values, piece.span);
        reader.edit(piece, 0, &mut fragment.edits);
        reader.page.code.add(fragment);
    }
    reader.page.scripts.sort_by_key(|it| it.span);
    reader.page.comments.sort();
    reader.page
}

fn front_matter(text: &str) -> Option<Span> {
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    while let Some((_, after)) = rest.strip_prefix("<!--").and_then(|it| it.split_once("-->")) {
        rest = after.trim_start();
    }
    let code = rest.strip_prefix(FENCE)?;
    // A template literal may hold Markdown, with fences of its own.
    let (mut counted, mut backticks) = (0, 0);
    let fences = || code.match_indices("\n---").map(|(at, _)| at + 1);
    let outside = fences().find(|&at| {
        backticks += code[std::mem::replace(&mut counted, at)..at].matches('`').count();
        backticks % 2 == 0
    });
    let length = outside.or(fences().next()).or(code.find(FENCE)).unwrap_or(code.len());
    let start = text.len() - code.len();
    Some(Span::from(start..start + length))
}

struct Reader<'a> {
    text: &'a str,
    page: Page,
}

/// An expression, or the name of a component.
#[derive(Clone, Copy)]
struct Piece {
    span: Span,
    is_name: bool,
}

impl Reader<'_> {
    /// The code in a stretch of markup, apart from its scripts, which go to the page.
    fn pieces(&mut self, markup: Span, depth: usize) -> Vec<Piece> {
        let text = &self.text[..markup.end as usize];
        let mut tags = Tags::within(text, markup.start as usize, FileKind::Astro, depth);
        let expression = |span| Piece { span, is_name: false };
        let mut pieces = Vec::new();
        while let Some(token) = tags.next() {
            self.page.note_comment(&token, text);
            match token {
                Token::Expression(span) => pieces.push(expression(span)),
                Token::Start(tag) => {
                    pieces.extend(tag.component().map(|span| Piece { span, is_name: true }));
                    pieces.extend(
                        tag.attributes
                            .iter()
                            .flat_map(|it| &it.expressions)
                            .copied()
                            .map(expression),
                    );
                    if tag.name == "script" {
                        self.add_script(&tag, tags.script_content(&tag));
                    } else if is_raw(&tag) || tag.name == "math" {
                        tags.skip_raw_text(&tag);
                    }
                }
                _ => {}
            }
        }
        pieces
    }

    /// Turns the markup inside an expression into an array of the code that it holds.
    fn edit(&mut self, Piece { span, is_name }: Piece, depth: usize, edits: &mut Vec<Edit>) {
        if is_name {
            return edits.push(Edit::replace(span, &self.text[span.range()]));
        }
        let text = &self.text[..span.end as usize];
        // Deeper markup was taken for the rest of the expression, which then does not parse.
        if depth >= MAX_DEPTH {
            return;
        }
        for markup in expression_at(text, span.start as usize, FileKind::Astro, depth).markup {
            let (mut done, mut glue) = (markup.start, "[");
            for piece in self.pieces(markup, depth + 1) {
                edits.push(Edit::replace(Span::new(done, piece.span.start), glue));
                self.edit(piece, depth + 1, edits);
                (done, glue) = (piece.span.end, "\n,");
            }
            edits.push(Edit::replace(Span::new(done, markup.end), format!("{glue}]")));
        }
    }

    /// Astro compiles a script with no attributes as a module, and leaves any other as it is.
    fn add_script(&mut self, tag: &Tag, span: Span) {
        let is_compiled =
            tag.attributes.iter().all(|it| matches!(it.name, "src" | "lang" | "hoist"));
        let kind =
            if is_compiled { Some(FileKind::TypeScriptModule) } else { script_language(tag) };
        match (kind, tag.attribute("src")) {
            (Some(kind), Some(source)) => self.page.add_link(source, kind),
            (Some(kind), None) => {
                let variables = tag
                    .attributes
                    .iter()
                    .find(|it| it.name == "define:vars")
                    .map(|it| it.value_span)
                    .unwrap_or_default();
                self.page.scripts.push(InlineScript {
                    variables,
                    ..InlineScript::new(span, kind, Role::Client)
                });
            }
            (None, _) => {}
        }
        let globals = declared_names(&self.text[span.range()]).filter(|_| !is_compiled);
        self.page.given_names.extend(globals.map(str::to_owned));
    }
}
