//! A comment that the server writes silences its finding and changes nothing else.

use crate::actions::after;
use crate::client::Editor;

const VUE_SCRIPT: &str = "<script setup>\nconst a = 1;\n</script>\n";

/// Each case is the text with its comment between « and ».
#[track_caller]
fn ignores(name: &str, cases: &[&str]) {
    for case in cases {
        let (before, rest) = case.split_once('«').unwrap();
        let (comment, rest) = rest.split_once('»').unwrap();
        let comment = comment.replace("IGNORE", "jsvet-ignore undefined-variable");
        let edited = after("Ignore", name, &[before, rest].concat(), 0);
        assert_eq!(edited, [before, &comment, rest].concat());
    }
}

#[test]
fn in_a_script_it_goes_above_the_line_and_above_other_tools_comments() {
    ignores(
        "a.js",
        &[
            "{\r\n«  // IGNORE\r\n»  x();\r\n}",
            "«// IGNORE\n»// prettier-ignore\nx();",
            "«// IGNORE\n»/* eslint-disable-next-line no-alert */\nx();",
        ],
    );
    ignores("a.html", &["<script>«/* IGNORE */ »x()</script>"]);
}

#[test]
fn strings_and_comments_keep_their_text() {
    ignores(
        "a.js",
        &[
            "alert(`\n${«/* IGNORE */ »x}\n`);",
            "alert(`a\nb`, «/* IGNORE */ »x);",
            "alert('a\\\nb', «/* IGNORE */ »x);",
            "/* a\nb */ «/* IGNORE */ »x();",
        ],
    );
}

#[test]
fn jsx_keeps_its_text() {
    ignores(
        "a.jsx",
        &[
            "<p>\n« {/* IGNORE */}\n» <X />\n</p>",
            "<p>\n« {/* IGNORE */}\n» Good {x}\n</p>",
            "<p>\n Good\n day {«/* IGNORE */ »x}\n</p>",
            "<p>\n \u{a0}\n day {«/* IGNORE */ »x}\n</p>",
            "<p>\n Good\n \u{a0}{«/* IGNORE */ »x}\n</p>",
            "<p title='a\nb' id={«/* IGNORE */ »x} />",
            "<p>\n« {/* IGNORE */}\n» {/* prettier-ignore */}\n <X />\n</p>",
        ],
    );
}

#[test]
fn a_page_keeps_its_text() {
    ignores(
        "a.html",
        &[
            "<!doctype html><body><a onclick='«/* IGNORE */ »showCart()'>",
            "<body><pre>\n<a onclick='«/* IGNORE */ »showCart()'>a</a>\n</pre>",
            "<body>\n«<!-- IGNORE -->\n»<a onclick=showCart()>a</a>",
            "<body><PRE>\n «<!-- IGNORE -->»<a onclick=showCart()>a</a>\n</PRE>",
        ],
    );
}

#[test]
fn a_template_that_trims_a_line_end_gets_no_line_comment() {
    let case =
        "<script>\nconst total = 1;\n{%- if a %}alert(«/* IGNORE */ »totla);{% endif %}\n</script>";
    ignores("a.twig", &[case]);
}

#[test]
fn a_vue_component_keeps_its_text_and_its_handlers() {
    for markup in [
        "<p>\n {{ «/* IGNORE */ »x }}\n</p>",
        "<p>\n« <!-- IGNORE -->\n» <b :id='x' />\n</p>",
        "<p>\n «<!-- IGNORE -->»{{ a }} <b :id='x' />\n</p>",
        "<p>\n Good\n day {{ «/* IGNORE */ »x }}\n</p>",
        "<pre>\n{{ «/* IGNORE */ »x }}\n</pre>",
        "<textarea>\n{{ «/* IGNORE */ »x }}\n</textarea>",
        "<pre></pre>\n«<!-- IGNORE -->\n»<a\n id='a'\n @click='x'\n/>",
        "«<!-- IGNORE -->\n»<!-- prettier-ignore -->\n<a\n @click='x'\n/>",
        "<pre>\n«<!-- IGNORE -->»<a @click='x' />\n</pre>",
    ] {
        ignores("a.vue", &[&format!("{VUE_SCRIPT}<template>\n{markup}\n</template>")]);
    }
}

#[test]
fn svelte_and_astro_components_keep_their_text_and_their_shorthands() {
    for name in ["a.svelte", "a.astro"] {
        ignores(
            name,
            &[
                "<p>\n« <!-- IGNORE -->\n» {x}\n</p>",
                "«<!-- IGNORE -->\n»<p\n {x}\n/>",
                "<p>\n Good\n day «<!-- IGNORE -->»{x}\n</p>",
                "<pre>\n«<!-- IGNORE -->»{x}\n</pre>",
                "<p>Good <b\n id={«/* IGNORE */ »x}\n/></p>",
            ],
        );
    }
    ignores("a.svelte", &["{#if true}\n« <!-- IGNORE -->\n» {x}\n{/if}"]);
}

#[test]
fn none_is_offered_where_every_comment_would_change_something() {
    let mut editor = Editor::new(&[]);
    let vue = format!("{VUE_SCRIPT}<template>\n<p>Good <a\n @click='x'\n/></p>\n</template>");
    for (name, text) in [("a.svelte", "<textarea>\n{x}\n</textarea>"), ("a.vue", &vue)] {
        editor.open(name, text);
        let actions = editor.actions(name);
        assert!(actions.iter().all(|it| !it["title"].to_string().contains("Ignore")), "{name}");
    }
}

#[test]
fn declare_as_global_goes_as_high_in_the_script_as_it_can() {
    for (name, text, expected) in [
        ("a.js", "#!/bin/node\nx(); x();", "#!/bin/node\n/* global x */\nx(); x();"),
        ("a.js", "count = 1;", "/* global count:writable */\ncount = 1;"),
        ("a.html", "<p><script>x()</script>", "<p><script>/* global x */x()</script>"),
        ("a.astro", "---\nx();\n---", "---\n/* global x */\nx();\n---"),
        ("a.js", "---\n---\nx();", "---\n---\n/* global x */ x();"),
    ] {
        assert_eq!(after("as global", name, text, 0), expected);
    }
}
