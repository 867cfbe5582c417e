//! The shape of each output format, and users' text in them.

use serde_json::json;

use crate::*;

/// A finding with evidence in another file, after a character of two UTF-16 units.
fn project() -> Sandbox {
    Sandbox::new(&[
        ("lib/text.js", "export const slug = (s) => s.trim().toLowerCase();\n"),
        ("src/post.js", "import { slug } from '../lib/text.js';\n/*😀*/ slug('A');\n"),
    ])
}

#[test]
fn pretty_shows_code_evidence_and_help() {
    insta::assert_snapshot!(project().jsvet(&[]).stdout);
}

#[test]
fn concise_has_a_line_for_each_finding() {
    let run = project().jsvet(&["--format", "concise"]);
    assert!(run.stdout.starts_with("src/post.js:2:7: error[discarded-result]: "), "{run:?}");
    assert_eq!(
        Vec::from_iter(run.stdout.lines().skip(1)),
        ["Checked 2 files: 1 error, 0 warnings."]
    );
}

#[test]
fn json_counts_columns_in_characters() {
    let report = project().jsvet(&["--format", "json"]).json();
    assert_eq!(report["version"], 1);
    assert_eq!(report["summary"], json!({ "files": 2, "errors": 1, "warnings": 0 }));
    let found = &report["diagnostics"][0];
    assert_eq!(found["start"], json!({ "line": 2, "column": 7 }));
    assert_eq!(found["end"], json!({ "line": 2, "column": 16 }));
    assert_eq!(found["evidence"][0]["file"], "lib/text.js");
}

#[test]
fn paths_start_at_the_working_directory_and_are_sorted_as_text() {
    let sandbox = Sandbox::new(&[("z.js", BAD), ("m/a/b.js", BAD), ("m/a.js", BAD)]);
    let files = ["../z.js", "a.js", "a/b.js"].map(|name| format!("{name}:2 discarded-result"));
    assert_eq!(sandbox.findings_from("m", &["./", "../z.js"]), files);
}

#[test]
fn sarif_has_uris_regions_and_rules() {
    let log = Sandbox::new(&[("a #é.js", BAD)]).jsvet(&["--format", "sarif"]).json();
    let run = &log["runs"][0];
    assert_eq!(
        run["results"][0]["locations"][0]["physicalLocation"],
        json!({
            "artifactLocation": { "uri": "a%20%23%C3%A9.js" },
            "region": { "startLine": 2, "startColumn": 3, "endLine": 2, "endColumn": 15 },
        })
    );
    let rules = run["tool"]["driver"]["rules"].as_array().unwrap();
    let index = run["results"][0]["ruleIndex"].as_u64().unwrap() as usize;
    assert_eq!(rules[index]["id"], run["results"][0]["ruleId"]);
}

#[test]
fn sarif_has_all_that_github_requires() {
    let log = project().jsvet(&["--format", "sarif"]).json();
    for rule in log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap() {
        for part in ["shortDescription", "fullDescription"] {
            let text = rule[part]["text"].as_str().unwrap();
            assert!((20..=1024).contains(&text.len()) && !text.starts_with('#'), "{text}");
        }
        assert!(rule["help"]["text"].as_str().unwrap().contains("Good"), "{rule}");
    }
    let result = &log["runs"][0]["results"][0];
    assert_eq!(
        result["partialFingerprints"]["primaryLocationLineHash"].as_str().unwrap().len(),
        18
    );
    let related = &result["relatedLocations"][0];
    let link = format!("\n[{}]({})", related["message"]["text"].as_str().unwrap(), related["id"]);
    assert!(result["message"]["text"].as_str().unwrap().ends_with(&link), "{result}");
}

#[test]
fn code_in_a_sarif_message_makes_no_link() {
    let code = "const o = { 'a](7)': (n) => n * 2 };\no['a](7)'](1);";
    let log = Sandbox::new(&[("a.js", code)]).jsvet(&["--format", "sarif"]).json();
    let text = log["runs"][0]["results"][0]["message"]["text"].as_str().unwrap();
    assert!(text.contains(r"a\](7)") && text.ends_with("](0)"), "{text}");
    assert_eq!(text.matches("](").count() - text.matches(r"\](").count(), 1, "{text}");
}

#[test]
fn sarif_gives_up_warnings_to_stay_within_the_limit_of_github() {
    let many = format!("export function f(s) {{\n{}}}", "s.trim();\n".repeat(24_999));
    let sandbox = Sandbox::new(&[("a.js", DOUBTFUL), ("b.js", DOUBTFUL), ("c.js", &many)]);
    let run = sandbox.jsvet(&["--format", "sarif"]);
    assert!(run.stderr.contains("leaves out 1 finding"), "{}", run.stderr);
    let count = |text| run.stdout.matches(text).count();
    assert_eq!((count(r#""ruleId":"discarded-result""#), count(r#""ruleId""#)), (24_999, 25_000));
    assert_eq!(count("leaves out 1 finding"), 1);
}

#[cfg(unix)]
fn xml_of(format: &str) -> String {
    let name = "<a> & \"b\"\t\u{1}\u{ffff}.js";
    let code = "export function f(s) {\n  s.trim();\n}\n";
    let run = Sandbox::new(&[(name, code)]).jsvet(&["--format", format, ".", "absent.js"]);
    assert_eq!(run.status, 2);
    run.stdout.replace(r"&lt;a&gt; &amp; &quot;b&quot;&#9;\u{1}\u{ffff}.js", "NAME")
}

#[cfg(unix)]
#[test]
fn junit_has_a_test_for_each_finding_and_each_problem() {
    insta::assert_snapshot!(xml_of("junit"));
}

#[test]
fn junit_has_a_passing_test_if_nothing_is_found() {
    let run = Sandbox::new(&[("a.js", GOOD)]).jsvet(&["--format", "junit"]);
    run.expect(0, r#"<testsuites name="jsvet" tests="1" failures="0" errors="0">"#);
    run.expect(0, r#"<testcase classname="jsvet" name="no findings"/>"#);
}

#[cfg(unix)]
#[test]
fn checkstyle_has_an_error_for_each_finding_and_each_problem() {
    insta::assert_snapshot!(xml_of("checkstyle"));
}

#[test]
fn gitlab_fingerprints_differ_and_survive_moved_lines() {
    let code = "export function f(s) {\n  s.trim();\n  s.trim();\n}\n";
    let issues = |code: &str| Sandbox::new(&[("a.js", code)]).jsvet(&["--format", "gitlab"]).json();
    let (before, after) = (issues(code), issues(&format!("\n\n{code}")));
    assert_eq!(after[0]["location"], json!({ "path": "a.js", "lines": { "begin": 4, "end": 4 } }));
    assert_eq!(after[0]["severity"], "major");
    assert_ne!(before[0]["fingerprint"], before[1]["fingerprint"]);
    assert_eq!(before[1]["fingerprint"], after[1]["fingerprint"]);
}

#[cfg(unix)]
#[test]
fn a_file_name_cannot_forge_a_github_annotation() {
    let run = Sandbox::new(&[("5%,a\n::error::b.js", BAD)]).jsvet(&["--format", "github"]);
    let start = "::error file=5%25%2Ca%0A%3A%3Aerror%3A%3Ab.js,\
                 line=2,col=3,endColumn=15,endLine=2,title=jsvet (discarded-result)::\
                 5%25,a\\n::error::b.js:2:3: discarded-result: the result";
    assert!(run.stdout.starts_with(start), "{run:?}");
    assert_eq!(
        Vec::from_iter(run.stdout.lines().skip(1)),
        ["Checked 1 file: 1 error, 0 warnings."]
    );
}

#[cfg(unix)]
#[test]
fn control_characters_never_come_out_raw() {
    let controls = "\u{1b}[2J\u{7}\u{7f}\u{9b}\u{202e}";
    let code = format!("export function f(s) {{ s['{controls}'].concat('{controls}').trim(); }}");
    let sandbox = Sandbox::new(&[(&format!("a{controls}.js"), &code)]);
    let absent = format!("b{controls}.js");
    for format in ["pretty", "concise", "json", "sarif", "github", "gitlab", "junit", "checkstyle"]
    {
        let run = sandbox.jsvet(&["--verbose", "--format", format, ".", &absent]);
        run.expect(2, "discarded-result");
        let is_raw = |c: char| (c.is_control() && c != '\n') || c == '\u{202e}';
        assert!(!run.stdout.contains(is_raw) && !run.stderr.contains(is_raw), "{run:?}");
    }
}

#[test]
fn a_finding_on_a_long_line_takes_no_more_room_than_another() {
    let code = format!("export function f(s) {{ {}}}", "s.trim();".repeat(3000));
    let run = Sandbox::new(&[("a.js", &code)]).jsvet(&[]);
    run.expect(1, "a.js:1:27015");
    assert!(run.stdout.lines().all(|line| line.len() < 200));
}

#[test]
fn statistics_count_by_rule_and_keep_documents_whole() {
    let sandbox = Sandbox::new(&[("a.js", DOUBTFUL), ("b.js", BAD), ("c.js", BAD)]);
    let table = "2  error    discarded-result\n1  warning  native-extension\n";
    assert!(sandbox.jsvet(&["--statistics"]).stdout.starts_with(table));
    let run = sandbox.jsvet(&["--statistics", "--format", "json"]);
    assert_eq!((run.findings().len(), run.stderr.as_str()), (3, table));
}

#[test]
fn a_pipe_gets_colour_only_on_request() {
    let sandbox = Sandbox::new(&[("a.js", BAD)]);
    assert!(!sandbox.jsvet(&[]).stdout.contains('\u{1b}'));
    for flags in [["--color", "always"], ["--color", "a.js"], ["a.js", "--color"]] {
        sandbox.jsvet(&flags).expect(1, "\u{1b}[");
    }
}
