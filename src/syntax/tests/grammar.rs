use super::*;

#[test]
fn syntax_in_use_today_parses() {
    for (name, text) in [
        ("a.js", "@sealed export class A { @log accessor a = 1; static #b; static { this.#b; } }"),
        ("a.js", "export @sealed class A {}"),
        ("a.mjs", "using file = open(); await using lock = take();"),
        (
            "a.js",
            "import data from './a.json' with { type: 'json' }; import defer * as b from 'b';",
        ),
        ("a.js", "const page = <p title='//' xml:lang='en'><a.b />// text {a /* b */}</p>;"),
        ("a.js", "if (a) function f() {} else function g() {}"),
        ("a.js", "with (a) { var await = 010, yield; }\n<!-- old\n--> style"),
        ("a.js", "\u{feff}#!/usr/bin/env node\nrun();"),
        ("a.js", "// @flow\nimport type { A } from 'a'; function f(a: ?A, b: {| c: 1 |}): void {}"),
        ("a.js", r"/]{/; /\8\c/; /[\w-a]/; /(?=a)*/; /(?<a>.)|(?<a>.)/; /(?i:a)/; /[\p{L}--a]/v"),
        ("a.ts", "function f(a: 1): void; function f(a) {} const b = <T>c; enum E { A }"),
        ("a.cts", "import a = require('a'); export = a;"),
        ("a.d.ts", "export const a: number; export function f(): void;"),
        ("a.js", ""),
    ] {
        assert_valid(name, text);
    }
}

#[test]
fn the_goal_follows_the_name_and_then_the_code() {
    for (name, text, goal) in [
        ("a.js", "a();", Goal::Script),
        ("a.js", "import 'a';", Goal::Module),
        ("a.js", "await a();", Goal::Module),
        ("a.js", "if (a) return;", Goal::CommonJs),
        ("a.mjs", "a();", Goal::Module),
        ("a.cjs", "a();", Goal::CommonJs),
        ("a.cts", "a();", Goal::CommonJs),
    ] {
        assert_eq!(assert_valid(name, text).scripts[0].goal, goal, "{name}: {text}");
    }
    let in_package = ParseOptions { module_package: true, ..ParseOptions::default() };
    for kind in [FileKind::JavaScript, FileKind::TypeScript] {
        assert_eq!(parse("a();", kind, in_package).unwrap().scripts[0].goal, Goal::Module);
    }
}

#[test]
fn half_typed_code_gives_one_error_and_no_tree() {
    for text in [
        "const total = ",
        "a = <b:c.d />",
        "const tot\nlog(total);",
        "let { a, b }",
        "call(a, b;\nother();\nmore(;",
        "function f( {\n  return 1;\n}",
        "function f(a)\n  return a;\n}",
        "let a = 'open;\nlet b = 'shut';",
        "user.\nif (a) {}",
        "a b c\nd e f",
        "import a from 'a'; a..b;",
        "<<<<<<< ours\na();\n=======\nb();\n>>>>>>> theirs\n",
    ] {
        let parsed = parse_as("a.js", text);
        assert_eq!(parsed.errors.len(), 1, "{text}: {:?}", parsed.errors);
        assert!(parsed.scripts.is_empty() && parsed.nonstandard.is_empty(), "{text}");
    }
}

#[test]
fn an_early_error_leaves_the_tree_to_be_checked() {
    for (name, text, place) in [
        ("a.js", "const a;", "a"),
        ("a.js", "a; break;", "break;"),
        ("a.js", "import 'a'; return;", "return;"),
        ("a.js", "while (a) function f() {}", "function"),
        ("a.js", "if (a) function* f() {}", "function"),
        ("a.js", "'use strict'; if (a) function f() {}", "function"),
        ("a.js", "if (a) function f() {} export {};", "function"),
        ("a.js", "a = /(/;", "/(/"),
        ("a.js", "a = /[z-a]/;", "/[z-a]/"),
        ("a.js", "a = /a**/;", "/a**/"),
        ("a.ts", r"a = /\-/u;", r"/\-/u"),
        ("a.js", "a = /a/uv;", "/a/uv"),
    ] {
        let parsed = parse_as(name, text);
        let places: Vec<_> = parsed.errors.iter().map(|error| &text[error.span.range()]).collect();
        assert_eq!(places, [place], "{text}");
        assert!(parsed.is_complete, "{text}");
    }
}

#[test]
fn comments_are_found_once_and_only_outside_literals() {
    let text = "/*1*/ f<A /*2*/>((b /*3*/) => `${c /*4*/} // no`, /[/*]/, <p /*5*/>// no</p>); //6";
    let parsed = assert_valid("a.tsx", text);
    let bodies: Vec<_> = parsed.comments.iter().map(|comment| comment.body(text)).collect();
    assert_eq!(bodies, ["1", "2", "3", "4", "5", "6"]);
}

#[test]
fn an_early_end_is_shown_where_the_code_stops() {
    let parsed = parse_as("a.js", "const total = // later\n/* and */\n\n");
    assert_eq!(parsed.errors[0].span, Span::at("const total =".len() as u32));
}
