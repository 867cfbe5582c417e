//! Findings in LSP's terms.

use gen_lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, Location, Position, Range,
};

use super::capabilities::Client;
use super::document::Document;
use super::positions::Ranges;
use super::workspace::Workspace;
use crate::config::ConfigError;
use crate::diagnostic::{Diagnostic, Evidence, Severity};
use crate::report::message_with_help;

const SOURCE: &str = "jsvet";

/// Converts the findings of one document.
pub struct Presenter<'a> {
    pub workspace: &'a Workspace,
    pub document: &'a Document,
    pub ranges: Ranges<'a>,
    pub client: Client,
}

impl<'a> Presenter<'a> {
    pub fn new(workspace: &'a Workspace, document: &'a Document, client: Client) -> Self {
        Self { workspace, document, ranges: Ranges::new(&document.source, client.encoding), client }
    }

    pub fn all(&self) -> Vec<lsp::Diagnostic> {
        let Some(findings) = &self.document.findings else { return Vec::new() };
        let problems = findings.problems.iter().map(|problem| failure(Range::default(), problem));
        findings.diagnostics.iter().map(|found| self.one(found)).chain(problems).collect()
    }

    pub fn one(&self, found: &Diagnostic) -> lsp::Diagnostic {
        let related = || found.evidence.iter().filter_map(|it| self.related(it)).collect();
        lsp::Diagnostic {
            range: self.ranges.of(found.span),
            severity: Some(severity(found.severity)),
            code: Some(found.rule.name.to_owned().into()),
            source: Some(SOURCE.to_owned()),
            message: message_with_help(found, "\n").into(),
            related_information: self.client.takes_related_information.then(related),
            ..Default::default()
        }
    }

    fn related(&self, evidence: &Evidence) -> Option<DiagnosticRelatedInformation> {
        let (uri, range) = match &evidence.file {
            Some(path) => {
                let source = self.document.findings.as_ref()?.sources.get(path)?;
                (
                    self.workspace.uri_of(path),
                    Ranges::new(source, self.client.encoding).of(evidence.span),
                )
            }
            None => (self.document.uri.clone(), self.ranges.of(evidence.span)),
        };
        let message = evidence.message.clone();
        Some(DiagnosticRelatedInformation { location: Location { uri, range }, message })
    }
}

/// Marks the whole line of the fault.
pub fn of_configuration(error: &ConfigError) -> lsp::Diagnostic {
    let line = error.position.map_or(0, |position| position.line.saturating_sub(1));
    let start_of = |line| Position { line, character: 0 };
    failure(Range { start: start_of(line), end: start_of(line + 1) }, &error.message)
}

fn failure(range: Range, message: &str) -> lsp::Diagnostic {
    lsp::Diagnostic {
        range,
        severity: Some(DiagnosticSeverity::Error),
        source: Some(SOURCE.to_owned()),
        message: message.to_owned().into(),
        ..Default::default()
    }
}

fn severity(severity: Severity) -> DiagnosticSeverity {
    match severity {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
    }
}
