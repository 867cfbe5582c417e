//! Files as people save them, files that are no source at all, and input past the limits.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::*;

const SCRIPT: &str = "#!/usr/bin/env node\nconst café = '€';\nconsole.log(café, cafe);\n";

#[test]
fn every_way_of_saving_a_file_gives_the_same_finding() {
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{feff}{SCRIPT}").encode_utf16().flat_map(to_bytes).collect()
    };
    let sandbox = Sandbox::new(&[("plain.js", SCRIPT), ("UPPER.JS", SCRIPT), ("empty.js", "")]);
    sandbox.write("bom.js", format!("\u{feff}{SCRIPT}"));
    sandbox.write("crlf.js", SCRIPT.replace('\n', "\r\n"));
    sandbox.write("cr.js", SCRIPT.replace('\n', "\r"));
    sandbox.write("little.js", utf16(u16::to_le_bytes));
    sandbox.write("big.js", utf16(u16::to_be_bytes));
    sandbox.write("ansi.js", encoding_rs::WINDOWS_1252.encode(SCRIPT).0);

    let report = sandbox.jsvet(&["--format", "json"]).json();
    let found = report["diagnostics"].as_array().unwrap();
    assert_eq!((found.len(), &report["summary"]["files"]), (8, &9.into()));
    for finding in found {
        assert_eq!(finding["start"], serde_json::json!({ "line": 3, "column": 19 }), "{finding}");
    }
}

#[test]
fn binary_data_is_refused_and_the_run_goes_on() {
    let sandbox = Sandbox::new(&[("other.js", DOUBTFUL)]);
    sandbox.write("clip.ts", [&b"\x47\x40\x00\x10"[..], &[0xff; 184]].concat().repeat(50));
    sandbox.jsvet(&["--verbose"]).expect(0, "clip.ts: left out: it holds video");
    let run = sandbox.jsvet(&["clip.ts", "other.js"]);
    run.expect(2, "holds binary data");
    run.expect(2, "native-extension");
}

#[cfg(unix)]
#[test]
fn a_fifo_and_a_symlink_loop_each_get_a_line() {
    let sandbox = Sandbox::new(&[("other.js", DOUBTFUL)]);
    assert!(sandbox.command("mkfifo").arg("pipe.js").status().unwrap().success());
    std::os::unix::fs::symlink("loop.js", sandbox.path("loop.js")).unwrap();
    for arguments in [&["."][..], &["pipe.js", "loop.js", "other.js"]] {
        let run = sandbox.jsvet(arguments);
        ["pipe.js", "loop.js", "native-extension"].iter().for_each(|text| run.expect(2, text));
    }
}

#[test]
fn a_file_past_the_size_limit_is_refused_unread() {
    let sandbox = Sandbox::new(&[("other.js", DOUBTFUL)]);
    fs::File::create(sandbox.path("huge.js")).unwrap().set_len((32 << 20) + 1).unwrap();
    let run = sandbox.jsvet(&[]);
    run.expect(2, "size limit of 32 MiB");
    run.expect(2, "native-extension");
}

/// Files of the form `start open… middle close…`, nested `times` deep.
fn deep_files(times: usize) -> Sandbox {
    let sandbox = Sandbox::new(&[("other.js", DOUBTFUL)]);
    let shapes = [
        ["", "(", "a", ")"],
        ["b = ", "[", "", "]"],
        ["b = ", "{ a: ", "1", "}"],
        ["", "a(", "", ")"],
        ["", "!", "a", ""],
        ["b = ", "() => ", "a", ""],
        ["b = ", "a ? 1 : ", "2", ""],
        ["b = ", "1 + ", "1", ""],
        ["b = ", "a && ", "a", ""],
        ["a", "", "", ".a"],
        ["", "if (a) b(); else ", "b();", ""],
        ["var ", "[", "c", "]"],
        ["b = ", "<p>", "", "</p>"],
    ];
    for (index, [start, open, middle, close]) in shapes.into_iter().enumerate() {
        let (open, close) = (open.repeat(times), close.repeat(times));
        let end = if start == "var " { " = a" } else { "" };
        let text = format!("export let a, b;\n{start}{open}{middle}{close}{end}");
        sandbox.write(format!("deep{index}.js"), text);
    }
    sandbox
}

/// Runs with 4 GB of address space, which a large stack for every thread would not fit in.
fn check_in_little_memory(sandbox: &Sandbox) -> Run {
    let arguments = ["--format", "json", "--threads", "64"];
    if !cfg!(target_os = "linux") {
        return sandbox.jsvet(&arguments);
    }
    let mut shell = sandbox.command("sh");
    shell.args(["-c", r#"ulimit -v 4000000 && exec "$0" "$@""#, env!("CARGO_BIN_EXE_jsvet")]);
    Run::of(shell.args(arguments), b"")
}

#[test]
fn deep_code_within_the_limit_is_checked() {
    let run = check_in_little_memory(&deep_files(3_000));
    assert_eq!((run.status, run.findings()), (0, vec!["other.js:1 native-extension".to_owned()]));
    assert_eq!(run.json()["summary"]["files"], 14);
}

#[test]
fn deeper_code_is_refused_by_name_and_the_run_goes_on() {
    let run = check_in_little_memory(&deep_files(300_000));
    assert_eq!((run.status, run.findings()), (2, vec!["other.js:1 native-extension".to_owned()]));
    let report = run.json();
    let problems = report["problems"].as_array().unwrap().iter();
    let refusals =
        problems.filter(|it| it["message"].to_string().contains("nesting limit of 15000"));
    assert_eq!(refusals.count(), 13);
}

fn with_map(code: &str, map: &str) -> String {
    let payload = STANDARD.encode(map);
    format!("{code}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,{payload}\n")
}

#[test]
fn a_finding_names_its_place_in_the_original_source() {
    // Columns 0 and 6 of the second line come from 5:1 and 10:3. The emoji is two columns wide.
    let map = r#"{ "version": 3, "sourceRoot": "src", "sources": ["cart.ts"], "names": [],
                   "mappings": ";AAIA,MAKE" }"#;
    let sandbox =
        Sandbox::new(&[("cart.js", &with_map("early(); export {};\n'😀'; late();", map))]);
    let report = sandbox.jsvet(&["--format", "json"]).json();
    assert!(report["diagnostics"][0].get("original").is_none());
    let original = serde_json::json!({ "file": "src/cart.ts", "line": 10, "column": 3 });
    assert_eq!(report["diagnostics"][1]["original"], original);
    for format in ["pretty", "concise"] {
        sandbox.jsvet(&["--format", format]).expect(1, "originally src/cart.ts:10:3");
    }
}

#[test]
fn a_broken_map_costs_a_note_and_no_finding() {
    let unknown_source = r#"{ "version": 3, "sources": [], "names": [], "mappings": "AEAA" }"#;
    let not_base64 = format!("{DOUBTFUL}//# sourceMappingURL=data:application/json;base64,*");
    for text in [with_map(DOUBTFUL, "{"), with_map(DOUBTFUL, unknown_source), not_base64] {
        let run = Sandbox::new(&[("a.js", &text)]).jsvet(&[]);
        run.expect(0, "inline source map was ignored");
        run.expect(0, "native-extension");
    }
}

#[test]
fn members_of_large_objects_and_long_chains_of_exports_are_traced() {
    let methods: String = (0..500).map(|n| format!("get{n}() {{ return {n}; }},\n")).collect();
    let main = "import { table } from './link300.mjs';\ntable.get250();\n";
    let source = format!("export const table = {{ {methods} }};");
    let sandbox = Sandbox::new(&[("main.mjs", main), ("link0.mjs", &source)]);
    for n in 1..=300 {
        let what = if n % 2 == 0 { "*" } else { "{ table }" };
        sandbox.write(format!("link{n}.mjs"), format!("export {what} from './link{}.mjs';", n - 1));
    }
    let found = sandbox.jsvet(&["--format", "json", "main.mjs"]).json();
    assert_eq!(found["diagnostics"][0]["rule"], "discarded-result");
    assert_eq!(found["diagnostics"][0]["evidence"][0]["file"], "link0.mjs");
}

#[test]
fn imports_of_own_code_that_lead_nowhere_are_counted_and_explained() {
    let main = "
        import { built } from './generated/client.js';
        import { aliased } from '@/orders';
        import { present } from './present.js';
        import { installed } from 'some-package';
        import rates from './rates.json';
        import logo from './logo.svg';
        built(); built(); aliased(); present(); installed(); rates.sort(); logo.focus();
    ";
    let sandbox = Sandbox::new(&[
        ("main.js", main),
        ("present.js", "export function present() { console.log(1); }"),
        ("rates.json", "[]"),
        ("logo.svg", "<svg/>"),
    ]);
    let run = sandbox.jsvet(&["--verbose"]);
    assert_eq!(
        Vec::from_iter(
            run.stderr.lines().filter_map(|it| it.split_once("main.js: could not ")).map(|it| it.1)
        ),
        [
            "follow `./generated/client.js`: there is no such file",
            "follow `@/orders`: no alias that jsvet can read leads to a file",
        ]
    );
    assert!(run.stdout.contains("no findings. Could not follow 2 imports;"), "{}", run.stdout);
    let alone = sandbox.jsvet(&["--format", "json", "main.js"]).json();
    assert_eq!(alone["summary"]["unfollowed"], 2);

    sandbox.write("jsconfig.json", r#"{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }"#);
    sandbox.write("orders.js", "export function aliased() { console.log(1); }");
    assert_eq!(sandbox.jsvet(&["--format", "json"]).json()["summary"]["unfollowed"], 1);
}

#[test]
fn code_that_cannot_be_read_is_counted_and_a_template_without_code_is_not() {
    let sandbox = Sandbox::new(&[
        ("guide.mdx", "import Note from './note.js'"),
        ("Card.vue", "<template lang='pug'>p {{ a }}</template>"),
        ("Mailer.php", "<?php class Mailer {}"),
        ("page.php", "<script>alert(<?= $id ?>)</script>"),
    ]);
    sandbox.write("scene.tpl", [0u8, 1, 2, 0, 0, 255, 0, 0]);
    let run = sandbox.jsvet(&["--verbose", "--format", "json"]);
    assert_eq!(
        run.json()["summary"],
        serde_json::json!({ "files": 2, "errors": 0, "warnings": 0, "unread": 2 })
    );
    assert!(run.stderr.contains("guide.mdx: is of a kind that jsvet cannot read"));
    assert!(run.stderr.contains("Card.vue: has code that jsvet cannot read, first on line 1"));
    assert!(!run.stderr.contains("Mailer.php") && !run.stderr.contains("scene.tpl"));
}
