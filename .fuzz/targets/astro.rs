//! The reader of Astro components.

#![no_main]

#[global_allocator]
static ALLOCATOR: jsvet::Allocator = jsvet::Allocator;

libfuzzer_sys::fuzz_target!(|text: &str| jsvet::assert_invariants("input.astro", None, text));
