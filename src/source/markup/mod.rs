//! Finds the scripts of an HTML page, a Vue component or a Svelte component.

mod tags;

use super::{FileKind, Span};
use tags::{Tag, Tags};

#[derive(Debug, Default)]
pub struct Page {
    pub scripts: Vec<InlineScript>,
    /// The `src` of each script that is loaded from elsewhere, as written.
    pub links: Vec<String>,
    /// Those of `links` that are loaded as modules.
    pub module_links: Vec<String>,
    /// The ids and form names by which a browser lets scripts reach elements as globals.
    pub element_names: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InlineScript {
    pub span: Span,
    /// The kind of file that would hold the same code.
    pub kind: FileKind,
    pub role: Role,
}

/// The part that a script plays in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A whole file, or a script of an HTML page.
    Plain,
    Vue,
    VueSetup,
    Svelte,
    SvelteModule,
}

pub fn read(text: &str, kind: FileKind) -> Page {
    let mut page = Page::default();
    let mut tags = Tags::new(text, kind);
    while let Some(tag) = tags.next() {
        if tag.is_end {
            continue;
        }
        if tag.is("script") {
            let span = without_cdata(text, tags.script_content(&tag));
            page.add_script(&tag, span, kind);
        } else if kind == FileKind::Html {
            page.add_element(&tag);
            if RAW_TEXT_ELEMENTS.iter().any(|name| tag.is(name)) {
                tags.skip_raw_text(&tag);
            }
        } else if tag.is("template") && tag.attribute("lang").is_none() {
            tags.skip_element(&tag);
        } else if kind == FileKind::Vue || tag.is("style") || tag.is("svelte:head") {
            tags.skip_raw_text(&tag);
        }
    }
    page
}

/// Elements whose content is never read as markup while scripting is on.
const RAW_TEXT_ELEMENTS: [&str; 8] =
    ["style", "textarea", "title", "xmp", "iframe", "noembed", "noframes", "noscript"];

impl Page {
    fn add_script(&mut self, tag: &Tag, span: Span, file: FileKind) {
        let kind =
            if file == FileKind::Html { page_language(tag) } else { component_language(tag) };
        let Some(kind) = kind else { return };
        match tag.attribute("src") {
            // A browser ignores the content of a script that has a source.
            Some(source) => {
                self.links.push(source.trim().to_owned());
                self.module_links
                    .extend((kind == FileKind::Module).then(|| source.trim().to_owned()));
            }
            None => self.scripts.push(InlineScript { span, kind, role: role(tag, file) }),
        }
    }

    fn add_element(&mut self, tag: &Tag) {
        let is_named = ["form", "img", "iframe", "frame", "embed", "object"].map(|n| tag.is(n));
        let name = tag.attribute("name").filter(|_| is_named.contains(&true));
        self.element_names.extend(tag.attribute("id").into_iter().chain(name).map(str::to_owned));
    }
}

fn page_language(tag: &Tag) -> Option<FileKind> {
    // Server-side scripts and Internet Explorer's event handlers do not run as page scripts.
    if tag.attribute("runat").is_some() || tag.attribute("event").is_some() {
        return None;
    }
    let declared = match (tag.attribute("type"), tag.attribute("language")) {
        (None, Some(language)) if !language.is_empty() => format!("text/{language}"),
        (declared, _) => declared.unwrap_or_default().to_owned(),
    };
    let declared = declared.trim().to_ascii_lowercase();
    // Firefox once took `;version=1.8`, and such pages are where legacy syntax lives.
    let essence = declared.split(';').next().unwrap_or_default();
    let subtype = ["text/", "application/"].iter().find_map(|top| essence.strip_prefix(top));
    let Some(subtype) = subtype else {
        return match essence {
            "" => Some(FileKind::JavaScript),
            "module" => Some(FileKind::Module),
            _ => None,
        };
    };
    let unversioned = subtype.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    match unversioned.trim_start_matches("x-").trim_end() {
        "javascript" | "ecmascript" | "jscript" | "livescript" => Some(FileKind::JavaScript),
        "babel" | "jsx" => Some(FileKind::Jsx),
        "typescript" => Some(FileKind::TypeScript),
        _ => None,
    }
}

fn component_language(tag: &Tag) -> Option<FileKind> {
    match tag.attribute("lang") {
        Some("js" | "jsx" | "javascript" | "babel") => Some(FileKind::Module),
        Some("ts" | "typescript") => Some(FileKind::TypeScriptModule),
        Some("tsx") => Some(FileKind::Tsx),
        Some(_) => None,
        None if page_language(tag)?.is_typescript() => Some(FileKind::TypeScriptModule),
        None => Some(FileKind::Module),
    }
}

fn role(tag: &Tag, file: FileKind) -> Role {
    let is_module = tag.attribute("module").is_some() || tag.attribute("context") == Some("module");
    match file {
        FileKind::Vue if tag.attribute("setup").is_some() => Role::VueSetup,
        FileKind::Vue => Role::Vue,
        FileKind::Svelte if is_module => Role::SvelteModule,
        FileKind::Svelte => Role::Svelte,
        _ => Role::Plain,
    }
}

/// XHTML and inline SVG may wrap a script in a bare CDATA section.
fn without_cdata(text: &str, span: Span) -> Span {
    let opened = text[span.range()].trim_start().strip_prefix("<![CDATA[");
    match opened.and_then(|rest| Some((rest, rest.trim_end().strip_suffix("]]>")?))) {
        Some((rest, code)) => {
            let start = span.end as usize - rest.len();
            Span::from(start..start + code.len())
        }
        None => span,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
