//! What a file's place in its package says about its job.

use std::path::Path;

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

const TEST_WORDS: &[&str] = &[
    "test", "tests", "spec", "specs", "e2e", "cy", "cypress", "mocks", "jest", "vitest", "testing",
];
/// Beside a word for tests, these name a file that supports them: `testUtils`, `jestSetup`.
const SUPPORT_WORDS: &[&str] = &["setup", "util", "utils", "helper", "helpers", "env", "globals"];
const STUB_WORDS: &[&str] =
    &["mock", "stub", "stubs", "fixture", "fixtures", "stories", "storybook"];
const BENCHMARK_WORDS: &[&str] = &["bench", "benches", "benchmark", "benchmarks", "perf"];
const TOOLING_WORDS: &[&str] = &["config", "conf", "gulpfile", "gruntfile", "scripts", "tools"];
const CLIENT_WORDS: &[&str] = &[
    "public",
    "static",
    "assets",
    "client",
    "browser",
    "frontend",
    "www",
    "web",
    "ui",
    "views",
    "template",
    "templates",
    "dom",
    "js",
];
pub const SERVED_DIRECTORIES: &[&str] = &["public", "static", "www", "wwwroot"];
const SOURCE_DIRECTORIES: &[&str] = &[
    "src",
    "lib",
    "bin",
    "server",
    "api",
    "cli",
    "commands",
    "controllers",
    "middleware",
    "models",
    "routes",
    "services",
];

impl Placement {
    /// Whether the file is in a directory that web servers hand out as it is.
    pub fn is_served(path: &Path, root: &Path) -> bool {
        let mut parts = path.strip_prefix(root).unwrap_or(path).iter();
        parts.any(|part| SERVED_DIRECTORIES.iter().any(|served| part == *served))
    }

    /// Whether the path names a file that supports tests without being one.
    pub fn supports_tests(path: &Path, root: &Path) -> bool {
        let name = Path::new(path.file_name().unwrap_or_default());
        has_any_word(path.strip_prefix(root).unwrap_or(path), STUB_WORDS)
            || has_any_word(name, TEST_WORDS) && has_any_word(name, SUPPORT_WORDS)
    }

    pub fn is_among_assets(path: &Path, root: &Path) -> bool {
        let mut parts = path.strip_prefix(root).unwrap_or(path).iter();
        parts.any(|part| {
            CLIENT_WORDS.iter().chain(SERVED_DIRECTORIES).any(|it| part.eq_ignore_ascii_case(it))
        })
    }

    pub fn is_benchmark(path: &Path, root: &Path) -> bool {
        has_any_word(path.strip_prefix(root).unwrap_or(path), BENCHMARK_WORDS)
    }

    pub fn of(path: &Path, root: &Path) -> Self {
        let relative = path.strip_prefix(root).unwrap_or(path).with_extension("");
        let text = relative.to_string_lossy();
        let has_word = |known: &[&str]| {
            let mut words = text.split(|c: char| !c.is_ascii_alphanumeric());
            words.any(|word| known.iter().any(|known| known.eq_ignore_ascii_case(word)))
        };
        let is_in_source = relative.components().nth(1).is_none()
            || SOURCE_DIRECTORIES.iter().any(|directory| relative.starts_with(directory));
        if has_word(TEST_WORDS) || ["Test", "Tests", "Spec"].iter().any(|end| text.ends_with(end)) {
            Self::Test
        } else if has_word(TOOLING_WORDS) || text.starts_with('.') {
            Self::Tooling
        } else if has_word(CLIENT_WORDS) {
            Self::Client
        } else if is_in_source {
            Self::Source
        } else {
            Self::Other
        }
    }
}

fn has_any_word(path: &Path, known: &[&str]) -> bool {
    let text = path.to_string_lossy();
    words_of(&text).any(|word| known.iter().any(|known| known.eq_ignore_ascii_case(word)))
}
