//! The layers of docs/architecture.md, checked against the paths in the source.

#[path = "layers/imports.rs"]
mod imports;

use std::fs;
use std::path::Path;

/// Each module of the crate may name only those before it.
const LAYERS: [&str; 21] = [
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
    "affected",
    "query",
    "fix",
    "report",
    "baseline",
    "invariants",
    "lsp",
    "cli",
];

/// Crates, by the start of their names, with the only modules that may use them.
const CONFINED: [(&str, &[&str]); 4] = [
    ("swc_", &["syntax", "semantic"]),
    ("lsp_server", &["lsp"]),
    ("gen_lsp_types", &["lsp"]),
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

/// A file may use what its own `mod.rs` defines. What that only re-exports is its defining file's.
#[test]
fn the_members_of_a_folder_import_each_other_in_no_cycle() {
    let files = files();
    let mut report = String::new();
    for cycle in imports::cycles(files.iter().map(|(name, text)| (&**name, &**text))) {
        report += &format!("\nin src/{}:\n  {}", cycle.folder, cycle.imports.join("\n  "));
    }
    assert!(report.is_empty(), "import cycles{report}");
}

#[test]
fn a_cycle_is_found_however_its_imports_are_written() {
    let count_with = |code| {
        let files = [
            ("top/mod", "pub use a::{A, A as Alias}; pub use c::*; pub struct Own(A);"),
            ("top/a", "use super::b::inner::B; pub struct A(B);"),
            ("top/b/mod", "pub mod inner;"),
            ("top/b/inner", code),
            ("top/c", "pub struct C(super::A);"),
            ("lib", "mod top;"),
        ];
        imports::cycles(files).len()
    };
    for code in [
        "use super::super::a::A;",
        "use crate::top::{Own, a::{self}};",
        "use crate::top::Alias;",
        "use crate::top::C;",
        "use crate::top::*; struct B(A);",
        "use crate::top; fn f() { top::A::new(); }",
        "fn f() { vec![crate::top::A::new()]; }",
    ] {
        assert_eq!(count_with(code), 1, "{code}");
    }
    for code in [
        "use crate::top::Own;",
        "use crate::top::*; struct B(Own); fn f(a: u8) -> u8 { a }",
        "/// [`crate::top::A`]\nconst B: &str = \"crate::top::A\";",
        "mod tests { use crate::top::A; }",
    ] {
        assert_eq!(count_with(code), 0, "{code}");
    }
}

/// Each file's name, its top-level module and its code, without unit tests.
fn sources() -> Vec<(String, String, String)> {
    let modules = files().into_iter().filter(|(name, _)| name != "lib");
    let split = |(name, text): (String, String)| {
        let module = name.split('/').next().unwrap().to_owned();
        (name, module, text.split("mod tests {").next().unwrap().to_owned())
    };
    modules.map(split).collect()
}

/// The name and text of each of the library's files, other than those of tests.
fn files() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = Vec::new();
    for entry in ignore::Walk::new(&root) {
        let path = entry.unwrap().into_path();
        let name = path.strip_prefix(&root).unwrap().with_extension("");
        let parts = Vec::from_iter(name.iter().map(|part| part.to_str().unwrap()));
        let is_rust = path.extension().is_some_and(|extension| extension == "rs");
        if is_rust && !parts.contains(&"tests") && parts != ["main"] {
            files.push((parts.join("/"), fs::read_to_string(&path).unwrap()));
        }
    }
    assert!(files.len() > LAYERS.len());
    files
}
