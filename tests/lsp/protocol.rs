use serde_json::{Value, json};

use crate::client::{Editor, frame, range, usual_capabilities};

#[test]
fn the_life_cycle_follows_the_specification() {
    let mut editor = Editor::uninitialized(&[]);
    let code = |editor: &mut Editor, method| {
        editor.request(method, json!({ "capabilities": {} }))["error"]["code"].as_i64()
    };
    assert_eq!(code(&mut editor, "textDocument/hover"), Some(-32002));
    assert_eq!(code(&mut editor, "initialize"), None);
    assert_eq!(code(&mut editor, "initialize"), Some(-32600));
    assert_eq!(code(&mut editor, "textDocument/hover"), Some(-32602));
    assert_eq!(code(&mut editor, "textDocument/rename"), Some(-32601));
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(code(&mut editor, "textDocument/hover"), Some(-32600));
    assert_eq!(editor.exit(), 0);
    assert_eq!(Editor::new(&[]).exit(), 1);
}

#[test]
fn malformed_messages_are_answered_and_survived() {
    let mut editor = Editor::new(&[]);
    let endless = format!("Content-Length: 99999999999\r\n\r\n{}", " ".repeat(65_530));
    for (bytes, code) in [(endless, -32600), (frame("{ nonsense"), -32700), (frame("[]"), -32600)] {
        editor.send_bytes(bytes);
        assert_eq!(editor.response_to(&Value::Null)["error"]["code"], code);
    }
    editor.send_bytes(b"no header\r\n\r\nContent-Length: x\r\n\r\n{\xff}");
    editor.notify("textDocument/didOpen", json!({ "textDocument": 7 }));
    editor.replace("never-opened.js", "");
    editor.open("a.js", "");
    let change = json!({ "textDocument": editor.document("a.js"), "contentChanges": [{ "text": "'HALF\\\\ud83d'; x();" }] });
    let message = json!({ "method": "textDocument/didChange", "params": change });
    editor.send_bytes(frame(message.to_string().replace("HALF", "\\ud83d")));
    assert_eq!(editor.diagnostics("a.js")[0]["range"]["start"]["character"], 12);
}

#[test]
fn a_buffer_past_a_limit_gets_one_line_that_names_it() {
    let mut editor = Editor::new(&[]);
    for (text, limit) in
        [("[".repeat(300_000), "nesting limit"), (" ".repeat(33 << 20), "size limit")]
    {
        editor.open("a.js", &text);
        let [found] = &editor.diagnostics("a.js")[..] else { panic!() };
        assert!(found["message"].as_str().unwrap().contains(limit), "{found}");
    }
    editor.replace("a.js", "x();");
    assert_eq!(editor.rules("a.js"), ["undefined-variable"]);
}

/// The server is kept busy with a large buffer while the other messages reach it.
#[test]
fn work_that_is_out_of_date_or_cancelled_is_skipped() {
    let mut editor = Editor::new(&[]);
    editor.open("a.js", "");
    editor.open("large.js", &"console.log(1);\n".repeat(100_000));
    let hover = |id, name| {
        let params = json!({ "textDocument": editor.document(name), "position": { "line": 0, "character": 0 } });
        frame(json!({ "id": id, "method": "textDocument/hover", "params": params }))
    };
    let cancel = frame(json!({ "method": "$/cancelRequest", "params": { "id": "second" } }));
    editor.send_bytes([hover("first", "large.js"), hover("second", "a.js"), cancel].concat());
    for count in 1..=100 {
        editor.replace("a.js", &"x();".repeat(count));
    }
    assert_eq!(editor.response_to(&json!("second"))["error"]["code"], -32800);
    assert_eq!(editor.diagnostics("a.js").len(), 100);
    let published = editor.all("textDocument/publishDiagnostics");
    assert!(published.len() < 100);
    assert!(published.iter().any(|params| params["version"] == 100));
}

#[test]
fn a_response_is_never_answered_and_every_pull_is() {
    let mut editor = Editor::new(&[]);
    editor.open("a.js", "x();");
    let document = editor.document("a.js");
    let messages = [
        json!({ "id": null, "error": { "code": -32700, "message": "" } }),
        json!({ "id": "pull", "method": "textDocument/diagnostic", "params": { "textDocument": document } }),
        json!({ "method": "textDocument/didChange", "params": { "textDocument": document, "contentChanges": [] } }),
    ];
    editor.send_bytes(messages.map(frame).concat());
    assert_eq!(
        editor.response_to(&json!("pull"))["result"]["items"][0]["code"],
        "undefined-variable"
    );
    assert!(editor.received.iter().all(|message| message.get("error").is_none()));
}

#[test]
fn a_uri_comes_back_as_the_client_spelt_it() {
    let mut editor = Editor::new(&[("jsvet.toml", "globals = ['SHOP']")]);
    let root = editor.uri("");
    let uris = [
        root.replace("file://", "FILE://localhost") + "%61.js",
        root.replace("file://", "file:") + "lib/../b é.js",
        root + "c#/[id].js",
    ];
    for uri in uris {
        editor.open(&uri, "missing(SHOP);");
        assert_eq!(editor.rules(&uri), ["undefined-variable"], "{uri}");
        let params = json!({ "textDocument": { "uri": uri }, "range": range((0, 0), (0, 1)) });
        let actions = editor.request("textDocument/codeAction", params);
        assert!(actions["result"][0]["edit"]["changes"][&uri].is_array(), "{actions}");
    }
}

/// VS Code writes a drive as `c%3A`, and may name a folder and a file in it differently.
#[test]
fn two_spellings_of_a_uri_are_one_file() {
    let mut editor = Editor::new(&[("shop.js", "export const open = 1;")]);
    let plain = editor.uri("shop.js");
    let (start, rest) = plain.split_at("file:///C".len());
    let start = if cfg!(windows) { start.to_lowercase() } else { start.to_owned() };
    let escaped = start + &rest.replace(':', "%3A").replace('.', "%2e");
    editor.open("a.js", "import { open } from './shop.js';\nalert(open);");
    editor.open(&escaped, "export const shut = 1;");
    assert_eq!(editor.rules("a.js"), ["missing-member"]);
    editor.close(&plain);
    assert!(editor.rules("a.js").is_empty());
}

#[test]
fn fields_that_the_server_can_do_without_may_be_missing_or_malformed() {
    let mut capabilities = usual_capabilities();
    capabilities["general"] = json!({ "positionEncodings": ["utf-8"], "markdown": 7 });
    capabilities["workspace"] = json!([]);
    let mut editor = Editor::with_capabilities(&[], capabilities);
    assert_eq!(editor.capabilities["positionEncoding"], "utf-8");

    let (document, start) = (editor.document("a.js"), range((0, 0), (0, 0)));
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    for change in [
        json!({ "range": null, "text": "x();" }),
        json!({ "range": start, "rangeLength": -1, "text": "y();" }),
        json!({ "range": { "start": 0 }, "text": "'not the whole text';" }),
    ] {
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        editor.notify("textDocument/didChange", params);
    }
    assert_eq!(editor.diagnostics("a.js").len(), 2);
    assert!(editor.all("textDocument/publishDiagnostics").iter().all(|it| it["version"].is_null()));

    let context = json!({ "diagnostics": [{ "code": 1.5 }], "triggerKind": "typed" });
    let mut params = json!({ "textDocument": document, "range": start, "context": context });
    params["workDoneToken"] = json!({});
    assert!(editor.request("textDocument/codeAction", params)["result"][0].is_object());
}
