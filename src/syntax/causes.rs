//! Rewords an error in code that would be right in another kind of file.

use super::grammar::{Grammar, ParseAttempt};
use super::language::Language;
use super::{Goal, SyntaxError};
use crate::source::Span;
use crate::words::{leading_name, trailing_name};

/// Names the cause when that is module syntax outside a module, a proposal, or types.
pub(super) fn explain(grammar: Grammar, text: &str, code: Span, attempt: &mut ParseAttempt) {
    let is_fatal = attempt.faults.is_fatal;
    let errors = &mut attempt.faults.errors;
    if blame_goal(grammar, text, code, errors) || !is_fatal {
        return;
    }
    for error in errors {
        if let Some(name) = default_exported_from(text, error) {
            error.message = format!(
                "`export {name} from` needs a Babel plugin: the standard has \
                 `export {{ default as {name} }} from`"
            );
        } else if grammar.language == Language::JavaScript && has_types(grammar, text, code) {
            error.message =
                "type syntax is not JavaScript: a Flow file needs a `// @flow` comment \
                             at the top, and TypeScript a `.ts` or `.tsx` name"
                    .to_owned();
        }
    }
}

/// Says whether it found an error that a module would not have.
fn blame_goal(grammar: Grammar, text: &str, code: Span, errors: &mut [SyntaxError]) -> bool {
    let remedy = match grammar.goal {
        Some(Goal::Script) => "needs `type=\"module\"` on its `<script>`",
        Some(Goal::CommonJs) => "needs a module, and a `.cjs` file is CommonJS",
        _ => return false,
    };
    if errors.iter().all(|error| module_syntax(text, error).is_none()) {
        return false;
    }
    // The other grammar's limits are no reason to withhold the error already found.
    let Ok(module) = Grammar { goal: Some(Goal::Module), ..grammar }.read(text, code) else {
        return false;
    };
    let mut is_blamed = false;
    for error in errors {
        let Some((keyword, what)) = module_syntax(text, error) else { continue };
        let others = &module.faults.errors;
        let next = others.get(others.partition_point(|it| it.span.start < keyword.start));
        let is_reached = module.stopped_at().is_none_or(|it| it.start > error.span.start);
        if is_reached && next.is_none_or(|it| it.span.start > error.span.start) {
            *error = SyntaxError { span: keyword, message: format!("{what} {remedy}") };
            is_blamed = true;
        }
    }
    is_blamed
}

/// The keyword at an error that only a module may have, and what to call it.
fn module_syntax(text: &str, error: &SyntaxError) -> Option<(Span, &'static str)> {
    let (before, rest) = text.split_at(error.span.start as usize);
    let before = before.trim_end();
    // Outside a module `await` is a name, so the parser stops at its operand.
    let (start, word) = match trailing_name(before) {
        word @ "await" => (before.len() - word.len(), word),
        _ => (error.span.start as usize, leading_name(rest)),
    };
    let (word, what) = match word {
        "await" => (word, "`await` outside a function"),
        "import" if rest.starts_with("import.meta") => ("import.meta", "`import.meta`"),
        "import" => (word, "`import`"),
        "export" => (word, "`export`"),
        _ => return None,
    };
    Some((Span::from(start..start + word.len()), what))
}

/// The name in `export name from 'module'`.
fn default_exported_from<'a>(text: &'a str, error: &SyntaxError) -> Option<&'a str> {
    let (before, rest) = text.split_at(error.span.start as usize);
    let name = leading_name(rest);
    let is_there = trailing_name(before.trim_end()) == "export"
        && leading_name(rest[name.len()..].trim_start()) == "from";
    (is_there && !name.is_empty()).then_some(name)
}

/// Whether all that is wrong with the code is that it has types.
fn has_types(grammar: Grammar, text: &str, code: Span) -> bool {
    // A fixed goal saves an editor one more parse of half-typed code.
    let goal = grammar.goal.or(Some(Goal::Module));
    let as_flow = Grammar { language: Language::Flow, goal, ..grammar };
    // In a project with Flow, that has been tried.
    !grammar.extensions.flow && as_flow.read(text, code).is_ok_and(|typed| typed.is_clean())
}
