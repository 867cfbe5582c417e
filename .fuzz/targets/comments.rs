//! Comments that mean something: suppressions, globals, directives, source maps.

#![no_main]

#[global_allocator]
static ALLOCATOR: jsvet::Allocator = jsvet::Allocator;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let lines = text.replace('\n', "\n//");
    let code = format!("/*{text}*/ first(); //{lines}\nsecond();\n//{lines}");
    jsvet::assert_invariants("input.js", None, &code);
});
