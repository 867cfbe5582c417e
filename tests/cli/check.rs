//! What `check` looks at, and how it ends.

use std::process::Stdio;

use crate::*;

#[test]
fn the_status_tells_findings_from_failure() {
    let sandbox = Sandbox::new(&[("good.js", GOOD), ("bad.js", BAD), ("broken.js", "f(")]);
    sandbox.jsvet(&["good.js"]).expect(0, "Checked 1 file: no findings.");
    sandbox.jsvet(&["bad.js"]).expect(1, "Checked 1 file: 1 error, 0 warnings.");
    sandbox.jsvet(&["broken.js"]).expect(1, "syntax-error");
    sandbox.jsvet(&["--no-such-flag"]).expect(2, "--no-such-flag");
    sandbox.jsvet(&["--select", "discarded-resul"]).expect(2, "discarded-result");
    sandbox.jsvet(&["--target", "netscape"]).expect(2, "netscape");
    sandbox.jsvet(&["--config", "absent.toml"]).expect(2, "absent.toml");
}

#[test]
fn check_is_the_default_command_and_here_the_default_path() {
    let sandbox = Sandbox::new(&[("src/a.js", BAD)]);
    assert_eq!(sandbox.jsvet(&[]), sandbox.jsvet(&["check", "."]));
    sandbox.jsvet(&[]).expect(1, "src/a.js:2:3");
}

#[test]
fn flags_may_come_before_check_but_not_before_another_command() {
    let sandbox = Sandbox::new(&[("a.js", GOOD)]);
    sandbox.jsvet(&["--color", "never", "check", "a.js"]).expect(0, "Checked 1 file");
    sandbox.jsvet(&["--format", "json", "--global", "check", "check"]).expect(0, r#""files":1"#);
    sandbox.jsvet(&["check", "--global", "check"]).expect(0, "Checked 1 file");
    sandbox.jsvet(&["a.js", "check"]).expect(2, "check does not exist");
    sandbox.jsvet(&["--quiet", "rules"]).expect(2, "cannot come before the command 'rules'");
}

#[test]
fn the_last_of_two_flags_wins() {
    let sandbox = Sandbox::new(&[("a.js", BAD)]);
    assert_eq!(sandbox.findings(&["--format", "sarif", "--format", "json"]).len(), 1);
    assert_eq!(sandbox.jsvet(&["-v", "-q"]), sandbox.jsvet(&["-q"]));
    assert_eq!(sandbox.jsvet(&["-q", "-v"]), sandbox.jsvet(&["-v"]));
    assert_eq!(sandbox.findings(&["--select", "discarded", "--select", "free"]).len(), 1);
}

#[test]
fn a_broken_configuration_fails_even_with_nothing_to_check() {
    Sandbox::new(&[("jsvet.toml", "taget = []")]).jsvet(&[]).expect(2, "`target`");
}

#[test]
fn the_files_that_editors_and_systems_keep_beside_code_are_skipped() {
    let sandbox = Sandbox::new(&[("a.js", GOOD), (".#a.js", "me@desk.1"), ("._a.js", "\0\u{5}")]);
    sandbox.jsvet(&[]).expect(0, "Checked 1 file");
}

#[test]
fn a_missing_path_hides_no_other_finding() {
    let run = Sandbox::new(&[("a.js", BAD)]).jsvet(&["--format", "json", "absent.js", "a.js"]);
    run.expect(2, "error: absent.js ");
    assert_eq!(run.findings(), ["a.js:2 discarded-result"]);
    assert_eq!(run.json()["problems"][0]["file"], "absent.js");
}

#[test]
fn having_nothing_to_check_passes_and_says_so() {
    let sandbox = Sandbox::new(&[("jsvet.toml", "exclude = ['old/**']"), ("old/a.js", BAD)]);
    sandbox.jsvet(&[]).expect(0, "No files to check.");
    sandbox.jsvet(&["old/a.js"]).expect(1, "discarded-result");
    let forced = sandbox.jsvet(&["--force-exclude", "--format", "json", "old/a.js"]);
    forced.expect(0, "No files to check.");
    assert_eq!(forced.findings(), NONE);
}

#[test]
fn warnings_fail_only_past_the_limit() {
    let sandbox = Sandbox::new(&[("a.js", DOUBTFUL)]);
    sandbox.jsvet(&[]).expect(0, "0 errors, 1 warning.");
    sandbox.jsvet(&["--max-warnings", "1"]).expect(0, "1 warning");
    sandbox.jsvet(&["--max-warnings", "0", "--quiet"]).expect(1, "--max-warnings allows 0");
}

#[test]
fn quiet_prints_errors_alone() {
    let sandbox = Sandbox::new(&[("a.js", DOUBTFUL), ("b.js", BAD)]);
    let run = sandbox.jsvet(&["--quiet", "--format", "concise"]);
    run.expect(1, "b.js:2:3");
    assert_eq!((run.stdout.lines().count(), run.stderr.as_str()), (1, ""));
}

#[test]
fn flags_choose_rules_and_globals() {
    let sandbox = Sandbox::new(&[("a.js", BAD), ("b.js", "console.log(SHOP);")]);
    assert_eq!(sandbox.findings(&["--select", "free"]), ["b.js:1 undefined-variable"]);
    assert_eq!(sandbox.findings(&["--ignore", "free"]), ["a.js:2 discarded-result"]);
    assert_eq!(sandbox.findings(&["--global", "SHOP", "b.js"]), NONE);
}

#[test]
fn verbose_says_what_was_inferred() {
    let sandbox = Sandbox::new(&[("tool.js", "#!/usr/bin/env node\n")]);
    let run = sandbox.jsvet(&["--verbose", "--format", "json"]);
    assert!(run.stderr.starts_with("note: tool.js: ") && run.stderr.contains("node"), "{run:?}");
    assert_eq!(run.findings(), NONE);
}

#[test]
fn standard_input_takes_the_place_of_the_named_file() {
    let library = "export const twice = (n) => n * 2;";
    let sandbox = Sandbox::new(&[("src/a.js", GOOD), ("src/library.js", library)]);
    let check = |arguments: &[&str], code: &str| {
        let mut command = sandbox.jsvet_command(&["--format", "json"]);
        Run::of(command.args(arguments), code.as_bytes())
    };
    let code = "import { twice } from './library.js';\ntwice(2);";
    let named = check(&["--stdin-filename", "src/a.js"], code);
    assert_eq!(named.findings(), ["src/a.js:2 discarded-result"]);
    assert_eq!(check(&["--stdin-filename", "src/a.js", "."], code), named);
    assert_eq!(check(&["-"], BAD).findings(), ["stdin.js:2 discarded-result"]);
    check(&["-", "src"], BAD).expect(2, "standard input");
}

#[test]
fn output_is_the_same_on_any_number_of_threads() {
    let sandbox = Sandbox::new(&[]);
    (0..60)
        .for_each(|n| sandbox.write(format!("{}/{n}.js", n % 7), BAD.to_owned() + &" ".repeat(n)));
    let alone = sandbox.jsvet(&["--threads", "1"]);
    alone.expect(1, "60 errors");
    assert_eq!(sandbox.jsvet(&["--threads", "8"]), alone);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_with_its_status() {
    let code = format!("export function f(s) {{\n{}}}", "s.trim();\n".repeat(2000));
    let sandbox = Sandbox::new(&[("a.js", &code)]);
    for format in ["pretty", "concise", "json", "sarif", "github", "gitlab"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.jsvet_command(&["--format", format]);
        let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(1), vec![]), "{format}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_failure() {
    let sandbox = Sandbox::new(&[("a.js", GOOD)]);
    let full = fs::File::create("/dev/full").unwrap();
    let output = sandbox.jsvet_command(&["--format", "sarif"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
}
