//! Standard syntax that is newer than the target.

use super::rhino_semantics;
use super::syntax_support::Syntax;
use crate::builtins::{Host, Level, is_es3_reserved};
use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::{BindingKind, Call, Feature, NodeId};
use crate::source::{FileKind, Span};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "unsupported-syntax",
        family: Family::Host,
        severity: Severity::Error,
        fix: Some(Safety::Safe),
        summary: "Standard syntax newer than the target",
        page: include_str!("../../../rules/unsupported-syntax.md"),
        aliases: &[],
        outranks: &[],
    },
    applies: |context| context.environment.level < Level::EsNext && !is_compiled(context),
    hooks: &[
        Hook::File(check_features),
        Hook::File(check_parameters),
        Hook::File(check_names),
        Hook::File(check_rhino),
        Hook::Call(check_arguments),
        Hook::Regex(check_regex),
        Hook::String(check_escapes),
    ],
};

/// TypeScript and components go through a compiler, which has a target of its own.
fn is_compiled(context: &Context) -> bool {
    context.model.is_typescript()
        || FileKind::of(&context.module.path).is_some_and(FileKind::is_component)
}

fn check_features(context: &Context, out: &mut Findings) {
    let is_refused = |feature| refusing_target(context, Syntax::of(feature)).is_some();
    let mut features = context.model.features().to_vec();
    features.sort_by_key(|&(feature, span)| (span.start, feature.level()));
    let (mut reported_at, mut class_end) = (None, 0);
    for (feature, span) in features {
        if feature == Feature::Class {
            class_end = class_end.max(span.end);
        }
        let is_part_of_refused = match feature {
            Feature::ClassField | Feature::PrivateName | Feature::StaticBlock => {
                is_refused(Feature::Class)
            }
            Feature::DestructuringDefault => is_refused(Feature::ObjectDestructuring),
            Feature::GeneratorMethod => is_refused(Feature::Generator),
            Feature::SuperProperty => {
                span.start < class_end || is_refused(Feature::ShorthandMethod)
            }
            _ => false,
        };
        if is_part_of_refused || reported_at == Some(span.start) {
            continue;
        }
        if let Some(finding) = finding(context, Syntax::of(feature), first_line(context, span)) {
            reported_at = Some(span.start);
            let finding = Diagnostic { extent: Some(span), ..finding };
            out.report(finding.with_fixes(
                (feature == Feature::TrailingCommaInObject).then(|| remove_comma(span)),
            ));
        }
    }
}

/// ES5 freed `char`, `int` and the other words that ES3 had kept for Java's sake.
fn check_names(context: &Context, out: &mut Findings) {
    let model = context.model;
    if context.environment.level > Level::Es3 {
        return;
    }
    for (_, binding) in model.bindings().filter(|(_, it)| is_es3_reserved(&model[it.name])) {
        if binding.kind != BindingKind::Type
            && let Some(finding) = finding(context, Syntax::RESERVED_NAME, binding.span)
        {
            out.report(finding);
        }
    }
}

fn check_regex(context: &Context, node: NodeId, pattern: &str, flags: &str, out: &mut Findings) {
    let span = context.model[node].span;
    if let Some(finding) =
        Syntax::of_regex(pattern, flags).find_map(|syntax| finding(context, syntax, span))
    {
        out.report(finding);
    }
}

fn check_escapes(context: &Context, node: NodeId, _: &str, out: &mut Findings) {
    let span = context.model[node].span;
    let written = &context.text[span.range()];
    let has_escape =
        written.starts_with(['"', '\'']) && written.split("\\\\").any(|part| part.contains("\\u{"));
    if has_escape && let Some(finding) = finding(context, Syntax::CODE_POINT_ESCAPE, span) {
        out.report(finding);
    }
}

fn check_arguments(context: &Context, call: &Call, out: &mut Findings) {
    if let Some(&last) = context.model[call.arguments].last() {
        check_comma(
            context,
            Syntax::CALL_COMMA,
            context.model[last].span.end,
            Some(context.model[call.node].span.end),
            out,
        );
    }
}

fn check_parameters(context: &Context, out: &mut Findings) {
    let model = context.model;
    for last in model.functions().filter_map(|(_, function)| model[function.parameters].last()) {
        let written_last = last
            .default
            .map(|default| model[default].span)
            .or(last.binding.map(|binding| model[binding].span));
        if let Some(span) = written_last {
            check_comma(context, Syntax::PARAMETER_COMMA, span.end, None, out);
        }
    }
}

/// Looks for `,)` after `offset`. A call's `)` must be its own, not that of a call around it.
fn check_comma(
    context: &Context,
    syntax: Syntax,
    offset: u32,
    list_end: Option<u32>,
    out: &mut Findings,
) {
    let end = list_end.map_or(context.text.len(), |end| end as usize);
    let rest = context.text.get(offset as usize..end).unwrap_or_default().trim_start();
    if rest.strip_prefix(',').is_some_and(|after| after.trim_start().starts_with(')')) {
        let comma = Span::from(end - rest.len()..end - rest.len() + 1);
        if let Some(finding) = finding(context, syntax, comma) {
            out.report(finding.with_fixes([remove_comma(comma)]));
        }
    }
}

/// Where a listed level refuses all of ES2015, that is the finding.
fn check_rhino(context: &Context, out: &mut Findings) {
    if super::failing_engine(context, super::RHINO).is_some()
        && refusing_target(context, Syntax::of(Feature::Const)).is_none()
    {
        rhino_semantics::check(context, &RULE.info, out);
    }
}

fn finding(context: &Context, syntax: Syntax, span: Span) -> Option<Diagnostic> {
    let message = format!("{} cannot parse {}", refusing_target(context, syntax)?, syntax.name);
    let finding = Diagnostic::new(&RULE.info, span, message)
        .with_label(format!("needs {}", syntax.level.name()));
    Some(finding.with_help(super::help_with_release(
        context,
        syntax.instead,
        syntax.added_to_rhino_in,
    )))
}

/// The name of the target that does not take the syntax.
fn refusing_target(context: &Context, syntax: Syntax) -> Option<String> {
    let environment = context.environment;
    let is_released = |release| release <= context.settings.rhino_version();
    let takes = |host| match host {
        Host::Nashorn if environment.level < Level::Es2015 => syntax.level <= Level::Es5,
        Host::Rhino if syntax.added_to_rhino_in.is_some_and(is_released) => true,
        _ => syntax.taken_by.contains(host),
    };
    if let Some(host) = super::old_engines(context).find(|&host| !takes(host)) {
        return Some(super::engine_title(context, host));
    }
    let ceiling = super::level_ceiling(context)?;
    (syntax.level > ceiling).then(|| format!("an {} engine", ceiling.name()))
}

/// Marking a whole class or function would fill the screen.
fn first_line(context: &Context, span: Span) -> Span {
    const MARKED: usize = 200;
    let text = &context.text[span.range()];
    let end = text
        .char_indices()
        .find(|&(index, character)| index >= MARKED || matches!(character, '\n' | '\r'));
    end.map_or(span, |(index, _)| Span::new(span.start, span.start + index as u32))
}

fn remove_comma(comma: Span) -> Fix {
    Fix::new(Safety::Safe, "Remove the comma", [Edit::replace(comma, "")])
}
