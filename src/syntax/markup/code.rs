//! Puts the expressions of a page or component together as one script.
//!
//! Conditions become `if`, and the names that a loop or a slot declares become `let` in a block. The
//! script is parsed like any other, and its positions are then moved back to the markup.

use crate::diagnostic::Edit;
use crate::source::Span;
use crate::syntax::grammar::{Grammar, ParseAttempt};
use crate::syntax::rewrite::Rewritten;
use crate::syntax::{Editable, LimitError, PLACEHOLDER};

/// The label of a statement whose value the framework takes.
pub const PASSED_LABEL: &str = "$passed";

#[derive(Debug, Default)]
pub struct MarkupCode {
    parts: Vec<Part>,
}

#[derive(Debug)]
enum Part {
    Glue(&'static str),
    Fragment(Fragment),
}

/// A piece of code in the markup.
#[derive(Debug)]
pub(super) struct Fragment {
    pub span: Span,
    /// What is to be read in place of entities, placeholders and inner markup, in order.
    pub edits: Vec<Edit>,
    /// The quote that would end its attribute, or `UNQUOTED`.
    pub quote: Option<char>,
    form: Form,
}

/// What a fragment is to the markup around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Shown,
    Passed,
    /// Any number of values, which may be spread.
    Values,
    Iterated,
    /// A place that the framework reads and writes.
    Bound,
    Statements,
    /// The body of a function that gets an event.
    Handler,
    /// This and the next leave a block open.
    Condition,
    /// A function's name and parameters.
    Signature,
    /// A list of patterns, such as `{ id }, index`.
    Aliases,
    /// One pattern, which may have a type.
    Pattern,
    /// `total = a + b`
    Declarator,
}

impl Form {
    /// The code before and after a fragment. A line end closes a comment at the fragment's end.
    /// These spell out [`PASSED_LABEL`] and [`PLACEHOLDER`].
    fn wrapping(self) -> (&'static str, &'static str) {
        match self {
            Self::Shown => ("$passed:`${", "\n}`;"),
            Self::Passed => ("$passed:(", "\n);"),
            Self::Values => ("$passed:[", "\n];"),
            Self::Iterated => ("$passed:[...(", "\n)];"),
            Self::Bound => ("$passed:()=>{(", "\n)||=__placeholder};"),
            // With an empty statement at the end, the last call is not taken for a lost `return`.
            Self::Statements => ("$passed:()=>{", "\n;;};"),
            Self::Handler => ("$passed:(function(event,evt){", "\n});"),
            Self::Condition => ("if(", "\n){"),
            Self::Signature => ("function ", "\n{"),
            Self::Aliases => ("let[", "\n]=__placeholder;"),
            Self::Pattern => ("let ", "\n=__placeholder;"),
            Self::Declarator => ("let ", "\n;"),
        }
    }

    fn declares(self) -> bool {
        matches!(self, Self::Signature | Self::Aliases | Self::Pattern | Self::Declarator)
    }
}

impl Fragment {
    pub fn new(form: Form, span: Span) -> Self {
        Self { span, edits: Vec::new(), quote: None, form }
    }

    /// A name that the markup spells in a tag or in an attribute's name, where no fix may change it.
    pub fn name(form: Form, span: Span, name: &str) -> Self {
        Self { edits: vec![Edit::replace(span, name)], ..Self::new(form, span) }
    }

    fn write(&self, text: &str, is_read: bool, out: &mut Rewritten) {
        let (before, after) = self.form.wrapping();
        // Code that is not in the file must not seem to start where a fix could go.
        let outside = text.floor_char_boundary((self.span.start as usize).saturating_sub(1));
        out.push(before, Span::at(outside as u32));
        match self.form {
            _ if is_read => out.copy_edited(text, self.span, &self.edits),
            Form::Signature => out.push(&format!("{PLACEHOLDER}()"), self.span),
            _ => out.push(PLACEHOLDER, self.span),
        }
        out.push(after, Span::at(self.span.end));
    }

    fn parses(&self, text: &str, grammar: Grammar) -> bool {
        let mut alone = Rewritten::default();
        self.write(text, true, &mut alone);
        if matches!(self.form, Form::Condition | Form::Signature) {
            alone.push("}", Span::at(self.span.end));
        }
        alone.read(grammar).is_ok_and(|attempt| attempt.script.is_some())
    }
}

/// What came of parsing a file's markup.
pub(in crate::syntax) struct ReadCode {
    pub attempt: ParseAttempt,
    pub editable: Vec<Editable>,
    /// The fragments that are not code, each with whether it declares names.
    pub unread: Vec<(Span, bool)>,
}

impl MarkupCode {
    pub fn is_empty(&self) -> bool {
        self.fragments().next().is_none()
    }

    pub(super) fn glue(&mut self, text: &'static str) {
        self.parts.push(Part::Glue(text));
    }

    pub(super) fn add(&mut self, fragment: Fragment) {
        self.parts.push(Part::Fragment(fragment));
    }

    /// A fragment that does not parse is left out, and costs the others nothing.
    pub(in crate::syntax) fn read(
        &self,
        text: &str,
        grammar: Grammar,
    ) -> Result<ReadCode, LimitError> {
        let whole = self.read_without(text, grammar, |_| false)?;
        if whole.attempt.script.is_some() {
            return Ok(whole);
        }
        self.read_without(text, grammar, |fragment| !fragment.parses(text, grammar))
    }

    fn read_without(
        &self,
        text: &str,
        grammar: Grammar,
        is_left_out: impl Fn(&Fragment) -> bool,
    ) -> Result<ReadCode, LimitError> {
        let (mut script, mut editable, mut unread) = (Rewritten::default(), Vec::new(), Vec::new());
        let mut last_end = 0;
        for part in &self.parts {
            match part {
                Part::Glue(glue) => script.push(glue, Span::at(last_end)),
                Part::Fragment(fragment) => {
                    let is_read = !is_left_out(fragment);
                    fragment.write(text, is_read, &mut script);
                    match is_read {
                        true => editable.extend(Editable::between(
                            fragment.span,
                            &fragment.edits,
                            fragment.quote,
                        )),
                        false => unread.push((fragment.span, fragment.form.declares())),
                    }
                    last_end = fragment.span.end;
                }
            }
        }
        Ok(ReadCode { attempt: script.read(grammar)?, editable, unread })
    }

    /// From its first fragment to its last.
    pub(in crate::syntax) fn extent(&self) -> Span {
        let spans = self.fragments().map(|it| it.span);
        spans.reduce(|a, b| Span::new(a.start.min(b.start), a.end.max(b.end))).unwrap_or_default()
    }

    fn fragments(&self) -> impl Iterator<Item = &Fragment> {
        self.parts.iter().filter_map(|part| match part {
            Part::Fragment(fragment) => Some(fragment),
            Part::Glue(_) => None,
        })
    }
}

/// The edits that decode the character references in an attribute or in text.
pub(super) fn entities(text: &str, span: Span) -> Vec<Edit> {
    let code = &text[span.range()];
    let decode = |(at, _): (usize, &str)| {
        let name = &code[at + 1..][..code[at + 1..].bytes().take(10).position(|it| it == b';')?];
        let character = match name {
            "amp" => '&',
            "lt" => '<',
            "gt" => '>',
            "quot" => '"',
            "apos" => '\'',
            "nbsp" => '\u{a0}',
            _ => char::from_u32(match name.strip_prefix("#x") {
                Some(digits) => u32::from_str_radix(digits, 16).ok()?,
                None => name.strip_prefix('#')?.parse().ok()?,
            })?,
        };
        let start = span.start as usize + at;
        Some(Edit::replace(Span::from(start..start + name.len() + 2), character.to_string()))
    };
    code.match_indices('&').filter_map(decode).collect()
}
