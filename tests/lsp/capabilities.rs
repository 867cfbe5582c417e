//! The server sends a client only what it has said that it takes.

use serde_json::{Value, json};

use crate::client::{Editor, usual_capabilities};

const TYPO: &str = "let total; alert(totla);";

#[test]
fn a_client_without_literals_gets_commands_that_send_the_edit() {
    let mut editor = Editor::with_capabilities(&[], json!({ "workspace": { "applyEdit": true } }));
    assert_eq!(editor.capabilities["codeActionProvider"], true);
    editor.open("a.js", TYPO);
    let command = editor.actions("a.js").remove(0);
    assert_eq!(editor.capabilities["executeCommandProvider"]["commands"][0], command["command"]);
    assert!(command["command"].is_string() && command.get("edit").is_none());

    let response = editor.request("workspace/executeCommand", command.clone());
    assert_eq!(response.get("result"), Some(&Value::Null));
    let [asked] = &editor.all("workspace/applyEdit")[..] else { panic!() };
    assert_eq!(editor.apply("a.js", TYPO, &asked["edit"]), "let total; alert(total);");

    let mut code =
        |params| editor.request("workspace/executeCommand", params)["error"]["code"].take();
    assert_eq!(code(command.clone()), -32801);
    assert_eq!(code(json!({ "command": "other", "arguments": command["arguments"] })), -32602);
    assert_eq!(code(json!({ "command": command["command"] })), -32602);
    assert_eq!(editor.all("workspace/applyEdit").len(), 1);
}

#[test]
fn a_client_that_can_apply_no_edit_is_offered_none() {
    let mut editor = Editor::with_capabilities(&[], json!({}));
    assert!(editor.capabilities.get("codeActionProvider").is_none());
    editor.open("a.js", TYPO);
    assert!(editor.actions("a.js").is_empty());
}

#[test]
fn optional_fields_go_only_to_a_client_that_takes_them() {
    for takes in [true, false] {
        let mut capabilities = usual_capabilities();
        capabilities["textDocument"]["codeAction"]["isPreferredSupport"] = takes.into();
        capabilities["textDocument"]["publishDiagnostics"]["relatedInformation"] = takes.into();
        let mut editor = Editor::with_capabilities(&[], capabilities);
        assert!(editor.capabilities.get("executeCommandProvider").is_none());
        editor.open("a.js", TYPO);
        assert_eq!(editor.diagnostics("a.js")[0].get("relatedInformation").is_some(), takes);
        assert_eq!(editor.actions("a.js")[0].get("isPreferred").is_some(), takes);
    }
}

#[test]
fn a_hover_is_in_the_format_that_the_client_prefers() {
    for (formats, kind) in [
        (json!(["markdown", "plaintext"]), "markdown"),
        (json!(["plaintext", "markdown"]), "plaintext"),
        (Value::Null, "plaintext"),
    ] {
        let capabilities = json!({ "textDocument": { "hover": { "contentFormat": formats } } });
        let mut editor = Editor::with_capabilities(&[], capabilities);
        editor.open("a.js", "missing();");
        let position = json!({ "line": 0, "character": 1 });
        let params = json!({ "textDocument": editor.document("a.js"), "position": position });
        assert_eq!(
            editor.request("textDocument/hover", params)["result"]["contents"]["kind"],
            kind
        );
    }
}

#[test]
fn a_client_that_cannot_be_told_to_pull_again_is_pushed_to() {
    let mut capabilities = usual_capabilities();
    capabilities["textDocument"]["diagnostic"] = json!({});
    let mut editor = Editor::with_capabilities(&[], capabilities);
    assert!(editor.capabilities.get("diagnosticProvider").is_none());
    editor.open("a.js", TYPO);
    assert_eq!(editor.rules("a.js"), ["undefined-variable"]);
}
