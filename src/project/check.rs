//! Checks files package by package.
//!
//! Each file is first checked alone. Whoever finishes a package's last file links them all and
//! frees their models, while the other threads are already in the next package.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fs, mem};

use super::analysis::{Analysis, isolate};
use super::exclusion::Exclusion;
use super::imports::Linker;
use super::paths::kind_of;
use super::scope::{Facts, PendingFile};
use super::suppression::Suppressions;
use super::workers::lock;
use super::{FileReport, LeftOut, Outcome, Problem, Project, origins};
use crate::config::{Environment, Settings};
use crate::diagnostic::Diagnostic;
use crate::rules::{self, Checked, DeferredDiagnostic};
use crate::semantic::Module;
use crate::semantic::infer::{Inference, Program, ScriptGlobals};
use crate::source::SourceFile;
use crate::syntax::{Comment, Editable};

struct Job<'a> {
    path: &'a Path,
    settings: Arc<Settings>,
    bytes: u64,
}

/// The files under one root.
struct Group {
    size: usize,
    /// `None` stands for a file that was not checked.
    done: Mutex<Vec<Option<Unlinked>>>,
}

impl Group {
    /// Gives all the checked files once the last one is done.
    fn add(&self, file: Option<Unlinked>) -> Option<Vec<Unlinked>> {
        let mut done = lock(&self.done);
        done.push(file);
        (done.len() == self.size).then(|| mem::take(&mut *done).into_iter().flatten().collect())
    }
}

/// A file after the checks that need no other.
struct Unlinked {
    module: Module,
    facts: Facts,
    deferred: Vec<DeferredDiagnostic>,
    draft: Draft,
    /// Says where it has code that could not be read.
    unread: Option<String>,
}

/// A package after linking.
struct Linked {
    /// `None` stands for a file with nothing to report.
    reports: Vec<Result<Option<FileReport>, Problem>>,
    unfollowed: Vec<Problem>,
}

/// All that a file's report needs besides its model.
struct Draft {
    settings: Arc<Settings>,
    environment: Environment,
    diagnostics: Vec<Diagnostic>,
    suppressions: Suppressions,
    text: Text,
    notes: Vec<String>,
    source_map: Option<Comment>,
    has_syntax_errors: bool,
    is_foreign: bool,
    /// Where fixes may go, unless that is anywhere.
    editable: Option<Vec<Editable>>,
}

enum Text {
    Kept(SourceFile),
    /// Nothing was found so far. It is read again if linking finds something.
    Freed {
        length: usize,
    },
}

impl Project {
    /// Checks `paths`, and calls `progress` once for each.
    pub fn check(&self, paths: &[PathBuf], progress: &(dyn Fn() + Sync)) -> Outcome {
        let (jobs, problems) = self.plan(paths);
        let outcome = Mutex::new(Outcome { problems, ..Outcome::default() });
        self.workers.work_through(
            jobs,
            |(job, _)| job.bytes,
            |(job, group)| {
                let file = self.check_or_record(&job, &outcome);
                progress();
                let Some(files) = group.add(file) else { return };
                let Linked { reports, unfollowed } = self.link(&job.settings.root, files);
                let mut outcome = lock(&outcome);
                outcome.unfollowed.extend(unfollowed);
                for report in reports {
                    outcome.checked += usize::from(report.is_ok());
                    match report {
                        Ok(report) => outcome.files.extend(report),
                        Err(problem) => outcome.problems.push(problem),
                    }
                }
            },
        );
        self.complete(outcome.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// Orders the work so that the largest files start first and no thread ends up alone with one.
    fn plan<'a>(&self, paths: &'a [PathBuf]) -> (Vec<(Job<'a>, Arc<Group>)>, Vec<Problem>) {
        let prepare = |path: &'a PathBuf| {
            let bytes = fs::metadata(path).map_or(0, |metadata| metadata.len());
            Ok(Job { path, settings: self.config.settings(path)?, bytes })
        };
        let (mut by_root, mut problems) = (BTreeMap::<_, Vec<Job>>::new(), Vec::new());
        for job in self.workers.map(paths.iter().collect(), prepare) {
            match job {
                Ok(job) => {
                    by_root.entry(job.settings.root.as_os_str().to_owned()).or_default().push(job);
                }
                Err(problem) => problems.push(problem),
            }
        }
        let mut groups: Vec<_> = by_root.into_values().collect();
        groups.iter_mut().for_each(|jobs| jobs.sort_by_key(|job| Reverse(job.bytes)));
        groups.sort_by_key(|jobs| Reverse(jobs[0].bytes));
        let jobs = groups.into_iter().flat_map(|jobs| {
            let group = Arc::new(Group { size: jobs.len(), done: Mutex::default() });
            jobs.into_iter().map(move |job| (job, Arc::clone(&group)))
        });
        (jobs.collect(), problems)
    }

    /// Checks a file alone, or else records in `outcome` why it was not checked.
    fn check_or_record(&self, job: &Job, outcome: &Mutex<Outcome>) -> Option<Unlinked> {
        let check = || match self.read_own(job.path, &job.settings) {
            Ok(Ok(source)) => self.check_alone(job, source).map(Ok),
            Ok(Err(reason)) => Ok(Err(reason)),
            Err(error) => Err(Problem::new(job.path, error)),
        };
        match isolate(job.path, check) {
            Ok(Ok(mut file)) => {
                if let Some(what) = file.unread.take() {
                    lock(outcome).unread.push(Problem::new(job.path, what));
                }
                return Some(file);
            }
            Ok(Err(Exclusion::NoCode)) => {}
            Ok(Err(reason)) => {
                lock(outcome).left_out.push(LeftOut { path: job.path.to_owned(), reason });
            }
            Err(problem) => lock(outcome).problems.push(problem),
        }
        None
    }

    fn check_alone(&self, job: &Job, source: SourceFile) -> Result<Unlinked, Problem> {
        let settings = Arc::clone(&job.settings);
        let Analysis { module, source, parsed, environment } =
            self.analyse(job.path, source, &settings)?;
        let text = source.text();
        let Checked { diagnostics, deferred, .. } = rules::check_file(rules::File {
            module: &module,
            text,
            parsed: &parsed,
            settings: &settings,
            environment: &environment,
            java_sources: self,
        });
        let is_foreign = self.looks_foreign(job.path, text, &settings.root);
        let facts = Facts::of_text(text, &parsed, &module, is_foreign);
        let suppressions = Suppressions::read(text, &parsed, &module.model, &settings);
        let source_map = origins::map_comment(job.path, text, &parsed);
        let notes = Vec::from_iter(self.options.verbose.then(|| environment.describe()));
        let unread = parsed.unread.first().map(|first| {
            format!(
                "has code that jsvet cannot read, first on line {}",
                source.line_index(first.start) + 1
            )
        });
        let is_clean = diagnostics.is_empty() && deferred.is_empty() && notes.is_empty();
        let text = if is_clean { Text::Freed { length: text.len() } } else { Text::Kept(source) };
        let has_syntax_errors = !parsed.errors.is_empty();
        let draft = Draft {
            settings,
            environment,
            diagnostics,
            suppressions,
            text,
            notes,
            source_map,
            has_syntax_errors,
            is_foreign,
            editable: Some(parsed.editable)
                .filter(|it| !it.is_empty() || kind_of(job.path).is_markup()),
        };
        Ok(Unlinked { module, facts, deferred, draft, unread })
    }

    fn link(&self, root: &Path, files: Vec<Unlinked>) -> Linked {
        let mut reports = Vec::new();
        let (mut modules, mut drafts) = (Vec::new(), Vec::new());
        let mut unsettled = Vec::new();
        for file in files {
            modules.push(file.module);
            drafts.push(file.draft);
            unsettled.push((file.facts, file.deferred));
        }

        let pending_files = modules.iter().zip(&drafts).zip(unsettled);
        let pending_files = pending_files.map(|((module, draft), (facts, deferred))| PendingFile {
            module,
            facts,
            settings: &draft.settings,
            environment: &draft.environment,
            deferred,
        });
        let mut globals = vec![ScriptGlobals::default(); modules.len()];
        match isolate(root, || Ok(self.settle_deferred(root, pending_files.collect()))) {
            Ok(settled) => {
                for ((draft, globals), (open, defined)) in
                    drafts.iter_mut().zip(&mut globals).zip(settled)
                {
                    draft.diagnostics.extend(open);
                    *globals = defined;
                }
            }
            Err(problem) => reports.push(Err(problem)),
        }

        let linker = Linker::new(self, &modules);
        let program = Program::new(&linker);
        let files = modules.iter().zip(&globals).zip(&drafts).collect();
        let mut linked = self.workers.map(files, |((module, globals), draft)| {
            isolate(&module.path, || {
                let inference = Inference::for_script(&program, module, globals);
                Ok(rules::check_linked(module, &draft.settings, inference))
            })
        });
        let questions = linked.iter_mut().map(|it| {
            it.as_mut().map(|it| mem::take(&mut it.deferred_members)).unwrap_or_default()
        });
        let settle_members = || match drafts.first() {
            Some(first) => {
                Ok(self.settle_members(&first.settings, &modules, questions.collect(), &linker))
            }
            None => Ok(Vec::new()),
        };
        match isolate(root, settle_members) {
            Ok(open) => {
                drafts.iter_mut().zip(open).for_each(|(it, open)| it.diagnostics.extend(open))
            }
            Err(problem) => reports.push(Err(problem)),
        }

        let files = modules.iter().zip(drafts).zip(linked).collect();
        reports.extend(self.workers.map(files, |((module, mut draft), linked)| {
            draft.diagnostics.extend(linked?.diagnostics);
            isolate(&module.path, || self.finish(module, draft))
        }));
        Linked { reports, unfollowed: linker.unfollowed() }
    }

    fn finish(&self, module: &Module, draft: Draft) -> Result<Option<FileReport>, Problem> {
        let Draft { mut diagnostics, settings, mut notes, has_syntax_errors, .. } = draft;
        rules::settle(&mut diagnostics);
        if let Some(editable) = &draft.editable {
            diagnostics
                .iter_mut()
                .for_each(|it| it.fixes.retain(|fix| Editable::allow(editable, fix)));
        }
        draft.suppressions.apply(&mut diagnostics, &settings);
        if diagnostics.is_empty() && notes.is_empty() && !has_syntax_errors {
            return Ok(None);
        }
        let path = module.path.clone();
        let source = match draft.text {
            Text::Kept(source) => source,
            Text::Freed { length } => Some(self.read(&path)?)
                .filter(|source| source.text().len() == length)
                .ok_or_else(|| Problem::new(&path, "changed while it was being checked"))?,
        };
        if !draft.is_foreign {
            self.soften_copied_code(&path, source.text(), &mut diagnostics, &settings);
        }
        notes.extend(
            draft.source_map.and_then(|map| origins::trace(map, &source, &mut diagnostics)),
        );
        Ok(Some(FileReport { path, source: source.into(), diagnostics, notes, has_syntax_errors }))
    }

    /// Puts the outcome in an order that does not depend on threads, and reads what evidence needs.
    fn complete(&self, mut outcome: Outcome) -> Outcome {
        outcome.files.sort_by(|a, b| a.path.cmp(&b.path));
        outcome.left_out.sort_by(|a, b| a.path.cmp(&b.path));
        outcome.unread.sort();
        outcome.unfollowed.sort();
        outcome.unfollowed.dedup();
        outcome.problems.sort();
        outcome.problems.dedup();
        outcome.warnings = self.warnings();
        let diagnostics = outcome.files.iter().flat_map(|file| &file.diagnostics);
        let evidence = diagnostics.flat_map(|diagnostic| &diagnostic.evidence);
        for path in evidence.filter_map(|evidence| evidence.file.as_ref()).collect::<BTreeSet<_>>()
        {
            let source = match outcome.files.binary_search_by(|file| file.path.cmp(path)) {
                Ok(index) => Some(Arc::clone(&outcome.files[index].source)),
                Err(_) => self.files.read(path).ok().map(Arc::new),
            };
            outcome.sources.extend(source.map(|source| (path.clone(), source)));
        }
        outcome
    }
}
