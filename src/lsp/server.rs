//! The conversation with the client: life cycle, notifications and published diagnostics.

use std::collections::BTreeMap;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};

use super::document::Nature;
use super::findings::{self, Presenter};
use super::inbox::{Inbox, Incoming};
use super::protocol::{Client, DID_CHANGE, DocumentParams, folder_uris};
use super::requests::{self, Refusal};
use super::uri;
use super::workspace::Workspace;
use crate::config::{Config, ConfigError};
use crate::project::{IGNORE_FILE, catch_panic, declaring_files};
use crate::source::FileKind;

/// LSP's `MessageType.Error`.
const ERROR_MESSAGE: u8 = 1;

pub struct Server<W> {
    inbox: Inbox,
    output: W,
    phase: Phase,
    client: Client,
    workspace: Workspace,
    /// The broken configuration files that the client has been told of.
    reported: BTreeMap<PathBuf, ConfigError>,
    requests_sent: i32,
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
        }
    }

    /// Documents are checked only while no message waits, so a burst of edits costs one check.
    pub fn serve(mut self) -> io::Result<Ending> {
        while let Some(incoming) = self.inbox.next() {
            self.workspace.notice_disk();
            match incoming {
                Incoming::Request(request) => self.answer(request)?,
                Incoming::Notification(it) if it.method == "exit" => break,
                Incoming::Notification(it) => self.guard(|server| server.take_note(it))?,
                Incoming::Nothing => {}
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
        let is_cancelled = self.inbox.waiting("$/cancelRequest").any(|it| it["id"] == json!(id));
        let answer = match (self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => Ok(self.initialize(&params)),
            (Phase::Starting, _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "not initialized"))
            }
            (Phase::ShutDown, _) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "already shut down"))
            }
            (_, "initialize") => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "already initialized"))
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ if is_cancelled => Err(Refusal::new(ErrorCode::RequestCanceled, "cancelled")),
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

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Serving;
        self.client = Client::from_capabilities(&params["capabilities"]);
        self.workspace.is_watched = self.client.watches_files;
        let root_path = params["rootPath"].as_str().map(|path| uri::from_path(path.as_ref()));
        let mut folders: Vec<_> = folder_uris(&params["workspaceFolders"]).collect();
        if folders.is_empty() {
            folders.extend(params["rootUri"].as_str().or(root_path.as_deref()));
        }
        self.workspace.change_folders(folders.into_iter(), [].into_iter());
        json!({
            "capabilities": requests::capabilities(self.client),
            "serverInfo": { "name": "jsvet", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    fn take_note(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        let document = |params| from_value(params).map(|it: DocumentParams| it.text_document);
        let understood = match method.as_str() {
            "initialized" if self.client.watches_files => return self.ask_to_watch(),
            "textDocument/didOpen" => document(params).map(|opened| self.workspace.open(opened)),
            DID_CHANGE => {
                from_value(params).map(|it| self.workspace.edit(it, self.client.encoding))
            }
            "textDocument/didClose" => match document(params) {
                Ok(closed) => return self.close(&closed.uri),
                Err(error) => Err(error),
            },
            "workspace/didChangeWorkspaceFolders" => {
                let [added, removed] =
                    ["added", "removed"].map(|key| folder_uris(&params["event"][key]));
                self.workspace.change_folders(added, removed);
                Ok(())
            }
            "textDocument/didSave" => {
                self.workspace.reload();
                Ok(())
            }
            "workspace/didChangeWatchedFiles" | "workspace/didChangeConfiguration" => {
                if !self.client.pulls_diagnostics {
                    self.workspace.forget_deliveries();
                }
                self.workspace.reload();
                Ok(())
            }
            _ => Ok(()),
        };
        understood.or_else(|error| self.log(&format!("{method} was ignored: {error}")))
    }

    fn close(&mut self, uri: &str) -> io::Result<()> {
        match self.workspace.close(uri) {
            Some(closed) if closed.nature != Nature::Other && !self.client.pulls_diagnostics => {
                self.publish(json!({ "uri": closed.uri, "diagnostics": [] }))
            }
            _ => Ok(()),
        }
    }

    fn ask_to_watch(&mut self) -> io::Result<()> {
        let names = BTreeSet::from_iter(Config::file_names().chain(declaring_files()));
        let sources = format!("*.{{{}}}", FileKind::extensions().join(","));
        let others = [&*sources, IGNORE_FILE, "[jt]sconfig*.json"];
        let watchers =
            names.iter().chain(&others).map(|name| json!({ "globPattern": format!("**/{name}") }));
        let registration = json!({
            "id": "files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": watchers.collect::<Vec<_>>() },
        });
        self.ask("client/registerCapability", json!({ "registrations": [registration] }))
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

    fn deliver(&mut self, uri: &str) -> io::Result<()> {
        if self.inbox.waiting(DID_CHANGE).any(|params| params["textDocument"]["uri"] == uri) {
            return Ok(());
        }
        let Some(document) = self.workspace.document(uri) else { return Ok(()) };
        let diagnostics = Presenter::new(&self.workspace, document, self.client.encoding).all();
        if document.nature == Nature::Other || document.delivered.as_ref() == Some(&diagnostics) {
            return Ok(());
        }
        if !self.client.pulls_diagnostics {
            self.publish(
                json!({ "uri": uri, "version": document.version, "diagnostics": diagnostics }),
            )?;
        } else if document.delivered.is_some() && self.client.takes_refresh {
            // The client pulls after its own edits, but cannot know of a change from elsewhere.
            self.ask("workspace/diagnostic/refresh", Value::Null)?;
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
            self.publish(json!({ "uri": self.workspace.uri_of(mended), "diagnostics": [] }))?;
        }
        for (path, error) in broken.iter().filter(|(path, error)| before.get(*path) != Some(error))
        {
            let diagnostics = [findings::of_configuration(error)];
            self.publish(
                json!({ "uri": self.workspace.uri_of(path), "diagnostics": diagnostics }),
            )?;
            if !before.contains_key(path) {
                let message = format!("jsvet keeps its earlier settings. {error}");
                self.notify(
                    "window/showMessage",
                    json!({ "type": ERROR_MESSAGE, "message": message }),
                )?;
            }
        }
        Ok(())
    }

    fn guard(&mut self, work: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        catch_panic(|| work(self))
            .unwrap_or_else(|cause| self.log(&format!("internal error: {cause}")))
    }

    fn publish(&mut self, params: Value) -> io::Result<()> {
        self.notify("textDocument/publishDiagnostics", params)
    }

    fn log(&mut self, message: &str) -> io::Result<()> {
        self.notify("window/logMessage", json!({ "type": ERROR_MESSAGE, "message": message }))
    }

    fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.send(Notification { method: method.to_owned(), params })
    }

    fn ask(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        self.send(Request { id: self.requests_sent.into(), method: method.to_owned(), params })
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
