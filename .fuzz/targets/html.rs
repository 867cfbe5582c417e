//! The readers of pages and of a server's templates.

#![no_main]

#[global_allocator]
static ALLOCATOR: jsvet::Allocator = jsvet::Allocator;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let names = ["a.html", "a.php", "a.blade.php", "a.cshtml", "a.tpl", "a.js.erb"];
    jsvet::assert_invariants(names[text.len() % names.len()], None, text);
});
