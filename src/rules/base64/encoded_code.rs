//! Base64 that is decoded and run. The decoded code is checked like a file of its own.

use rustc_hash::FxHashSet;

use super::payload::{Decoded, Tracer, as_text};
use super::{DECODED_PER_SOURCE_BYTE, has_data_uri, may_decode};
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Severity};
use crate::rules::rule::{Checked, Context, File, Findings, Hook, Rule};
use crate::rules::{check_in, check_linked, settle};
use crate::semantic::infer::{Inference, Program};
use crate::semantic::{Call, CallKind, FunctionId, Model, Module, NodeId};
use crate::source::FileKind;
use crate::syntax::{self, ParseOptions};
use crate::words::leading_name;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "encoded-code",
        family: Family::Base64,
        severity: Severity::Warning,
        fix: None,
        summary: "Base64 that is decoded and evaluated",
        page: include_str!("../../../rules/encoded-code.md"),
        aliases: &[],
        outranks: &[],
    },
    applies: |context| may_decode(context) || has_data_uri(context),
    hooks: &[Hook::File(check)],
};

/// How many layers of code within code are checked.
const MAX_DEPTH: u8 = 4;
const MAX_DECODED_BYTES: usize = 1 << 20;
const PREVIEW_BYTES: usize = 60;
const PREFIX: &str = "in the decoded code, ";

fn check(context: &Context, out: &mut Findings) {
    let model = context.model;
    let mut tracer = Tracer::new(model, context.text.len() * DECODED_PER_SOURCE_BYTE);
    let mut outer_names = None;
    for call in model.calls() {
        let Some(code) = evaluated(model, call) else { continue };
        let Some(Decoded(bytes)) = tracer.trace(code) else { continue };
        let span = model[call.node].span;
        let is_small = |bytes: &Vec<u8>| bytes.len() <= MAX_DECODED_BYTES;
        let text = bytes.filter(|_| context.depth < MAX_DEPTH).filter(is_small).map(as_text);
        let label = match &text {
            Some(text) => format!("it starts: {}", first_line(text)),
            None => "the decoded code was not checked".to_owned(),
        };
        out.report(
            Diagnostic::new(&RULE.info, span, "this runs code that is hidden in base64")
                .with_label(label)
                .with_help("write the code out, or load it from a file"),
        );
        let Some(text) = text else { continue };

        let outer_names: &FxHashSet<_> = outer_names
            .get_or_insert_with(|| model.bindings().map(|(_, it)| &model[it.name]).collect());
        let parameters = model[call.arguments].iter().filter_map(|&node| model.string(node));
        let parameters: Vec<_> =
            parameters.flat_map(|list| list.split(',')).map(str::trim).collect();
        let relocate = |finding: Diagnostic| {
            let name = leading_name(text.get(finding.span.range())?);
            let is_ours =
                outer_names.contains(name) || parameters.contains(&name) || context.provides(name);
            if finding.rule.family == Family::Free && is_ours {
                return None;
            }
            let message = finding.message.trim_start_matches(PREFIX);
            Some(Diagnostic {
                span,
                extent: None,
                depends_on: None,
                message: format!("{PREFIX}{message}"),
                label: None,
                evidence: Vec::new(),
                fixes: Vec::new(),
                ..finding
            })
        };
        let Some(checked) = check_decoded(context, &text) else { continue };
        checked.diagnostics.into_iter().filter_map(relocate).for_each(|found| out.report(found));
        for deferred in checked.deferred {
            let Some(found) = relocate(deferred.diagnostic) else { continue };
            match deferred.signs.map(|signs| context.local_signs(signs.reference)) {
                Some(signs) => out.weigh_unless(deferred.unless, signs, found),
                None => out.report_unless(deferred.unless, found),
            }
        }
    }
}

fn first_line(code: &str) -> &str {
    let line = code.trim_start().lines().next().unwrap_or_default();
    &line[..line.floor_char_boundary(PREVIEW_BYTES)]
}

fn check_decoded(outer: &Context, text: &str) -> Option<Checked> {
    let Context { settings, environment, java_sources, .. } = *outer;
    let mut parsed = syntax::parse(text, FileKind::JavaScript, ParseOptions::default()).ok()?;
    let module = &Module { path: Default::default(), model: Model::build(&mut parsed, text) };
    let program = Program::without_imports();
    let mut context = Context::new(
        File { module, text, parsed: &parsed, settings, environment, java_sources },
        &program,
    );
    context.depth = outer.depth + 1;
    let mut checked = check_in(&context);
    // The value of an evaluated script's last statement is the value of the evaluation.
    let last = module.model[FunctionId::TOP_LEVEL].last_dropped.map(|last| module.model[last].span);
    checked
        .diagnostics
        .extend(check_linked(module, settings, Inference::new(&program)).diagnostics);
    checked.diagnostics.retain(|found| {
        found.rule.family != Family::Discarded || last.is_none_or(|last| !last.contains(found.span))
    });
    settle(&mut checked.diagnostics);
    Some(checked)
}

/// The argument that a call runs as code.
fn evaluated(model: &Model, call: &Call) -> Option<NodeId> {
    let arguments = &model[call.arguments];
    let first = *arguments.first()?;
    if call.kind == CallKind::Import {
        return Some(first);
    }
    let callee = model.origin(call.callee);
    match model.last_name(callee)? {
        "runInThisContext" | "runInNewContext" | "runInContext" | "compileFunction"
        | "globalEval" | "execScript" => Some(first),
        "Script" if call.kind == CallKind::New => Some(first),
        name @ ("eval" | "setTimeout" | "setInterval" | "importScripts" | "Worker") => {
            model.is_native(callee, &[name]).then_some(first)
        }
        "Function" if model.is_native(callee, &["Function"]) => arguments.last().copied(),
        _ => None,
    }
}
