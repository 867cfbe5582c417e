//! Runs the real binary on every fixture and on every example of the rules' pages.

mod fixtures;
mod pages;
#[path = "../support/mod.rs"]
pub mod support;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use support::Sandbox;

/// The entries of a folder of the repository, sorted.
fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let listing =
        fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = listing.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn diagnostics(sandbox: &Sandbox, flags: &[&str], path: &str) -> Vec<Value> {
    let run = sandbox.jsvet(&[&["check", "--format", "json"], flags, &[path]].concat());
    assert!(run.status < 2, "{run:?}");
    run.json()["diagnostics"].as_array().unwrap().clone()
}
