//! What the address of a script shows about the globals that it defines.

use crate::builtins::Library;
use crate::knowledge::{Key, POLYFILL_WORDS, Package};

/// The names that an address suggests its script defines.
pub(super) fn hints(address: &str) -> impl Iterator<Item = &str> {
    words_in(address)
        .chain(library_at(address).into_iter().flat_map(names_of).map(|it| -> &str { it }))
}

fn names_of(library: Package) -> impl Iterator<Item = &'static str> {
    let built_in = Library::named(library.name()).into_iter().flat_map(Library::names);
    built_in.chain(library.words(Key::Globals))
}

/// The library whose globals are known, for a script that loads it or a plugin of it.
pub(super) fn library_at(address: &str) -> Option<Package> {
    let mut packages = words_in(address).flat_map(|word| Package::listing(Key::Scripts, word));
    packages.next().or_else(|| library_in_file(address))
}

/// The library that a file is named after, as `p5.min.js`, `p5-1.9.js` and `p5@1.9` are.
pub(super) fn library_in_file(address: &str) -> Option<Package> {
    let name = address.split(['?', '#']).next()?.rsplit('/').next()?;
    let name = name.trim_end_matches(".js").trim_end_matches(".min").trim_end_matches("-min");
    let is_version = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
    let unversioned = name.split_once(['-', '@']).filter(|it| is_version(it.1));
    Package::listing(Key::ScriptFiles, unversioned.map_or(name, |it| it.0)).pop()
}

pub(super) fn provides(library: Package, name: &str) -> bool {
    library.has_global(name)
        || Library::named(library.name()).is_some_and(|it| it.global(name).is_some())
}

pub(super) fn is_polyfill(address: &str) -> bool {
    words_in(address).any(|word| POLYFILL_WORDS.has(word)) || address.contains("core-js")
}

fn words_in(address: &str) -> impl Iterator<Item = &str> {
    address.split(|c: char| !c.is_alphanumeric())
}
