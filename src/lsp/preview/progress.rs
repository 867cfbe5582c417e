//! What the server and the preview thread know of each other. Messages go by their inbox numbers.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::lsp::document::{Document, Findings};
use crate::source::SourceFile;

#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    /// No message up to this one may get a preview any more.
    claimed: u64,
    /// The messages that got a preview and that the server has not claimed yet.
    previewed: Vec<u64>,
    /// The last complete check of each open document, with the text that it was of.
    complete: BTreeMap<PathBuf, (Arc<SourceFile>, Findings)>,
}

impl Progress {
    /// The server calls this before it sends diagnostics, so that no preview of an older text can
    /// follow them. Tells whether this very message has had a preview.
    pub fn claim(&self, number: u64) -> bool {
        let mut state = self.state();
        let is_previewed = state.previewed.contains(&number);
        state.previewed.retain(|&it| it > number);
        state.claimed = state.claimed.max(number);
        is_previewed
    }

    pub fn is_previewed(&self, number: u64) -> bool {
        self.state().previewed.contains(&number)
    }

    pub fn record(&self, document: &Document) {
        let Some(findings) = document.findings.clone() else { return };
        let checked = (Arc::clone(&document.source), findings);
        self.state().complete.insert(document.path.clone(), checked);
    }

    pub fn forget(&self, document: &Document) {
        self.state().complete.remove(&document.path);
    }

    pub(super) fn last_complete(&self, document: &Document) -> Option<(Arc<SourceFile>, Findings)> {
        self.state().complete.get(&document.path).cloned()
    }

    pub(super) fn is_claimed(&self, number: u64) -> bool {
        number <= self.state().claimed
    }

    /// The lock is held while sending, so that the server cannot claim the message meanwhile.
    pub(super) fn send_unless_claimed(
        &self,
        number: u64,
        send: impl FnOnce() -> io::Result<()>,
    ) -> io::Result<()> {
        let mut state = self.state();
        if number <= state.claimed {
            return Ok(());
        }
        state.previewed.push(number);
        send()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
