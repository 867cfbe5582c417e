//! Text to syntax trees: swc's parser, the dialects around it, and the limits that keep it safe.

mod causes;
mod comments;
mod dialect;
mod directives;
mod editable;
mod errors;
mod excused;
mod fragments;
mod gaps;
mod grammar;
mod language;
mod legacy;
pub mod markup;
mod names;
mod nesting;
mod nonstandard;
mod regex;
mod retry;
mod rewrite;
mod scanner;
mod speculation;
mod stack;
mod template;
#[cfg(test)]
mod tests;
mod token_observer;

use std::fmt;

use swc_common::util::take::Take;
use swc_ecma_ast::Program;

use crate::source::{DecodeError, FileKind, MAX_FILE_BYTES, Span};
pub use comments::{Comment, header_comments};
use dialect::Source;
pub use editable::Editable;
pub use errors::SyntaxError;
use markup::InlineScript;
pub use names::{all_names, declared_names, names_after};
pub use nonstandard::{Form, Nonstandard, Repair, When};
pub use stack::{StackNeed, top as stack_top};
pub use template::{
    PLACEHOLDER, fails_at_template_mark, has_placeholder, is_template_error, opens_as_template,
    printed_text,
};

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
        let language = if kind.engine().is_some() { FileKind::JavaScript } else { kind };
        let script = InlineScript::new(Span::from(start..text.len()), language, Role::Plain);
        Source { text, file: kind, script, options }.parse_into(&mut parsed)?;
        return Ok(parsed);
    }
    let page = markup::read(text, kind);
    for &script in &page.scripts {
        Source { text, file: kind, script, options }.parse_into(&mut parsed)?;
    }
    fragments::parse_into(page, text, kind, &mut parsed);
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
    /// The target is one of JScript's hosts.
    pub jscript: bool,
    /// The target is Rhino.
    pub rhino: bool,
    pub extensions: Extensions,
}

/// The syntax beyond the standard that a project's compiler takes in any JavaScript file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extensions {
    /// Flow's types, with no `@flow` comment.
    pub flow: bool,
    /// `export name from 'module'`
    pub export_default_from: bool,
    /// `::object.method` and `object::function`
    pub function_bind: bool,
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
    /// The names of a page's controls, which its event attributes can use.
    pub control_names: Vec<String>,
    /// What the markup of a functional component, or Astro's scripts from one another, are given.
    pub given_names: Vec<String>,
    /// The names that code which was not read may declare.
    pub assumed_names: Vec<String>,
    /// A script was left out because it is a template.
    pub has_unread_template: bool,
    /// Code that was not read, although no error says so.
    pub unread: Vec<Span>,
    /// For a comment above a start tag, its start and the tag's end.
    pub commented_tags: Vec<Span>,
    /// Where a fix may change a page, a component or a template.
    pub editable: Vec<Editable>,
    pub has_jsx: bool,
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
    /// A server changes it, so what runs has more or less than the tree.
    pub is_template: bool,
    /// The object whose keys Astro declares for it.
    pub variables: Span,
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

/// The part that a script plays in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A whole file, or a script of an HTML page.
    Plain,
    Vue,
    VueSetup,
    Svelte,
    SvelteModule,
    FrontMatter,
    /// A script of an Astro component, which runs in the browser.
    Client,
    /// The expressions of a Vue template.
    VueTemplate,
    /// The expressions of a Svelte component.
    SvelteMarkup,
    AstroMarkup,
    /// A page's event attributes.
    Handlers,
}

impl Role {
    /// Whether the script was put together from expressions in markup.
    pub fn is_markup(self) -> bool {
        matches!(self, Self::VueTemplate | Self::SvelteMarkup | Self::AstroMarkup | Self::Handlers)
    }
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
    Retries,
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
            Self::Retries => {
                f.write_str("has so much unusual syntax that it passes the parser's retry limit")
            }
        }
    }
}

impl std::error::Error for LimitError {}
