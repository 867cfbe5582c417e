//! E4X: XML literals and the operators that query them.

use super::{Finder, UNKNOWN};
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::syntax::scanner::Kind;
use crate::syntax::{Form, ParseOptions};

impl Finder<'_> {
    /// `list..item`, `item.@id`, `list.*`, `list.(test)`, `a.ns::b` and `default xml namespace`.
    pub(super) fn xml_operator(&mut self, index: usize) -> Option<()> {
        let code = self.code;
        let last = match (code.symbol(index), code.symbol(index + 1)) {
            ("default", "xml") if code.symbol(index + 2) == "namespace" => {
                return self.xml(code.spanning(index, index + 2), UNKNOWN);
            }
            ("default", _) => return None,
            // In a filter, bare names are the children of each item, so its test is not checked.
            (".", "(") => code.closing(index + 1, "(")?,
            ("." | "..", "@") => self.xml_name_end(index + 2)?,
            (".", "*") | (".." | "::", _) => self.xml_name_end(index + 1)?,
            _ => return None,
        };
        let follows_value = code.ends_operand(index.wrapping_sub(1));
        if !follows_value && code.symbol_before(index) != "*" {
            return None;
        }
        self.xml(code.spanning(index, last), ".$_")
    }

    fn xml_name_end(&self, first: usize) -> Option<usize> {
        let code = self.code;
        let is_name = matches!(code.kind(first), Kind::Word | Kind::Property);
        let is_whole = (is_name || code.symbol(first) == "*") && !code.token(first).starts_line;
        code.closing(first, "[").or(is_whole.then_some(first))
    }

    /// Most E4X literals are also JSX, and are left to be that unless something shows otherwise.
    pub(super) fn xml_literals(&mut self, options: ParseOptions) {
        let code = self.code;
        let literals = code.indices().filter(|&index| code.kind(index) == Kind::Xml);
        let is_only_xml =
            |index| ["<!", "<?", "<{"].iter().any(|s| code.spelling(index).contains(s));
        let shows_e4x = |form| matches!(form, Form::Xml | Form::Directive | Form::ForEach);
        if options.has_e4x()
            || self.found.uses.iter().any(|found| shows_e4x(found.form))
            || literals.clone().any(is_only_xml)
        {
            for index in literals {
                self.xml(code.span(index), UNKNOWN);
            }
        }
    }

    fn xml(&mut self, span: Span, stand_in: &str) -> Option<()> {
        self.stand_in([Edit::replace(span, stand_in)]);
        self.report(Form::Xml, span, []);
        Some(())
    }
}
