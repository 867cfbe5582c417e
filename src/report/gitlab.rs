//! GitLab's code quality report, a subset of Code Climate's format.

use std::io::{self, Write};

use serde::Serialize;

use super::identity::Fingerprints;
use super::{NamedFile, Report, message_with_help, write_json};
use crate::diagnostic::Severity;

pub fn write(report: Report, out: &mut dyn Write) -> io::Result<()> {
    let files = report.files();
    let mut issues = Vec::new();
    for NamedFile { name, file } in &files {
        let mut fingerprints = Fingerprints::new(name, &file.source);
        issues.extend(file.diagnostics.iter().map(|diagnostic| Issue {
            check_name: diagnostic.rule.name,
            description: message_with_help(diagnostic, "; "),
            fingerprint: fingerprints.next(diagnostic),
            severity: match diagnostic.severity {
                Severity::Error => "major",
                Severity::Warning => "minor",
            },
            location: Location {
                path: name,
                lines: Lines {
                    begin: file.source.position(diagnostic.span.start).line,
                    end: file.source.position(diagnostic.span.end).line,
                },
            },
        }));
    }
    write_json(out, &issues)
}

#[derive(Serialize)]
struct Issue<'a> {
    check_name: &'a str,
    description: String,
    fingerprint: String,
    severity: &'a str,
    location: Location<'a>,
}

#[derive(Serialize)]
struct Location<'a> {
    path: &'a str,
    lines: Lines,
}

#[derive(Serialize)]
struct Lines {
    begin: u32,
    end: u32,
}
