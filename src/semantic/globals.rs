//! What a file adds to the global scope.

use std::borrow::Cow;

use super::model::writes::{Change, PropertyWrite};
use super::model::*;
use crate::builtins::{Hosts, Level};

use crate::syntax::Goal;
use crate::words::leading_name;

/// The types of the global object, to which a project may add members.
const GLOBAL_INTERFACES: [&str; 3] = ["Window", "WindowOrWorkerGlobalScope", "WorkerGlobalScope"];

/// How a file makes a name global.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    /// A top-level declaration, which is global if the file is loaded as a classic script.
    Declared,
    /// `window.name = ...`
    Assigned,
    /// `name = ...` with no declaration.
    Implicit,
    /// `declare global`, or `declare` in a file that is no module.
    Ambient,
}

impl Model {
    /// Whether it defines a global or a member of a built-in, which files see without importing it.
    pub fn shares_names(&self) -> bool {
        let is_program = self.knows_modules() && !self.is_universal();
        self.defined_globals().any(|(_, how)| !(is_program && how == Definition::Declared))
            || !self.patches(Hosts::ALL, Level::EsNext, &[]).is_empty()
    }

    pub fn defined_globals(&self) -> impl Iterator<Item = (Cow<'_, str>, Definition)> {
        let bindings = if self.goal() == Goal::Module { &[] } else { self.bindings.items() };
        let declared = bindings
            .iter()
            .filter(|it| it.is_top_level && it.kind != BindingKind::Type)
            .map(|binding| {
                let is_signature = |node| {
                    self.function_at(node)
                        .is_some_and(|it| self[it].flags.contains(FunctionFlags::SIGNATURE))
                };
                let is_ambient = binding.is_ambient || binding.init.is_some_and(is_signature);
                (binding.name, if is_ambient { Definition::Ambient } else { Definition::Declared })
            });
        let ambient = self.ambient_names().map(|name| (name, Definition::Ambient));
        let implicit = self.free_names().filter(|&name| self.is_assigned_freely(name));
        declared
            .chain(ambient)
            .chain(implicit.map(|name| (name, Definition::Implicit)))
            .map(|(name, definition)| (Cow::Borrowed(&self[name]), definition))
            .chain(self.assigned_globals().map(|name| (name, Definition::Assigned)))
            .chain(self.imported_classes().map(|name| (name.into(), Definition::Assigned)))
    }

    pub(super) fn top_level_bindings(&self, name: NameId) -> impl Iterator<Item = BindingId> {
        let named = self.bindings().filter(move |(_, it)| it.is_top_level && it.name == name);
        named.map(|(id, _)| id)
    }

    /// The values and types that a declaration file gives every other file.
    pub fn ambient_declarations(&self) -> impl Iterator<Item = &str> {
        let bindings = if self.goal() == Goal::Module { &[] } else { self.bindings.items() };
        let top_level = bindings.iter().filter(|it| it.is_top_level).map(|it| it.name);
        top_level.chain(self.ambient_values.iter().map(|it| it.0)).map(|name| &self[name])
    }

    pub fn declared_module_names(&self) -> impl Iterator<Item = &str> {
        self.declared_modules.iter().map(|&(specifier, _)| &self[specifier])
    }

    /// The properties that it sets on the global object, or on the prototype that it inherits from.
    fn assigned_globals(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let writes = self.writes_to_globals().iter();
        writes
            .filter(|write| {
                !matches!(write.change, Change::Delete)
                    && self
                        .native_path(write.object)
                        .is_some_and(|path| matches!(path.segments(), [] | ["Object", "prototype"]))
            })
            .flat_map(|write| self.key_names(write.key))
    }

    /// How it spells the global object wherever it sets globals whose names it does not spell out.
    pub fn objects_given_unknown_globals(&self) -> impl Iterator<Item = &str> {
        let is_unknown = |write: &&PropertyWrite| {
            !matches!(write.change, Change::Delete) && self.key_names(write.key).is_empty()
        };
        let writes = self.writes_to_globals().iter().filter(is_unknown);
        let objects = writes.filter_map(|write| self.global_name(write.object));
        objects.filter(|name| matches!(*name, "window" | "global" | "globalThis"))
    }

    /// What a library's outermost wrapper sets on `this` or on its parameters, which are the global
    /// object in more ways than can be traced.
    pub fn published_names(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let is_wrapper = |id: FunctionId| {
            id == FunctionId::TOP_LEVEL
                || self[id].parent == FunctionId::TOP_LEVEL
                    && matches!(self[id].site, DefinitionSite::Invoked(_))
        };
        let is_root = move |node: NodeId| {
            let place = match self[node].expr {
                Expr::Assign { target, .. } => target,
                _ => node,
            };
            match self[place].expr {
                Expr::This(owner) => is_wrapper(owner),
                Expr::Name { binding: Some(it), .. } => {
                    self[it].kind == BindingKind::Parameter && is_wrapper(self[it].function)
                }
                _ => false,
            }
        };
        let writes = self.property_writes().iter().filter(move |write| is_root(write.object));
        writes.flat_map(|write| self.key_names(write.key))
    }

    /// Whether an undeclared name is the target of a plain assignment.
    pub fn is_assigned_freely(&self, name: NameId) -> bool {
        self.free_references(name).any(|node| self.access(node) == Access::Write)
    }

    /// The names that it brings into being by other means than a declaration in scope.
    pub fn provided_names(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let merged = self.merged_names().map(|name| &self[name]);
        let written = merged.chain(self.imported_classes()).chain(self.exposed_functions());
        let stores = self.svelte_stores().map(Cow::Owned);
        written.map(Cow::Borrowed).chain(stores).chain(self.assigned_globals())
    }

    /// The names that `declare global`, enums and namespaces make visible without a binding.
    fn merged_names(&self) -> impl Iterator<Item = NameId> {
        self.ambient_names().chain(self.namespace_members.iter().map(|&(_, name, _)| name))
    }

    fn ambient_names(&self) -> impl Iterator<Item = NameId> {
        self.ambient_globals.iter().copied().chain(self.global_interface_members())
    }

    /// What `interface Window` adds. At the top of a module it is another type of the same name.
    fn global_interface_members(&self) -> Vec<NameId> {
        if !self.is_typescript || !GLOBAL_INTERFACES.iter().any(|name| self.mentions(name)) {
            return Vec::new();
        }
        let is_global = |binding: &&Binding| {
            binding.kind == BindingKind::Type
                && binding.function == FunctionId::TOP_LEVEL
                && binding.is_top_level == (self.goal() != Goal::Module)
                && GLOBAL_INTERFACES.contains(&&self[binding.name])
        };
        let mut parts =
            Vec::from_iter(self.bindings.items().iter().filter(is_global).flat_map(|it| it.init));
        let mut names = Vec::new();
        while let Some(part) = parts.pop() {
            let Expr::Object(interface) = self[part].expr else { continue };
            for property in &self[self[interface].properties] {
                // An earlier declaration of the same interface is spread into a later one.
                parts.extend((property.kind == PropertyKind::Spread).then_some(property.value));
                names.extend(property.name);
            }
        }
        names
    }

    /// In a Svelte component, `$name` reads the store that the variable `name` holds.
    fn svelte_stores(&self) -> impl Iterator<Item = String> {
        let bindings = if self.is_svelte { self.bindings.items() } else { &[] };
        bindings.iter().map(|binding| format!("${}", &self[binding.name]))
    }

    /// Whether it reads a global, or a member of one such as `imports.gi`.
    pub fn reads_global_path(&self, path: &str) -> bool {
        let (root, member) = path.split_once('.').map_or((path, None), |(it, key)| (it, Some(key)));
        let key = |node| self.last_name(self.member_after(node)?);
        self.global_references(root).any(|node| member.is_none() || key(node) == member)
    }

    /// The globals that an Electron preload script gives to its page.
    pub fn bridged_names(&self) -> impl Iterator<Item = &str> {
        let calls = self.calls_named(&["exposeInMainWorld"]);
        calls.filter_map(|(call, _)| self.string(self.argument(call, 0)?))
    }

    /// The names that it hands to code that it puts together: the parameters of `new Function`,
    /// and what its strings assign to `window`.
    pub fn injected_names(&self) -> impl Iterator<Item = &str> {
        let compiled = self.calls_named(&["Function"]).map(|(call, _)| call);
        let parameters = compiled.filter_map(|call| Some(self[call.arguments].split_last()?.1));
        let listed = parameters.flatten().filter_map(|&it| self.string(it));
        let assigned =
            self.texts().flat_map(|text| text.split("window.").skip(1)).filter_map(|it| {
                let name = leading_name(it);
                let value = it[name.len()..].trim_start().strip_prefix('=')?;
                (!value.starts_with('=')).then_some(name)
            });
        listed.flat_map(|list| list.split(',')).map(str::trim).chain(assigned)
    }
}
