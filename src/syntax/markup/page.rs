//! What the readers of markup find, and the steps that they share.

use super::code::MarkupCode;
use super::tags::{Tag, Tags, Token};
use crate::source::{FileKind, Span};
use crate::syntax::Role;

#[derive(Debug, Default)]
pub struct Page {
    pub scripts: Vec<InlineScript>,
    /// The code outside its scripts.
    pub code: MarkupCode,
    /// The `src` of each script that is loaded from elsewhere, as written.
    pub links: Vec<String>,
    /// Those of `links` that are loaded as modules.
    pub module_links: Vec<String>,
    /// The ids and form names by which a browser lets scripts reach elements as globals.
    pub element_names: Vec<String>,
    /// The names of controls, which the event attributes in their form can use.
    pub control_names: Vec<String>,
    /// What the markup of a functional component, or Astro's scripts from one another, are given.
    pub given_names: Vec<String>,
    /// It is only a part of what a browser gets, so other files bring scripts too.
    pub is_part: bool,
    /// Each comment, with the end of the start tag that follows it, or else its own end.
    pub comments: Vec<(Span, u32)>,
    /// Code in a language that is not read, or in markup that is broken.
    pub unread: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InlineScript {
    pub span: Span,
    /// The kind of file that would hold the same code.
    pub kind: FileKind,
    pub role: Role,
    /// The value of Astro's `define:vars`.
    pub variables: Span,
}

impl InlineScript {
    pub fn new(span: Span, kind: FileKind, role: Role) -> Self {
        Self { span, kind, role, variables: Span::default() }
    }
}

impl Page {
    pub fn has_code(&self) -> bool {
        !self.scripts.is_empty() || !self.code.is_empty()
    }

    pub(super) fn add_link(&mut self, source: &str, kind: FileKind) {
        self.links.push(source.trim().to_owned());
        self.module_links.extend((kind == FileKind::Module).then(|| source.trim().to_owned()));
    }

    pub(super) fn add_component_script(&mut self, tag: &Tag, span: Span, file: FileKind) {
        match (component_language(tag), tag.attribute("src")) {
            (Some(kind), Some(source)) => self.add_link(source, kind),
            (Some(kind), None) => self.scripts.push(InlineScript::new(span, kind, role(tag, file))),
            // The markup may use any name that such a script declares.
            (None, _) => self.unread.extend(tag.attribute("lang").map(|_| span)),
        }
    }

    /// Takes every token, since a comment above a tag applies to all its lines.
    pub(super) fn note_comment(&mut self, token: &Token, text: &str) {
        match (token, self.comments.last_mut()) {
            (&Token::Comment(span), _) => self.comments.push((span, span.end)),
            (Token::Start(tag), Some((comment, end))) if *end == comment.end => {
                let gap = text.get(Span::new(comment.end, tag.span.start).range());
                if gap.is_some_and(|it| it.len() < LONGEST_GAP && it.trim().is_empty()) {
                    *end = tag.span.end;
                }
            }
            _ => {}
        }
    }

    /// Gives up on a component's broken markup, and looks for the scripts that it may have hidden.
    pub(super) fn salvage_scripts(&mut self, text: &str, kind: FileKind) {
        // Those inside the markup are indented, unless the whole file is.
        let has_margin = text.starts_with("<script") || text.contains("\n<script");
        *self = Self { unread: vec![Span::from(0..text.len())], ..Self::default() };
        let mut done = 0;
        for (start, _) in text.match_indices("<script") {
            let mut tags = Tags::within(text, start, kind, 0);
            if start >= done
                && (starts_line(text, start) || !has_margin)
                && let Some(Token::Start(tag)) = tags.next()
            {
                if tag.is("script") {
                    self.add_component_script(&tag, tags.script_content(&tag), kind);
                }
                done = tags.offset();
            }
        }
    }
}

const LONGEST_GAP: usize = 256;

pub(super) fn starts_line(text: &str, offset: usize) -> bool {
    offset == 0 || text[..offset].ends_with(['\n', '\r', '\u{feff}'])
}

pub(super) fn script_language(tag: &Tag) -> Option<FileKind> {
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
        None if script_language(tag)?.is_typescript() => Some(FileKind::TypeScriptModule),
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
