//! Follows imports to exports, in ES modules and in CommonJS.

use rustc_hash::FxHashSet;

use super::{At, Entity, Inference, Question, Value};
use crate::builtins;
use crate::semantic::ImportStyle;
use crate::semantic::definitions::{Owner, Source};
use crate::semantic::model::*;
use crate::syntax::Goal;

/// What a specifier leads to.
enum Resolved<'m> {
    File(At<'m, ()>),
    /// One of Node's own modules, or `Foreign` for one that cannot be read.
    Other(Value<'m>),
}

/// A place that may export a name.
enum Candidate<'m> {
    Module(At<'m, ()>, At<'m, NameId>),
    /// The specifier of an `export *`, which is resolved only if the search gets that far.
    Star(At<'m, NameId>, At<'m, NameId>),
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

    /// Compilers turn `import` into `require` inside one of these helpers. What comes out is the
    /// module's namespace.
    pub(super) fn interop(&mut self, call: At<'m, CallId>) -> Option<Value<'m>> {
        let model = call.model();
        let Expr::Call(required) = model[*model[call.get().arguments].first()?].expr else {
            return None;
        };
        let helper = model.last_name(call.get().callee)?.trim_start_matches('_');
        let is_interop = matches!(
            helper,
            "importDefault"
                | "importStar"
                | "interopRequireDefault"
                | "interopRequireWildcard"
                | "toESM"
        );
        (is_interop && model.required_specifier(&model[required]).is_some())
            .then(|| self.module_named_by(call.with(required), ImportStyle::Import))
    }

    fn resolve(&mut self, specifier: At<'m, NameId>, style: ImportStyle) -> Resolved<'m> {
        if let Some(shape) = builtins::node_module(specifier.get()) {
            return Resolved::Other(Value::of(shape));
        }
        match self.imports.module(specifier.module, specifier.get(), style, self.is_thorough) {
            Some(module) => Resolved::File(At { module, id: () }),
            None => Resolved::Other(Value::Foreign),
        }
    }

    /// Gives `Nothing` if the module has no such export.
    pub(super) fn export(&mut self, module: At<'m, ()>, name: At<'m, NameId>) -> Value<'m> {
        let question = Question::Export(module, name.translated(module).unwrap_or(name));
        self.remembered(question, |this| this.search_exports(module, name))
    }

    /// Re-exports are followed in a loop, since barrels are wide and their chains may be long.
    fn search_exports(&mut self, module: At<'m, ()>, name: At<'m, NameId>) -> Value<'m> {
        let mut pending = vec![Candidate::Module(module, name)];
        let mut seen = FxHashSet::default();
        while let Some(candidate) = pending.pop() {
            let (module, name) = match candidate {
                Candidate::Module(module, name) => (module, name),
                Candidate::Star(specifier, name) => {
                    match self.resolve(specifier, ImportStyle::Import) {
                        Resolved::File(module) => (module, name),
                        Resolved::Other(_) => continue,
                    }
                }
            };
            if !seen.insert((module, name.get())) {
                continue;
            }
            let model = module.model();
            if let Some(node) = listed(module, name, false) {
                let Some(source) = self.reexported(node) else { return self.value(node) };
                pending = vec![source];
                continue;
            }
            let is_commonjs = model.goal() != Goal::Module || model.exports.whole.is_some();
            let assigned =
                if is_commonjs { self.commonjs_export(module, name) } else { Value::Nothing };
            match (assigned, listed(module, name, true)) {
                (Value::Nothing | Value::Unknown, Some(node)) => return self.value(node),
                (Value::Nothing, None) => {}
                (value, _) => return value,
            }
            let stars = model.exports.stars.iter().rev().filter(|_| name.get() != "default");
            pending.extend(stars.map(|&specifier| Candidate::Star(module.with(specifier), name)));
        }
        Value::Nothing
    }

    /// Where an export that only passes on an import comes from.
    fn reexported(&mut self, node: At<'m, NodeId>) -> Option<Candidate<'m>> {
        let model = node.model();
        let source =
            model.binding_at(node.id).and_then(|binding| model[binding].init).unwrap_or(node.id);
        let Expr::Import(import) = model[source].expr else { return None };
        let Import { specifier, what: Imported::Named(name) } = model[import] else { return None };
        match self.resolve(node.with(specifier), ImportStyle::Import) {
            Resolved::File(module) => Some(Candidate::Module(module, node.with(name))),
            Resolved::Other(_) => None,
        }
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
        let is_missing = matches!(member, Value::Nothing | Value::Unknown);
        if is_missing && name.get() == "default" { whole } else { member }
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

/// What a module's own `export` gives a name, as a value or as a type.
fn listed<'m>(module: At<'m, ()>, name: At<'m, NameId>, is_type: bool) -> Option<At<'m, NodeId>> {
    let (model, name) = (module.model(), name.translated(module)?.id);
    let is_wanted = |&&(id, node): &&(NameId, NodeId)| {
        id == name && (model.access(node) == Access::Type) == is_type
    };
    model.exports.named.iter().find(is_wanted).map(|&(_, node)| module.with(node))
}
