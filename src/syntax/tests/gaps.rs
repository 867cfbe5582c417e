use super::*;

#[test]
fn valid_syntax_that_swc_refuses_is_read() {
    for (name, text) in [
        ("a.mjs", "for (using a = f(); a.b; ) {} for (await using /**/ c = f(), d = g(); ; ) {}"),
        ("a.ts", "for (using of: A = f(); ; ) {}"),
        ("a.js", "a = { @b get c() {}, @d.e('f') @g *h() {}, i: { @j [k]: 1 } };"),
        ("a.ts", "abstract class A { static declare a: 1; abstract declare b: 1; }"),
        ("a.ts", "export abstract class A { private static readonly declare a: 1; }"),
        ("a.ts", "f?.<<T>(a: T) => T>(g); type A = typeof f<<T>() => T>;"),
        ("a.tsx", "<List<<T>(a: T) => void> />"),
        ("a.ts", "export @a abstract class A { abstract b(); }"),
        ("a.ts", "export default @a() @b abstract class A {}"),
        ("a.ts", "class A { #a = 1; b: typeof this.#a; }"),
        ("a.ts", "export declare function f(package: string, ...rest: 1[],): void;"),
        ("a.ts", "export interface A { m(static: 1): void } export type B = (public: 1) => 1;"),
        ("a.d.ts", "export function f(package: 1, done?: function): void;"),
        ("a.d.ts", "declare module 'a' { declare function f(): void; }"),
    ] {
        assert_valid(name, text);
    }
}

#[test]
fn valid_flow_that_swc_refuses_is_read() {
    for text in [
        "for (const a: string of b) {} for (var c: string in d) {}",
        "declare class A { (): 1; <T>(a: T): T; constructor<U>(a: U): void }",
        "type A = ??string; class B { a:*=null }",
        "type A = { writeonly a: 1 }; type B = [readonly a: 1, readonly b?: 2];",
        "type A = hook (a: 1) => void;",
        "export {}; interface A { m(arguments: 1, ...rest: B,): void }",
        "using a = f(); class A { accessor b: 1 = 1 }",
    ] {
        assert_valid("a.js", &format!("// @flow\n{text}"));
    }
}

#[test]
fn a_stand_in_keeps_every_name_in_its_place() {
    let text = "for (using a = b(); ; ) c = { @d(e) f: ::g.h, i: j::k.l(m)::n() };";
    let parsed = parse_with(EXTENDED, "a.js", text);
    assert_eq!(names(&parsed, text), ["a", "b", "c", "d", "e", "g", "j", "k", "m", "n"]);
}

#[test]
fn a_slip_that_looks_like_such_a_form_is_still_an_error() {
    for (name, marked) in [
        ("a.js", "for (using ^{ a } of b) {}"),
        ("a.js", "a = { ^@b };"),
        ("a.js", "class A { static declare ^a; }"),
        ("a.ts", "class A { static declare ^{} }"),
        ("a.ts", "a = ^<< b;"),
        ("a.ts", "a = ^?? b;"),
        ("a.ts", "let a: ^function;"),
        ("a.ts", "export function f(^package: string) {}"),
        ("a.ts", "for (const ^a: string of b) {}"),
        ("a.js", "// @flow\nclass A { m() {} ^(a) {} }"),
        ("a.js", "// @flow\nfunction f(...a: B^,) {}"),
    ] {
        assert_error(STANDARD, name, marked);
    }
}

#[test]
fn a_flow_pragma_may_follow_directives_but_no_statement() {
    assert_valid("a.js", "'use strict';\n\"use client\"\n/** @flow */ let a: 1;");
    assert_error(STANDARD, "a.js", "run();\n// @flow\nlet a^: 1;");
}

#[test]
fn extensions_are_read_only_where_a_compiler_takes_them() {
    for text in [
        "export function f(a: ?string): void {}",
        "export a from 'a'; export b, { c } from 'b'; export default from 'd';",
        "import type { A } from 'a'; export b from 'b';",
        "export const a = <p onClick={::this.save}>{list::map(f)}</p>;",
    ] {
        assert_eq!(parse_with(EXTENDED, "a.js", text).errors, [], "{text}");
        assert_eq!(parse_with(STANDARD, "a.js", text).errors.len(), 1, "{text}");
    }
    assert_error(EXTENDED, "a.html", "<script>let a^: string;</script>");
}

#[test]
fn a_project_with_flow_keeps_its_javascript_and_its_errors() {
    assert!(!parse_with(EXTENDED, "a.js", "f < T > (a);").scripts[0].typescript);
    for marked in ["let a = 1;\nlet b = ^;", "let a: 1 = 1;\nlet b = ^;", "a = { b: 1 ^c: 2 };"] {
        assert_error(EXTENDED, "a.js", marked);
    }
}
