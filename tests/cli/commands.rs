//! The commands that lint nothing.

use crate::*;

#[test]
fn every_listed_rule_has_a_page() {
    let sandbox = Sandbox::new(&[]);
    let table = sandbox.jsvet(&["rules"]);
    let list = sandbox.jsvet(&["rules", "--format", "json"]).json();
    let rules = list["rules"].as_array().unwrap();
    assert_eq!(table.stdout.lines().count(), rules.len() + 1);
    table.expect(0, "discarded-result");
    for name in rules.iter().map(|rule| rule["name"].as_str().unwrap()) {
        sandbox.jsvet(&["explain", name]).expect(0, &format!("# {name}"));
    }
}

#[test]
fn explain_suggests_the_nearest_rule() {
    Sandbox::new(&[])
        .jsvet(&["explain", "discarded-results"])
        .expect(2, "did you mean `discarded-result`?");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        Sandbox::new(&[]).jsvet(&["completions", shell]).expect(0, "write-baseline");
    }
}

#[test]
fn init_keeps_existing_settings() {
    let sandbox = Sandbox::new(&[("jsvet.toml", "# ours")]);
    sandbox.jsvet(&["init"]).expect(2, "already exists");
    assert_eq!(sandbox.read("jsvet.toml"), "# ours");
}

#[test]
fn a_word_that_is_neither_a_path_nor_a_command_gets_a_hint() {
    let sandbox = Sandbox::new(&[("run/a.js", GOOD)]);
    sandbox.jsvet(&["lint", "run"]).expect(2, "did you mean `jsvet check`?");
    sandbox.jsvet(&["fix"]).expect(2, "did you mean `jsvet --fix`?");
    sandbox.jsvet(&["explian", "free"]).expect(2, "did you mean `jsvet explain`?");
    sandbox.jsvet(&["run"]).expect(0, "Checked 1 file");
}

#[test]
fn a_wrong_name_for_a_rule_leads_to_the_right_one() {
    let sandbox = Sandbox::new(&[]);
    for (name, hint) in [
        ("no-undef", "`undefined-variable`"),
        ("no-floating-promises", "`floating-promise`"),
        ("free", "is a family"),
    ] {
        sandbox.jsvet(&["explain", name]).expect(2, hint);
    }
    sandbox.jsvet(&["--select", "no-undef"]).expect(2, "`undefined-variable`");
}
