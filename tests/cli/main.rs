//! Tests of the command line, through the real binary and the real git.

#[path = "../support/mod.rs"]
pub mod support;

mod affected;
mod baselines;
mod baselines_of_version_1;
mod check;
mod commands;
mod first_run;
mod fixes;
mod formats;
mod git;
mod hook;
mod identity;
mod input;
mod output_file;
mod own_code;
mod paths;
mod queries;
mod repository;
mod suppressions;
mod watch;

use std::fs;

use support::{Run, Sandbox};

const GOOD: &str = "export function tidy(label) {\n  return label.trim();\n}\n";
/// One error, on line 2.
const BAD: &str = "export function tidy(label) {\n  label.trim();\n}\n";
/// One warning, on line 1.
const DOUBTFUL: &str = "Array.prototype.second = function () { return this[1]; };\n";

impl Sandbox {
    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs `check` and gives each finding as `FILE:LINE RULE`.
    #[track_caller]
    fn findings(&self, arguments: &[&str]) -> Vec<String> {
        self.findings_from(".", arguments)
    }

    #[track_caller]
    fn findings_from(&self, directory: &str, arguments: &[&str]) -> Vec<String> {
        let mut command = self.jsvet_command(&["check", "--format", "json"]);
        let run = Run::of(command.args(arguments).current_dir(self.path(directory)), b"");
        assert_ne!(run.status, 2, "{run:?}");
        run.findings()
    }
}

impl Run {
    #[track_caller]
    fn findings(&self) -> Vec<String> {
        let describe = |found: &serde_json::Value| {
            let [file, rule] = ["file", "rule"].map(|key| found[key].as_str().unwrap());
            format!("{file}:{} {rule}", found["start"]["line"])
        };
        self.json()["diagnostics"].as_array().unwrap().iter().map(describe).collect()
    }

    /// Asserts the status, and that `text` is on standard output or standard error.
    #[track_caller]
    fn expect(&self, status: i32, text: &str) {
        let has_text = self.stdout.contains(text) || self.stderr.contains(text);
        assert!(self.status == status && has_text, "wanted {status} and {text:?}: {self:?}");
    }
}

const NONE: [&str; 0] = [];
