//! Says how a comment that is meant to silence jsvet should be written.

use super::directive::{Directive, Extent, IGNORE_DIRECTIVE, IGNORE_FILE_DIRECTIVE};
use super::rule_names::Correction;
use crate::diagnostic::{Diagnostic, Edit, Fix, Safety};
use crate::rules::UNUSED_SUPPRESSION;
use crate::source::Span;

/// A wrong keyword or a reason without its `--`. It is one finding, whatever else is wrong.
pub(super) struct Misspelling {
    wrong_keyword: Option<String>,
    extent: Extent,
    names: Vec<String>,
    has_stray_reason: bool,
    /// The right keyword, in the same place, covers the lines that this one asks for.
    is_in_place: bool,
    spans_lines: bool,
}

impl Misspelling {
    pub fn of(directive: &Directive, stands_alone: bool) -> Option<Self> {
        let &Directive { keyword, extent, has_stray_reason, head, .. } = directive;
        let wrong_keyword = (!directive.is_spelt_right()).then(|| keyword.to_owned());
        (wrong_keyword.is_some() || has_stray_reason).then(|| Self {
            wrong_keyword,
            extent,
            names: directive.names.iter().map(|&name| name.to_owned()).collect(),
            has_stray_reason,
            is_in_place: match extent {
                Extent::Line | Extent::File => true,
                Extent::SameLine | Extent::Start => !stands_alone,
                Extent::NextLine => stands_alone,
                Extent::End => false,
            },
            spans_lines: head.contains(['\n', '\r']),
        })
    }

    /// `in_reach` are the findings that the comment would cover.
    pub fn complaint(&self, head: Span, in_reach: &[Diagnostic]) -> Diagnostic {
        let message = match &self.wrong_keyword {
            Some(keyword) => format!("jsvet does not know `{keyword}`, so this silences nothing"),
            None if self.names.is_empty() => "this comment names no rule".to_owned(),
            None => "the reason needs `--` before it".to_owned(),
        };
        let (names, is_certain) = self.right_names(in_reach);
        let keyword =
            if self.extent == Extent::File { IGNORE_FILE_DIRECTIVE } else { IGNORE_DIRECTIVE };
        let right = format!("{keyword} {names}{}", if self.has_stray_reason { " -- " } else { "" });
        let shown = format!("{right}{}", if self.has_stray_reason { "reason" } else { "" });
        let help = match self.extent {
            _ if self.is_in_place => format!("write `{shown}`"),
            Extent::Start | Extent::End => format!(
                "there are no ranges: write `{shown}` for one line, or `{IGNORE_FILE_DIRECTIVE} \
                 {names}` for the file"
            ),
            _ => format!("write `{shown}` beside the code, or alone on the line above it"),
        };
        let is_certain = is_certain && self.is_in_place && !self.spans_lines;
        let complaint = Diagnostic::new(&UNUSED_SUPPRESSION, head, message).with_help(help);
        complaint.with_fixes(is_certain.then(|| respelling(head, &right)))
    }

    fn right_names(&self, in_reach: &[Diagnostic]) -> (String, bool) {
        let (mut names, mut are_certain) = (Vec::new(), !self.names.is_empty());
        for correction in self.names.iter().map(|name| Correction::of(name, in_reach)) {
            are_certain &= correction.as_ref().is_some_and(|it| it.is_certain);
            let right = match &correction {
                Some(Correction { names, is_certain: true, .. }) => &names[..],
                Some(Correction { names, .. }) => &names[..1],
                None => &["RULE"],
            };
            for name in right {
                if !names.contains(name) {
                    names.push(*name);
                }
            }
        }
        if names.is_empty() {
            names.push(in_reach.first().map_or("RULE", |found| found.rule.name));
        }
        (names.join(", "), are_certain)
    }
}

/// The complaint about one name in a comment that is otherwise right.
pub(super) fn unknown_name(name: &str, span: Span, in_reach: &[Diagnostic]) -> Diagnostic {
    let complaint =
        Diagnostic::new(&UNUSED_SUPPRESSION, span, format!("there is no rule called `{name}`"));
    let Some(Correction { names, is_certain, is_of_other_linter }) = Correction::of(name, in_reach)
    else {
        return complaint.with_help("`jsvet rules` lists the names; a reason goes after `--`");
    };
    let right = names.join(if is_certain { ", " } else { "` or `" });
    let help = if is_of_other_linter {
        format!("that is another linter's name: write `{right}`")
    } else {
        format!("did you mean `{right}`?")
    };
    complaint.with_help(help).with_fixes(is_certain.then(|| respelling(span, &right)))
}

fn respelling(span: Span, right: &str) -> Fix {
    Fix::new(Safety::Safe, format!("Write `{}`", right.trim_end()), [Edit::replace(span, right)])
}
