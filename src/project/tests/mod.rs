//! Small projects on a real disk. `//~ rule` marks each expected finding.

mod declared;
mod imports;
mod resolver;
mod scope;
mod summaries;
mod suppression;
mod walk;

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use tempfile::TempDir;

use super::{Breadth, Options, Outcome, Project};
use crate::source::{Disk, Entry, Files, ReadError, SourceFile};

struct Tree {
    root: PathBuf,
    /// As `name:line rule`.
    expected: Vec<String>,
    files: Arc<Watched>,
    _directory: TempDir,
}

/// The disk, with a record of the files that were read.
#[derive(Default)]
struct Watched(Mutex<Vec<PathBuf>>);

impl Files for Watched {
    fn read(&self, path: &Path) -> Result<SourceFile, ReadError> {
        assert!(!path.ends_with("panics.js"), "a planted bug");
        Disk.read(path).inspect(|_| self.0.lock().unwrap().push(path.to_owned()))
    }

    fn entry(&self, path: &Path) -> Option<Entry> {
        Disk.entry(path)
    }

    fn listing(&self, _root: &Path) -> Option<Vec<PathBuf>> {
        None
    }
}

impl Tree {
    fn new(files: &[(&str, &str)]) -> Self {
        let directory = TempDir::with_prefix("jsvet").unwrap();
        let root = directory.path().canonicalize().unwrap();
        let mut tree =
            Self { root, expected: Vec::new(), files: Arc::default(), _directory: directory };
        for (name, text) in files {
            let mut code = String::new();
            for (index, line) in text.lines().enumerate() {
                let (line, rules) = line.split_once(" //~").unwrap_or((line, ""));
                let marks =
                    rules.split_whitespace().map(|rule| format!("{name}:{} {rule}", index + 1));
                tree.expected.extend(marks);
                code += &format!("{line}\n");
            }
            tree.write(name, code);
        }
        tree.expected.sort();
        tree
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.root.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn project(&self, options: Options) -> Project {
        Project::new(self.files.clone(), Options { cwd: self.root.clone(), ..options }).unwrap()
    }

    fn run(&self, name: &str, options: Options) -> Outcome {
        let project = self.project(options);
        project.check(&project.discover(&[name.into()], Breadth::Sources).files, &|| ())
    }

    fn name(&self, path: &Path) -> String {
        path.strip_prefix(&self.root).unwrap().to_str().unwrap().replace('\\', "/")
    }

    fn marks(&self, outcome: &Outcome) -> Vec<String> {
        let mut marks = Vec::new();
        for file in &outcome.files {
            for found in &file.diagnostics {
                let line = file.source.position(found.span.start).line;
                marks.push(format!("{}:{line} {}", self.name(&file.path), found.rule.name));
            }
        }
        marks.sort();
        marks
    }

    /// The findings are those marked, and the same to the letter on any number of threads and
    /// when each file is checked alone.
    #[track_caller]
    fn assert_one_answer(&self) {
        let on = |threads| Options { threads: NonZeroUsize::new(threads), ..Options::default() };
        let whole = self.run(".", on(1));
        assert_eq!(whole.problems, []);
        assert_eq!(self.marks(&whole), self.expected);
        let in_full = |outcome: &Outcome| -> Vec<_> {
            outcome
                .files
                .iter()
                .map(|file| format!("{:?}", (&file.path, &file.diagnostics)))
                .collect()
        };
        assert_eq!(in_full(&self.run(".", on(4))), in_full(&whole));
        let mut paths = self.project(on(1)).discover(&[".".into()], Breadth::Sources).files;
        paths.sort();
        let alone = paths.iter().flat_map(|path| in_full(&self.run(&self.name(path), on(1))));
        assert_eq!(alone.collect::<Vec<_>>(), in_full(&whole));
    }

    fn take_reads(&self) -> Vec<String> {
        let mut reads: Vec<_> =
            self.files.0.lock().unwrap().drain(..).map(|it| self.name(&it)).collect();
        reads.sort();
        reads.dedup();
        reads
    }
}

#[track_caller]
fn check(files: &[(&str, &str)]) {
    Tree::new(files).assert_one_answer();
}

#[test]
fn a_panic_or_a_broken_configuration_costs_only_its_own_files() {
    let tree = Tree::new(&[
        ("panics.js", ""),
        ("bad/jsvet.toml", "nonsense = 1"),
        ("bad/a.js", ""),
        ("bad/b.js", ""),
        ("fine.js", "Date.now = null; //~ native-override"),
    ]);
    let outcome = tree.run(".", Options::default());
    assert_eq!((tree.marks(&outcome), outcome.checked), (tree.expected.clone(), 1));
    let names: Vec<_> = outcome.problems.iter().map(|problem| tree.name(&problem.path)).collect();
    assert_eq!(names, ["bad/jsvet.toml", "panics.js"]);
    assert!(outcome.problems[1].message.ends_with("internal error: a planted bug"));
}

#[test]
fn configuration_reads_the_same_in_any_encoding() {
    let tree = Tree::new(&[
        (
            "a.js",
            "import { load } from '@/b';\nexport async function run() {\n  load(SHOP); //~ floating-promise\n  return __dirname; //~ undefined-variable\n}",
        ),
        ("lib/b.js", "export async function load() { await fetch('/'); }"),
    ]);
    let utf16 = |text: &str| -> Vec<_> {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    tree.write("jsvet.toml", utf16("globals = ['SHOP']\r\n"));
    tree.write("package.json", "\u{feff}{ \"type\": \"module\" }");
    let tsconfig = r#"{ /* Aliases. */ "compilerOptions": { "paths": { "@/*": ["./lib/*"], } } }"#;
    tree.write("tsconfig.json", utf16(tsconfig));
    tree.assert_one_answer();
}

#[test]
fn the_starter_file_declares_a_target_that_all_files_firmly_share() {
    let tree = Tree::new(&[("package.json", r#"{ "engines": { "node": "22" } }"#), ("a.js", "")]);
    let declares_node = || {
        let starter = tree.project(Options::default()).starter_config(&tree.root);
        starter.text.contains("\ntarget = [\"node\"]")
    };
    assert!(declares_node());
    tree.write("page.html", "");
    assert!(!declares_node());
}
