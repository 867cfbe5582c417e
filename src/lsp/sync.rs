//! Keeps a workspace in step with what the client says of its folders, documents and files.

use std::path::PathBuf;

use gen_lsp_types::{DidCloseTextDocumentParams, LspNotificationMethod as Method};
use serde_json::{Result, Value, from_value};

use super::capabilities::Client;
use super::document::Document;
use super::workspace::Workspace;
use super::{params, uri, watching};

pub fn initialize(workspace: &mut Workspace, params: &Value) -> Client {
    let client = Client::from_capabilities(&params["capabilities"]);
    workspace.is_watched = client.watches_files;
    let mut folders = params::folders(params, "/workspaceFolders");
    if folders.is_empty() {
        let root_path =
            || params::field(params, "/rootPath").map(|it: PathBuf| uri::from_path(&it));
        folders.extend(params::field(params, "/rootUri").or_else(root_path));
    }
    workspace.change_folders(&folders, &[]);
    client
}

/// Applies a notification, and gives the document that it closed, if any.
pub fn apply(
    workspace: &mut Workspace,
    client: Client,
    method: &str,
    params: Value,
) -> Result<Option<Document>> {
    match method.into() {
        Method::TextDocumentDidOpen => workspace.open(params::did_open(params)?),
        Method::TextDocumentDidChange => {
            workspace.edit(params::did_change(params)?, client.encoding);
        }
        Method::TextDocumentDidClose => {
            let DidCloseTextDocumentParams { text_document } = from_value(params)?;
            return Ok(workspace.close(&text_document.uri));
        }
        Method::TextDocumentDidSave => workspace.reload(),
        Method::WorkspaceDidChangeWorkspaceFolders => {
            let [added, removed] =
                ["/event/added", "/event/removed"].map(|list| params::folders(&params, list));
            workspace.change_folders(&added, &removed);
        }
        Method::WorkspaceDidChangeWatchedFiles if !watching::matters(&params, workspace) => {}
        Method::WorkspaceDidChangeWatchedFiles | Method::WorkspaceDidChangeConfiguration => {
            if !client.pulls_diagnostics {
                workspace.forget_deliveries();
            }
            workspace.reload();
        }
        _ => {}
    }
    Ok(None)
}
