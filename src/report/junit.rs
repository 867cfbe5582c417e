//! JUnit's XML: a suite for each file, and a failed test for each finding.

use std::io::{self, Write};

use super::xml::{DECLARATION, Escaped};
use super::{NamedFile, Report};

pub fn write(report: Report, out: &mut dyn Write) -> io::Result<()> {
    let (failures, errors) = (report.diagnostics().count(), report.outcome.problems.len());
    writeln!(out, "{DECLARATION}\n<testsuites {}>", totals("jsvet", failures, errors))?;
    for file in report.files_with_findings() {
        write_failures(&file, out)?;
    }
    for problem in &report.outcome.problems {
        let name = report.name(&problem.path);
        writeln!(out, "  <testsuite {}>", totals(&name, 0, 1))?;
        let (name, message) = (Escaped(&name), Escaped(&problem.message));
        writeln!(out, r#"    <testcase classname="{name}" name="{name} {message}">"#)?;
        writeln!(out, r#"      <error message="{message}">{name} {message}</error>"#)?;
        writeln!(out, "    </testcase>\n  </testsuite>")?;
    }
    if failures + errors == 0 {
        // Some services fail a build whose report has no test.
        writeln!(out, "  <testsuite {}>", totals("jsvet", 0, 0))?;
        writeln!(out, "    <testcase classname=\"jsvet\" name=\"no findings\"/>\n  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn write_failures(NamedFile { name, file }: &NamedFile, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "  <testsuite {}>", totals(name, file.diagnostics.len(), 0))?;
    let name = Escaped(name);
    let places = file
        .diagnostics
        .chunk_by(|a, b| (a.span.start, a.rule.name) == (b.span.start, b.rule.name));
    for (index, found) in places.flat_map(|at_one_place| at_one_place.iter().enumerate()) {
        let place = format!("{name}:{}", file.source.position(found.span.start));
        let (rule, level, message) =
            (found.rule.name, found.severity.name(), Escaped(&found.message));
        // GitLab shows only the first of the tests with one name.
        let repeat = if index > 0 { format!(" ({})", index + 1) } else { String::new() };
        writeln!(out, r#"    <testcase classname="{name}" name="{rule} at {place}{repeat}">"#)?;
        write!(out, r#"      <failure type="{level}" message="{message}">"#)?;
        write!(out, "{place}: {level}[{rule}]: {message}")?;
        if let Some(help) = &found.help {
            write!(out, "\nhelp: {}", Escaped(help))?;
        }
        writeln!(out, "</failure>\n    </testcase>")?;
    }
    writeln!(out, "  </testsuite>")
}

fn totals(name: &str, failures: usize, errors: usize) -> String {
    let tests = (failures + errors).max(1);
    format!(r#"name="{}" tests="{tests}" failures="{failures}" errors="{errors}""#, Escaped(name))
}
