//! `--write-baseline`, `--baseline` and the `baseline` key.

use crate::*;

pub const WRITE: &[&str] = &["--write-baseline", "known.jsonl"];
pub const READ: &[&str] = &["--baseline", "known.jsonl"];

pub fn recorded(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::repository(files);
    sandbox.jsvet(WRITE).expect(0, "Recorded");
    sandbox
}

#[test]
fn the_file_is_versioned_and_sorted() {
    let sandbox = recorded(&[("b.js", "log(z);"), ("a/c.js", BAD)]);
    assert_eq!(
        sandbox.read("known.jsonl"),
        r#"{"tool":"jsvet","version":2}

{"file":"a/c.js","rule":"discarded-result","code":"label.trim()","context":"§"}

{"file":"b.js","rule":"undefined-variable","code":"log","context":"§z"}
{"file":"b.js","rule":"undefined-variable","code":"z","context":"log§"}
"#
    );
}

#[test]
fn accepted_findings_survive_moved_and_edited_lines_and_renames() {
    let sandbox = recorded(&[("a.js", BAD), ("b.js", BAD)]);
    sandbox.write("a.js", format!("// Moved.\n\n{}", BAD.replace("  label", "\tif (label) label")));
    fs::rename(sandbox.path("b.js"), sandbox.path("renamed.js")).unwrap();
    let run = sandbox.jsvet(READ);
    run.expect(0, "hides 2 findings");
    assert_eq!(run.stderr, "");
}

#[test]
fn an_accepted_finding_in_decoded_code_survives_a_moved_line() {
    // The text is `let a = 1`.
    let code = "eval(atob('bGV0IGEgPSAx'));\n";
    let sandbox = recorded(&[("jsvet.toml", "target = ['es5']"), ("a.js", code)]);
    sandbox.write("a.js", format!("// Moved.\n{code}"));
    sandbox.jsvet(READ).expect(0, "hides 2 findings");
}

#[test]
fn a_new_finding_fails_even_when_it_repeats_an_accepted_one() {
    let sandbox = recorded(&[("a.js", BAD)]);
    sandbox.write("a.js", BAD.replace("{\n", "{\n  if (label) label.trim();\n"));
    sandbox.write("copy.js", BAD);
    assert_eq!(sandbox.findings(READ), ["a.js:2 discarded-result", "copy.js:2 discarded-result"]);
}

#[test]
fn mended_findings_are_removable_and_unexamined_ones_stay() {
    let sandbox = recorded(&[("a.js", BAD), ("b.js", BAD), ("gone.js", BAD), ("typing.js", BAD)]);
    assert_eq!(sandbox.jsvet(&[READ, &["a.js"]].concat()).stderr, "");
    assert_eq!(sandbox.jsvet(&[READ, &["--select", "native"]].concat()).stderr, "");

    sandbox.write("a.js", GOOD);
    sandbox.write("typing.js", "f(");
    fs::remove_file(sandbox.path("gone.js")).unwrap();
    sandbox.jsvet(READ).expect(1, "2 mended findings, now removable");

    sandbox.jsvet(&[WRITE, &["a.js"]].concat()).expect(0, "Recorded 0 findings");
    let kept = sandbox.read("known.jsonl");
    let is_kept = ["a.js", "b.js", "gone.js", "typing.js"].map(|name| kept.contains(name));
    assert_eq!(is_kept, [false, true, false, true]);
}

#[test]
fn the_key_applies_from_any_directory_and_to_the_index() {
    let sandbox = recorded(&[("src/a.js", BAD), ("jsvet.toml", "baseline = 'known.jsonl'")]);
    assert_eq!(sandbox.findings_from("src", &[]), NONE);
    assert_eq!(sandbox.findings(&["--staged"]), NONE);
    assert_eq!(sandbox.findings(&["--no-baseline"]), ["src/a.js:2 discarded-result"]);
}

#[test]
fn two_branches_merge_their_baselines() {
    let twice = BAD.replace("}\n", "  label.toLowerCase();\n}\n");
    let sandbox = recorded(&[("a.js", &twice), ("b.js", &twice)]);
    sandbox.commit_all();
    // These are the last entry of one file and the first of the next.
    let mends = [("one", "a.js", "label.trim"), ("other", "b.js", "label.toLowerCase")];
    for (branch, name, call) in mends {
        sandbox.git(&["switch", "--create", branch, "main"]);
        sandbox.write(name, twice.replace(call, "alert"));
        sandbox.jsvet(WRITE).expect(0, "Recorded 3 findings");
        sandbox.commit_all();
    }
    sandbox.git(&["merge", "one", "--no-edit"]);
    let run = sandbox.jsvet(READ);
    run.expect(0, "hides 2 findings");
    assert_eq!(run.stderr, "");
}

#[test]
fn a_bad_baseline_is_a_failure_and_only_a_baseline_is_overwritten() {
    let sandbox = recorded(&[("a.js", BAD)]);
    sandbox.jsvet(&["--baseline", "absent.jsonl"]).expect(2, "absent.jsonl");
    sandbox.jsvet(&["--write-baseline", "a.js"]).expect(2, "a.js is not a jsvet baseline");
    assert_eq!(sandbox.read("a.js"), BAD);

    let sound = sandbox.read("known.jsonl");
    sandbox.write("known.jsonl", sound.replace(":2}", ":3}"));
    sandbox.jsvet(READ).expect(2, "has version 3");
    sandbox.jsvet(WRITE).expect(2, "has version 3");
    sandbox.write("known.jsonl", format!("{sound}{{\"fi"));
    sandbox.jsvet(READ).expect(2, "is damaged on line 4; `jsvet --write-baseline known.jsonl`");
    sandbox.jsvet(WRITE).expect(0, "Recorded 1 finding");
    assert_eq!(sandbox.read("known.jsonl"), sound);
}

#[test]
fn a_merge_conflict_is_named_and_rewriting_keeps_both_sides() {
    let sandbox = recorded(&[("a.js", BAD), ("b.js", BAD), ("c.js", GOOD)]);
    let sound = sandbox.read("known.jsonl");
    let [header, ours, theirs] = Vec::from_iter(sound.split("\n\n"))[..] else { panic!("{sound}") };
    for (conflict, line) in [
        (format!("{header}\n<<<<<<< HEAD\n{ours}\n=======\n{theirs}>>>>>>> topic\n"), 2),
        (format!("<<<<<<< HEAD\n{header}\n{ours}\n=======\n{header}\n{theirs}>>>>>>> topic\n"), 1),
    ] {
        sandbox.write("known.jsonl", conflict);
        let cure = "`jsvet --write-baseline known.jsonl` mends it";
        sandbox.jsvet(READ).expect(2, &format!("conflict markers, first on line {line}; {cure}"));
        sandbox.jsvet(&[WRITE, &["c.js"]].concat()).expect(0, "Recorded 0 findings");
        assert_eq!(sandbox.read("known.jsonl"), sound);
    }
}

#[test]
fn a_broken_configuration_costs_no_entries() {
    let sandbox = recorded(&[("a.js", BAD)]);
    let before = sandbox.read("known.jsonl");
    sandbox.write("jsvet.toml", "target = [");
    assert!(!sandbox.jsvet(READ).stderr.contains("removable"));
    sandbox.jsvet(WRITE).expect(2, "jsvet.toml");
    assert_eq!(sandbox.read("known.jsonl"), before);
}

#[test]
fn writing_makes_the_directory_and_wins_over_reading() {
    let sandbox = Sandbox::new(&[("a.js", BAD)]);
    let read = ["--baseline", "ci/known.jsonl"];
    sandbox.jsvet(&[read, ["--write-baseline", read[1]]].concat()).expect(0, "Recorded 1");
    assert_eq!(sandbox.findings(&read), NONE);
}
