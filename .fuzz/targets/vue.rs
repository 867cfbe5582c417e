//! The reader of Vue components.

#![no_main]

#[global_allocator]
static ALLOCATOR: jsvet::Allocator = jsvet::Allocator;

libfuzzer_sys::fuzz_target!(|text: &str| jsvet::assert_invariants("input.vue", None, text));
