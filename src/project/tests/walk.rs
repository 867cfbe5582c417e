use super::{Breadth, Options, Tree};

fn tree() -> Tree {
    Tree::new(&[
        (".gitignore", "dist/\nout/**\n*.gen.js\nnode_modules"),
        ("jsvet.toml", "exclude = ['vendor/**']"),
        (".hidden/a.js", ""),
        (".git/hooks/a.js", ""),
        ("B.TSX", ""),
        ("notes.md", ""),
        ("a.min.js", ""),
        ("a.gen.js", ""),
        ("src/.gitignore", "!kept.gen.js"),
        ("src/kept.gen.js", ""),
        ("dist/a.js", ""),
        ("out/a.js", ""),
        ("vendor/a.js", ""),
        ("node_modules/p/dist/a.js", ""),
    ])
}

fn found(tree: &Tree, names: &[&str], options: Options, walk: Breadth) -> Vec<String> {
    let paths: Vec<_> = names.iter().map(Into::into).collect();
    tree.project(options).discover(&paths, walk).files.iter().map(|it| tree.name(it)).collect()
}

#[test]
fn a_walk_skips_what_is_ignored_excluded_or_vendored() {
    let tree = tree();
    let walked = |walk| found(&tree, &[".", "src"], Options::default(), walk);
    assert_eq!(walked(Breadth::Sources), [".hidden/a.js", "B.TSX", "src/kept.gen.js"]);
    assert_eq!(
        walked(Breadth::WithVendored),
        [".hidden/a.js", "B.TSX", "a.min.js", "node_modules/p/dist/a.js", "src/kept.gen.js"]
    );
}

#[test]
fn a_named_path_is_taken_unless_exclusion_is_forced() {
    let tree = tree();
    let names = ["a.gen.js", "a.min.js", "dist", "dist/a.js", "out", "vendor", "src/kept.gen.js"];
    let named = |force_exclude| {
        found(&tree, &names, Options { force_exclude, ..Options::default() }, Breadth::Sources)
    };
    let all = ["a.gen.js", "a.min.js", "dist/a.js", "out/a.js", "src/kept.gen.js", "vendor/a.js"];
    assert_eq!(named(false), all);
    assert_eq!(named(true), ["src/kept.gen.js"]);
}

#[test]
fn ignore_files_above_a_repository_do_not_reach_into_it() {
    let tree = Tree::new(&[(".gitignore", "*"), ("repo/.git/HEAD", ""), ("repo/a.js", "")]);
    assert!(!tree.project(Options::default()).is_excluded(&tree.root.join("repo/a.js")));
}

#[cfg(unix)]
#[test]
fn odd_entries_each_get_a_line_and_the_walk_goes_on() {
    use std::os::unix::fs::symlink;

    let tree = Tree::new(&[("src/a.js", "a(); //~ undefined-variable")]);
    let outside = Tree::new(&[("b.js", "")]);
    tree.write("video.js", [0x47, 0, 0, 0x10, 0xff, 0, 1, 2, 3, 0, 0, 0xfe]);
    let fifo = std::process::Command::new("mkfifo").arg(tree.root.join("pipe.js")).status();
    assert!(fifo.unwrap().success());
    for (target, link) in [("..", "src/up"), ("src", "twin"), ("self.js", "self.js"), ("o", "o")] {
        symlink(target, tree.root.join(link)).unwrap();
    }
    symlink(&outside.root, tree.root.join("linked")).unwrap();

    let project = tree.project(Options::default());
    let found = project.discover(&[".".into(), "absent".into()], Breadth::Sources);
    let outcome = project.check(&found.files, &|| ());
    assert_eq!((tree.marks(&outcome), outcome.checked), (tree.expected.clone(), 2));
    let lines = [found.problems, found.warnings, outcome.problems].concat();
    let expected = [
        "absent does not exist",
        "o is a symbolic link that leads back",
        "src/up is a symbolic link that leads back",
        "pipe.js is not a regular file",
        "self.js cannot be read",
        "video.js holds binary data",
    ];
    assert_eq!(lines.len(), expected.len(), "{lines:?}");
    for (line, start) in lines.iter().zip(expected) {
        assert!(
            format!("{} {}", tree.name(&line.path), line.message).starts_with(start),
            "{line:?}"
        );
    }
}
