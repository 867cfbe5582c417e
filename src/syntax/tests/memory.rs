use super::*;
use crate::memory::tests::live_slabs;

/// Parses the code many times, each with another number for `#`, and drops every result.
fn assert_frees_its_slabs(name: &str, code: &str) {
    let kind = FileKind::of(name.as_ref()).unwrap();
    let parse_with = |number: u32| {
        drop(parse(&code.replace('#', &number.to_string()), kind, ParseOptions::default()));
    };
    // The first parse of a process may set up something that lasts.
    parse_with(0);
    let before = live_slabs();
    (1..=20).for_each(parse_with);
    // The allocator may delay freeing the latest slab.
    let kept = live_slabs() - before;
    assert!(kept <= 1, "{kept} slabs are kept after {code:.60}");
}

#[test]
fn a_tree_lies_in_slabs() {
    let before = live_slabs();
    let _parsed = assert_valid("a.js", &"call(1);".repeat(2_000));
    assert!(live_slabs() > before + 1);
}

#[test]
fn distinct_literals_keep_no_slabs() {
    for code in [
        "x = /regular expression #/;",
        "x = /(?<group_name_#>a{2})/u;",
        "x = <Widgets.Item#></Widgets.Item#>;",
        "x = <p title='fish &amp; chips #'>fish &amp; chips #</p>;",
        "long_name_# = ['a long string #', `a long template #`, 1234567890#n];",
    ] {
        assert_frees_its_slabs("a.jsx", code);
        assert_frees_its_slabs("a.tsx", code);
        assert_frees_its_slabs("a.html", &format!("<script>{code}</script>"));
    }
}

#[test]
fn a_parse_that_fails_keeps_no_slabs() {
    assert_frees_its_slabs("a.js", "x = /half typed #/; call(");
    assert_frees_its_slabs("a.js", &format!("x = /too deep #/; a{}", ".b".repeat(20_000)));
}
