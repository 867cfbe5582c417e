//! The search for scripts in markup, and for a template's placeholders in them.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let name = ["input.html", "input.html", "input.vue", "input.svelte"][text.len() % 4];
    jsvet::assert_invariants(name, None, text);
});
