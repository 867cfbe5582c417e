//! `catch (e if condition)`, of which one `try` may have several.

use rustc_hash::FxHashSet;

use super::{Finder, MAX_SEARCHED_TOKENS};
use crate::diagnostic::{Edit, Fix, Safety};
use crate::source::Span;
use crate::syntax::scanner::Kind;
use crate::syntax::{Form, Repair};

/// The tokens of `catch (binding if condition) { }`.
#[derive(Clone, Copy)]
struct Clause {
    keyword: usize,
    condition: Option<usize>,
    close: usize,
    end: usize,
}

impl Clause {
    fn binding(self) -> usize {
        self.keyword + 2
    }
}

impl Finder<'_> {
    /// Turns the clauses into one `catch` that holds a chain of `if` and `else`.
    pub(super) fn conditional_catches(&mut self, keyword: usize) -> Option<()> {
        let code = self.code;
        let first = self.clause(code.closing(keyword + 1, "{")? + 1)?;
        first.condition?;
        let next = |clause: &Clause| clause.condition.and_then(|_| self.clause(clause.end + 1));
        let clauses: Vec<_> = std::iter::successors(Some(first), next).collect();

        let edits = self.chain(&clauses);
        self.stand_in(edits.clone());
        let fix = Fix::new(Safety::Safe, "test the condition inside one `catch`", edits);
        let mut repair = self.keeps_meaning(&clauses).then(|| Repair::anywhere(fix));
        for clause in clauses.iter().filter(|clause| clause.condition.is_some()) {
            let head = code.spanning(clause.keyword, clause.close);
            self.report(Form::ConditionalCatch, head, repair.take());
        }
        Some(())
    }

    fn clause(&self, keyword: usize) -> Option<Clause> {
        let code = self.code;
        let close = code.closing(keyword + 1, "(").filter(|_| code.symbol(keyword) == "catch")?;
        let condition = Some(code.after(keyword + 2)).filter(|&at| code.symbol(at) == "if");
        let condition = condition.filter(|at| at + 1 < close);
        Some(Clause { keyword, condition, close, end: code.closing(close + 1, "{")? })
    }

    fn chain(&self, clauses: &[Clause]) -> Vec<Edit> {
        let code = self.code;
        let (mut edits, mut closers) = (Vec::new(), String::new());
        let mut caught = None;
        for clause in clauses {
            let name = self.name(*clause);
            let head = |last, text| Edit::replace(code.spanning(clause.keyword, last), text);
            if caught == Some(name) && name.is_some() {
                edits.push(match clause.condition {
                    Some(word) => self.replace_up_to(clause.keyword, word + 1, "else if ("),
                    None => head(clause.close, "else"),
                });
                continue;
            }
            if let Some(previous) = caught {
                // Throwing again is the only way in ES3 to give the error a second, local name.
                let rethrow = format!("else try {{ throw {}; }} ", previous.unwrap_or("0"));
                edits.push(self.insert_before(clause.keyword, rethrow));
            }
            if let Some(word) = clause.condition {
                edits.push(self.replace_between(word - 1, word + 1, ") { if ("));
                closers.push_str(" }");
            }
            caught = Some(name);
        }
        if let Some(last) = clauses.last() {
            if let (Some(_), Some(name)) = (last.condition, self.name(*last)) {
                closers.insert_str(0, &format!(" else {{ throw {name}; }}"));
            }
            edits.push(self.insert_after(last.end, closers));
        }
        edits
    }

    /// Replaces the tokens from `first` to the start of `next`.
    fn replace_up_to(&self, first: usize, next: usize, text: &str) -> Edit {
        Edit::replace(Span::new(self.code.span(first).start, self.code.span(next).start), text)
    }

    /// The clause's variable, unless it destructures the error.
    fn name(&self, clause: Clause) -> Option<&str> {
        (self.code.kind(clause.binding()) == Kind::Word).then(|| self.code.symbol(clause.binding()))
    }

    /// In the chain, each clause also sees the variables of those before it.
    fn keeps_meaning(&self, clauses: &[Clause]) -> bool {
        let Some(names) = clauses.iter().map(|c| self.name(*c)).collect::<Option<FxHashSet<_>>>()
        else {
            return false;
        };
        let sees_no_other = |clause: &Clause| {
            let is_other = |word| names.contains(word) && Some(word) != self.name(*clause);
            clause.end - clause.keyword < MAX_SEARCHED_TOKENS
                && !(clause.keyword..clause.end).any(|at| is_other(self.code.symbol(at)))
        };
        names.len() == 1 || clauses[1..].iter().all(sees_no_other)
    }
}
