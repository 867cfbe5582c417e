//! `--fix`, `--unsafe-fixes` and `--diff`.

use crate::*;

const RESERVED: &str = "var café = { delete: { new: 1 } };\ncafé.delete.new = 2;\n";
const QUOTED: &str = "var café = { 'delete': { 'new': 1 } };\ncafé['delete']['new'] = 2;\n";
const FIX: [&str; 3] = ["--target", "es3", "--fix"];
const DIFF: [&str; 3] = ["--target", "es3", "--diff"];

#[test]
fn safe_fixes_are_made_once() {
    let sandbox = Sandbox::new(&[("a.js", RESERVED)]);
    sandbox.jsvet(&["--target", "es3"]).expect(1, "`--fix` can mend 4 findings.");
    sandbox.jsvet(&FIX).expect(0, "Fixed 4 findings in 1 file.");
    assert_eq!(sandbox.read("a.js"), QUOTED);
    assert_eq!(sandbox.jsvet(&FIX).stdout, "Checked 1 file: no findings.\n");
    assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 1);
}

#[test]
fn unsafe_fixes_have_to_be_asked_for() {
    let sandbox = Sandbox::new(&[("a.js", BAD)]);
    sandbox.jsvet(&["--fix"]).expect(1, "`--fix --unsafe-fixes` can mend 1 finding.");
    sandbox.jsvet(&["--unsafe-fixes"]).expect(2, "--fix");
    assert_eq!(sandbox.read("a.js"), BAD);
    sandbox.jsvet(&["--fix", "--unsafe-fixes"]).expect(0, "Fixed 1 finding");
    assert_eq!(sandbox.read("a.js"), GOOD);
}

#[test]
fn what_remains_is_reported_at_its_new_place() {
    let sandbox = Sandbox::new(&[("a.js", "var a = { new: absent };")]);
    sandbox.jsvet(&FIX).expect(1, "a.js:1:18");
}

/// The ways in which people save a text.
const ENCODINGS: [fn(&str) -> Vec<u8>; 6] = [
    |text| format!("\u{feff}{text}").into(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| text.chars().map(|character| character as u8).collect(),
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
];

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    for encode in ENCODINGS {
        let sandbox = Sandbox::new(&[]);
        sandbox.write("a.js", encode(RESERVED));
        sandbox.jsvet(&FIX).expect(0, "Fixed");
        assert_eq!(fs::read(sandbox.path("a.js")).unwrap(), encode(QUOTED));
    }
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_mode_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::new(&[("real/a.js", RESERVED), ("locked.js", RESERVED)]);
    for (name, mode) in [("real/a.js", 0o751), ("locked.js", 0o444)] {
        fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }
    symlink("real/a.js", sandbox.path("link.js")).unwrap();

    sandbox.jsvet(&[&FIX[..], &["link.js", "real"]].concat()).expect(0, "Fixed");
    assert_eq!(sandbox.read("real/a.js"), QUOTED);
    assert!(sandbox.path("link.js").is_symlink());
    assert_eq!(sandbox.path("real/a.js").metadata().unwrap().permissions().mode() & 0o777, 0o751);

    sandbox.jsvet(&FIX).expect(2, "locked.js was left as it is: it is read-only");
    assert_eq!(sandbox.read("locked.js"), RESERVED);
}

#[test]
fn a_file_that_does_not_parse_is_left_alone() {
    // The parser recovers from this one, so the file still has findings with fixes.
    let broken = format!("{RESERVED}break;\n");
    let sandbox = Sandbox::new(&[("a.js", &broken), ("b.js", RESERVED)]);
    sandbox.jsvet(&[&FIX[..], &["--select", "reserved"]].concat()).expect(1, "in 1 file");
    assert_eq!((sandbox.read("a.js"), sandbox.read("b.js")), (broken, QUOTED.to_owned()));
}

#[test]
fn scripts_in_a_page_are_fixed_in_place() {
    let page = |code| format!("<p>a.delete</p>\n<script>\n{code}</script>\n");
    let sandbox = Sandbox::new(&[("a.html", &page(RESERVED))]);
    sandbox.jsvet(&FIX).expect(0, "Fixed");
    assert_eq!(sandbox.read("a.html"), page(QUOTED));
}

#[test]
fn a_diff_changes_nothing_and_git_applies_it() {
    let sandbox = Sandbox::repository(&[("deep/naïve name.js", RESERVED.trim_end())]);
    let single_byte =
        ENCODINGS[..4].iter().enumerate().map(|(n, encode)| (format!("{n}.js"), encode));
    single_byte.clone().for_each(|(name, encode)| sandbox.write(name, encode(RESERVED)));

    let diff = sandbox.jsvet_command(&DIFF).output().unwrap();
    assert_eq!(diff.status.code(), Some(1));
    assert_eq!(sandbox.read("deep/naïve name.js"), RESERVED.trim_end());

    Run::of(sandbox.command("git").args(["apply", "--whitespace=nowarn"]), &diff.stdout)
        .expect(0, "");
    assert_eq!(sandbox.read("deep/naïve name.js"), QUOTED.trim_end());
    for (name, encode) in single_byte {
        assert_eq!(fs::read(sandbox.path(name)).unwrap(), encode(QUOTED));
    }
    let again = sandbox.jsvet(&DIFF);
    assert_eq!((again.status, again.stdout.as_str()), (0, ""));
}

#[test]
fn fixed_standard_input_goes_to_standard_output() {
    let sandbox = Sandbox::new(&[("a.js", "// saved")]);
    for (input, output) in [(RESERVED, QUOTED), (QUOTED, QUOTED), ("f(", "f(")] {
        let mut command = sandbox.jsvet_command(&FIX);
        let run = Run::of(command.args(["--stdin-filename", "a.js"]), input.as_bytes());
        assert_eq!(run.stdout, output);
    }
    assert_eq!(sandbox.read("a.js"), "// saved");
}

#[test]
fn with_since_only_changed_lines_are_fixed() {
    let sandbox = Sandbox::committed(&[("a.js", RESERVED)]);
    sandbox.write("a.js", format!("{RESERVED}café.class = 3;\n"));
    sandbox.jsvet(&[&FIX[..], &["--since", "HEAD"]].concat()).expect(0, "Fixed 1 finding");
    assert_eq!(sandbox.read("a.js"), format!("{RESERVED}café['class'] = 3;\n"));
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_no_temporary_file() {
    use std::os::unix::process::ExitStatusExt;
    let names = Vec::from_iter((0..1000).map(|n| format!("{n:03}.js")));
    let code = "var a = {}; a.delete();";
    let sandbox = Sandbox::new(&Vec::from_iter(names.iter().map(|name| (&**name, code))));
    let mut process =
        sandbox.jsvet_command(&["--target", "es3", "--fix", "--quiet"]).spawn().unwrap();
    while sandbox.read(&names[0]) == code {
        assert!(process.try_wait().unwrap().is_none() || sandbox.read(&names[0]) != code);
    }
    sandbox.command("sh").args(["-c", &format!("kill -INT {}", process.id())]).status().unwrap();
    let status = process.wait().unwrap();
    assert!(status.signal().is_some() || sandbox.read(&names[999]) != code, "{status}");
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), names.len());
}

#[cfg(unix)]
#[test]
fn a_fixed_file_keeps_its_extended_attributes() {
    let sandbox = Sandbox::new(&[("a.js", "var a = {}; a.delete();")]);
    let path = sandbox.path("a.js");
    // Some file systems have none.
    let before = xattr::set(&path, "user.note", b"kept").is_ok().then(|| b"kept".to_vec());
    sandbox.jsvet(&["--target", "es3", "--fix"]).expect(0, "Fixed 1");
    assert_eq!(xattr::get(&path, "user.note").ok().flatten(), before);
}

#[test]
fn a_patch_joins_changes_that_share_their_context() {
    let line = |n| {
        if [0, 7, 15, 19].contains(&n) {
            format!("alert({{}}.new + {n});")
        } else {
            format!("// {n}")
        }
    };
    let before = Vec::from_iter((0..20).map(line)).join("\n");
    let sandbox = Sandbox::repository(&[("a.js", &before)]);
    let patch = sandbox.jsvet(&["--target", "es3", "--diff"]).stdout;
    let headers = Vec::from_iter(patch.lines().filter(|line| line.starts_with("@@")));
    assert_eq!(headers, ["@@ -1,11 +1,11 @@", "@@ -13,8 +13,8 @@"]);
    sandbox.write("fixes.patch", patch);
    sandbox.git(&["apply", "fixes.patch"]);
    assert_eq!(sandbox.read("a.js").replace('"', "'"), before.replace(".new", "['new']"));
}
