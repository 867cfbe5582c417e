//! Which module system a file uses, and the scripts that it loads without one.

use super::model::*;
use crate::syntax::Goal;

const COMMONJS_NAMES: [&str; 3] = ["require", "module", "exports"];

impl Model {
    /// Whether it uses no module system, or only after testing for one.
    pub fn is_classic_script(&self) -> bool {
        *self.is_classic_script.get_or_init(|| {
            let uses = || COMMONJS_NAMES.iter().flat_map(|name| self.global_references(name));
            let is_tested = uses().any(|node| self.access(node) == Access::Typeof);
            self.goal() == Goal::Script && (is_tested || uses().next().is_none())
        })
    }

    /// Whether its top level calls `define` in the way that only AMD loaders take.
    pub fn is_amd_module(&self) -> bool {
        self.global_references("define").filter_map(|callee| self.call_of(callee)).any(|call| {
            let body = self[call.arguments].last().map(|&last| self[self.origin(last)].expr);
            call.function == FunctionId::TOP_LEVEL
                && (self.goal() == Goal::Script && call.usage == Usage::Statement
                    || matches!(body, Some(Expr::Function(_) | Expr::Object(_))))
        })
    }

    /// Whether it names a module system at all, as a UMD wrapper does.
    pub fn knows_modules(&self) -> bool {
        let mut names = COMMONJS_NAMES.iter().chain(&["define"]);
        self.goal() != Goal::Script || names.any(|name| self.uses_global(name))
    }

    /// Whether it looks for a module system, as a UMD wrapper does.
    pub fn is_universal(&self) -> bool {
        ["define", "module", "exports"].iter().any(|name| self.tests_type_of(name))
    }

    /// Whether it imports or exports anything, whatever its goal is.
    pub fn has_module_syntax(&self) -> bool {
        let Exports { named, stars, .. } = &self.exports;
        !(named.is_empty() && stars.is_empty() && self.imports.items().is_empty())
    }

    /// The scripts that it starts as workers, as written.
    pub fn started_workers(&self) -> impl Iterator<Item = &str> {
        let starters =
            self.calls_named(&["Worker", "SharedWorker", "Workbox", "register", "addModule"]);
        let starters = starters.filter(|&(call, name)| match name {
            "register" => self.mentions("serviceWorker"),
            "Worker" => self.is_native(call.callee, &[name]),
            _ => true,
        });
        let addresses = starters.filter_map(|(call, _)| {
            let address = self.origin(self.argument(call, 0)?);
            // `new URL('./job.js', import.meta.url)`, or `runtime.getURL('job.js')`.
            let wrapped = self.call_at(address).and_then(|call| self.argument(call, 0));
            let is_script = |text: &&str| text.contains(".js");
            match self[address].expr {
                Expr::Template(parts) => {
                    self[parts].iter().filter_map(|&it| self.string(it)).find(is_script)
                }
                Expr::Binary { op: BinaryOp::Add, left, right } => {
                    [left, right].into_iter().filter_map(|it| self.string(it)).find(is_script)
                }
                _ => self.string(wrapped.unwrap_or(address)),
            }
        });
        let imported = self.imported_specifiers().filter_map(|it| it.split_once('?'));
        addresses.chain(imported.filter(|(_, query)| query.contains("worker")).map(|it| it.0))
    }

    /// The scripts that it runs in its own global scope, as written. A computed address is empty.
    pub fn loaded_scripts(&self) -> impl Iterator<Item = &str> {
        self.script_loads().filter_map(|argument| match self[argument].expr {
            // `load(__DIR__ + 'lib.js')`
            Expr::Binary { op: BinaryOp::Add, left, right }
                if self.global_name(left) == Some("__DIR__") =>
            {
                self.string(right)
            }
            Expr::Object(_) => None,
            _ => Some(self.string(argument).unwrap_or_default()),
        })
    }

    fn script_loads(&self) -> impl Iterator<Item = NodeId> {
        self.calls_named(&["importScripts", "load", "evalFile"])
            .filter(|&(call, name)| {
                self.is_native(call.callee, &[name])
                    || self.is_native(call.callee, &["$", "evalFile"])
            })
            .flat_map(|(call, _)| self[call.arguments].iter().copied())
    }
}
