//! `for each` and comprehensions.

use super::{Finder, MAX_SEARCHED_TOKENS, UNKNOWN};
use crate::builtins::Level;
use crate::diagnostic::{Edit, Fix, Safety};
use crate::syntax::scanner::{Kind, is_statement_word};
use crate::syntax::{Form, Repair, When};

/// The tokens of `for each (target in source)`.
#[derive(Clone, Copy)]
struct Head {
    keyword: usize,
    open: usize,
    /// `in` or `of`
    operator: usize,
    close: usize,
}

impl Finder<'_> {
    pub(super) fn for_loop(&mut self, keyword: usize) -> Option<()> {
        let code = self.code;
        let is_each = code.symbol(keyword + 1) == "each";
        let open = keyword + 1 + usize::from(is_each);
        let close = code.closing(open, "(")?;
        let is_operator = |&at: &usize| matches!(code.symbol(at), "in" | "of");
        let operator =
            code.siblings(open + 1).skip(1).find(is_operator).filter(|at| at + 1 < close)?;
        // The stand-in is a three-part loop, which would take more than a `for...in` head does.
        let mut target = code.siblings(open + 1).take_while(|&at| at < operator);
        if target.any(|at| matches!(code.symbol(at), ";" | "," | "=" | "=>" | "?" | "@" | "yield"))
        {
            return None;
        }
        let head = Head { keyword, open, operator, close };
        if matches!(code.symbol(code.parent(keyword)), "(" | "[") {
            return self.comprehension(head);
        }
        if is_each {
            self.stand_in_for_head(head, "for (");
            self.report(
                Form::ForEach,
                code.spanning(keyword, keyword + 1),
                self.loop_repairs(head),
            );
        }
        Some(())
    }

    /// The variable takes some element of the source, any number of times.
    fn stand_in_for_head(&mut self, head: Head, opening: &str) {
        self.stand_in([
            Edit::replace(self.code.spanning(head.keyword, head.open), opening),
            self.replace(head.operator, "= ("),
            self.replace(head.close, format!(")[{UNKNOWN}];{UNKNOWN};)")),
        ]);
    }

    /// The clauses go in a function. `var` hoists, so the result may come before them.
    fn comprehension(&mut self, head: Head) -> Option<()> {
        let code = self.code;
        let open = code.parent(head.keyword);
        let bracket = code.symbol(open);
        let close = code.closing(open, bracket)?;
        let is_declared = matches!(code.symbol(head.open + 1), "var" | "let");
        self.stand_in_for_head(head, if is_declared { ";for (" } else { ";for (var " });
        if !self.comprehensions.insert(open) {
            return Some(());
        }
        let start = format!("{bracket}{UNKNOWN}(function () {{");
        let end = format!(";}}){}", code.symbol(close));
        let form = if code.symbol(open + 1) == "for" {
            let is_in_clause = |&at: &usize| {
                let is_keyword = |symbol| matches!(symbol, "for" | "if");
                is_keyword(code.symbol(at)) || is_keyword(code.symbol_before(at))
            };
            let result = code.siblings(open + 1).find(|at| !is_in_clause(at))?;
            self.stand_in([self.replace(open, start), self.insert_before(result, "return ")]);
            Form::DraftComprehension
        } else {
            self.stand_in([self.replace(open, start), self.insert_before(open + 1, "return ")]);
            if bracket == "[" { Form::ArrayComprehension } else { Form::GeneratorExpression }
        };
        self.stand_in([self.replace(close, end)]);
        self.report(form, code.spanning(open, close), []);
        Some(())
    }

    /// `for each` visits the values of an object, and the items of a Java collection.
    fn loop_repairs(&self, head: Head) -> Vec<Repair> {
        let code = self.code;
        if code.siblings(head.operator).any(|at| code.symbol(at) == ",") {
            return Vec::new();
        }
        let not_java = When::NotJava(code.spanning(head.operator + 1, head.close - 1));
        let each = self.replace_between(head.keyword, head.open, " ");
        let of = [each, self.replace(head.operator, "of")];
        let is_tight = code.span(head.operator).end == code.span(head.operator + 1).start;
        let wrap = [
            self.insert_before(
                head.operator + 1,
                if is_tight { " Object.values(" } else { "Object.values(" },
            ),
            self.insert_after(head.close - 1, ")"),
        ];
        let of_values = [&of[..], &wrap].concat();
        let of_values = Fix::new(Safety::Unsafe, "loop over `Object.values`", of_values);
        let is_array = code.closing(head.operator + 1, "[") == Some(head.close - 1);
        let by_keys = |safety| {
            let edits = self.loop_over_keys(head, safety)?;
            Some(Repair::anywhere(Fix::new(safety, "loop over the keys", edits)))
        };
        // The grammar keeps these two names from standing alone before `of`.
        let allows_of =
            head.open + 2 < head.operator || !matches!(code.symbol(head.open + 1), "async" | "let");
        let of_items = Fix::new(Safety::Unsafe, "use `for...of`", of);
        [
            by_keys(Safety::Safe).map(|repair| repair.only(not_java)),
            (allows_of && !is_array)
                .then(|| Repair::from_level(Level::Es2017, of_values).only(not_java)),
            allows_of.then(|| Repair::from_level(Level::Es2015, of_items)),
            by_keys(Safety::Unsafe),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    /// `for (var xKey in list) { var x = list[xKey]; ... }`, which reads the source on each turn.
    /// That is the same only for a dotted name that the body never mentions, and that nothing it
    /// calls can replace. If something can, the source is first kept in a variable.
    fn loop_over_keys(&self, head: Head, safety: Safety) -> Option<Vec<Edit>> {
        let code = self.code;
        let body = head.close + 1;
        let last =
            self.simple_statement_end(body).filter(|last| last - body < MAX_SEARCHED_TOKENS)?;
        let is_dotted = (head.operator + 1..head.close).all(|at| {
            matches!(code.kind(at), Kind::Word | Kind::Property) || code.symbol(at) == "."
        });
        let variable = head.operator - 1;
        let key = format!("{}Key", code.spelling(variable));
        let source_name = code.spelling(head.close - 1);
        if !is_dotted
            || code.kind(variable) != Kind::Word
            || code.spelling(variable) == code.spelling(head.operator + 1)
            || (body..=last).any(|at| code.spelling(at) == source_name || self.assigns(at, head))
            || self.is_word_in_use(&key)
        {
            return None;
        }
        let text = |first, last| &code.text[code.spanning(first, last).range()];
        let (target, source) =
            (text(head.open + 1, variable), text(head.operator + 1, head.close - 1));
        let kept = format!("{}Source", code.spelling(variable));
        let may_change = self.may_replace_source(head, last);
        // In front of the body of an `if`, a loop or a label, a declaration would take its place.
        let can_keep = !self.is_word_in_use(&kept)
            && !matches!(code.symbol_before(head.keyword), ")" | "else" | "do" | ":");
        let (mut edits, source) = match (may_change, can_keep) {
            (true, true) => {
                let opening = format!("var {kept} = {source}; for (var {key} in {kept})");
                (vec![Edit::replace(code.spanning(head.keyword, head.close), opening)], &*kept)
            }
            (true, false) if safety == Safety::Safe => return None,
            _ => {
                let opening = format!(" (var {key} ");
                (vec![self.replace_between(head.keyword, head.operator, opening)], source)
            }
        };
        let read = format!("{target} = {source}[{key}];");
        if code.symbol(body) == "{" {
            edits.push(self.insert_after(body, format!(" {read}")));
        } else {
            edits.push(self.insert_before(body, format!("{{ {read} ")));
            edits.push(self.insert_after(last, " }"));
        }
        Some(edits)
    }

    /// Whether the body, which ends at `last`, calls something that may put another value in the
    /// source's place. Any code can set a property, but a variable only by its name.
    fn may_replace_source(&self, head: Head, last: usize) -> bool {
        let code = self.code;
        let is_call = |at| code.symbol(at) == "(" && !is_statement_word(code.symbol_before(at));
        let reassigned = self.reassigned.get_or_init(|| {
            let is_target = |&at: &usize| {
                code.symbol(at + 1) == "="
                    && !matches!(code.symbol_before(at), "var" | "let" | "const")
            };
            code.indices().filter(is_target).map(|at| code.spelling(at)).collect()
        });
        let is_variable = head.operator + 2 == head.close;
        (head.close + 1..=last).any(is_call)
            && (!is_variable || reassigned.contains(code.spelling(head.operator + 1)))
    }

    /// Whether the token is a part of the loop's source that is being assigned to.
    fn assigns(&self, index: usize, head: Head) -> bool {
        let code = self.code;
        code.symbol(index + 1) == "="
            && (head.operator + 1..head.close)
                .any(|part| code.spelling(part) == code.spelling(index))
    }

    fn is_word_in_use(&self, word: &str) -> bool {
        let code = self.code;
        self.words.get_or_init(|| code.indices().map(|at| code.symbol(at)).collect()).contains(word)
    }

    /// The last token of a block or of an expression statement.
    fn simple_statement_end(&self, first: usize) -> Option<usize> {
        let code = self.code;
        if code.symbol(first) == "{" {
            return code.closing(first, "{");
        }
        let last = self.expression_end(first)?;
        match code.symbol(last + 1) {
            ";" => Some(last + 1),
            "," | ":" => None,
            next => (code.token(last + 1).starts_line || !is_statement_word(next)).then_some(last),
        }
    }
}
