//! Chooses among a function's overloads by the arguments of a call.

use super::Inference;
use super::at::At;
use super::value::{CallSite, Cause, Entity, Scope, Value};
use crate::builtins::Shape;
use crate::semantic::model::*;

/// A function with more overloads than this has an unknown result.
const OVERLOADS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    Maybe,
    Yes,
}

/// As much of a value as tells overloads apart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Category {
    Primitive(Shape),
    Array,
    Function,
    Object,
}

impl<'m> Inference<'m> {
    /// The signatures that a call may mean, up to the first that it surely fits.
    pub(super) fn overloads_for(
        &mut self,
        at: At<'m, FunctionId>,
        site: Option<CallSite<'m>>,
        closure: Scope<'m>,
    ) -> Vec<At<'m, FunctionId>> {
        let model = at.model();
        let last = match at.get().overload {
            None => return vec![at],
            Some(signature) if !at.get().flags.contains(FunctionFlags::SIGNATURE) => signature,
            Some(_) => at.id,
        };
        let all = std::iter::successors(Some(last), |&function| model[function].overload);
        let all = Vec::from_iter(all.take(OVERLOADS + 1).map(|signature| at.with(signature)));
        let mut fitting = Vec::new();
        for &signature in all.iter().rev().take_while(|_| all.len() <= OVERLOADS) {
            let fit = site
                .map_or(Fit::Maybe, |site| self.within(closure, |this| this.fit(signature, site)));
            fitting.extend((fit != Fit::No).then_some(signature));
            if fit == Fit::Yes {
                break;
            }
        }
        fitting
    }

    fn fit(&mut self, signature: At<'m, FunctionId>, site: CallSite<'m>) -> Fit {
        let (caller, parameters) =
            (site.call.model(), &signature.model()[signature.get().parameters]);

        let Some(arguments) = site.arguments.filter(|all| !caller.has_spread(all)) else {
            return Fit::Maybe;
        };
        let required = parameters.iter().filter(|it| !it.is_optional).count();
        if arguments.len() < required
            || arguments.len() > parameters.len() && !parameters.iter().any(|it| it.is_rest)
        {
            return Fit::No;
        }
        let mut fit = Fit::Yes;
        for (parameter, &argument) in parameters.iter().zip(arguments) {
            fit = fit.min(match parameter.annotation {
                Some(annotation) if !parameter.is_rest => {
                    self.argument_fit(signature.with(annotation), site, argument)
                }
                _ => Fit::Maybe,
            });
            if fit == Fit::No {
                break;
            }
        }
        fit
    }

    fn argument_fit(
        &mut self,
        annotation: At<'m, NodeId>,
        site: CallSite<'m>,
        argument: NodeId,
    ) -> Fit {
        let (model, caller) = (annotation.model(), site.call.model());
        let is_literal = match (annotation.get().expr, caller[caller.origin(argument)].expr) {
            (Expr::Union(options), _) => {
                let fits = model[options]
                    .iter()
                    .map(|&it| self.argument_fit(annotation.with(it), site, argument));
                return fits.max().unwrap_or(Fit::Maybe);
            }
            (Expr::String(wanted), Expr::String(given)) => Some(model[wanted] == caller[given]),
            (Expr::Boolean(wanted), Expr::Boolean(given)) => Some(wanted == given),
            _ => None,
        };
        if let Some(is_equal) = is_literal {
            return if is_equal { Fit::Yes } else { Fit::No };
        }
        let given = self.within(site.scope, |this| this.value(site.call.with(argument)));
        let wanted = self.annotation(annotation);
        let Some(given) = category_of(given.defined()) else { return Fit::Maybe };
        let fit = |wanted: Value| match category_of(wanted) {
            // Only its members or its text would tell.
            Some(Category::Object) if given == Category::Object => Fit::Maybe,
            Some(category)
                if category == given
                    && matches!(annotation.get().expr, Expr::Kind(_) | Expr::Function(_)) =>
            {
                Fit::Yes
            }
            Some(category) if category != given => Fit::No,
            None if wanted.is_nullish() => Fit::No,
            _ => Fit::Maybe,
        };
        wanted.options().map(fit).max().unwrap_or(Fit::Maybe)
    }

    /// The value of types that are alternatives, of which the code means only one.
    pub(super) fn agreed(&mut self, types: [At<'m, NodeId>; 2]) -> Value<'m> {
        let values = types.map(|node| self.value(node));
        self.agreement(values.into_iter().filter(|&it| it != Value::Never).collect(), Cause::Type)
    }

    /// Alternatives say something only where they are of one kind.
    pub(super) fn agreement(&self, values: Vec<Value<'m>>, otherwise: Cause) -> Value<'m> {
        let Some(&first) = values.first() else { return Value::Unknown(otherwise) };
        let agrees = |&other: &Value<'m>| {
            other == first
                || first.shape().is_some() && first.shape() == other.shape()
                || first.entity().is_some() && first.entity() == other.entity()
        };
        match values.iter().all(agrees) {
            true => values.into_iter().fold(first, |all, value| self.union(all, value)),
            false => Value::Unknown(otherwise),
        }
    }
}

fn category_of(value: Value) -> Option<Category> {
    Some(match value {
        Value::Builtin(shape @ (Shape::STRING | Shape::NUMBER | Shape::BOOLEAN), _) => {
            Category::Primitive(shape)
        }
        Value::Builtin(Shape::ARRAY, _) => Category::Array,
        Value::Native(_) | Value::User(Entity::Function(_), ..) => Category::Function,
        Value::User(Entity::InstanceOf(_) | Entity::MadeBy(_), ..) => Category::Object,
        Value::User(Entity::Object(object), ..) => {
            let (model, object) = (object.model(), object.get());
            let is_signature =
                |it: &Property| it.name.is_some_and(|name| model[name].ends_with([')', ']']));
            let may_be_more = object.kind == ObjectKind::Type
                && (!object.spreads.is_empty()
                    || object.properties.is_empty()
                    || model[object.properties].iter().any(is_signature));
            (!may_be_more).then_some(Category::Object)?
        }
        _ => return None,
    })
}
