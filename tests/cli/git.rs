//! `--staged` and `--since`.

use crate::*;

const STAGED: &[&str] = &["--staged"];

#[test]
fn staged_reads_the_index_and_touches_nothing() {
    let sandbox = Sandbox::repository(&[("naïve name.js", BAD), ("b.js", GOOD), ("c.txt", BAD)]);
    fs::remove_file(sandbox.path("naïve name.js")).unwrap();
    sandbox.write("b.js", BAD);
    sandbox.write("untracked.js", BAD);
    let index = fs::read(sandbox.path(".git/index")).unwrap();

    assert_eq!(sandbox.findings(STAGED), ["naïve name.js:2 discarded-result"]);
    assert_eq!(fs::read(sandbox.path(".git/index")).unwrap(), index);
    assert_eq!(sandbox.read("b.js"), BAD);
    sandbox.jsvet(&["--staged", "--fix"]).expect(2, "cannot be used with");
}

#[test]
fn staged_follows_renames_and_skips_deleted_and_unchanged_files() {
    let sandbox = Sandbox::committed(&[("old.js", BAD), ("gone.js", BAD), ("same.js", BAD)]);
    sandbox.jsvet(STAGED).expect(0, "No files to check.");
    sandbox.git(&["mv", "old.js", "new.js"]);
    sandbox.git(&["rm", "gone.js"]);
    assert_eq!(sandbox.findings(STAGED), ["new.js:2 discarded-result"]);
}

#[test]
fn staged_reads_imports_and_settings_from_the_index() {
    let computes = "export function save(n) { return n * 2; }";
    let acts = "export function save(n) { console.log(n); }";
    let sandbox = Sandbox::committed(&[("store.js", computes), ("jsvet.toml", "")]);
    sandbox.stage("a.js", "import { save } from './store.js';\nsave(1);");
    sandbox.write("store.js", acts);
    sandbox.write("jsvet.toml", "[rules]\ndiscarded = 'off'");
    assert_eq!(sandbox.findings(STAGED), ["a.js:2 discarded-result"]);

    sandbox.git(&["add", "store.js"]);
    sandbox.write("store.js", computes);
    assert_eq!(sandbox.findings(STAGED), NONE);
}

#[test]
fn staged_sees_ignored_code_and_new_settings_but_no_untracked_code() {
    let page = "<script src='made/ids.js'></script><script src='draft.js'></script>\n\
                <script>console.log(MADE, HOSTED);\nconsole.log(DRAFT);</script>";
    let sandbox = Sandbox::repository(&[(".gitignore", "made/"), ("made/ids.js", "var MADE = 1;")]);
    sandbox.stage("index.html", page);
    sandbox.stage("draft.js", "");
    sandbox.write("draft.js", "var DRAFT = 1;");
    sandbox.write("jsvet.toml", "globals = ['HOSTED']");
    sandbox.write("twice.js", "export const twice = (n) => n * 2;");
    sandbox.stage("a.js", "import { twice } from './twice.js';\ntwice(1);");
    assert_eq!(sandbox.findings(STAGED), ["index.html:3 undefined-variable"]);
}

#[test]
fn staged_works_from_a_subfolder() {
    let sandbox = Sandbox::repository(&[("web/a.js", BAD), ("api/b.js", BAD)]);
    assert_eq!(sandbox.findings_from("web", STAGED), ["a.js:2 discarded-result"]);
    assert_eq!(
        sandbox.findings_from("web", &["--staged", "../api"]),
        ["../api/b.js:2 discarded-result"]
    );
    sandbox.jsvet(&["--staged", "wbe"]).expect(2, "wbe");
}

#[cfg(unix)]
#[test]
fn staged_takes_neither_a_link_nor_a_filters_output_for_code() {
    let sandbox = Sandbox::repository(&[(".gitattributes", "secret.js filter=scramble")]);
    sandbox.git(&["config", "filter.scramble.clean", "tr '(' '@'"]);
    sandbox.write("secret.js", BAD);
    std::os::unix::fs::symlink("../(elsewhere", sandbox.path("link.js")).unwrap();
    sandbox.git(&["add", "--all"]);
    assert_eq!(sandbox.findings(STAGED), ["secret.js:2 discarded-result"]);
}

#[test]
fn git_flags_need_a_repository_and_a_revision() {
    Sandbox::new(&[]).jsvet(STAGED).expect(2, "git");
    let sandbox = Sandbox::committed(&[("a.js", BAD)]);
    sandbox.jsvet(&["--since", "nowhere"]).expect(2, "no commit `nowhere`");
    sandbox.jsvet(&["--since=--output=stolen"]).expect(2, "no commit");
}

#[test]
fn since_reports_new_lines_and_new_files() {
    let sandbox = Sandbox::committed(&[("a.js", BAD), ("old.js", &format!("{BAD}// Moves.\n"))]);
    sandbox.write("a.js", format!("console.log(absent);\n{BAD}").replace('\n', "\r\n"));
    sandbox.git(&["mv", "old.js", "renamed.js"]);
    sandbox.write("untracked.js", BAD);
    assert_eq!(
        sandbox.findings(&["--since", "HEAD"]),
        ["a.js:1 undefined-variable", "untracked.js:2 discarded-result"]
    );
    assert_eq!(sandbox.findings(&["--since", "HEAD", "--staged"]), NONE);
}

#[test]
fn since_leaves_out_what_the_other_branch_changed() {
    let sandbox = Sandbox::committed(&[("a.js", BAD)]);
    sandbox.git(&["branch", "topic"]);
    sandbox.write("a.js", GOOD);
    sandbox.commit_all();
    sandbox.git(&["switch", "topic"]);
    sandbox.write("b.js", BAD);
    sandbox.commit_all();
    assert_eq!(sandbox.findings(&["--since", "main"]), ["b.js:2 discarded-result"]);
}

#[test]
fn since_reports_a_syntax_error_that_a_removed_line_caused() {
    let sandbox = Sandbox::committed(&[("a.js", GOOD)]);
    sandbox.write("a.js", GOOD.replace("}\n", ""));
    sandbox.jsvet(&["--since", "HEAD"]).expect(1, "syntax-error");
}

#[test]
fn before_the_first_commit_every_line_is_new() {
    let sandbox = Sandbox::repository(&[("a.js", BAD)]);
    assert_eq!(sandbox.findings(&["--staged", "--since", "HEAD"]), ["a.js:2 discarded-result"]);
}

#[test]
fn a_staged_script_with_no_extension_is_known_by_its_shebang() {
    let sandbox = Sandbox::repository(&[]);
    sandbox.stage("bin/tally", "#!/usr/bin/env node\nconsole.log(proces.argv);");
    sandbox.stage("bin/build", "#!/bin/sh\necho done");
    let found = sandbox.jsvet(&["--staged", "--format", "json"]).json();
    assert_eq!((&found["summary"]["files"], &found["summary"]["errors"]), (&1.into(), &1.into()));
}

/// A clone of depth 1 of a branch that left `main` before an old slip was mended there.
fn shallow_clone(branch: &str) -> Sandbox {
    let sandbox = Sandbox::committed(&[("old.js", BAD)]);
    sandbox.git(&["switch", "--create", "topic"]);
    sandbox.write("new.js", BAD);
    sandbox.commit_all();
    sandbox.git(&["switch", "main"]);
    sandbox.write("old.js", GOOD);
    sandbox.commit_all();
    sandbox.git(&["switch", "--create", "merged"]);
    sandbox.git(&["merge", "--no-edit", "topic"]);
    let clone = [
        "clone",
        "--no-local",
        "--depth=1",
        "--no-single-branch",
        "--branch",
        branch,
        ".",
        "clone",
    ];
    sandbox.git(&clone);
    sandbox
}

#[test]
fn since_never_blames_a_shallow_branch_for_old_code_without_a_word() {
    let sandbox = shallow_clone("topic");
    let since = |revision: &str| {
        Run::of(
            sandbox.jsvet_command(&["--since", revision]).current_dir(sandbox.path("clone")),
            b"",
        )
    };
    since("origin/main").expect(2, "git fetch --unshallow");
    since(sandbox.try_git(&["rev-parse", "main"]).stdout.trim())
        .expect(1, "warning: this shallow clone");
    sandbox.git(&["-C", "clone", "fetch", "--unshallow"]);
    assert_eq!(
        sandbox.findings_from("clone", &["--since", "origin/main"]),
        ["new.js:2 discarded-result"]
    );
}

#[test]
fn since_needs_no_history_for_a_merge_into_the_revision() {
    let found = shallow_clone("merged").findings_from("clone", &["--since", "origin/main"]);
    assert_eq!(found, ["new.js:2 discarded-result"]);
}

#[test]
fn since_passes_over_what_a_sparse_checkout_leaves_out() {
    let sandbox = Sandbox::committed(&[("package.json", "{}"), ("lib/c.js", GOOD)]);
    for name in ["app/a.js", "lib/b.js", "lib/c.js"] {
        sandbox.write(name, BAD);
    }
    sandbox.commit_all();
    sandbox.git(&["sparse-checkout", "set", "app"]);
    for flags in [&["--since", "HEAD~1"][..], &["--since", "HEAD~1", "--affected"]] {
        assert_eq!(sandbox.findings(flags), ["app/a.js:2 discarded-result"]);
    }
}

#[test]
fn a_link_that_is_checked_out_as_a_file_is_no_code() {
    let sandbox = Sandbox::repository(&[("a.js", GOOD), ("link.js", "a.js")]);
    let blob = sandbox.try_git(&["hash-object", "link.js"]).stdout;
    sandbox.git(&["config", "core.symlinks", "false"]);
    sandbox.git(&["update-index", "--cacheinfo", &format!("120000,{},link.js", blob.trim())]);
    for flags in [&[][..], STAGED, &["--since", "HEAD"]] {
        sandbox.jsvet(flags).expect(0, "Checked 1 file: no findings");
    }
}

#[test]
fn staged_code_of_a_kind_that_cannot_be_read_is_counted() {
    let sandbox = Sandbox::repository(&[("a.js", GOOD), ("guide.mdx", "# Guide")]);
    assert_eq!(sandbox.jsvet(&["--staged", "--format", "json"]).json()["summary"]["unread"], 1);
}
