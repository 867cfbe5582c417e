//! Writes messages to the client. Each is written whole, whichever thread sends it.

use std::io::{self, BufWriter, Write};

use gen_lsp_types::{
    self as lsp, Diagnostic, LogMessageNotification, LogMessageParams, MessageType,
    PublishDiagnosticsNotification, PublishDiagnosticsParams, Uri,
};
use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};

pub fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut output())
}

pub fn notify<N: lsp::Notification>(params: N::Params) -> io::Result<()> {
    send(Notification::new(N::METHOD.into(), params))
}

pub fn publish(uri: Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) -> io::Result<()> {
    notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams { uri, version, diagnostics })
}

pub fn log(message: String) -> io::Result<()> {
    notify::<LogMessageNotification>(LogMessageParams { kind: MessageType::Error, message })
}

/// JSON-RPC answers an unreadable message with a null id, which lsp-server cannot express.
pub fn refuse(id: &Value, code: ErrorCode, cause: &str) -> io::Result<()> {
    let error = json!({ "code": code as i32, "message": cause });
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut output = output();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

fn output() -> impl Write {
    BufWriter::new(io::stdout().lock())
}
