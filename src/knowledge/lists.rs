//! The word lists of `data/lists`.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

macro_rules! lists {
    ($($name:ident = $file:literal,)*) => {$(
        pub static $name: WordList = WordList {
            text: include_str!(concat!("../../data/lists/", $file, ".txt")),
            words: OnceLock::new(),
        };
    )*};
}

lists! {
    ABORTING_VERBS = "aborting-verbs",
    ADOBE_PATHS = "adobe-paths",
    ASSERTION_WORDS = "assertion-words",
    ASSET_FOLDERS = "asset-folders",
    AUTO_IMPORT_PACKAGES = "auto-import-packages",
    BACKGROUND_PHRASES = "background-phrases",
    BENCHMARK_PACKAGES = "benchmark-packages",
    BENCHMARK_WORDS = "benchmark-words",
    BINDING_WORDS = "binding-words",
    BLADE_DIRECTIVES = "blade-directives",
    BLADE_VALUES = "blade-values",
    BROWSER_FIELDS = "browser-fields",
    BROWSER_KEYWORDS = "browser-keywords",
    BUNDLER_FILES = "bundler-files",
    BUNDLERS = "bundlers",
    CALLBACK_WORDS = "callback-words",
    CHECKING_WORDS = "checking-words",
    CLIENT_WORDS = "client-words",
    CLOCK_METHODS = "clock-methods",
    COMPILERS = "compilers",
    COMPLETION_NAMES = "completion-names",
    COMPONENT_LOOKALIKES = "component-lookalikes",
    COPY_FOLDERS = "copy-folders",
    COPYING_METHODS = "copying-methods",
    DIALECT_LIBRARIES = "dialect-libraries",
    DRIVER_PACKAGES = "driver-packages",
    EFFECTFUL_PROPERTIES = "effectful-properties",
    ENGINE_ARTIFACTS = "engine-artifacts",
    EVENT_LOOP_CALLEES = "event-loop-callees",
    EVERYDAY_MEMBERS = "everyday-members",
    EXPORT_DEFAULT_FROM_PACKAGES = "export-default-from-packages",
    FAKE_CLOCK_METHODS = "fake-clock-methods",
    FLOW_PACKAGES = "flow-packages",
    FRONT_ENDS = "front-ends",
    FUNCTION_BIND_PACKAGES = "function-bind-packages",
    HANDING_WORDS = "handing-words",
    HANDLER_SCOPES = "handler-scopes",
    HOST_TYPINGS = "host-typings",
    INDIVISIBLE_LIBRARIES = "indivisible-libraries",
    INTEROP_HELPERS = "interop-helpers",
    LATE_ELEMENTS = "late-elements",
    LEFTOVER_BUILTINS = "leftover-builtins",
    LEGACY_MEMBERS = "legacy-members",
    LIBRARY_FOLDERS = "library-folders",
    LIBRARY_PREFIXES = "library-prefixes",
    LOGGING_WORDS = "logging-words",
    LOOSE_SCRIPT_FOLDERS = "loose-script-folders",
    MANIFEST_EXTENSIONS = "manifest-extensions",
    MODULES_WITHOUT_IMPORTS = "modules-without-imports",
    NOT_PAGE_WORDS = "not-page-words",
    ONCE_CALLBACK_APIS = "once-callback-apis",
    OTHER_HOST_GLOBALS = "other-host-globals",
    PAGE_GLOBALS = "page-globals",
    PAGE_LIBRARIES = "page-libraries",
    PAGE_METHODS = "page-methods",
    PAGE_WORDS = "page-words",
    POLYFILL_PACKAGES = "polyfill-packages",
    POLYFILL_WORDS = "polyfill-words",
    PRINTING_WORDS = "printing-words",
    PROMISE_EXTENSIONS = "promise-extensions",
    PROMISE_WORDS = "promise-words",
    READ_ONLY_GLOBALS = "read-only-globals",
    REFUSAL_WORDS = "refusal-words",
    REGEXP_STATICS = "regexp-statics",
    RELEASE_FILES = "release-files",
    RELEASING_VERBS = "releasing-verbs",
    REPLY_METHODS = "reply-methods",
    RESULT_IGNORING_CALLEES = "result-ignoring-callees",
    SCRIPT_PLATFORMS = "script-platforms",
    SERVED_FOLDERS = "served-folders",
    SERVER_EXTENSIONS = "server-extensions",
    SIZED_OBJECT_WORDS = "sized-object-words",
    SOURCE_FOLDERS = "source-folders",
    SOURCE_WORDS = "source-words",
    STACK_TRACE_WORDS = "stack-trace-words",
    STANDARD_SCHEMES = "standard-schemes",
    STUB_WORDS = "stub-words",
    STUBBING_METHODS = "stubbing-methods",
    SUPPORT_WORDS = "support-words",
    TEMPLATE_FOLDERS = "template-folders",
    TEST_BODY_TAKERS = "test-body-takers",
    TEST_DECLARERS = "test-declarers",
    TEST_PACKAGES = "test-packages",
    TEST_WORDS = "test-words",
    THIRD_PARTY_FOLDERS = "third-party-folders",
    TOKEN_WORDS = "token-words",
    TOOL_FILES = "tool-files",
    TOOL_FOLDERS = "tool-folders",
    TOOLING_WORDS = "tooling-words",
    TRACKING_CALLEES = "tracking-callees",
    TRIAL_WORDS = "trial-words",
    UNREAD_EXTENSIONS = "unread-extensions",
    VALIDATING_METHODS = "validating-methods",
    VENDOR_FOLDERS = "vendor-folders",
    VUE_INSTANCE_MEMBERS = "vue-instance-members",
    VUE_TEMPLATE_GLOBALS = "vue-template-globals",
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

    /// For a word out of a name, whose capitals mean nothing.
    pub fn has_word(&self, word: &str) -> bool {
        self.has(&word.to_ascii_lowercase())
    }

    /// Whether it lists the package that a specifier names, or that package's scope.
    pub fn has_package(&self, specifier: &str) -> bool {
        let prefixes = specifier.match_indices('/').map(|(slash, _)| &specifier[..slash]);
        prefixes.chain([specifier]).any(|name| self.has(name))
    }

    pub fn iter(&self) -> impl Iterator<Item = &'static str> + use<> {
        let lines = self.text.lines().filter(|line| !line.starts_with('#'));
        lines.flat_map(str::split_ascii_whitespace)
    }
}
