//! Code actions as commands, for a client that takes no `CodeAction` literals.

use gen_lsp_types::{ApplyWorkspaceEditParams, CodeAction, Command, Uri, WorkspaceEdit};
use lsp_server::ErrorCode;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::document::Document;
use super::params::field;
use super::refusal::Refusal;
use super::workspace::Workspace;

pub const APPLY_EDIT: &str = "jsvet.applyEdit";

/// The one argument of [`APPLY_EDIT`].
#[derive(Serialize, Deserialize)]
struct Argument {
    title: String,
    uri: Uri,
    version: Option<i32>,
    edit: WorkspaceEdit,
}

pub fn of_action(CodeAction { title, edit, .. }: CodeAction, document: &Document) -> Command {
    let argument = Argument {
        title: title.clone(),
        uri: document.uri.clone(),
        version: document.version,
        edit: edit.unwrap_or_default(),
    };
    Command::new(title, None, APPLY_EDIT.to_owned(), Some(vec![json!(argument)]))
}

/// The edit that a `workspace/executeCommand` request stands for.
pub fn edit_for(
    params: &Value,
    workspace: &Workspace,
) -> Result<ApplyWorkspaceEditParams, Refusal> {
    let argument = field(params, "/arguments/0").filter(|_| params["command"] == APPLY_EDIT);
    let Some(Argument { title, uri, version, edit }) = argument else {
        return Err(Refusal::new(ErrorCode::InvalidParams, "jsvet offered no such command"));
    };
    if workspace.document(&uri).is_none_or(|document| document.version != version) {
        return Err(Refusal::new(ErrorCode::ContentModified, "the document has changed"));
    }
    Ok(ApplyWorkspaceEditParams { label: Some(title), edit, metadata: None })
}
