//! The import aliases that a bundler's or a framework's configuration spells out.

use std::path::Path;

use super::code::{Branches, ConfigCode};
use super::code_paths::evaluate;
use crate::semantic::NodeId;

/// How many configurations in one file are read.
const TABLES_READ: usize = 64;

/// A test runner's file is not among them: its aliases put stand-ins in the place of real modules.
pub const ALIAS_FILES: &[&str] = &[
    "vite.config.js",
    "vite.config.mjs",
    "vite.config.cjs",
    "vite.config.ts",
    "vite.config.mts",
    "vite.config.cts",
    "webpack.config.js",
    "webpack.config.mjs",
    "webpack.config.cjs",
    "webpack.config.ts",
    "vue.config.js",
    "svelte.config.js",
    "svelte.config.mjs",
    "svelte.config.ts",
    "nuxt.config.js",
    "nuxt.config.mjs",
    "nuxt.config.ts",
    "nuxt.config.mts",
];

/// Nuxt 4 has its sources in `app`. Before that, `app` held at most a few files of options.
const SIGNS_OF_NUXT_SOURCES: [&str; 4] = ["app.vue", "components", "layouts", "pages"];

#[derive(Clone, Debug)]
pub struct Alias {
    pub key: String,
    pub extent: Extent,
    /// An absolute path or another specifier. `None` if it is not spelt out.
    pub replacement: Option<String>,
}

/// Which specifiers a key stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Exact,
    /// The key, and the key followed by `/` and more.
    Segments,
    Prefix,
}

impl Alias {
    /// What follows the key in a specifier that the alias applies to.
    pub fn rest<'s>(&self, specifier: &'s str) -> Option<&'s str> {
        specifier.strip_prefix(&self.key).filter(|rest| match self.extent {
            Extent::Exact => rest.is_empty(),
            Extent::Segments => rest.is_empty() || rest.starts_with('/'),
            Extent::Prefix => true,
        })
    }

    /// SvelteKit's `$lib`, in its usual place unless another is given.
    pub fn svelte_library(directory: &Path, place: Option<&str>) -> Self {
        Self::named("$lib", inside(directory, place.unwrap_or("src/lib")))
    }

    fn named(key: &str, replacement: Option<String>) -> Self {
        let (key, extent) = match key.strip_suffix('$').filter(|name| !name.is_empty()) {
            Some(name) => (name, Extent::Exact),
            None if key.ends_with('/') => (key, Extent::Prefix),
            None => (key, Extent::Segments),
        };
        Self { key: key.to_owned(), extent, replacement }
    }
}

/// Spares parsing a configuration that has no aliases.
pub fn may_have_aliases(path: &Path, text: &str) -> bool {
    is_of_nuxt(path) || ["alias", "kit"].iter().any(|key| text.contains(key))
}

/// One table for each configuration in the file. In a table the first alias that fits applies.
pub fn alias_tables(code: &ConfigCode, exists: &dyn Fn(&Path) -> bool) -> Vec<Vec<Alias>> {
    if is_of_nuxt(code.path) {
        return vec![nuxt(code, exists)];
    }
    let sections = code.values_of("resolve").take(TABLES_READ);
    let bundlers = sections.filter_map(|it| code.entry(it, "alias")).map(|it| bundler(code, it));
    bundlers.chain(code.values_of("kit").take(1).map(|kit| svelte_kit(code, kit))).collect()
}

fn bundler(code: &ConfigCode, table: NodeId) -> Vec<Alias> {
    let keyed = code.entries(table, Branches::None);
    if keyed.is_empty() {
        let items = code.items(table, Branches::None).into_iter();
        return items.filter_map(|item| listed(code, item)).collect();
    }
    keyed.into_iter().map(|(key, value)| Alias::named(key, replacement(code, value))).collect()
}

/// Vite's `{ find, replacement }`, or webpack's `{ name, alias, onlyModule }`.
fn listed(code: &ConfigCode, item: NodeId) -> Option<Alias> {
    let model = &code.model;
    let object = model.object_at(item)?;
    let either = |one, other| model.property(object, one).or_else(|| model.property(object, other));
    let key = either("find", "name")?;
    let replacement = either("replacement", "alias").and_then(|it| replacement(code, it));
    let Some(name) = model.string(key) else {
        return of_pattern(code.spelling(model.origin(key)), replacement);
    };
    let alias = Alias::named(name, replacement);
    let is_exact =
        model.property(object, "onlyModule").is_some_and(|it| code.spelling(it) == "true");
    Some(if is_exact { Alias { extent: Extent::Exact, ..alias } } else { alias })
}

/// Reads `/^text/`, `/^text$/`, and `/^text(.*)/` with a replacement that ends in `$1`.
fn of_pattern(literal: &str, replacement: Option<String>) -> Option<Alias> {
    let mut rest = literal.strip_prefix("/^")?.strip_suffix('/')?.chars();
    let mut key = String::new();
    while !rest.as_str().is_empty() && !rest.as_str().starts_with(['(', '$']) {
        key.push(match rest.next()? {
            '\\' => rest.next().filter(char::is_ascii_punctuation)?,
            '.' | '*' | '+' | '?' | '[' | '{' | '|' => return None,
            plain => plain,
        });
    }
    let (extent, replacement) = match rest.as_str().trim_end_matches('$') {
        "" if rest.as_str().is_empty() => (Extent::Prefix, replacement),
        "" => (Extent::Exact, replacement),
        "(.*)" | "(.+)" | "(.*?)" => {
            (Extent::Prefix, replacement.and_then(|it| it.strip_suffix("$1").map(str::to_owned)))
        }
        _ => return None,
    };
    Some(Alias { key, extent, replacement })
}

fn replacement(code: &ConfigCode, value: NodeId) -> Option<String> {
    let directory = code.path.parent()?;
    // A literal `/src` starts at the project's root, as an address on Vite's server does.
    match code.model.string(value).filter(|text| !Path::new(text).starts_with(directory)) {
        Some(text) if text.starts_with('/') => inside(directory, &text[1..]),
        _ => evaluate(code, value),
    }
}

fn svelte_kit(code: &ConfigCode, kit: NodeId) -> Vec<Alias> {
    let directory = code.path.parent().unwrap_or(code.path);
    let library = match code.entry(kit, "files").and_then(|files| code.entry(files, "lib")) {
        Some(place) => match evaluate(code, place) {
            Some(place) => Alias::svelte_library(directory, Some(&place)),
            None => Alias::named("$lib", None),
        },
        None => Alias::svelte_library(directory, None),
    };
    let own = code.entry(kit, "alias").map(|it| code.entries(it, Branches::None));
    let own = own.unwrap_or_default();
    let aliases = own.iter().map(|(key, &value)| {
        let place =
            evaluate(code, value).and_then(|it| inside(directory, it.trim_end_matches('*')));
        let alias = Alias::named(key.trim_end_matches('*'), place);
        // Beside `name/*`, `name` stands only for itself.
        let is_exact = own.contains_key(&*format!("{key}/*"));
        if is_exact { Alias { extent: Extent::Exact, ..alias } } else { alias }
    });
    [library].into_iter().chain(aliases).collect()
}

fn is_of_nuxt(path: &Path) -> bool {
    path.file_stem().is_some_and(|stem| stem == "nuxt.config")
}

fn nuxt(code: &ConfigCode, exists: &dyn Fn(&Path) -> bool) -> Vec<Alias> {
    let directory = code.path.parent().unwrap_or(code.path);
    let has_app = || SIGNS_OF_NUXT_SOURCES.iter().any(|it| exists(&directory.join("app").join(it)));
    let sources = match code.values_of("srcDir").next() {
        Some(place) => evaluate(code, place).and_then(|it| inside(directory, &it)),
        None => inside(directory, if has_app() { "app" } else { "." }),
    };
    let fixed = [("~~", "."), ("@@", "."), ("#shared", "shared"), ("#server", "server")];
    let fixed = fixed.map(|(key, place)| Alias::named(key, inside(directory, place)));
    // Nitro's aliases hold for the server's build alone.
    let of_server = code.values_of("nitro").find_map(|it| code.entry(it, "alias"));
    let own = code.values_of("alias").filter(|&it| Some(it) != of_server).take(TABLES_READ);
    let own = own.flat_map(|it| bundler(code, it));
    own.chain(["~", "@"].map(|key| Alias::named(key, sources.clone()))).chain(fixed).collect()
}

fn inside(directory: &Path, relative: &str) -> Option<String> {
    directory.join(relative).into_os_string().into_string().ok()
}
