//! A reserved word as an unquoted key or after a dot.

use rustc_hash::FxHashSet;

use super::rule::{Context, Findings, Hook, Rule};
use super::trivia::code_before;
use crate::builtins::{Level, is_es3_reserved};
use crate::config::RuleLevel;
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::semantic::{Access, Expr, Model, NameId, ObjectKind, Spelling};
use crate::source::Span;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "reserved-property",
        family: Family::Reserved,
        severity: Severity::Error,
        fix: Some(Safety::Safe),
        summary: "A reserved word as an unquoted key or after a dot, which ES3 engines refuse",
        page: include_str!("../../rules/reserved-property.md"),
        aliases: &[
            "quote-props",
            "dot-notation",
            "no-reserved-keys",
            "es/no-keyword-properties",
            "es-x/no-keyword-properties",
        ],
        outranks: &[],
    },
    applies: |context| is_asked_for(context) || may_be_for_old_engine(context),
    hooks: &[Hook::File(check)],
};

/// One property whose name is a reserved word.
struct Occurrence {
    name: NameId,
    span: Span,
    spelling: Spelling,
    defines: bool,
}

fn is_asked_for(context: &Context) -> bool {
    context.environment.level == Level::Es3
        || matches!(context.settings.severity(&RULE.info), RuleLevel::Set(_))
}

fn may_be_for_old_engine(context: &Context) -> bool {
    let model = context.model;
    !context.environment.is_declared
        && !context.environment.is_jvm_guess
        && !model.is_typescript()
        && model.features().iter().all(|(feature, _)| feature.level() <= Level::Es5)
        && !model.knows_modules()
}

fn check(context: &Context, out: &mut Findings) {
    let mut occurrences = occurrences(context.model);
    let mut severity = Severity::Error;
    if !is_asked_for(context) {
        // A name that the file does not define, like a promise's `catch`, shows a newer engine.
        let defined: FxHashSet<_> =
            occurrences.iter().filter(|it| it.defines).map(|it| it.name).collect();
        occurrences.retain(|occurrence| defined.contains(&occurrence.name));
        severity = Severity::Warning;
    }
    for occurrence in occurrences {
        if matches!(occurrence.spelling, Spelling::Key | Spelling::Dotted) {
            out.report(Diagnostic { severity, ..finding(context, &occurrence) });
        }
    }
}

fn occurrences(model: &Model) -> Vec<Occurrence> {
    let members = model.nodes().filter_map(|(id, node)| match node.expr {
        Expr::Member { name, spelling, access, .. } if access != Access::Type => Some(Occurrence {
            name,
            span: model.property_span(id),
            spelling,
            defines: access == Access::Write,
        }),
        _ => None,
    });
    let objects = model.objects().iter().filter(|object| object.kind != ObjectKind::Type);
    let keys = objects.flat_map(|object| &model[object.properties]).filter_map(|property| {
        Some(Occurrence {
            name: property.name?,
            span: property.key,
            spelling: property.spelling,
            defines: true,
        })
    });
    members.chain(keys).filter(|occurrence| is_es3_reserved(&model[occurrence.name])).collect()
}

fn finding(context: &Context, &Occurrence { name, span, spelling, .. }: &Occurrence) -> Diagnostic {
    let word = &context.model[name];
    let is_dotted = spelling == Spelling::Dotted;
    let written = if is_dotted { format!("['{word}']") } else { format!("'{word}'") };
    let edits = match is_dotted {
        // With an escape in the word, its place is not known exactly.
        _ if context.text.get(span.range()) != Some(word) => None,
        true => dot_before(context, span.start),
        false => Some(Vec::new()),
    };
    let fix = edits.map(|mut edits| {
        edits.push(Edit::replace(span, &written));
        Fix::new(Safety::Safe, format!("Write `{written}`"), edits)
    });
    Diagnostic::new(
        &RULE.info,
        span,
        format!("`{word}` is a reserved word, which ES3 engines refuse as a property name"),
    )
    .with_help(format!("write `{written}`"))
    .with_fixes(fix)
}

/// The edits that clear the way for a bracket: the dot goes, unless it is part of `?.`.
fn dot_before(context: &Context, word: u32) -> Option<Vec<Edit>> {
    let before = code_before(context, word as usize);
    let dot = before.strip_suffix('.')?.len();
    Some(if before.ends_with("?.") {
        Vec::new()
    } else {
        vec![Edit::replace(Span::from(dot..dot + 1), "")]
    })
}
