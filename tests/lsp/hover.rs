use serde_json::json;

use crate::client::Editor;

fn hover(editor: &mut Editor, line: usize, character: usize) -> String {
    let position = json!({ "line": line, "character": character });
    let params = json!({ "textDocument": editor.document("a.js"), "position": position });
    let response = editor.request("textDocument/hover", params);
    response["result"]["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

#[test]
fn hover_on_a_finding_is_one_line_that_leads_to_the_page_of_its_rule() {
    let mut editor = Editor::new(&[]);
    editor.open("a.js", "alert(1, missing);");
    assert_eq!(
        hover(&mut editor, 0, 10),
        "A name that does not exist where the code runs. See `jsvet explain undefined-variable`."
    );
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
        "`double`: returns a value, only computes. It has no effects. It depends on nothing outside itself."
    );
    assert_eq!(
        hover(&mut editor, 2, 7),
        "`save`: async, returns a promise, may have effects. It depends on \
         `count` (outer, read-write), `fetch` (global, read), `URL_BASE` (undefined, read)."
    );
}

#[test]
fn hover_names_only_the_first_of_many_dependencies() {
    let mut editor = Editor::new(&[]);
    editor.open("a.js", "let a, b, c, d, e, f, g, h;\nconst all = () => [a, b, c, d, e, f, g, h];");
    let text = hover(&mut editor, 1, 7);
    assert!(text.ends_with("`f` (outer, read), and 2 more."), "{text}");
}
