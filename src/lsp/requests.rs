//! The answer to each request about a document.

use gen_lsp_types::{
    CodeActionParams, DocumentDiagnosticParams, FullDocumentDiagnosticReport, LspRequestMethod,
    TextDocumentPositionParams, Uri,
};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::capabilities::Client;
use super::findings::Presenter;
use super::workspace::Workspace;
use super::{actions, hover, params};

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

pub fn answer(
    workspace: &mut Workspace,
    client: Client,
    method: &str,
    params: Value,
) -> Result<Value, Refusal> {
    match method.into() {
        LspRequestMethod::TextDocumentDiagnostic => {
            let DocumentDiagnosticParams { text_document, .. } = params::request(params)?;
            let items = checked(workspace, client, &text_document.uri).map(|it| it.all());
            if let Some(document) = workspace.document_mut(&text_document.uri) {
                document.delivered.clone_from(&items);
            }
            let items = items.unwrap_or_default();
            Ok(json!(FullDocumentDiagnosticReport { result_id: None, items }))
        }
        LspRequestMethod::TextDocumentCodeAction => {
            let CodeActionParams { text_document, range, context, .. } =
                params::code_action(params)?;
            let offered = checked(workspace, client, &text_document.uri).map(|presenter| {
                let span = client.encoding.span(&presenter.document.source, range);
                actions::offer(&presenter, span, context.only.as_deref())
            });
            Ok(json!(offered.unwrap_or_default()))
        }
        LspRequestMethod::TextDocumentHover => {
            let TextDocumentPositionParams { text_document, position } = params::request(params)?;
            let shown = checked(workspace, client, &text_document.uri).and_then(|presenter| {
                let offset = client.encoding.offset(&presenter.document.source, position);
                hover::show(&presenter, offset, client.reads_markdown)
            });
            Ok(json!(shown))
        }
        _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("unknown method {method}"))),
    }
}

fn checked<'a>(workspace: &'a mut Workspace, client: Client, uri: &Uri) -> Option<Presenter<'a>> {
    workspace.check(uri);
    Some(Presenter::new(workspace, workspace.document(uri)?, client.encoding))
}
