//! Works out a function's free variables, and those of the functions that it reaches.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Access, Effects, FreeKind, FreeVariable, FunctionDeps, Likelihood, Returns};
use crate::builtins::Shape;
use crate::project::Inspected;
use crate::query::Query;
use crate::semantic::infer::{At, Entity, Inference, Program, Purity, Value};
use crate::semantic::{
    self, BindingId, DefinitionSite, Expr, Function, FunctionFlags, FunctionId, FunctionKind,
    NameId, NodeId,
};
use crate::source::{Position, relative};

const ANONYMOUS: &str = "(anonymous)";

pub(super) fn is_listed(function: &Function) -> bool {
    !matches!(function.kind, FunctionKind::TopLevel | FunctionKind::Initializer)
        && !function.flags.contains(FunctionFlags::SIGNATURE)
}

pub(super) fn name_of<'m>(model: &'m semantic::Model, function: &Function) -> &'m str {
    // `handle = () => {}` in a class has the name of its field.
    let field = Some(&model[function.parent]).filter(|parent| {
        parent.kind == FunctionKind::Initializer && model[parent.returns] == [function.node]
    });
    function.name.or(field.and_then(|field| field.name)).map_or(ANONYMOUS, |(name, _)| &model[name])
}

pub(super) fn owner_of(model: &semantic::Model, function: &Function) -> Option<String> {
    let parent = &model[function.parent];
    match if parent.kind == FunctionKind::Initializer { parent.site } else { function.site } {
        DefinitionSite::Member(object) | DefinitionSite::Static(object) => {
            Some(model[model[object].name?.0].to_owned())
        }
        DefinitionSite::Assigned(target) => Some(
            model.dotted_path(model.member(target)?.0)?.trim_end_matches(".prototype").to_owned(),
        ),
        _ => None,
    }
}

/// One variable as one function uses it.
struct Use<'m> {
    first: At<'m, NodeId>,
    access: Access,
}

type Uses<'m> = IndexMap<(At<'m, NameId>, Option<BindingId>), Use<'m>, FxBuildHasher>;

pub(super) struct Describer<'m> {
    file: &'m Inspected<'m>,
    name: &'m str,
    inference: Inference<'m>,
}

impl<'m> Describer<'m> {
    pub fn new(file: &'m Inspected<'m>, name: &'m str, program: &'m Program<'m>) -> Self {
        Self { file, name, inference: Inference::new(program) }
    }

    pub fn function(&mut self, id: FunctionId, follow_in: Option<&Query>) -> FunctionDeps {
        let function = At { module: self.file.module, id };
        let mut described = self.describe(function);
        if let Some(query) = follow_in {
            described.free = self.reachable(function, query);
        }
        described
    }

    pub fn describe(&mut self, at: At<'m, FunctionId>) -> FunctionDeps {
        let (model, function) = (at.model(), at.get());
        let result = self.inference.returns(at);
        let promises = result
            .options()
            .filter(|&it| self.inference.may_be_instance_of(it, Shape::PROMISE))
            .count();
        let returns_promise = match promises {
            0 if result.cause().is_some() => Likelihood::Unknown,
            0 => Likelihood::Never,
            _ if promises == result.options().count() => Likelihood::Always,
            _ => Likelihood::Sometimes,
        };
        let returns = match result {
            Value::Void => Returns::Nothing,
            _ if promises > 0 => Returns::Promise,
            _ if function.returns.is_empty()
                && !function
                    .flags
                    .intersects(FunctionFlags::GENERATOR | FunctionFlags::SIGNATURE) =>
            {
                Returns::Nothing
            }
            _ => Returns::Value,
        };
        let effects = match self.inference.function_purity(at) {
            Purity::OnlyComputes => Effects::None,
            Purity::MayThrow => Effects::Throws,
            Purity::HasEffects => Effects::Possible,
        };
        FunctionDeps {
            name: name_of(model, function).to_owned(),
            owner: owner_of(model, function),
            file: self.name.to_owned(),
            start: self.start_of(at).unwrap_or(Position { line: 1, column: 1 }),
            is_async: function.flags.contains(FunctionFlags::ASYNC),
            returns,
            returns_promise,
            effects,
            is_callback: name_of(model, function) == ANONYMOUS
                && (matches!(function.site, DefinitionSite::Argument(_))
                    || function.parent != FunctionId::TOP_LEVEL),
            free: uses_of(at).values().map(|used| self.variable(used)).collect(),
        }
    }

    fn start_of(&self, function: At<'m, FunctionId>) -> Option<Position> {
        let start = function.model()[function.get().node].span.start;
        function.is_in(self.file.module).then(|| self.file.source.position(start))
    }

    /// The variables of a function and of all that it reaches, nearest first.
    fn reachable(&mut self, root: At<'m, FunctionId>, query: &Query) -> Vec<FreeVariable> {
        let mut found = IndexMap::<_, FreeVariable, FxBuildHasher>::default();
        let mut seen = FxHashSet::from_iter([root]);
        let mut pending = VecDeque::from([root]);
        while let Some(function) = pending.pop_front() {
            for (key, used) in uses_of(function) {
                // What an inner function takes from the one asked about is not free in that one.
                let is_roots_own = function != root
                    && key.1.is_some_and(|binding| {
                        function.is_in(root.module)
                            && root
                                .model()
                                .function_chain(root.model()[binding].function)
                                .any(|it| it == root.id)
                    });
                if is_roots_own {
                    continue;
                }
                let variable = found.entry(key).or_insert_with(|| FreeVariable {
                    via: (function != root)
                        .then(|| name_of(function.model(), function.get()).to_owned()),
                    file: (!function.is_in(root.module))
                        .then(|| relative(&function.module.path, &query.cwd)),
                    ..self.variable(&used)
                });
                variable.access = variable.access.with(used.access);
            }
            for node in function.model().nodes_within(function.id).map(|node| function.with(node)) {
                let is_use =
                    matches!(node.get().expr, Expr::Name { access: semantic::Access::Read, .. })
                        || node.model().access(node.id) == semantic::Access::Call;
                let reached = is_use.then(|| self.function_in(node)).flatten();
                let is_nested = |inner: &At<FunctionId>| {
                    inner.is_in(function.module)
                        && (function.get().node..function.get().end).contains(&inner.get().node)
                };
                pending
                    .extend(reached.filter(|reached| !is_nested(reached) && seen.insert(*reached)));
            }
        }
        found.into_values().collect()
    }

    /// The function, or the constructor of the class, that an expression gives.
    pub fn function_in(&mut self, node: At<'m, NodeId>) -> Option<At<'m, FunctionId>> {
        match self.inference.value(node).entity()? {
            Entity::Function(function) => Some(function),
            Entity::Class(class) => Some(class.with(class.get().constructor?)),
            _ => None,
        }
    }

    fn variable(&mut self, used: &Use<'m>) -> FreeVariable {
        let model = used.first.model();
        let (name, binding) =
            (model.last_name(used.first.id).unwrap_or_default(), model.binding_at(used.first.id));
        let kind = match binding {
            Some(binding) if model.is_imported(binding) => FreeKind::Import,
            Some(binding) if !model[binding].is_ambient => FreeKind::Outer,
            None if self.file.environment.global(name).is_none() => FreeKind::Undefined,
            _ => FreeKind::Global,
        };
        let holds = self.function_in(used.first).and_then(|function| self.start_of(function));
        let declared_at = binding.map(|binding| model[binding].span.start);
        FreeVariable {
            name: name.to_owned(),
            kind,
            access: used.access,
            via: None,
            file: None,
            is_builtin: binding.is_none()
                && self.file.environment.global(name).is_some_and(|it| it.builtin),
            declared_at,
            holds,
        }
    }
}

fn uses_of(function: At<'_, FunctionId>) -> Uses<'_> {
    let model = function.model();
    let mut references: Vec<_> = model
        .nodes_within(function.id)
        .filter_map(|node| {
            let Expr::Name { name, binding, access, .. } = model[node].expr else { return None };
            let access = match access {
                semantic::Access::Type => return None,
                semantic::Access::Write | semantic::Access::Delete => Access::Write,
                semantic::Access::ReadWrite => Access::ReadWrite,
                _ => Access::Read,
            };
            binding
                .is_none_or(|binding| model[binding].function < function.id)
                .then_some((node, name, binding, access))
        })
        .collect();
    // An assignment's value comes before its target among the nodes.
    references.sort_by_key(|&(node, ..)| model[node].span.start);
    let mut uses = Uses::default();
    for (node, name, binding, access) in references {
        let used = uses
            .entry((function.with(name), binding))
            .or_insert(Use { first: function.with(node), access });
        used.access = used.access.with(access);
    }
    uses
}
