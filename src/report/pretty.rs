//! Each finding with its code, its evidence and its help.

use std::io;
use std::iter;
use std::path::Path;

use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::term::termcolor::WriteColor;
use codespan_reporting::{files, term};

use super::excerpt::{Excerpt, Excerpts};
use super::repeats::{Repeats, Showing};
use super::{NamedFile, Printable, Report};
use crate::diagnostic::{Diagnostic, Severity};
use crate::project::FileReport;
use crate::source::{SourceFile, Span};

pub fn write(report: Report, out: &mut dyn WriteColor) -> io::Result<()> {
    let config = term::Config::default();
    let mut repeats = Repeats::of(report);
    for NamedFile { file, .. } in report.files() {
        for diagnostic in &file.diagnostics {
            let (note, setting) = match repeats.showing(&file.path, diagnostic) {
                Showing::Alone => (None, None),
                Showing::ForAll { note, setting } => (Some(note), setting),
                Showing::Not => continue,
            };
            let help =
                setting.map(|line| format!("if a host provides it, put `{line}` in jsvet.toml"));
            let help = help.as_ref().or(diagnostic.help.as_ref()).map(|it| format!("help: {it}"));
            let (excerpts, labels) = lay_out(report, &marks(report, file, diagnostic));
            let shown = heading(diagnostic, note.into_iter().chain(help)).with_labels(labels);
            term::emit_to_write_style(out, &config, &excerpts, &shown).map_err(
                |error| match error {
                    files::Error::Io(error) => error,
                    other => io::Error::other(other),
                },
            )?;
        }
    }
    Ok(())
}

fn heading(
    diagnostic: &Diagnostic,
    notes: impl Iterator<Item = String>,
) -> codespan::Diagnostic<usize> {
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    let origin = diagnostic.origin.iter().map(|origin| format!("originally {origin}"));
    codespan::Diagnostic::new(severity)
        .with_code(diagnostic.rule.name)
        .with_message(Printable(&diagnostic.message))
        .with_notes_iter(notes.chain(origin).map(|note| Printable(&note).to_string()))
}

/// Code to underline, and the words beside it.
struct Mark<'a> {
    path: &'a Path,
    source: &'a SourceFile,
    span: Span,
    style: LabelStyle,
    message: &'a str,
}

fn marks<'a>(report: Report<'a>, file: &'a FileReport, found: &'a Diagnostic) -> Vec<Mark<'a>> {
    let primary = Mark {
        path: &file.path,
        source: &file.source,
        span: found.span,
        style: LabelStyle::Primary,
        message: found.label.as_deref().unwrap_or_default(),
    };
    let evidence = report.evidence(file, found).map(|placed| Mark {
        path: placed.path,
        source: placed.source,
        span: placed.evidence.span,
        style: LabelStyle::Secondary,
        message: &placed.evidence.message,
    });
    iter::once(primary).chain(evidence).collect()
}

/// Makes one excerpt for each file that the marks touch, and places the marks in them.
fn lay_out<'a>(report: Report, marks: &[Mark<'a>]) -> (Excerpts<'a>, Vec<Label<usize>>) {
    let mut excerpts = Vec::new();
    let mut labels = Vec::new();
    for (index, first) in marks.iter().enumerate() {
        let is_same_file = |mark: &&Mark| mark.path == first.path;
        if marks[..index].iter().any(|mark| is_same_file(&mark)) {
            continue;
        }
        let in_file = marks.iter().filter(is_same_file);
        let spans = in_file.clone().map(|mark| mark.span);
        let excerpt = Excerpt::new(&report.name(first.path), first.source, spans);
        labels.extend(in_file.map(|mark| {
            Label::new(mark.style, excerpts.len(), excerpt.range(mark.span))
                .with_message(Printable(mark.message))
        }));
        excerpts.push(excerpt);
    }
    (Excerpts(excerpts), labels)
}
