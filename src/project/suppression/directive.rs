//! Reads a comment that is meant to silence jsvet, however it is spelt.

use super::rule_names::Correction;
use crate::words::{closest, words_of};

pub const IGNORE_DIRECTIVE: &str = "jsvet-ignore";
pub(super) const IGNORE_FILE_DIRECTIVE: &str = "jsvet-ignore-file";

const TOOL: &str = "jsvet";

pub(super) struct Directive<'a> {
    /// All that comes before the reason.
    pub head: &'a str,
    /// With any punctuation that joins it to the first name.
    pub keyword: &'a str,
    pub extent: Extent,
    pub names: Vec<&'a str>,
    /// A reason follows the head with no `--` before it.
    pub has_stray_reason: bool,
}

/// What the keyword asks for, in the linter whose form it has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// The line beside the comment, or else the next.
    Line,
    SameLine,
    NextLine,
    File,
    /// From here on.
    Start,
    End,
}

impl<'a> Directive<'a> {
    pub fn parse(body: &'a str) -> Option<Self> {
        let after_sign = body.strip_prefix('@').unwrap_or(body);
        let (tool, rest) = after_sign.split_at_checked(TOOL.len())?;
        if !tool.eq_ignore_ascii_case(TOOL) {
            return None;
        }
        let verb = rest.trim_start_matches(['-', '_', ':', ' ']);
        let is_spaced = rest[..rest.len() - verb.len()].contains(' ');
        let verb = verb.split("--").next().unwrap_or(verb);
        let list =
            verb.trim_start_matches(|it: char| it.is_alphabetic() || matches!(it, '-' | '_'));
        let written = &verb[..verb.len() - list.len()];
        let Some(extent) = extent_of(written, is_spaced) else { return Self::parse_levels(body) };
        let may_be_prose = is_spaced || written.ends_with("ed") || written.ends_with("es");
        let list = list.trim_start_matches([':', '=', '[', '(']);
        let offset = |part: &str| part.as_ptr().addr() - body.as_ptr().addr();
        let keyword = &body[..offset(list)];

        let words = Vec::from_iter(words(list));
        let (names, reason) = words.split_at(count_names(&words, list));
        // Words such as "jsvet ignore lists are long" are prose, and `jsvet-ignore.js` is a file.
        let is_attached = list.starts_with(['.', '/', '\'', '`']);
        if is_attached || may_be_prose && !words.is_empty() && !names.iter().any(|it| is_known(it))
        {
            return None;
        }
        let end = match (reason.first(), names.last()) {
            (Some(first), _) => offset(first),
            (None, Some(last)) => {
                let end = offset(last) + last.len();
                body.len() - body[end..].trim_start_matches([']', ')', '"', '\'']).len()
            }
            (None, None) => keyword.len(),
        };
        // A bracket or a quote before the reason is a part of it.
        let head = &body[..end];
        let head =
            if reason.is_empty() { head } else { head.trim_end_matches(['(', '[', '"', '\'']) };
        let (names, has_stray_reason) = (names.to_vec(), !reason.is_empty());
        Some(Self { head, keyword, extent, names, has_stray_reason })
    }

    /// ESLint's way to turn rules off for a file: `jsvet no-undef: off`.
    fn parse_levels(body: &'a str) -> Option<Self> {
        let head = body.split("--").next().unwrap_or(body).trim_end();
        let entries = head.split_once(' ')?.1.split(',');
        let names = entries.map(|it| names(name_turned_off(it)?).next().filter(|it| is_known(it)));
        let names = names.collect::<Option<_>>()?;
        Some(Self { head, keyword: head, extent: Extent::File, names, has_stray_reason: false })
    }

    pub fn is_spelt_right(&self) -> bool {
        matches!(self.keyword, IGNORE_DIRECTIVE | IGNORE_FILE_DIRECTIVE)
    }
}

/// A verb after a space is prose unless it is spelt exactly: "jsvet ignores".
fn extent_of(verb_and_more: &str, is_spaced: bool) -> Option<Extent> {
    const VERBS: [&str; 10] = [
        "ignore", "disable", "enable", "suppress", "skip", "allow", "expect", "off", "nocheck",
        "noqa",
    ];
    let words = Vec::from_iter(words_of(verb_and_more)).join("-").to_ascii_lowercase();
    let words = words.strip_prefix("lint-").unwrap_or(&words);
    let (written, more) = words.split_once('-').unwrap_or((words, ""));
    let mistyped = || closest(written, VERBS[..2].iter().copied()).filter(|_| !is_spaced);
    let verb = VERBS.into_iter().find(|&verb| verb == written).or_else(mistyped)?;
    let endings = ["line", "nextline", "file", "start"];
    let more = more.replace('-', "");
    let more = endings.into_iter().find(|&it| closest(&more, [it]).is_some()).unwrap_or(&more);
    Some(match (verb, more) {
        ("enable", "" | "line" | "nextline" | "file") | (_, "end") => Extent::End,
        (_, "line" | "thisline" | "sameline") => Extent::SameLine,
        (_, "next" | "nextline") => Extent::NextLine,
        (_, "file" | "all") | ("nocheck", "") => Extent::File,
        (_, "start" | "begin") | ("disable" | "off", "") => Extent::Start,
        (_, "" | "error" | "rule") => Extent::Line,
        _ => return None,
    })
}

/// The names in another linter's comment.
pub(super) fn names(list: &str) -> impl Iterator<Item = &str> {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | '"' | '\'' | '*');
    list.split(is_separator).filter(|name| !name.is_empty())
}

/// The rule of an entry such as `no-undef: "off"` in an `/* eslint */` comment.
pub(super) fn name_turned_off(entry: &str) -> Option<&str> {
    let (name, level) = entry.split_once(':')?;
    let level = level.trim_matches(|c: char| !c.is_ascii_alphanumeric());
    (matches!(level, "off" | "0") && names(name).next().is_some()).then_some(name)
}

fn words(list: &str) -> impl Iterator<Item = &str> {
    let words = names(list).flat_map(|word| word.split([':', ';', '[', ']', '(', ')']));
    words.filter(|word| word.contains(char::is_alphanumeric))
}

/// How many of the words of `list` are names, right or wrong. The rest are a reason.
fn count_names(words: &[&str], list: &str) -> usize {
    let starts_reason = |(index, &word): (usize, &&str)| {
        let (before, rest) = list.split_at(word.as_ptr().addr() - list.as_ptr().addr());
        let before = before.trim_end_matches(|it: char| it.is_whitespace() || "\"'*".contains(it));
        let is_last = index + 1 == words.len();
        let is_item = is_last || rest[word.len()..].trim_start().starts_with([',', ':']);
        let is_compound = word.contains(['-', '/']);
        let is_marked_off =
            index > 0 && !before.ends_with(|it: char| it.is_alphanumeric() || it == ',');
        // A family's name is also a plain word, as in "host provides it".
        let starts_list = || index == 0 || words.get(index + 1).is_some_and(|it| is_known(it));
        if is_known(word) && (is_compound || word.contains(char::is_uppercase)) {
            return false;
        }
        let precedes_rule = || words.get(1).is_some_and(|it| it.contains('-') && is_known(it));
        is_marked_off
            || !(is_item
                || is_known(word) && (before.ends_with(',') || starts_list())
                || is_compound && starts_list()
                || index == 0 && precedes_rule())
    };
    words.iter().enumerate().position(starts_reason).unwrap_or(words.len())
}

fn is_known(word: &str) -> bool {
    Correction::of(word, &[]).is_some()
}
