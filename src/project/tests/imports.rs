use super::{Options, Tree, check};

const ASYNC: &str = "export async function load() { await fetch('/'); }";
const SYNC: &str = "export function load() { console.log(1); }";

fn importer(specifier: &str, floats: bool) -> String {
    let mark = if floats { " //~ floating-promise" } else { "" };
    format!(
        "import {{ load }} from '{specifier}';\nexport async function run() {{ load(); }}{mark}"
    )
}

#[test]
fn each_language_prefers_its_own_files() {
    check(&[
        ("both.ts", ASYNC),
        ("both.js", SYNC),
        ("folder/index.mjs", ASYNC),
        ("a.ts", &importer("./both.js", true)),
        ("b.js", &importer("./both", false)),
        ("c.js", &importer("./folder", true)),
        ("d.js", &importer("./missing", false)),
    ]);
}

#[test]
fn aliases_come_from_jsconfig_and_package_json() {
    check(&[
        ("jsconfig.json", r#"{ "compilerOptions": { "paths": { "~/*": ["./lib/*"] } } }"#),
        (
            "package.json",
            r##"{ "name": "me", "imports": { "#a": "./lib/a.js" }, "exports": "./lib/a.js" }"##,
        ),
        ("lib/a.js", ASYNC),
        ("b.js", &importer("~/a", true)),
        ("c.js", &importer("#a", true)),
        ("d.js", &importer("me", true)),
    ]);
}

#[test]
fn an_alias_with_a_file_for_each_host_is_not_followed() {
    let manifest = r##"{ "imports": {
        "#split": { "browser": "./sync.js", "default": "./async.js" },
        "#server": { "node": "./async.js" }
    } }"##;
    check(&[
        ("package.json", manifest),
        ("async.js", ASYNC),
        ("sync.js", SYNC),
        ("a.js", &importer("#split", false)),
        ("b.js", &importer("#server", true)),
    ]);
}

#[test]
fn an_installed_package_is_known_by_its_types_alone() {
    let types = "export declare function load(): Promise<void>;";
    check(&[
        (
            "node_modules/own/package.json",
            r#"{ "exports": { "types": "./t.d.ts", "default": "./i.js" } }"#,
        ),
        ("node_modules/own/t.d.ts", "export * from './deep.js';"),
        ("node_modules/own/deep.d.ts", types),
        ("node_modules/own/i.js", SYNC),
        ("node_modules/bare/index.js", SYNC),
        ("node_modules/@types/bare/index.d.ts", types),
        ("node_modules/untyped/index.js", ASYNC),
        ("a.js", &importer("own", true)),
        ("b.js", &importer("bare", true)),
        ("c.js", &importer("untyped", false)),
    ]);
}

#[cfg(unix)]
#[test]
fn a_linked_workspace_package_is_the_projects_own_source() {
    let tree = Tree::new(&[
        ("packages/lib/package.json", r#"{ "main": "main.js" }"#),
        ("packages/lib/main.js", ASYNC),
        ("packages/app/package.json", "{}"),
        ("packages/app/a.js", &importer("lib", true)),
        ("node_modules/.keep", ""),
    ]);
    std::os::unix::fs::symlink("../packages/lib", tree.root.join("node_modules/lib")).unwrap();
    tree.assert_one_answer();
}

#[test]
fn checking_one_file_reads_only_what_its_questions_need() {
    let code = "import { load } from './needed.js';\nimport { label } from './labels.js';
        export async function run() { load(label); } //~ floating-promise";
    let labels = "import { text } from './unneeded.js';\nexport const label = () => text;";
    let tree = Tree::new(&[
        ("a.js", code),
        ("needed.js", ASYNC),
        ("labels.js", labels),
        ("unneeded.js", ""),
        ("z.js", ""),
    ]);
    let outcome = tree.run("a.js", Options::default());
    assert_eq!(tree.marks(&outcome), tree.expected);
    assert_eq!(tree.take_reads(), ["a.js", "labels.js", "needed.js"]);
    assert!(outcome.sources.contains_key(&tree.root.join("needed.js")));
}
