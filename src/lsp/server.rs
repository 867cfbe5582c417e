//! The conversation with the client: life cycle, notifications and published diagnostics.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;

use gen_lsp_types::{
    self as lsp, ApplyWorkspaceEditRequest, Diagnostic, DiagnosticRefreshRequest,
    DidCloseTextDocumentParams, InitializeResult, LogMessageNotification, LogMessageParams,
    LspNotificationMethod as NotificationMethod, LspRequestMethod as RequestMethod, MessageType,
    PublishDiagnosticsNotification, PublishDiagnosticsParams, RegistrationRequest, ServerInfo,
    ShowMessageNotification, ShowMessageParams, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};

use super::capabilities::{self, ActionForm, Client};
use super::document::Nature;
use super::findings::{self, Presenter};
use super::inbox::{Inbox, Incoming};
use super::refusal::Refusal;
use super::workspace::Workspace;
use super::{commands, params, requests, uri, watching};
use crate::config::ConfigError;
use crate::project::catch_panic;

const DID_CHANGE: NotificationMethod = NotificationMethod::TextDocumentDidChange;

pub struct Server<W> {
    inbox: Inbox,
    output: W,
    phase: Phase,
    client: Client,
    workspace: Workspace,
    /// The broken configuration files that the client has been told of.
    reported: BTreeMap<PathBuf, ConfigError>,
    requests_sent: i32,
    /// The id of the request that the client watch files.
    watch_request: Option<i32>,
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

impl<W: Write> Server<W> {
    pub fn new(inbox: Inbox, output: W) -> Self {
        Self {
            inbox,
            output,
            phase: Phase::Starting,
            client: Client::default(),
            workspace: Workspace::default(),
            reported: BTreeMap::new(),
            requests_sent: 0,
            watch_request: None,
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
                Incoming::Notification(it) => self.guard(|server| server.take_note(it))?,
                Incoming::Declined(id) if self.watch_request.is_some_and(|it| id == it) => {
                    self.workspace.is_watched = false;
                    self.workspace.reload();
                }
                Incoming::Declined(_) | Incoming::Nothing => {}
                Incoming::Malformed { id, code, cause } => self.refuse(&id, code, &cause)?,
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
                Ok(Value::Null)
            }
            _ if is_cancelled => Err(Refusal::new(ErrorCode::RequestCanceled, "cancelled")),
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
        self.send(match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        })
    }

    fn initialize(&mut self, params: &Value) -> InitializeResult {
        self.phase = Phase::Serving;
        self.client = Client::from_capabilities(&params["capabilities"]);
        self.workspace.is_watched = self.client.watches_files;
        let mut folders = params::folders(params, "/workspaceFolders");
        if folders.is_empty() {
            let root_path =
                || params::field(params, "/rootPath").map(|it: PathBuf| uri::from_path(&it));
            folders.extend(params::field(params, "/rootUri").or_else(root_path));
        }
        self.workspace.change_folders(&folders, &[]);
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        InitializeResult {
            capabilities: capabilities::offered_to(self.client),
            server_info: Some(ServerInfo { name: "jsvet".to_owned(), version }),
        }
    }

    fn take_note(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        let understood = match method.as_str().into() {
            NotificationMethod::Initialized if self.client.watches_files => {
                return self.ask_to_watch();
            }
            NotificationMethod::TextDocumentDidOpen => {
                params::did_open(params).map(|it| self.workspace.open(it))
            }
            DID_CHANGE => {
                params::did_change(params).map(|it| self.workspace.edit(it, self.client.encoding))
            }
            NotificationMethod::TextDocumentDidClose => match from_value(params) {
                Ok(DidCloseTextDocumentParams { text_document }) => {
                    return self.close(&text_document.uri);
                }
                Err(error) => Err(error),
            },
            NotificationMethod::WorkspaceDidChangeWorkspaceFolders => {
                let [added, removed] =
                    ["/event/added", "/event/removed"].map(|list| params::folders(&params, list));
                self.workspace.change_folders(&added, &removed);
                Ok(())
            }
            NotificationMethod::TextDocumentDidSave => {
                self.workspace.reload();
                Ok(())
            }
            NotificationMethod::WorkspaceDidChangeWatchedFiles
                if !watching::matters(&params, &self.workspace) =>
            {
                Ok(())
            }
            NotificationMethod::WorkspaceDidChangeWatchedFiles
            | NotificationMethod::WorkspaceDidChangeConfiguration => {
                if !self.client.pulls_diagnostics {
                    self.workspace.forget_deliveries();
                }
                self.workspace.reload();
                Ok(())
            }
            _ => Ok(()),
        };
        understood.or_else(|error| self.log(format!("{method} was ignored: {error}")))
    }

    fn close(&mut self, uri: &Uri) -> io::Result<()> {
        match self.workspace.close(uri) {
            Some(closed) if closed.nature != Nature::Other && !self.client.pulls_diagnostics => {
                self.publish(closed.uri, None, Vec::new())
            }
            _ => Ok(()),
        }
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
        if self.inbox.waiting(DID_CHANGE).any(|params| params["textDocument"]["uri"] == uri.0) {
            return Ok(());
        }
        let Some(document) = self.workspace.document(uri) else { return Ok(()) };
        let diagnostics = Presenter::new(&self.workspace, document, self.client).all();
        if document.nature == Nature::Other || document.delivered.as_ref() == Some(&diagnostics) {
            return Ok(());
        }
        if !self.client.pulls_diagnostics {
            self.publish(uri.clone(), document.version, diagnostics.clone())?;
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
            self.publish(self.workspace.uri_of(mended), None, Vec::new())?;
        }
        for (path, error) in broken.iter().filter(|(path, error)| before.get(*path) != Some(error))
        {
            self.publish(
                self.workspace.uri_of(path),
                None,
                vec![findings::of_configuration(error)],
            )?;
            if !before.contains_key(path) {
                let message = format!("jsvet keeps its earlier settings. {error}");
                self.notify::<ShowMessageNotification>(ShowMessageParams {
                    kind: MessageType::Error,
                    message,
                })?;
            }
        }
        Ok(())
    }

    fn guard(&mut self, work: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        catch_panic(|| work(self))
            .unwrap_or_else(|cause| self.log(format!("internal error: {cause}")))
    }

    fn publish(
        &mut self,
        uri: Uri,
        version: Option<i32>,
        diagnostics: Vec<Diagnostic>,
    ) -> io::Result<()> {
        let params = PublishDiagnosticsParams { uri, version, diagnostics };
        self.notify::<PublishDiagnosticsNotification>(params)
    }

    fn log(&mut self, message: String) -> io::Result<()> {
        self.notify::<LogMessageNotification>(LogMessageParams {
            kind: MessageType::Error,
            message,
        })
    }

    fn notify<N: lsp::Notification>(&mut self, params: N::Params) -> io::Result<()> {
        self.send(Notification::new(N::METHOD.into(), params))
    }

    fn ask<R: lsp::Request>(&mut self, params: R::Params) -> io::Result<()> {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        self.send(Request::new(self.requests_sent.into(), R::METHOD.into(), params))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }

    /// JSON-RPC answers an unreadable message with a null id, which lsp-server cannot express.
    fn refuse(&mut self, id: &Value, code: ErrorCode, cause: &str) -> io::Result<()> {
        let error = json!({ "code": code as i32, "message": cause });
        let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
        write!(self.output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        self.output.flush()
    }
}
