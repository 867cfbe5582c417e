use serde_json::{Value, json};

use crate::client::{Editor, range};

/// The text after the action with these words in its title, which must leave `left` findings.
#[track_caller]
pub fn after(title: &str, name: &str, text: &str, left: usize) -> String {
    let mut editor = Editor::new(&[("jsvet.toml", "rules.reserved-property = 'error'")]);
    editor.open(name, text);
    let is_titled = |action: &Value| action["title"].as_str().unwrap().contains(title);
    let action = editor.actions(name).into_iter().find(is_titled);
    let action = action.unwrap_or_else(|| panic!("no such action in {text}"));
    let edited = editor.apply(name, text, &action["edit"]);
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
        [("source", 1), ("source.fixAll.jsvet", 1), ("source.fix", 0), ("quickfix", 2), ("", 3)]
    {
        let (document, place) = (editor.document("a.js"), range((0, 11), (0, 11)));
        let params =
            json!({ "textDocument": document, "range": place, "context": { "only": [only] } });
        let actions = editor.request("textDocument/codeAction", params)["result"].take();
        assert_eq!(actions.as_array().unwrap().len(), expected, "{only}");
    }
}

#[test]
fn a_comment_is_offered_in_syntax_that_only_this_project_has() {
    let mut editor = Editor::new(&[("package.json", r#"{"devDependencies": {"flow-bin": "*"}}"#)]);
    editor.open("a.js", "export const total: number = absent;");
    let is_comment = |action: &Value| action["title"].as_str().unwrap().starts_with("Ignore here");
    assert!(editor.actions("a.js").iter().any(is_comment));
}
