//! The patterns of tsconfig.json and of workspaces.

use std::path::{Path, PathBuf};

use gix_glob::wildmatch::Mode;

use crate::source::normalize;

const WILDCARDS: [char; 2] = ['*', '?'];

pub(super) struct Glob {
    /// As far as the pattern has no wildcard.
    pub base: PathBuf,
    /// What follows, with `/` between its parts.
    pub rest: String,
}

impl Glob {
    pub fn new(directory: &Path, pattern: &str) -> Self {
        let split = match pattern.find(WILDCARDS) {
            Some(wildcard) => pattern[..wildcard].rfind('/').map_or(0, |slash| slash + 1),
            None => pattern.len(),
        };
        let (plain, rest) = pattern.split_at(split);
        Self {
            base: normalize(&directory.join(plain)),
            rest: rest.trim_end_matches('/').to_owned(),
        }
    }

    pub fn matches(&self, path: &Path) -> bool {
        let Ok(inside) = path.strip_prefix(&self.base) else { return false };
        fits(&self.rest, &inside.to_string_lossy().replace('\\', "/"))
    }

    /// Whether it matches the path or a directory that holds it.
    pub fn covers(&self, path: &Path) -> bool {
        let mut places = path.ancestors().take_while(|it| it.starts_with(&self.base));
        places.any(|place| self.matches(place))
    }

    /// TypeScript takes a last part with no wildcard and no dot for a directory.
    pub fn includes(&self, path: &Path) -> bool {
        let last = self.rest.rsplit('/').next().unwrap_or_default();
        let names_files = last != "**" && (last.contains(WILDCARDS) || last.contains('.'));
        if names_files { self.matches(path) } else { self.covers(path) }
    }
}

pub(super) fn fits(pattern: &str, text: &str) -> bool {
    gix_glob::wildmatch(pattern.into(), text.into(), Mode::NO_MATCH_SLASH_LITERAL)
}

/// Of a table whose keys may have one `*`, the entry that fits best, with what its `*` stands for.
pub(super) fn best_match<'t, 's, T>(
    table: impl IntoIterator<Item = (&'t String, T)>,
    specifier: &'s str,
) -> Option<(T, Option<&'s str>)> {
    let fitting = table.into_iter().filter_map(|(key, value)| match key.split_once('*') {
        None => (key == specifier).then_some(((usize::MAX, 0), value, None)),
        Some((before, after)) => {
            let starred = specifier.strip_prefix(before)?.strip_suffix(after)?;
            Some(((before.len(), after.len()), value, Some(starred)))
        }
    });
    fitting.max_by_key(|(rank, ..)| *rank).map(|(_, value, starred)| (value, starred))
}
