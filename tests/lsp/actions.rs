use serde_json::{Value, json};

use crate::client::{Editor, bytes_of, range};

/// The text after the action with these words in its title, which must leave `left` findings.
#[track_caller]
fn after(title: &str, name: &str, text: &str, left: usize) -> String {
    let mut editor = Editor::new(&[("jsvet.toml", "rules.reserved-property = 'error'")]);
    editor.open(name, text);
    let place = editor.diagnostics(name)[0]["range"].clone();
    let params = json!({ "textDocument": editor.document(name), "range": place, "context": {} });
    let actions = editor.request("textDocument/codeAction", params)["result"].take();
    let is_titled = |action: &&Value| action["title"].as_str().unwrap().contains(title);
    let action = actions.as_array().unwrap().iter().find(is_titled).expect("no such action");
    let mut edited = text.to_owned();
    for edit in action["edit"]["changes"][editor.uri(name)].as_array().unwrap().iter().rev() {
        edited.replace_range(bytes_of(text, &edit["range"]), edit["newText"].as_str().unwrap());
    }
    editor.replace(name, &edited);
    assert_eq!(editor.diagnostics(name).len(), left, "{edited}");
    edited
}

#[test]
fn a_fix_is_an_action() {
    assert_eq!(
        after("Change", "a.js", "let total; alert('😀', totla);", 0),
        "let total; alert('😀', total);"
    );
}

#[test]
fn ignore_here_puts_its_comment_where_it_is_one() {
    for (name, text, expected) in [
        ("a.js", "{\r\n  x();\r\n}", "{\r\n  // IGNORE\r\n  x();\r\n}"),
        ("a.js", "// prettier-ignore\nx();", "// IGNORE\n// prettier-ignore\nx();"),
        ("a.jsx", "<p>\n Good\n day {x}\n</p>", "<p>\n Good\n day {/* IGNORE */ x}\n</p>"),
        ("a.jsx", "<p>\n <X />\n</p>", "<p>\n {/* IGNORE */}\n <X />\n</p>"),
        ("a.js", "alert(`\n${x}\n`);", "alert(`\n${/* IGNORE */ x}\n`);"),
        ("a.html", "<script>x()</script>", "<script>/* IGNORE */ x()</script>"),
        ("a.svelte", "<p>\n {x}\n</p>", "<p>\n <!-- IGNORE -->\n {x}\n</p>"),
        ("a.svelte", "<p\n id={x}\n/>", "<p\n id={/* IGNORE */ x}\n/>"),
    ] {
        let expected = expected.replace("IGNORE", "jsvet-ignore undefined-variable");
        assert_eq!(after("Ignore", name, text, 0), expected);
    }
}

#[test]
fn declare_as_global_goes_at_the_top_of_the_script() {
    for (name, text, expected) in [
        ("a.js", "#!/bin/node\nx(); x();", "#!/bin/node\n/* global x */\nx(); x();"),
        ("a.js", "count = 1;", "/* global count:writable */\ncount = 1;"),
        ("a.html", "<p><script>x()</script>", "<p><script>/* global x */x()</script>"),
    ] {
        assert_eq!(after("as global", name, text, 0), expected);
    }
}

#[test]
fn fix_all_makes_only_the_safe_edits() {
    let fixed = after("Apply all", "a.js", "var total = { new: 1 }; alert(totla.new);", 1);
    assert_eq!(fixed.replace('"', "'"), "var total = { 'new': 1 }; alert(totla['new']);");
}

#[test]
fn fix_all_goes_on_until_nested_findings_are_mended() {
    let text = "// é\r\nvar pick = function (o) o.new;\r\nalert(pick);\r\n// jsvet-ignore free, native\r\nalert(1);";
    let fixed = after("Apply all", "a.js", text, 0);
    assert_eq!(
        fixed,
        "// é\r\nvar pick = function (o) { return o['new']; };\r\nalert(pick);\r\nalert(1);"
    );
}

#[test]
fn only_the_kinds_asked_for_are_offered() {
    let mut editor = Editor::new(&[]);
    editor.open("a.js", "var a = { new: 1 };");
    for (only, expected) in
        [("source", 1), ("source.fixAll.jsvet", 1), ("source.fix", 0), ("quickfix", 2)]
    {
        let (document, place) = (editor.document("a.js"), range((0, 11), (0, 11)));
        let params =
            json!({ "textDocument": document, "range": place, "context": { "only": [only] } });
        let actions = editor.request("textDocument/codeAction", params)["result"].take();
        assert_eq!(actions.as_array().unwrap().len(), expected, "{only}");
    }
}

fn hover(editor: &mut Editor, line: usize, character: usize) -> String {
    let position = json!({ "line": line, "character": character });
    let params = json!({ "textDocument": editor.document("a.js"), "position": position });
    let response = editor.request("textDocument/hover", params);
    response["result"]["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

#[test]
fn hover_on_a_finding_explains_its_rule() {
    let mut editor = Editor::new(&[]);
    editor.open("a.js", "alert(1, missing);");
    assert!(hover(&mut editor, 0, 10).starts_with("# undefined-variable"));
    assert_eq!(hover(&mut editor, 0, 6), "");
}

#[test]
fn hover_on_a_function_says_what_it_needs_returns_and_does() {
    let store = "let count = 0;\nexport async function save() { count++; await fetch(URL_BASE); }";
    let mut editor = Editor::new(&[("store.js", store)]);
    let code =
        "import { save } from './store.js';\nfunction double(n) { return n * 2; }\nawait save();";
    editor.open("a.js", code);
    assert_eq!(
        hover(&mut editor, 1, 10),
        "`double`: returns a value, only computes. It has no effects.\n\n\
         It depends on nothing outside itself."
    );
    assert_eq!(
        hover(&mut editor, 2, 7),
        "`save`: async, returns a promise, may have effects.\n\nIt depends on:\n\n\
         - `count`: outer, read-write\n- `fetch`: global, read\n- `URL_BASE`: undefined, read"
    );
}
