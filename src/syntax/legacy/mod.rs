//! Finds the syntax of Mozilla's engines, Nashorn, ExtendScript and JScript in code that swc has refused.
//!
//! Each form gets a stand-in: edits that turn it into ES3 with the same scopes and kinds of value,
//! so that swc can read the file and the rules can check it. A stand-in never moves text, and is
//! never shown to the user, unlike a repair.

mod catches;
mod extendscript;
mod functions;
mod jscript;
mod lexical;
mod loops;
mod xml;

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scanner::{Code, Kind, is_statement_word};
use super::{Comment, Form, Nonstandard, ParseOptions, Repair, directives};
use crate::diagnostic::Edit;
use crate::source::Span;

/// An expression of which no rule can know anything, in the oldest syntax there is. A template's
/// `PLACEHOLDER` is a name instead, since it also has to stand in patterns and keys.
const UNKNOWN: &str = "this.$_";

#[derive(Default)]
pub(super) struct Legacy {
    pub stand_ins: Vec<Edit>,
    /// In source order.
    pub uses: Vec<Nonstandard>,
    /// Nashorn's `#` comments.
    pub comments: Vec<Comment>,
}

pub(super) fn find(text: &str, script: Span, mut options: ParseOptions) -> Legacy {
    // swc has seen only the comments in front of the first form.
    let lines = text[script.range()].split(['\n', '\r']);
    let mut tagged = lines.filter_map(|line| line.trim_start().strip_prefix("//@"));
    options.extendscript |= tagged.any(|line| directives::read(line).is_some());
    let code = Code::scan_legacy(text, script, options.nashorn_scripting);
    let mut finder = Finder {
        code: &code,
        found: Legacy::default(),
        expression_ends: FxHashMap::default(),
        comprehensions: FxHashSet::default(),
        words: OnceCell::new(),
        reassigned: OnceCell::new(),
    };
    finder.hash_lines();
    finder.heredocs();
    finder.generators();
    finder.import_lines();
    finder.conditional_compilation();
    // Elsewhere these two assignments are slips for a comparison.
    let mentions = |words: &[&str]| words.iter().any(|it| text[script.range()].contains(it));
    let may_be_jscript = options.jscript || mentions(&["WScript", "ActiveXObject", "CreateObject"]);
    let may_be_extendscript = options.extendscript
        || code.hash_lines.iter().any(|it| {
            text[it.range()].starts_with("#include") || text[it.range()].starts_with("#target")
        })
        || mentions(&["app.activeDocument", "app.project", "app.documents"]);
    // Backwards, so that of two stand-ins that end at one place the inner one closes first.
    for index in code.indices().rev() {
        match code.symbol(index) {
            "function" | "get" | "set" => finder.expression_closure(index),
            "let" => finder.let_block(index),
            "new" => finder.anonymous_class(index),
            "for" => finder.for_loop(index),
            "try" => finder.conditional_catches(index),
            ")" if may_be_jscript => finder.call_assignment(index),
            "=" if may_be_extendscript => finder.logical_assignment(index),
            "::" if finder.event_function(index).is_some() => None,
            "." | ".." | "::" | "default" => finder.xml_operator(index),
            _ => finder.unusual_string(index, options),
        };
    }
    finder.xml_literals(options);
    finder.found.uses.sort_by_key(|found| found.span);
    finder.found
}

/// A longer body is not searched for the names that would make a repair wrong, and gets no repair.
/// Bodies nest, so searching them all could take quadratic time.
const MAX_SEARCHED_TOKENS: usize = 2_000;

/// Each of its pattern methods returns `None` as soon as the code turns out to be something else.
struct Finder<'a> {
    code: &'a Code<'a>,
    found: Legacy,
    /// For each form seen so far that ends in a bare expression, its first and last tokens.
    expression_ends: FxHashMap<usize, usize>,
    /// The opening brackets of the comprehensions seen so far.
    comprehensions: FxHashSet<usize>,
    /// The names that a repair must not take for a new variable.
    words: OnceCell<FxHashSet<&'a str>>,
    /// The names that are assigned to after their declaration.
    reassigned: OnceCell<FxHashSet<&'a str>>,
}

impl Finder<'_> {
    fn report(&mut self, form: Form, span: Span, repairs: impl IntoIterator<Item = Repair>) {
        self.found.uses.push(Nonstandard { form, span, repairs: repairs.into_iter().collect() });
    }

    fn stand_in(&mut self, edits: impl IntoIterator<Item = Edit>) {
        self.found.stand_ins.extend(edits);
    }

    fn replace(&self, index: usize, text: impl Into<String>) -> Edit {
        Edit::replace(self.code.span(index), text)
    }

    fn insert_before(&self, index: usize, text: impl Into<String>) -> Edit {
        Edit::insert(self.code.span(index).start, text)
    }

    fn insert_after(&self, index: usize, text: impl Into<String>) -> Edit {
        Edit::insert(self.code.span(index).end, text)
    }

    /// Replaces all between two tokens, and keeps both.
    fn replace_between(&self, first: usize, last: usize, text: impl Into<String>) -> Edit {
        Edit::replace(Span::new(self.code.span(first).end, self.code.span(last).start), text)
    }

    /// The last token of the assignment expression that starts at `first`.
    fn expression_end(&self, first: usize) -> Option<usize> {
        let code = self.code;
        if !code.starts_operand(first) {
            return None;
        }
        let (mut index, mut open_conditionals) = (first, 0);
        while index == first || !self.is_past_expression(index, open_conditionals) {
            match code.symbol(index) {
                "?" => open_conditionals += 1,
                ":" => open_conditionals -= 1,
                _ => {}
            }
            index = match self.expression_ends.get(&index) {
                // A form that ends in an expression has taken all that could continue this one.
                Some(&end) if open_conditionals == 0 => return Some(end),
                Some(&end) => end + 1,
                None => code.after(index),
            };
        }
        Some(index - 1)
    }

    fn is_past_expression(&self, index: usize, open_conditionals: usize) -> bool {
        let code = self.code;
        let symbol = code.symbol(index);
        let is_function_body = symbol == "{" && code.symbol_before(index) == ")";
        let could_continue = matches!(symbol, "(" | "[" | "+" | "-") || is_function_body;
        let starts_statement = code.token(index).starts_line
            && code.ends_operand(index - 1)
            && code.starts_operand(index)
            && !could_continue;
        matches!(code.kind(index), Kind::Close | Kind::End)
            || matches!(symbol, "," | ";")
            || symbol == ":" && open_conditionals == 0
            || is_statement_word(symbol)
            || starts_statement
    }
}
