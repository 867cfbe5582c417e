//! Syntax that some engines take and the standard does not.

use crate::builtins::Level;
use crate::diagnostic::Fix;
use crate::source::Span;

/// One use of such syntax. The tree holds ES3 with the same scopes and values in its place.
#[derive(Clone, Debug)]
pub struct Nonstandard {
    pub form: Form,
    pub span: Span,
    /// Ways to say it in standard code, the best first.
    pub repairs: Vec<Repair>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `function (x) x * 2` and `get k() [1]`
    ExpressionClosure,
    /// `catch (e if c)`
    ConditionalCatch,
    /// `for each (x in list)`
    ForEach,
    /// `new Runnable() { run: f }`
    AnonymousClass,
    /// `[x * 2 for each (x in list)]`
    ArrayComprehension,
    /// `[for (x of list) x * 2]` and `(for (x of list) x * 2)`
    DraftComprehension,
    /// `(x * 2 for each (x in list))`
    GeneratorExpression,
    /// `let (a = 1) { }` and `let (a = 1) a`
    LetBlock,
    /// `yield` in a function without `*`
    LegacyGenerator,
    /// E4X: `<a/>`, `list..item`, `item.@id`
    Xml,
    /// `# comment`
    HashComment,
    /// `<<EOF`
    Heredoc,
    /// Backticks in Nashorn's scripting mode, which run a command.
    ShellCommand,
    /// `#include "a.jsx"`
    Directive,
    /// `"""text"""`
    TripleQuotes,
    /// `isReady && width = 10`
    LogicalAssignment,
    /// Alfresco's `<import resource="…">`
    Import,
    /// `fields('name') = value`
    CallAssignment,
    /// `function button::onclick() { }`
    EventFunction,
    /// `@cc_on`, `@if`, `@set`
    ConditionalCompilation,
}

/// A fix, with the targets on which it is right.
#[derive(Clone, Debug)]
pub struct Repair {
    pub fix: Fix,
    /// The language level of the code that it writes.
    pub level: Level,
    pub when: When,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    Always,
    /// The expression here is not a Java collection.
    NotJava(Span),
    OnGraalJs,
}

impl Repair {
    pub(super) fn anywhere(fix: Fix) -> Self {
        Self { fix, level: Level::Es3, when: When::Always }
    }

    pub(super) fn from_level(level: Level, fix: Fix) -> Self {
        Self { level, ..Self::anywhere(fix) }
    }

    pub(super) fn only(self, when: When) -> Self {
        Self { when, ..self }
    }
}
