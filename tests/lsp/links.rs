//! Symbolic links, which Windows lets only some users make.

use std::fs;
use std::os::unix::fs::symlink;

use crate::client::{Editor, usual_capabilities};

const CALLER: &str = "import { save } from 'store';\nexport async function run() { save(); }";
const STORE: &str = "export function save(db) { db.clear(); }";

#[test]
fn an_open_buffer_wins_over_the_disk_by_whichever_path_it_is_reached() {
    for (folder, caller, store) in [
        ("link", "link/app/a.js", "link/store/index.js"),
        ("link", "link/app/a.js", "real/store/index.js"),
        ("link", "real/app/a.js", "link/store/index.js"),
        ("real", "real/app/a.js", "link/store/index.js"),
        ("link/app", "link/app/a.js", "link/store/index.js"),
        ("link", "link/app/a.js", "link/node_modules/store/index.js"),
    ] {
        let mut editor = Editor::uninitialized(&[
            ("real/package.json", "{}"),
            ("real/app/a.js", CALLER),
            ("real/store/package.json", r#"{ "name": "store" }"#),
            ("real/store/index.js", STORE),
        ]);
        fs::create_dir(editor.sandbox.path("real/node_modules")).unwrap();
        symlink("../store", editor.sandbox.path("real/node_modules/store")).unwrap();
        symlink("real", editor.sandbox.path("link")).unwrap();
        editor.initialize(folder, usual_capabilities());
        editor.open(caller, CALLER);
        editor.open(store, STORE);
        assert!(editor.rules(caller).is_empty());

        editor.replace(store, &STORE.replace("function", "async function"));
        let [found] = &editor.diagnostics(caller)[..] else { panic!("{folder} {caller} {store}") };
        assert_eq!(found["relatedInformation"][0]["location"]["uri"], editor.uri(store));
        editor.close(store);
        assert!(editor.rules(caller).is_empty());
    }
}

#[test]
fn a_file_that_is_open_by_two_paths_keeps_both_texts() {
    let mut editor = Editor::new(&[("real/a.js", "")]);
    symlink("real", editor.sandbox.path("link")).unwrap();
    editor.open("real/a.js", "missing();");
    editor.open("link/a.js", "");
    editor.replace("link/a.js", "alert(1);");
    assert_eq!([editor.rules("real/a.js").len(), editor.rules("link/a.js").len()], [1, 0]);
}
