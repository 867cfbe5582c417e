//! What a type parameter stands for: a type argument, or what a call's arguments show.

use super::Inference;
use super::at::At;
use super::substitutions::substitutions;
use super::value::{Binds, CallSite, Cause, Entity, Meaning, Value};
use crate::builtins::Shape;
use crate::semantic::model::*;

/// How deep in a parameter's type a type parameter is looked for.
const DEPTH: u32 = 5;
const PROPERTIES_SEARCHED: usize = 32;

impl<'m> Inference<'m> {
    pub(super) fn type_parameter(&mut self, at: At<'m, BindingId>) -> Value<'m> {
        let given = substitutions(self.scope).find_map(|substitution| match substitution.binds {
            Binds::Types(parameters, arguments) => {
                let position = parameters.id.iter().position(|&it| parameters.with(it) == at)?;
                let default = |this: &mut Self| {
                    Some(this.within(Some(substitution), |this| {
                        at.get()
                            .annotation
                            .map_or(Value::Unknown(Cause::Type), |it| this.value(at.with(it)))
                    }))
                };
                arguments
                    .get(position)
                    .map(|&argument| self.force(argument))
                    .or_else(|| default(self))
            }
            Binds::Call(function, site) => {
                let position =
                    type_parameters(function).iter().position(|&it| function.with(it) == at)?;
                Some(site.map_or(Value::Unknown(Cause::Argument), |site| {
                    self.type_argument(at, position, function, site)
                }))
            }
        });
        match (given, at.get().init) {
            (Some(given), _) if !given.is_unknown() => given,
            (_, Some(constraint)) => self.within(None, |this| this.definition(at.with(constraint))),
            _ => given.unwrap_or(Value::Unknown(Cause::Type)),
        }
    }

    fn type_argument(
        &mut self,
        wanted: At<'m, BindingId>,
        position: usize,
        function: At<'m, FunctionId>,
        site: CallSite<'m>,
    ) -> Value<'m> {
        if let Some(&explicit) = site.call.model().type_arguments(site.call.get()).get(position) {
            return self.within(site.scope, |this| this.value(site.call.with(explicit)));
        }
        let model = function.model();
        let typed =
            model[function.get().parameters].iter().enumerate().filter(|(_, it)| !it.is_rest);
        let mut patterns =
            Vec::from_iter(typed.filter_map(|(index, it)| Some((index, it.annotation?))));
        patterns.retain(|&(_, pattern)| mentions(model, pattern, wanted.id, DEPTH));
        // A callback's result often rests on its parameters, and those on the other arguments.
        patterns.sort_by_key(|&(_, pattern)| matches!(model[pattern].expr, Expr::Function(_)));
        let mut unknown = Value::Unknown(Cause::Type);
        for (index, pattern) in patterns {
            let actual = self.argument_at(site, index);
            match self.matched(function.with(pattern), wanted.id, actual) {
                Some(found) if found.is_unknown() => unknown = found,
                Some(found) if found == Value::Void || !found.is_nullish() => return found,
                _ => {}
            }
        }
        unknown
    }

    /// The part of `actual` that stands where the pattern has the type parameter.
    fn matched(
        &mut self,
        pattern: At<'m, NodeId>,
        wanted: BindingId,
        actual: Value<'m>,
    ) -> Option<Value<'m>> {
        let model = pattern.model();
        let has_it = |&node: &NodeId| mentions(model, node, wanted, DEPTH);
        let is_it = |node: NodeId| matches!(model[node].expr, Expr::OfType { name, .. } if model.binding_at(name) == Some(wanted));
        let (inner, part) = match pattern.get().expr {
            _ if is_it(pattern.id) || actual.is_unknown() => return Some(actual),
            Expr::Union(options) => {
                let mut options = Vec::from_iter(model[options].iter().copied().filter(has_it));
                options.sort_by_key(|&option| is_it(option));
                return options
                    .into_iter()
                    .find_map(|option| self.matched(pattern.with(option), wanted, actual));
            }
            Expr::ArrayOf(item) if actual.shape() == Some(Shape::ARRAY) => {
                (item, self.contents(actual))
            }
            Expr::Function(signature) if matches!(actual.entity()?, Entity::Function(_)) => {
                (model[signature].return_annotation?, self.results_of(actual))
            }
            Expr::OfType { name, arguments } => {
                let position = model[arguments].iter().position(has_it)?;
                (
                    model[arguments][position],
                    self.type_argument_of(actual, pattern.with(name), position)?,
                )
            }
            Expr::Object(object) => {
                let property =
                    model[model[object].properties].iter().find(|it| has_it(&it.value))?;
                let member = self.lookup(actual.defined(), &model[property.name?], Meaning::Value);
                (property.value, Some(member).filter(|&it| it != Value::Absent)?)
            }
            _ => return None,
        };
        self.matched(pattern.with(inner), wanted, part)
    }

    /// A type argument of `actual`, if that is of the generic type `name`.
    fn type_argument_of(
        &mut self,
        actual: Value<'m>,
        name: At<'m, NodeId>,
        position: usize,
    ) -> Option<Value<'m>> {
        let arguments = match (name.model().global_name(name.id), actual.defined()) {
            (Some("Promise" | "PromiseLike"), _) => {
                return actual.may_be(Shape::PROMISE).then(|| self.awaited(actual));
            }
            (Some("Iterable" | "ArrayLike"), Value::Builtin(..)) => {
                return Some(self.element(actual, None));
            }
            (Some(global), Value::Builtin(shape, arguments))
                if global.trim_start_matches("Readonly") == shape.name() =>
            {
                arguments
            }
            (_, actual) => {
                let (parameters, body) = match self.type_named(name).entity()? {
                    Entity::Class(class) => (class.with(class.get().type_parameters), None),
                    Entity::Generic(at)
                        if let Expr::Generic { parameters, body } = at.get().expr =>
                    {
                        (at.with(parameters), Some(at.with(body)))
                    }
                    _ => return None,
                };
                match actual {
                    Value::User(_, _, Some(scope))
                        if let Binds::Types(bound, arguments) = scope.binds
                            && bound == parameters.with(parameters.get()) =>
                    {
                        arguments
                    }
                    // It may be of that type by its form alone.
                    _ => return self.matched(body?, *parameters.get().get(position)?, actual),
                }
            }
        };
        Some(self.force(*arguments.get(position)?))
    }
}

/// A constructor's arguments decide those of its class.
fn type_parameters(function: At<'_, FunctionId>) -> &[BindingId] {
    let model = function.model();
    match (function.get().kind, function.get().site) {
        (FunctionKind::Constructor, DefinitionSite::Member(class)) => {
            &model[model[class].type_parameters]
        }
        _ => &model[function.get().type_parameters],
    }
}

fn mentions(model: &Model, pattern: NodeId, wanted: BindingId, depth: u32) -> bool {
    let inner = |node: NodeId| depth > 0 && mentions(model, node, wanted, depth - 1);
    match model[pattern].expr {
        Expr::OfType { name, .. } if model.binding_at(name) == Some(wanted) => true,
        Expr::OfType { arguments: parts, .. } | Expr::Union(parts) => {
            model[parts].iter().any(|&it| inner(it))
        }
        Expr::ArrayOf(item) => inner(item),
        Expr::Function(signature) => model[signature].return_annotation.is_some_and(inner),
        Expr::Object(object) => model[model[object].properties]
            .iter()
            .take(PROPERTIES_SEARCHED)
            .any(|it| inner(it.value)),
        _ => false,
    }
}
