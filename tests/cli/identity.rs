//! Which edits leave a finding the same one, for baselines and for fingerprints.

use crate::baselines::{READ, recorded};
use crate::*;

fn in_function(body: &str) -> String {
    format!("export function f(s, t) {{\n{body}\n}}\n")
}

fn fingerprints(sandbox: &Sandbox, flags: &[&str]) -> Vec<String> {
    let issues = sandbox.jsvet(&[&["--format", "gitlab"], flags].concat()).json();
    issues.as_array().unwrap().iter().map(|issue| issue["fingerprint"].to_string()).collect()
}

#[track_caller]
fn assert_same(name: &str, before: &str, after: &str, flags: &[&str]) {
    let sandbox = Sandbox::new(&[(name, before)]);
    sandbox.jsvet(&[baselines::WRITE, flags].concat()).expect(0, "Recorded");
    let old = fingerprints(&sandbox, flags);
    assert_ne!(old, NONE, "{before}");
    sandbox.write(name, after);
    assert_eq!(fingerprints(&sandbox, flags), old, "{after}");
    assert_eq!(sandbox.findings(&[READ, flags].concat()), NONE, "{after}");
}

#[track_caller]
fn assert_different(before: &str, after: &str) {
    let sandbox = recorded(&[("a.js", before)]);
    let old = fingerprints(&sandbox, &[]);
    sandbox.write("a.js", after);
    assert_eq!((old.len(), sandbox.findings(READ).len()), (1, 1), "{after}");
    assert_ne!(fingerprints(&sandbox, &[]), old, "{after}");
}

#[test]
fn formatting_changes_no_finding() {
    for (before, after) in [
        (r#"s.concat('a', 'it\'s "b"');"#, r#"s.concat("a", "it's \"b\"");"#),
        (r"s.concat('\x41\u{1F600}\d', `b`);", r"s.concat('A\ud83d\ude00d', 'b');"),
        ("s.concat({ 'a': 1, '2': 2 });", "s.concat({a: 1, 2: 2,});"),
        ("s.concat(0XAB, 1.50, .5, 1E3, 5., 1_0);", "s.concat(0xab, 1.5, 0.5, 1e3, 5.0, 10);"),
        ("s.concat(x => x, async x => x);", "s.concat((x) => x, async (x) => x);"),
        ("s.concat(s && t || s, new Date);", "s.concat((s && t) || s, new Date());"),
        (
            "(s).concat(/[/']/mg).trim();",
            "s\n  .concat(\n    /[/']/gm, // Why.\n  )\n  /* So. */ .trim()",
        ),
        ("s.concat(`a${t+1}`, t`\n  b`);", "s.concat(`a${\n t + 1\n}`, t`b`);"),
        ("s.concat(function() { t(); t() });", "s.concat(function () {\n  t()\n  t()\n})"),
        ("t(); if (t) s.trim(); t++;", "t()\nif (t)\n  s.trim()\nt++"),
        ("if (t) return; t = 1 + zork(t); ++t;", "if (t) return\nt =\n  1 +\n  zork(t)\n++t"),
        (
            "s.concat(<p a='b'>It's <b>so</b></p>);",
            "s.concat(\n<p a=\"b\">\nIt's{\" \"}\n<b>so</b>\n</p>,\n);",
        ),
        (
            "return <p>It's {t + 'a' + zork}</p>;",
            "return (\n<p>\nIt's{' '}\n{t + \"a\" + zork}\n</p>\n);",
        ),
    ] {
        assert_same("a.jsx", &in_function(before), &in_function(after), &[]);
    }
}

#[test]
fn formatting_changes_no_finding_in_types_markup_or_for_an_old_engine() {
    let [before, after] =
        ["s.concat(t as { a: 1, b: 2 | 3 });", "s.concat(t as {\na: 1\nb:\n| 2\n| 3\n})"];
    assert_same("a.ts", &in_function(before), &in_function(after), &[]);
    let page = |tag: &str| format!("<script setup>let n;</script>\n<template>{tag}</template>");
    let before = page("<a id=x @click=\"n=zork('a')\">{{zap}}</a>");
    let after = page("\n<a\n id=\"x\"\n @click=\"\n n = zork('a')\n \"\n>{{ zap }}</a\n>");
    assert_same("a.vue", &before, &after, &[]);
    assert_same(
        "a.js",
        "var f = (a, b) => a + b;",
        "var f = (\na,\nb\n) =>\na + b",
        &["--target", "es5"],
    );
}

#[test]
fn an_edit_in_a_long_callback_changes_no_finding() {
    let code = |first: &str, last: &str| {
        let middle = "  console.log(item);\n".repeat(4);
        let call = format!("load(items, (item) => {{\n  {first}\n{middle}  {last}\n}});");
        format!(
            "async function load() {{ await fetch('/'); }}\nexport async function f(items) {{\nawait items;\n{call}\n}}"
        )
    };
    assert_same("a.js", &code("item.a();", "item.b();"), &code("item.c(1);", "item.d(2);"), &[]);
}

#[test]
fn other_code_is_another_finding() {
    let long = |end: &str| format!("s.concat('{}{end}');", "a".repeat(300));
    for (before, after) in [
        ("s.trim();", "t.trim();"),
        ("s.trim();", "s.trim().trim();"),
        ("s.concat('a b');", "s.concat('ab');"),
        ("s.concat('t');", "s.concat(t);"),
        ("s.concat(1);", "s.concat('1');"),
        ("s.concat(1);", "s.concat(10);"),
        ("s.concat(t, -1);", "s.concat(t - 1);"),
        ("s.concat(t);", "s.concat(t());"),
        ("s.concat('//a');", "s.concat('//b');"),
        ("s\n.concat(\n1);", "s\n.concat(\n2);"),
        ("s.concat(function () { return s; });", "s.concat(function () { return t; });"),
        (&long("b"), &long("c")),
    ] {
        assert_different(&in_function(before), &in_function(after));
    }
}

#[test]
fn another_syntax_error_at_the_same_token_is_another_finding() {
    assert_different("var b = (1 + ;\n", "var other = ;\n");
    assert_different("function a() { b(); }\n}\n", "function c() { d(); }\n}\n");
    assert_same("a.js", "var b = 'a' + ;\n", "f();\nvar b =\n  \"a\" + ;\ng();\n", &[]);
}

#[test]
fn of_equal_findings_the_new_one_is_reported_after_formatting() {
    let sandbox = recorded(&[("a.js", &in_function("s('a', zork); t('b', zork);"))]);
    sandbox.write("a.js", in_function("s(\"a\", zork)\nt(\"c\", zork)\nt(\"b\", zork)"));
    assert_eq!(sandbox.findings(READ), ["a.js:3 undefined-variable"]);
}
