use std::path::Path;
use std::sync::Arc;

use serde_json::Value;

use super::file::{FILE_KEYS, LAYER_KEYS};
use super::json::keys;
use super::layer::{GRAALJS_SWITCHES, NASHORN_SWITCHES, RHINO_SWITCHES};
use super::package::PackageType;
use super::targets::Targets;
use super::*;
use crate::builtins::Level;
use crate::diagnostic::{Family, RuleInfo, Severity};
use crate::source::{Disk, Entry, FileKind, Overlay, SourceFile};

const ROOT: &str = "/jsvet-config-test";

const fn rule(name: &'static str, family: Family) -> RuleInfo {
    let (severity, summary, page) = (Severity::Error, "", "");
    RuleInfo { name, family, severity, fix: None, summary, page, aliases: &[], outranks: &[] }
}

static CATALOG: [&RuleInfo; 3] = [
    &rule("void-result", Family::Discarded),
    &rule("floating-promise", Family::Discarded),
    &rule("syntax-error", Family::Meta),
];

fn config(files: &[(&str, &str)], flags: Flags) -> Config {
    let mut tree = Overlay::new(Arc::new(Disk));
    for (name, text) in files {
        tree.insert(Path::new(ROOT).join(name), SourceFile::from_text((*text).into()));
    }
    Config::new(Arc::new(tree), &CATALOG, flags, None, vec![ROOT.into()]).unwrap()
}

fn settings(files: &[(&str, &str)], name: &str) -> Arc<Settings> {
    config(files, Flags::default()).settings(&Path::new(ROOT).join(name)).unwrap()
}

/// `text` is taken to be one comment if it starts like one.
fn environment(files: &[(&str, &str)], name: &str, text: &str) -> Environment {
    let path = Path::new(ROOT).join(name);
    let file = FileEvidence {
        path: &path,
        kind: FileKind::of(&path).unwrap(),
        text,
        comments: text.lines().filter(|line| line.starts_with('/')).collect(),
        is_classic: true,
        tests_type_of: &|name| text.contains(&format!("typeof {name}")),
        is_amd_module: text.starts_with("define("),
        engine: if text.contains("Java.type") { EngineSign::Java } else { EngineSign::OtherHost },
        has_extendscript_directive: false,
        libraries: Vec::new(),
    };
    Environment::infer(&settings(files, name), &file)
}

/// `names` lists globals that must exist, and with a `!` those that must not.
#[track_caller]
fn has(files: &[(&str, &str)], name: &str, text: &str, names: &str) {
    let environment = environment(files, name, text);
    for word in names.split(' ') {
        let exists = environment.global(word.trim_start_matches('!')).is_some();
        assert_eq!(exists, !word.starts_with('!'), "{word} in {name}: {}", environment.describe());
    }
}

#[test]
fn a_mistake_is_named_with_its_place() {
    for (text, expected) in [
        ("tagret = []", "line 1, column 1: unknown key `tagret`; did you mean `target`?"),
        (
            "target = ['node', 'nod']",
            "line 1, column 19: unknown target `nod`; did you mean `node`?",
        ),
        ("globals = [1]", "line 1, column 12: `globals` takes a list of strings"),
        ("globals = ['a b']", "`a b` is not the name of a variable"),
        ("[rules]\nvoid-reslut = 'off'", "line 2, column 1: unknown rule `void-reslut`; did you"),
        ("[rules]\nmeta = 'warn'", "unknown level `warn`; did you mean `warning`?"),
        ("[graaljs]\nio = 'no'", "`io` takes `true` or `false`"),
        ("[graaljs]\nhost_classes = []", "did you mean `host-classes`?"),
        ("[graaljs]\ntarget = []", "`target` belongs at the top of the file"),
        ("[[overrides]]\ntarget = []", "an override needs `files`"),
        ("exclude = ['a{b']", "line 1, column 11: error parsing glob 'a{b'"),
        ("\ntarget = [", "line 2, column 11: "),
    ] {
        let config = config(&[("jsvet.toml", text)], Flags::default());
        let error = config.settings(&Path::new(ROOT).join("a/b.js")).unwrap_err().to_string();
        assert!(error.contains("jsvet.toml: ") && error.contains(expected), "{text}: {error}");
    }
}

#[test]
fn the_nearest_file_applies_and_its_overrides_stack() {
    let text = "target = 'node'\nglobals = ['A']\nbaseline = 'ci/known.json'
        [[overrides]]\nfiles = ['web/**']\ntarget = ['browser']\nglobals = ['B']
        [[overrides]]\nfiles = ['*.old.js']\ntarget = ['es5', 'browser', 'es3']";
    let files = &[("jsvet.toml", text), ("other/jsvet.toml", "")];
    has(files, "a.js", "", "A process !B !document");
    has(files, "web/deep/a.js", "", "A B document Promise !process !require");
    has(files, "web/a.old.js", "", "A B document !Promise");
    has(files, "other/a.js", "", "!A document process");
    assert_eq!(settings(files, "web/a.js").baseline, Some(Path::new(ROOT).join("ci/known.json")));
}

#[test]
fn a_rule_beats_its_family_and_flags_beat_both() {
    let files = &[("jsvet.toml", "[rules]\nvoid-result = 'warning'\ndiscarded = 'off'")];
    let levels = |select: &[String], ignore: &[String]| {
        let config = config(files, Flags { select, ignore, ..Flags::default() });
        let settings = config.settings(&Path::new(ROOT).join("a.js")).unwrap();
        CATALOG.map(|rule| settings.severity(rule))
    };
    use RuleLevel::{Default, Off, Set};
    assert_eq!(levels(&[], &[]), [Set(Severity::Warning), Off, Default]);
    assert_eq!(levels(&["floating-promise".into()], &[]), [Off, Default, Default]);
    assert_eq!(levels(&["discarded".into()], &["void-result,meta".into()]), [Off, Default, Off]);
}

#[test]
fn exclude_reads_like_a_gitignore() {
    let text = "exclude = ['vendor/**', '!vendor/ours.js', 'build', './top.js']";
    let config = config(&[("jsvet.toml", text)], Flags::default());
    let excludes = |name: &&str| config.excludes(&Path::new(ROOT).join(name), Entry::File);
    assert!(["vendor/x/a.js", "src/build/a.js", "top.js"].iter().all(excludes));
    assert!(!["vendor/ours.js", "src/vendor/a.js", "src/top.js"].iter().any(excludes));
}

#[test]
fn engine_settings_switch_globals_on() {
    let graaljs = |keys: &str, names| {
        has(
            &[("jsvet.toml", &format!("target = 'graaljs'\n[graaljs]\n{keys}"))],
            "a.js",
            "",
            names,
        );
    };
    graaljs("", "Java Promise !JavaImporter !$ENV !quit !require !setTimeout");
    graaljs("nashorn-compat = true", "JavaImporter quit !Promise !importClass");
    graaljs("scripting = true\nshell = true\ncommonjs = true", "$ENV readline require");
    let nashorn = &[("jsvet.toml", "target = 'nashorn'")];
    has(nashorn, "a.js", "", "Java !Map !$EXEC !importClass");
    has(nashorn, "a.js", "load('nashorn:mozilla_compat.js')", "importClass");
    has(&[("jsvet.toml", "target = 'nashorn'\nnashorn.es6 = true")], "a.js", "", "Map !Promise");
    has(&[], "a.js", "#!/usr/bin/jjs", "$EXEC !document");
    has(&[], "a.js", "Java.type", "importClass JSAdapter Polyglot Promise !document");
}

#[test]
fn class_patterns_match_whole_names() {
    let patterns = ["java.math.*", "java.util.List", "*.api.*Dto"].map(String::from);
    let graaljs = GraalJs { host_classes: Some(patterns.into()), ..GraalJs::default() };
    let allows = |class: &&str| graaljs.allows_class(class);
    assert!(["java.math.BigDecimal", "java.util.List", "com.api.UserDto"].iter().all(allows));
    assert!(!["java.mathx.A", "java.util.ListIterator", "com.api.User"].iter().any(allows));
}

#[test]
fn a_file_says_where_it_runs() {
    has(&[], "a.js", "", "document process importScripts require !Deno !describe");
    has(&[], "a.mjs", "", "process !require !__dirname");
    has(&[], "a.js", "#!/usr/bin/env -S node --trace-warnings", "process !document");
    has(&[], "a.ts", "#!/usr/bin/env -S deno run", "Deno !document");
    has(&[], "a.html", "", "document !process !require");
    has(&[], "a.js", "// ==UserScript==", "GM_getValue unsafeWindow !process");
    has(&[], "a.js", "/* global a, b: true c:off d -- e */", "a b !c d !e");
    has(&[], "a.js", "/* eslint-env mocha, jquery */", "describe $");
    has(&[], "a.js", "/// <reference types=\"cypress\" />", "cy it");
    has(&[], "a.js", "define([], function () {});", "define");
    has(&[], "a.js", "redefine([]);", "!define");
    has(&[], "a.vue", "", "defineProps !$state");
    has(&[], "a.svelte.ts", "", "$state !$$props");
}

#[test]
fn test_globals_are_for_the_tests_of_a_package_with_that_runner() {
    let files = &[
        ("package.json", r#"{ "devDependencies": { "karma-jasmine": "1" } }"#),
        ("packages/a/package.json", "{}"),
    ];
    for test in ["test/a.js", "src/a.spec.ts", "packages/a/src/__tests__/a.js"] {
        has(files, test, "", "describe spyOn !vi");
    }
    has(files, "src/contest.js", "", "!describe");
    has(&[("package.json", "{}")], "a.test.js", "", "!describe");
}

#[test]
fn a_manifest_narrows_the_hosts_only_if_nothing_points_the_other_way() {
    let node = &[("package.json", r#"{ "engines": { "node": ">=20" } }"#)];
    has(node, "lib/a.js", "", "process !document");
    has(node, "public/a.js", "", "document");
    has(node, "lib/a.js", "typeof window", "document");
    let both = r#"{ "engines": { "node": ">=20" }, "exports": { ".": { "browser": "./b.js" } } }"#;
    has(&[("package.json", both)], "lib/a.js", "", "process document");

    let old = &[("package.json", r#"{ "browserslist": ["last 2 versions", "IE >= 8"] }"#)];
    has(old, "src/a.js", "", "document !process");
    has(old, "gulpfile.js", "", "process");
    assert_eq!(environment(old, "src/a.js", "").level, Level::Es3);
    assert_eq!(
        environment(&[(".browserslistrc", "ie > 8\nnot ie 8")], "a.js", "").level,
        Level::EsNext
    );
}

#[test]
fn other_tools_declare_globals() {
    let eslint = r#"{ // Comments and trailing commas are allowed.
        "env": { "node": true, "jquery": false }, "globals": { "A": "readonly", "B": "off", },
        "overrides": [{ "files": "ui/*.js", "env": { "browser": true } }] }"#;
    has(&[(".eslintrc.json", eslint)], "a.js", "", "A process !B !$ !document");
    has(&[(".oxlintrc.json", eslint)], "ui/a.js", "", "A document");
    has(&[(".oxlintrc.jsonc", eslint)], "a.js", "", "A");
    has(&[("oxlint.config.ts", "export default { globals: { A: true } }")], "a.js", "", "A");
    has(&[(".jshintrc", r#"{ "mocha": true, "predef": ["A"] }"#)], "a.js", "", "A it");
    has(&[("biome.json", r#"{ "javascript": { "globals": ["A"] } }"#)], "a.js", "", "A");
    let flat = "export default [{ globals: { ...globals.jquery, A: 'readonly' }, x: { B: true } }]";
    has(&[("eslint.config.mjs", flat)], "a.js", "", "$ A !B");
    has(&[(".eslintrc.yml", "env:\n  qunit: true\nglobals:\n  A: false")], "a.js", "", "QUnit A");
    has(&[("manifest.json", r#"{ "manifest_version": 3 }"#)], "js/a.js", "", "chrome browser");
    has(&[("manifest.json", r#"{ "name": "A web app" }"#)], "js/a.js", "", "!browser");
}

#[test]
fn a_linters_configuration_is_read_as_code_and_not_as_text() {
    let flat = "import sets, { mocha } from 'globals';
        // Once had globals.jquery and OLD: 'readonly'.
        const ours = { rules: {}, A: true }, access = 'writable';
        export default [{ languageOptions: { globals: { ...sets['qunit'], ...mocha, ...ours, B: access } } },
            { settings: { C: true } }];";
    has(&[("eslint.config.mjs", flat)], "a.js", "", "QUnit it A B !C !OLD !$");
    let legacy = "module.exports = { env: { jquery: true, qunit: false }, globals: { A: false } };";
    has(&[(".eslintrc.js", legacy)], "a.js", "", "$ A !QUnit");
}

#[test]
fn a_bundler_defines_its_keys_in_any_case_and_nothing_else() {
    let vite = "const shared = { buildId: '1' };
        export default { define: { ...shared, ...(dev && { __DEV__: 1 }), 'process.env.MODE': 1 },
            server: { PORT: 1 } };";
    has(&[("vite.config.ts", vite)], "a.js", "", "buildId __DEV__ !MODE !PORT !server");
    let webpack =
        "// No ProvidePlugin here.\nexports.plugins = [new webpack.DefinePlugin({ isProd: 1 })];";
    has(&[("webpack.config.js", webpack)], "a.js", "", "isProd");
    let provides = |text| settings(&[("webpack.config.js", text)], "a.js").has_automatic_imports();
    assert!(!provides(webpack) && provides("new webpack.ProvidePlugin(require('names'));"));
    let listed = "new webpack.ProvidePlugin({ $: 'jquery', 'window.jQuery': 'jquery' });";
    assert!(!provides(listed));
    has(&[("webpack.config.js", listed)], "a.js", "", "$ !jQuery");
}

#[test]
fn setup_files_are_found_however_their_paths_are_built() {
    let code = "const path = require('path'), first = ['<rootDir>/a.js'];
        // setupFiles: ['./old.js']
        module.exports = { setupFiles: [...first, path.join(__dirname, 'boot', 'b')] };";
    let manifest = r#"{ "jest": { "setupFilesAfterEnv": ["./c.js"] } }"#;
    let settings = settings(&[("package.json", manifest), ("jest.config.js", code)], "a.js");
    let found = ["a.js", "boot/b.js", "c.js", "old.js"]
        .map(|name| settings.is_test_file(&Path::new(ROOT).join(name)));
    assert_eq!(found, [true, true, true, false]);
}

#[test]
fn code_that_cannot_be_read_is_a_warning_and_circles_end() {
    let huge = format!("export default {{ define: {{}} }}; //{}", "x".repeat(1 << 20));
    let circle = "var a = { ...b, ...b, A: 1 }, b = { ...a, ...a }, c = [...c, ...c], d = d + d;
        export default { define: a, setupFiles: [c, d] };";
    for (text, warnings) in [("export default { define: {", 1), (&*huge, 1), (circle, 0)] {
        let config = config(&[("vite.config.js", text)], Flags::default());
        config.settings(&Path::new(ROOT).join("a.js")).unwrap();
        assert_eq!(config.warnings().len(), warnings);
    }
}

#[test]
fn a_broken_manifest_is_a_warning_that_still_ends_the_package_above() {
    let files = &[("package.json", r#"{ "type": "module" }"#), ("a/package.json", "{\n  name")];
    let config = config(files, Flags::default());
    let settings = config.settings(&Path::new(ROOT).join("a/b.js")).unwrap();
    assert_eq!(settings.package_type, PackageType::CommonJs);
    assert!(config.warnings()[0].detail().starts_with("line 2, column 3: invalid JSON"));
}

#[test]
fn the_schema_has_exactly_the_keys_that_are_read() {
    let schema: Value = serde_json::from_str(include_str!("../../jsvet.schema.json")).unwrap();
    let same = |table: &Value, known: &[&[&str]]| {
        let (mut listed, mut known) = (Vec::from_iter(keys(&table["properties"])), known.concat());
        listed.sort_unstable();
        known.sort_unstable();
        assert_eq!(listed, known);
    };
    let shared = &schema["definitions"];
    let graaljs = Vec::from_iter(GRAALJS_SWITCHES.iter().map(|switch| switch.0));
    same(&schema, &[FILE_KEYS, LAYER_KEYS]);
    same(&schema["properties"]["overrides"]["items"], &[&["files"], LAYER_KEYS]);
    same(&shared["graaljs"], &[&["host-classes"], &graaljs]);
    same(&shared["nashorn"], &[&Vec::from_iter(NASHORN_SWITCHES.iter().map(|switch| switch.0))]);
    same(&shared["rhino"], &[&["version"], &Vec::from_iter(RHINO_SWITCHES.iter().map(|it| it.0))]);
    assert_eq!(shared["target-name"]["enum"], Value::from(Targets::names()));
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    let files = [
        ("jsvet.toml", "# ours\rglobals = ['SHOP']\r"),
        (".eslintrc.json", "// theirs\r{ \"globals\": { \"CART\": true } }"),
    ];
    let environment = environment(&files, "a.js", "");
    assert!(environment.global("SHOP").is_some() && environment.global("CART").is_some());
}

#[test]
fn rhinos_version_is_one_of_the_known_releases() {
    let read = |value: &str| {
        let text = format!("[rhino]\nversion = {value}");
        let config = config(&[("jsvet.toml", &text)], Flags::default());
        config.settings(&Path::new(ROOT).join("a.js")).map(|it| it.rhino_version().name())
    };
    assert_eq!(read("'1.7.15'").unwrap(), "1.7.15");
    assert_eq!(read("'1.8.1'").unwrap(), "1.8");
    for wrong in ["1.8", "'1.7'", "'1.7.150'", "'1.80'", "'newest'"] {
        assert!(read(wrong).unwrap_err().to_string().contains(r#"one of "1.7.14", "1.7.15""#));
    }
    assert_eq!(settings(&[("jsvet.toml", "rhino.shell = false")], "a.js").rhino.version, None);
}
