//! The answer to each request about a document.

use gen_lsp_types::{
    CodeActionParams, DocumentDiagnosticParams, FullDocumentDiagnosticReport, LspRequestMethod,
    TextDocumentPositionParams, Uri,
};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::capabilities::{ActionForm, Client};
use super::findings::Presenter;
use super::refusal::Refusal;
use super::workspace::Workspace;
use super::{actions, commands, hover, params};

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
                let actions = actions::offer(&presenter, span, context.only.as_deref());
                let in_its_form = actions.into_iter().filter_map(|action| match client.actions {
                    ActionForm::Literal => Some(json!(action)),
                    ActionForm::Command => {
                        Some(json!(commands::of_action(action, presenter.document)))
                    }
                    ActionForm::None => None,
                });
                in_its_form.collect::<Vec<_>>()
            });
            Ok(json!(offered.unwrap_or_default()))
        }
        LspRequestMethod::TextDocumentHover => {
            let TextDocumentPositionParams { text_document, position } = params::request(params)?;
            let shown = checked(workspace, client, &text_document.uri).and_then(|presenter| {
                let offset = client.encoding.offset(&presenter.document.source, position);
                hover::show(&presenter, offset)
            });
            Ok(json!(shown))
        }
        _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("unknown method {method}"))),
    }
}

fn checked<'a>(workspace: &'a mut Workspace, client: Client, uri: &Uri) -> Option<Presenter<'a>> {
    workspace.check(uri);
    Some(Presenter::new(workspace, workspace.document(uri)?, client))
}
