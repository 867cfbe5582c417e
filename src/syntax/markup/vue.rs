//! Reads a Vue component.

use super::code::{Form, Fragment, MarkupCode, entities};
use super::elements::OpenElements;
use super::page::Page;
use super::tags::{Attribute, Tag, Tags, Token, is_raw};
use crate::source::{FileKind, Span};
use crate::syntax::editable::UNQUOTED;
use crate::syntax::scanner::Code;
use crate::words::{camel_case, is_name_character, leading_name};

/// What Vue 2 gives the template of a functional component.
const FUNCTIONAL_CONTEXT: [&str; 8] =
    ["props", "data", "listeners", "slots", "scopedSlots", "children", "parent", "injections"];

pub(super) fn read(text: &str) -> Page {
    let mut page = Page::default();
    let mut tags = Tags::new(text, FileKind::Vue);
    while let Some(token) = tags.next() {
        page.note_comment(&token, text);
        let Token::Start(tag) = token else { continue };
        let is_html = matches!(tag.attribute("lang"), None | Some("html"));
        if tag.is("script") {
            page.add_component_script(&tag, tags.script_content(&tag), FileKind::Vue);
        } else if tag.is("template") && is_html {
            let context =
                FUNCTIONAL_CONTEXT.iter().filter(|_| tag.attribute("functional").is_some());
            page.given_names.extend(context.map(|&name| name.to_owned()));
            Template { text, page: &mut page, open: OpenElements::default(), follows_if: false }
                .read(&tag, &mut tags);
        } else {
            page.unread.extend(tag.is("template").then_some(tag.span));
            tags.skip_raw_text(&tag);
        }
    }
    if tags.is_cut_short {
        page.salvage_scripts(text, FileKind::Vue);
    }
    page
}

struct Template<'a, 'p> {
    text: &'a str,
    page: &'p mut Page,
    open: OpenElements<'a, Blocks>,
    /// The last code is the block of a `v-if`, so an `else` may follow.
    follows_if: bool,
}

/// The blocks that an element has opened in the code.
#[derive(Clone, Copy, Default)]
struct Blocks {
    count: usize,
    starts_with_if: bool,
}

/// `v-on:click.stop` and `@click.stop` have the name `on` and the argument `click`.
struct Directive<'t, 'a> {
    name: &'a str,
    argument: &'a str,
    attribute: &'t Attribute<'a>,
}

impl<'a> Template<'a, '_> {
    fn read(mut self, root: &Tag<'a>, tags: &mut Tags<'a>) {
        if root.has_content() {
            self.open.push(root.name, Blocks::default());
        }
        while !self.open.is_empty() {
            let Some(token) = tags.next() else { return tags.is_cut_short = true };
            self.page.note_comment(&token, self.text);
            match token {
                Token::Start(tag)
                    if tag.attribute("v-pre").or(tag.attribute("inline-template")).is_some() =>
                {
                    tags.skip_element(&tag)
                }
                Token::Start(tag) => {
                    let blocks = self.start_element(&tag);
                    if is_raw(&tag) {
                        tags.skip_raw_text(&tag);
                    }
                    match tag.has_content() {
                        true => self.open.push(tag.name, blocks),
                        false => self.close(blocks),
                    }
                }
                Token::End(name) => self.open.close(name).into_iter().for_each(|it| self.close(it)),
                Token::Expression(span) => self.add_filtered(Form::Shown, span, None),
                Token::Comment(_) | Token::Script(_) => {}
            }
        }
    }

    fn start_element(&mut self, tag: &Tag<'a>) -> Blocks {
        let mut directives = Vec::from_iter(tag.attributes.iter().filter_map(Directive::of));
        // Vue 2 and 3 differ on whether `v-if` sees the names of `v-for`. Here it does.
        let order = ["else", "else-if", "slot-scope", "for", "if", "", "slot"];
        let rank = |name| order.iter().position(|&it| it == name);
        directives.sort_by_key(|it| rank(it.name).or(rank("")));
        let mut blocks = Blocks::default();
        for directive in &directives {
            let Attribute { value, value_span: span, .. } = *directive.attribute;
            let quote = Some(directive.attribute.terminator());
            if let Some(key) =
                directive.argument.strip_prefix('[').and_then(|it| it.strip_suffix(']'))
            {
                self.add(Form::Passed, directive.attribute.span_of(key), Some(UNQUOTED));
            }
            if matches!(directive.name, "else" | "else-if") && self.follows_if {
                self.code().glue("else ");
            }
            match directive.name {
                "else" => self.code().glue("{"),
                "bind" if value.is_empty() => self.add_shorthand(directive),
                _ if value.trim().is_empty() => continue,
                "if" | "else-if" => {
                    blocks.starts_with_if |= blocks.count == 0;
                    self.add(Form::Condition, span, quote);
                }
                "show" => {
                    self.add(Form::Condition, span, quote);
                    self.code().glue("}");
                }
                "for" => self.add_loop(span, quote),
                "slot" | "slot-scope" => {
                    self.code().glue("{");
                    self.add(Form::Pattern, span, quote);
                }
                "on" if is_inline_statement(self.text, span) && !directive.argument.is_empty() => {
                    self.add(Form::Statements, span, quote)
                }
                "model" => self.add(Form::Bound, span, quote),
                "text" | "html" => self.add(Form::Shown, span, quote),
                "bind" => self.add_filtered(Form::Passed, span, quote),
                _ => self.add(Form::Passed, span, quote),
            }
            blocks.count += usize::from(rank(directive.name).is_some());
        }
        self.follows_if = false;
        blocks
    }

    fn close(&mut self, blocks: Blocks) {
        (0..blocks.count).for_each(|_| self.code().glue("}"));
        self.follows_if = blocks.starts_with_if;
    }

    /// `(item, index) in items`
    fn add_loop(&mut self, span: Span, quote: Option<char>) {
        let code = Code::scan(self.text, span);
        let keyword =
            code.siblings(1.max(code.after(0))).find(|&it| matches!(code.symbol(it), "in" | "of"));
        let Some(keyword) = keyword.map(|it| code.span(it)) else {
            self.code().glue("{");
            return self.add(Form::Aliases, span, quote);
        };
        let aliases = match code.closing(0, "(") {
            Some(close) => Span::new(code.span(0).end, code.span(close).start),
            None => Span::new(span.start, keyword.start),
        };
        self.add(Form::Iterated, Span::new(keyword.end, span.end), quote);
        self.code().glue("{");
        self.add(Form::Aliases, aliases, quote);
    }

    /// `:user-name` stands for `:user-name="userName"`.
    fn add_shorthand(&mut self, directive: &Directive) {
        let name = camel_case(directive.argument);
        // Vue 2 takes an empty value, which is no shorthand.
        if directive.attribute.quote.is_none() && !name.is_empty() && leading_name(&name) == name {
            let span = directive.attribute.span_of(directive.argument);
            self.code().add(Fragment::name(Form::Passed, span, &name));
        }
    }

    /// In Vue 2, `price | currency('EUR')` applies a filter, whose name is no variable.
    fn add_filtered(&mut self, form: Form, span: Span, quote: Option<char>) {
        if !self.text[span.range()].contains('|') {
            return self.add(form, span, quote);
        }
        let code = Code::scan(self.text, span);
        let is_bar = |index: usize| code.symbol(index) == "|";
        let is_filter = |&it: &usize| {
            is_bar(it)
                && !is_bar(it + 1)
                && !is_bar(it.wrapping_sub(1))
                && code.symbol(it + 1) != "="
        };
        let bars = Vec::from_iter(code.siblings(0).filter(is_filter));
        let Some(&first) = bars.first() else { return self.add(form, span, quote) };
        self.add(Form::Passed, Span::new(span.start, code.span(first).start), quote);
        for bar in bars {
            if let Some(close) = code.closing(bar + 2, "(") {
                self.add(
                    Form::Values,
                    Span::new(code.span(bar + 2).end, code.span(close).start),
                    quote,
                );
            }
        }
    }

    fn add(&mut self, form: Form, span: Span, quote: Option<char>) {
        let mut fragment = Fragment::new(form, span);
        (fragment.edits, fragment.quote) = (entities(self.text, span), quote);
        self.code().add(fragment);
    }

    fn code(&mut self) -> &mut MarkupCode {
        self.follows_if = false;
        &mut self.page.code
    }
}

impl<'t, 'a> Directive<'t, 'a> {
    fn of(attribute: &'t Attribute<'a>) -> Option<Self> {
        let spelt = attribute.name;
        let (name, rest) = match spelt.bytes().next()? {
            b':' | b'.' => ("bind", &spelt[1..]),
            b'@' => ("on", &spelt[1..]),
            b'#' => ("slot", &spelt[1..]),
            // On a table's cell, `scope` is HTML's own.
            _ if spelt == "slot-scope"
                || spelt == "scope"
                    && !matches!(attribute.value, "col" | "row" | "colgroup" | "rowgroup") =>
            {
                ("slot-scope", &spelt[..0])
            }
            _ => {
                let rest = spelt.strip_prefix("v-")?;
                let (name, rest) = rest.split_at(rest.find([':', '.']).unwrap_or(rest.len()));
                (name, rest.strip_prefix(':').unwrap_or(&rest[..0]))
            }
        };
        let end =
            if rest.starts_with('[') { rest.rfind(']').map(|it| it + 1) } else { rest.find('.') };
        (!name.is_empty()).then_some(Self {
            name,
            argument: &rest[..end.unwrap_or(rest.len())],
            attribute,
        })
    }
}

/// A handler is a statement, unless it names or writes out the function to call.
fn is_inline_statement(text: &str, span: Span) -> bool {
    let handler = text[span.range()].trim();
    if handler.chars().all(|c| is_name_character(c) || matches!(c, '.' | '?' | '!')) {
        return false;
    }
    let code = Code::scan(text, span);
    let is_function =
        code.symbol(0) == "function" || code.siblings(0).take(6).any(|it| code.symbol(it) == "=>");
    let is_path = code.siblings(1).all(|it| matches!(code.symbol(it), "" | "." | "?." | "["));
    !is_function && !is_path
}
