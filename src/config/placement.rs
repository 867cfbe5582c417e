//! What a file's place in its package says about its job.

use std::path::Path;

use crate::knowledge::{
    BENCHMARK_WORDS, CLIENT_WORDS, SERVED_FOLDERS, SOURCE_FOLDERS, STUB_WORDS, SUPPORT_WORDS,
    TEMPLATE_FOLDERS, TEST_WORDS, TOOLING_WORDS, WordList,
};
use crate::words::words_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Placement {
    /// A test, or a file that sets tests up.
    Test,
    /// A build script or a tool's configuration.
    Tooling,
    /// Served to a browser.
    Client,
    /// At the top of the package, or in one of the usual directories for its code.
    Source,
    Other,
}

impl Placement {
    /// Whether the file is in a directory that web servers hand out as it is.
    pub fn is_served(path: &Path, root: &Path) -> bool {
        let mut parts = below(root, path).iter();
        parts.any(|part| SERVED_FOLDERS.iter().any(|served| part == served))
    }

    /// Whether the path names a file that supports tests without being one.
    pub fn supports_tests(path: &Path, root: &Path) -> bool {
        let name = Path::new(path.file_name().unwrap_or_default());
        has_any_word(below(root, path), &STUB_WORDS)
            || has_any_word(name, &TEST_WORDS) && has_any_word(name, &SUPPORT_WORDS)
    }

    pub fn is_among_assets(path: &Path, root: &Path) -> bool {
        let mut parts = below(root, path).iter();
        parts.any(|part| {
            CLIENT_WORDS.iter().chain(SERVED_FOLDERS.iter()).any(|it| part.eq_ignore_ascii_case(it))
        })
    }

    pub fn is_among_templates(path: &Path, root: &Path) -> bool {
        let mut parts = below(root, path).iter();
        parts.any(|part| TEMPLATE_FOLDERS.has(&part.to_string_lossy().to_ascii_lowercase()))
    }

    pub fn is_benchmark(path: &Path, root: &Path) -> bool {
        has_any_word(below(root, path), &BENCHMARK_WORDS)
    }

    pub fn of(path: &Path, root: &Path) -> Self {
        let relative = below(root, path).with_extension("");
        let text = relative.to_string_lossy();
        let has_word = |known: &WordList| {
            let mut words = text.split(|c: char| !c.is_ascii_alphanumeric());
            words.any(|word| known.has_word(word))
        };
        let is_in_source = relative.components().nth(1).is_none()
            || SOURCE_FOLDERS.iter().any(|directory| relative.starts_with(directory));
        if has_word(&TEST_WORDS) || ["Test", "Tests", "Spec"].iter().any(|end| text.ends_with(end))
        {
            Self::Test
        } else if has_word(&TOOLING_WORDS) || text.starts_with('.') {
            Self::Tooling
        } else if has_word(&CLIENT_WORDS) {
            Self::Client
        } else if is_in_source {
            Self::Source
        } else {
            Self::Other
        }
    }
}

fn below<'a>(root: &Path, path: &'a Path) -> &'a Path {
    path.strip_prefix(root).unwrap_or(path)
}

fn has_any_word(path: &Path, known: &WordList) -> bool {
    let text = path.to_string_lossy();
    words_of(&text).any(|word| known.has_word(word))
}
