//! What is known of tools, libraries and their conventions: the word lists of `data/lists`.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

macro_rules! lists {
    ($($name:ident = $file:literal,)*) => {$(
        pub static $name: WordList = WordList {
            text: include_str!(concat!("../data/lists/", $file, ".txt")),
            words: OnceLock::new(),
        };
    )*};
}

lists! {
    ASSET_FOLDERS = "asset-folders",
    AUTO_IMPORT_PACKAGES = "auto-import-packages",
    BACKGROUND_PHRASES = "background-phrases",
    BENCHMARK_PACKAGES = "benchmark-packages",
    CLOCK_METHODS = "clock-methods",
    DIALECT_LIBRARIES = "dialect-libraries",
    EFFECTFUL_PROPERTIES = "effectful-properties",
    EVENT_LOOP_CALLEES = "event-loop-callees",
    FAKE_CLOCK_METHODS = "fake-clock-methods",
    LEFTOVER_BUILTINS = "leftover-builtins",
    LIBRARY_FOLDERS = "library-folders",
    LIBRARY_PREFIXES = "library-prefixes",
    PAGE_LIBRARIES = "page-libraries",
    READ_ONLY_GLOBALS = "read-only-globals",
    RESULT_IGNORING_CALLEES = "result-ignoring-callees",
    SCRIPT_PLATFORMS = "script-platforms",
    TEMPLATE_EXTENSIONS = "template-extensions",
    TEMPLATE_FOLDERS = "template-folders",
    TEST_PACKAGES = "test-packages",
    THIRD_PARTY_FOLDERS = "third-party-folders",
    TOOL_FILES = "tool-files",
    TOOL_FOLDERS = "tool-folders",
    VENDOR_FOLDERS = "vendor-folders",
}

/// Words apart by white space. A line that starts with `#` is a comment.
pub struct WordList {
    text: &'static str,
    words: OnceLock<FxHashSet<&'static str>>,
}

impl WordList {
    pub fn has(&self, word: &str) -> bool {
        self.words.get_or_init(|| self.iter().collect()).contains(word)
    }

    pub fn iter(&self) -> impl Iterator<Item = &'static str> + use<> {
        let lines = self.text.lines().filter(|line| !line.starts_with('#'));
        lines.flat_map(str::split_ascii_whitespace)
    }
}
