//! The hints for comments that are meant to silence jsvet and are misspelt.

use crate::*;

/// The help of each warning about `comment`, with whether a fix comes with it.
fn hints(comment: &str) -> Vec<(String, bool)> {
    let sandbox = Sandbox::new(&[("a.js", &format!("{comment}\nzip();\n"))]);
    let report = sandbox.jsvet(&["--format", "json"]).json();
    let found = report["diagnostics"].as_array().unwrap().iter();
    found
        .filter(|it| it["rule"] == "unused-suppression")
        .map(|it| (it["help"].as_str().unwrap().to_owned(), it["fixes"][0].is_object()))
        .collect()
}

#[test]
fn a_misspelling_gets_one_warning_with_the_right_spelling() {
    let line = "write `jsvet-ignore undefined-variable`";
    let with_reason = "write `jsvet-ignore undefined-variable -- reason`";
    let file = "`jsvet-ignore-file undefined-variable`";
    for (comment, hint, is_fixed) in [
        ("// jsvet-ignore-next-line undefined-variable", line, true),
        ("// jsvet-disable-next-line no-undef", line, true),
        ("// jsvet-disable-nextline undefined-variable", line, true),
        ("// jsvet-ignore:undefined-variable", line, true),
        ("// jsvet: ignore undefined-variable", line, true),
        ("// jsvet ignore undefined-variable", line, true),
        ("// jsvet_ignore undefined_variable", line, true),
        ("// jsvet-ignore[undefined-variable]", line, true),
        ("// jsvet-ingore undefined-variable", line, true),
        ("// JSVet-Ignore undefined-variable", line, true),
        ("// @jsvet-expect-error undefined-variable", line, true),
        ("// jsvet-lint-ignore undefined-variable", line, true),
        ("// jsvet-disable-next-line", line, false),
        ("// jsvet-disable-line undefined-variable", "beside the code", false),
        ("/* jsvet-disable undefined-variable */", file, false),
        ("/* jsvet-enable */", "there are no ranges", false),
        ("// jsvet-ignore-all undefined-variable", file, true),
        ("/* jsvet no-undef: off */", file, true),
        ("// jsvet-ignore undefined-variable because the page has it", with_reason, true),
        ("// jsvet-ignore undefined-variable host provides it", with_reason, true),
        ("// jsvet-ignore undefined-variable, third-party code has it", with_reason, true),
        ("// jsvet-ignore undefined-variable - legacy", with_reason, true),
        ("// jsvet-ignore lint/correctness/noUndeclaredVariables: legacy", with_reason, true),
        ("// jsvet-ignore because the page has it", with_reason, false),
        ("// jsvet-ignore no-undef", "write `undefined-variable`", true),
        ("// jsvet-ignore no-extend-native", "`native-override` or `native-extension`", false),
        ("// jsvet-ignore Undefined-Variable", "`undefined-variable`", true),
        ("// jsvet-ignore undefined-varaible -- legacy", "`undefined-variable`", true),
        ("// jsvet-ignore no-console", "`jsvet rules`", false),
    ] {
        let hints = hints(comment);
        assert!(
            matches!(&hints[..], [(help, has_fix)] if help.contains(hint) && *has_fix == is_fixed),
            "{comment}: {hints:?}"
        );
    }
}

#[test]
fn prose_gets_nothing() {
    let prose = "// jsvet ignores this file
        // jsvet ignore lists are long
        // jsvet: see the notes
        // jsvet-baseline.jsonl has the rest
        // jsvet-ignore.js has an example
        // jsvet-ignored files go here
        // jsvet-friendly code
        // JSVet disables nothing here
        // jsvet undefined-variable found this
        // Use jsvet-disable-next-line at your peril
        // `jsvet-ignore` would hide it
        // jsvet";
    assert_eq!(hints(prose), []);
}
