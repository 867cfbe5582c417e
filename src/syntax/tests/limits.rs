use super::*;
use crate::syntax::stack::MAX_LEVELS;

/// Code of the form `start open… middle close…`.
const DEEP_SHAPES: [[&str; 4]; 25] = [
    ["", "(", "a", ")"],
    ["", "[", "", "]"],
    ["", "{", "", "}"],
    ["a=", "{a:", "1", "}"],
    ["", "f(", "", ")"],
    ["", "`${", "a", "}`"],
    ["", "function f(){", "", "}"],
    ["", "class A{m(){", "", "}}"],
    ["", "!", "a", ""],
    ["", "new ", "A", ""],
    ["", "a=>", "a", ""],
    ["", "a=", "a", ""],
    ["", "a?b:", "c", ""],
    ["", "1+", "1", ""],
    ["a", "", "", ".a()"],
    ["a", "", "", ".case.if"],
    ["a", "", "", "``"],
    ["a", "", "", "\n+function(){a;b,c}"],
    ["a", "", "", ".f<A,B>()"],
    ["a", "", "", " as A"],
    ["type A=", "B<", "C", ">"],
    ["", "if(a)\n", ";", ""],
    ["", "do ", ";", "while(a);"],
    ["", "if(a)if(b)c,d;else e;else ", ";", ""],
    ["", "<a>", "", "</a>"],
];

fn nest([start, open, middle, close]: [&str; 4], times: usize) -> String {
    [start, &open.repeat(times), middle, &close.repeat(times)].concat()
}

#[test]
fn deep_code_is_parsed_walked_and_dropped_on_a_small_stack() {
    struct Walk;
    impl swc_ecma_visit::Visit for Walk {}
    for shape in DEEP_SHAPES {
        let parsed = assert_valid("a.tsx", &nest(shape, 2_500));
        let script = &parsed.scripts[0];
        script.stack.provide(|| swc_ecma_visit::VisitWith::visit_with(&script.program, &mut Walk));
    }
}

#[test]
fn deeper_code_is_refused() {
    for shape in DEEP_SHAPES {
        let outcome = parse(&nest(shape, 300_000), FileKind::Tsx, ParseOptions::default());
        assert_eq!(outcome.err(), Some(LimitError::Nesting), "{shape:?}");
    }
}

#[test]
fn chains_inside_chains_add_up() {
    let text = nest(["", "(", "1", &format!("{})", "+1".repeat(500))], 100);
    let outcome = parse(&text, FileKind::JavaScript, ParseOptions::default());
    assert_eq!(outcome.err(), Some(LimitError::Nesting));
}

#[test]
fn long_flat_code_is_not_deep() {
    for [start, item, end] in [
        ["[", "a.b(-1),", "]"],
        ["", "a.b = c()\n", ""],
        ["", "function f(){}", ""],
        ["", "if(a){}else{}", ""],
        ["", "const a = new A<B>()\n", ""],
        ["switch(a){", "case b.c:", "}"],
        ["class A{", "m(){}", "}"],
        ["interface A{", "a: B<C>;", "}"],
        ["", "export type A = B<C>\n", ""],
        ["<a>", "<b c={d}>(</b><e/><></>", "</a>"],
    ] {
        let text = nest([start, item, end, ""], usize::from(MAX_LEVELS) + 1);
        assert!(parse(&text, FileKind::Tsx, ParseOptions::default()).is_ok(), "{item}");
    }
}

#[test]
fn deep_patterns_and_deep_legacy_code_overflow_nothing() {
    assert_valid("a.js", &format!("/{}/u", nest(["", "(", "", ")"], 10_000)));
    assert_valid("a.js", &format!("/{}/v", nest(["", "[", "", "]"], 300_000)));
    let closures = nest(["f=", "function(a)", "a", ""], 100_000);
    let outcome = parse(&closures, FileKind::JavaScript, ParseOptions::default());
    assert_eq!(outcome.err(), Some(LimitError::Nesting));
}

#[test]
fn stand_ins_that_would_take_quadratic_time_are_refused() {
    let fields =
        |count| nest(["export abstract class A {", "static declare a: 1;", "}", ""], count);
    assert_valid("a.ts", &fields(100));
    let outcome = parse(&fields(5_000), FileKind::TypeScript, ParseOptions::default());
    assert_eq!(outcome.err(), Some(LimitError::Retries));
}

#[test]
fn an_error_too_deep_to_locate_is_still_reported() {
    let text = nest(["", "export namespace A {", "a = ;", "}"], 1_000);
    assert_eq!(parse_as("a.ts", &text).errors.len(), 1);
}

#[test]
fn ambiguity_that_would_take_quadratic_time_is_refused() {
    let outcome = parse(&nest(["", "a<", "a", ""], 5_000), FileKind::Tsx, ParseOptions::default());
    assert_eq!(outcome.err(), Some(LimitError::Backtracking));
}
