//! What `check` looks at: files on the disk, git's index, recent changes or standard input.

use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::input::{Input, InputFlags, STDIN_WITH_FILES};
use crate::affected::Affected;
use crate::diagnostic::{Diagnostic, Family};
use crate::git::{Changes, Index, Repository};
use crate::project::{Breadth, Discovery, FileReport, Outcome, PathGlob, Problem, Project};
use crate::source::{Files, SourceFile};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("git").multiple(true).conflicts_with("stdin_filename"))]
pub struct SelectionFlags {
    #[command(flatten)]
    pub input: InputFlags,

    /// Check the staged files as they are in git's index
    #[arg(long, group = "git", conflicts_with = "fix", help_heading = "Input")]
    staged: bool,

    /// Report only what is on lines changed since this git revision
    #[arg(long, group = "git", value_name = "REV", help_heading = "Input")]
    since: Option<String>,

    /// With --staged or --since: also report what the change breaks elsewhere
    #[arg(long, requires = "git", help_heading = "Input")]
    affected: bool,
}

pub struct Selection {
    pub files: Arc<dyn Files>,
    pub roots: Vec<PathBuf>,
    /// The text of the only root, when that came from standard input.
    pub stdin: Option<Arc<SourceFile>>,
    change: Option<Change>,
}

/// What git names in place of a walk.
struct Change {
    repository: Repository,
    changes: Arc<Changes>,
    /// Of a changed file, only the changed lines are reported.
    is_by_line: bool,
    wants_affected: bool,
    affected: Option<Affected>,
}

impl SelectionFlags {
    pub fn select(&self, cwd: &Path) -> Result<Selection, Failure> {
        let uses_git = self.staged || self.since.is_some();
        if uses_git && self.input.is_stdin() {
            return Err(Failure::new(STDIN_WITH_FILES));
        }
        let Input { mut files, roots, stdin } = self.input.open(cwd)?;
        if !uses_git {
            return Ok(Selection { files, roots, stdin, change: None });
        }
        let repository = Repository::find(cwd)?;
        let compare = if self.staged { Changes::in_index } else { Changes::in_work_tree };
        let changes = Arc::new(compare(&repository, self.since.as_deref().unwrap_or("HEAD"))?);
        if self.staged {
            files = Arc::new(Index::new(&repository)?);
        }
        let roots = roots.iter().map(|root| repository.own_name(root)).collect();
        let (is_by_line, wants_affected) = (self.since.is_some(), self.affected);
        let change = Change { repository, changes, is_by_line, wants_affected, affected: None };
        Ok(Selection { files, roots, stdin, change: Some(change) })
    }
}

impl Selection {
    /// The paths that are checked because they were named, rather than because git lists them.
    pub fn named(&self) -> impl Iterator<Item = &PathBuf> {
        self.roots.iter().filter(|_| self.change.is_none())
    }

    pub fn warning(&self) -> Option<&str> {
        self.change.as_ref()?.changes.warning.as_deref()
    }

    pub fn discover(&mut self, project: &Project) -> Result<Discovery, Failure> {
        let Some(change) = &mut self.change else {
            let mut found = project.discover(&self.roots, Breadth::WithMinified);
            // With no file to check, a broken jsvet.toml would go unreported.
            if found.files.is_empty() {
                let settings = self.roots.iter().map(|root| project.settings(&root.join("*")));
                found.problems.extend(settings.filter_map(Result::err).map(Problem::from));
            }
            return Ok(found);
        };
        if change.wants_affected {
            let tracked = change.repository.tracked()?;
            change.affected = Some(Affected::new(project, change.changes.clone(), tracked)?);
        }
        let is_there = |path: &Path| self.files.entry(path).is_some();
        let absent = self.roots.iter().filter(|root| !is_there(root) && !root.exists());
        let (mut globs, mut missing) = (Vec::new(), Vec::new());
        for root in absent {
            match PathGlob::of(root) {
                Some(glob) => globs.push(glob),
                None => missing.push(root.clone()),
            }
        }
        let is_wanted = |path: &&PathBuf| {
            (self.roots.iter().any(|it| path.starts_with(it))
                || globs.iter().any(|it| it.holds(path)))
                && is_there(path)
        };
        let paths = change.changes.paths().chain(change.affected.iter().flat_map(Affected::paths));
        let mut found = project.discover_among(paths.filter(is_wanted).collect());
        found.problems = project.discover(&missing, Breadth::Sources).problems;
        Ok(found)
    }

    /// Drops the findings that are not the change's.
    pub fn narrow(&self, outcome: &mut Outcome) {
        let Some(Change { changes, is_by_line, affected, .. }) = &self.change else { return };
        let mut others = Vec::new();
        for file in &mut outcome.files {
            let (own, rest): (_, Vec<_>) = match changes.touches(&file.path) {
                false => (Vec::new(), mem::take(&mut file.diagnostics)),
                true if *is_by_line => split_by_line(file, changes),
                true => continue,
            };
            file.diagnostics = own;
            others.extend(
                (!rest.is_empty()).then(|| FileReport { diagnostics: rest, ..file.clone() }),
            );
        }
        if let Some(affected) = affected {
            affected.restore_caused(others, outcome);
        }
    }
}

/// The findings on changed lines, and the rest.
fn split_by_line(file: &mut FileReport, changes: &Changes) -> (Vec<Diagnostic>, Vec<Diagnostic>) {
    let diff = changes.lines(&file.path, &file.source);
    // A removed bracket shows far from its line, and hides every other finding.
    let is_broken = file.has_syntax_errors && !diff.hunks.is_empty();
    mem::take(&mut file.diagnostics).into_iter().partition(|found| {
        diff.old_line(file.source.line_index(found.span.start)).is_none()
            || (is_broken && found.rule.family == Family::Meta)
    })
}
