//! How a JVM engine is embedded.

use crate::builtins::RhinoVersion;

/// The `[graaljs]` table. The default is a plain `Context` with all access allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GraalJs {
    /// The classes that a script may look up, or `None` for all. `*` stands for any text.
    pub host_classes: Option<Vec<String>>,
    pub io: bool,
    pub polyglot: bool,
    pub eval: bool,
    pub load_from_url: bool,
    pub load_from_classpath: bool,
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

/// The `[rhino]` table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rhino {
    /// `None` if the user has not set it. Readers ask [`super::Settings::rhino_version`].
    pub(super) version: Option<RhinoVersion>,
    pub shell: bool,
}

impl Default for Rhino {
    fn default() -> Self {
        Self { version: None, shell: true }
    }
}

impl Default for GraalJs {
    fn default() -> Self {
        Self {
            host_classes: None,
            io: true,
            polyglot: true,
            eval: true,
            load_from_url: false,
            load_from_classpath: false,
            nashorn_compat: false,
            syntax_extensions: false,
            scripting: false,
            shell: false,
            commonjs: false,
        }
    }
}

impl GraalJs {
    /// Compatibility mode allows this and the next: `sourceFromURI` in GraalJS's
    /// GlobalBuiltins.java at 025617a6.
    pub fn loads_from_url(&self) -> bool {
        self.load_from_url || self.nashorn_compat
    }

    pub fn loads_from_classpath(&self) -> bool {
        self.load_from_classpath || self.nashorn_compat
    }

    pub fn allows_class(&self, class: &str) -> bool {
        let patterns = self.host_classes.as_ref();
        patterns.is_none_or(|patterns| patterns.iter().any(|pattern| fits(pattern, class)))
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
