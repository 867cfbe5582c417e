//! Real commits through the hook that `jsvet hook install` writes.

use crate::*;

const COMMIT: &[&str] = &["commit", "--message", "Accepted"];

fn install(sandbox: &Sandbox) {
    sandbox.jsvet(&["hook", "install"]).expect(0, "Installed");
}

#[test]
fn the_staged_copy_decides_from_the_first_commit_on() {
    let sandbox = Sandbox::repository(&[("a.js", BAD)]);
    install(&sandbox);
    sandbox.write("a.js", GOOD);
    sandbox.try_git(COMMIT).expect(1, "discarded-result");

    sandbox.git(&["add", "a.js"]);
    sandbox.write("a.js", BAD);
    sandbox.try_git(COMMIT).expect(0, "Accepted");
    assert_eq!(sandbox.read("a.js"), BAD);
}

#[test]
fn commits_that_stage_for_themselves_are_checked_as_they_will_be() {
    let sandbox = Sandbox::committed(&[("a.js", GOOD), ("b.js", GOOD)]);
    install(&sandbox);
    sandbox.write("a.js", BAD);
    sandbox.try_git(&[COMMIT, &["--all"]].concat()).expect(1, "a.js:2:3");

    sandbox.git(&["add", "a.js"]);
    sandbox.write("b.js", "");
    sandbox.try_git(&[COMMIT, &["b.js"]].concat()).expect(0, "Accepted");
}

#[test]
fn a_commit_of_only_excluded_files_passes() {
    let sandbox = Sandbox::committed(&[("jsvet.toml", "exclude = ['vendor/**']")]);
    install(&sandbox);
    for name in ["vendor/a.js", "b.min.js", "node_modules/c/index.js", "notes.md"] {
        sandbox.stage(name, BAD);
    }
    sandbox.try_git(COMMIT).expect(0, "Accepted");
}

#[test]
fn a_linked_work_tree_has_its_own_index() {
    let sandbox = Sandbox::committed(&[("web/a.js", GOOD)]);
    install(&sandbox);
    sandbox.git(&["worktree", "add", "linked"]);
    sandbox.write("linked/web/a.js", BAD);
    sandbox.git(&["-C", "linked", "add", "--all"]);
    let commit = [&["-C", "linked/web"], COMMIT].concat();
    sandbox.try_git(&commit).expect(1, "web/a.js:2:3");

    // Hooks of large repositories often move to a package before they lint.
    let hook = sandbox.read(".git/hooks/pre-commit").replace("exec", "cd web && exec");
    sandbox.write(".git/hooks/pre-commit", hook);
    sandbox.try_git(&commit).expect(1, " a.js:2:3");
}

#[test]
fn the_hooks_path_is_honoured_from_a_subfolder() {
    let sandbox = Sandbox::repository(&[("src/a.js", BAD)]);
    sandbox.git(&["config", "core.hooksPath", "team hooks"]);
    let mut command = sandbox.jsvet_command(&["hook", "install"]);
    Run::of(command.current_dir(sandbox.path("src")), b"").expect(0, "../team hooks/pre-commit");
    sandbox.try_git(COMMIT).expect(1, "discarded-result");
}

#[test]
fn installing_and_uninstalling_can_be_repeated() {
    let sandbox = Sandbox::repository(&[("a.js", BAD)]);
    install(&sandbox);
    install(&sandbox);
    sandbox.jsvet(&["hook", "uninstall"]).expect(0, "Removed");
    sandbox.jsvet(&["hook", "uninstall"]).expect(0, "There is no");
    sandbox.try_git(COMMIT).expect(0, "Accepted");
}

#[test]
fn someone_elses_hook_is_left_alone_and_so_is_an_edited_one() {
    let sandbox = Sandbox::repository(&[]);
    install(&sandbox);
    let edited = sandbox.read(".git/hooks/pre-commit").replace("\n[", "\nmake test\n[");
    for script in ["#!/bin/sh\nmake test\n", &edited] {
        sandbox.write(".git/hooks/pre-commit", script);
        sandbox.jsvet(&["hook", "install"]).expect(2, "check --staged --affected || exit");
        sandbox.jsvet(&["hook", "uninstall"]).expect(2, "left as it is");
        assert_eq!(sandbox.read(".git/hooks/pre-commit"), script);
    }
}

#[test]
fn a_hook_of_an_earlier_release_is_brought_up_to_date() {
    let sandbox = Sandbox::repository(&[]);
    install(&sandbox);
    let script = sandbox.read(".git/hooks/pre-commit");
    sandbox.write(".git/hooks/pre-commit", script.replace(" --affected", ""));
    install(&sandbox);
    assert_eq!(sandbox.read(".git/hooks/pre-commit"), script);
}

#[test]
fn a_hook_may_leave_the_top_although_git_names_itself_from_there() {
    let sandbox = Sandbox::repository(&[("web/a.js", BAD)]);
    install(&sandbox);
    let hook = sandbox.read(".git/hooks/pre-commit").replace("exec", "cd web && exec");
    sandbox.write(".git/hooks/pre-commit", hook);
    sandbox
        .try_git(&[&["--git-dir=.git", "--work-tree=."], COMMIT].concat())
        .expect(1, " a.js:2:3");
}

#[test]
fn the_advice_for_a_plain_hook_keeps_both_checks_on() {
    let sandbox = Sandbox::repository(&[("a.js", BAD), ("frozen", "")]);
    // Installing makes the file one that git may run.
    install(&sandbox);
    sandbox.write(".git/hooks/pre-commit", "#!/bin/sh\nexec test ! -e frozen\n");
    let refusal = sandbox.jsvet(&["hook", "install"]);
    refusal.expect(2, "directly below the `#!` line of .git/hooks/pre-commit");
    let line = refusal.stderr.lines().last().unwrap();
    sandbox.write(".git/hooks/pre-commit", format!("#!/bin/sh\n{line}\nexec test ! -e frozen\n"));

    sandbox.try_git(COMMIT).expect(1, "discarded-result");
    sandbox.stage("a.js", GOOD);
    sandbox.try_git(COMMIT).expect(1, "no findings");
    fs::remove_file(sandbox.path("frozen")).unwrap();
    sandbox.try_git(COMMIT).expect(0, "Accepted");
}

#[test]
fn the_advice_names_the_file_that_the_hooks_manager_reads() {
    let hook = ".git/hooks/pre-commit";
    for (files, hooks_path, advice) in [
        (
            &[(".husky/_/h", ""), (".husky/_/pre-commit", "")][..],
            ".husky/_",
            "first in .husky/pre-commit",
        ),
        (&[("web/.husky/_/husky.sh", "")], "web/.husky", "first in web/.husky/pre-commit"),
        (
            &[(hook, "# File generated by pre-commit")],
            ".git/hooks",
            "`repos` in .pre-commit-config.yaml",
        ),
        (&[(hook, "call_lefthook run"), (".lefthook.yml", "")], ".git/hooks", "into .lefthook.yml"),
        (
            &[(hook, "[ $SKIP_SIMPLE_GIT_HOOKS ]")],
            ".git/hooks",
            "`simple-git-hooks` in package.json",
        ),
        (&[(hook, "#!/usr/bin/env python3")], ".git/hooks", "run this first"),
    ] {
        let sandbox = Sandbox::repository(&[]);
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox.git(&["config", "core.hooksPath", hooks_path]);
        sandbox.jsvet(&["hook", "install"]).expect(2, advice);
    }
    let not_yet_installed = Sandbox::repository(&[(".husky/pre-commit", "")]);
    not_yet_installed.jsvet(&["hook", "install"]).expect(0, "husky turns this hook off");
}
