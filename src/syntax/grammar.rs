//! One run of swc's parser over one script.

use swc_ecma_ast::Program;
use swc_ecma_parser::{EsSyntax, FlowSyntax, Parser, Syntax, TsSyntax};

use super::errors::{self, Faults};
use super::tap::Tap;
use super::{Comment, Goal, LimitError, Role, Script, stack};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) struct Grammar {
    pub language: Language,
    /// `None` leaves it to the code: a module if it has module syntax, else a script.
    pub goal: Option<Goal>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    /// With JSX, which React projects also put in `.js` files.
    JavaScript,
    Flow,
    TypeScript,
    Tsx,
    Declarations,
}

pub(super) struct Reading {
    /// `None` when the code is ungrammatical.
    pub script: Option<Script>,
    pub faults: Faults,
    /// As far as the parser got.
    pub comments: Vec<Comment>,
    pub regular_expressions: Vec<Span>,
}

impl Reading {
    pub fn is_clean(&self) -> bool {
        self.faults.errors.is_empty()
    }
}

impl Grammar {
    pub fn read(self, text: &str, code: Span) -> Result<Reading, LimitError> {
        stack::within_limits(|budget| {
            let syntax = self.language.syntax();
            let mut parser = Parser::new_from(Tap::new(text, code, syntax, budget));
            let outcome = match self.goal {
                None => parser.parse_program(),
                Some(Goal::Script) => parser.parse_script().map(Program::Script),
                Some(Goal::CommonJs) => parser.parse_commonjs().map(Program::Script),
                Some(Goal::Module) => parser.parse_module().map(Program::Module),
            };
            let recovered = parser.take_errors();
            let faults = errors::sift(text, code, outcome.as_ref().err(), &recovered);
            let tap = &mut parser.input_mut().iter;
            let script = outcome.ok().map(|program| Script {
                goal: self.goal.unwrap_or(match program {
                    Program::Module(_) => Goal::Module,
                    Program::Script(_) => Goal::Script,
                }),
                program,
                typescript: syntax.typescript(),
                role: Role::Plain,
                stack: tap.stack_need(),
            });
            Reading {
                script: script.filter(|_| !faults.is_fatal),
                faults,
                comments: std::mem::take(&mut tap.comments),
                regular_expressions: std::mem::take(&mut tap.regular_expressions),
            }
        })
    }
}

impl Language {
    fn syntax(self) -> Syntax {
        match self {
            Self::JavaScript => Syntax::Es(EsSyntax {
                jsx: true,
                decorators: true,
                decorators_before_export: true,
                import_attributes: true,
                auto_accessors: true,
                explicit_resource_management: true,
                ..EsSyntax::default()
            }),
            Self::Flow => Syntax::Flow(FlowSyntax {
                jsx: true,
                all: true,
                require_directive: false,
                enums: true,
                decorators: true,
                components: true,
                pattern_matching: true,
            }),
            Self::TypeScript | Self::Tsx | Self::Declarations => Syntax::Typescript(TsSyntax {
                tsx: self == Self::Tsx,
                dts: self == Self::Declarations,
                decorators: true,
                ..TsSyntax::default()
            }),
        }
    }
}
