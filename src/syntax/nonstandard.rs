//! Syntax that some engines take and the standard does not.

use crate::diagnostic::Fix;
use crate::source::Span;

/// One use of such syntax. The tree holds standard code of the same shape in its place.
#[derive(Clone, Debug)]
pub struct Nonstandard {
    pub form: Form,
    pub span: Span,
    pub fix: Option<Fix>,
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
    Comprehension,
    /// `let (a = 1) { }`
    LetBlock,
    /// `yield` in a function without `*`
    LegacyGenerator,
    /// E4X: `<a/>`, `list..item`, `item.@id`
    Xml,
    /// `# comment`
    HashComment,
    /// `<<EOF`
    Heredoc,
    /// `#include "a.jsx"`
    Directive,
}
