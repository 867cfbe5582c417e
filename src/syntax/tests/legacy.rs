use super::*;

fn forms(parsed: &Parsed) -> Vec<Form> {
    parsed.nonstandard.iter().map(|found| found.form).collect()
}

/// The text after the best repair of its first nonstandard form.
fn repaired(text: &str) -> String {
    let parsed = assert_valid("a.js", text);
    let repairs = &parsed.nonstandard.first().expect(text).repairs;
    let repair = repairs.iter().find(|repair| repair.when != When::OnGraalJs).unwrap();
    let mut edits = repair.fix.edits.clone();
    edits.sort_by_key(|edit| edit.span);
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(edit.span.range(), &edit.text);
    }
    text
}

#[test]
fn each_form_is_read_with_its_names_in_place() {
    use Form::*;
    for (text, expected, identifiers) in [
        (
            "f = function (a) function (b) a ? b : c\ng()",
            &[ExpressionClosure; 2][..],
            "f a b a b c g",
        ),
        ("o = { get k() [a], set k(v) b = v, c: d }", &[ExpressionClosure; 2], "o a v b v d"),
        ("f = function (a) /'/.test(a) / b", &[ExpressionClosure], "f a a b"),
        ("a = <B><!-- c --></B>", &[Xml], "a"),
        ("importPackage(a); b = <C/>", &[Xml], "importPackage a b"),
        ("x = a ? function () b : c", &[ExpressionClosure], "x a b c"),
        ("for each (var [a, b] in c) d(a)", &[ForEach], "a b c d a"),
        (
            "try {} catch (e if a) {} catch (f if b) {} finally { c }",
            &[ConditionalCatch; 2],
            "e a f b c",
        ),
        ("r = new a.B(c) { run: function () d }", &[AnonymousClass, ExpressionClosure], "r a c d"),
        ("r = new A { b: c }", &[AnonymousClass], "r A c"),
        ("a = [\nb for each (b in c) for (d in b) if (d)]", &[ArrayComprehension], "a b b c d b d"),
        ("a = [for (b of c) if (b) d]", &[DraftComprehension], "a b c b d"),
        ("f(b for (b in c))", &[GeneratorExpression], "f b b c"),
        ("let (a = b) { c } d = let (e = f) e", &[LetBlock; 2], "a b c d e f e"),
        ("function g() { if (a) { yield b; } yield; }", &[LegacyGenerator], "g a b"),
        ("a = <b c={d}>it's</b>; e = a..f.(@g == 1).@h", &[Xml; 4], "a e a"),
        ("default xml namespace = a; b.c::d; b.*", &[Xml; 3], "a b b"),
        ("# it's\nprint(<<EOF, a);\n'${b}\nEOF\nc()", &[HashComment, Heredoc], "print a c"),
        ("#target photoshop\na = \"\"\"b\n\"c\" \"\"\"; d", &[Directive, TripleQuotes], "a d"),
    ] {
        let parsed = assert_valid("a.js", text);
        assert_eq!(forms(&parsed), expected, "{text}");
        assert_eq!(names(&parsed, text).join(" "), identifiers, "{text}");
    }
}

#[test]
fn a_heredoc_is_repaired_only_if_its_substitutions_are_sure_to_survive() {
    for (marker, body, is_repaired) in [
        ("<<EOF", "${user} of ${ $ENV.HOME }", true),
        ("<<'EOF'", "${user[", true),
        ("<<EOF", "${user[", false),
        ("<<EOF", "${}", false),
        ("<<EOF", "${class}", false),
        ("<<EOF", r"${lines.join('\n')}", false),
    ] {
        let parsed = assert_valid("a.js", &format!("# jjs\nprint({marker});\n{body}\nEOF\n"));
        let heredoc = parsed.nonstandard.iter().find(|it| it.form == Form::Heredoc).unwrap();
        assert_eq!(!heredoc.repairs.is_empty(), is_repaired, "{body}");
    }
}

#[test]
fn a_hash_comment_is_not_repaired_where_that_could_make_a_flow_pragma() {
    for (text, repairs) in
        [("# a note\nb();", 1), ("# @flow\nb();", 0), ("# a note\n// @noflow\nb();", 0)]
    {
        assert_eq!(assert_valid("a.js", text).nonstandard[0].repairs.len(), repairs, "{text}");
    }
}

#[test]
fn text_and_standard_code_are_never_taken_for_a_form() {
    let text = r#"
        var a = 'for each (x in y)', b = /function (x) x'/, c = `catch (e if ${"`"}) """ <<EOF`;
        // new A() { b: 1 }
        if (a) /for each (x in y) #/.test(b);
        a = b / c; b = 1..toFixed() / 2 << EOF; o.function(x).for(y); c = a ?.5 : b;
        class A extends new B() { #target = 1; get c() { return #target in a; } *g() { yield a; } }
        new A()
        { block(); }
        for each (a in b);"#;
    assert_eq!(forms(&assert_valid("a.js", text)), [Form::ForEach]);
}

#[test]
fn repairs_are_standard_code() {
    for (legacy, standard) in [
        ("f = function (x)\n  x * 2 // c\n", "f = function (x)\n  { return x * 2; } // c\n"),
        ("new A(b) { c: 1 }", "new A(b, { c: 1 })"),
        ("new A() { c: 1 }", "new A({ c: 1 })"),
        (
            "for each (var a in b.c) d(a);",
            "var aSource = b.c; for (var aKey in aSource) { var a = aSource[aKey]; d(a); }",
        ),
        ("for each (var a in b.c) d += a;", "for (var aKey in b.c) { var a = b.c[aKey]; d += a; }"),
        ("for each (a in b) { b = 0; }", "for (a of Object.values(b)) { b = 0; }"),
        ("for each (a in(b)) {}", "for (a of Object.values((b))) {}"),
        ("for each (let a in [1]) {}", "for (let a of [1]) {}"),
        ("try {} catch (e if a) {}", "try {} catch (e) { if (a) {} else { throw e; } }"),
        (
            "try {} catch (e if a) {} catch (e if b) {} catch (e) {}",
            "try {} catch (e) { if (a) {} else if (b) {} else {} }",
        ),
        (
            "try {} catch (e if a) {} catch (f) { f }",
            "try {} catch (e) { if (a) {} else try { throw e; } catch (f) { f } }",
        ),
        ("let (a = 1) { b }", "{ let a = 1; b }"),
        ("function g() { yield 1 }", "function* g() { yield 1 }"),
        ("a = <<EOF;\r\n`${b}\r\nEOF\r\n", "a = `\\`${b}`;\r\n\r\n"),
        ("a(); # b", "a(); // b"),
        ("#include 'a.jsx'", "//@include 'a.jsx'"),
    ] {
        assert_eq!(repaired(legacy), standard);
        assert_eq!(forms(&assert_valid("a.js", standard)), []);
    }
}

#[test]
fn for_each_takes_only_what_can_be_assigned_to() {
    for target in ["a => b", "a ? b : c", "a += b", "a, b", "@a b", "yield a"] {
        let text = format!("function* f() {{ for each ({target} in d) {{}} }}");
        assert!(!parse_as("a.js", &text).errors.is_empty(), "{target}");
    }
}

#[test]
fn a_form_does_not_hide_a_wrong_closing_bracket() {
    for text in ["for each (a in b} c();", "a = [b for (b in c));", "try {} catch (e if a] {}"] {
        assert!(!parse_as("a.js", text).errors.is_empty(), "{text}");
    }
}

#[test]
fn a_name_that_cannot_precede_of_gets_no_such_repair() {
    for (target, repairs) in [("async", 0), ("let", 0), ("var async", 2), ("async.a", 2)] {
        let parsed = assert_valid("a.js", &format!("for each ({target} in b()) {{}}"));
        assert_eq!(parsed.nonstandard[0].repairs.len(), repairs, "{target}");
    }
}

#[test]
fn a_catch_that_would_hide_an_outer_name_gets_no_repair() {
    let parsed = assert_valid("a.js", "try {} catch (e if a) {} catch (f) { e }");
    assert!(parsed.nonstandard[0].repairs.is_empty());
}

#[test]
fn a_real_error_is_reported_past_the_legacy_syntax() {
    let text = "for each (a in b) c();\nd(;";
    let parsed = parse_as("a.js", text);
    assert_eq!(parsed.errors.iter().map(|error| error.span.start).collect::<Vec<_>>(), [25]);
}

#[test]
fn directives_show_extendscript_and_its_includes() {
    let parsed = assert_valid("a.jsx", "//@include \"a.jsx\"\n#include 'lib/b c.jsx';\nx = <A/>;");
    assert!(parsed.extendscript);
    assert_eq!(parsed.links, ["a.jsx", "lib/b c.jsx"]);
    assert_eq!(forms(&parsed), [Form::Directive, Form::Xml]);
    for text in ["// @include https://*/*", "//@include *", "// @target es5", "//@target: es5"] {
        assert!(!assert_valid("a.js", text).extendscript, "{text}");
    }
}

#[test]
fn a_directive_counts_after_the_first_form_too() {
    let parsed = assert_valid("a.js", "a = \"\"\"b\"\"\";\n//@include 'c.jsx'\nd = <E/>;");
    assert_eq!(forms(&parsed), [Form::TripleQuotes, Form::Xml]);
}

#[test]
fn an_included_value_is_not_turned_into_a_comment() {
    let parsed = assert_valid("a.js", "a = { b:\n#include 'c.json'\n};");
    assert!(parsed.nonstandard[0].repairs.is_empty());
}

#[test]
fn backticks_run_a_command_only_in_scripting_mode() {
    let options = ParseOptions { nashorn_scripting: true, ..ParseOptions::default() };
    let text = "#note\na = `ls ${b} ${c}`; d";
    let parsed = parse(text, FileKind::JavaScript, options).unwrap();
    assert_eq!(forms(&parsed), [Form::HashComment, Form::ShellCommand]);
    assert_eq!(names(&parsed, text), ["a", "d"]);
    assert_eq!(parsed.comments[0].body(text), "note");
}
