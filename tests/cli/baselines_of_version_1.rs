//! Baselines of version 1 go on working.
//!
//! The first release wrote `version_1/known.jsonl` for the files beside it. Never write it again.

use crate::baselines::{READ, WRITE};
use crate::*;

fn project() -> Sandbox {
    Sandbox::repository(&[
        ("package.json", "{}"),
        ("known.jsonl", include_str!("version_1/known.jsonl")),
        ("cart.html", include_str!("version_1/cart.html")),
        ("shop.js", include_str!("version_1/shop.js")),
        ("lib/job.js", include_str!("version_1/lib/job.js")),
        ("lib/page.js", include_str!("version_1/lib/page.js")),
        ("lib/shape.ts", include_str!("version_1/lib/shape.ts")),
    ])
}

fn edit(sandbox: &Sandbox, name: &str, replacements: &[(&str, &str)]) {
    for (old, new) in replacements {
        let text = sandbox.read(name);
        assert!(text.contains(old), "{old}");
        sandbox.write(name, text.replace(old, new));
    }
}

#[test]
fn it_hides_all_that_it_hid_and_nothing_new() {
    let sandbox = project();
    sandbox.jsvet(READ).expect(0, "hides 12 findings.\nChecked 5 files: no findings");
    edit(
        &sandbox,
        "shop.js",
        &[("  label.trim();", "  if (label) label.trim();\n  label.trim();")],
    );
    sandbox.write("lib/job.js", "var other = = 1;");
    assert_eq!(
        sandbox.findings(READ),
        ["lib/job.js:1 syntax-error", "shop.js:11 discarded-result"]
    );
}

#[test]
fn it_outlasts_formatting_and_renames() {
    let sandbox = project();
    let formatting = [("save({\n    id", "save({ id"), ("label\n    .", "label."), ("'", "\"")];
    edit(&sandbox, "shop.js", &formatting);
    fs::rename(sandbox.path("cart.html"), sandbox.path("basket.html")).unwrap();
    sandbox.jsvet(READ).expect(0, "hides 12 findings.\nChecked 5 files: no findings");
}

#[test]
fn it_hides_a_mistake_whose_rule_or_place_has_changed() {
    let sandbox = project();
    let rhino = ["--target", "rhino", "lib/job.js"];
    assert_eq!(sandbox.findings(&rhino), ["lib/job.js:1 nonstandard-syntax"]);
    assert_eq!(sandbox.findings(&[READ, &rhino].concat()), NONE);

    // These are entries as a jsvet with other rules and spans would have written them.
    let others = [
        (r#""implicit-global","code":"visits""#, r#""native-override","code":"visits""#),
        (r#""code":"document.title.toUpperCase()""#, r#""code":"toUpperCase""#),
        (r#""code":"totl""#, r#""code":"console""#),
    ];
    edit(&sandbox, "known.jsonl", &others);
    assert_eq!(sandbox.findings(READ), ["shop.js:17 undefined-variable"]);
}

#[test]
fn rewriting_migrates_the_files_outside_the_run_and_accepts_nothing_there() {
    let sandbox = project();
    sandbox.write("cart.html", sandbox.read("cart.html") + "<script>'a'.trim();</script>");
    sandbox.jsvet(&[WRITE, &["lib"]].concat()).expect(0, "Recorded 5 findings");
    let migrated = sandbox.read("known.jsonl");
    assert!(migrated.starts_with(r#"{"tool":"jsvet","version":2}"#), "{migrated}");
    assert_eq!(
        (migrated.matches(r#""context":"#).count(), migrated.find(r#""line":"#)),
        (12, None)
    );
    assert_eq!(sandbox.findings(READ), ["cart.html:5 discarded-result"]);
}

#[test]
fn an_entry_whose_finding_a_rewrite_cannot_see_stays_as_it_is() {
    let sandbox = project();
    let shop = sandbox.read("shop.js");
    sandbox.write("shop.js", "half(");
    sandbox.jsvet(&[WRITE, &["lib", "--select", "native"]].concat()).expect(0, "Recorded");
    let kept = r#"{"file":"shop.js","rule":"floating-promise","code":"save({","line":"save({"}"#;
    assert!(sandbox.read("known.jsonl").contains(kept));
    sandbox.write("shop.js", shop);
    sandbox.jsvet(READ).expect(0, "hides 12 findings.\nChecked 5 files: no findings");
}

#[test]
fn a_union_of_both_versions_is_a_baseline() {
    let sandbox = project();
    sandbox.write("new.js", BAD);
    sandbox.jsvet(&["--write-baseline", "new.jsonl", "new.js"]).expect(0, "Recorded 1");
    sandbox.write("known.jsonl", sandbox.read("new.jsonl") + &sandbox.read("known.jsonl"));
    sandbox.jsvet(READ).expect(0, "hides 13 findings");
}
