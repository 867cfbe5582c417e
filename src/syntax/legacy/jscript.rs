//! The syntax of Microsoft's JScript.

use super::{Finder, MAX_SEARCHED_TOKENS, UNKNOWN};
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::syntax::Form;
use crate::syntax::scanner::Kind;

impl Finder<'_> {
    /// `fields('name') = value` sets a property of a COM object that takes an argument.
    pub(super) fn call_assignment(&mut self, index: usize) -> Option<()> {
        let code = self.code;
        let open = code.partner(index);
        let before = open.checked_sub(1).filter(|_| open < index)?;
        let is_assigned = matches!(
            (code.symbol(index + 1), code.symbol(index + 2)),
            ("=", _) | ("+" | "-" | "|", "=")
        );
        if !is_assigned || !code.ends_operand(before) {
            return None;
        }
        self.stand_in([self.insert_after(index, ".$_")]);
        self.report(Form::CallAssignment, code.spanning(before, index + 1), []);
        Some(())
    }

    /// `function button::onclick() { }` handles an event of an object.
    pub(super) fn event_function(&mut self, index: usize) -> Option<()> {
        let code = self.code;
        let is_path = |&it: &usize| {
            matches!(code.kind(it), Kind::Word | Kind::Property) || code.symbol(it) == "."
        };
        let first = (0..index)
            .rev()
            .take_while(|it| is_path(it) && code.symbol(*it) != "function")
            .last()?;
        if code.symbol_before(first) != "function" || code.symbol(index + 2) != "(" {
            return None;
        }
        let name = code.spanning(first, index + 1);
        self.stand_in([Edit::replace(name, format!("$_{index}"))]);
        self.report(Form::EventFunction, name, []);
        Some(())
    }

    /// `@if (@_win32) … @else … @end`. All branches are kept.
    pub(super) fn conditional_compilation(&mut self) {
        let code = self.code;
        let word =
            |index: usize| if code.symbol(index) == "@" { code.spelling(index + 1) } else { "" };
        let is_used = |index| {
            matches!(word(index), "cc_on" | "if" | "set")
                && !matches!(code.symbol_before(index), "." | "..")
        };
        let Some(first) = code.indices().find(|&it| is_used(it)) else { return };
        let mut index = first;
        while index < code.indices().end {
            let line = || (index + 1..).take_while(|&it| !code.token(it).starts_line);
            let (last, stand_in) = match word(index) {
                "" => (index, None),
                "set" => (line().last().unwrap_or(index), Some("")),
                // A batch file that is also a script hides its own lines in a condition that fails.
                "if" | "elif" => {
                    let end = line()
                        .take(MAX_SEARCHED_TOKENS)
                        .find(|&it| word(it) == "end")
                        .filter(|_| index == 0)
                        .map(|it| it + 1);
                    (end.or(code.closing(index + 2, "(")).unwrap_or(index + 1), Some(""))
                }
                "cc_on" | "else" | "end" => (index + 1, Some("")),
                _ => (index + 1, Some(UNKNOWN)),
            };
            self.stand_in(stand_in.map(|it| Edit::replace(code.spanning(index, last), it)));
            index = last + 1;
        }
        self.report(
            Form::ConditionalCompilation,
            Span::new(code.span(first).start, code.span(first + 1).end),
            [],
        );
    }
}
