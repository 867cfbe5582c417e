//! In a project large enough for previews, the complete diagnostics come last, whichever thread
//! answers an edit first.

use serde_json::{Value, json};

use crate::client::{Editor, usual_capabilities};

const EDITS: usize = 5;

fn editor(capabilities: Value) -> Editor {
    let mut editor = Editor::uninitialized(&[("package.json", "{}")]);
    for index in 0..1000 {
        editor.sandbox.write(format!("lib/{index}.js"), "var shared;\n".repeat(100));
    }
    editor.initialize("", capabilities);
    editor.open("a.js", "");
    editor
}

#[test]
fn the_complete_diagnostics_are_pushed_last() {
    let mut editor = editor(usual_capabilities());
    for version in 1..=EDITS {
        editor.replace("a.js", &format!("alert(shared, typo{version});"));
        editor.wait_for(|message| message["params"]["version"] == version);
    }
    editor.replace("a.js", "alert(shared, typo);");
    assert_eq!(editor.rules("a.js"), ["undefined-variable"]);
    editor.replace("a.js", "alert(another");
    editor.close("a.js");
    assert!(editor.rules("a.js").is_empty());
}

#[test]
fn each_pull_is_answered_once_and_a_preview_is_followed_by_a_refresh() {
    let mut editor = editor(json!({
        "textDocument": { "diagnostic": {} },
        "workspace": { "diagnostics": { "refreshSupport": true } },
    }));
    let pull = |editor: &mut Editor| {
        let params = json!({ "textDocument": editor.document("a.js") });
        editor.request("textDocument/diagnostic", params)["result"]["items"].take()
    };
    for version in 1..=EDITS {
        editor.replace("a.js", &format!("alert(shared, typo{version});"));
        if pull(&mut editor) == json!([]) {
            editor.wait_for(|message| message["method"] == "workspace/diagnostic/refresh");
        }
        let complete = pull(&mut editor);
        assert_eq!(complete.as_array().unwrap().len(), 1);
        assert!(complete[0]["message"].as_str().unwrap().contains(&format!("typo{version}")));
    }
    assert!(editor.received.iter().all(|message| message.get("method").is_some()));
}
