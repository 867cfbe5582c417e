//! The scanner and the stand-ins for legacy syntax.

#![no_main]

#[global_allocator]
static ALLOCATOR: jsvet::Allocator = jsvet::Allocator;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let target = ["browser", "graaljs", "extendscript"][text.len() % 3];
    jsvet::assert_invariants("input.js", Some(target), text);
});
