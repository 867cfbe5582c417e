//! Reads parameters into the protocol's types, also from clients that do not keep to it.
//!
//! Those types refuse a whole message for one missing or malformed field, even a field that the
//! server never uses. So such fields are filled in or removed first.

use gen_lsp_types::{
    CodeActionParams, DidChangeTextDocumentParams, DidOpenTextDocumentParams, Range, Uri,
};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Result, Value, from_value};

/// Parameters, with the document's version if the client gave one.
pub struct Versioned<P> {
    pub params: P,
    pub version: Option<i32>,
}

pub fn did_open(mut params: Value) -> Result<Versioned<DidOpenTextDocumentParams>> {
    if let Some(document) = object(&mut params, "/textDocument") {
        for key in ["languageId", "text"] {
            document.entry(key).or_insert("".into());
        }
    }
    versioned(params)
}

pub fn did_change(mut params: Value) -> Result<Versioned<DidChangeTextDocumentParams>> {
    let changes = params.get_mut("contentChanges").and_then(Value::as_array_mut);
    for change in changes.into_iter().flatten().filter_map(Value::as_object_mut) {
        // A change with a malformed range or length would be read as the whole document's new text.
        change.remove("rangeLength");
        change.get("range").map(Option::<Range>::deserialize).transpose()?;
    }
    versioned(params)
}

pub fn code_action(mut params: Value) -> Result<CodeActionParams> {
    if let Some(params) = params.as_object_mut() {
        params.entry("context").or_insert(Map::new().into());
    }
    if let Some(context) = object(&mut params, "/context") {
        // The diagnostics may be those of other servers, in any form.
        context.retain(|key, _| key == "only");
        context.insert("diagnostics".to_owned(), Value::Array(Vec::new()));
    }
    request(params)
}

pub fn request<P: DeserializeOwned>(mut params: Value) -> Result<P> {
    if let Some(params) = params.as_object_mut() {
        params.retain(|key, _| matches!(&**key, "textDocument" | "position" | "range" | "context"));
    }
    from_value(params)
}

/// The value at a JSON pointer, if it is there and well formed, whatever the rest is.
pub fn field<T: DeserializeOwned>(params: &Value, pointer: &str) -> Option<T> {
    T::deserialize(params.pointer(pointer)?).ok()
}

/// The URIs in the list of workspace folders at a JSON pointer. A folder needs no name.
pub fn folders(params: &Value, pointer: &str) -> Vec<Uri> {
    let folders = params.pointer(pointer).and_then(Value::as_array);
    folders.into_iter().flatten().filter_map(|folder| field(folder, "/uri")).collect()
}

fn versioned<P: DeserializeOwned>(mut params: Value) -> Result<Versioned<P>> {
    let version = field(&params, "/textDocument/version");
    if let Some(document) = object(&mut params, "/textDocument") {
        document.insert("version".to_owned(), version.unwrap_or(0).into());
    }
    Ok(Versioned { params: from_value(params)?, version })
}

fn object<'a>(params: &'a mut Value, pointer: &str) -> Option<&'a mut Map<String, Value>> {
    params.pointer_mut(pointer)?.as_object_mut()
}
