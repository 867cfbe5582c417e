//! The patterns of `.gitignore` and `.gitattributes` files, matched as git matches them.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use gix_glob::pattern::Case;
use gix_glob::{Pattern, wildmatch};

use crate::source::Entry;

/// Patterns below one directory, each with what it says of a path. The last match wins.
pub struct PatternList<T> {
    base: PathBuf,
    case: Case,
    entries: Vec<(Pattern, T)>,
}

impl PatternList<bool> {
    /// Reads an ignore file. Each pattern says whether a path is ignored.
    pub fn of_ignore_file(base: &Path, text: &str, ignores_case: bool) -> Self {
        let lines = text.lines().filter(|line| !line.starts_with('#')).map(without_padding);
        let entries = lines.filter_map(gix_glob::parse).map(|pattern| {
            let is_ignored = !pattern.is_negative();
            (pattern, is_ignored)
        });
        let case = if ignores_case { Case::Fold } else { Case::Sensitive };
        Self { base: base.to_owned(), case, entries: entries.collect() }
    }
}

impl PatternList<Option<bool>> {
    /// Reads what an attributes file says of one attribute: set, unset, or left unspecified.
    pub fn of_attribute(
        base: &Path,
        text: &str,
        attribute: &str,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Self {
        let state = |word: &str| match word.split_once(attribute)? {
            ("-", "") | ("", "=false") => Some(Some(false)),
            ("!", "") => Some(None),
            ("", value) if value.is_empty() || value.starts_with('=') => Some(Some(true)),
            _ => None,
        };
        let entry = |line: &str| {
            let (pattern, words) = match line.strip_prefix('"') {
                Some(quoted) => quoted.split_once('"')?,
                None => line.split_once([' ', '\t'])?,
            };
            let state = words.split_ascii_whitespace().rev().find_map(state)?;
            Some((gix_glob::parse(pattern).filter(|_| is_wanted(pattern))?, state))
        };
        let lines = text.lines().map(str::trim).filter(|line| !line.starts_with(['#', '!']));
        let entries = lines.filter_map(entry).collect();
        Self { base: base.to_owned(), case: Case::Sensitive, entries }
    }
}

impl<T: Copy> PatternList<T> {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn verdict(&self, path: &Path, entry: Entry) -> Option<T> {
        let mut bytes =
            Cow::from(path.strip_prefix(&self.base).ok()?.as_os_str().as_encoded_bytes());
        if cfg!(windows) {
            bytes.to_mut().iter_mut().filter(|byte| **byte == b'\\').for_each(|byte| *byte = b'/');
        }
        let name_start = memchr::memrchr(b'/', &bytes).map(|slash| slash + 1);
        let matches = |(pattern, _): &&(Pattern, T)| {
            pattern.matches_repo_relative_path(
                (*bytes).into(),
                name_start,
                Some(entry == Entry::Directory),
                self.case,
                wildmatch::Mode::NO_MATCH_SLASH_LITERAL,
            )
        };
        let found = self.entries.iter().rfind(matches).filter(|_| !bytes.is_empty());
        found.map(|&(_, verdict)| verdict)
    }
}

/// Spaces at the end of a line do not count, unless a backslash protects the first.
fn without_padding(line: &str) -> &str {
    let trimmed = line.trim_end_matches(' ');
    let backslashes = trimmed.len() - trimmed.trim_end_matches('\\').len();
    &line[..line.len().min(trimmed.len() + backslashes % 2)]
}
