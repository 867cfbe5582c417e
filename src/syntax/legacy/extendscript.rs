//! An assignment that ExtendScript takes where the standard wants parentheses.

use super::Finder;
use crate::diagnostic::{Fix, Safety};
use crate::syntax::scanner::Kind;
use crate::syntax::{Form, Repair};

impl Finder<'_> {
    /// `isReady && width = 10`, where `index` is the `=`.
    pub(super) fn logical_assignment(&mut self, index: usize) -> Option<()> {
        let code = self.code;
        let mut first = index.checked_sub(1)?;
        first -= usize::from(first > 0 && matches!(code.symbol(first), "+" | "-" | "*" | "|"));
        loop {
            first = match (code.kind(first), code.symbol(first)) {
                (Kind::Word, _) => break,
                (Kind::Property, _) => first.checked_sub(2)?,
                (Kind::Close, "]" | ")") if code.partner(first) < first => {
                    code.partner(first).checked_sub(1)?
                }
                _ => return None,
            };
        }
        let operator = code.symbol_before(first);
        if !matches!(operator, "&" | "|") || code.symbol_before(first - 1) != operator {
            return None;
        }
        let edits = [
            self.insert_before(first, "("),
            self.insert_after(self.expression_end(index + 1)?, ")"),
        ];
        self.stand_in(edits.clone());
        let fix = Fix::new(Safety::Unsafe, "put the assignment in parentheses", edits);
        self.report(Form::LogicalAssignment, code.spanning(first, index), [Repair::anywhere(fix)]);
        Some(())
    }
}
