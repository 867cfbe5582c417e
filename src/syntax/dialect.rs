//! Chooses the grammar for a script, and tries others only when that one fails.

use super::grammar::{Grammar, Language, Reading};
use super::{Goal, LimitError, ParseOptions, Parsed, Role, comments};
use crate::source::FileKind;
use crate::source::markup::InlineScript;

/// Adds one script of a file of the kind `file` to `parsed`.
pub(super) fn parse(
    text: &str,
    source: InlineScript,
    file: FileKind,
    options: ParseOptions,
    parsed: &mut Parsed,
) -> Result<(), LimitError> {
    let is_whole_file = !file.is_markup();
    let in_module_package = options.module_package && is_whole_file;
    let grammar = expected_grammar(&text[source.span.range()], source.kind, in_module_package);
    let mut reading = grammar.read(text, source.span)?;
    if reading.faults.has_stray_return && grammar.goal.is_none() && is_whole_file {
        let as_commonjs = Grammar { goal: Some(Goal::CommonJs), ..grammar };
        let other = as_commonjs.read(text, source.span)?;
        if other.faults.errors.len() < reading.faults.errors.len() && other.script.is_some() {
            reading = other;
        }
    }

    let Reading { script, faults, comments, .. } = reading;
    parsed.comments.extend(comments);
    parsed.errors.extend(faults.errors);
    parsed.is_complete &= script.is_some();
    parsed.scripts.extend(script.map(|mut script| {
        script.role = source.role;
        script.goal = settled_goal(script.goal, source, in_module_package);
        script
    }));
    Ok(())
}

fn expected_grammar(code: &str, kind: FileKind, in_module_package: bool) -> Grammar {
    let language = match kind {
        FileKind::Declaration => Language::Declarations,
        FileKind::Tsx => Language::Tsx,
        _ if kind.is_typescript() => Language::TypeScript,
        _ if has_flow_pragma(code) => Language::Flow,
        _ => Language::JavaScript,
    };
    let goal = match kind {
        FileKind::Module | FileKind::TypeScriptModule => Some(Goal::Module),
        FileKind::CommonJs => Some(Goal::CommonJs),
        FileKind::JavaScript if in_module_package => Some(Goal::Module),
        _ => None,
    };
    Grammar { language, goal }
}

fn has_flow_pragma(code: &str) -> bool {
    let mut tags = comments::header(code).split('@').skip(1);
    tags.any(|tag| {
        matches!(tag.split(|c: char| !c.is_alphanumeric()).next(), Some("flow" | "noflow"))
    })
}

/// Compiled code without module syntax still becomes whatever its name or its package says.
fn settled_goal(parsed_as: Goal, source: InlineScript, in_module_package: bool) -> Goal {
    match source.kind {
        _ if parsed_as != Goal::Script => parsed_as,
        FileKind::TypeScriptCommonJs => Goal::CommonJs,
        FileKind::Declaration => Goal::Script,
        _ if in_module_package || source.role != Role::Plain => Goal::Module,
        _ => Goal::Script,
    }
}
