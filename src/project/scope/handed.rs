//! The names that a project's other text files hand to its scripts. This is the last resort for
//! whatever else is not understood, so it goes by the look of the text alone.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::knowledge::{BINDING_WORDS, HANDING_WORDS, MANIFEST_EXTENSIONS};
use crate::project::Project;
use crate::project::paths::has_extension;
use crate::source::{FileKind, Span};
use crate::syntax::{declared_names, markup, names_after, printed_text};
use crate::words::{leading_name, trailing_name, words_of};

/// A larger one is data, such as a lock file or a translation.
const LARGEST_MANIFEST: usize = 64 << 10;
/// How far before a string its call or its key is looked for.
const CONTEXT_BYTES: usize = 200;

impl Project {
    pub(super) fn handed_names(&self, root: &Path) -> FxHashSet<Box<str>> {
        let read = |path: &PathBuf| {
            let source = self.files.read(path).ok()?;
            Some(Vec::from_iter(names_in(path, source.text()).into_iter().map(Box::from)))
        };
        self.read_each(self.other_texts(root).iter().collect(), read)
            .into_iter()
            .flatten()
            .collect()
    }
}

fn names_in<'t>(path: &Path, text: &'t str) -> Vec<&'t str> {
    if has_extension(path, &MANIFEST_EXTENSIONS) {
        let is_bound = |&(at, name): &(usize, &str)| {
            let is_key = text[at + name.len() + 2..].trim_start().starts_with(':');
            !is_key && words_of(line_before(text, at)).any(|it| BINDING_WORDS.has_word(it))
        };
        let text = if text.len() <= LARGEST_MANIFEST { text } else { "" };
        return quoted_names(text).filter(is_bound).map(|it| it.1).collect();
    }
    let handed = quoted_names(text).filter(|&(at, _)| is_handed(&text[..at])).map(|it| it.1);
    let mut names = Vec::from_iter(handed);
    // A template's own scripts are parsed, and their local variables are no globals.
    match FileKind::of(path) {
        Some(kind @ FileKind::Template(engine)) => {
            let scripts = markup::read(text, kind).scripts.into_iter().map(|it| it.span);
            for rest in Span::from(0..text.len()).around(scripts) {
                names.extend(written_globals(&text[rest.range()]));
                // A part may be included inside another template's script.
                names.extend(printed_text(text, rest, engine).flat_map(declared_names));
            }
        }
        Some(_) => {}
        None => names.extend(written_globals(text)),
    }
    names
}

/// What a server's strings declare, where they are JavaScript.
fn written_globals(text: &str) -> impl Iterator<Item = &str> {
    let is_in_string =
        |&(at, _): &(usize, &str)| line_before(text, at).contains(['"', '\'', '`', '>']);
    let keywords = ["var ", "let ", "const ", "function "].into_iter();
    let declared = keywords.flat_map(move |it| text.match_indices(it).filter(is_in_string));
    let declared = declared.map(|(at, keyword)| leading_name(&text[at + keyword.len()..]));
    let scripts = text.split("<script").skip(1).filter_map(|it| Some(it.split_once("</script")?.0));
    let assigned = scripts.flat_map(|code| {
        code.match_indices('=').map(|(at, _)| trailing_name(code[..at].trim_end()))
    });
    declared.chain(assigned).chain(names_after(text, "window."))
}

/// Each string that is one name, with the offset of its quote.
fn quoted_names(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.match_indices(['"', '\'']).filter_map(|(at, quote)| {
        let name = leading_name(&text[at + 1..]);
        (!name.is_empty() && text[at + 1 + name.len()..].starts_with(quote)).then_some((at, name))
    })
}

/// Whether a string after this text is an argument of a function that hands names over, or is kept
/// in a constant for that.
fn is_handed(before: &str) -> bool {
    // `String VARIABLE_NAME = "orders";`
    if let Some(target) = before.trim_end_matches(' ').strip_suffix('=') {
        return words_of(trailing_name(target.trim_end_matches(' ')))
            .any(|it| BINDING_WORDS.has_word(it));
    }
    let mut open = 0;
    let recent = &before[before.ceil_char_boundary(before.len().saturating_sub(CONTEXT_BYTES))..];
    let bracket = recent.rmatch_indices(['(', ')', '[', ']', ';']).find(|&(_, sign)| {
        open += if matches!(sign, ")" | "]") { 1 } else { -1 };
        open < 0
    });
    let callee =
        bracket.filter(|it| it.1 == "(").map(|(at, _)| trailing_name(recent[..at].trim_end()));
    callee.is_some_and(|it| words_of(it).any(|word| HANDING_WORDS.has_word(word)))
}

fn line_before(text: &str, offset: usize) -> &str {
    let recent = &text[text.ceil_char_boundary(offset.saturating_sub(CONTEXT_BYTES))..offset];
    recent.rsplit('\n').next().unwrap_or(recent)
}
