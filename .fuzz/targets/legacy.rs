//! The scanner and the stand-ins for legacy syntax.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let target = ["browser", "graaljs", "extendscript"][text.len() % 3];
    jsvet::assert_invariants("input.js", Some(target), text);
});
