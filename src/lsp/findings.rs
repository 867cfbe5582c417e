//! Findings in LSP's terms.

use serde_json::{Value, json};

use super::document::Document;
use super::positions::{Encoding, Ranges};
use super::protocol::{Position, Range};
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
    encoding: Encoding,
}

impl<'a> Presenter<'a> {
    pub fn new(workspace: &'a Workspace, document: &'a Document, encoding: Encoding) -> Self {
        Self { workspace, document, ranges: Ranges::new(&document.source, encoding), encoding }
    }

    pub fn all(&self) -> Vec<Value> {
        let Some(findings) = &self.document.findings else { return Vec::new() };
        let problems = findings.problems.iter().map(|problem| failure(Range::default(), problem));
        findings.diagnostics.iter().map(|found| self.one(found)).chain(problems).collect()
    }

    pub fn one(&self, found: &Diagnostic) -> Value {
        let related: Vec<_> = found.evidence.iter().filter_map(|it| self.related(it)).collect();
        json!({
            "range": self.ranges.of(found.span),
            "severity": severity_code(found.severity),
            "code": found.rule.name,
            "source": SOURCE,
            "message": message_with_help(found, "\n"),
            "relatedInformation": related,
        })
    }

    fn related(&self, evidence: &Evidence) -> Option<Value> {
        let (uri, range) = match &evidence.file {
            Some(path) => {
                let source = self.document.findings.as_ref()?.sources.get(path)?;
                (self.workspace.uri_of(path), Ranges::new(source, self.encoding).of(evidence.span))
            }
            None => (self.document.uri.clone(), self.ranges.of(evidence.span)),
        };
        Some(json!({ "location": { "uri": uri, "range": range }, "message": evidence.message }))
    }
}

/// Marks the whole line of the fault.
pub fn of_configuration(error: &ConfigError) -> Value {
    let line = error.position.map_or(0, |position| position.line.saturating_sub(1));
    let start_of = |line| Position { line, character: 0 };
    failure(Range { start: start_of(line), end: start_of(line + 1) }, &error.message)
}

fn failure(range: Range, message: &str) -> Value {
    let severity = severity_code(Severity::Error);
    json!({ "range": range, "severity": severity, "source": SOURCE, "message": message })
}

fn severity_code(severity: Severity) -> u8 {
    match severity {
        Severity::Error => 1,
        Severity::Warning => 2,
    }
}
