//! The parts of LSP 3.17 messages that the server reads.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::positions::Encoding;

pub const DID_CHANGE: &str = "textDocument/didChange";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TextDocument {
    pub uri: String,
    pub version: Option<i64>,
    #[serde(default)]
    pub language_id: String,
    #[serde(default)]
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParams {
    pub text_document: TextDocument,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ChangeParams {
    pub text_document: TextDocument,
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
pub struct Change {
    /// Without one, the text replaces the whole document.
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct HoverParams {
    pub text_document: TextDocument,
    pub position: Position,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ActionParams {
    pub text_document: TextDocument,
    pub range: Range,
    #[serde(default)]
    pub context: ActionContext,
}

#[derive(Default, Deserialize)]
pub struct ActionContext {
    pub only: Option<Vec<String>>,
}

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
    pub fn from_capabilities(capabilities: &Value) -> Self {
        let words = |list: &Value| -> Vec<String> { Vec::deserialize(list).unwrap_or_default() };
        let (documents, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let encodings = words(&capabilities["general"]["positionEncodings"]);
        let formats = words(&documents["hover"]["contentFormat"]);
        Self {
            encoding: encodings.iter().find_map(|name| Encoding::named(name)).unwrap_or_default(),
            pulls_diagnostics: documents["diagnostic"].is_object(),
            takes_refresh: workspace["diagnostics"]["refreshSupport"] == true,
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            reads_markdown: formats.iter().any(|format| format == "markdown"),
        }
    }
}

/// The `uri` of each entry in a list of workspace folders.
pub fn folder_uris(folders: &Value) -> impl Iterator<Item = &str> {
    folders.as_array().into_iter().flatten().filter_map(|folder| folder["uri"].as_str())
}
