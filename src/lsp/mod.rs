//! The language server: the command line's findings as you type.

mod actions;
mod baselines;
mod buffers;
mod capabilities;
mod commands;
mod comments;
mod document;
mod findings;
mod hover;
mod inbox;
mod incoming;
mod links;
mod outbox;
mod params;
mod positions;
mod preview;
mod refusal;
mod requests;
mod server;
mod sync;
mod uri;
mod watching;
mod workspace;

use std::io;
use std::process::ExitCode;

/// Serves one client on standard input and output until it says `exit` or goes away.
pub fn run() -> ExitCode {
    let progress = preview::Progress::default();
    let inbox = inbox::Inbox::read_from(io::stdin(), preview::spawn(progress.clone()));
    match server::Server::new(inbox, progress).serve() {
        Ok(server::Ending::AfterShutdown) => ExitCode::SUCCESS,
        Ok(server::Ending::Abrupt) | Err(_) => ExitCode::FAILURE,
    }
}
