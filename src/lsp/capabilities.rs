//! What the client can do, and what the server offers it.

use gen_lsp_types::{
    CodeActionOptions, DiagnosticOptions, MarkupKind, PositionEncodingKind, ServerCapabilities,
    TextDocumentSyncKind, TextDocumentSyncOptions, WorkspaceFoldersServerCapabilities,
    WorkspaceOptions,
};
use serde_json::Value;

use super::actions;
use super::params::field;
use super::positions::Encoding;

/// What the client said it can do.
#[derive(Clone, Copy, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub pulls_diagnostics: bool,
    pub takes_refresh: bool,
    pub watches_files: bool,
    pub reads_markdown: bool,
}

impl Client {
    /// Each capability is read alone, so that a malformed one does not hide the others.
    pub fn from_capabilities(capabilities: &Value) -> Self {
        let is_on = |pointer| field(capabilities, pointer) == Some(true);
        let encodings: Vec<PositionEncodingKind> =
            field(capabilities, "/general/positionEncodings").unwrap_or_default();
        let formats: Vec<MarkupKind> =
            field(capabilities, "/textDocument/hover/contentFormat").unwrap_or_default();
        Self {
            encoding: encodings.iter().find_map(Encoding::of_kind).unwrap_or_default(),
            pulls_diagnostics: capabilities["textDocument"]["diagnostic"].is_object(),
            takes_refresh: is_on("/workspace/diagnostics/refreshSupport"),
            watches_files: is_on("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            reads_markdown: formats.contains(&MarkupKind::Markdown),
        }
    }
}

pub fn offered_to(client: Client) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Incremental),
        save: Some(true.into()),
        ..Default::default()
    };
    let actions = CodeActionOptions {
        code_action_kinds: Some(vec![actions::QUICK_FIX, actions::FIX_ALL]),
        ..Default::default()
    };
    let diagnostics = DiagnosticOptions {
        identifier: Some("jsvet".to_owned()),
        inter_file_dependencies: true,
        workspace_diagnostics: false,
        ..Default::default()
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(true.into()),
    };
    ServerCapabilities {
        position_encoding: Some(client.encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(actions.into()),
        diagnostic_provider: client.pulls_diagnostics.then(|| diagnostics.into()),
        workspace: Some(WorkspaceOptions {
            workspace_folders: Some(folders),
            ..Default::default()
        }),
        ..Default::default()
    }
}
