//! Follows imports to exports, in ES modules and in CommonJS, and globals to the files that declare them.

use super::Inference;
use super::at::At;
use super::export_table::StarSource;
use super::query::Query;
use super::value::{Cause, Entity, Meaning, Value};
use crate::builtins;
use crate::knowledge::INTEROP_HELPERS;
use crate::semantic::model::definitions::{Owner, Source};
use crate::semantic::model::*;
use crate::semantic::{Ambient, ImportStyle};
use crate::syntax::Goal;

impl<'m> Inference<'m> {
    pub(super) fn import(&mut self, import: At<'m, ImportId>, meaning: Meaning) -> Value<'m> {
        let specifier = import.with(import.get().specifier);
        let name = match import.get().what {
            Imported::Named(name) => &import.model()[name],
            Imported::Namespace => return self.whole_module(specifier, ImportStyle::Import),
            Imported::Required => return self.whole_module(specifier, ImportStyle::Require),
        };
        let whole = self.whole_module(specifier, ImportStyle::Import);
        match self.imported_name(whole, name, meaning) {
            Value::Absent if !self.has_fixed_members(whole) => Value::Opaque(Cause::Import),
            found => found,
        }
    }

    pub(super) fn imported_name(
        &mut self,
        whole: Value<'m>,
        name: &'m str,
        meaning: Meaning,
    ) -> Value<'m> {
        match whole {
            Value::Opaque(_) => whole,
            Value::User(Entity::Exports(_) | Entity::Namespace(_), ..) => {
                self.lookup(whole, name, meaning)
            }
            _ if name == "default" => whole,
            _ => self.lookup(whole, name, meaning),
        }
    }

    /// The module that `require()` or `import()` asks for.
    pub(super) fn module_named_by(
        &mut self,
        call: At<'m, CallId>,
        style: ImportStyle,
    ) -> Value<'m> {
        let model = call.model();
        match model.argument(call.get(), 0).map(|specifier| model[model.origin(specifier)].expr) {
            Some(Expr::String(specifier)) => self.whole_module(call.with(specifier), style),
            _ => Value::Unknown(Cause::Import),
        }
    }

    /// The project's own source comes first, then the tables, then declarations.
    pub(super) fn whole_module(
        &mut self,
        specifier: At<'m, NameId>,
        style: ImportStyle,
    ) -> Value<'m> {
        if let Some(shape) = builtins::node_module(specifier.get()) {
            return if self.has_node_modules {
                Value::of(shape)
            } else {
                Value::Opaque(Cause::Import)
            };
        }
        (self.file_behind(specifier, style, false))
            .or_else(|| self.library_module(specifier))
            .unwrap_or_else(|| self.declared_module(specifier, style))
    }

    /// What an installed package's declarations, or the project's ambient ones, say of a specifier.
    pub(super) fn declared_module(
        &mut self,
        specifier: At<'m, NameId>,
        style: ImportStyle,
    ) -> Value<'m> {
        (self.file_behind(specifier, style, true))
            .or_else(|| self.ambient(specifier.with(()), Ambient::Module(specifier.get())))
            .unwrap_or_else(|| {
                self.program.imports.cannot_follow(specifier.module, specifier.get(), style);
                Value::Opaque(Cause::Import)
            })
    }

    fn file_behind(
        &mut self,
        specifier: At<'m, NameId>,
        style: ImportStyle,
        packages: bool,
    ) -> Option<Value<'m>> {
        let module =
            self.program.imports.module(specifier.module, specifier.get(), style, packages)?;
        let module = At { module, id: () };
        // A package's declarations may put all that it exports inside `declare module`.
        Some(self.ambient_in(module, Ambient::Module(specifier.get())).unwrap_or_else(
            || match style {
                ImportStyle::Require => self.commonjs_exports(module),
                ImportStyle::Import => Entity::Exports(module).exactly(),
            },
        ))
    }

    pub(super) fn interop(&mut self, call: At<'m, CallId>) -> Option<Value<'m>> {
        let model = call.model();
        let Expr::Call(required) = model[*model[call.get().arguments].first()?].expr else {
            return None;
        };
        model.required_specifier(&model[required])?;
        let is_interop =
            INTEROP_HELPERS.has(model.last_name(call.get().callee)?.trim_start_matches('_'));
        is_interop.then(|| self.module_named_by(call.with(required), ImportStyle::Import))
    }

    /// Gives `Absent` if no such export is in sight.
    pub(super) fn export(
        &mut self,
        module: At<'m, ()>,
        name: &'m str,
        meaning: Meaning,
    ) -> Value<'m> {
        self.memoized(Query::Export(module, name, meaning), None, &|this| {
            let found = this.search_exports(module, name, meaning);
            let is_missing = found.is_unknown() || found == Value::Absent;
            let declared = is_missing.then(|| this.declared_export(module, name)).flatten();
            declared.filter(|&it| it != Value::Absent).unwrap_or(found)
        })
    }

    fn search_exports(&mut self, module: At<'m, ()>, name: &'m str, meaning: Meaning) -> Value<'m> {
        let model = module.model();
        let listed = |is_type| listed(module, name, is_type);
        let evaluate = |this: &mut Self, node| match meaning {
            Meaning::Value => this.value(node),
            Meaning::Type => this.type_named(node),
        };
        if let Some(node) = listed(true).filter(|_| meaning == Meaning::Type).or(listed(false)) {
            let value = evaluate(self, node);
            return self.never_absent(value);
        }
        let is_commonjs = model.goal() != Goal::Module || model.exports.whole.is_some();
        let assigned =
            if is_commonjs { self.commonjs_export(module, name, meaning) } else { Value::Absent };
        match (assigned, listed(true)) {
            (Value::Absent | Value::Unknown(_), Some(node)) => self.type_named(node),
            (Value::Absent, None) if name != "default" && !model.exports.stars.is_empty() => {
                self.star_export(module, name, meaning)
            }
            (value, _) => value,
        }
    }

    fn star_export(&mut self, module: At<'m, ()>, name: &'m str, meaning: Meaning) -> Value<'m> {
        let unlisted = match self.program.star_source(module, name) {
            StarSource::Module(source) => return self.export(source, name, meaning),
            StarSource::Among(unlisted) => unlisted,
            StarSource::Unknown => return Value::Opaque(Cause::Import),
        };
        let mut missing = Value::Absent;
        for specifier in unlisted {
            let whole = self.whole_module(specifier, ImportStyle::Import);
            match self.imported_name(whole, name, meaning) {
                Value::Absent if self.has_fixed_members(whole) => {}
                Value::Absent | Value::Opaque(_) => missing = Value::Opaque(Cause::Import),
                found => return found,
            }
        }
        missing
    }

    fn commonjs_export(
        &mut self,
        module: At<'m, ()>,
        name: &'m str,
        meaning: Meaning,
    ) -> Value<'m> {
        let (whole, own) = (self.commonjs_exports(module), Entity::Exports(module));
        let member = match whole.entity() == Some(own) {
            true => match module
                .name(name)
                .map_or(Value::Absent, |name| self.defined(own, name, meaning))
            {
                Value::Absent => self.mixed_in(own, name),
                defined => defined,
            },
            false => self.lookup(whole, name, meaning),
        };
        // Node gives `module.exports` as the default; compiled modules have a `default` of their own.
        match member {
            Value::Absent | Value::Unknown(_) if name == "default" => whole,
            Value::Absent if !self.has_fixed_members(whole) => Value::Unknown(Cause::OpenObject),
            _ => member,
        }
    }

    /// The value of `module.exports`.
    pub(super) fn commonjs_exports(&mut self, module: At<'m, ()>) -> Value<'m> {
        let model = module.model();
        self.memoized(Query::CommonJs(module), None, &|this| {
            let definitions =
                model.find_name("exports").map_or(&[][..], |name| model.member_definitions(name));
            let assigned = definitions.iter().filter_map(|(_, it)| match (it.owner, it.source) {
                (Owner::Expression(owner), Source::Value(value))
                    if model.global_name(owner) == Some("module") =>
                {
                    Some(value)
                }
                _ => None,
            });
            // `module.exports = exports` changes nothing.
            let assigned = assigned.filter(|&value| model.global_name(value) != Some("exports"));
            let values = Vec::from_iter(assigned.chain(model.exports.whole));
            match values.is_empty() {
                true => Entity::Exports(module).exactly(),
                false => {
                    this.union_of(values, |this, value| this.value(module.with(value))).defined()
                }
            }
        })
    }

    /// An export as the `.d.ts` beside a JavaScript file declares it.
    pub(super) fn declared_export(
        &mut self,
        module: At<'m, ()>,
        name: &'m str,
    ) -> Option<Value<'m>> {
        let model = module.model();
        let may_have_twin = !model.is_typescript() && !model.is_classic_script();
        let twin =
            may_have_twin.then(|| self.program.imports.declarations_beside(module.module))??;
        Some(self.export(At { module: twin, id: () }, name, Meaning::Value))
    }

    /// What the project's declaration files say, which only TypeScript goes by.
    pub(super) fn ambient(&mut self, user: At<'m, ()>, wanted: Ambient<'m>) -> Option<Value<'m>> {
        if !user.model().is_typescript() {
            return None;
        }
        let own = Some(user).filter(|it| !it.model().ambient_values.is_empty());
        own.and_then(|own| self.ambient_in(own, wanted)).or_else(|| {
            let module = self.program.imports.ambient(user.module, wanted)?;
            self.ambient_in(At { module, id: () }, wanted)
        })
    }

    fn ambient_in(&mut self, module: At<'m, ()>, wanted: Ambient<'m>) -> Option<Value<'m>> {
        let model = module.model();
        let (name, is_type) = match wanted {
            Ambient::Module(specifier) => {
                let &(_, binding) =
                    model.declared_modules.iter().find(|it| &model[it.0] == specifier)?;
                let namespace = self.replaceable(Entity::Namespace(module.with(binding)).exactly());
                let whole = self.lookup(namespace, WHOLE_EXPORT, Meaning::Value);
                return Some(if whole == Value::Absent { namespace } else { whole });
            }
            Ambient::Value(name) => (model.find_name(name)?, false),
            Ambient::Type(name) => (model.find_name(name)?, true),
        };
        let in_block = model
            .ambient_values
            .iter()
            .filter(|it| it.0 == name)
            .filter_map(|it| model.binding_at(it.1));
        let candidates =
            in_block.chain(model.top_level_bindings(name).filter(|_| model.goal() != Goal::Module));
        let binding =
            candidates.max_by_key(|&it| (model[it].kind == BindingKind::Type) == is_type)?;
        let value = self.within(None, |this| this.variable(module.with(binding), None));
        Some(self.replaceable(value))
    }

    /// A global of the script under check that one other script defines.
    pub(super) fn script_global(&mut self, user: At<'m, NodeId>, name: &str) -> Option<Value<'m>> {
        let (_, globals) = self.script.filter(|(script, _)| user.is_in(script))?;
        let module = At { module: self.program.imports.file(globals.get(name)?)?, id: () };
        let (model, name) = (module.model(), module.name(name)?);
        let value = self.within(None, |this| {
            match model.top_level_bindings(name.id).next() {
            Some(binding) => this.variable(module.with(binding), None),
            None => this.defined_where(name, Meaning::Value, |_, owner| {
                matches!(owner, Owner::Expression(object) if model.is_global_object(object))
            }),
        }
        });
        Some(self.or_unseen(self.never_absent(value), Cause::Global))
    }
}

/// What a module's own `export` gives a name, as a value or as a type.
fn listed<'m>(module: At<'m, ()>, name: &str, is_type: bool) -> Option<At<'m, NodeId>> {
    let (model, name) = (module.model(), module.name(name)?.id);
    let from = &model.exports.named[model.exports.named.partition_point(|it| it.0 < name)..];
    let mut nodes = from.iter().take_while(|it| it.0 == name).map(|it| it.1);
    nodes
        .find(|&node| (model.access(node) == Access::Type) == is_type)
        .map(|node| module.with(node))
}
