//! What `check` looks at: files on the disk, git's index, recent changes or standard input.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::options::{absolute, roots};
use crate::diagnostic::Family;
use crate::git::{Changes, Index, Repository};
use crate::project::{Breadth, Discovery, FileReport, Problem, Project};
use crate::source::{Disk, Files, MAX_FILE_BYTES, Overlay, SourceFile, relative};

#[derive(clap::Args)]
pub struct SelectionFlags {
    /// Files and directories, or `-` for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Check the staged files as they are in git's index
    #[arg(long, conflicts_with = "fix", help_heading = "Input")]
    staged: bool,

    /// Report only what is on lines changed since this git revision
    #[arg(long, value_name = "REV", help_heading = "Input")]
    since: Option<String>,

    /// Check standard input as if it were this file
    #[arg(long, value_name = "NAME", conflicts_with_all = ["staged", "since"])]
    #[arg(help_heading = "Input")]
    stdin_filename: Option<PathBuf>,
}

pub struct Selection {
    pub files: Arc<dyn Files>,
    pub roots: Vec<PathBuf>,
    /// The text of the only root, when that came from standard input.
    pub stdin: Option<Arc<SourceFile>>,
    /// The files that git names, when those replace a walk.
    candidates: Option<Vec<PathBuf>>,
    changes: Option<Changes>,
}

impl SelectionFlags {
    pub fn select(self, cwd: &Path) -> Result<Selection, Failure> {
        let mut selection = Selection {
            files: Arc::new(Disk),
            roots: roots(cwd, &self.paths),
            stdin: None,
            candidates: None,
            changes: None,
        };
        let uses_git = self.staged || self.since.is_some();
        let is_dash = |path: &PathBuf| path == Path::new("-");
        if self.stdin_filename.is_some() || self.paths.iter().any(is_dash) {
            let name = self.stdin_filename.as_deref();
            // Editors' wrappers often name the file, or its project, once more.
            let repeats_name = |path| {
                name.is_some_and(|name| absolute(cwd, name).starts_with(absolute(cwd, path)))
            };
            if uses_git || !self.paths.iter().all(|path| is_dash(path) || repeats_name(path)) {
                return Err(Failure::new("standard input cannot be checked along with files"));
            }
            selection.read_stdin(absolute(cwd, name.unwrap_or(Path::new("stdin.js"))), cwd)?;
        } else if uses_git {
            selection.ask_git(&Repository::find(cwd)?, self.staged, self.since.as_deref())?;
        }
        Ok(selection)
    }
}

impl Selection {
    fn read_stdin(&mut self, path: PathBuf, cwd: &Path) -> Result<(), Failure> {
        let failure = |reason| Failure::new(format!("{} {reason}", relative(&path, cwd)));
        let mut bytes = Vec::new();
        let reading = io::stdin().take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
        reading.map_err(|error| failure(format!("cannot be read: {error}")))?;
        let source =
            Arc::new(SourceFile::decode(bytes).map_err(|error| failure(error.to_string()))?);
        let mut overlay = Overlay::new(self.files.clone());
        overlay.insert(path.clone(), source.clone());
        self.files = Arc::new(overlay);
        self.roots = vec![path];
        self.stdin = Some(source);
        Ok(())
    }

    fn ask_git(
        &mut self,
        repository: &Repository,
        is_staged: bool,
        since: Option<&str>,
    ) -> Result<(), Failure> {
        let compare = if is_staged { Changes::in_index } else { Changes::in_work_tree };
        self.changes = since.map(|revision| compare(repository, revision)).transpose()?;
        let mut candidates = match &self.changes {
            Some(changes) => changes.paths().cloned().collect(),
            None => repository.staged()?,
        };
        if is_staged {
            let index = Index::new(repository)?;
            candidates.retain(|path| index.has_file(path));
            self.files = Arc::new(index);
        }
        self.candidates = Some(candidates);
        Ok(())
    }

    /// The paths that are checked because they were named, rather than because git lists them.
    pub fn named(&self) -> impl Iterator<Item = &PathBuf> {
        self.roots.iter().filter(|_| self.candidates.is_none())
    }

    pub fn discover(&self, project: &Project) -> Discovery {
        let Some(candidates) = &self.candidates else {
            let mut found = project.discover(&self.roots, Breadth::WithMinified);
            // With no file to trip over it, a broken jsvet.toml would pass unseen.
            if found.files.is_empty() {
                let settings = self.roots.iter().map(|root| project.settings(&root.join("*")));
                found.problems.extend(settings.filter_map(Result::err).map(Problem::from));
            }
            return found;
        };
        let is_wanted = |path: &&PathBuf| {
            self.roots.iter().any(|root| path.starts_with(root))
                && project.holds_code(path)
                && !project.is_excluded(path)
        };
        let is_missing = |root: &&PathBuf| self.files.entry(root).is_none() && !root.exists();
        let missing: Vec<_> = self.roots.iter().filter(is_missing).cloned().collect();
        Discovery {
            files: candidates.iter().filter(is_wanted).cloned().collect(),
            ..project.discover(&missing, Breadth::Sources)
        }
    }

    /// Drops the findings that `--since` leaves out.
    pub fn narrow(&self, files: &mut [FileReport]) {
        let Some(changes) = &self.changes else { return };
        for FileReport { path, source, diagnostics, has_syntax_errors, .. } in files {
            let lines = changes.lines(path, source);
            // A removed bracket shows far from its line, and hides every other finding.
            let is_broken = *has_syntax_errors && lines.file_differs;
            diagnostics.retain(|found| {
                lines.contains(source.line_index(found.span.start))
                    || (is_broken && found.rule.family == Family::Meta)
            });
        }
    }
}
