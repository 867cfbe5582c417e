//! What someone sees who tries jsvet on the scripts of a host that it does not know.

use crate::Sandbox;

fn scripts_of_a_host() -> Sandbox {
    let script = "function run(row) {\n  ledger.add(row, Rates.vat);\n  ledger.save();\n}\n";
    Sandbox::new(&[("a.js", script), ("b.js", script), ("c.js", script)])
}

#[test]
fn people_see_a_common_name_once_and_programs_see_each_use() {
    let sandbox = scripts_of_a_host();
    let run = sandbox.jsvet(&[]);
    assert_eq!(run.stdout.matches("`ledger` is not defined").count(), 1, "{run:?}");
    run.expect(0, "`ledger` is in 6 places in 3 files");
    run.expect(0, "put `globals = [\"ledger\"]` in jsvet.toml");
    run.expect(0, "jsvet.toml: globals = [\"Rates\", \"ledger\"]");
    run.expect(0, "0 errors, 9 warnings");
    let concise = sandbox.jsvet(&["--format", "concise"]).stdout;
    assert_eq!(concise.matches("`ledger` is not defined").count(), 6);
}

#[test]
fn a_repeated_slip_is_shown_once_for_each_file_with_its_own_help() {
    let code =
        "require('node:fs');\nexports.parts = (a) => [path.dirname(a), path.extname(a), path.sep];";
    let run = Sandbox::new(&[("a.js", code), ("b.js", code)]).jsvet(&[]);
    assert_eq!(run.stdout.matches("`path` is in 3 places in 1 file").count(), 2, "{run:?}");
    run.expect(1, "import it: `const path = require('node:path');`");
    assert!(!run.stdout.contains("globals"), "{run:?}");
}

#[test]
fn init_declares_the_host_and_leaves_the_slips() {
    let sandbox = scripts_of_a_host();
    sandbox.write("d.js", "legder.add(1);\nlegder.add(2);\nlegder.add(3);");
    sandbox.write("e.js", "function f(total) {\n  ledger.add(totl);\n  closeBooks();\n}");
    sandbox.write("f.js", "Date.now = () => 0;\nconsole.log = () => {};\nconsole.log = 'text';");
    sandbox.write("tax.mjs", "export const taxOn = (price) => price / 5;");
    for name in ["g.mjs", "h.mjs", "i.mjs"] {
        sandbox.write(name, "export const tax = taxOn(1);");
    }
    let shown = |sandbox: &Sandbox| {
        let concise = sandbox.jsvet(&["--format", "concise"]).stdout;
        concise.lines().filter(|it| it.contains("]: ")).map(str::to_owned).collect::<Vec<_>>()
    };
    let mut expected = shown(&sandbox);
    expected
        .retain(|it| !["`ledger`", "`Rates`", "`Date.now`"].iter().any(|name| it.contains(name)));
    assert_eq!(expected.len(), 10, "{expected:?}");

    // Once the right spelling is known, the wrong one is certain.
    expected[..3].iter_mut().for_each(|line| *line = line.replace("warning", "error"));

    sandbox.jsvet(&["init"]).expect(0, "Rates, ledger");
    assert_eq!(shown(&sandbox), expected);
}

#[test]
fn messages_name_what_is_meant_and_say_what_happens() {
    let code =
        "export async function f(url) {\n  fetch(url).then((it) => it.ok);\n  history = {};\n}";
    let run = Sandbox::new(&[("a.js", code)]).jsvet(&[]);
    run.expect(1, "the promise from `fetch(…).then`");
    run.expect(1, "`history` is read-only, so this assignment is ignored");
}

#[test]
fn init_never_declares_what_a_module_could_have_imported() {
    let code = "import React from 'react';
        export const A = () => [useState(1), useState(2), useState(3), <Link>{__BUILD__}</Link>];";
    let sandbox = Sandbox::new(&[("A.jsx", code)]);
    sandbox.jsvet(&["init"]).expect(0, "__BUILD__");
    let written = std::fs::read_to_string(sandbox.path("jsvet.toml")).unwrap();
    assert!(written.contains("globals = [\"__BUILD__\"]"), "{written}");
}
