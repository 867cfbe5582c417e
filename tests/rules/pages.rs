//! A page's examples are tests: each under "Bad" raises that rule alone, each under "Good" nothing.
//!
//! After its language a fence may give a file name and flags: ```` ```js old.js --target es3 ````.
//! A `toml` block is the `jsvet.toml` of the examples that follow it.

use std::fs;

use crate::support::Sandbox;
use crate::{diagnostics, entries};

#[test]
fn examples_do_what_their_pages_say() {
    let mut failures = Vec::new();
    for page in entries("rules") {
        let rule = page.file_stem().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&page).unwrap();
        assert!(
            text.starts_with(&format!("# {rule}\n")),
            "{rule}: the title must be the rule's name"
        );
        let mut config = "";
        let mut sections_run = Vec::new();
        for section in text.split("\n## ") {
            let heading = section.lines().next().unwrap();
            for block in section.split("```").skip(1).step_by(2) {
                let (info, code) = block.split_once('\n').unwrap();
                let expected = match heading {
                    _ if info == "toml" => {
                        config = code;
                        continue;
                    }
                    "Bad" => vec![rule],
                    "Good" => vec![],
                    _ => continue,
                };
                sections_run.push(heading);
                let found = rules_raised(info, code, config);
                if found != expected {
                    failures.push(format!("{rule}: under {heading}, found {found:?} in\n{code}"));
                }
            }
        }
        assert!(
            sections_run.contains(&"Bad") && sections_run.contains(&"Good"),
            "{rule} lacks examples"
        );
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn rules_raised(info: &str, code: &str, config: &str) -> Vec<String> {
    let words: Vec<_> = info.split_whitespace().collect();
    let (name, flags) = match words.get(1) {
        Some(name) if !name.starts_with('-') => (name.to_string(), &words[2..]),
        _ => (format!("example.{}", words[0]), &words[1..]),
    };
    let sandbox = Sandbox::new(&[(&name, code), ("jsvet.toml", config)]);
    let found = diagnostics(&sandbox, flags, ".");
    let mut rules: Vec<_> =
        found.iter().map(|it| it["rule"].as_str().unwrap().to_owned()).collect();
    rules.dedup();
    rules
}

#[test]
fn every_page_is_a_rule_with_fixtures() {
    let sandbox = Sandbox::new(&[]);
    for page in entries("rules") {
        let rule = page.file_stem().unwrap().to_str().unwrap();
        assert_eq!(sandbox.jsvet(&["explain", rule]).status, 0, "{rule} is no rule");
        assert!(!entries(format!("fixtures/{rule}")).is_empty(), "{rule} has no fixtures");
    }
}
