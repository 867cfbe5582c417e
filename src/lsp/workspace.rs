//! The open documents, and the project that checks them.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{env, mem, slice};

use gen_lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams, Uri};

use super::baselines::Baselines;
use super::buffers::Buffers;
use super::document::{Document, Findings, Nature};
use super::params::Versioned;
use super::positions::Encoding;
use super::{links, uri};
use crate::config::ConfigError;
use crate::diagnostic::{Edit, Safety};
use crate::fix;
use crate::project::{FileReport, Options, Outcome, Project, catch_panic};
use crate::source::SourceFile;

/// How long the disk is trusted to be unchanged when the client does not watch it.
const UNWATCHED_LIFETIME: Duration = Duration::from_secs(5);
/// Or this many times the slowest check, so that a large project is not searched without end.
const LIFETIME_IN_CHECKS: u32 = 20;

#[derive(Default)]
pub struct Workspace {
    pub is_watched: bool,
    folders: Vec<PathBuf>,
    /// The one edited last is last.
    documents: Vec<Document>,
    buffers: Arc<Buffers>,
    baselines: Baselines,
    loaded: Option<Loaded>,
    skips_search: bool,
}

/// A project, and what decides when it expires.
struct Loaded {
    project: Project,
    since: Instant,
    slowest_check: Duration,
    /// Without one, nobody is at work who would miss a change on the disk.
    has_unwatched_edit: bool,
}

impl Workspace {
    /// One whose checks read a document and its imports, and never search the rest of the project.
    pub fn without_search() -> Self {
        Self { skips_search: true, ..Self::default() }
    }

    pub fn change_folders(&mut self, added: &[Uri], removed: &[Uri]) {
        let removed: Vec<_> = removed.iter().filter_map(uri::to_path).collect();
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders.extend(added.iter().filter_map(uri::to_path));
        self.reload();
    }

    pub fn open(&mut self, opened: Versioned<DidOpenTextDocumentParams>) {
        let Versioned { params, version } = opened;
        self.close(&params.text_document.uri);
        self.documents.push(Document::open(params.text_document, version, &self.home()));
    }

    pub fn close(&mut self, uri: &Uri) -> Option<Document> {
        self.reload();
        self.index_of(uri).map(|index| self.documents.remove(index))
    }

    pub fn edit(&mut self, change: Versioned<DidChangeTextDocumentParams>, encoding: Encoding) {
        let Versioned { params, version } = change;
        let uri = &params.text_document.text_document_identifier.uri;
        let Some(index) = self.index_of(uri) else { return };
        let mut document = self.documents.remove(index);
        document.edit(version, params.content_changes, encoding);
        // A client watches only its workspace folders.
        let is_watched = self.is_watched && self.is_in_folder(&document.path);
        if let Some(loaded) = &mut self.loaded {
            loaded.has_unwatched_edit |= !is_watched;
        }
        self.documents.push(document);
        self.take_text_of(self.documents.len() - 1);
    }

    /// Starts afresh from the disk the next time that anything is checked.
    pub fn reload(&mut self) {
        self.loaded = None;
        self.outdate_findings();
    }

    /// Reloads after a change on the disk that the client has not reported.
    pub fn notice_disk(&mut self) {
        if self.loaded.is_some() && self.buffers.has_disk_changed() {
            self.reload();
        }
    }

    /// Reloads if the disk may have changed unnoticed for long enough. Call it only while the client
    /// is idle, since the next check may have to search the project again.
    pub fn reload_if_expired(&mut self) {
        let is_expired = |loaded: &Loaded| {
            let lifetime = UNWATCHED_LIFETIME.max(loaded.slowest_check * LIFETIME_IN_CHECKS);
            loaded.has_unwatched_edit && loaded.since.elapsed() >= lifetime
        };
        if self.loaded.as_ref().is_some_and(is_expired) {
            self.reload();
        }
    }

    pub fn has_read_from(&self, directory: &Path) -> bool {
        self.buffers.has_read_from(directory)
    }

    /// Has the next findings of every document delivered even if they are as before.
    pub fn forget_deliveries(&mut self) {
        self.documents.iter_mut().for_each(|document| document.delivered = None);
    }

    /// The document most in need of a check.
    pub fn next_outdated(&self) -> Option<Uri> {
        let outdated = self.documents.iter().rfind(|document| document.findings.is_none());
        outdated.map(|document| document.uri.clone())
    }

    /// Brings a document's findings up to date.
    pub fn check(&mut self, uri: &Uri) {
        self.load_project();
        let Some(index) = self.index_of(uri) else { return };
        if self.documents[index].findings.is_none() {
            // Should the check panic, this keeps it from being tried for ever.
            self.documents[index].findings = Some(Findings::default());
            let start = Instant::now();
            if let Some(Loaded { project, .. }) = &self.loaded {
                self.baselines.prepare(&self.documents[index].path, project, &self.buffers);
            }
            self.documents[index].findings = Some(self.findings_of(&self.documents[index]));
            if let Some(loaded) = &mut self.loaded {
                loaded.slowest_check = loaded.slowest_check.max(start.elapsed());
            }
        }
    }

    /// The findings that a document would have with this text.
    pub fn check_text(&mut self, uri: &Uri, source: &Arc<SourceFile>) -> Option<Findings> {
        let index = self.index_of(uri)?;
        let own = mem::replace(&mut self.documents[index].source, Arc::clone(source));
        self.take_text_of(index);
        let checked = catch_panic(|| self.check(uri));
        let findings = self.documents[index].findings.take();
        self.documents[index].source = own;
        self.take_text_of(index);
        checked.ok().and(findings)
    }

    /// The root of the document's package, or of the monorepo around that.
    pub fn outermost_root(&mut self, uri: &Uri) -> Option<PathBuf> {
        self.load_project();
        let document = self.document(uri)?;
        let settings = self.project_for(document)?.settings(&document.path).ok()?;
        Some(settings.workspace().unwrap_or(&settings.root).to_owned())
    }

    pub fn document(&self, uri: &Uri) -> Option<&Document> {
        self.index_of(uri).map(|index| &self.documents[index])
    }

    pub fn document_mut(&mut self, uri: &Uri) -> Option<&mut Document> {
        self.index_of(uri).map(|index| &mut self.documents[index])
    }

    /// The project, unless the document is one to stay silent about.
    pub fn project_for(&self, document: &Document) -> Option<&Project> {
        let project = &self.loaded.as_ref()?.project;
        let is_checked = match document.nature {
            Nature::Source => !project.is_excluded(&document.path),
            Nature::Untitled => true,
            Nature::Other => false,
        };
        is_checked.then_some(project)
    }

    /// What `--fix` would do about the document's findings.
    pub fn safe_edits<'a>(&self, document: &'a Document) -> &'a [Edit] {
        let Some(findings) = &document.findings else { return &[] };
        findings.safe_edits.get_or_init(|| self.repair(document, findings).unwrap_or_default())
    }

    /// The client's own spelling if it has the file open.
    pub fn uri_of(&self, path: &Path) -> Uri {
        let is_it = |it: &&Document| it.paths().any(|it| it == path);
        let open = self.documents.iter().find(is_it);
        open.map_or_else(|| uri::from_path(path), |document| document.uri.clone())
    }

    pub fn broken_configuration(&self) -> BTreeMap<PathBuf, ConfigError> {
        self.buffers.broken()
    }

    fn findings_of(&self, document: &Document) -> Findings {
        let Some(project) = self.project_for(document) else { return Findings::default() };
        let mut outcome = self.check_in(project, slice::from_ref(&document.path));
        let report = outcome.files.pop();
        let problems = outcome.problems.iter().map(|problem| {
            let name = problem.path.file_name().unwrap_or_default().display();
            format!("{name}: {}", problem.message)
        });
        Findings {
            has_syntax_errors: report.as_ref().is_some_and(|report| report.has_syntax_errors),
            diagnostics: report.map(|report| report.diagnostics).unwrap_or_default(),
            problems: problems.collect(),
            sources: outcome.sources,
            safe_edits: OnceCell::new(),
        }
    }

    fn check_in(&self, project: &Project, paths: &[PathBuf]) -> Outcome {
        let mut outcome = project.check(paths, &|| ());
        outcome.files.iter_mut().for_each(|report| self.baselines.hide_accepted(report, project));
        outcome
    }

    fn repair(&self, document: &Document, findings: &Findings) -> Option<Vec<Edit>> {
        let project = self.project_for(document)?;
        let report = FileReport {
            path: document.path.clone(),
            source: Arc::clone(&document.source),
            diagnostics: findings.diagnostics.clone(),
            notes: Vec::new(),
            has_syntax_errors: findings.has_syntax_errors,
        };
        let check = |files, paths: &[PathBuf]| {
            project.over(files).map(|fixed| self.check_in(&fixed, paths))
        };
        let repairs = fix::repair(&[report], self.buffers.clone(), Safety::Safe, check).ok()?;
        repairs.repaired.get(&document.path).map(fix::line_edits)
    }

    fn load_project(&mut self) {
        if self.loaded.is_some() {
            return;
        }
        self.baselines.outdate();
        self.buffers.reset();
        self.find_aliases();
        for document in &self.documents {
            for path in document.paths() {
                self.buffers.set_text(path, &document.source);
            }
            self.buffers.watch_configuration_of(&document.path);
            if !self.is_watched {
                // A directory's time changes when a file or a folder in it comes or goes.
                let above = document.path.ancestors().skip(1);
                above.take_while(|it| self.is_in_folder(it)).for_each(|it| self.buffers.watch(it));
            }
        }
        let named = self.documents.iter().filter(|document| document.nature == Nature::Source);
        let unsaved = named.map(|it| it.path.clone()).filter(|path| !path.exists()).collect();
        let options = Options {
            cwd: self.home(),
            folders: self.folders.clone(),
            unsaved,
            ..Options::default()
        };
        // Only flags can make this fail, and there are none.
        let project = Project::new(self.buffers.clone(), options).ok();
        self.loaded = project.map(|project| Loaded {
            project: if self.skips_search { project.without_search() } else { project },
            since: Instant::now(),
            slowest_check: Duration::ZERO,
            has_unwatched_edit: false,
        });
    }

    /// Tells the project that a document's text has changed.
    fn take_text_of(&mut self, index: usize) {
        let document = &self.documents[index];
        document.paths().for_each(|path| self.buffers.set_text(path, &document.source));
        match &mut self.loaded {
            Some(Loaded { project, .. }) if document.nature != Nature::Other => {
                document.paths().for_each(|path| project.forget(path));
            }
            _ => self.loaded = None,
        }
        self.outdate_findings();
    }

    /// A file that is open under two names keeps a text for each.
    fn find_aliases(&mut self) {
        let open: Vec<_> = self.documents.iter().map(|document| document.path.clone()).collect();
        for document in self.documents.iter_mut().filter(|it| it.nature != Nature::Untitled) {
            document.aliases = links::aliases(&document.path, &self.folders);
            document.aliases.retain(|alias| !open.contains(alias));
        }
    }

    fn is_in_folder(&self, path: &Path) -> bool {
        self.folders.iter().any(|folder| path.starts_with(folder))
    }

    /// Any document may depend on what changed.
    fn outdate_findings(&mut self) {
        self.documents.iter_mut().for_each(|document| document.findings = None);
    }

    /// With no folder open, a directory that does not exist, so that no file counts as inside it.
    fn home(&self) -> PathBuf {
        self.folders.first().cloned().unwrap_or_else(|| env::temp_dir().join("jsvet-untitled"))
    }

    fn index_of(&self, uri: &Uri) -> Option<usize> {
        self.documents.iter().rposition(|document| document.uri == *uri).or_else(|| {
            let path = uri::to_path(uri)?;
            self.documents.iter().position(|document| document.path == path)
        })
    }
}
