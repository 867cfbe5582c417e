//! What the client can do, and what the server offers it.

use gen_lsp_types::{
    CodeActionKind, CodeActionOptions, DiagnosticOptions, ExecuteCommandOptions, MarkupKind,
    PositionEncodingKind, ServerCapabilities, TextDocumentSyncKind, TextDocumentSyncOptions,
    WorkspaceFoldersServerCapabilities, WorkspaceOptions,
};
use serde_json::Value;

use super::commands;
use super::params::field;
use super::positions::Encoding;

pub const QUICK_FIX: CodeActionKind = CodeActionKind::QuickFix;
pub const FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.jsvet");

/// What the client said it can do.
#[derive(Clone, Copy, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub pulls_diagnostics: bool,
    pub takes_refresh: bool,
    pub watches_files: bool,
    pub reads_markdown: bool,
    pub takes_related_information: bool,
    pub actions: ActionForm,
    pub takes_preferred: bool,
}

/// The form in which the client takes code actions.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum ActionForm {
    Literal,
    /// A command, which has the server send the edit.
    Command,
    /// It has no way to apply an edit.
    #[default]
    None,
}

impl Client {
    /// Each capability is read alone, so that a malformed one does not hide the others.
    pub fn from_capabilities(capabilities: &Value) -> Self {
        let is_on = |pointer| field(capabilities, pointer) == Some(true);
        let has = |pointer| capabilities.pointer(pointer).is_some_and(Value::is_object);
        let encodings: Vec<PositionEncodingKind> =
            field(capabilities, "/general/positionEncodings").unwrap_or_default();
        let formats: Vec<MarkupKind> =
            field(capabilities, "/textDocument/hover/contentFormat").unwrap_or_default();
        let takes_refresh = is_on("/workspace/diagnostics/refreshSupport");
        let actions = if has("/textDocument/codeAction/codeActionLiteralSupport") {
            ActionForm::Literal
        } else if is_on("/workspace/applyEdit") {
            ActionForm::Command
        } else {
            ActionForm::None
        };
        Self {
            encoding: encodings.iter().find_map(Encoding::of_kind).unwrap_or_default(),
            // One that cannot be told to pull again would miss what a change to another file causes.
            pulls_diagnostics: has("/textDocument/diagnostic")
                && (takes_refresh || !has("/textDocument/publishDiagnostics")),
            takes_refresh,
            watches_files: is_on("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            reads_markdown: formats.first() == Some(&MarkupKind::Markdown),
            takes_related_information: is_on("/textDocument/publishDiagnostics/relatedInformation")
                || is_on("/textDocument/diagnostic/relatedInformation"),
            actions,
            takes_preferred: is_on("/textDocument/codeAction/isPreferredSupport"),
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
        code_action_kinds: Some(vec![QUICK_FIX, FIX_ALL]),
        ..Default::default()
    };
    let commands = ExecuteCommandOptions {
        commands: vec![commands::APPLY_EDIT.to_owned()],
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
        code_action_provider: match client.actions {
            ActionForm::Literal => Some(actions.into()),
            ActionForm::Command => Some(true.into()),
            ActionForm::None => None,
        },
        execute_command_provider: (client.actions == ActionForm::Command).then_some(commands),
        diagnostic_provider: client.pulls_diagnostics.then(|| diagnostics.into()),
        workspace: Some(WorkspaceOptions {
            workspace_folders: Some(folders),
            ..Default::default()
        }),
        ..Default::default()
    }
}
