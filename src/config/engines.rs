//! How a JVM engine is embedded, and which of its globals that leaves.

/// The `[graaljs]` table. The default is a plain `Context` with all access allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GraalJs {
    /// The classes that a script may look up, or `None` for all. `*` stands for any text.
    pub host_classes: Option<Vec<String>>,
    pub io: bool,
    pub polyglot: bool,
    pub eval: bool,
    pub nashorn_compat: bool,
    pub syntax_extensions: bool,
    pub scripting: bool,
    pub shell: bool,
    pub commonjs: bool,
}

/// The `[nashorn]` table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Nashorn {
    pub es6: bool,
    pub scripting: bool,
}

impl Default for GraalJs {
    fn default() -> Self {
        Self {
            host_classes: None,
            io: true,
            polyglot: true,
            eval: true,
            nashorn_compat: false,
            syntax_extensions: false,
            scripting: false,
            shell: false,
            commonjs: false,
        }
    }
}

const JAVA_GLOBALS: &[&str] =
    &["Java", "JavaImporter", "Packages", "java", "javax", "javafx", "com", "org", "edu"];

pub(super) const SCRIPTING_GLOBALS: &[&str] = &[
    "$ARG",
    "$ENV",
    "$ERR",
    "$EXEC",
    "$EXIT",
    "$OPTIONS",
    "$OUT",
    "echo",
    "readFully",
    "readLine",
];

/// What `load("nashorn:mozilla_compat.js")` defines.
pub(super) const MOZILLA_COMPAT_GLOBALS: &[&str] = &["importClass", "importPackage", "JavaAdapter"];

impl GraalJs {
    pub fn allows_class(&self, class: &str) -> bool {
        let patterns = self.host_classes.as_ref();
        patterns.is_none_or(|patterns| patterns.iter().any(|pattern| fits(pattern, class)))
    }

    /// The key whose setting took away a global that a plain context has.
    pub fn withholds(&self, global: &str) -> Option<&'static str> {
        let forbids_lookup = self.host_classes.as_ref().is_some_and(Vec::is_empty);
        match global {
            "Polyglot" if !self.polyglot => Some("polyglot"),
            _ if forbids_lookup && JAVA_GLOBALS.contains(&global) => Some("host-classes"),
            _ => None,
        }
    }

    /// Whether a global that GraalJS can have is there in this context.
    pub(super) fn provides(&self, global: &str) -> bool {
        self.withholds(global).is_none()
            && match global {
                "JavaImporter" | "JSAdapter" | "exit" | "parseToJSON" => self.nashorn_compat,
                "quit" => self.nashorn_compat || self.shell,
                "read" | "readbuffer" | "readline" => self.shell,
                _ => self.scripting || !SCRIPTING_GLOBALS.contains(&global),
            }
    }
}

/// Whether `text` fits a pattern in which `*` stands for any text.
fn fits(pattern: &str, text: &str) -> bool {
    let Some((head, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, tail) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = text.strip_prefix(head).and_then(|text| text.strip_suffix(tail));
    let after_parts = inner.and_then(|inner| {
        middle.split('*').try_fold(inner, |left, part| Some(left.split_once(part)?.1))
    });
    after_parts.is_some()
}
