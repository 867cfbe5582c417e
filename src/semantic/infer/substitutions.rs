//! Substitutions: what the parameters of a function or a generic type stand for.

use super::Inference;
use super::at::At;
use super::query::Query;
use super::value::{Binds, CallSite, Scope, Substitution, Value, scope_weight, weight_of};
use crate::semantic::{BindingId, FunctionId};

/// A heavier substitution or list of type arguments is dropped, which also ends recursive types.
pub const MOST_WEIGHT: u32 = 48;

impl<'m> Inference<'m> {
    pub(super) fn bind(&self, binds: Binds<'m>, outer: Scope<'m>) -> Scope<'m> {
        let own = match binds {
            Binds::Types(_, arguments) => weight_of(arguments),
            Binds::Call(_, site) => scope_weight(site.and_then(|site| site.scope)),
        };
        let weight = 1 + own + scope_weight(outer);
        if weight > MOST_WEIGHT {
            return None;
        }
        Some(self.arena.alloc(Substitution { binds, outer, weight }))
    }

    /// The scope inside a function, for one of its calls or for its summary.
    pub(super) fn enter(
        &self,
        function: At<'m, FunctionId>,
        site: Option<CallSite<'m>>,
        closure: Scope<'m>,
    ) -> Scope<'m> {
        let takes_nothing =
            function.get().parameters.is_empty() && function.get().type_parameters.is_empty();
        if takes_nothing {
            return closure;
        }
        let unknown_call = || self.bind(Binds::Call(function, None), None);
        self.bind(Binds::Call(function, site), closure).or_else(unknown_call)
    }

    /// The part of the current scope that code in `function` can see.
    pub(super) fn scope_in(&self, function: At<'m, FunctionId>) -> Scope<'m> {
        let (model, node) = (function.model(), function.get().node);
        let encloses = |id: FunctionId| (model[id].node..model[id].end).contains(&node);
        substitutions(self.scope).find(|it| match it.binds {
            Binds::Call(outer, _) => outer.is_in(function.module) && encloses(outer.id),
            Binds::Types(parameters, _) => {
                let is_around = |&first: &BindingId| {
                    model[first].function < function.id && encloses(model[first].function)
                };
                parameters.is_in(function.module) && parameters.id.first().is_some_and(is_around)
            }
        })
    }

    /// Memoizes a query unless a call or type arguments make the scope particular.
    pub(super) fn memoized_if_general(
        &mut self,
        query: Query<'m>,
        scope: Scope<'m>,
        compute: &dyn Fn(&mut Self) -> Value<'m>,
    ) -> Value<'m> {
        if scope.is_none_or(|it| it.outer.is_none() && matches!(it.binds, Binds::Call(_, None))) {
            return self.memoized(query, scope, compute);
        }
        self.specialised(query, scope, compute)
            .unwrap_or_else(|| self.memoized(query, None, compute))
    }
}

pub fn substitutions<'m>(scope: Scope<'m>) -> impl Iterator<Item = &'m Substitution<'m>> {
    std::iter::successors(scope, |substitution| substitution.outer)
}

/// Whether an answer is as good as it gets, whatever a scope would add.
pub fn is_settled(value: Value) -> bool {
    value.cause().is_none()
        && value.options().all(|it| it.weight() == 0 && !matches!(it, Value::User(..)))
}
