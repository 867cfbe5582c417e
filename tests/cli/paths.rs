//! How paths may be spelt: patterns, links, and files outside any project.

use crate::*;

const SITE: &[(&str, &str)] = &[
    ("a.js", BAD),
    ("src/b.ts", BAD),
    ("src/b.test.js", BAD),
    ("src/[id]/c.js", BAD),
    ("made/d.js", BAD),
    (".gitignore", "made"),
];

#[track_caller]
fn files(sandbox: &Sandbox, arguments: &[&str]) -> Vec<String> {
    sandbox.findings(arguments).iter().map(|it| it.split(':').next().unwrap().to_owned()).collect()
}

#[test]
fn quoted_patterns_pick_among_the_files_of_a_walk() {
    let sandbox = Sandbox::repository(SITE);
    for (pattern, expected) in [
        ("*.js", &["a.js"][..]),
        ("**/*.js", &["a.js", "src/[id]/c.js", "src/b.test.js"]),
        ("./src/*.{ts,mjs}", &["src/b.ts"]),
        ("src/[id]/*.js", &["src/[id]/c.js"]),
        ("s*", &["src/[id]/c.js", "src/b.test.js", "src/b.ts"]),
    ] {
        assert_eq!(files(&sandbox, &[pattern]), expected, "{pattern}");
        assert_eq!(files(&sandbox, &["--staged", pattern]), expected, "{pattern}");
    }
    sandbox.jsvet(&["*.vue"]).expect(2, "*.vue matches no file");
    sandbox.jsvet(&["src/[.js"]).expect(2, "does not exist");
    sandbox.jsvet(&["--staged", "*.vue"]).expect(0, "No files to check");
    sandbox.jsvet(&["calls", "*.trim", "src/*.ts"]).expect(0, "1 call");
}

#[test]
fn the_exclude_flag_adds_to_the_key() {
    let sandbox = Sandbox::repository(SITE);
    sandbox.stage("jsvet.toml", "exclude = ['a.js']");
    let flags = ["--exclude", "*.test.js", "--exclude", "src/*/"];
    assert_eq!(files(&sandbox, &flags), ["src/b.ts"]);
    assert_eq!(files(&sandbox, &[&flags[..], &["--staged"]].concat()), ["src/b.ts"]);
    assert_eq!(files(&sandbox, &["--exclude", "*.ts", "src/b.ts"]), ["src/b.ts"]);
    assert_eq!(files(&sandbox, &["--exclude", "*.ts", "--force-exclude", "src/b.ts"]), NONE);
    assert_eq!(
        sandbox.findings_from("made", &["../src", "--exclude", "*.js"]),
        ["../src/b.ts:2 discarded-result"]
    );
    sandbox.jsvet(&["--exclude", "{a"]).expect(2, "--exclude");
}

#[test]
fn the_exclude_flag_costs_a_baseline_no_entries() {
    let sandbox = Sandbox::new(SITE);
    sandbox.jsvet(&["--write-baseline", "known.jsonl"]).expect(0, "4 findings");
    sandbox.jsvet(&["--write-baseline", "known.jsonl", "--exclude", "src"]).expect(0, "Recorded");
    assert_eq!(sandbox.findings(&["--baseline", "known.jsonl"]), NONE);
}

#[cfg(unix)]
#[test]
fn a_path_through_a_link_names_the_same_files() {
    use std::os::unix::fs::symlink;
    let sandbox = Sandbox::repository(&[("web/a.js", BAD)]);
    let outside = Sandbox::new(&[]);
    symlink(sandbox.path(""), outside.path("top")).unwrap();
    symlink(sandbox.path("web"), outside.path("part")).unwrap();
    for spelling in ["top", "top/web/a.js", "part"].map(|it| outside.path(it)) {
        for flags in [&["--staged"][..], &["--since", "HEAD"]] {
            let arguments = [flags, &[spelling.to_str().unwrap()]].concat();
            assert_eq!(files(&sandbox, &arguments), ["web/a.js"], "{arguments:?}");
        }
    }
    assert_eq!(files(&sandbox, &[outside.path("top/web").to_str().unwrap()]), ["web/a.js"]);
}

#[test]
fn a_loose_file_shares_globals_only_with_what_lies_near_it() {
    let sandbox = Sandbox::new(&[
        ("loose.js", "console.log(beside, helper,\ntotal);"),
        ("beside.js", "var beside = 1;"),
        ("lib/helper.js", "var helper = 1;"),
        ("other/x.js", "var total = 1;"),
        ("other/y.js", "console.log(beside, total);"),
    ]);
    assert_eq!(sandbox.findings(&["loose.js"]), ["loose.js:2 undefined-variable"]);
    assert_eq!(sandbox.findings(&["other/y.js"]), NONE);

    let mut at_home = sandbox.jsvet_command(&["other/y.js", "--format", "json"]);
    at_home.env("HOME", sandbox.path("")).env("USERPROFILE", sandbox.path(""));
    assert_eq!(Run::of(&mut at_home, b"").findings(), ["other/y.js:1 undefined-variable"]);

    sandbox.write("jsvet.toml", "");
    assert_eq!(sandbox.findings(&["loose.js"]), NONE);
}
