//! Whatever the edits, the server ends up with the command line's findings for the final text.

use std::cell::RefCell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};

use crate::client::{Editor, bytes_of, cursor_places, range};

const START: &str =
    "/*😀*/ missing('é');\r\nconst label = ' a ';\nlabel.trim();\r\nDate.now = null;\n";

/// Most leave the code valid wherever they land between statements.
const PIECES: &[&str] = &[
    "",
    "\n",
    "\r\n",
    "\r",
    " ",
    "😀",
    "/*😀*/",
    "/*\u{2028}*/",
    "'👩‍👧é';",
    "other();",
    "leak = 1;",
    "label.trim();",
    "// jsvet-ignore free\n",
    "(",
    "}",
];

#[test]
fn random_edits_leave_the_findings_of_the_command_line() {
    let edit = (any::<Index>(), 0..3usize, select(PIECES), prop::bool::weighted(0.9));
    let config = Config {
        cases: 60,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let editor = RefCell::new(Editor::new(&[]));
    let outcome = TestRunner::new(config).run(&vec(vec(edit, 1..4), 1..6), |batches| {
        let editor = &mut *editor.borrow_mut();
        let mut text = START.to_owned();
        editor.open("a.js", &text);
        for batch in batches {
            let changes = batch.into_iter().map(|(index, deleted, piece, between_statements)| {
                let mut places = cursor_places(&text);
                if between_statements {
                    places.retain(|&(offset, _)| {
                        offset == 0 || text[..offset].ends_with([';', '\n', '\r'])
                    });
                }
                let first = index.index(places.len());
                let (start, end) =
                    (places[first], places[(first + deleted / 2).min(places.len() - 1)]);
                text.replace_range(start.0..end.0, piece);
                json!({ "range": range(start.1, end.1), "text": piece })
            });
            editor.change("a.js", changes.collect());
        }
        let served: Vec<_> =
            editor.diagnostics("a.js").iter().map(|it| in_characters(&text, it)).collect();
        editor.sandbox.write("a.js", &text);
        let report = editor.sandbox.jsvet(&["--format", "json", "a.js"]).json();
        let checked = report["diagnostics"].as_array().unwrap().iter();
        let checked: Vec<_> =
            checked.map(|it| json!([it["rule"], it["start"], it["end"]])).collect();
        prop_assert_eq!(served, checked, "{:?}", text);
        Ok(())
    });
    outcome.unwrap();
}

/// The rule and range of a diagnostic, counted as the command line counts.
fn in_characters(text: &str, diagnostic: &Value) -> Value {
    let bytes = bytes_of(text, &diagnostic["range"]);
    let position = |end: &str, offset: usize| {
        let column = text[..offset].rsplit(['\n', '\r']).next().unwrap().chars().count();
        json!({ "line": diagnostic["range"][end]["line"].as_u64().unwrap() + 1, "column": column + 1 })
    };
    json!([diagnostic["code"], position("start", bytes.start), position("end", bytes.end)])
}
