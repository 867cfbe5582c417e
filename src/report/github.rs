//! Workflow commands, which GitHub Actions turns into annotations.

use std::io::{self, Write};

use super::{NamedFile, Printable, Report};

pub fn write(report: Report, out: &mut dyn Write) -> io::Result<()> {
    for NamedFile { name, file } in report.files() {
        let name = escape_property(&name);
        for diagnostic in &file.diagnostics {
            let start = file.source.position(diagnostic.span.start);
            let end = file.source.position(diagnostic.span.end);
            let severity = diagnostic.severity.name();
            write!(out, "::{severity} file={name},line={}", start.line)?;
            // GitHub takes columns only for an annotation on a single line.
            if start.line == end.line {
                write!(out, ",col={},endColumn={}", start.column, end.column)?;
            }
            write!(out, ",endLine={},title=jsvet ({})", end.line, diagnostic.rule.name)?;
            writeln!(out, "::{}", escape_data(&super::message_with_help(diagnostic, "\n")))?;
        }
    }
    for problem in &report.outcome.problems {
        let name = escape_property(&report.name(&problem.path));
        writeln!(out, "::error file={name},title=jsvet::{}", escape_data(&problem.message))?;
    }
    Ok(())
}

fn escape_data(text: &str) -> String {
    Printable(text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).to_string()
}

fn escape_property(text: &str) -> String {
    escape_data(text).replace(':', "%3A").replace(',', "%2C")
}
