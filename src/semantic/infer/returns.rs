//! What a function gives: by its declaration, by its summary, or by its body under one call.

use super::Inference;
use super::at::At;
use super::calls::Target;
use super::query::Query;
use super::substitutions::{is_settled, substitutions};
use super::value::{Binds, CallSite, Cause, Entity, Lazy, Scope, Value};
use crate::builtins::Shape;
use crate::semantic::model::*;

impl<'m> Inference<'m> {
    /// What a call of the function gives, whatever its arguments.
    pub fn returns(&mut self, function: At<'m, FunctionId>) -> Value<'m> {
        self.step(Value::Unknown(Cause::Budget), |this| this.call_result(function, None, None))
    }

    pub(super) fn call_result(
        &mut self,
        function: At<'m, FunctionId>,
        site: Option<CallSite<'m>>,
        closure: Scope<'m>,
    ) -> Value<'m> {
        let results = self.overloads_for(function, site, closure).into_iter().map(|signature| {
            let scope = self.enter(signature, site, closure);
            self.result_within(signature, scope)
        });
        let results = Vec::from_iter(results);
        let result = self.agreement(results, Cause::Overloads);
        match result.is_unknown().then(|| self.declared_twin(function)).flatten() {
            Some(twin) => Some(self.call_result(twin, site, None))
                .filter(|it| !it.is_unknown())
                .unwrap_or(result),
            None => result,
        }
    }

    /// What a callback gives to whatever it is passed to, which also decides its parameters.
    pub(super) fn results_of(&mut self, callback: Value<'m>) -> Value<'m> {
        self.each(callback.defined(), |this, callback| {
            match (callback, this.target(callback, CallKind::Plain)) {
                (Value::User(_, _, closure), Target::Function(function, _)) => {
                    match function.get().site {
                        DefinitionSite::Argument(_) => this.result_within(function, closure),
                        _ => this.call_result(function, None, closure),
                    }
                }
                (_, Target::Builtin { signature, .. }) => this.force(Lazy::Type(signature.returns)),
                _ => Value::Unknown(callback.cause().unwrap_or(Cause::Table)),
            }
        })
    }

    pub(super) fn result_within(&mut self, at: At<'m, FunctionId>, scope: Scope<'m>) -> Value<'m> {
        let function = at.get();
        if function.flags.contains(FunctionFlags::GENERATOR) {
            return Value::Opaque(Cause::Syntax);
        }
        let declared = function
            .return_annotation
            .map(|it| self.within(scope, |this| this.annotation(at.with(it))));
        if function.flags.contains(FunctionFlags::ASYNC) {
            let promise = declared.filter(|it| it.shape() == Some(Shape::PROMISE));
            return promise
                .unwrap_or_else(|| self.container(Shape::PROMISE, &[Lazy::Resolution(at, scope)]));
        }
        if function.flags.contains(FunctionFlags::SIGNATURE) {
            return declared.unwrap_or(Value::Unknown(Cause::Type));
        }
        let placeholder =
            FunctionFlags::EMPTY | FunctionFlags::THROWS | FunctionFlags::NEVER_RETURNS;
        let has_body_to_trust =
            !function.flags.intersects(placeholder) && function.kind != FunctionKind::Initializer;
        match declared {
            _ if has_body_to_trust && function.returns.is_empty() => Value::Void,
            None | Some(Value::Unknown(_)) => self.returned(at, scope),
            // A type that cannot be seen may be a promise by another name.
            Some(declared @ Value::Opaque(_)) if !function.returns.is_empty() => {
                Some(self.returned(at, scope))
                    .filter(|it| it.may_be(Shape::PROMISE))
                    .unwrap_or(declared)
            }
            // Nothing checks a doc comment, which often outlives the function's being async.
            Some(declared)
                if declared.may_be(Shape::PROMISE)
                    && !at.model().is_typescript()
                    && has_body_to_trust =>
            {
                let returned = self.returned(at, scope);
                let is_plain = |it: Value| {
                    matches!(it, Value::User(Entity::Object(_), ..))
                        || it.shape().is_some_and(|it| it != Shape::PROMISE)
                };
                if returned.options().all(is_plain) { returned } else { declared }
            }
            Some(declared) => declared,
        }
    }

    /// What the body returns. Its summary is enough unless the scope may add to that.
    pub(super) fn returned(&mut self, function: At<'m, FunctionId>, scope: Scope<'m>) -> Value<'m> {
        let (query, compute) =
            (Query::Returns(function), |this: &mut Self| this.returned_by_body(function));
        let is_called = scope
            .is_some_and(|it| matches!(it.binds, Binds::Call(called, _) if called == function));
        let general = if is_called { self.enter(function, None, None) } else { None };
        let summary = self.memoized(query, general, &compute);
        let has_closure = substitutions(scope).nth(usize::from(is_called)).is_some();
        let depends_on_call =
            summary.cause() == Some(Cause::Argument) || summary.options().any(|it| it.weight() > 0);
        if scope == general || is_settled(summary) || !(has_closure || depends_on_call) {
            return summary;
        }
        self.specialised(query, scope, &compute).unwrap_or(summary)
    }

    fn returned_by_body(&mut self, at: At<'m, FunctionId>) -> Value<'m> {
        let function = at.get();
        let returned =
            self.union_of(&at.model()[function.returns], |this, &node| this.value(at.with(node)));
        match function.flags {
            // It waits to be replaced, and so says nothing about a result.
            flags
                if flags.contains(FunctionFlags::EMPTY)
                    || function.kind == FunctionKind::Initializer
                        && function.returns.is_empty() =>
            {
                Value::Nullish
            }
            flags if flags.contains(FunctionFlags::MAY_RETURN_NOTHING) => {
                self.union(returned, Value::Void)
            }
            _ => returned,
        }
    }

    /// The declaration of an exported JavaScript function, in the `.d.ts` beside its file.
    pub(super) fn declared_twin(
        &mut self,
        function: At<'m, FunctionId>,
    ) -> Option<At<'m, FunctionId>> {
        let (name, _) =
            function.get().name.filter(|_| function.get().parent == FunctionId::TOP_LEVEL)?;
        let is_member =
            matches!(function.get().site, DefinitionSite::Member(_) | DefinitionSite::Static(_));
        match self
            .declared_export(
                function.with(()),
                Some(&function.model()[name]).filter(|_| !is_member)?,
            )?
            .entity()?
        {
            Entity::Function(twin) if twin.model().is_typescript() => Some(twin),
            _ => None,
        }
    }
}
