use super::*;

#[test]
fn an_error_is_found_inside_what_swc_reads_speculatively() {
    for (name, marked) in [
        ("a.ts", "export abstract class A { m() { const a = ^; } }"),
        ("a.ts", "@sealed export abstract class A { m() { f(a ^b); } }"),
        ("a.ts", "export @sealed abstract class A { b = ^; }"),
        ("a.ts", "export namespace N { export const a = ^; }"),
        ("a.ts", "export interface A { a: 1; b: ^; }"),
        ("a.ts", "export type A = { a: 1; b: ^; }"),
        ("a.ts", "f = <T>(a: T) => { b = ^; };"),
        ("a.ts", "f = <T extends () => void>(a: T, b: ^) => {};"),
        ("a.ts", "f = async <T>(a: T): Promise<T> => { b = ^; };"),
        ("a.tsx", "f = <T,>(a: T) => <p>{a +^}</p>;"),
        ("a.ts", "f = (a): { b: 1; c: ^; } => {};"),
        ("a.ts", "f = a ? (b): Promise<void> => { c = ^; } : d;"),
        ("a.ts", "useState<{ a: 1; b: ^; }>();"),
        ("a.ts", "export namespace N { export abstract class A { f = <T>(a) => { b = ^; } } }"),
        ("a.ts", "export abstract class A { static declare a: 1; b = ^; }"),
        ("a.js", "// @flow\nexport type A = { a: 1, b: ^, };"),
        ("a.js", "// @flow\nf = <T>(a: T) => { b = ^; };"),
        ("a.vue", "<script lang='ts'>export interface A { a: ^; }</script>"),
    ] {
        assert_error(STANDARD, name, marked);
    }
}

#[test]
fn an_error_that_the_parser_gets_past_is_not_lost_there() {
    for marked in [
        "export abstract class A { m() { const a = 1 ^2; } }",
        "export namespace N { ^break; }",
        "f = <T>(a: T) => { const ^b; };",
        "f = async <T>(a: T) => { const ^b; };",
    ] {
        assert_error(STANDARD, "a.ts", marked);
    }
}

#[test]
fn a_reading_that_was_rightly_abandoned_moves_no_error() {
    for marked in ["if (a < b) c = ^;", "a = b ? (c) : { d: 1^; e: 2 };"] {
        assert_error(STANDARD, "a.ts", marked);
    }
    assert_valid("a.ts", "a ? (b += c) : d => e; f(a < b, c > d);");
    assert_valid("a.js", "// @flow\nexport const a = new Map<_, string>(f<_>());");
}
