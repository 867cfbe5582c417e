//! Finds the code of a page or a component: its scripts, and the expressions in its markup.

mod astro;
mod code;
mod elements;
mod expression;
mod html;
mod page;
mod svelte;
mod tags;
mod vue;

pub use code::PASSED_LABEL;
pub(super) use code::ReadCode;
pub use page::{InlineScript, Page};

use crate::source::FileKind;

pub fn read(text: &str, kind: FileKind) -> Page {
    match kind {
        FileKind::Vue => vue::read(text),
        FileKind::Svelte => svelte::read(text),
        FileKind::Astro => astro::read(text),
        _ => html::read(text, kind),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Role;

    fn scripts(text: &str, kind: FileKind) -> Vec<&str> {
        read(text, kind).scripts.iter().map(|script| &text[script.span.range()]).collect()
    }

    #[test]
    fn the_type_decides_what_is_a_script() {
        let page = r#"<SCRIPT>a</SCRIPT ><script type=module>b</script>
            <script type="application/ld+json">no</script><script type="importmap">no</script>
            <script language="JavaScript1.2">c</script><script language=VBScript>no</script>
            <script type=" Text/JavaScript ">d</script><script type="text/x-template">no</script>
            <script src="x.js">no</script><script><![CDATA[e]]></script><script>f"#;
        assert_eq!(scripts(page, FileKind::Html), ["a", "b", "c", "d", "e", "f"]);
        assert_eq!(read(page, FileKind::Html).links, ["x.js"]);
    }

    #[test]
    fn text_that_only_looks_like_a_script_is_skipped() {
        let page = r#"<!-- <script>no</script> --><a title="><script>no</script>"> 1 < 2
            <textarea><script>no</script></textarea><scripts>no</scripts><!--><script>a</script>"#;
        assert_eq!(scripts(page, FileKind::Html), ["a"]);
    }

    #[test]
    fn a_script_written_inside_an_html_comment_does_not_end_the_outer_one() {
        let code = "<!--\ndocument.write('<script src=a.js></script>');\n//-->";
        assert_eq!(scripts(&format!("<script>{code}</script>"), FileKind::Html), [code]);
    }

    #[test]
    fn only_the_top_level_blocks_of_a_component_count() {
        let vue = r#"<template><template #a>{{ a<b }}</template><script>no</script></template>
            <docs><script>no</script></docs><script lang="coffee">no</script>
            <script setup lang="ts" generic="T extends Map<A, B>">a</script>"#;
        assert_eq!(scripts(vue, FileKind::Vue), ["a"]);
        assert_eq!(read(vue, FileKind::Vue).scripts[0].role, Role::VueSetup);
        let svelte = r#"<svelte:head><script>no</script></svelte:head>{@html `<script>no</script>`}
            <a on:click={() => go("'")}>it's</a><script module>a</script><script>b</script>"#;
        assert_eq!(scripts(svelte, FileKind::Svelte), ["a", "b"]);
    }
}
