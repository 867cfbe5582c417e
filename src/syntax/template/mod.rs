//! The placeholders that a server fills in before a script is JavaScript.

mod delimiters;
mod ends;
mod marks;
mod razor;

pub(super) use delimiters::Finder;
pub(super) use marks::fails_as_template;
pub use marks::{fails_at_template_mark, is_template_error, opens_as_template};

use super::scanner::Code;
use crate::diagnostic::Edit;
use crate::source::{Engine, Span};
use crate::words::{is_name_character, leading_name, trailing_name};

/// How the names start that stand for a value of which nothing is known.
pub const PLACEHOLDER: &str = "__placeholder";

#[derive(Clone, Copy)]
pub(super) struct Placeholder {
    pub span: Span,
    pub part: Part,
}

/// What a placeholder does to the text around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Value,
    /// It starts a condition or a loop.
    Open,
    Else,
    Close,
    /// It prints nothing, as a comment or an assignment does.
    Silent,
}

/// The ways to read a template as one script, the most complete first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Masking {
    /// Branches that hold whole statements or items follow one another.
    AllBranches,
    FirstBranch,
    /// Also takes a value at the start of a line for statements, or for items with their commas.
    WithoutLeadingValues,
}

/// Edits that leave plain JavaScript.
#[derive(Default)]
pub(super) struct Masks {
    pub edits: Vec<Edit>,
    /// The branches that are left out.
    pub dropped: Vec<Span>,
}

pub(super) struct Placeholders<'a> {
    text: &'a str,
    script: Span,
    found: Vec<Placeholder>,
}

impl<'a> Placeholders<'a> {
    pub fn find(text: &'a str, script: Span, engine: Engine) -> Self {
        let found = match engine {
            Engine::Razor => razor::find(text, script),
            _ => delimiters::find(text, script, engine),
        };
        Self { text, script, found }
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.found.iter().map(|it| &self.text[it.span.range()])
    }

    /// Whether one stands where code does. Those in strings may be a client-side template's.
    pub fn any_in_code(&self) -> bool {
        !self.found.is_empty() && {
            let code = Code::scan(self.text, self.script);
            self.found.iter().any(|it| code.is_code(it.span.start))
        }
    }

    pub fn masks(&self, masking: Masking) -> Masks {
        let mut masks = Masks::default();
        // For each open condition, whether its branches can follow one another.
        let mut open = Vec::new();
        let (mut done, mut ends_item) = (self.script.start, true);
        let mut rest = self.found.iter().copied();
        while let Some(Placeholder { mut span, part }) = rest.next() {
            let before = &self.text[Span::new(done.min(span.start), span.start).range()];
            if !before.trim().is_empty() {
                ends_item = is_between_items(before);
            }
            let starts_line = before.trim_end_matches([' ', '\t']).ends_with('\n');
            match part {
                Part::Value if masking < Masking::WithoutLeadingValues || !starts_line => {
                    self.add_value(span, done, &mut masks.edits);
                    (done, ends_item) = (masks.edits.last().map_or(done, |it| it.span.end), false);
                    continue;
                }
                Part::Open => open.push(ends_item && masking == Masking::AllBranches),
                Part::Else if open.last() != Some(&true) => {
                    span.end = end_of_condition(&mut rest).unwrap_or(self.script.end);
                    masks.dropped.push(span);
                    open.pop();
                }
                Part::Close => drop(open.pop()),
                _ => {}
            }
            masks.edits.push(Edit::replace(span, " "));
            done = span.end;
        }
        masks
    }

    /// A value may be a part of a name, as in `row_{{ id }}`, or a property, as in `row.{{ key }}`.
    fn add_value(&self, span: Span, done: u32, edits: &mut Vec<Edit>) {
        let before = &self.text[Span::new(done.min(span.start), span.start).range()];
        let after = &self.text[Span::new(span.end, self.script.end).range()];
        // Blade's and Razor's marks are not name characters, but `${` starts with one.
        let suffix = leading_name(after).trim_end_matches('$');
        let end = span.end + suffix.len() as u32;
        if let Some(last) = edits.last_mut().filter(|it| before.is_empty() && it.text != " ") {
            last.span.end = end;
            return;
        }
        let rest = before.trim_end_matches(is_name_character);
        let start = span.start - (before.len() - rest.len()) as u32;
        let name = format!("{PLACEHOLDER}{}", edits.len());
        edits.push(match rest.strip_suffix('.').filter(|it| !it.ends_with(['.', '?', '\\'])) {
            Some(_) => Edit::replace(Span::new(start - 1, end), format!("[{name}]")),
            None => Edit::replace(Span::new(start, end), name),
        });
    }
}

/// Whether a statement, or an item of a list, may start after this code.
fn is_between_items(code: &str) -> bool {
    let code = code.trim_end();
    let line = code.rsplit('\n').next().unwrap_or(code);
    line.trim_start().starts_with("//")
        || !code.ends_with(['=', '(', ':', '?', '+', '-', '&', '|', '>', '.', '!', '"', '\''])
            && trailing_name(code) != "return"
}

fn end_of_condition(rest: &mut impl Iterator<Item = Placeholder>) -> Option<u32> {
    let mut depth = 1;
    let close = rest.find(|it| {
        depth += i32::from(it.part == Part::Open) - i32::from(it.part == Part::Close);
        depth == 0
    });
    close.map(|it| it.span.end)
}

/// Whether a string's text is still to be completed by a template engine.
pub fn has_placeholder(text: &str) -> bool {
    text.contains(PLACEHOLDER)
        || !Placeholders::find(text, Span::from(0..text.len()), Engine::Any).is_empty()
}

/// The pieces of a stretch of a template that the server prints as they are.
pub fn printed_text(text: &str, stretch: Span, engine: Engine) -> impl Iterator<Item = &str> {
    let found = Placeholders::find(text, stretch, engine).found;
    stretch.around(found.into_iter().map(|it| it.span)).into_iter().map(|it| &text[it.range()])
}
