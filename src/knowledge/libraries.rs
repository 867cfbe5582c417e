//! The tables of `data/libraries`, whose README gives the format.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins::Shape;

const TEXT: &str = include_str!(concat!(env!("OUT_DIR"), "/libraries.txt"));
/// The type of what a library's packages export.
const EXPORTS: &str = "exports";
/// The type whose members describe a library's globals.
const GLOBALS: &str = "globals";

static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables::read(TEXT));

/// A library or framework.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Package(usize);

/// One of a library's types: a module, or a kind of object that it hands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Api(usize);

/// A row of a type, which describes some of its members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Export {
    row: usize,
    pub is_function: bool,
}

/// The lines at the head of a library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Packages,
    Globals,
    Includes,
    Dependencies,
    TestDependencies,
    Markers,
    Scripts,
    ScriptFiles,
    Extensions,
    Imports,
    Signs,
    Presets,
    ImportRoots,
    ImportFiles,
    Declarations,
}

const KEYS: [(&str, Key); 15] = [
    ("packages", Key::Packages),
    ("globals", Key::Globals),
    ("includes", Key::Includes),
    ("dependencies", Key::Dependencies),
    ("test-dependencies", Key::TestDependencies),
    ("markers", Key::Markers),
    ("scripts", Key::Scripts),
    ("script-files", Key::ScriptFiles),
    ("extensions", Key::Extensions),
    ("imports", Key::Imports),
    ("signs", Key::Signs),
    ("presets", Key::Presets),
    ("import-roots", Key::ImportRoots),
    ("import-files", Key::ImportFiles),
    ("declarations", Key::Declarations),
];

/// What a member holds, or a function gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    Unknown,
    Void,
    Builtin(Shape),
    Api(Api),
    /// With what it holds, for [`Export::resolve`].
    Promise(&'static str),
    Array(&'static str),
    TypeArgument(usize),
    Argument(usize),
    ResultOfArgument(usize),
}

#[derive(Default)]
struct Tables {
    names: Vec<&'static str>,
    words: Vec<(Package, Key, &'static str)>,
    by_key: [Vec<&'static str>; KEYS.len()],
    types: Vec<TypeTable>,
    rows: Vec<Row>,
    /// The libraries that list each word. A word that ends in `*` is in `patterns` instead.
    by_word: FxHashMap<(Key, &'static str), Vec<Package>>,
    patterns: Vec<(Key, &'static str, Package)>,
    own_globals: FxHashSet<(Package, &'static str)>,
    globals: FxHashMap<&'static str, Export>,
    malformed_lines: Vec<&'static str>,
}

struct TypeTable {
    package: Package,
    name: &'static str,
    parent: Option<&'static str>,
    rows: std::ops::Range<usize>,
}

struct Row {
    owner: Api,
    names: &'static str,
    returns: &'static str,
    facts: &'static str,
}

impl Package {
    pub fn named(name: &str) -> Option<Self> {
        TABLES.names.iter().position(|other| *other == name).map(Self)
    }

    /// The libraries that list exactly this word.
    pub fn listing(key: Key, word: &str) -> Vec<Self> {
        let by_word: &FxHashMap<(Key, &str), _> = &TABLES.by_word;
        by_word.get(&(key, word)).cloned().unwrap_or_default()
    }

    /// The libraries that list this word, or its start and a `*`.
    pub fn matching(key: Key, word: &str) -> Vec<Self> {
        let patterns = TABLES.patterns.iter().filter(|it| it.0 == key && word.starts_with(it.1));
        Self::listing(key, word).into_iter().chain(patterns.map(|it| it.2)).collect()
    }

    /// What all libraries list under a key.
    pub fn all_words(key: Key) -> impl Iterator<Item = &'static str> {
        TABLES.by_key[key as usize].iter().copied()
    }

    /// The exports behind a specifier, and the one export that a path such as `lodash/map` names.
    pub fn imported_as(specifier: &str) -> Option<(Api, Option<&str>)> {
        if let Some(package) = Self::listing(Key::Packages, specifier).first() {
            return Some((package.api(EXPORTS)?, None));
        }
        let patterns = TABLES.patterns.iter().filter(|(key, ..)| *key == Key::Packages);
        let matching =
            patterns.filter_map(|(_, start, it)| Some((specifier.strip_prefix(start)?, it)));
        let (export, package) = matching.min_by_key(|(rest, _)| rest.len())?;
        Some((package.api(EXPORTS)?, Some(export.trim_end_matches(".js"))))
    }

    pub fn name(self) -> &'static str {
        TABLES.names[self.0]
    }

    pub fn words(self, key: Key) -> impl Iterator<Item = &'static str> {
        let from = &TABLES.words[TABLES.words.partition_point(|it| it.0.0 < self.0)..];
        from.iter().take_while(move |it| it.0 == self).filter(move |it| it.1 == key).map(|it| it.2)
    }

    pub fn has_global(self, name: &str) -> bool {
        let fits = |&(key, start, package): &(Key, &str, Self)| {
            key == Key::Globals && package == self && goes_on_from(start, name)
        };
        TABLES.own_globals.contains(&(self, name)) || TABLES.patterns.iter().any(fits)
    }

    /// One of its types, or `other.Type` of another library.
    pub fn api(self, name: &str) -> Option<Api> {
        let (package, name) = match name.rsplit_once('.') {
            Some((other, name)) => (Self::named(other)?, name),
            None => (self, name),
        };
        TABLES.types.iter().position(|it| it.package == package && it.name == name).map(Api)
    }
}

impl Api {
    pub fn package(self) -> Package {
        TABLES.types[self.0].package
    }

    pub fn name(self) -> &'static str {
        TABLES.types[self.0].name
    }

    pub fn is_module(self) -> bool {
        self.name() == EXPORTS
    }

    /// The first row that names the member. The empty name stands for calling the object itself.
    pub fn member(self, name: &str) -> Option<Export> {
        let mut rows = self.lineage().flat_map(|api| TABLES.types[api.0].rows.clone());
        rows.find_map(|row| {
            let entry = entries(row).find(|(pattern, _)| matches(pattern, name));
            entry.map(|(_, export)| export)
        })
    }

    /// The built-in that it extends, as a query that can be awaited extends `Promise`.
    pub fn builtin_base(self) -> Option<Shape> {
        Shape::named(TABLES.types[self.lineage().last()?.0].parent?)
    }

    fn lineage(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |api| api.package().api(TABLES.types[api.0].parent?))
    }
}

impl Export {
    /// What a name most likely is where nothing declares it.
    pub fn global(name: &str) -> Option<Self> {
        TABLES.globals.get(name).copied()
    }

    pub fn owner(self) -> Api {
        TABLES.rows[self.row].owner
    }

    pub fn returns(self) -> Returns {
        self.resolve(TABLES.rows[self.row].returns)
    }

    /// Reads a type as this row spells it.
    pub fn resolve(self, text: &'static str) -> Returns {
        let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
        let numbered = |sign, end| inside(sign, end)?.parse().ok();
        None.or_else(|| inside("<", ">").map(Returns::Promise))
            .or_else(|| inside("[", "]").map(Returns::Array))
            .or_else(|| numbered("$", "").map(Returns::TypeArgument))
            .or_else(|| numbered("@", "").map(Returns::Argument))
            .or_else(|| numbered("@", "()").map(Returns::ResultOfArgument))
            .or_else(|| self.owner().package().api(text).map(Returns::Api))
            .or_else(|| Shape::named(text).map(Returns::Builtin))
            .unwrap_or(if text == "void" { Returns::Void } else { Returns::Unknown })
    }

    /// It does nothing but give its result, and call the argument that [`Self::calls`] names.
    pub fn computes(self) -> bool {
        self.fact("computes").is_some() || self.calls().is_some()
    }

    pub fn calls(self) -> Option<usize> {
        self.fact("calls")?.parse().ok()
    }

    pub fn asserts(self) -> bool {
        self.fact("asserts").is_some()
    }

    /// It checks nothing until it is called.
    pub fn is_matcher(self) -> bool {
        self.fact("matcher").is_some()
    }

    /// It checks nothing until a matcher is called on its result.
    pub fn needs_matcher(self) -> bool {
        self.fact("needs-matcher").is_some()
    }

    pub fn runs_in_page(self) -> bool {
        self.fact("runs-in-page").is_some()
    }

    /// Given a callback, it reports to that and gives no promise.
    pub fn takes_callback_instead(self) -> bool {
        self.fact("or-callback").is_some()
    }

    /// What it passes to a function that it is given.
    pub fn passes(self) -> Option<Returns> {
        Some(self.resolve(self.fact("passes")?))
    }

    /// What a function of this type is passed.
    pub fn takes(self) -> Option<Returns> {
        Some(self.resolve(self.fact("takes")?))
    }

    fn fact(self, wanted: &str) -> Option<&'static str> {
        let facts = TABLES.rows[self.row].facts.split_ascii_whitespace();
        let mut facts = facts.map(|fact| fact.split_once('=').unwrap_or((fact, "")));
        facts.find(|(name, _)| *name == wanted).map(|(_, value)| value)
    }
}

fn entries(row: usize) -> impl Iterator<Item = (&'static str, Export)> {
    entries_of(TABLES.rows[row].names, row)
}

fn entries_of(names: &'static str, row: usize) -> impl Iterator<Item = (&'static str, Export)> {
    names.split_ascii_whitespace().map(move |entry| {
        let name = entry.trim_end_matches("()");
        (name, Export { row, is_function: name != entry })
    })
}

/// `*` is any name, and `use*` any that goes on with a capital or a `_`.
fn matches(pattern: &str, name: &str) -> bool {
    match pattern.strip_suffix('*') {
        Some("") => !matches!(name, "" | "then" | "default"),
        Some(start) => goes_on_from(start, name),
        None => pattern == name,
    }
}

fn goes_on_from(start: &str, name: &str) -> bool {
    let starts_word = |c: char| c.is_ascii_uppercase() || c == '_';
    name.strip_prefix(start).is_some_and(|rest| rest.starts_with(starts_word))
}

impl Tables {
    fn read(text: &'static str) -> Self {
        let mut tables = Self::default();
        for line in
            text.lines().filter(|line| !line.is_empty() && !line.trim_start().starts_with('#'))
        {
            let added = match line.strip_prefix('\t') {
                Some(row) => tables.add_row(row),
                None => tables.add_head(line),
            };
            tables.malformed_lines.extend(added.is_none().then_some(line));
        }
        tables
    }

    fn add_head(&mut self, line: &'static str) -> Option<()> {
        let mut words = line.split_ascii_whitespace();
        let first = words.next()?;
        if first == "library" {
            self.names.push(words.next()?);
            return Some(());
        }
        let package = Package(self.names.len().checked_sub(1)?);
        if first == "type" {
            let rows = self.rows.len()..self.rows.len();
            self.types.push(TypeTable { package, name: words.next()?, parent: words.next(), rows });
            return Some(());
        }
        let &(_, key) = KEYS.iter().find(|(name, _)| *name == first)?;
        for word in words {
            self.words.push((package, key, word));
            self.by_key[key as usize].push(word);
            match word.strip_suffix('*') {
                Some(start) => self.patterns.push((key, start, package)),
                None if key == Key::Globals => drop(self.own_globals.insert((package, word))),
                None => self.by_word.entry((key, word)).or_default().push(package),
            }
        }
        Some(())
    }

    fn add_row(&mut self, line: &'static str) -> Option<()> {
        let (names, rest) = line.split_once(": ")?;
        let (returns, facts) = rest.split_once(' ').unwrap_or((rest, ""));
        let owner = self.types.len().checked_sub(1)?;
        if self.types[owner].name == GLOBALS {
            self.globals.extend(entries_of(names, self.rows.len()));
        }
        self.rows.push(Row { owner: Api(owner), names, returns, facts });
        self.types[owner].rows.end = self.rows.len();
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FACTS: [&str; 9] = [
        "computes",
        "calls",
        "asserts",
        "matcher",
        "needs-matcher",
        "runs-in-page",
        "or-callback",
        "passes",
        "takes",
    ];

    fn is_known(export: Export, text: &'static str) -> bool {
        match export.resolve(text) {
            Returns::Unknown => text == "?",
            Returns::Promise(inner) | Returns::Array(inner) => is_known(export, inner),
            _ => true,
        }
    }

    #[test]
    fn every_line_fact_and_type_of_the_tables_is_understood() {
        assert_eq!(TABLES.malformed_lines, [""; 0]);
        for (index, row) in TABLES.rows.iter().enumerate() {
            let export = Export { row: index, is_function: false };
            let types = [Some(row.returns), export.fact("passes"), export.fact("takes")];
            assert!(types.into_iter().flatten().all(|it| is_known(export, it)), "{}", row.names);
            for fact in row.facts.split_ascii_whitespace() {
                assert!(FACTS.contains(&fact.split('=').next().unwrap()), "{fact}");
            }
        }
        for TypeTable { package, name, parent, .. } in &TABLES.types {
            let exists = |it| package.api(it).is_some() || Shape::named(it).is_some();
            assert!(parent.is_none_or(exists), "{name}");
            assert!(package.api(name).unwrap().lineage().nth(8).is_none(), "{name}");
        }
        for (index, name) in TABLES.names.iter().enumerate() {
            assert_eq!(Package::named(name), Some(Package(index)), "{name} is there twice");
        }
        for specifier in Package::all_words(Key::Packages) {
            assert!(Package::imported_as(specifier).is_some(), "{specifier} has no exports");
        }
    }

    #[test]
    fn the_longest_pattern_names_the_library() {
        let named = |specifier| {
            Package::imported_as(specifier).map(|(it, name)| (it.package().name(), name))
        };
        assert_eq!(named("lodash/fp"), Some(("lodash-fp", None)));
        assert_eq!(named("lodash/fp/set"), Some(("lodash-fp", Some("set"))));
        assert_eq!(named("lodash/set.js"), Some(("lodash", Some("set"))));
        assert_eq!(named("lodashes"), None);
    }
}
