//! `deps`, `calls` and `patches`.

use serde_json::{Value, json};

use crate::*;

const CART: &str = "import { rate } from './rates.js';
let calls = 0;
function tax(net) { calls++; return net * rate() + fee; }
export async function total(net) { return Math.round(net + tax(net)); }
";
const RATES: &str = "const percent = 20;\nexport const rate = () => percent / 100;\n";

fn shop() -> Sandbox {
    Sandbox::new(&[("cart.js", CART), ("rates.js", RATES)])
}

/// The values of `keys` in each item of a list, joined by spaces.
fn rows(items: &Value, keys: &[&str]) -> Vec<String> {
    let row = |item: &Value| {
        let cell =
            |key: &&str| item[key].as_str().map_or_else(|| item[key].to_string(), Into::into);
        keys.iter().map(cell).collect::<Vec<_>>().join(" ")
    };
    items.as_array().unwrap().iter().map(row).collect()
}

#[test]
fn deps_gives_each_free_variable_a_kind_and_an_access() {
    let answer = shop().jsvet(&["deps", "cart.js", "--format", "json"]).json();
    let functions = &answer["functions"];
    assert_eq!(answer["version"], 1);
    assert_eq!(functions[0]["start"], json!({ "line": 3, "column": 1 }));
    assert_eq!(
        rows(functions, &["name", "file", "async", "returns"]),
        ["tax cart.js false value", "total cart.js true promise"]
    );
    assert_eq!(
        rows(&functions[0]["free"], &["name", "kind", "access"]),
        ["calls outer read-write", "rate import read", "fee undefined read"]
    );
}

#[test]
fn transitive_deps_follow_calls_into_other_files() {
    let run = shop().jsvet(&["deps", "--function", "total", "--transitive", "--all"]);
    run.expect(0, "  Math     global, read\n");
    run.expect(0, "  fee      undefined, read, via tax\n");
    run.expect(0, "  percent  outer, read, via rate in rates.js\n1 function\n");
    shop().jsvet(&["deps", "--function", "totl"]).expect(2, "no function is named `totl`");
}

#[test]
fn deps_knows_the_globals_of_other_scripts() {
    let sandbox = Sandbox::new(&[
        ("a.js", "function show() { return [shared, BUILD, hidden]; }"),
        ("b.js", "var shared;"),
        ("c.mjs", "var hidden;"),
        ("env.d.ts", "declare const BUILD: string;"),
    ]);
    let answer = sandbox.jsvet(&["deps", "a.js", "--format", "json"]).json();
    assert_eq!(rows(&answer["functions"][0]["free"], &["kind"]), ["global", "global", "undefined"]);
}

#[test]
fn graphs_draw_an_arrow_to_each_need() {
    let graph = |format| shop().jsvet(&["deps", "cart.js", "--format", format]);
    for line in ["n0 [label=\"tax\\ncart.js:3\"", "n1 -> n0;", "n0 -> n2 [label=\"read-write\""] {
        graph("dot").expect(0, line);
    }
    for line in ["n0[\"tax<br>cart.js:3\"]", "n1 --> n0", "n0 ==>|read-write| n2"] {
        graph("mermaid").expect(0, line);
    }
}

#[test]
fn hostile_names_stay_text_in_every_format() {
    let sandbox = Sandbox::new(&[("a.js", r#"use({ '"];x<b>&\\\x1b'() {} });"#)]);
    let print = |format| sandbox.jsvet(&["deps", "--format", format]);
    print("dot").expect(0, r#"n0 [label="\"];x<b>&amp;\\"#);
    print("mermaid").expect(0, "n0[\"#34;#93;#59;x#60;b#62;#38;#92;");
    assert_eq!(print("json").json()["functions"][0]["name"], "\"];x<b>&\\\x1b");
    for format in ["text", "json", "dot", "mermaid"] {
        assert!(!print(format).stdout.contains('\x1b'), "{format}");
    }
}

#[test]
fn calls_say_what_becomes_of_each_result() {
    let sandbox = Sandbox::new(&[
        ("a.mjs", "save(); use(save()); await save(); void save(); use(() => save()); db.save();"),
        ("b.min.js", "a&&save(),b=1"),
        ("c.html", "<p>\n<script>  save()</script>"),
    ]);
    let answer = sandbox.jsvet(&["calls", "save", "--format", "json"]).json();
    let results = ["discarded", "used", "awaited", "voided", "returned", "discarded", "discarded"];
    assert_eq!(rows(&answer["calls"], &["result"]), results);
    assert_eq!(answer["calls"][6]["start"], json!({ "line": 2, "column": 11 }));
    sandbox.jsvet(&["calls", "*.save"]).expect(0, " db.save();\n1 call, 1 discarded\n");
    sandbox.jsvet(&["calls", "a..b"]).expect(2, "expected names joined by dots");
}

#[test]
fn patches_name_the_package_and_point_out_a_contest() {
    let sandbox = Sandbox::new(&[
        (".gitignore", "node_modules"),
        ("app.js", "window.fetch = spy;\ndelete Date.now;"),
        ("node_modules/@acme/shim/a.min.js", "!function(e){e.fetch||(e.fetch=f)}(self)"),
        ("node_modules/sugar/index.js", "Array.prototype.sum = sum;"),
    ]);
    let answer = sandbox.jsvet(&["patches", "--format", "json"]).json();
    assert_eq!(
        rows(&answer["patches"], &["target", "kind", "package", "contested"]),
        [
            "fetch override null true",
            "Date.now delete null false",
            "fetch polyfill @acme/shim true",
            "Array.prototype.sum extension sugar false"
        ]
    );
    let text = sandbox.jsvet(&["patches"]);
    text.expect(0, "fetch is patched from 2 places\n  override   app.js:1:1\n");
    text.expect(0, "3 built-ins patched in 4 places");
}

#[test]
fn a_patch_is_named_by_its_place_and_not_by_its_old_value() {
    let sandbox = Sandbox::new(&[("a.js", "delete Map.prototype.constructor;\nwindow.self = 1;")]);
    let answer = sandbox.jsvet(&["patches", "--format", "json"]).json();
    assert_eq!(rows(&answer["patches"], &["target"]), ["Map.prototype.constructor", "self"]);
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_hides_no_other() {
    let sandbox = Sandbox::new(&[("a.js", "save(;"), ("b.js", "save();")]);
    let run = sandbox.jsvet(&["calls", "save", "--format", "json"]);
    run.expect(1, "a.js has a syntax error on line 1");
    assert_eq!(rows(&run.json()["calls"], &["file"]), ["b.js"]);
    assert_eq!(rows(&run.json()["problems"], &["file"]), ["a.js"]);
    sandbox.jsvet(&["patches", "missing.js"]).expect(2, "missing.js");
}

#[test]
fn infer_shows_the_values_on_a_line_and_counts_what_is_unknown_in_a_folder() {
    let code = "import { open } from 'absent';\nexport const f = (page) => [page.show(), open(), 'a'.trim()];";
    let sandbox = Sandbox::new(&[("a.js", code)]);
    let line = sandbox.jsvet(&["infer", "a.js", "2"]);
    line.expect(0, "2:50-2:60  'a'.trim()  =>  String\n");
    line.expect(0, "page  =>  unknown  (a parameter whose callers are not all seen)");
    let census = sandbox.jsvet(&["infer", "."]);
    census.expect(0, "2 of 3 callees are unknown");
    census.expect(0, "1  an import that cannot be followed: open 1");
    sandbox.jsvet(&["infer", "missing.js"]).expect(2, "missing.js");
}

#[test]
fn deps_tells_may_from_must_and_says_when_it_cannot_tell() {
    let code = "async function always() {}
        function sometimes(now) { return now ? 1 : always(); }
        function never() { return 1; }
        function unseen(work) { return work(); }";
    let sandbox = Sandbox::new(&[("a.mjs", code)]);
    let answer = sandbox.jsvet(&["deps", "--format", "json"]).json();
    let field = |name: &str| {
        Vec::from_iter(answer["functions"].as_array().unwrap().iter().map(|it| it[name].clone()))
    };
    assert_eq!(field("returns_promise"), ["always", "sometimes", "never", "unknown"]);
    assert_eq!(field("returns"), ["promise", "promise", "value", "value"]);
    sandbox.jsvet(&["deps"]).expect(0, "sometimes: may return a promise");
}

#[test]
fn each_question_can_be_asked_of_standard_input() {
    let sandbox = Sandbox::new(&[]);
    let code = b"function load(url: string) {\n  fetch(base + url);\n}\nwindow.fetch = load;";
    for (question, answer) in [
        (&["deps"][..], "  base  undefined"),
        (&["calls", "fetch"], "a.ts:2:3 fetch: discarded\n  fetch(base + url);\n"),
        (&["patches"], "a.ts:4:1"),
    ] {
        let mut command = sandbox.jsvet_command(question);
        Run::of(command.args(["--stdin-filename", "a.ts"]), code).expect(0, answer);
    }
    Run::of(&mut sandbox.jsvet_command(&["calls", "f", "-"]), b"f();").expect(0, "stdin.js:1:1");
}

#[test]
fn the_text_of_deps_has_built_ins_and_callbacks_only_when_asked() {
    let code = "export const round = (all) => all.map((n) => Math.round(n * rate));\n\
                export const now = () => Date.now();";
    let sandbox = Sandbox::new(&[("a.js", code)]);
    let short = sandbox.jsvet(&["deps"]);
    short.expect(0, "  rate  undefined, read\na.js:2:20 now");
    short.expect(0, "  needs only built-ins\n2 functions; `--all` adds 1 anonymous callback\n");
    assert!(!short.stdout.contains("Math"), "{short:?}");
    let long = sandbox.jsvet(&["deps", "--all"]);
    long.expect(0, "  Math  global, read");
    long.expect(0, "(anonymous)");
    assert_eq!(
        sandbox.jsvet(&["deps", "--format", "json"]).json()["functions"].as_array().unwrap().len(),
        3
    );
}

#[test]
fn calls_clips_a_long_line_around_the_name() {
    let padding = "é = 1; ".repeat(100);
    let sandbox = Sandbox::new(&[("a.js", &format!("{padding}save(order); {padding}"))]);
    let answer = sandbox.jsvet(&["calls", "save"]).stdout;
    let code = answer.lines().nth(1).unwrap().trim();
    assert!(code.starts_with('…') && code.ends_with('…') && code.contains("save(order)"), "{code}");
    assert!(code.len() < 200, "{code}");
}
