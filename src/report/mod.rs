//! Findings as people and programs read them, one file a format.

mod answers;
mod checkstyle;
mod concise;
mod excerpt;
mod github;
mod gitlab;
mod graph;
mod identity;
mod json;
mod junit;
mod pretty;
mod printable;
mod repeats;
mod sarif;
mod summary;
mod xml;

use std::io;
use std::path::{Path, PathBuf};

use codespan_reporting::term::termcolor::WriteColor;

pub use answers::{Shown, behaviour, write_answer_json, write_calls, write_deps, write_patches};
pub use graph::Graph;
pub use identity::{Identity, SYNTAX_ERROR};
pub use printable::{Printable, write_json};
pub use summary::{Count, Summary};

use crate::diagnostic::{Diagnostic, Evidence, RuleInfo};
use crate::project::{FileReport, Outcome};
use crate::source::{SourceFile, relative};

/// The outcome of a run, seen from a working directory.
#[derive(Clone, Copy)]
pub struct Report<'a> {
    pub outcome: &'a Outcome,
    pub cwd: &'a Path,
    /// Every rule, for the formats that describe them.
    pub rules: &'a [&'static RuleInfo],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Each finding with its code, evidence and help
    Pretty,
    /// One line a finding
    Concise,
    /// Everything, for scripts
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
    /// GitLab's code quality report
    Gitlab,
    /// JUnit XML, with a failed test for each finding
    Junit,
    /// Checkstyle XML
    Checkstyle,
}

impl Format {
    /// Whether other lines, such as a summary, may stand beside the findings.
    pub const fn is_log(self) -> bool {
        matches!(self, Self::Pretty | Self::Concise | Self::Github)
    }

    /// Whether no program reads it, so that counts may take the place of the findings.
    pub const fn is_for_people(self) -> bool {
        matches!(self, Self::Pretty | Self::Concise)
    }
}

impl<'a> Report<'a> {
    pub fn write(self, format: Format, out: &mut dyn WriteColor) -> io::Result<()> {
        match format {
            Format::Pretty => pretty::write(self, out),
            Format::Concise => concise::write(self, out),
            Format::Json => json::write(self, out),
            Format::Sarif => sarif::write(self, out),
            Format::Github => github::write(self, out),
            Format::Gitlab => gitlab::write(self, out),
            Format::Junit => junit::write(self, out),
            Format::Checkstyle => checkstyle::write(self, out),
        }
    }

    /// Says which findings the format has no room for, if any.
    pub fn omission(self, format: Format) -> Option<String> {
        (format == Format::Sarif).then(|| sarif::omission(self)).flatten()
    }

    /// Files with their names, in the order of those names.
    fn files(self) -> Vec<NamedFile<'a>> {
        let named = |file: &'a FileReport| NamedFile { name: self.name(&file.path), file };
        let mut files: Vec<_> = self.outcome.files.iter().map(named).collect();
        files.sort_by(|a, b| a.name.cmp(&b.name));
        files
    }

    fn files_with_findings(self) -> impl Iterator<Item = NamedFile<'a>> {
        self.files().into_iter().filter(|named| !named.file.diagnostics.is_empty())
    }

    fn diagnostics(self) -> impl Iterator<Item = &'a Diagnostic> {
        self.outcome.files.iter().flat_map(|file| &file.diagnostics)
    }

    fn name(self, path: &Path) -> String {
        relative(path, self.cwd)
    }

    /// The evidence of a finding in `file`, less any whose text is no longer at hand.
    fn evidence(
        self,
        file: &'a FileReport,
        diagnostic: &'a Diagnostic,
    ) -> impl Iterator<Item = PlacedEvidence<'a>> {
        diagnostic.evidence.iter().filter_map(move |evidence| {
            let (path, source) = match &evidence.file {
                Some(other) if *other != file.path => (other, self.outcome.sources.get(other)?),
                _ => (&file.path, &file.source),
            };
            Some(PlacedEvidence { path, source, evidence })
        })
    }
}

struct NamedFile<'a> {
    name: String,
    file: &'a FileReport,
}

struct PlacedEvidence<'a> {
    path: &'a PathBuf,
    source: &'a SourceFile,
    evidence: &'a Evidence,
}

/// The message and the help together, for formats with a single field of text.
pub fn message_with_help(diagnostic: &Diagnostic, separator: &str) -> String {
    match &diagnostic.help {
        Some(help) => format!("{}{separator}help: {help}", diagnostic.message),
        None => diagnostic.message.clone(),
    }
}
