use serde_json::json;

use crate::client::{Editor, range};

const CALLER: &str = "import { save } from './store.js';\nexport async function run() { save(); }";
const STORE: &str = "export function save(db) { db.clear(); }";

#[test]
fn an_open_buffer_wins_over_the_disk_for_imports() {
    let mut editor = Editor::new(&[("a.js", CALLER), ("store.js", STORE)]);
    editor.open("a.js", CALLER);
    editor.open("store.js", STORE);
    assert!(editor.rules("a.js").is_empty());

    editor.change("store.js", json!([{ "range": range((0, 7), (0, 7)), "text": "async " }]));
    let [found] = &editor.diagnostics("a.js")[..] else { panic!() };
    assert_eq!(found["code"], "floating-promise");
    let location = json!({ "uri": editor.uri("store.js"), "range": range((0, 22), (0, 26)) });
    assert_eq!(found["relatedInformation"][0]["location"], location);

    editor.close("store.js");
    assert!(editor.rules("a.js").is_empty());
}

#[test]
fn an_edit_to_a_module_shows_at_the_code_that_uses_it() {
    let caller =
        "import { isOpen } from './shop.js';\nexport const sign = isOpen() ? 'in' : 'out';";
    let shop = "export function isOpen() { return Date.now() > 0; }";
    let mut editor = Editor::new(&[("a.js", caller), ("shop.js", shop)]);
    editor.open("a.js", caller);
    editor.open("shop.js", shop);
    assert!(editor.rules("a.js").is_empty());

    editor.change("shop.js", json!([{ "text": shop.replace("function", "async function") }]));
    assert_eq!(editor.rules("a.js"), ["unawaited-value"]);
    editor.change("shop.js", json!([{ "text": shop.replace("isOpen", "isTrading") }]));
    assert_eq!(editor.rules("a.js"), ["missing-member"]);
}

#[test]
fn a_script_shares_its_globals_before_it_is_first_saved() {
    let mut editor = Editor::new(&[]);
    editor.open("a.js", "alert(shared);");
    editor.open("lib/new.js", "var shared;");
    assert!(editor.rules("a.js").is_empty());
    editor.close("lib/new.js");
    assert_eq!(editor.rules("a.js"), ["undefined-variable"]);
}

#[test]
fn configuration_takes_effect_at_once_and_a_broken_file_leaves_the_last_good_one() {
    let cases = [
        ("jsvet.toml", "libraries = ['jquery']", "libraries = [", ""),
        ("package.json", r#"{ "dependencies": { "jquery": "3" } }"#, "{ oops", "{}"),
    ];
    for (name, good, broken, empty) in cases {
        let watching =
            json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
        let mut editor = Editor::with_capabilities(&[], watching);
        assert!(editor.all("client/registerCapability")[0].to_string().contains(name));
        let save = |editor: &mut Editor, text| {
            editor.sandbox.write(name, text);
            let changes = json!([{ "uri": editor.uri(name), "type": 2 }]);
            editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
        };
        editor.open("a.js", "$('a');");
        assert_eq!(editor.rules("a.js"), ["undefined-variable"]);
        save(&mut editor, good);
        assert!(editor.rules("a.js").is_empty());

        save(&mut editor, broken);
        assert!(editor.rules("a.js").is_empty());
        assert_eq!(editor.diagnostics(name).len(), 1);
        let [shown] = &editor.all("window/showMessage")[..] else { panic!() };
        assert!(shown["message"].as_str().unwrap().contains(name));

        save(&mut editor, empty);
        assert_eq!(editor.rules("a.js"), ["undefined-variable"]);
        assert!(editor.diagnostics(name).is_empty());
    }
}

#[test]
fn a_change_that_nobody_reports_is_seen_all_the_same() {
    let mut editor = Editor::new(&[]);
    editor.open("a.js", "alert(SHOP);");
    assert_eq!(editor.rules("a.js"), ["undefined-variable"]);
    editor.sandbox.write("jsvet.toml", "globals = ['SHOP']");
    editor.replace("a.js", "alert(SHOP + 1);");
    assert!(editor.rules("a.js").is_empty());

    std::fs::remove_file(editor.sandbox.path("jsvet.toml")).unwrap();
    editor.wait_for(|message| message["params"]["diagnostics"][0]["code"] == "undefined-variable");
}

#[test]
fn the_baseline_hides_what_it_hides_on_the_command_line() {
    let mut editor = Editor::new(&[
        ("jsvet.toml", "baseline = 'known.jsonl'"),
        ("a.js", "old();"),
        ("b.js", "moved();"),
    ]);
    assert_eq!(editor.sandbox.jsvet(&["--write-baseline", "known.jsonl"]).status, 0);
    std::fs::rename(editor.sandbox.path("b.js"), editor.sandbox.path("c.js")).unwrap();
    editor.open("c.js", "moved();");
    assert!(editor.rules("c.js").is_empty());
    editor.open("a.js", "old();");
    assert!(editor.rules("a.js").is_empty());
    editor.replace("a.js", "fresh();\nold();");
    let [found] = &editor.diagnostics("a.js")[..] else { panic!() };
    assert_eq!(found["range"], range((0, 0), (0, 5)));

    editor.sandbox.write("known.jsonl", "<<<<<<<");
    assert_eq!([editor.rules("a.js").len(), editor.diagnostics("known.jsonl").len()], [1, 1]);
    editor.sandbox.write("known.jsonl", r#"{"tool":"jsvet","version":1}"#);
    assert_eq!([editor.rules("a.js").len(), editor.diagnostics("known.jsonl").len()], [2, 0]);
}

#[test]
fn each_workspace_folder_is_a_project() {
    let mut editor =
        Editor::uninitialized(&[("one/lib/a.js", "var one;"), ("two/lib/a.js", "var two;")]);
    let [one, two] = ["one", "two"].map(|name| json!([{ "uri": editor.uri(name), "name": name }]));
    editor.request("initialize", json!({ "capabilities": {}, "workspaceFolders": one }));
    editor.open("one/app/b.js", "alert(one + two);");
    editor.open("two/app/b.js", "alert(one + two);");
    assert_eq!([editor.rules("one/app/b.js").len(), editor.rules("two/app/b.js").len()], [1, 2]);
    let event = json!({ "added": two, "removed": one });
    editor.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    assert_eq!([editor.rules("one/app/b.js").len(), editor.rules("two/app/b.js").len()], [2, 1]);
}

#[test]
fn a_folder_that_is_ignored_from_above_is_checked_as_a_walk_from_it_would() {
    let mut editor = Editor::uninitialized(&[(".gitignore", "*"), ("shop/.gitignore", "dist/")]);
    editor.request(
        "initialize",
        json!({ "capabilities": {}, "rootPath": editor.sandbox.path("shop") }),
    );
    for (name, findings) in [("shop/src/a.js", 1), ("shop/dist/a.js", 0), ("a.js", 0)] {
        editor.open(name, "missing();");
        assert_eq!(editor.rules(name).len(), findings, "{name}");
    }
}

#[test]
fn third_party_files_get_no_findings() {
    let code = "export function tidy(label) {\n  label.trim();\n}\n";
    let mut editor = Editor::new(&[(".eslintignore", "copied")]);
    for (name, count) in [("copied/a.js", 0), ("third_party/a.js", 0), ("src/a.js", 1)] {
        editor.open(name, code);
        assert_eq!(editor.diagnostics(name).len(), count, "{name}");
    }
}
