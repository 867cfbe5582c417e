//! One run of swc's parser over one script.

use std::cmp::Reverse;

use swc_ecma_ast::Program;
use swc_ecma_parser::{Parser, SyntaxFlags};

use super::errors::{self, Faults};
use super::language::Language;
use super::token_observer::TokenObserver;
use super::{
    Comment, Extensions, Goal, LimitError, Role, Script, excused, regex, speculation, stack,
};
use crate::memory;
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) struct Grammar {
    pub language: Language,
    /// `None` leaves it to the code: a module if it has module syntax, else a script.
    pub goal: Option<Goal>,
    /// With no `goal`, a `return` at the top level may show the code to be CommonJS.
    pub may_be_commonjs: bool,
    pub extensions: Extensions,
}

pub(super) struct ParseAttempt {
    /// `None` when the code is ungrammatical.
    pub script: Option<Script>,
    pub faults: Faults,
    /// As far as the parser got.
    pub comments: Vec<Comment>,
    pub has_jsx: bool,
    /// A speculative reading that got past the place where the parser stopped.
    pub abandoned: Option<Span>,
}

impl ParseAttempt {
    pub fn is_clean(&self) -> bool {
        self.faults.errors.is_empty()
    }

    /// The mistake in the grammar, if there is one.
    pub fn stopped_at(&self) -> Option<Span> {
        self.faults.errors.first().filter(|_| self.faults.is_fatal).map(|error| error.span)
    }

    /// Orders attempts at one script: the further the parser got and the fewer errors, the better.
    pub fn progress(&self) -> impl Ord {
        (self.stopped_at().map_or(u32::MAX, |it| it.start), Reverse(self.faults.errors.len()))
    }
}

impl Grammar {
    pub fn read(self, text: &str, code: Span) -> Result<ParseAttempt, LimitError> {
        let attempt = self.read_once(text, code)?;
        if attempt.faults.has_stray_return && self.goal.is_none() && self.may_be_commonjs {
            let as_commonjs = Self { goal: Some(Goal::CommonJs), ..self }.read_once(text, code)?;
            if as_commonjs.progress() > attempt.progress() {
                return Ok(as_commonjs);
            }
        }
        Ok(attempt)
    }

    fn read_once(self, text: &str, code: Span) -> Result<ParseAttempt, LimitError> {
        match self.language {
            Language::JavaScript => self.run_parser::<true>(text, code),
            _ => self.run_parser::<false>(text, code),
        }
    }

    fn run_parser<const IS_PLAIN: bool>(
        self,
        text: &str,
        code: Span,
    ) -> Result<ParseAttempt, LimitError> {
        let _clear_atoms = ClearAtomStore;
        stack::within_limits(|budget| {
            let syntax = self.language.syntax();
            let observer = TokenObserver::<IS_PLAIN>::new(text, code, syntax, self.flags(), budget);
            let mut parser = Parser::new_from(observer);
            let outcome = memory::building_tree(|| match self.goal {
                None => parser.parse_program(),
                Some(Goal::Script) => parser.parse_script().map(Program::Script),
                Some(Goal::CommonJs) => parser.parse_commonjs().map(Program::Script),
                Some(Goal::Module) => parser.parse_module().map(Program::Module),
            });
            let mut recovered = parser.take_errors();
            let observer = &mut parser.input_mut().iter;
            if let Ok(program) = &outcome {
                excused::remove(&mut recovered, self.language, program, observer.stack_need());
            }
            let mut faults =
                errors::select(text, code, &observer.comments, outcome.as_ref().err(), &recovered);
            faults
                .add(observer.regular_expressions.iter().filter_map(|&at| regex::check(text, at)));
            let script = outcome.ok().map(|program| Script {
                goal: self.goal.unwrap_or(match program {
                    Program::Module(_) => Goal::Module,
                    Program::Script(_) => Goal::Script,
                }),
                program,
                typescript: syntax.typescript(),
                role: Role::Plain,
                is_template: false,
                variables: Span::default(),
                stack: observer.stack_need(),
            });
            let mut attempt = ParseAttempt {
                script: script.filter(|_| !faults.is_fatal),
                faults,
                comments: std::mem::take(&mut observer.comments),
                has_jsx: observer.has_jsx,
                abandoned: None,
            };
            if let Some(error) = attempt.stopped_at() {
                attempt.abandoned = speculation::around(text, &observer.rewinds, error.start);
            }
            attempt
        })
    }

    /// swc has no options for some of these in Flow, but its parser obeys the flags.
    fn flags(self) -> SyntaxFlags {
        let mut flags = self.language.syntax().into_flags()
            | SyntaxFlags::AUTO_ACCESSORS
            | SyntaxFlags::EXPLICIT_RESOURCE_MANAGEMENT;
        if matches!(self.language, Language::JavaScript | Language::Flow) {
            flags.set(SyntaxFlags::EXPORT_DEFAULT_FROM, self.extensions.export_default_from);
        }
        flags
    }
}

/// Empties swc's thread-local store of interned strings when it is dropped.
///
/// swc puts regular expressions, dotted JSX tags and JSX text with entities there and never removes
/// them, and each would keep the whole slab that it lies in. A tree has its own references to the
/// strings that it uses, so it stays valid.
struct ClearAtomStore;

impl Drop for ClearAtomStore {
    fn drop(&mut self) {
        swc_atoms::hstr::drop_global_atom_store();
    }
}
