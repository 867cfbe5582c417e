//! Writes a forgotten import the way that the file writes its others.

use crate::diagnostic::{Edit, Fix, Safety};
use crate::rules::local_signs::ImportSite;
use crate::rules::rule::Context;
use crate::semantic::{Feature, ImportStyle};
use crate::source::FileKind;
use crate::syntax::{Goal, Role, header_comments, markup};
use crate::words::leading_name;

/// An import that would give a name its meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImportOffer {
    pub specifier: String,
    /// The export, `default` included. `None` stands for the whole module.
    pub export: Option<String>,
    pub style: ImportStyle,
}

impl ImportSite {
    pub fn find(context: &Context) -> Option<Self> {
        let (model, text) = (context.model, context.text);
        let kind = FileKind::of(&context.module.path).unwrap_or(FileKind::JavaScript);
        let style = match model.goal() {
            Goal::Module => ImportStyle::Import,
            _ if model.is_classic_script() => return None,
            _ => ImportStyle::Require,
        };
        // Each script of a page has imports of its own.
        let scripts = if kind.is_markup() { markup::read(text, kind).scripts } else { Vec::new() };
        let is_for_browser = scripts.iter().any(|it| it.role == Role::Client);
        if kind.is_page() && scripts.len() > 1
            || is_for_browser
            || kind.is_markup() && scripts.is_empty()
        {
            return None;
        }
        let code_start = scripts.first().map_or(0, |script| script.span.start as usize);
        let example = match style {
            ImportStyle::Import => last_leading_import(context),
            ImportStyle::Require => first_require(context),
        };
        let offset = example.unwrap_or_else(|| after_prologue(text, code_start));
        let line_start = text[..offset].trim_end_matches([' ', '\t']).len();
        let before = text[..line_start].trim_start_matches('\u{feff}');
        if !before.is_empty() && !before.ends_with(['\n', '\r']) {
            return None;
        }
        let sample = &text[offset..];
        let quote = sample.chars().find(|c| matches!(c, '"' | '\'')).unwrap_or('\'');
        let is_terminated = match example {
            Some(_) => {
                sample.lines().find(|line| line.contains(quote)).is_some_and(|it| it.contains(';'))
            }
            None => true,
        };
        Some(Self {
            offset: line_start as u32,
            indent: text[line_start..offset].to_owned(),
            style,
            keyword: if example.is_some() && sample.starts_with("var") { "var" } else { "const" },
            quote,
            terminator: if is_terminated { ";" } else { "" },
        })
    }

    /// The statement, unless the offer is for the other module system or cannot be spelt plainly.
    pub fn statement(&self, name: &str, offer: &ImportOffer) -> Option<String> {
        let Self { keyword, quote, terminator, .. } = self;
        let export = offer.export.as_deref();
        let is_plain = !offer.specifier.contains(|c: char| c.is_control() || "\"'\\<".contains(c))
            && export.is_none_or(|export| leading_name(export) == export);
        let source = format!("{quote}{}{quote}", offer.specifier);
        let statement = match (self.style, export) {
            _ if !is_plain || offer.style != self.style => return None,
            (ImportStyle::Import, None) => format!("import * as {name} from {source}"),
            (ImportStyle::Import, Some("default")) => format!("import {name} from {source}"),
            (ImportStyle::Import, Some(export)) if export == name => {
                format!("import {{ {name} }} from {source}")
            }
            (ImportStyle::Import, Some(export)) => {
                format!("import {{ {export} as {name} }} from {source}")
            }
            (ImportStyle::Require, None) => format!("{keyword} {name} = require({source})"),
            (ImportStyle::Require, Some(export)) if export == name && *keyword == "const" => {
                format!("const {{ {name} }} = require({source})")
            }
            (ImportStyle::Require, Some(export)) => {
                format!("{keyword} {name} = require({source}).{export}")
            }
        };
        Some(statement + terminator)
    }

    pub fn fix(&self, statement: &str) -> Fix {
        let edit = Edit::insert(self.offset, format!("{}{statement}\n", self.indent));
        Fix::new(Safety::Unsafe, format!("Add `{statement}`"), [edit])
    }
}

/// The first imports may be there to set things up for the rest, so a new one goes late.
fn last_leading_import(context: &Context) -> Option<usize> {
    let declarations = context.model.features().iter().filter(|(it, _)| *it == Feature::Module);
    let starts = declarations.map(|(_, span)| span.start as usize);
    let imports = starts.take_while(|&start| context.text[start..].starts_with("import"));
    imports.filter(|&start| !follows_comment(context, start)).last()
}

fn first_require(context: &Context) -> Option<usize> {
    let (model, text) = (context.model, context.text);
    let required = model.bindings().filter(|&(id, it)| it.is_top_level && model.is_imported(id));
    required.take(1).find_map(|(_, binding)| {
        let before = text[..binding.span.start as usize].trim_end_matches([' ', '{']);
        let keyword = ["const", "var", "let"].into_iter().find(|it| before.ends_with(it))?;
        Some(before.len() - keyword.len()).filter(|&start| !follows_comment(context, start))
    })
}

/// A comment directly above a line may be a directive about it.
fn follows_comment(context: &Context, offset: usize) -> bool {
    let comments = &context.parsed.comments;
    let above = comments[..comments.partition_point(|it| (it.span.end as usize) <= offset)].last();
    above.is_some_and(|comment| {
        let between = &context.text[comment.span.end as usize..offset];
        between.trim().is_empty() && between.matches('\n').count() < 2
    })
}

/// Where code starts after a shebang, directives and the comments that speak of the whole file.
fn after_prologue(text: &str, start: usize) -> usize {
    let mut rest = text[start..].trim_start_matches('\u{feff}');
    loop {
        let header = header_comments(rest);
        let code = &rest[header.len()..];
        if code.starts_with("'use ") || code.starts_with("\"use ") {
            rest = code.split_once('\n').unwrap_or_default().1;
            continue;
        }
        // Documentation belongs to the declaration below it.
        let documentation = header.rfind("/**").filter(|&at| {
            let is_attached = header[header.trim_end().len()..].matches('\n').count() < 2;
            is_attached && (at == 0 || header[..at].ends_with('\n'))
        });
        return text.len() - rest.len() + documentation.unwrap_or(header.len());
    }
}
