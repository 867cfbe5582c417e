//! The comments, directives and strings of Nashorn's scripting mode and of ExtendScript.

use swc_ecma_ast::Ident;

use super::{Finder, UNKNOWN};
use crate::builtins::Level;
use crate::diagnostic::{Edit, Fix, Safety};
use crate::source::Span;
use crate::syntax::scanner::{Heredoc, Kind};
use crate::syntax::{Comment, Form, ParseOptions, Repair, directives};

impl Finder<'_> {
    pub(super) fn hash_lines(&mut self) {
        // More comments at the top could make such a tag the pragma of a file of Flow.
        let has_flow_tag = !self.code.hash_lines.is_empty()
            && ["@flow", "@noflow"].iter().any(|tag| self.code.text.contains(tag));
        for &line in &self.code.hash_lines {
            let hash = Span::new(line.start, line.start + 1);
            let after_hash = &self.code.text[Span::new(hash.end, line.end).range()];
            let (form, opener) = if directives::read(after_hash).is_some() {
                (Form::Directive, "//@")
            } else {
                self.found.comments.push(Comment { span: line, block: false });
                (Form::HashComment, "//")
            };
            let is_value = after_hash.starts_with("include") && self.expects_value_at(line.start);
            self.stand_in([Edit::replace(line, if is_value { UNKNOWN } else { "" })]);
            let title = format!("start the line with `{opener}`");
            let fix = Fix::new(Safety::Safe, title, [Edit::replace(hash, opener)]);
            // As a comment, an included value would leave a gap for every parser but ExtendScript's.
            let is_repairable = !has_flow_tag && !is_value;
            self.report(form, line, is_repairable.then(|| Repair::anywhere(fix)));
        }
    }

    /// Whether a file that is included here has to be an expression.
    fn expects_value_at(&self, offset: u32) -> bool {
        let next = self.code.index_at(offset);
        matches!(self.code.symbol_before(next), ":" | "=" | "(" | "[" | "?" | "+" | "return")
            || self.code.symbol_before(next) == ","
                && matches!(self.code.symbol(next), "." | "," | ")")
    }

    pub(super) fn import_lines(&mut self) {
        for &tag in &self.code.imports {
            self.stand_in([Edit::replace(tag, "")]);
            self.report(Form::Import, tag, []);
        }
    }

    pub(super) fn heredocs(&mut self) {
        for &Heredoc { marker, body, end } in &self.code.heredocs {
            let remove_body = Edit::replace(Span::new(body.start, end), "");
            self.stand_in([Edit::replace(marker, UNKNOWN), remove_body.clone()]);

            let (opener, mut text) =
                (&self.code.text[marker.range()], &self.code.text[body.range()]);
            if !opener.starts_with("<<<") {
                text =
                    text.strip_suffix("\r\n").or(text.strip_suffix(['\n', '\r'])).unwrap_or(text);
            }
            let mut escaped = text.replace('\\', r"\\").replace('`', r"\`");
            let is_verbatim = opener.ends_with('\'');
            if is_verbatim {
                escaped = escaped.replace("${", r"\${");
            }
            let edits = [Edit::replace(marker, format!("`{escaped}`")), remove_body];
            let fix = Fix::new(Safety::Unsafe, "use a template literal", edits);
            let fix = (is_verbatim || substitutes_names_only(text)).then_some(fix);
            self.report(Form::Heredoc, marker, fix.map(|it| Repair::from_level(Level::Es2015, it)));
        }
    }

    /// `"""text"""`, and backticks where they run a command.
    pub(super) fn unusual_string(&mut self, index: usize, options: ParseOptions) -> Option<()> {
        let code = self.code;
        let spelling = code.spelling(index);
        // What follows a substitution is the rest of a template, whatever it starts with.
        let is_after_substitution = code.symbol_before(index) == "}"
            && code.spelling(code.partner(index - 1)).ends_with("${");
        let (form, last) = match spelling.as_bytes() {
            _ if is_after_substitution => return None,
            [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => (Form::TripleQuotes, index),
            [b'`', ..] if options.nashorn_scripting => {
                (Form::ShellCommand, code.siblings(index).find(|&at| code.kind(at) != Kind::Open)?)
            }
            _ => return None,
        };
        let span = code.spanning(index, last);
        self.stand_in([Edit::replace(span, format!("{UNKNOWN}()"))]);
        self.report(form, span, []);
        Some(())
    }
}

/// Any other expression in a heredoc has not been parsed, and escaping the text might change it.
fn substitutes_names_only(text: &str) -> bool {
    let is_name = |part: &str| !part.is_empty() && Ident::verify_symbol(part).is_ok();
    let is_path = |code: &str| code.trim_matches(' ').split('.').all(is_name);
    text.split("${").skip(1).all(|rest| rest.split_once('}').is_some_and(|it| is_path(it.0)))
}
