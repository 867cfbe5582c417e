//! Checkstyle's XML, which many services take as a list of warnings.

use std::io::{self, Write};

use super::xml::{DECLARATION, Escaped};
use super::{NamedFile, Report, message_with_help};
use crate::diagnostic::Severity;
use crate::source::Position;

pub fn write(report: Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{DECLARATION}\n<checkstyle version=\"4.3\">")?;
    for NamedFile { name, file } in report.files_with_findings() {
        writeln!(out, r#"  <file name="{}">"#, Escaped(&name))?;
        for found in &file.diagnostics {
            let position = file.source.position(found.span.start);
            let source = format!("jsvet.{}", found.rule.name);
            write_error(out, position, found.severity, &message_with_help(found, "; "), &source)?;
        }
        writeln!(out, "  </file>")?;
    }
    for problem in &report.outcome.problems {
        let name = report.name(&problem.path);
        writeln!(out, r#"  <file name="{}">"#, Escaped(&name))?;
        let message = format!("{name} {}", problem.message);
        write_error(out, Position { line: 1, column: 1 }, Severity::Error, &message, "jsvet")?;
        writeln!(out, "  </file>")?;
    }
    writeln!(out, "</checkstyle>")
}

fn write_error(
    out: &mut dyn Write,
    Position { line, column }: Position,
    severity: Severity,
    message: &str,
    source: &str,
) -> io::Result<()> {
    let (severity, message) = (severity.name(), Escaped(message));
    write!(out, r#"    <error line="{line}" column="{column}" severity="{severity}""#)?;
    writeln!(out, r#" message="{message}" source="{source}"/>"#)
}
