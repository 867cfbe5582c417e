//! Valid syntax that swc refuses. Each form is known by the place where the parser stops, and gets a
//! stand-in: edits that give code with the same names and scopes, which swc does read.

use super::PLACEHOLDER;
use super::grammar::Grammar;
use super::language::Language;
use super::scanner::{Code, Kind};
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::words::{leading_name, trailing_name};

/// The stand-in for the form that the parser stopped in, at `refused`, if that is a known one.
pub(super) fn stand_in(
    grammar: Grammar,
    text: &str,
    script: Span,
    refused: Span,
) -> Option<Vec<Edit>> {
    let stop = Stop { text: &text[..script.end as usize], script, at: refused.start as usize };
    let is_typed = grammar.language != Language::JavaScript;
    let is_flow = grammar.language == Language::Flow;
    let is_typescript = is_typed && !is_flow;
    let forms: [(bool, Form); _] = [
        (true, using_in_for),
        (!is_typescript, decorated_properties),
        (!is_typescript && grammar.extensions.function_bind, function_bind),
        (is_typed, doubled_angle),
        (is_typescript, late_declare),
        (is_typescript, decorated_abstract_class),
        (is_typescript, private_name_in_type),
        (is_flow || grammar.language == Language::Declarations, function_as_type),
        (is_flow, call_property),
        (is_flow, joined_operator),
        (is_flow, variance_word),
        (is_flow, hook_type),
    ];
    forms.iter().filter(|(applies, _)| *applies).find_map(|(_, form)| form(stop))
}

type Form = fn(Stop) -> Option<Vec<Edit>>;

/// A place in a script. `text` ends where the script does.
#[derive(Clone, Copy)]
struct Stop<'a> {
    text: &'a str,
    script: Span,
    at: usize,
}

impl<'a> Stop<'a> {
    fn rest(self) -> &'a str {
        &self.text[self.at..]
    }

    /// The code before it, without white space and block comments at the end.
    fn before(self) -> &'a str {
        let mut code = self.text[self.script.start as usize..self.at].trim_end();
        while let Some(start) = code.strip_suffix("*/").and_then(|it| it.rfind("/*")) {
            code = code[..start].trim_end();
        }
        code
    }

    /// The start of the token before it, if that is one of `tokens`.
    fn after(self, tokens: &[&str]) -> Option<Self> {
        let (before, name) = (self.before(), trailing_name(self.before()));
        let is_there =
            |it: &&&str| if name.is_empty() { before.ends_with(**it) } else { name == **it };
        tokens.iter().find(is_there).map(|token| self.at_end_of(before, token.len()))
    }

    /// The start of the name before it.
    fn after_name(self) -> Option<Self> {
        let name = trailing_name(self.before());
        (!name.is_empty()).then(|| self.at_end_of(self.before(), name.len()))
    }

    fn at_end_of(self, before: &str, length: usize) -> Self {
        Self { at: self.script.start as usize + before.len() - length, ..self }
    }

    fn word(self) -> &'a str {
        leading_name(self.rest())
    }

    fn replace(self, length: usize, with: &str) -> Edit {
        Edit::replace(Span::from(self.at..self.at + length), with)
    }

    fn replace_word(self, with: &str) -> Edit {
        self.replace(self.word().len(), with)
    }

    /// Parts an operator after its first character.
    fn split(self) -> Edit {
        Edit::insert(self.at as u32 + 1, " ")
    }

    /// The tokens from here on.
    fn scan(self) -> Code<'a> {
        Code::scan(self.text, Span::new(self.at as u32, self.script.end))
    }
}

/// `for (using cursor = open(); ; )`
fn using_in_for(stop: Stop) -> Option<Vec<Edit>> {
    // A variable called `of` is first taken for the keyword.
    let name = stop.after(&["of"]).filter(|_| stop.rest().starts_with(['=', ':'])).unwrap_or(stop);
    let using = name.after(&["using"]).filter(|_| !name.word().is_empty())?;
    let first = using.after(&["await"]).unwrap_or(using);
    first.after(&["("])?.after(&["for"])?;
    Some(vec![first.replace(using.at + "using".len() - first.at, "const")])
}

/// `{ @computed('a') total() {} }`, as Babel's legacy decorators allow. Each becomes a property.
fn decorated_properties(stop: Stop) -> Option<Vec<Edit>> {
    if !stop.rest().starts_with('@') {
        return None;
    }
    let code = stop.scan();
    let mut edits = Vec::new();
    for sign in code.siblings(0).filter(|&it| code.symbol(it) == "@") {
        let last = end_of_path(&code, sign + 1);
        if code.kind(last) != Kind::Property {
            break;
        }
        let last = code.closing(last + 1, "(").unwrap_or(last);
        // With no member after it, this is a template's placeholder or a slip.
        if !matches!(code.kind(last + 1), Kind::Word | Kind::Literal)
            && !matches!(code.symbol(last + 1), "@" | "*" | "[")
        {
            break;
        }
        edits.push(Edit::replace(code.span(sign), format!("{PLACEHOLDER}:")));
        edits.push(Edit::insert(code.span(last).end, ","));
    }
    (!edits.is_empty()).then_some(edits)
}

/// `::this.save` gives the function, and `list::map(f)` calls one that is not known.
fn function_bind(stop: Stop) -> Option<Vec<Edit>> {
    // The first colon may have been taken for that of a label or a conditional.
    let is_second = stop.rest().starts_with(':') && stop.text[..stop.at].ends_with(':');
    let sign = Stop { at: stop.at - usize::from(is_second), ..stop };
    if !sign.rest().starts_with("::") {
        return None;
    }
    let mut edits = Vec::new();
    let has_object = match sign.after_name() {
        Some(name) => name.scan().ends_operand(0),
        None => sign.after(&[")", "]", "'", "\"", "`"]).is_some(),
    };
    if has_object {
        let callee = sign.scan();
        let last = Some(end_of_path(&callee, 1)).filter(|&it| callee.kind(it) != Kind::End)?;
        edits.push(Edit::insert(callee.span(callee.after(last) - 1).end, "]"));
    }
    edits.push(sign.replace("::".len(), if has_object { "[" } else { " " }));
    Some(edits)
}

/// The last name of `a.b.c`.
fn end_of_path(code: &Code, first: usize) -> usize {
    (first..).step_by(2).find(|name| code.symbol(name + 1) != ".").unwrap_or(first)
}

/// In `f?.<<T>() => T>()`, the second `<` starts a generic function's type.
fn doubled_angle(stop: Stop) -> Option<Vec<Edit>> {
    let parameters = stop.rest().strip_prefix("<<")?.trim_start();
    let after = parameters[leading_name(parameters).len()..].trim_start();
    let is_type = after.starts_with(['>', ',', ':', '=']) || !leading_name(after).is_empty();
    is_type.then(|| vec![stop.split()])
}

/// In `??string` and `a: *= 1`, the operator is two tokens.
fn joined_operator(stop: Stop) -> Option<Vec<Edit>> {
    ["??", "*="].iter().any(|it| stop.rest().starts_with(it)).then(|| vec![stop.split()])
}

/// `static declare table: string`
fn late_declare(stop: Stop) -> Option<Vec<Edit>> {
    let modifier = stop.after(&["declare"]).filter(|_| !stop.rest().starts_with('{'))?;
    modifier.after(&["static", "readonly", "abstract"])?;
    Some(vec![modifier.replace_word("")])
}

/// `export @sealed abstract class A {}` is read as a class and an export of its name.
fn decorated_abstract_class(stop: Stop) -> Option<Vec<Edit>> {
    let after = stop.rest().strip_prefix("abstract")?.trim_start().strip_prefix("class")?;
    let name = leading_name(after.trim_start());
    let export = Stop { at: stop.script.start as usize + stop.before().rfind("export")?, ..stop };
    let (keywords, _) = stop.text[export.at..stop.at].split_once('@')?;
    let list = match keywords["export".len()..].trim() {
        "" => format!("export {{ {name} }};"),
        "default" => format!("export {{ {name} as default }};"),
        _ => return None,
    };
    Some(vec![export.replace(keywords.len(), &list)])
}

/// `typeof this.#count`
fn private_name_in_type(stop: Stop) -> Option<Vec<Edit>> {
    stop.after(&["."]).filter(|_| stop.rest().starts_with('#'))?;
    Some(vec![stop.replace("#".len(), PLACEHOLDER)])
}

/// `done: function`, which the compilers parse as the name of a type.
fn function_as_type(stop: Stop) -> Option<Vec<Edit>> {
    stop.after(&[":", "|", "<"]).filter(|_| stop.word() == "function")?;
    Some(vec![stop.replace_word("any")])
}

/// `declare class Counter { (): number }`
fn call_property(stop: Stop) -> Option<Vec<Edit>> {
    let before = stop.before();
    let line = before[..before.rfind("class ")?].rsplit(['\n', ';', '}']).next()?;
    let is_declared = line.split_whitespace().any(|word| word == "declare");
    (is_declared && stop.rest().starts_with(['(', '<'])).then(|| vec![stop.replace(0, PLACEHOLDER)])
}

/// `{ writeonly a: T }` and `[readonly a: T]`
fn variance_word(stop: Stop) -> Option<Vec<Edit>> {
    const WORDS: [&str; 2] = ["readonly", "writeonly"];
    // The parser stops at the word, or at one of the next tokens.
    let start = stop.after(&["?"]).unwrap_or(stop);
    let mut words = std::iter::successors(Some(start), |it| it.after_name()).take(3);
    words.find(|it| WORDS.contains(&it.word())).map(|word| vec![word.replace_word("")])
}

/// `type UseName = hook (id: string) => string`
fn hook_type(stop: Stop) -> Option<Vec<Edit>> {
    let keyword = stop.after_name()?.after(&["("])?.after(&["hook"])?;
    stop.rest().starts_with([':', '?']).then(|| vec![keyword.replace_word("")])
}
