//! Workflow commands, which GitHub Actions turns into annotations.

use std::io::{self, Write};

use super::{NamedFile, Printable, Report, message_with_help};

pub fn write(report: Report, out: &mut dyn Write) -> io::Result<()> {
    for NamedFile { name, file } in report.files() {
        let property = escape_property(&name);
        for diagnostic in &file.diagnostics {
            let start = file.source.position(diagnostic.span.start);
            let end = file.source.position(diagnostic.span.end);
            let severity = diagnostic.severity.name();
            write!(out, "::{severity} file={property},line={}", start.line)?;
            // GitHub takes columns only for an annotation on a single line.
            if start.line == end.line {
                write!(out, ",col={},endColumn={}", start.column, end.column)?;
            }
            write!(out, ",endLine={},title=jsvet ({})", end.line, diagnostic.rule.name)?;
            // The job's log shows the message alone, and GitHub keeps only a few annotations.
            let place = format!("{}:{start}: {}", Printable(&name), diagnostic.rule.name);
            let message = message_with_help(diagnostic, "\n");
            writeln!(out, "::{}: {}", escape_data(&place), escape_data(&message))?;
        }
    }
    for problem in &report.outcome.problems {
        let name = report.name(&problem.path);
        let message = escape_data(&format!("{} {}", Printable(&name), problem.message));
        writeln!(out, "::error file={},title=jsvet::{message}", escape_property(&name))?;
    }
    Ok(())
}

fn escape_data(text: &str) -> String {
    Printable(text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).to_string()
}

fn escape_property(text: &str) -> String {
    escape_data(text).replace(':', "%3A").replace(',', "%2C")
}
