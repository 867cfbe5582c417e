//! Text to syntax trees: swc's parser, the dialects around it, and the limits that keep it safe.

mod comments;
mod dialect;
mod directives;
mod errors;
mod grammar;
mod legacy;
mod nesting;
mod nonstandard;
mod placeholders;
mod regex;
mod rewrite;
mod scanner;
mod stack;
#[cfg(test)]
mod tests;
mod token_observer;

use std::fmt;

use swc_common::util::take::Take;
use swc_ecma_ast::Program;

pub use crate::source::markup::Role;
use crate::source::markup::{self, InlineScript};
use crate::source::{DecodeError, FileKind, MAX_FILE_BYTES, Span};
pub use comments::{Comment, header_comments};
use dialect::Source;
pub use errors::SyntaxError;
pub use nonstandard::{Form, Nonstandard, Repair, When};
pub use placeholders::{
    fails_as_template, fails_at_template_mark, has_placeholder, opens_as_template,
};
pub use stack::StackNeed;

/// Parses a file. Any thread may call this: deep code is moved to a larger stack.
pub fn parse(text: &str, kind: FileKind, options: ParseOptions) -> Result<Parsed, LimitError> {
    // UTF-8 takes up to three bytes for one byte of a file saved in another encoding.
    if text.len() as u64 > 3 * MAX_FILE_BYTES {
        return Err(LimitError::Size);
    }
    let mut parsed = Parsed { is_complete: true, ..Parsed::default() };
    if !kind.is_markup() {
        // Text from an editor or a pipe may still have its byte-order mark.
        let start = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        let script = InlineScript { span: Span::from(start..text.len()), kind, role: Role::Plain };
        Source { text, file: kind, script, options }.parse_into(&mut parsed)?;
        return Ok(parsed);
    }
    let page = markup::read(text, kind);
    if kind == FileKind::Html && !page.scripts.is_empty() {
        parsed.is_complete = !placeholders::is_assembled(text, &page.links);
    }
    parsed.links = page.links;
    parsed.element_names = page.element_names;
    for script in page.scripts {
        Source { text, file: kind, script, options }.parse_into(&mut parsed)?;
    }
    Ok(parsed)
}

/// What is known about a file before it is read.
#[derive(Clone, Copy, Debug, Default)]
pub struct ParseOptions {
    /// The nearest `package.json` says `"type": "module"`.
    pub module_package: bool,
    /// The target has Nashorn's scripting mode on.
    pub nashorn_scripting: bool,
    /// The target is ExtendScript.
    pub extendscript: bool,
    /// The target is Rhino.
    pub rhino: bool,
}

impl ParseOptions {
    /// Whether `<a/>` is an XML literal rather than JSX.
    fn has_e4x(self) -> bool {
        self.extendscript || self.rhino
    }
}

/// All positions, those in the trees too, are positions in the whole original file.
#[derive(Debug, Default)]
pub struct Parsed {
    /// The scripts that could be read: one for a plain file, any number for markup.
    pub scripts: Vec<Script>,
    /// In source order.
    pub comments: Vec<Comment>,
    pub errors: Vec<SyntaxError>,
    pub nonstandard: Vec<Nonstandard>,
    /// What `<script src>` and `#include` load, as written.
    pub links: Vec<String>,
    /// The names under which a page's elements are globals.
    pub element_names: Vec<String>,
    /// A directive such as `#target` shows the file to be ExtendScript.
    pub extendscript: bool,
    /// All the code was read. If not, a page's scripts may use names that the rest declares.
    pub is_complete: bool,
}

#[derive(Debug)]
pub struct Script {
    /// Walk it only inside [`StackNeed::provide`].
    pub program: Program,
    pub goal: Goal,
    /// The code may have type syntax: TypeScript's or Flow's.
    pub typescript: bool,
    pub role: Role,
    pub stack: StackNeed,
}

impl Drop for Script {
    /// swc's destructors recurse as deep as the tree.
    fn drop(&mut self) {
        self.stack.provide(|| drop(self.program.take()));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Script,
    CommonJs,
    Module,
}

/// Converts a position in a tree. swc counts bytes from 1 and keeps 0 for "nowhere".
pub fn span(span: swc_common::Span) -> Span {
    Span::new(span.lo.0.saturating_sub(1), span.hi.0.saturating_sub(1))
}

/// Why a file was refused. The message follows the file's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LimitError {
    Size,
    Nesting,
    Backtracking,
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Size => DecodeError::TooLarge.fmt(f),
            Self::Nesting => {
                write!(f, "is nested deeper than the nesting limit of {} levels", stack::MAX_LEVELS)
            }
            Self::Backtracking => f.write_str(
                "has ambiguous syntax nested so deeply that it passes the parser's backtracking limit",
            ),
        }
    }
}

impl std::error::Error for LimitError {}
