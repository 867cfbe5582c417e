//! Each entry of `fixtures/RULE/` is a project: one file, or a folder of them.
//!
//! - `//~ rule rule` ends a line with the findings that start on it. Any other finding fails.
//!   `rule:error` and `rule:warning` also give the level.
//! - `// flags: --target es3` in any of the files gives the flags.
//! - `NAME.fixed` is what `--fix --unsafe-fixes` must make of `NAME`, without the markers.
//!
//! `FIXTURE=text cargo test --test rules` runs the fixtures with that text in their path.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::Sandbox;
use crate::{diagnostics, entries};

#[derive(Default)]
struct Fixture {
    files: Vec<(String, String)>,
    fixed: Vec<(String, String)>,
    flags: Vec<String>,
    expected: Vec<String>,
}

#[test]
fn findings_are_exactly_those_marked() {
    let filter = std::env::var("FIXTURE").unwrap_or_default();
    let projects = entries("fixtures")
        .into_iter()
        .flat_map(|folder| if folder.ends_with("demo") { vec![folder] } else { entries(folder) });
    let projects: Vec<_> = projects
        .filter(|path| !is_fixed_copy(path) && path.to_string_lossy().contains(&filter))
        .collect();
    assert!(!projects.is_empty());
    let mut failures = Vec::new();
    for project in projects {
        let mut fixture = Fixture::default();
        fixture.load(&project, if project.is_dir() { &project } else { project.parent().unwrap() });
        failures.extend(
            fixture.problems().iter().map(|problem| format!("{}: {problem}", project.display())),
        );
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn is_fixed_copy(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "fixed")
}

impl Fixture {
    fn load(&mut self, path: &Path, root: &Path) {
        if path.is_dir() {
            return entries(path)
                .iter()
                .filter(|it| !is_fixed_copy(it))
                .for_each(|it| self.load(it, root));
        }
        // Git ignores `node_modules`, so a fixture's packages are kept under another name.
        let name = path
            .strip_prefix(root)
            .unwrap()
            .to_str()
            .unwrap()
            .replace('\\', "/")
            .replace("installed_packages", "node_modules");
        let mut text = String::new();
        for (index, line) in fs::read_to_string(path).unwrap().lines().enumerate() {
            let (code, rules) = line.split_once(" //~").unwrap_or((line, ""));
            self.expected.extend(
                rules.split_whitespace().map(|rule| format!("{name}:{} {rule}", index + 1)),
            );
            let flags = code.strip_prefix("// flags:").unwrap_or_default();
            self.flags.extend(flags.split_whitespace().map(str::to_owned));
            text += code;
            text += "\n";
        }
        if let Ok(fixed) = fs::read_to_string(format!("{}.fixed", path.display())) {
            self.fixed.push((name.clone(), fixed));
        }
        self.files.push((name, text));
    }

    fn problems(&self) -> Vec<String> {
        let sandbox = Sandbox::new(&[]);
        self.files.iter().for_each(|(name, text)| sandbox.write(name, text));
        let flags: Vec<_> = self.flags.iter().map(String::as_str).collect();
        let found = diagnostics(&sandbox, &flags, ".");
        let mut problems = self.differences(&found);
        problems.extend(found.iter().filter_map(breach_of_style));
        for (name, _) in
            self.files.iter().filter(|(name, _)| self.files.len() > 1 && is_linted(name))
        {
            let in_whole_run: Vec<_> =
                found.iter().filter(|it| it["file"] == **name).cloned().collect();
            if diagnostics(&sandbox, &flags, name) != in_whole_run {
                problems.push(format!("{name} gets other findings when it is checked alone"));
            }
        }
        if !self.fixed.is_empty() {
            sandbox.jsvet(&[&["check", "--fix", "--unsafe-fixes"], &flags[..]].concat());
        }
        for (name, expected) in &self.fixed {
            let actual = fs::read_to_string(sandbox.path(name)).unwrap();
            if actual != *expected {
                problems.push(format!("{name} is fixed to\n{actual}"));
            }
        }
        problems
    }

    fn differences(&self, found: &[Value]) -> Vec<String> {
        let mut missing = self.expected.clone();
        let mut problems = Vec::new();
        for finding in found {
            let text = |key: &str| finding[key].as_str().unwrap();
            let place = format!("{}:{} {}", text("file"), finding["start"]["line"], text("rule"));
            let with_level = format!("{place}:{}", text("severity"));
            match missing.iter().position(|it| *it == place || *it == with_level) {
                Some(index) => drop(missing.remove(index)),
                None => problems.push(format!("unexpected {with_level}: {}", text("message"))),
            }
        }
        problems.extend(missing.iter().map(|place| format!("missing {place}")));
        problems
    }
}

fn is_linted(name: &str) -> bool {
    let extension = name.rsplit('.').next().unwrap();
    !name.contains("node_modules")
        && [
            "js", "mjs", "cjs", "jsx", "ts", "tsx", "html", "vue", "svelte", "astro", "php", "erb",
            "twig", "gs",
        ]
        .contains(&extension)
}

/// A message is one line with no full stop, and a finding says what to do instead.
fn breach_of_style(finding: &Value) -> Option<String> {
    let message = finding["message"].as_str().unwrap();
    let has_help = finding["help"].is_string() || finding["rule"] == "syntax-error";
    (message.ends_with('.') || message.contains('\n') || !has_help)
        .then(|| format!("badly worded or without help: {message}"))
}
