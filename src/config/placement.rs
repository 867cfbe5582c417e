//! What a file's place in its package says about its job.

use std::path::Path;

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
