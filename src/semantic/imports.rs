//! What a file takes from other modules and gives to them, by `import` or by `require`.

use memchr::memmem;

use super::ImportStyle;
use super::model::*;
use crate::source::Span;

const SPECIFIER_PARTS: usize = 4;

/// Where a variable's value comes from.
#[derive(Clone, Copy)]
pub struct ImportedFrom<'m> {
    pub specifier: &'m str,
    /// The export, `default` included. `None` stands for the whole module.
    pub export: Option<&'m str>,
    pub style: ImportStyle,
}

impl Model {
    /// The specifier of a `require('x')` call.
    pub fn required_specifier(&self, call: &Call) -> Option<&str> {
        let is_require = call.kind == CallKind::Plain
            && matches!(self[call.callee].expr, Expr::Name { name, .. } if self.names.is(name, "require"));
        if is_require { self.string(self.argument(call, 0)?) } else { None }
    }

    /// For a binding that comes from `import`, or from `require` and perhaps a property of that.
    pub fn imported_from(&self, binding: BindingId) -> Option<ImportedFrom<'_>> {
        self.import_at(self[binding].init?)
    }

    fn import_at(&self, value: NodeId) -> Option<ImportedFrom<'_>> {
        if let Expr::Import(import) = self[value].expr {
            let (export, style) = match self[import].what {
                Imported::Named(name) => (Some(&self[name]), ImportStyle::Import),
                Imported::Namespace => (None, ImportStyle::Import),
                Imported::Required => (None, ImportStyle::Require),
            };
            return Some(ImportedFrom { specifier: &self[self[import].specifier], export, style });
        }
        let (call, export) = self.member(value).map_or((value, None), |(it, key)| (it, Some(key)));
        let specifier = self.required_specifier(self.call_at(call)?)?;
        Some(ImportedFrom { specifier, export, style: ImportStyle::Require })
    }

    pub fn is_imported(&self, binding: BindingId) -> bool {
        self[binding].kind == BindingKind::Import || self.imported_from(binding).is_some()
    }

    pub fn is_imported_value(&self, node: NodeId) -> bool {
        self.import_at(self.origin(node)).is_some()
    }

    /// The specifiers that it takes names from with `import`, or passes to `require`.
    pub fn imported_specifiers(&self) -> impl Iterator<Item = &str> {
        let imported = self.imports.items().iter().map(|import| &self[import.specifier]);
        let required = self.calls_named(&["require"]);
        imported.chain(required.filter_map(|(call, _)| self.required_specifier(call)))
    }

    /// The specifiers of all that it makes run. `text` is its source, since the model keeps
    /// nothing of an `import 'x'` that binds no name.
    pub fn loaded_specifiers<'m>(&'m self, text: &'m str) -> impl Iterator<Item = &'m str> {
        let bare = memmem::find_iter(text.as_bytes(), "import").filter_map(|at| {
            let before = text[..at].trim_end_matches([' ', '\t']);
            let starts_statement = before.is_empty() || before.ends_with(['\n', '\r', ';', '>']);
            let quoted = text[at + "import".len()..].trim_start_matches(' ');
            let rest = quoted.strip_prefix(['"', '\'']).filter(|_| starts_statement)?;
            rest.split(['"', '\'', '\n']).next()
        });
        let stars = self.exports.stars.iter().map(|&specifier| &self[specifier]);
        self.imported_specifiers().chain(stars).chain(bare)
    }

    /// The specifiers that it passes to `import()`.
    pub fn dynamic_specifiers(&self) -> impl Iterator<Item = &str> {
        let calls = self.calls().iter().filter(|call| call.kind == CallKind::Import);
        calls.filter_map(|call| self.string(self.argument(call, 0)?))
    }

    /// The values that it exports, by the names that importers use, and the specifiers of its
    /// `export *`.
    pub fn export_list(&self) -> (impl Iterator<Item = &str>, impl Iterator<Item = &str>) {
        let values = self.exports.named.iter().filter(|it| self.access(it.1) != Access::Type);
        (values.map(|it| &self[it.0]), self.exports.stars.iter().map(|&it| &self[it]))
    }

    /// The fixed starts of relative specifiers that are put together as the code runs: the
    /// `./drivers/` of `require('./drivers/' + name)`.
    pub fn computed_specifier_starts(&self) -> impl Iterator<Item = &str> {
        let starts = self.calls_named(&["require"]).filter_map(|(call, _)| {
            let parts = std::iter::successors(self.argument(call, 0), |&node| {
                match self[self.origin(node)].expr {
                    Expr::Binary { op: BinaryOp::Add, left, .. } => Some(left),
                    Expr::Template(parts) => self[parts].first().copied(),
                    _ => None,
                }
            });
            parts.skip(1).take(SPECIFIER_PARTS).find_map(|part| self.string(part))
        });
        starts.filter(|start| start.starts_with("./") || start.starts_with("../"))
    }

    pub fn exports_node(&self, node: NodeId) -> bool {
        self.exports.named.iter().any(|it| it.1 == node)
    }

    /// The first place where it exports something, in either way.
    pub fn first_export(&self) -> Option<Span> {
        let listed = self.exports.named.iter().map(|it| it.1);
        let first = listed
            .chain(self.global_references("exports"))
            .chain(self.global_references("module"))
            .min()?;
        Some(match self[first].expr {
            Expr::Function(function) => self[function].name?.1,
            _ => self[first].span,
        })
    }

    /// The names of its `export`s. The default export counts under its own name, if it has one.
    pub fn exported_names(&self) -> impl Iterator<Item = &str> {
        let values = self.exports.named.iter().filter(|it| self.access(it.1) != Access::Type);
        values.filter_map(|&(name, value)| match (&self[name], self[value].expr) {
            ("default", Expr::Function(function)) => Some(&self[self[function].name?.0]),
            ("default", Expr::Object(class)) => Some(&self[self[class].name?.0]),
            ("default", _) => self.last_name(value),
            (name, _) => Some(name),
        })
    }
}
