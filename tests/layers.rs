//! The layers of docs/architecture.md, checked against the paths in the source.

use std::fs;
use std::path::Path;

/// Each module of the crate may name only those before it.
const LAYERS: [&str; 20] = [
    "named_enum",
    "memory",
    "words",
    "source",
    "diagnostic",
    "builtins",
    "knowledge",
    "git",
    "syntax",
    "semantic",
    "config",
    "rules",
    "project",
    "query",
    "fix",
    "report",
    "baseline",
    "invariants",
    "lsp",
    "cli",
];

/// Crates, by the start of their names, with the only modules that may use them.
const CONFINED: [(&str, &[&str]); 3] = [
    ("swc_", &["syntax", "semantic"]),
    ("lsp_server", &["lsp"]),
    ("codespan_reporting", &["report", "cli"]),
];

#[test]
fn modules_import_only_from_earlier_layers() {
    for (file, module, code) in sources() {
        let own = LAYERS.iter().position(|layer| *layer == module);
        let own = own.unwrap_or_else(|| panic!("`{module}` has no place among the layers"));
        for path in code.split("crate::").skip(1) {
            let used = path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
            assert!(LAYERS[..=own].contains(&used), "{file} uses `crate::{used}`");
        }
    }
}

#[test]
fn only_some_modules_know_the_parser_the_protocol_and_the_terminal() {
    for (file, module, code) in sources() {
        for (name, users) in CONFINED {
            assert!(!code.contains(name) || users.contains(&&*module), "{file} uses `{name}`");
        }
    }
}

/// Each file's name, its top-level module and its code, without unit tests.
fn sources() -> Vec<(String, String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = Vec::new();
    for entry in ignore::Walk::new(&root) {
        let path = entry.unwrap().into_path();
        let name = path.strip_prefix(&root).unwrap().with_extension("");
        let parts = Vec::from_iter(name.iter().map(|part| part.to_str().unwrap()));
        if path.is_file() && !parts.contains(&"tests") && !matches!(parts[..], ["lib" | "main"]) {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("mod tests {").next().unwrap();
            sources.push((parts.join("/"), parts[0].to_owned(), code.to_owned()));
        }
    }
    assert!(sources.len() > LAYERS.len());
    sources
}
