//! `--affected`: the findings that a change causes in other files and on other lines.

use crate::*;

const AFFECTED: &[&str] = &["--staged", "--affected"];

const CHECK: &str = "export function isValid(order) {\n  return order.total > 0;\n}\n";
const ASYNC_CHECK: &str = "export async function isValid(order) {\n  return order.total > 0;\n}\n";

/// A module that imports `isValid` on line 1 and tests its result on line 3.
fn caller(specifier: &str) -> String {
    format!(
        "import {{ isValid }} from '{specifier}';\nexport function pay(order) {{\n  \
         if (isValid(order)) console.log('paid');\n}}\n"
    )
}

/// Commits `before`, makes `changes`, of which an empty text deletes, and gives each finding with
/// the line that it is blamed on. The index and the work tree must agree on those.
#[track_caller]
fn caused(before: &[(&str, &str)], changes: &[(&str, &str)]) -> Vec<String> {
    let sandbox = Sandbox::committed(&[&[("package.json", "{}")], before].concat());
    for (name, text) in changes {
        match text.is_empty() {
            true => fs::remove_file(sandbox.path(name)).unwrap(),
            false => sandbox.write(name, text),
        }
    }
    let in_work_tree = blamed(&sandbox, &["--since", "HEAD", "--affected"]);
    sandbox.git(&["add", "--all"]);
    assert_eq!(blamed(&sandbox, &["--since", "HEAD", "--staged", "--affected"]), in_work_tree);
    in_work_tree
}

#[track_caller]
fn blamed(sandbox: &Sandbox, flags: &[&str]) -> Vec<String> {
    let run = sandbox.jsvet(&[flags, &["--format", "json"]].concat());
    assert_ne!(run.status, 2, "{run:?}");
    let json = run.json();
    let blame = |(found, text): (&serde_json::Value, String)| {
        let last = found["evidence"].as_array().unwrap().last();
        match last.filter(|it| it["message"].as_str().unwrap().contains("change")) {
            Some(it) => {
                format!("{text} by {}:{}", it["file"].as_str().unwrap(), it["start"]["line"])
            }
            None => text,
        }
    };
    json["diagnostics"].as_array().unwrap().iter().zip(run.findings()).map(blame).collect()
}

#[test]
fn a_renamed_export_blocks_the_commit_at_its_importers() {
    let pay = caller("./check.js") + BAD;
    let sandbox = Sandbox::committed(&[("check.js", CHECK), ("pay.js", &pay), ("old.js", BAD)]);
    sandbox.jsvet(&["hook", "install"]).expect(0, "--affected");
    sandbox.stage("check.js", &format!("// Orders.\n\n{}", CHECK.replace("isValid", "isPayable")));
    assert_eq!(sandbox.findings(&["--staged"]), NONE);
    assert_eq!(blamed(&sandbox, AFFECTED), ["pay.js:1 missing-member by check.js:3"]);
    sandbox.try_git(&["commit", "--message", "Rename"]).expect(1, "changed here");

    // What counts is the caller as it is staged.
    sandbox.write("pay.js", caller("./check.js").replace("isValid", "isPayable"));
    assert_eq!(sandbox.findings(AFFECTED), ["pay.js:1 missing-member"]);
    sandbox.git(&["commit", "--all", "--message", "Rename"]);
}

#[test]
fn a_function_that_becomes_async_is_followed_through_every_kind_of_import() {
    let tsconfig = r#"{"compilerOptions": {"paths": {"@rules": ["./lib/check.js"]}}}"#;
    let before = [
        ("lib/check.js", CHECK),
        ("lib/index.js", "export * from './check.js';"),
        ("lib/renamed.js", "export { isValid as accepts } from './index.js';"),
        (
            "lib/twice.js",
            "import { accepts } from './renamed.js';\nexport const isValid = (it) => accepts(it);",
        ),
        ("jsconfig.json", tsconfig),
        ("a.js", &caller("./lib/check")),
        ("b.js", &caller("./lib")),
        ("c.js", &caller("@rules")),
        ("d.js", &caller("./lib/twice.js")),
        ("e.js", &caller("./own.js")),
        ("own.js", CHECK),
    ];
    let expected =
        ["a", "b", "c", "d"].map(|it| format!("{it}.js:3 unawaited-value by lib/check.js:1"));
    assert_eq!(caused(&before, &[("lib/check.js", ASYNC_CHECK)]), expected);
}

#[test]
fn a_chain_of_wrappers_is_followed_to_its_end() {
    let wrapper = |n: usize| {
        let text = format!("import inner from './w{n}.js';\nexport default (it) => inner(it);");
        (format!("w{}.js", n + 1), text)
    };
    let wrappers = Vec::from_iter((0..6).map(wrapper));
    let mut before = Vec::from_iter(wrappers.iter().map(|(name, text)| (&**name, &**text)));
    before.push(("w0.js", "export default (it) => it > 0;"));
    before.push(("main.js", "import test from './w6.js';\nif (test(1)) console.log(1);"));
    let found = caused(&before, &[("w0.js", "export default async (it) => it > 0;")]);
    assert_eq!(found, ["main.js:2 unawaited-value by w0.js:1"]);
}

#[test]
fn a_method_is_followed_to_files_that_never_import_its_class() {
    let store = "class Store {\n  size() { return 0; }\n  has(key) { return key > 0; }\n}\nmodule.exports = Store;";
    let before = [
        ("store.js", store),
        ("db.js", "const Store = require('./store');\nexports.db = new Store();"),
        ("main.js", "const { db } = require('./db');\nif (db.has(1)) console.log(1);"),
    ];
    let found = caused(&before, &[("store.js", &store.replace("has(", "async has("))]);
    assert_eq!(found, ["main.js:2 unawaited-value by store.js:3"]);
}

#[test]
fn a_workspace_package_reaches_those_that_depend_on_it() {
    let before = [
        ("pnpm-workspace.yaml", "packages: ['packages/*']"),
        ("packages/rules/package.json", r#"{"name": "@shop/rules", "main": "src/main.js"}"#),
        ("packages/rules/src/main.js", CHECK),
        ("packages/web/package.json", "{}"),
        ("packages/web/a.js", &caller("@shop/rules")),
        ("packages/web/b.js", &caller("../rules")),
    ];
    let expected = ["a", "b"].map(|it| {
        format!("packages/web/{it}.js:3 unawaited-value by packages/rules/src/main.js:1")
    });
    assert_eq!(caused(&before, &[("packages/rules/src/main.js", ASYNC_CHECK)]), expected);
}

#[test]
fn a_line_that_leaves_an_index_takes_its_exports_along() {
    let before = [
        ("check.js", CHECK),
        ("tidy.js", GOOD),
        ("all.js", "export * from './tidy.js';\nexport * from './check.js';\n"),
        ("pay.js", &caller("./all.js")),
    ];
    let found = caused(&before, &[("all.js", "export * from './tidy.js';\n")]);
    assert_eq!(found, ["pay.js:1 missing-member by all.js:2"]);
}

#[test]
fn a_global_goes_with_its_line_its_file_or_its_script_tag() {
    let tags = ["<script src='js/money.js'></script>\n", "<script src='js/cart.js'></script>\n"];
    let before = [
        ("index.html", &*tags.concat()),
        ("js/money.js", "var RATE = 2;\nfunction showPrice(n) { alert(n); }\n"),
        ("js/cart.js", "showPrice(1);\nconsole.log(neverDefined);"),
    ];
    for (change, line) in [
        (("js/money.js", "var RATE = 2;\nfunction showCost(n) { alert(n); }\n"), 2),
        (("js/money.js", ""), 1),
        (("index.html", tags[1]), 1),
    ] {
        let expected = format!("js/cart.js:1 undefined-variable by {}:{line}", change.0);
        assert_eq!(caused(&before, &[change]), [expected]);
    }
}

#[test]
fn settings_affect_the_files_below_them() {
    let before = [
        ("web/jsvet.toml", "globals = ['shop']\n"),
        ("web/a.js", "export const a = shop.name;\nexport const b = absent;"),
    ];
    let found = caused(&before, &[("web/jsvet.toml", "globals = []\n")]);
    assert_eq!(found, ["web/a.js:1 undefined-variable by web/jsvet.toml:1"]);
}

#[test]
fn other_lines_of_a_changed_file_count_although_they_move() {
    let rest =
        "export function pay(order) {\n  if (isValid(order)) console.log(1);\n}\n".to_owned() + BAD;
    let (old, new) = (format!("{CHECK}{rest}"), format!("// Orders.\n{ASYNC_CHECK}{rest}"));
    assert_eq!(caused(&[("a.js", &old)], &[("a.js", &new)]), ["a.js:6 unawaited-value by a.js:2"]);
}

#[test]
fn old_findings_stay_quiet() {
    let pay = caller("./check.js") + BAD;
    let before =
        [("check.js", ASYNC_CHECK), ("pay.js", &pay), ("broken.js", &(caller("./check.js") + "{"))];
    let edited = ASYNC_CHECK.replace("> 0", "> 1");
    assert_eq!(caused(&before, &[("check.js", &edited)]), NONE);
    assert_eq!(caused(&before, &[("package.json", r#"{"version": "2.0.0"}"#)]), NONE);
    let moved = Sandbox::committed(&before);
    moved.git(&["mv", "pay.js", "paying.js"]);
    assert_eq!(moved.findings(&["--since", "HEAD", "--affected"]), NONE);
    // A syntax error only hid this finding from view.
    let hidden = [("check.js", &*format!("{ASYNC_CHECK}{{")), ("pay.js", &pay)];
    assert_eq!(caused(&hidden, &[("check.js", ASYNC_CHECK)]), NONE);
}

#[test]
fn only_the_files_that_may_be_affected_are_checked() {
    let sandbox = Sandbox::committed(&[
        ("check.js", &format!("{CHECK}export const LIMIT = 5;\n")),
        ("pay.js", &caller("./check.js")),
        ("limit.js", "import { LIMIT } from './check.js';\nconsole.log(LIMIT);"),
        ("main.js", "import { pay } from './pay.js';\npay({});"),
        ("namesake.js", CHECK),
    ]);
    sandbox.stage("check.js", &sandbox.read("check.js").replace("> 0", "> 1"));
    sandbox.jsvet(AFFECTED).expect(0, "Checked 2 files");
}

#[test]
fn exclusions_and_named_paths_bound_the_report() {
    let pay = caller("../check.js");
    let files = [("check.js", CHECK), ("web/a.js", &pay), ("api/b.js", &pay), ("old/c.js", &pay)];
    let sandbox =
        Sandbox::committed(&[&files[..], &[("jsvet.toml", "exclude = ['old']")]].concat());
    sandbox.stage("check.js", ASYNC_CHECK);
    assert_eq!(
        sandbox.findings(AFFECTED),
        ["api/b.js:3 unawaited-value", "web/a.js:3 unawaited-value"]
    );
    assert_eq!(sandbox.findings_from("web", AFFECTED), ["a.js:3 unawaited-value"]);
    sandbox.jsvet(&["--affected"]).expect(2, "--staged");
}

#[test]
fn fixes_go_to_what_the_change_causes_and_not_to_old_findings() {
    let pay = caller("./check.js").replace("function pay", "async function pay") + BAD;
    let sandbox = Sandbox::committed(&[("check.js", CHECK), ("pay.js", &pay)]);
    sandbox.write("check.js", ASYNC_CHECK);
    sandbox
        .jsvet(&["--since", "HEAD", "--affected", "--fix", "--unsafe-fixes"])
        .expect(0, "Fixed 1");
    assert_eq!(sandbox.read("pay.js"), pay.replace("(isValid", "(await isValid"));
}

#[test]
fn many_staged_files_are_still_read_as_they_are_staged() {
    let names = Vec::from_iter((0..300).map(|n| format!("{n:03}.js")));
    let sandbox = Sandbox::repository(&Vec::from_iter(names.iter().map(|name| (&**name, BAD))));
    for name in names.iter().step_by(2) {
        sandbox.write(name, GOOD);
    }
    let unwatched = names.iter().step_by(4).map(String::as_str);
    sandbox
        .git(&Vec::from_iter(["update-index", "--assume-unchanged"].into_iter().chain(unwatched)));
    assert_eq!(sandbox.findings(&["--staged"]).len(), names.len());
}
