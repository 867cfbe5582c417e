//! The members that another function or file adds to an object that it is given.

use super::Inference;
use super::at::At;
use super::calls::Target;
use super::query::Query;
use super::value::{Entity, Meaning, Value};
use crate::semantic::ImportStyle;
use crate::semantic::model::definitions::Owner;
use crate::semantic::model::*;

/// How many of a file's calls are searched.
const CALLS: usize = 128;

impl<'m> Inference<'m> {
    /// Looks in the calls at the top of the entity's own file: `require('./notes')(Orders)`, or
    /// `Object.assign(Order.prototype, notes)`.
    pub(super) fn mixed_in(&mut self, entity: Entity<'m>, name: &'m str) -> Value<'m> {
        let module = entity.module();
        let calls = module.model().possible_mixin_calls();
        if calls.is_empty() {
            return Value::Absent;
        }
        self.memoized(Query::Mixin(entity, name), None, &|this| {
            let mut added =
                calls.iter().rev().map(|&call| this.added_by(module.with(call), entity, name));
            let added = added.find(|&value| value != Value::Absent).unwrap_or(Value::Absent);
            this.replaceable(added)
        })
    }

    fn added_by(&mut self, call: At<'m, CallId>, entity: Entity<'m>, name: &'m str) -> Value<'m> {
        let arguments = &call.model()[call.get().arguments];
        let class = match entity {
            Entity::InstanceOf(class) => Some(Entity::Class(class)),
            Entity::MadeBy(function) => Some(Entity::Function(function)),
            _ => None,
        };
        let passed = arguments.iter().enumerate().filter(|(_, it)| is_path(call.model(), **it));
        let mut passed = passed
            .filter_map(|(position, &it)| Some((position, self.value(call.with(it)).entity()?)));
        let Some((position, passed)) = passed.find(|&(_, it)| it == entity || Some(it) == class)
        else {
            return Value::Absent;
        };
        let callee = self.callee(call);
        match callee.target {
            Target::Builtin { member: Some(member), .. }
                if member.name() == "assign" && (position, passed) == (0, entity) =>
            {
                let mut found = arguments[1..].iter().rev().map(|&source| {
                    let source = self.value(call.with(source));
                    self.lookup(source, name, Meaning::Value)
                });
                found.find(|&value| value != Value::Absent).unwrap_or(Value::Absent)
            }
            Target::Function(mixin, _) => {
                let model = mixin.model();
                let parameter =
                    model[mixin.get().parameters].get(position).and_then(|it| it.binding);
                let Some((parameter, name)) = parameter.zip(mixin.with(()).name(name)) else {
                    return Value::Absent;
                };
                self.defined_where(name, Meaning::Value, |_, owner| {
                    let Owner::Expression(owner) = owner else { return false };
                    let holder = match model.member(model.origin(owner)) {
                        Some((class, "prototype")) if passed != entity => Some(class),
                        _ => Some(owner).filter(|_| passed == entity),
                    };
                    holder.is_some_and(|it| model.binding_at(it) == Some(parameter))
                })
            }
            _ => Value::Absent,
        }
    }

    pub(super) fn index_file(&self, beside: At<'m, ()>) -> Option<At<'m, ()>> {
        let index =
            self.program.imports.module(beside.module, "./index", ImportStyle::Require, false)?;
        Some(At { module: index, id: () }).filter(|it| *it != beside)
    }

    /// The calls of a file's whole export in the `index` file beside it, which is where a folder's
    /// mixins are put together.
    pub(super) fn calls_from_index_file(
        &mut self,
        function: At<'m, FunctionId>,
    ) -> Vec<At<'m, &'m Call>> {
        let model = function.model();
        let is_whole_export = matches!(function.get().site, DefinitionSite::Assigned(target)
            if model.dotted_path(target).as_deref() == Some("module.exports"));
        let Some(index) = is_whole_export.then(|| self.index_file(function.with(()))).flatten()
        else {
            return Vec::new();
        };
        let stem = function.module.path.file_stem().unwrap_or_default().to_string_lossy();
        let calls = index.model().possible_mixin_calls().iter().map(|&call| &index.model()[call]);
        let names_this_file = |call: &&Call| {
            let required = index.model().call_at(index.model().origin(call.callee));
            let specifier = required.and_then(|it| index.model().required_specifier(it));
            specifier
                .and_then(|it| it.strip_prefix("./"))
                .is_some_and(|it| it.trim_end_matches(".js") == stem)
        };
        calls.filter(names_this_file).map(|call| index.with(call)).collect()
    }
}

fn is_path(model: &Model, node: NodeId) -> bool {
    matches!(model[node].expr, Expr::Name { .. } | Expr::Member { .. })
}

impl Model {
    fn possible_mixin_calls(&self) -> &[CallId] {
        self.possible_mixin_calls.get_or_init(|| {
            let calls = self.calls_by_id().filter(|(_, call)| {
                call.function == FunctionId::TOP_LEVEL
                    && call.usage == Usage::Statement
                    && self[call.arguments].iter().any(|&it| is_path(self, it))
            });
            calls.map(|(id, _)| id).take(CALLS).collect()
        })
    }
}
