//! One line a finding, in the form that editors and terminals turn into links.

use std::io;

use codespan_reporting::term::termcolor::{Color, ColorSpec, WriteColor};

use super::{NamedFile, Printable, Report};
use crate::diagnostic::Severity;
use crate::source::Position;

pub fn write(report: Report, out: &mut dyn WriteColor) -> io::Result<()> {
    for NamedFile { name, file } in report.files() {
        let name = Printable(name).to_string();
        for diagnostic in &file.diagnostics {
            let Position { line, column } = file.source.position(diagnostic.span.start);
            let color = match diagnostic.severity {
                Severity::Error => Color::Red,
                Severity::Warning => Color::Yellow,
            };
            write!(out, "{name}:{line}:{column}: ")?;
            out.set_color(ColorSpec::new().set_fg(Some(color)).set_bold(true).set_intense(true))?;
            write!(out, "{}[{}]", diagnostic.severity.name(), diagnostic.rule.name)?;
            out.reset()?;
            write!(out, ": {}", Printable(&diagnostic.message))?;
            if let Some(origin) = &diagnostic.origin {
                write!(out, " (originally {})", Printable(&origin.to_string()))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}
