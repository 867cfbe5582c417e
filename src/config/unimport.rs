//! Reads the options of unplugin-auto-import and of unimport, which Nuxt and Nitro share.

use std::path::Path;

use super::code::{Branches, ConfigCode};
use super::code_paths::evaluate;
use super::toolchain::Toolchain;
use crate::knowledge::{Key, Package};
use crate::semantic::{Expr, Model, NodeId};

const PLUGINS: [&str; 2] = ["unplugin-auto-import", "unimport"];
/// Bounds the lists inside lists, which may hold each other in a circle.
const ENTRIES_READ: usize = 1 << 12;

pub(super) fn is_named(text: &str) -> bool {
    PLUGINS.iter().any(|it| text.contains(it))
}

/// The options in each call of one of the plugins.
pub(super) fn plugin_options<'c>(code: &'c ConfigCode) -> impl Iterator<Item = NodeId> + 'c {
    let model = &code.model;
    let is_plugin = |it: &str| PLUGINS.contains(&it.split('/').next().unwrap_or(it));
    let calls = model.calls().iter().filter(move |call| {
        let object = model.member(call.callee).map_or(call.callee, |(object, _)| object);
        specifier_of(model, object).is_some_and(is_plugin)
    });
    calls.filter_map(|call| model.argument(call, 0))
}

fn specifier_of(model: &Model, node: NodeId) -> Option<&str> {
    match model.binding_at(node) {
        Some(binding) => Some(model.imported_from(binding)?.specifier),
        None => model.required_specifier(model.call_at(node)?),
    }
}

pub(super) fn read_plugin(
    code: &ConfigCode,
    options: NodeId,
    directory: &Path,
    toolchain: &mut Toolchain,
) {
    toolchain.imports_automatically = true;
    let named = code.entry(options, "dts").and_then(|it| evaluate(code, it));
    let declarations = named.as_deref().unwrap_or("auto-imports.d.ts");
    toolchain.auto_imports.add_declarations(directory, declarations);
    for pattern in read(code, options, toolchain) {
        toolchain.auto_imports.add_listed(directory, &pattern);
    }
}

/// Declares the names that the options list, and gives the patterns of their `dirs`.
pub(super) fn read(code: &ConfigCode, options: NodeId, toolchain: &mut Toolchain) -> Vec<String> {
    let options = code.entries(options, Branches::All);
    let items = |key| options.get(key).map(|&it| code.items(it, Branches::All)).unwrap_or_default();
    let mut reader = Reader { code, toolchain, budget: ENTRIES_READ };
    for source in ["imports", "presets", "resolvers"].into_iter().flat_map(items) {
        reader.read_source(source);
    }
    let pattern = |item| evaluate(code, code.entry(item, "glob").unwrap_or(item));
    items("dirs").into_iter().filter_map(pattern).collect()
}

struct Reader<'a> {
    code: &'a ConfigCode<'a>,
    toolchain: &'a mut Toolchain,
    budget: usize,
}

impl Reader<'_> {
    /// A preset's name, one import, `{ from, imports }`, or a table from package to imports.
    fn read_source(&mut self, source: NodeId) {
        let (code, model) = (self.code, &self.code.model);
        if model.object_at(source).is_none() {
            let callee = model.call_at(source).map_or(source, |call| call.callee);
            return self.add_preset(model.string(source).or_else(|| model.last_name(callee)));
        }
        let entries = code.entries(source, Branches::All);
        let is_type = |&it: &NodeId| matches!(model[it].expr, Expr::Boolean(true));
        if entries.get("type").is_some_and(is_type) {
            return;
        }
        match (entries.contains_key("from"), entries.get("imports")) {
            (true, Some(&list)) => self.read_imports(list),
            (true, None) => self.read_import(source),
            // Every export of a package, which only its code can tell.
            _ if entries.contains_key("package") => self.toolchain.auto_imports.is_open = true,
            _ => entries.values().for_each(|&list| self.read_imports(list)),
        }
    }

    fn add_preset(&mut self, name: Option<&str>) {
        let libraries = Package::listing(Key::Presets, name.unwrap_or_default());
        self.toolchain.auto_imports.is_open |= libraries.is_empty();
        for library in libraries {
            self.toolchain.everywhere.include(library.name());
        }
    }

    /// Unlike in other lists, a list inside this one is a single item.
    fn read_imports(&mut self, list: NodeId) {
        let model = &self.code.model;
        let mut pending = vec![list];
        while let Some(list) = pending.pop() {
            let Expr::Array(items) = model[model.origin(list)].expr else {
                self.toolchain.auto_imports.is_open = true;
                continue;
            };
            for &item in model[items].iter().take(self.budget) {
                self.budget -= 1;
                match model[item].expr {
                    Expr::Spread(inner) => pending.push(inner),
                    _ => self.read_import(item),
                }
            }
        }
    }

    /// `'name'`, `['name', 'alias']` or `{ name, as }`.
    fn read_import(&mut self, import: NodeId) {
        let (code, model) = (self.code, &self.code.model);
        let name = match model[model.origin(import)].expr {
            Expr::Array(parts) => model[parts].iter().take(2).next_back().copied(),
            Expr::Object(_) => code.entry(import, "as").or_else(|| code.entry(import, "name")),
            _ => Some(import),
        };
        match name.and_then(|it| model.string(it)) {
            Some(name) => self.toolchain.everywhere.list(name),
            None => self.toolchain.auto_imports.is_open = true,
        }
    }
}
