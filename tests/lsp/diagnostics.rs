use serde_json::{Value, json};

use crate::client::{Editor, range};

#[test]
fn a_finding_comes_with_its_help_and_goes_when_mended_or_closed() {
    let mut editor = Editor::new(&[("my café/a.js", "")]);
    editor.open("my café/a.js", "const total = 1;\nalert(totla);");
    let [found] = &editor.diagnostics("my café/a.js")[..] else { panic!() };
    assert_eq!(found["range"], range((1, 6), (1, 11)));
    assert_eq!((&found["code"], &found["severity"]), (&json!("undefined-variable"), &json!(1)));
    assert!(found["message"].as_str().unwrap().contains("did you mean `total`?"));

    editor.change("my café/a.js", json!([{ "range": range((1, 9), (1, 11)), "text": "al" }]));
    assert!(editor.rules("my café/a.js").is_empty());
    editor.replace("my café/a.js", "missing();");
    assert_eq!(editor.rules("my café/a.js"), ["undefined-variable"]);
    editor.close("my café/a.js");
    assert!(editor.rules("my café/a.js").is_empty());
}

#[test]
fn columns_are_in_the_agreed_encoding_and_only_lsp_line_ends_count() {
    for (offered, column) in [(json!([]), 11), (json!(["utf-8"]), 16), (json!(["x", "utf-32"]), 10)]
    {
        let capabilities = json!({ "general": { "positionEncodings": offered } });
        let mut editor = Editor::with_capabilities(&[], capabilities);
        editor.open("a.js", "\r\r\n/*é😀\u{2028}*/   ");
        editor.change("a.js", json!([{ "range": range((2, column), (2, 99)), "text": "x();" }]));
        assert_eq!(editor.diagnostics("a.js")[0]["range"], range((2, column), (2, column + 1)));
    }
}

#[test]
fn a_buffer_needs_no_file_and_no_extension() {
    let mut editor = Editor::new(&[("jsvet.toml", "globals = ['SHOP']\nexclude = ['untitled*']")]);
    for name in ["untitled:Untitled-1", "new/folder/a.ts", "bin/tool", "file:///c%3A/work/a.ts"] {
        editor.open_as(name, "typescript", "let a: number = missing;");
        assert_eq!(editor.rules(name), ["undefined-variable"], "{name}");
    }
    editor.replace("untitled:Untitled-1", "alert(SHOP);");
    assert!(editor.rules("untitled:Untitled-1").is_empty());
}

#[test]
fn a_script_with_no_extension_is_checked_under_its_own_name() {
    let script = "#!/usr/bin/env node\nmissing();";
    let mut editor = Editor::new(&[("jsvet.toml", "exclude = ['bin/old']")]);
    for (name, language, count) in [("bin/new", "plaintext", 1), ("bin/old", "javascript", 0)] {
        editor.open_as(name, language, script);
        assert_eq!(editor.diagnostics(name).len(), count, "{name}");
    }
}

#[test]
fn a_template_is_known_by_its_name_whatever_the_editor_calls_it() {
    let mut editor = Editor::new(&[]);
    for name in ["a.twig", "a.blade.php", "Site.Master", "a.astro"] {
        editor.open_as(name, "plaintext", "<script>const a = ' '; a.trim(); alert(a);</script>");
        assert_eq!(editor.rules(name), ["discarded-result"], "{name}");
    }
}

#[test]
fn excluded_files_are_silent() {
    let mut editor =
        Editor::new(&[("jsvet.toml", "exclude = ['vendor/**']"), (".gitignore", "dist")]);
    for name in ["vendor/a.js", "dist/a.js", "node_modules/p/a.js", "a.min.js"] {
        editor.open(name, "missing();");
        assert!(editor.rules(name).is_empty(), "{name}");
    }
}

#[test]
fn every_prefix_of_good_code_has_at_most_one_syntax_error() {
    let code = "import { a } from 'a';\nexport class B extends a {\n  #c = [1, { d: `e${a}` }];\n  \
                async f(g) { if (g) { return await g.h(/i/, () => this.#c); } }\n}\n";
    let mut editor = Editor::new(&[]);
    editor.open("a.js", "");
    for end in 0..code.len() {
        editor.replace("a.js", &code[..end]);
        let rules = editor.rules("a.js");
        assert!(rules.len() <= 1, "{rules:?} in {}", &code[..end]);
    }
}

#[test]
fn a_client_that_pulls_is_pushed_nothing_but_is_told_when_to_pull_again() {
    let capabilities = json!({
        "textDocument": { "diagnostic": {} },
        "workspace": { "diagnostics": { "refreshSupport": true } },
    });
    let mut editor = Editor::with_capabilities(&[("b.js", "")], capabilities);
    assert_eq!(editor.capabilities["diagnosticProvider"]["interFileDependencies"], true);
    let pull = |editor: &mut Editor| -> Value {
        let params = json!({ "textDocument": editor.document("a.js") });
        editor.request("textDocument/diagnostic", params)["result"].take()
    };
    editor.open("a.js", "alert(shared);");
    assert_eq!(pull(&mut editor)["items"][0]["code"], "undefined-variable");
    editor.open("b.js", "var shared;");
    editor.wait_for(|message| message["method"] == "workspace/diagnostic/refresh");
    assert_eq!(pull(&mut editor), json!({ "kind": "full", "items": [] }));
    assert!(editor.all("textDocument/publishDiagnostics").is_empty());
}
