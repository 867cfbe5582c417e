use super::*;

#[test]
fn module_syntax_outside_a_module_is_named() {
    for (code, start) in [
        ("^import { a } from 'a';", "`import` needs"),
        ("^import 'a'; a = ;", "`import` needs"),
        ("a(); ^export default 1;", "`export` needs"),
        ("f(^import.meta.url);", "`import.meta` needs"),
        ("const a = ^await f();", "`await` outside"),
        ("f(^await import('a'));", "`await` outside"),
        ("for ^await (a of b) {}", "`await` outside"),
        ("^await using a = f();", "`await` outside"),
    ] {
        let in_page = assert_error(STANDARD, "a.html", &format!("<script>{code}</script>"));
        assert!(in_page.starts_with(start) && in_page.contains("type=\"module\""), "{in_page}");
        let in_file = assert_error(STANDARD, "a.cjs", code);
        assert!(in_file.starts_with(start) && in_file.contains("CommonJS"), "{in_file}");
    }
}

#[test]
fn what_no_module_would_allow_is_not_blamed_on_the_goal() {
    for marked in ["function f() { await ^g(); }", "if (a) { ^import 'b'; }", "a.await ^b;"] {
        let message = assert_error(STANDARD, "a.cjs", marked);
        assert!(!message.contains("CommonJS") && !message.contains("Flow"), "{message}");
    }
}

#[test]
fn syntax_that_needs_a_compiler_is_named() {
    for (name, marked, part) in [
        ("a.js", "function f(a^: ?string) {}", "Flow"),
        ("a.cjs", "if (a) return; let b^: string;", "Flow"),
        ("a.js", "export ^menu from './menu';", "export { default as menu } from"),
    ] {
        let message = assert_error(STANDARD, name, marked);
        assert!(message.contains(part), "{message}");
    }
}
