//! jsvet's own JSON. Fields may be added within a version, never changed or removed.

use std::io::{self, Write};

use serde::Serialize;

use super::{NamedFile, Report, Summary, write_json};
use crate::diagnostic::{Diagnostic, Fix, Safety};
use crate::source::source_map::Origin;
use crate::source::{Position, SourceFile, Span};

pub fn write(report: Report, out: &mut dyn Write) -> io::Result<()> {
    let files = report.files();
    let diagnostics = files.iter().flat_map(|named| {
        named.file.diagnostics.iter().map(move |found| JsonDiagnostic::new(report, named, found))
    });
    let problems = report
        .outcome
        .problems
        .iter()
        .map(|problem| JsonProblem { file: report.name(&problem.path), message: &problem.message });
    let document = Document {
        version: 1,
        diagnostics: diagnostics.collect(),
        problems: problems.collect(),
        summary: report.summary(),
    };
    write_json(out, &document)
}

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    diagnostics: Vec<JsonDiagnostic<'a>>,
    problems: Vec<JsonProblem<'a>>,
    summary: Summary,
}

#[derive(Serialize)]
struct JsonDiagnostic<'a> {
    rule: &'a str,
    severity: &'a str,
    message: &'a str,
    help: Option<&'a str>,
    file: &'a str,
    #[serde(flatten)]
    range: Range,
    #[serde(skip_serializing_if = "Option::is_none")]
    original: Option<&'a Origin>,
    evidence: Vec<JsonEvidence<'a>>,
    fixes: Vec<JsonFix<'a>>,
}

impl<'a> JsonDiagnostic<'a> {
    fn new(report: Report<'a>, named: &'a NamedFile<'a>, diagnostic: &'a Diagnostic) -> Self {
        let source = &named.file.source;
        let evidence = report.evidence(named.file, diagnostic).map(|placed| JsonEvidence {
            message: &placed.evidence.message,
            file: report.name(placed.path),
            range: Range::new(placed.source, placed.evidence.span),
        });
        Self {
            rule: diagnostic.rule.name,
            severity: diagnostic.severity.name(),
            message: &diagnostic.message,
            help: diagnostic.help.as_deref(),
            file: &named.name,
            range: Range::new(source, diagnostic.span),
            original: diagnostic.origin.as_deref(),
            evidence: evidence.collect(),
            fixes: diagnostic.fixes.iter().map(|fix| JsonFix::new(source, fix)).collect(),
        }
    }
}

#[derive(Serialize)]
struct JsonEvidence<'a> {
    message: &'a str,
    file: String,
    #[serde(flatten)]
    range: Range,
}

#[derive(Serialize)]
struct JsonFix<'a> {
    title: &'a str,
    safe: bool,
    edits: Vec<JsonEdit<'a>>,
}

impl<'a> JsonFix<'a> {
    fn new(source: &SourceFile, fix: &'a Fix) -> Self {
        let edits = fix.edits.iter();
        Self {
            title: &fix.title,
            safe: fix.safety == Safety::Safe,
            edits: edits
                .map(|edit| JsonEdit { range: Range::new(source, edit.span), text: &edit.text })
                .collect(),
        }
    }
}

#[derive(Serialize)]
struct JsonEdit<'a> {
    #[serde(flatten)]
    range: Range,
    text: &'a str,
}

#[derive(Serialize)]
struct JsonProblem<'a> {
    file: String,
    message: &'a str,
}

#[derive(Serialize)]
struct Range {
    start: Position,
    end: Position,
}

impl Range {
    fn new(source: &SourceFile, span: Span) -> Self {
        Self { start: source.position(span.start), end: source.position(span.end) }
    }
}
