//! Follows imports to exports, in ES modules and in CommonJS.

use super::{At, Entity, Inference, Question, Value};
use crate::builtins;
use crate::semantic::ImportStyle;
use crate::semantic::definitions::{Owner, Source};
use crate::semantic::model::*;

/// What a specifier leads to.
enum Resolved<'m> {
    File(At<'m, ()>),
    /// One of Node's own modules, or `Foreign` for one that cannot be read.
    Other(Value<'m>),
}

impl<'m> Inference<'m> {
    pub(super) fn import(&mut self, import: At<'m, ImportId>) -> Value<'m> {
        let specifier = import.with(import.get().specifier);
        match import.get().what {
            Imported::Named(name) => self.imported_name(import, import.with(name)),
            Imported::Namespace => self.whole_module(specifier, ImportStyle::Import),
            Imported::Required => self.whole_module(specifier, ImportStyle::Require),
        }
    }

    pub(super) fn imported_name(
        &mut self,
        import: At<'m, ImportId>,
        name: At<'m, NameId>,
    ) -> Value<'m> {
        match self.resolve(import.with(import.get().specifier), ImportStyle::Import) {
            Resolved::File(module) => self.export(module, name).or_unknown(),
            Resolved::Other(whole) if whole == Value::Foreign || name.get() == "default" => whole,
            Resolved::Other(whole) => self.member(whole, name),
        }
    }

    pub(super) fn whole_module(
        &mut self,
        specifier: At<'m, NameId>,
        style: ImportStyle,
    ) -> Value<'m> {
        match self.resolve(specifier, style) {
            Resolved::File(module) if style == ImportStyle::Require => {
                self.commonjs_exports(module)
            }
            Resolved::File(module) => Entity::Exports(module).exactly(),
            Resolved::Other(whole) => whole,
        }
    }

    fn resolve(&mut self, specifier: At<'m, NameId>, style: ImportStyle) -> Resolved<'m> {
        if let Some(shape) = builtins::node_module(specifier.get()) {
            return Resolved::Other(Value::of(shape));
        }
        match self.imports.module(specifier.module, specifier.get(), style, self.reads_packages) {
            Some(module) => Resolved::File(At { module, id: () }),
            None => Resolved::Other(Value::Foreign),
        }
    }

    /// Gives `Nothing` if the module has no such export.
    pub(super) fn export(&mut self, module: At<'m, ()>, name: At<'m, NameId>) -> Value<'m> {
        let own_name = name.translated(module);
        let named = &module.model().exports.named;
        let listed = |is_type: bool| {
            let is_wanted = |node| (module.model().access(node) == Access::Type) == is_type;
            let (_, node) = named
                .iter()
                .find(|&&(id, node)| Some(module.with(id)) == own_name && is_wanted(node))?;
            Some(module.with(*node))
        };
        self.remembered(Question::Export(module, own_name.unwrap_or(name)), |this| {
            if let Some(node) = listed(false) {
                return this.value(node);
            }
            match (this.commonjs_export(module, name), listed(true)) {
                (Value::Nothing | Value::Unknown, Some(node)) => this.value(node),
                (Value::Nothing, None) => this.star_export(module, name),
                (value, _) => value,
            }
        })
    }

    fn commonjs_export(&mut self, module: At<'m, ()>, name: At<'m, NameId>) -> Value<'m> {
        let whole = self.commonjs_exports(module);
        let member = match whole.entity() {
            Some(exports @ Entity::Exports(own)) if own == module => {
                name.translated(module).map_or(Value::Nothing, |name| self.defined(exports, name))
            }
            _ => self.lookup(whole, name),
        };
        // Node gives `module.exports` as the default; compiled modules have a `default` of their own.
        let is_missing_default =
            name.get() == "default" && matches!(member, Value::Nothing | Value::Unknown);
        if is_missing_default
            && module
                .model()
                .exports
                .named
                .iter()
                .all(|&(_, node)| module.model().access(node) == Access::Type)
        {
            whole
        } else {
            member
        }
    }

    fn star_export(&mut self, module: At<'m, ()>, name: At<'m, NameId>) -> Value<'m> {
        for &specifier in module.model().exports.stars.iter().filter(|_| name.get() != "default") {
            // Each step costs fuel only when it finds something to follow: barrels list hundreds.
            let fuel = self.fuel;
            let found = match self.resolve(module.with(specifier), ImportStyle::Import) {
                Resolved::File(source) => self.export(source, name),
                Resolved::Other(_) => Value::Nothing,
            };
            if !matches!(found, Value::Nothing | Value::Pending) {
                return found;
            }
            self.fuel = fuel.saturating_sub(1);
        }
        Value::Nothing
    }

    /// The value of `module.exports`.
    pub(super) fn commonjs_exports(&mut self, module: At<'m, ()>) -> Value<'m> {
        let model = module.model();
        self.remembered(Question::CommonJs(module), |this| {
            let definitions =
                model.find_name("exports").map_or(&[][..], |name| model.member_definitions(name));
            let assigned = definitions.iter().filter_map(|(_, definition)| {
                match (definition.owner, definition.source) {
                    (Owner::Expression(owner), Source::Value(value))
                        if model.global_name(owner) == Some("module") =>
                    {
                        Some(value)
                    }
                    _ => None,
                }
            });
            match this.join_all(assigned.chain(model.exports.whole), |this, value| {
                this.value(module.with(value))
            }) {
                Value::Nothing => Entity::Exports(module).exactly(),
                whole => whole,
            }
        })
    }
}
