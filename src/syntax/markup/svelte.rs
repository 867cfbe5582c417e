//! Reads a Svelte component.

use super::code::{Form, Fragment};
use super::elements::OpenElements;
use super::page::{Page, starts_line};
use super::tags::{Attribute, Tag, Tags, Token, is_raw};
use crate::source::{FileKind, Span};
use crate::syntax::scanner::Code;
use crate::words::leading_name;

pub(super) fn read(text: &str) -> Page {
    let mut reader =
        Reader { text, page: Page::default(), open: OpenElements::default(), blocks: Vec::new() };
    let mut tags = Tags::new(text, FileKind::Svelte);
    while let Some(token) = tags.next() {
        reader.page.note_comment(&token, text);
        match token {
            Token::Start(tag) if tag.name == "script" && reader.is_at_top(&tag) => {
                reader.page.add_component_script(&tag, tags.script_content(&tag), FileKind::Svelte);
            }
            Token::Start(tag) if tag.name == "template" && tag.attribute("lang").is_some() => {
                reader.page.unread.push(Span::new(tag.span.start, text.len() as u32));
                tags.skip_raw_text(&tag);
            }
            Token::Start(tag) => {
                reader.start_element(&tag);
                if is_raw(&tag) {
                    tags.skip_raw_text(&tag);
                }
            }
            Token::End(name) => {
                reader.open.close(name).iter().for_each(|()| reader.page.code.glue("}"))
            }
            Token::Expression(span) => reader.read_braces(span),
            Token::Comment(_) | Token::Script(_) => {}
        }
    }
    let is_broken = tags.is_cut_short || !reader.blocks.is_empty();
    reader.close_elements();
    let has_lost_script = reader.page.scripts.is_empty()
        && text.contains("\n<script")
        && !text.contains("<svelte:head");
    if is_broken || has_lost_script {
        reader.page.salvage_scripts(text, FileKind::Svelte);
    }
    reader.page
}

struct Reader<'a> {
    text: &'a str,
    page: Page,
    /// The elements inside the innermost block. Each is a scope, since a snippet belongs to its element.
    open: OpenElements<'a, ()>,
    /// Each open block's keyword, with the elements around it.
    blocks: Vec<(&'a str, OpenElements<'a, ()>)>,
}

impl<'a> Reader<'a> {
    /// A script at the margin counts even after an element that lacks its end tag.
    fn is_at_top(&self, tag: &Tag) -> bool {
        self.blocks.is_empty()
            && (self.open.is_empty()
                || starts_line(self.text, tag.span.start as usize) && !self.open.has("svelte:head"))
    }

    fn start_element(&mut self, tag: &Tag<'a>) {
        if let Some(span) = tag.component() {
            self.add_name(Form::Passed, span);
        }
        self.page.code.glue("{");
        let declares = |it: &&Attribute| it.name.starts_with("let:");
        let (declaring, others): (Vec<_>, Vec<_>) = tag.attributes.iter().partition(declares);
        declaring.into_iter().chain(others).for_each(|it| self.read_attribute(it));
        match tag.has_content() {
            true => self.open.push(tag.name, ()),
            false => self.page.code.glue("}"),
        }
    }

    fn read_attribute(&mut self, attribute: &Attribute) {
        let (directive, rest) = attribute.name.split_once(':').unwrap_or(("", attribute.name));
        let subject = rest.split('|').next().unwrap_or(rest);
        let is_whole = attribute.expressions.len() == 1
            && attribute.expressions[0].range().len() + 2 == attribute.value.len();
        let form = match directive {
            "let" => Form::Pattern,
            // `bind:value={get, set}` gives two functions.
            "bind" if attribute.expressions.iter().all(|&it| self.split(it, ",").is_none()) => {
                Form::Bound
            }
            "" if attribute.name.is_empty() => Form::Values,
            _ if is_whole || attribute.expressions.is_empty() => Form::Passed,
            _ => Form::Shown,
        };
        let variable = leading_name(subject);
        let is_shorthand = matches!(directive, "let" | "bind" | "class" | "style")
            && attribute.value.is_empty()
            && attribute.quote.is_none()
            && variable == subject;
        if is_shorthand {
            self.add_name(form, attribute.span_of(subject));
        } else if matches!(directive, "use" | "transition" | "in" | "out" | "animate") {
            self.add_name(Form::Passed, attribute.span_of(variable));
        }
        for &span in &attribute.expressions {
            let (word, rest) = self.keyword(span);
            self.add(form, if word == "@attach" { rest } else { span });
        }
    }

    fn read_braces(&mut self, span: Span) {
        let (word, rest) = self.keyword(span);
        match word {
            "@const" | "const" | "let" => self.add(Form::Declarator, rest),
            "@html" => self.add(Form::Shown, rest),
            "@render" | "@debug" => self.add(Form::Values, rest),
            _ if word.starts_with('#') => self.open_block(word, rest),
            _ if word.starts_with(':') => self.continue_block(word, rest),
            _ if word.len() > 1 && word.starts_with('/') => self.close_block(),
            _ => self.add(Form::Shown, span),
        }
    }

    fn open_block(&mut self, word: &'a str, rest: Span) {
        self.blocks.push((word, std::mem::take(&mut self.open)));
        match word {
            "#if" => self.add(Form::Condition, rest),
            "#snippet" => self.add(Form::Signature, rest),
            "#each" => self.open_loop(rest),
            _ => {
                let split = self.split(rest, "then").or(self.split(rest, "catch"));
                self.add(Form::Passed, split.map_or(rest, |it| it.0));
                self.page.code.glue("{");
                split.into_iter().for_each(|it| self.add(Form::Pattern, it.1));
            }
        }
    }

    /// `items as { id }, index (id)`
    fn open_loop(&mut self, head: Span) {
        let (source, mut aliases) =
            self.split(head, "as").or(self.split(head, ",")).unwrap_or((head, Span::at(head.end)));
        let code = Code::scan(self.text, aliases);
        let key = code
            .siblings(0)
            .last()
            .and_then(|open| Some(code.spanning(open, code.closing(open, "(")?)));
        aliases.end = key.map_or(aliases.end, |it| it.start);
        self.add(Form::Iterated, source);
        self.page.code.glue("{");
        self.add(Form::Aliases, aliases);
        key.into_iter().for_each(|it| self.add(Form::Passed, it));
    }

    fn continue_block(&mut self, word: &str, rest: Span) {
        let Some(&(block, _)) = self.blocks.last() else { return };
        self.close_elements();
        self.page.code.glue(if block == "#if" { "}else " } else { "}" });
        match (word, self.keyword(rest)) {
            (":else", ("if", condition)) => self.add(Form::Condition, condition),
            _ => {
                self.page.code.glue("{");
                self.add(Form::Pattern, rest);
            }
        }
    }

    fn close_block(&mut self) {
        let Some((block, around)) = self.blocks.pop() else { return };
        self.close_elements();
        self.open = around;
        self.page.code.glue(if block == "#snippet" { "return __placeholder}" } else { "}" });
    }

    fn close_elements(&mut self) {
        (0..std::mem::take(&mut self.open).len()).for_each(|_| self.page.code.glue("}"));
    }

    /// The first word with its sign, as in `#each`, and what follows it.
    fn keyword(&self, span: Span) -> (&'a str, Span) {
        let code = self.text[span.range()].trim_start();
        let sign = usize::from(code.starts_with(['#', ':', '/', '@']));
        let (word, rest) = code.split_at(sign + leading_name(&code[sign..]).len());
        (word, Span::new(span.end - rest.len() as u32, span.end))
    }

    /// The code before and after the last such token that is in no bracket.
    fn split(&self, span: Span, token: &str) -> Option<(Span, Span)> {
        let code = self.text[span.range()].contains(token).then(|| Code::scan(self.text, span))?;
        let found = code.span(code.siblings(0).filter(|&it| code.symbol(it) == token).last()?);
        Some((Span::new(span.start, found.start), Span::new(found.end, span.end)))
    }

    fn add(&mut self, form: Form, span: Span) {
        let opens_block = matches!(form, Form::Condition | Form::Signature);
        if opens_block || !self.text[span.range()].trim().is_empty() {
            self.page.code.add(Fragment::new(form, span));
        }
    }

    fn add_name(&mut self, form: Form, span: Span) {
        self.page.code.add(Fragment::name(form, span, &self.text[span.range()]));
    }
}
