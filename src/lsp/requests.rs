//! What the server offers, and the answer to each request about a document.

use lsp_server::ErrorCode;
use serde_json::{Value, from_value, json};

use super::findings::Presenter;
use super::protocol::{ActionParams, Client, DocumentParams, HoverParams};
use super::workspace::Workspace;
use super::{actions, hover};

/// LSP's `TextDocumentSyncKind.Incremental`.
const INCREMENTAL_SYNC: u8 = 2;

pub struct Refusal {
    pub code: ErrorCode,
    pub message: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Self {
        Self::new(ErrorCode::InvalidParams, error.to_string())
    }
}

pub fn capabilities(client: Client) -> Value {
    let mut capabilities = json!({
        "positionEncoding": client.encoding.name(),
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL_SYNC, "save": true },
        "hoverProvider": true,
        "codeActionProvider": { "codeActionKinds": [actions::QUICK_FIX, actions::FIX_ALL] },
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
    });
    if client.pulls_diagnostics {
        capabilities["diagnosticProvider"] = json!({
            "identifier": "jsvet",
            "interFileDependencies": true,
            "workspaceDiagnostics": false,
        });
    }
    capabilities
}

pub fn answer(
    workspace: &mut Workspace,
    client: Client,
    method: &str,
    params: Value,
) -> Result<Value, Refusal> {
    match method {
        "textDocument/diagnostic" => {
            let DocumentParams { text_document } = from_value(params)?;
            let items = checked(workspace, client, &text_document.uri).map(|it| it.all());
            if let Some(document) = workspace.document_mut(&text_document.uri) {
                document.delivered.clone_from(&items);
            }
            Ok(json!({ "kind": "full", "items": items.unwrap_or_default() }))
        }
        "textDocument/codeAction" => {
            let ActionParams { text_document, range, context } = from_value(params)?;
            let offered = checked(workspace, client, &text_document.uri).map(|presenter| {
                let span = client.encoding.span(&presenter.document.source, range);
                actions::offer(&presenter, span, context.only.as_deref())
            });
            Ok(offered.unwrap_or_default().into())
        }
        "textDocument/hover" => {
            let HoverParams { text_document, position } = from_value(params)?;
            let shown = checked(workspace, client, &text_document.uri).and_then(|presenter| {
                let offset = client.encoding.offset(&presenter.document.source, position);
                hover::show(&presenter, offset, client.reads_markdown)
            });
            Ok(shown.unwrap_or_default())
        }
        _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("unknown method {method}"))),
    }
}

fn checked<'a>(workspace: &'a mut Workspace, client: Client, uri: &str) -> Option<Presenter<'a>> {
    workspace.check(uri);
    Some(Presenter::new(workspace, workspace.document(uri)?, client.encoding))
}
