//! What a function is passed: by the call under way, by its callers, or by what it is given to.

use super::Inference;
use super::at::At;
use super::calls::Target;
use super::query::Query;
use super::substitutions::substitutions;
use super::value::{Binds, CallSite, Cause, Entity, Value};
use crate::semantic::model::*;

/// How many calls of one name are searched for those of a method.
const METHOD_CALLS: usize = 256;
/// A function that mentions its callback more often than this does not say what it passes.
const CALLBACK_USES: u32 = 32;

impl<'m> Inference<'m> {
    pub(super) fn parameter(&mut self, function: At<'m, FunctionId>, index: usize) -> Value<'m> {
        let Some(&parameter) = function.model()[function.get().parameters].get(index) else {
            return Value::Unknown(Cause::Parameter);
        };
        // A variable's own annotation has been tried by now.
        if let (None, Some(annotation)) = (parameter.binding, parameter.annotation)
            && let Some(declared) =
                Some(self.annotation(function.with(annotation))).filter(|it| !it.is_unknown())
        {
            return declared;
        }
        let under_way = substitutions(self.scope).find_map(|it| match it.binds {
            Binds::Call(called, site) if called == function => Some(site),
            _ => None,
        });
        let passed = match under_way {
            Some(Some(site)) => self.argument_at(site, index),
            Some(None) => Value::Unknown(Cause::Argument),
            None => self.passed_by_anyone(function, index),
        };
        match parameter.default {
            Some(default) => {
                let value = self.or_default(passed, function.with(default));
                self.replaceable(value)
            }
            None => passed,
        }
    }

    pub(super) fn argument_at(&mut self, site: CallSite<'m>, index: usize) -> Value<'m> {
        let is_hidden =
            |all: &[NodeId]| site.call.model().has_spread(all.get(..=index).unwrap_or(all));
        match site.arguments.filter(|all| !is_hidden(all)) {
            Some(all) if site.call.get().kind != CallKind::Tag => {
                all.get(index).map_or(Value::Nullish, |&node| {
                    self.within(site.scope, |this| this.value(site.call.with(node)))
                })
            }
            _ => Value::Unknown(Cause::Parameter),
        }
    }

    fn passed_by_anyone(&mut self, function: At<'m, FunctionId>, index: usize) -> Value<'m> {
        let (model, query) = (function.model(), Query::Parameter(function, index));
        let scope = self.scope_in(function.with(function.get().parent));
        if let Some(call) = model.sole_call(function.id) {
            return self.memoized_if_general(query, scope, &|this| {
                this.passed_by(function.with(call), index)
            });
        }
        let passed = match function.get().site {
            DefinitionSite::Argument(call) => self.memoized_if_general(query, scope, &|this| {
                this.passed_to_callback(function, call, index)
            }),
            _ => self.memoized(query, None, &|this| this.passed_by_callers(function, index)),
        };
        self.replaceable(self.or_unseen(passed, Cause::Parameter))
    }

    fn passed_by(&mut self, call: At<'m, &'m Call>, index: usize) -> Value<'m> {
        let model = call.model();
        let arguments = match model.member(call.id.callee) {
            Some((_, "call")) => model[call.id.arguments].get(1..),
            Some((_, "apply")) => None,
            _ => Some(&model[call.id.arguments]),
        };
        let site = model.call_id(call.id).map(|id| CallSite {
            call: call.with(id),
            arguments,
            scope: self.scope,
        });
        site.map_or(Value::Unknown(Cause::Parameter), |site| self.argument_at(site, index))
    }

    fn passed_by_callers(&mut self, function: At<'m, FunctionId>, index: usize) -> Value<'m> {
        let model = function.model();
        if let DefinitionSite::Binding(binding) = function.get().site
            && let Some(annotation) = model[binding].annotation
        {
            let declared = self.annotation(function.with(annotation));
            return self.parameter_of_type(declared, index);
        }
        let (calls, are_all_seen) = callers(model, function.id);
        let mut calls = Vec::from_iter(calls.into_iter().map(|call| function.with(call)));
        calls.extend(self.calls_from_index_file(function));
        let unseen =
            (!are_all_seen || calls.is_empty()).then_some(Value::Unknown(Cause::Parameter));
        let mut passed = unseen.unwrap_or(Value::Never);
        for call in calls {
            let argument = self.with_own_budget(|this| this.passed_by(call, index));
            passed = self.union(passed, argument);
            // Further callers could not make it any better known.
            if matches!(passed.cause(), Some(Cause::ManyOptions | Cause::Budget | Cause::Recursion))
            {
                break;
            }
        }
        passed
    }

    /// What the function that a callback is given to passes to it.
    fn passed_to_callback(
        &mut self,
        callback: At<'m, FunctionId>,
        call: CallId,
        index: usize,
    ) -> Value<'m> {
        let (call, unknown) = (callback.with(call), Value::Unknown(Cause::Parameter));
        let callee = self.callee(call);
        let position =
            callee.arguments.and_then(|all| all.iter().position(|&it| it == callback.get().node));
        let Some(position) = position else { return unknown };
        match callee.target {
            Target::Builtin { member: Some(method), .. }
                if position == 0 || method.name().starts_with("replace") =>
            {
                self.passed_by_builtin(
                    method,
                    callee.receiver.map_or(unknown, |(_, value)| value),
                    index,
                )
            }
            Target::Library(export, _) if index == 0 => {
                self.passed_by_library(export.passes(), export, callee.value)
            }
            Target::Function(taker, _) => {
                let site = CallSite { call, arguments: callee.arguments, scope: self.scope };
                let closure = callee.closure();
                let signatures = self.overloads_for(taker, Some(site), closure);
                let options = signatures.into_iter().map(|signature| {
                    let scope = self.enter(signature, Some(site), closure);
                    self.within(scope, |this| this.passed_to_parameter(signature, position, index))
                });
                let options = Vec::from_iter(options);
                self.agreement(options, Cause::Overloads)
            }
            _ => unknown,
        }
    }

    /// What a function passes to the callback at `position`: by that one's type, or in its own code.
    fn passed_to_parameter(
        &mut self,
        taker: At<'m, FunctionId>,
        position: usize,
        index: usize,
    ) -> Value<'m> {
        let model = taker.model();
        let parameter = model[taker.get().parameters].get(position).filter(|it| !it.is_rest);
        let Some(parameter) = parameter else { return Value::Unknown(Cause::Parameter) };
        if let Some(annotation) =
            parameter.annotation.or(parameter.binding.and_then(|it| model[it].annotation))
        {
            let declared = self.annotation(taker.with(annotation));
            return self.parameter_of_type(declared, index);
        }
        let Some(binding) =
            parameter.binding.filter(|&it| model[it].reference_count <= CALLBACK_USES)
        else {
            return Value::Unknown(Cause::Parameter);
        };
        self.union_of(model.references(binding), |this, reference| match model.call_of(reference) {
            Some(call) => this.passed_by(taker.with(call), index),
            None if model.access(reference) == Access::Typeof || model.is_condition(reference) => {
                Value::Never
            }
            None => Value::Unknown(Cause::Parameter),
        })
    }

    /// A parameter of a function type.
    fn parameter_of_type(&mut self, declared: Value<'m>, index: usize) -> Value<'m> {
        let signatures =
            self.each(declared.defined(), |this, option| this.callable(option, CallKind::Plain));
        let signatures = self.filtered(signatures, |it| {
            matches!(it, Value::User(Entity::Function(_), ..) | Value::Library(..))
        });
        match (signatures, self.target(signatures, CallKind::Plain)) {
            (Value::User(_, _, scope), Target::Function(signature, _))
                if signature.get().overload.is_none() =>
            {
                let parameter = signature.model()[signature.get().parameters]
                    .get(index)
                    .filter(|it| !it.is_rest);
                match parameter.and_then(|it| it.annotation) {
                    Some(annotation) => {
                        self.within(scope, |this| this.annotation(signature.with(annotation)))
                    }
                    None => Value::Unknown(Cause::Parameter),
                }
            }
            (_, Target::Library(export, _)) if index == 0 => {
                self.passed_by_library(export.takes(), export, signatures)
            }
            _ => Value::Unknown(declared.cause().unwrap_or(Cause::Parameter)),
        }
    }
}

/// The calls of a function in its own file, and whether there can be no others.
fn callers(model: &Model, id: FunctionId) -> (Vec<&Call>, bool) {
    let function = &model[id];
    let site = match (function.kind, function.site) {
        (FunctionKind::Constructor, DefinitionSite::Member(class)) => model[class].site,
        (_, site) => site,
    };
    let DefinitionSite::Binding(binding) = site else {
        let is_same_method = |call: &&Call| match (site, model.member(call.callee)) {
            (DefinitionSite::Assigned(target), _) if model.is_same_place(target, call.callee) => {
                true
            }
            (DefinitionSite::Member(_) | DefinitionSite::Static(_), Some((object, _))) => {
                matches!(model[object].expr, Expr::This(method) if model[method].site == site)
            }
            _ => false,
        };
        let calls = model.calls_ending_in(function.name.map(|(name, _)| name));
        return (calls.take(METHOD_CALLS).filter(is_same_method).collect(), false);
    };
    let mut are_all_seen =
        !(model[binding].is_top_level && (model.is_classic_script() || model.is_svelte));
    let mut calls = Vec::new();
    for reference in model.references(binding) {
        let member = model.member_after(reference);
        let borrowed =
            member.filter(|&it| matches!(model.last_name(it), Some("call" | "apply" | "bind")));
        match model.call_of(borrowed.unwrap_or(reference)) {
            Some(call) if model.last_name(call.callee) != Some("bind") => calls.push(call),
            _ => are_all_seen &= member.is_some() && borrowed.is_none(),
        }
    }
    (calls, are_all_seen)
}
