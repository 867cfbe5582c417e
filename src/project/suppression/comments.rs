//! Reads `jsvet-ignore` comments, and those by which other tools are told that code is meant.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;
use memchr::{memchr2, memrchr2};

use super::directive::{Directive, Extent, name_turned_off, names};
use super::misspelling::Misspelling;
use super::{Subject, Suppression};
use crate::diagnostic::{Family, RuleInfo};
use crate::knowledge::BACKGROUND_PHRASES;
use crate::rules::{
    self, FLOATING_PROMISE, IMPLICIT_GLOBAL, MISSING_MEMBER, UNAWAITED_VALUE, UNDEFINED_VARIABLE,
};
use crate::source::Span;
use crate::syntax::{Comment, Parsed};

/// Bounds the search for the code that a comment stands above.
const MOST_STACKED_COMMENTS: usize = 256;

const WHOLE_FILE: Span = Span::new(0, u32::MAX);

/// Prose is read only if `may_drop_promises`, since that means searching every comment.
pub(super) fn read(text: &str, parsed: &Parsed, may_drop_promises: bool) -> Vec<Suppression> {
    let (comments, tags) = (&parsed.comments[..], &parsed.commented_tags[..]);
    let mut reader = Reader {
        text,
        comments,
        tags,
        entries: Vec::new(),
        disabled: Vec::new(),
        line: Span::at(0),
    };
    comments.iter().enumerate().for_each(|(index, &comment)| reader.read(index, comment));
    if may_drop_promises {
        (0..comments.len()).for_each(|index| reader.read_prose(index));
    }
    if !reader.disabled.is_empty() {
        reader.enable(u32::MAX, &matching_rules(""));
    }
    reader.entries
}

struct Reader<'a> {
    text: &'a str,
    comments: &'a [Comment],
    /// From each comment above a start tag to the end of that tag.
    tags: &'a [Span],
    entries: Vec<Suppression>,
    /// The rules that an `eslint-disable` has turned off so far, and where.
    disabled: Vec<(&'static RuleInfo, u32)>,
    /// The line last looked up, so that many comments on a long line search it once.
    line: Span,
}

impl Reader<'_> {
    fn read(&mut self, index: usize, comment: Comment) {
        let body = comment.body(self.text).trim_start_matches([' ', '\t', '\r', '\n', '*', '/']);
        if !body.starts_with(['j', 'J', 'e', 'o', 'b', 'd', '@']) {
            return;
        }
        if let Some(directive) = Directive::parse(body) {
            return self.add_own(index, &directive);
        }
        let (keyword, rest) = body.split_at(body.find(char::is_whitespace).unwrap_or(body.len()));
        let list = rest.split("--").next().unwrap_or(rest);
        let foreign = keyword.strip_prefix("eslint").or_else(|| keyword.strip_prefix("oxlint"));
        match foreign {
            Some("-disable-line") => {
                let reach = self.line_at(comment.span.start);
                self.add_matching(matching_rules(list), reach);
            }
            Some("-disable-next-line") => {
                let next = self.line_at(comment.span.end).end;
                let reach = self.line_at(next);
                let reach = self.with_rest_of_tag(comment, reach);
                self.add_matching(matching_rules(list), reach);
            }
            Some("-disable") => self.disable(comment.span.start, &matching_rules(list)),
            Some("-enable") => self.enable(comment.span.start, &matching_rules(list)),
            Some("") if comment.block => {
                for name in list.split(',').filter_map(name_turned_off) {
                    self.add_matching(matching_rules(name), WHOLE_FILE);
                }
            }
            _ => self.read_other_tools(index, keyword, list),
        }
    }

    fn read_other_tools(&mut self, index: usize, keyword: &str, list: &str) {
        let start = self.comments[index].span.start;
        // Biome's reason follows a colon, and its `lint` alone stands for every rule.
        let of_biome = || match list.split(':').next().unwrap_or(list).trim() {
            "" => Vec::new(),
            "lint" => matching_rules(""),
            names => matching_rules(names),
        };
        let (rules, reach) = match keyword.trim_end_matches(':') {
            "@ts-expect-error" | "@ts-ignore" => (
                vec![UNDEFINED_VARIABLE, IMPLICIT_GLOBAL, MISSING_MEMBER],
                self.next_code_line(index),
            ),
            "biome-ignore" => (of_biome(), self.next_code_line(index)),
            "biome-ignore-all" => (of_biome(), WHOLE_FILE),
            "biome-ignore-start" => return self.disable(start, &of_biome()),
            "biome-ignore-end" => return self.enable(start, &of_biome()),
            "deno-lint-ignore" => (matching_rules(list), self.next_code_line(index)),
            "deno-lint-ignore-file" => (matching_rules(list), WHOLE_FILE),
            _ => return,
        };
        self.add_matching(rules, reach);
    }

    /// A remark such as "fire and forget" says as much as `void` does.
    fn read_prose(&mut self, index: usize) {
        static PHRASES: LazyLock<AhoCorasick> = LazyLock::new(|| {
            let phrases = BACKGROUND_PHRASES.iter().map(|phrase| phrase.replace('_', " "));
            let mut builder = AhoCorasick::builder();
            builder.ascii_case_insensitive(true).build(phrases).expect("a few short phrases fit")
        });
        let comment = self.comments[index];
        let is_documentation = self.text[comment.span.range()].starts_with("/**");
        if !is_documentation && PHRASES.is_match(comment.body(self.text)) {
            let reach = self.line_meant(index);
            self.add_matching(vec![FLOATING_PROMISE, UNAWAITED_VALUE], reach);
        }
    }

    fn add_own(&mut self, index: usize, directive: &Directive) {
        let comment = self.comments[index];
        let reach =
            if directive.extent == Extent::File { WHOLE_FILE } else { self.line_meant(index) };
        let span_of = |part: &str| {
            let start = part.as_ptr().addr() - self.text.as_ptr().addr();
            Span::from(start..start + part.len())
        };
        if let Some(misspelling) = Misspelling::of(directive, self.stands_alone(comment)) {
            let (span, removal) = (span_of(directive.head), Span::default());
            let subject = Subject::Misspelt(Box::new(misspelling));
            self.entries.push(Suppression { subject, reach, span, removal });
            if directive.is_spelt_right() {
                let is_named = |it: &&RuleInfo| directive.names.iter().any(|n| it.answers_to(n));
                let named = rules::catalog().iter().copied().filter(is_named);
                self.add_matching(named.collect(), reach);
            }
            return;
        }
        let spans: Vec<_> = directive.names.iter().copied().map(span_of).collect();
        if spans.is_empty() {
            let (span, removal) = (comment.span, Span::default());
            self.entries.push(Suppression { subject: Subject::Nothing, reach, span, removal });
        }
        for (index, &span) in spans.iter().enumerate() {
            let removal = match (spans[..index].last(), spans.get(index + 1)) {
                (_, Some(next)) => Span::new(span.start, next.start),
                (Some(previous), None) => Span::new(previous.end, span.end),
                (None, None) => self.with_its_space(comment),
            };
            let subject = Subject::Named(self.text[span.range()].to_owned());
            self.entries.push(Suppression { subject, reach, span, removal });
        }
    }

    fn add_matching(&mut self, rules: Vec<&'static RuleInfo>, reach: Span) {
        let (span, removal) = (Span::default(), Span::default());
        self.entries.push(Suppression { subject: Subject::Matching(rules), reach, span, removal });
    }

    /// What can go with a comment. Between two pieces of code it may be all that parts them, so
    /// there only its words do.
    fn with_its_space(&mut self, comment: Comment) -> Span {
        let Span { start, end } = comment.span;
        let (before, after) = (&self.text[..start as usize], &self.text[end as usize..]);
        let code_end = before.trim_end_matches([' ', '\t']).len() as u32;
        let ends_line = after.is_empty() || after.starts_with(['\n', '\r']);
        let line = self.line_at(start);
        if ends_line && code_end == line.start {
            Span::new(line.start, self.line_at(end).end)
        } else if ends_line || end <= line.end && after.starts_with([' ', '}']) {
            Span::new(code_end, end)
        } else {
            let words = comment.body(self.text).lines().next().unwrap_or_default();
            let start = start + if self.text[start as usize..].starts_with('<') { 4 } else { 2 };
            Span::new(start, start + words.len() as u32)
        }
    }

    fn disable(&mut self, offset: u32, rules: &[&'static RuleInfo]) {
        for rule in rules {
            if !self.disabled.iter().any(|(disabled, _)| disabled.name == rule.name) {
                self.disabled.push((rule, offset));
            }
        }
    }

    fn enable(&mut self, offset: u32, rules: &[&'static RuleInfo]) {
        let is_named = |entry: &mut (&RuleInfo, u32)| rules.iter().any(|r| r.name == entry.0.name);
        for (rule, start) in self.disabled.extract_if(.., is_named).collect::<Vec<_>>() {
            self.add_matching(vec![rule], Span::new(start, offset));
        }
    }

    /// A comment beside code means its own line. One that stands alone means the next line that
    /// is not just another comment.
    fn line_meant(&mut self, index: usize) -> Span {
        if !self.stands_alone(self.comments[index]) {
            return self.line_at(self.comments[index].span.start);
        }
        self.next_code_line(index)
    }

    /// The first line after a comment that is not just another comment.
    fn next_code_line(&mut self, index: usize) -> Span {
        let mut last = self.comments[index];
        let mut next = self.line_at(last.span.end).end;
        for &comment in self.comments[index + 1..].iter().take(MOST_STACKED_COMMENTS) {
            if comment.span.start >= self.line_at(next).end || !self.stands_alone(comment) {
                break;
            }
            (last, next) = (comment, self.line_at(comment.span.end).end);
        }
        let line = self.line_at(next);
        self.with_rest_of_tag(last, line)
    }

    /// No comment can stand between attributes, so one above a tag covers them all.
    fn with_rest_of_tag(&self, comment: Comment, line: Span) -> Span {
        let found = self.tags.binary_search_by_key(&comment.span.start, |it| it.start);
        Span::new(line.start, found.map_or(line.end, |it| self.tags[it].end.max(line.end)))
    }

    fn stands_alone(&self, comment: Comment) -> bool {
        let before = self.text[..comment.span.start as usize].trim_end_matches([' ', '\t']);
        let after = self.text[comment.span.end as usize..].trim_start_matches([' ', '\t']);
        // In JSX a comment has to be wrapped in braces.
        let unwrapped = before.strip_suffix('{').zip(after.strip_prefix('}'));
        let (before, after) = unwrapped.unwrap_or((before, after));
        let is_line_end = |c: Option<char>| matches!(c, None | Some('\n' | '\r'));
        is_line_end(before.trim_end_matches([' ', '\t']).chars().next_back())
            && is_line_end(after.trim_start_matches([' ', '\t']).chars().next())
    }

    /// The line that holds `offset`, with its line end.
    fn line_at(&mut self, offset: u32) -> Span {
        if !(self.line.start..self.line.end).contains(&offset) {
            let (before, after) = self.text.as_bytes().split_at(offset as usize);
            let start = memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1);
            let length = memchr2(b'\n', b'\r', after).map_or(after.len(), |at| {
                at + if after[at..].starts_with(b"\r\n") { 2 } else { 1 }
            });
            self.line = Span::from(start..before.len() + length);
        }
        self.line
    }
}

/// The rules that stand for another linter's rules in `list`. An empty list means every rule about code.
fn matching_rules(list: &str) -> Vec<&'static RuleInfo> {
    match names(list).next() {
        None => rules::catalog().iter().copied().filter(|it| it.family != Family::Meta).collect(),
        Some(_) => {
            let counterparts =
                |name| rules::catalog().iter().copied().filter(move |it| it.stands_for(name));
            names(list).flat_map(counterparts).collect()
        }
    }
}
