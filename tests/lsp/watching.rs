//! Files and folders that come, go and move.

use std::time::Duration;
use std::{fs, thread};

use serde_json::{Value, json};

use crate::client::{Editor, frame};

const CREATED: u8 = 1;
const DELETED: u8 = 3;

/// `shop/page.js` is open, and calls a function that only a folder outside the workspace has.
fn editor(is_watching: bool) -> Editor {
    let mut editor = Editor::uninitialized(&[
        ("shop/package.json", "{}"),
        ("shop/page.js", ""),
        ("cart.v2/lib/cart.js", "function showCart() { alert(1); }"),
    ]);
    let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": is_watching } });
    editor.initialize("shop", json!({ "workspace": watching }));
    editor.open("shop/page.js", "showCart();");
    assert_eq!(editor.rules("shop/page.js"), ["undefined-variable"]);
    editor
}

fn rename(editor: &Editor, from: &str, to: &str) {
    fs::rename(editor.sandbox.path(from), editor.sandbox.path(to)).unwrap();
}

fn report(editor: &mut Editor, name: &str, kind: u8) {
    let changes = json!([{ "uri": editor.uri(name), "type": kind }]);
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
}

fn wait_for_findings(editor: &mut Editor, count: usize) {
    editor
        .wait_for(|it| it["params"]["diagnostics"].as_array().is_some_and(|it| it.len() == count));
}

#[test]
fn a_folder_is_noticed_when_only_it_is_reported() {
    let mut editor = editor(true);
    let asked = editor.all("client/registerCapability").remove(0);
    let watchers = asked["registrations"][0]["registerOptions"]["watchers"].as_array().unwrap();
    assert!(watchers.contains(&json!({ "globPattern": "**/*", "kind": 5 })));

    rename(&editor, "cart.v2", "shop/cart.v2");
    report(&mut editor, "shop/cart.v2", CREATED);
    assert!(editor.rules("shop/page.js").is_empty());
    fs::remove_dir_all(editor.sandbox.path("shop/cart.v2")).unwrap();
    report(&mut editor, "shop/cart.v2", DELETED);
    assert_eq!(editor.rules("shop/page.js"), ["undefined-variable"]);
}

#[test]
fn files_that_no_check_reads_cause_none() {
    let mut editor = editor(true);
    let mut checks_after = |name, kind| {
        report(&mut editor, name, kind);
        editor.all("textDocument/publishDiagnostics").len()
    };
    assert_eq!(checks_after("shop/.git/objects/1f", CREATED), 1);
    assert_eq!(checks_after("shop/target/main.o", CREATED), 1);
    assert_eq!(checks_after("shop/target/main.o", DELETED), 1);
    assert_eq!(checks_after("shop/old.js", DELETED), 2);
}

#[test]
fn a_folder_beside_an_open_file_is_noticed_without_a_report() {
    let mut editor = editor(false);
    rename(&editor, "cart.v2", "shop/cart.v2");
    wait_for_findings(&mut editor, 0);
    rename(&editor, "shop/cart.v2", "cart.v2");
    wait_for_findings(&mut editor, 1);
}

#[test]
fn a_client_that_declines_to_watch_is_not_relied_on() {
    let mut editor = editor(true);
    let is_asking = |message: &&Value| message["method"] == "client/registerCapability";
    let id = editor.received.iter().find(is_asking).unwrap()["id"].clone();
    editor.send_bytes(frame(json!({ "id": id, "error": { "code": -32601, "message": "" } })));
    assert_eq!(editor.rules("shop/page.js"), ["undefined-variable"]);
    rename(&editor, "cart.v2", "shop/cart.v2");
    wait_for_findings(&mut editor, 0);
}

#[test]
fn an_unwatched_disk_is_read_again_after_an_edit_is_answered_and_not_before() {
    let mut editor = Editor::new(&[("package.json", "{}"), ("lib/deep/old.js", "")]);
    editor.open("page.js", "showCart();");
    assert_eq!(editor.rules("page.js"), ["undefined-variable"]);
    editor.sandbox.write("lib/deep/cart.js", "function showCart() { alert(1); }");
    // The server trusts the disk for five seconds.
    thread::sleep(Duration::from_millis(5100));

    editor.replace("page.js", "showCart(1);");
    let answer = editor.wait_for(|message| message["params"]["version"] == 1);
    assert_eq!(answer["params"]["diagnostics"][0]["code"], "undefined-variable");
    wait_for_findings(&mut editor, 0);
}
