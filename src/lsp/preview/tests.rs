use std::fs;

use serde_json::{Value, json};

use super::*;
use crate::lsp::uri;

const OPENED: &str = "alert(shared, missing);\n// jsvet-ignore undefined-variable\nalert(known);\n";

/// A previewer beside a server's workspace, which checks only when a test tells it to.
struct Session {
    folder: tempfile::TempDir,
    server: Workspace,
    previewer: Previewer,
    uri: Uri,
}

impl Session {
    fn new(scripts: usize) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("package.json"), "{}").unwrap();
        fs::create_dir(folder.path().join("lib")).unwrap();
        for index in 0..scripts {
            fs::write(folder.path().join(format!("lib/{index}.js")), "var shared, other;").unwrap();
        }
        let params = json!({ "rootUri": uri::from_path(folder.path()) });
        let mut server = Workspace::default();
        sync::initialize(&mut server, &params);
        let mut previewer = Previewer::new(Progress::default());
        previewer.follow(1, Incoming::Request(Request::new(1.into(), "initialize".into(), params)));

        let uri = uri::from_path(&folder.path().join("a.js"));
        let opened = json!({ "textDocument": { "uri": uri, "text": OPENED } });
        let mut session = Self { folder, server, previewer, uri };
        session.notify("textDocument/didOpen", opened);
        session.server.check(&session.uri);
        session.previewer.progress.record(session.server.document(&session.uri).unwrap());
        session
    }

    fn notify(&mut self, method: &str, params: Value) {
        sync::apply(&mut self.server, Client::default(), method, params.clone()).unwrap();
        self.previewer.follow(2, Incoming::Notification(Notification::new(method.into(), params)));
    }

    /// The rule and line of each finding in the preview of a new text.
    fn preview(&mut self, text: &str) -> Option<Value> {
        let document = json!({ "uri": self.uri });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.notify("textDocument/didChange", change);
        let diagnostics = self.previewer.preview(&self.uri)?;
        Some(diagnostics.iter().map(|it| json!([it.code, it.range.start.line])).collect())
    }
}

#[test]
fn a_preview_reads_no_file_but_the_edited_one() {
    let mut session = Session::new(SMALL_PROJECT);
    let previewed =
        session.preview(&format!("console.log = 'text'; alert(other, typo);\n\n{OPENED}"));
    let found = previewed.unwrap();
    assert_eq!(found[0][1], 0);
    assert_eq!(found.as_array().unwrap()[1..], [json!(["undefined-variable", 2])]);

    let scripts = session.folder.path().join("lib");
    assert!(session.server.has_read_from(&scripts));
    assert!(!session.previewer.workspace.has_read_from(&scripts));
}

#[test]
fn a_finding_is_not_carried_over_to_a_name_that_has_changed() {
    let mut session = Session::new(SMALL_PROJECT);
    for name in ["missingToo", "isnotmissing", "miss", "é"] {
        assert_eq!(session.preview(&OPENED.replace("missing", name)), Some(json!([])), "{name}");
    }
}

#[test]
fn a_small_project_gets_no_preview() {
    assert_eq!(Session::new(3).preview("alert(typo);"), None);
}

#[test]
fn no_preview_follows_the_answer_of_the_server() {
    let progress = Progress::default();
    progress.send_unless_claimed(2, || Ok(())).unwrap();
    assert!(!progress.claim(1) && progress.claim(2) && !progress.claim(4));
    progress.send_unless_claimed(3, || panic!("it was sent")).unwrap();
}
