//! Answers an edit while the server is busy searching a large project.
//!
//! Whether a name is undefined depends on every other file, so each new one costs a search. This
//! thread has its own copy of the workspace, whose checks never search. When the server is late, it
//! sends a *preview*: what the file and its imports show, and the project's part of the last
//! complete check. The server's diagnostics always follow, and replace it.

mod carry;
mod progress;
#[cfg(test)]
mod tests;

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use gen_lsp_types::{
    Diagnostic, FullDocumentDiagnosticReport, LspNotificationMethod, LspRequestMethod, Uri,
};
use lsp_server::{Notification, Request, RequestId, Response};

use carry::{Shift, carry_over};
pub use progress::Progress;

use super::capabilities::Client;
use super::document::Findings;
use super::findings::Presenter;
use super::incoming::Incoming;
use super::workspace::Workspace;
use super::{outbox, params, sync};
use crate::project::{STACK_BYTES, catch_panic};
use crate::rules::UNUSED_SUPPRESSION;
use crate::source::SourceFile;

/// How long the server has to answer by itself.
const DEADLINE: Duration = Duration::from_millis(10);

/// With fewer files and folders than this, a late check is late for the file's own size, and a
/// preview would be no quicker.
const SMALL_PROJECT: usize = 200;

/// Starts the thread, which takes a copy of each message with its number. If the system refuses
/// one, there are no previews.
pub fn spawn(progress: Progress) -> Sender<(u64, Incoming)> {
    let (sender, messages) = mpsc::channel();
    let thread = thread::Builder::new().stack_size(STACK_BYTES);
    drop(thread.spawn(move || Previewer::new(progress).serve(&messages)));
    sender
}

struct Previewer {
    progress: Progress,
    workspace: Workspace,
    /// `None` until the client has initialized the server.
    client: Option<Client>,
    /// The document that was edited and whose diagnostics the client has not pulled since.
    unpulled: Option<Uri>,
    pending: Option<Pending>,
}

/// The last edit, or the pull that followed it.
struct Pending {
    number: u64,
    uri: Uri,
    pull: Option<RequestId>,
}

impl Previewer {
    fn new(progress: Progress) -> Self {
        let workspace = Workspace::without_search();
        Self { progress, workspace, client: None, unpulled: None, pending: None }
    }

    /// A failure here costs only a preview. The server meets the same one, and reports it.
    fn serve(mut self, messages: &Receiver<(u64, Incoming)>) {
        loop {
            let next = match self.pending {
                Some(_) => messages.recv_timeout(DEADLINE),
                None => messages.recv().map_err(RecvTimeoutError::from),
            };
            match next {
                Ok((_, Incoming::Request(Request { method, .. })))
                    if self.client.is_some() && method == LspRequestMethod::Shutdown.as_str() =>
                {
                    return;
                }
                Ok((number, incoming)) => drop(catch_panic(|| self.follow(number, incoming))),
                Err(RecvTimeoutError::Timeout) => drop(catch_panic(|| self.answer_pending())),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn follow(&mut self, number: u64, incoming: Incoming) {
        let document = |params: &_| params::field::<Uri>(params, "/textDocument/uri");
        match (incoming, self.client) {
            (Incoming::Request(Request { method, params, .. }), None)
                if method == LspRequestMethod::Initialize.as_str() =>
            {
                self.client = Some(sync::initialize(&mut self.workspace, &params));
            }
            // Only a client that can be told to pull again would get the complete diagnostics.
            (Incoming::Request(Request { id, method, params }), Some(client))
                if method == LspRequestMethod::TextDocumentDiagnostic.as_str()
                    && client.takes_refresh =>
            {
                if let Some(uri) =
                    self.unpulled.take_if(|it| document(&params).as_ref() == Some(it))
                {
                    self.pending = Some(Pending { number, uri, pull: Some(id) });
                }
            }
            (Incoming::Notification(Notification { method, params }), Some(client)) => {
                let is_edit = method == LspNotificationMethod::TextDocumentDidChange.as_str();
                let edited = document(&params).filter(|_| is_edit);
                if sync::apply(&mut self.workspace, client, &method, params).is_err() {
                    return;
                }
                match edited {
                    Some(uri) if client.pulls_diagnostics => self.unpulled = Some(uri),
                    Some(uri) => self.pending = Some(Pending { number, uri, pull: None }),
                    None => {}
                }
            }
            _ => {}
        }
    }

    fn answer_pending(&mut self) -> io::Result<()> {
        let pending = self.pending.take().filter(|it| !self.progress.is_claimed(it.number));
        let Some(Pending { number, uri, pull }) = pending else { return Ok(()) };
        let Some(items) = self.preview(&uri) else { return Ok(()) };
        let Some(document) = self.workspace.document(&uri) else { return Ok(()) };
        self.progress.send_unless_claimed(number, || match pull {
            Some(id) => {
                let report = FullDocumentDiagnosticReport { result_id: None, items };
                outbox::send(Response::new_ok(id, report))
            }
            None => outbox::publish(document.uri.clone(), document.version, items),
        })
    }

    fn preview(&mut self, uri: &Uri) -> Option<Vec<Diagnostic>> {
        self.workspace.notice_disk();
        let entries = ignore::Walk::new(self.workspace.outermost_root(uri)?);
        if entries.take(SMALL_PROJECT).count() < SMALL_PROJECT {
            return None;
        }
        let source = Arc::clone(&self.workspace.document(uri)?.source);
        let mut findings = self.local_findings(uri, &source)?;
        let complete = self.progress.last_complete(self.workspace.document(uri)?);
        if let Some((old, complete)) = complete {
            let shift = Shift::between(old.text(), source.text());
            carry_over(&mut findings, complete, &self.local_findings(uri, &old)?, shift);
        }
        self.workspace.document_mut(uri)?.findings = Some(findings);
        Some(Presenter::new(&self.workspace, self.workspace.document(uri)?, self.client?).all())
    }

    fn local_findings(&mut self, uri: &Uri, source: &Arc<SourceFile>) -> Option<Findings> {
        let mut findings = self.workspace.check_text(uri, source)?;
        // A comment may be there for a finding that takes a search.
        findings.diagnostics.retain(|found| found.rule.name != UNUSED_SUPPRESSION.name);
        Some(findings)
    }
}
