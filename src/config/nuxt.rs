//! Reads what the configuration of Nuxt, or of Nitro or WXT, says about automatic imports.

use std::path::Path;

use super::code::{Branches, ConfigCode};
use super::code_paths::evaluate;
use super::local_files::is_local;
use super::toolchain::Toolchain;
use super::unimport;
use crate::knowledge::{Key, MODULES_WITHOUT_IMPORTS, Package};
use crate::semantic::NodeId;
use crate::source::normalize;

/// The start of each file's name, and the library that it configures.
const CONFIGURATIONS: [(&str, &str); 3] =
    [("nuxt.config.", "nuxt"), ("nitro.config.", "nitro-server"), ("wxt.config.", "wxt")];

pub(super) fn is_configuration(name: &str) -> bool {
    library_of(name).is_some()
}

fn library_of(name: &str) -> Option<Package> {
    Package::named(CONFIGURATIONS.iter().find(|(start, _)| name.starts_with(start))?.1)
}

/// Gives the paths of the configurations of the local layers that it extends.
pub(super) fn read(code: &ConfigCode, name: &str, toolchain: &mut Toolchain) -> Vec<String> {
    let (Some(library), Some(directory)) = (library_of(name), code.path.parent()) else {
        return Vec::new();
    };
    let paths = |key| {
        let items = code.values_of(key).flat_map(|it| code.items(it, Branches::All));
        Vec::from_iter(items.filter_map(|it| evaluate(code, it)))
    };
    toolchain.everywhere.include(library.name());
    toolchain.imports_automatically = true;
    let (layers, installed): (Vec<_>, _) =
        paths("extends").into_iter().partition(|it| is_local(it) || Path::new(it).is_absolute());
    toolchain.auto_imports.is_open |= !installed.is_empty();
    let own_sources = paths("srcDir");
    for root in layers.iter().chain(&own_sources).map(String::as_str).chain(["."]) {
        toolchain.auto_imports.add_library(library, &normalize(&directory.join(root)));
    }
    for module in code.values_of("modules").flat_map(|it| code.items(it, Branches::All)) {
        add_module(code, module, directory, toolchain);
    }

    let mut patterns = paths("storesDirs");
    for options in code.values_of("imports") {
        patterns.extend(unimport::read(code, options, toolchain));
    }
    // Which directory holds the sources depends on the version, so each is tried.
    for source in own_sources.iter().map(String::as_str).chain([".", "app", "server"]) {
        for pattern in &patterns {
            let aliases = ["~~/", "@@/", "~/", "@/"];
            let inside = aliases.iter().find_map(|it| pattern.strip_prefix(it)).unwrap_or(pattern);
            toolchain.auto_imports.add_listed(&directory.join(source), inside);
        }
    }
    layers.iter().map(|layer| format!("{layer}/nuxt.config")).collect()
}

/// A layer or a workspace may install a module, so the manifest need not name it.
fn add_module(code: &ConfigCode, module: NodeId, directory: &Path, toolchain: &mut Toolchain) {
    // A module may be followed by its options.
    if code.model.object_at(module).is_some() {
        return;
    }
    let name = code.model.string(module).unwrap_or_default();
    let libraries = Package::listing(Key::Dependencies, name);
    toolchain.auto_imports.is_open |=
        libraries.is_empty() && !MODULES_WITHOUT_IMPORTS.has_package(name);
    for library in libraries {
        toolchain.everywhere.include(library.name());
        toolchain.auto_imports.add_library(library, directory);
    }
}
