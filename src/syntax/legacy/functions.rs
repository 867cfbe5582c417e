//! Expression closures, generators without a star, `let` blocks and anonymous classes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Finder, UNKNOWN};
use crate::builtins::Level;
use crate::diagnostic::{Edit, Fix, Safety};
use crate::syntax::scanner::Kind;
use crate::syntax::{Form, Repair, When};

impl Finder<'_> {
    /// `function (x) x * 2` and `get k() [1]`
    pub(super) fn expression_closure(&mut self, keyword: usize) -> Option<()> {
        let code = self.code;
        let is_named = matches!(code.kind(keyword + 1), Kind::Word | Kind::Literal);
        let is_accessor = is_named && matches!(code.symbol_before(keyword), "{" | ",");
        if code.symbol(keyword) != "function" && !is_accessor {
            return None;
        }
        let body = code.closing(keyword + 1 + usize::from(is_named), "(")? + 1;
        if code.symbol(body) == "{" {
            return None;
        }
        let last = self.expression_end(body)?;
        self.expression_ends.insert(keyword, last);
        let edits = [self.insert_before(body, "{ return "), self.insert_after(last, "; }")];
        self.stand_in(edits.clone());
        let fix = Fix::new(Safety::Safe, "add braces and `return`", edits);
        self.report(Form::ExpressionClosure, code.spanning(keyword, last), [Repair::anywhere(fix)]);
        Some(())
    }

    /// `function count() { yield 1; }`, reported once for each function.
    pub(super) fn generators(&mut self) {
        let code = self.code;
        // For each bracket, the body of the plain `function` that it is directly part of.
        let mut bodies = FxHashMap::default();
        let mut generators = FxHashSet::default();
        for index in code.indices() {
            let around = bodies.get(&code.parent(index)).copied();
            if code.kind(index) == Kind::Open {
                let body = match self.function_of_body(index) {
                    Body::OfPlainFunction { keyword } => Some((keyword, index)),
                    Body::OfOtherFunction => None,
                    Body::None => around,
                };
                bodies.extend(body.map(|body| (index, body)));
            }
            let Some((keyword, body)) = around.filter(|_| code.symbol(index) == "yield") else {
                continue;
            };
            if code.starts_operand(index + 1) && !code.token(index + 1).starts_line {
                // Assignment binds exactly as `yield` does.
                self.stand_in([self.replace(index, format!("{UNKNOWN} ="))]);
                if generators.insert(body) {
                    self.generator(keyword, body, index);
                }
            } else if generators.contains(&body) {
                self.stand_in([self.replace(index, UNKNOWN)]);
            }
        }
    }

    fn generator(&mut self, keyword: usize, body: usize, first_yield: usize) {
        let returned = format!(";return {UNKNOWN}}}");
        self.stand_in(self.code.closing(body, "{").map(|end| self.replace(end, returned)));
        // The old `next()` returns the value itself, so callers may have to change too.
        let fix = Fix::new(Safety::Unsafe, "write `function*`", [self.insert_after(keyword, "*")]);
        let repair = Repair::from_level(Level::Es2015, fix);
        self.report(Form::LegacyGenerator, self.code.span(first_yield), [repair]);
    }

    fn function_of_body(&self, open: usize) -> Body {
        let code = self.code;
        match (code.symbol_before(open), code.symbol(open)) {
            ("=>", "{") => return Body::OfOtherFunction,
            (")", "{") => {}
            _ => return Body::None,
        }
        let name = code.partner(open - 1).wrapping_sub(1);
        match (code.symbol_before(name), code.symbol(name)) {
            (_, "if" | "for" | "each" | "while" | "switch" | "catch" | "with" | "let") => {
                Body::None
            }
            (_, "function") => Body::OfPlainFunction { keyword: name },
            ("function", word) if word != "*" => Body::OfPlainFunction { keyword: name - 1 },
            _ => Body::OfOtherFunction,
        }
    }

    /// `let (a = 1) { }` and `let (a = 1) a`
    pub(super) fn let_block(&mut self, keyword: usize) -> Option<()> {
        let code = self.code;
        let close = code.closing(keyword + 1, "(").filter(|&close| close > keyword + 2)?;
        let head = |text: &str| Edit::replace(code.spanning(keyword, keyword + 1), text);
        let mut repair = None;
        if code.symbol(close + 1) == "{" {
            self.stand_in([head("for (var "), self.replace(close, format!(";{UNKNOWN};)"))]);
            // An initialiser that names the outer variable of the same name would now throw.
            let body = Edit::replace(code.spanning(close, close + 1), ";");
            let fix =
                Fix::new(Safety::Unsafe, "declare it inside the block", [head("{ let "), body]);
            repair = Some(Repair::from_level(Level::Es2015, fix));
        } else {
            let last = self.expression_end(close + 1)?;
            self.expression_ends.insert(keyword, last);
            self.stand_in([
                head(&format!("{UNKNOWN}(function () {{ var ")),
                self.replace_between(close - 1, close + 1, "; return "),
                self.insert_after(last, "})"),
            ]);
        }
        self.report(Form::LetBlock, code.spanning(keyword, close), repair);
        Some(())
    }

    /// `new Runnable() { run: f }`, where the object is one more argument.
    pub(super) fn anonymous_class(&mut self, keyword: usize) -> Option<()> {
        let code = self.code;
        if code.kind(keyword + 1) != Kind::Word && code.symbol(keyword + 1) != "("
            || matches!(code.symbol(keyword + 1), "function" | "class")
            || code.symbol_before(keyword) == "extends"
        {
            return None;
        }
        let is_member = |&index: &usize| {
            matches!(code.symbol(index), "." | "[") || code.kind(index) == Kind::Property
        };
        let after_class = code.siblings(code.after(keyword + 1)).find(|index| !is_member(index))?;
        let arguments_end = code.closing(after_class, "(");
        let body = arguments_end.map_or(after_class, |close| close + 1);
        let end = code.closing(body, "{")?;
        // On a new line, a brace is more likely to open a block after a missing semicolon.
        if code.token(body).starts_line && code.symbol(body + 2) != ":" {
            return None;
        }
        let join = match arguments_end {
            Some(close) if close > after_class + 1 => self.replace_between(close - 1, body, ", "),
            Some(_) => self.replace_between(after_class, body, ""),
            None => self.replace_between(body - 1, body, "("),
        };
        let as_argument = [join, self.insert_after(end, ")")];
        self.stand_in(as_argument.clone());
        let extend = [
            self.insert_before(keyword + 1, "(Java.extend("),
            self.insert_after(after_class - 1, "))"),
        ];
        let extended = [&extend[..], &as_argument].concat();
        let repairs = [
            Repair::anywhere(Fix::new(Safety::Unsafe, "use `Java.extend`", extended))
                .only(When::OnGraalJs),
            Repair::anywhere(Fix::new(Safety::Safe, "pass the object as an argument", as_argument)),
        ];
        self.report(Form::AnonymousClass, code.spanning(keyword, body), repairs);
        Some(())
    }
}

enum Body {
    OfPlainFunction { keyword: usize },
    OfOtherFunction,
    None,
}
