//! Each entry of `fixtures/` beside this file is a project: one file, or a folder of them.
//!
//! `//= VALUE` ends a line with what `jsvet infer` must say of the first expression on it.
//! `FIXTURE=text cargo test --test inference` runs the fixtures with that text in their path.

#[path = "../support/mod.rs"]
#[expect(dead_code, reason = "other tests use the rest")]
mod support;

use std::fs;
use std::path::{Path, PathBuf};

use support::Sandbox;

#[test]
fn each_marked_expression_has_its_value() {
    let filter = std::env::var("FIXTURE").unwrap_or_default();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inference/fixtures");
    let (mut checked, mut failures) = (0, Vec::new());
    for project in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
        if !project.to_string_lossy().contains(&filter) {
            continue;
        }
        let files = files_of(&project);
        let sandbox = Sandbox::new(&[]);
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        for (name, text) in files.iter().filter(|(_, text)| text.contains(" //= ")) {
            let run = sandbox.jsvet(&["infer", name]);
            assert_eq!(run.stderr, "", "{name}");
            for (line, code) in (1..).zip(text.lines()) {
                let Some((code, expected)) = code.split_once(" //= ") else { continue };
                let found = value_on(&run.stdout, line);
                checked += 1;
                if found != Some(expected) {
                    failures.push(format!(
                        "{name}:{line}: {} is {found:?}, not {expected}",
                        code.trim()
                    ));
                }
            }
        }
    }
    assert!(checked > 0);
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn value_on(listing: &str, line: usize) -> Option<&str> {
    let first = listing.lines().find(|it| it.starts_with(&format!("{line}:")))?;
    first.rsplit_once("  =>  ")?.1.split("  (").next()
}

fn files_of(project: &Path) -> Vec<(String, String)> {
    let root = if project.is_dir() { project } else { project.parent().unwrap() };
    let walk = ignore::WalkBuilder::new(project).standard_filters(false).build();
    let read = |path: PathBuf| {
        // Git ignores `node_modules`, so a fixture's packages are kept under another name.
        let name = path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
        (name.replace("installed_packages", "node_modules"), fs::read_to_string(path).unwrap())
    };
    walk.map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file()).map(read).collect()
}
