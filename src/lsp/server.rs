//! The conversation with the client: life cycle, notifications and published diagnostics.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use gen_lsp_types::{
    self as lsp, ApplyWorkspaceEditRequest, DiagnosticRefreshRequest, InitializeResult,
    LspNotificationMethod as NotificationMethod, LspRequestMethod as RequestMethod, MessageType,
    RegistrationRequest, ServerInfo, ShowMessageNotification, ShowMessageParams, Uri,
};
use lsp_server::{ErrorCode, Notification, Request, Response};
use serde_json::{Value, json};

use super::capabilities::{self, ActionForm, Client};
use super::document::{Document, Nature};
use super::findings::{self, Presenter};
use super::inbox::Inbox;
use super::incoming::Incoming;
use super::preview::Progress;
use super::refusal::Refusal;
use super::workspace::Workspace;
use super::{commands, outbox, params, requests, sync, watching};
use crate::config::ConfigError;
use crate::project::catch_panic;

const DID_CHANGE: NotificationMethod = NotificationMethod::TextDocumentDidChange;

pub struct Server {
    inbox: Inbox,
    progress: Progress,
    phase: Phase,
    client: Client,
    workspace: Workspace,
    /// The broken configuration files that the client has been told of.
    reported: BTreeMap<PathBuf, ConfigError>,
    requests_sent: i32,
    /// The id of the request that the client watch files.
    watch_request: Option<i32>,
    /// A pull got a preview, so the client must pull again once all is checked.
    owes_refresh: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

pub enum Ending {
    AfterShutdown,
    Abrupt,
}

impl Server {
    pub fn new(inbox: Inbox, progress: Progress) -> Self {
        Self {
            inbox,
            progress,
            phase: Phase::Starting,
            client: Client::default(),
            workspace: Workspace::default(),
            reported: BTreeMap::new(),
            requests_sent: 0,
            watch_request: None,
            owes_refresh: false,
        }
    }

    /// Documents are checked only while no message waits, so a burst of edits costs one check.
    pub fn serve(mut self) -> io::Result<Ending> {
        while let Some(incoming) = self.inbox.next() {
            self.workspace.notice_disk();
            match incoming {
                Incoming::Request(request) => self.answer(request)?,
                Incoming::Notification(it) if it.method == NotificationMethod::Exit.as_str() => {
                    break;
                }
                Incoming::Notification(it) => self.guard(|server| server.apply(it))?,
                Incoming::Declined(id) if self.watch_request.is_some_and(|it| id == it) => {
                    self.workspace.is_watched = false;
                    self.workspace.reload();
                }
                Incoming::Declined(_) | Incoming::Accepted => {}
                Incoming::Pause => self.workspace.reload_if_expired(),
                Incoming::Malformed { id, code, cause } => outbox::refuse(&id, code, &cause)?,
            }
            self.catch_up(Inbox::is_empty)?;
        }
        Ok(if self.phase == Phase::ShutDown { Ending::AfterShutdown } else { Ending::Abrupt })
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        if !self.client.pulls_diagnostics {
            // An answer then tells the client that it has the findings of all it sent before.
            self.catch_up(|inbox| inbox.waiting(DID_CHANGE).next().is_none())?;
        }
        let is_cancelled =
            self.inbox.waiting(NotificationMethod::CancelRequest).any(|it| it["id"] == json!(id));
        let is_pull = method == RequestMethod::TextDocumentDiagnostic.as_str();
        let pulled = params::field(&params, "/textDocument/uri").filter(|_| is_pull);
        let is_moot = is_cancelled || self.progress.is_previewed(self.inbox.number());
        let answer = match (self.phase, method.as_str().into()) {
            (Phase::Starting, RequestMethod::Initialize) => Ok(json!(self.initialize(&params))),
            (Phase::Starting, _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "not initialized"))
            }
            (Phase::ShutDown, _) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "already shut down"))
            }
            (_, RequestMethod::Initialize) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "already initialized"))
            }
            (_, RequestMethod::Shutdown) => {
                self.phase = Phase::ShutDown;
                self.progress.claim(self.inbox.number());
                Ok(Value::Null)
            }
            _ if is_moot => Err(Refusal::new(ErrorCode::RequestCanceled, "cancelled")),
            (_, RequestMethod::WorkspaceExecuteCommand)
                if self.client.actions == ActionForm::Command =>
            {
                match commands::edit_for(&params, &self.workspace) {
                    Ok(edit) => {
                        self.ask::<ApplyWorkspaceEditRequest>(edit)?;
                        Ok(Value::Null)
                    }
                    Err(refusal) => Err(refusal),
                }
            }
            _ => {
                catch_panic(|| requests::answer(&mut self.workspace, self.client, &method, params))
                    .unwrap_or_else(|cause| Err(Refusal::new(ErrorCode::InternalError, cause)))
            }
        };
        if let Some(document) = pulled.and_then(|uri| self.workspace.document(&uri)) {
            self.progress.record(document);
        }
        if is_pull && self.progress.claim(self.inbox.number()) {
            self.owes_refresh = true;
            return Ok(());
        }
        outbox::send(match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        })
    }

    fn initialize(&mut self, params: &Value) -> InitializeResult {
        self.phase = Phase::Serving;
        self.client = sync::initialize(&mut self.workspace, params);
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        InitializeResult {
            capabilities: capabilities::offered_to(self.client),
            server_info: Some(ServerInfo { name: "jsvet".to_owned(), version }),
        }
    }

    fn apply(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        if method == NotificationMethod::Initialized.as_str() && self.client.watches_files {
            return self.ask_to_watch();
        }
        match sync::apply(&mut self.workspace, self.client, &method, params) {
            Ok(Some(closed)) => self.clear(closed),
            Ok(None) => Ok(()),
            Err(error) => outbox::log(format!("{method} was ignored: {error}")),
        }
    }

    fn clear(&mut self, closed: Document) -> io::Result<()> {
        self.progress.forget(&closed);
        if closed.nature == Nature::Other || self.client.pulls_diagnostics {
            return Ok(());
        }
        self.progress.claim(self.inbox.number());
        outbox::publish(closed.uri, None, Vec::new())
    }

    fn ask_to_watch(&mut self) -> io::Result<()> {
        self.ask::<RegistrationRequest>(watching::registration())?;
        self.watch_request = Some(self.requests_sent);
        Ok(())
    }

    /// Checks outdated documents, the one last edited first, for as long as `may_go_on` holds.
    fn catch_up(&mut self, may_go_on: impl Fn(&mut Inbox) -> bool) -> io::Result<()> {
        while self.phase == Phase::Serving && may_go_on(&mut self.inbox) {
            let Some(uri) = self.workspace.next_outdated() else {
                if std::mem::take(&mut self.owes_refresh) {
                    self.ask::<DiagnosticRefreshRequest>(())?;
                }
                return self.report_configuration();
            };
            self.guard(|server| {
                server.workspace.check(&uri);
                server.deliver(&uri)
            })?;
        }
        Ok(())
    }

    fn deliver(&mut self, uri: &Uri) -> io::Result<()> {
        let Some(document) = self.workspace.document(uri) else { return Ok(()) };
        self.progress.record(document);
        if self.inbox.waiting(DID_CHANGE).any(|params| params["textDocument"]["uri"] == uri.0) {
            return Ok(());
        }
        let diagnostics = Presenter::new(&self.workspace, document, self.client).all();
        if document.nature == Nature::Other || document.delivered.as_ref() == Some(&diagnostics) {
            return Ok(());
        }
        if !self.client.pulls_diagnostics {
            self.progress.claim(self.inbox.number());
            outbox::publish(uri.clone(), document.version, diagnostics.clone())?;
        } else if document.delivered.is_some() && self.client.takes_refresh {
            // The client pulls after its own edits, but cannot know of a change from elsewhere.
            self.ask::<DiagnosticRefreshRequest>(())?;
        } else {
            return Ok(());
        }
        if let Some(document) = self.workspace.document_mut(uri) {
            document.delivered = Some(diagnostics);
        }
        Ok(())
    }

    fn report_configuration(&mut self) -> io::Result<()> {
        let broken = self.workspace.broken_configuration();
        let before = std::mem::replace(&mut self.reported, broken.clone());
        for mended in before.keys().filter(|path| !broken.contains_key(*path)) {
            outbox::publish(self.workspace.uri_of(mended), None, Vec::new())?;
        }
        for (path, error) in broken.iter().filter(|(path, error)| before.get(*path) != Some(error))
        {
            outbox::publish(
                self.workspace.uri_of(path),
                None,
                vec![findings::of_configuration(error)],
            )?;
            if !before.contains_key(path) {
                let message = format!("jsvet keeps its earlier settings. {error}");
                outbox::notify::<ShowMessageNotification>(ShowMessageParams {
                    kind: MessageType::Error,
                    message,
                })?;
            }
        }
        Ok(())
    }

    fn guard(&mut self, work: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        catch_panic(|| work(self))
            .unwrap_or_else(|cause| outbox::log(format!("internal error: {cause}")))
    }

    fn ask<R: lsp::Request>(&mut self, params: R::Params) -> io::Result<()> {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        outbox::send(Request::new(self.requests_sent.into(), R::METHOD.into(), params))
    }
}
