//! `--output-file`.

use crate::*;

#[test]
fn the_file_gets_the_format_without_colour_and_the_terminal_the_usual_report() {
    let sandbox = Sandbox::new(&[("a.js", BAD)]);
    let usual = sandbox.jsvet(&["--color"]);
    for format in ["pretty", "concise", "json", "sarif", "github", "gitlab", "junit", "checkstyle"]
    {
        let run = sandbox.jsvet(&["--color", "--format", format, "--output-file", "out/report"]);
        assert_eq!(run, usual);
        assert_eq!(sandbox.read("out/report"), sandbox.jsvet(&["--format", format]).stdout);
    }
    assert_eq!(fs::read_dir(sandbox.path("out")).unwrap().count(), 1);
}

#[test]
fn a_path_that_cannot_be_written_is_a_failure_after_the_report() {
    let sandbox = Sandbox::new(&[("a.js", BAD), ("folder/notes", "")]);
    for path in ["folder", "folder/notes/report.xml", "a.js"] {
        let run = sandbox.jsvet(&["--format", "junit", "--output-file", path]);
        run.expect(2, &format!("the report {path} was not written: "));
        run.expect(2, "Checked 1 file: 1 error");
    }
    assert_eq!(sandbox.read("a.js"), BAD);
}

#[test]
fn a_run_that_cannot_start_leaves_the_last_report() {
    let sandbox = Sandbox::new(&[("a.js", BAD), ("report.json", "[]")]);
    sandbox.jsvet(&["--output-file", "report.json", "--baseline", "absent"]).expect(2, "absent");
    assert_eq!(sandbox.read("report.json"), "[]");
}

#[test]
fn a_dash_is_standard_output() {
    let run = Sandbox::new(&[("a.js", BAD)]).jsvet(&["--format", "json", "--output-file", "-"]);
    assert_eq!(run.findings(), ["a.js:2 discarded-result"]);
}
