//! SARIF 2.1.0, which code-scanning services read.

use std::cell::RefCell;
use std::io::{self, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::identity::Fingerprints;
use super::{Count, NamedFile, Report, message_with_help, write_json};
use crate::diagnostic::{Diagnostic, Fix, RuleInfo, Severity};
use crate::source::{SourceFile, Span};

const ESCAPED_IN_URI: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// GitHub refuses a whole run that has more results.
const MOST_RESULTS: usize = 25_000;

pub fn write(report: Report, out: &mut dyn Write) -> io::Result<()> {
    let files = report.files();
    let findings = files.iter().flat_map(|named| {
        let mut fingerprints = Fingerprints::new(&named.name, &named.file.source);
        named.file.diagnostics.iter().map(move |found| (named, found, fingerprints.next(found)))
    });
    let mut room_for_warnings = MOST_RESULTS.saturating_sub(report.summary().errors);
    let kept = findings.filter(|(_, found, _)| match found.severity {
        Severity::Error => true,
        Severity::Warning => {
            room_for_warnings.checked_sub(1).inspect(|&left| room_for_warnings = left).is_some()
        }
    });
    let results = kept
        .take(MOST_RESULTS)
        .map(|(named, found, fingerprint)| result(report, named, found, &fingerprint));
    let run = Run {
        tool: json!({ "driver": {
            "name": "jsvet",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": report.rules.iter().map(|rule| descriptor(rule)).collect::<Value>(),
        }}),
        column_kind: "unicodeCodePoints",
        invocations: [invocation(report)],
        results: Streamed(RefCell::new(results)),
    };
    let schema = "https://json.schemastore.org/sarif-2.1.0.json";
    write_json(out, &Log { schema, version: "2.1.0", runs: [run] })
}

pub fn omission(report: Report) -> Option<String> {
    let excess = report.diagnostics().count().saturating_sub(MOST_RESULTS);
    (excess > 0).then(|| {
        let omitted = Count(excess, "finding");
        format!(
            "the SARIF report leaves out {omitted}, warnings first, because GitHub refuses more \
             than {MOST_RESULTS}; `--format json` has them all"
        )
    })
}

#[derive(Serialize)]
struct Log<Results> {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run<Results>; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Run<Results> {
    tool: Value,
    column_kind: &'static str,
    invocations: [Value; 1],
    results: Results,
}

/// An array whose items are made while it is written, since a result takes kilobytes as a `Value`.
struct Streamed<I>(RefCell<I>);

impl<I: Iterator<Item = Value>> Serialize for Streamed<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}

fn descriptor(rule: &RuleInfo) -> Value {
    // A page's first paragraph follows its title.
    let lines = rule.page.lines().skip(2).take_while(|line| !line.is_empty());
    let description = Vec::from_iter(lines).join(" ");
    json!({
        "id": rule.name,
        "name": rule.name,
        "shortDescription": { "text": rule.summary },
        "fullDescription": { "text": description },
        "help": { "text": rule.page, "markdown": rule.page },
        "defaultConfiguration": { "level": rule.severity.name() },
        "properties": { "tags": [rule.family.name()], "problem.severity": rule.severity.name() },
    })
}

fn invocation(report: Report) -> Value {
    let problems = &report.outcome.problems;
    let notifications = problems.iter().map(|problem| {
        let artifact = artifact(&report.name(&problem.path));
        json!({
            "level": "error",
            "message": message(&problem.message),
            "locations": [{ "physicalLocation": { "artifactLocation": artifact } }],
        })
    });
    let omission =
        omission(report).map(|it| json!({ "level": "warning", "message": message(&it) }));
    json!({
        "executionSuccessful": problems.is_empty(),
        "toolExecutionNotifications": notifications.chain(omission).collect::<Value>(),
    })
}

fn result(report: Report, named: &NamedFile, found: &Diagnostic, fingerprint: &str) -> Value {
    let NamedFile { name, file } = named;
    let related = report.evidence(file, found).enumerate().map(|(id, placed)| {
        let location = location(&report.name(placed.path), placed.source, placed.evidence.span);
        let message = message(&placed.evidence.message);
        json!({ "id": id, "message": message, "physicalLocation": location })
    });
    // GitHub shows a related location only where the message links to it.
    let links = report.evidence(file, found).enumerate().map(|(id, placed)| {
        format!("\n[{}]({id})", escape_braces(&escape_brackets(&placed.evidence.message)))
    });
    let (text, links) = (message_with_help(found, "\n"), String::from_iter(links));
    let message = if links.is_empty() {
        message(&text)
    } else {
        json!({ "text": escape_braces(&escape_brackets(&text)) + &links })
    };
    let fixes = found.fixes.iter().map(|repair| fix(name, &file.source, repair));
    json!({
        "ruleId": found.rule.name,
        "ruleIndex": report.rules.iter().position(|rule| rule.name == found.rule.name),
        "level": found.severity.name(),
        "message": message,
        "locations": [{ "physicalLocation": location(name, &file.source, found.span) }],
        "relatedLocations": related.collect::<Value>(),
        "partialFingerprints": { "jsvet/v1": fingerprint, "primaryLocationLineHash": fingerprint },
        "fixes": fixes.collect::<Value>(),
    })
}

fn fix(name: &str, source: &SourceFile, fix: &Fix) -> Value {
    let replacements = fix.edits.iter().map(|edit| {
        let deleted = region(source, edit.span);
        json!({ "deletedRegion": deleted, "insertedContent": { "text": edit.text } })
    });
    json!({
        "description": message(&fix.title),
        "artifactChanges": [{
            "artifactLocation": artifact(name),
            "replacements": replacements.collect::<Value>(),
        }],
    })
}

/// SARIF reads `[text](target)` in a message as a link, and `{0}` as a placeholder.
fn message(text: &str) -> Value {
    let text = if text.contains("](") { &escape_brackets(text) } else { text };
    json!({ "text": escape_braces(text) })
}

fn escape_brackets(text: &str) -> String {
    text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]")
}

fn escape_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn location(name: &str, source: &SourceFile, span: Span) -> Value {
    json!({ "artifactLocation": artifact(name), "region": region(source, span) })
}

fn artifact(name: &str) -> Value {
    json!({ "uri": utf8_percent_encode(name, ESCAPED_IN_URI).to_string() })
}

fn region(source: &SourceFile, span: Span) -> Value {
    let [start, end] = [span.start, span.end].map(|offset| source.position(offset));
    json!({
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_in_a_message_is_neither_link_nor_placeholder() {
        assert_eq!(message("a['b']")["text"], "a['b']");
        assert_eq!(message("a[b](c, {0})")["text"], r"a\[b\](c, {{0}})");
    }
}
