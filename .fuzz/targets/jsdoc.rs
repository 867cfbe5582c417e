//! Doc comments and the types in them, in each place where one is read.

#![no_main]

#[global_allocator]
static ALLOCATOR: jsvet::Allocator = jsvet::Allocator;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let doc = format!("/**{}*/", text.replace("*/", "* /"));
    let code = format!(
        "{doc} function f(a, b) {{ a.trim(); b.c(); }}
         {doc} const v = f(); v.trim(); ({doc} (v)).d();
         class C {{ {doc} e; {doc} m(a) {{ {doc} this.g = a; this.g.h(); }} }}
         new C().m();"
    );
    jsvet::assert_invariants("input.js", None, &code);
});
