//! The values of variables and of `this`.

use super::Inference;
use super::at::At;
use super::query::Query;
use super::substitutions::substitutions;
use super::value::{Binds, Cause, Certainty, Entity, Value};
use crate::builtins::Shape;
use crate::semantic::guesses;
use crate::semantic::model::*;
use crate::source::FileKind;

/// How many uses of an array are searched for one that adds to it.
const USES_SEARCHED: usize = 16;

impl<'m> Inference<'m> {
    /// What a variable holds at one of its references or, given none, at any time.
    pub(super) fn variable(
        &mut self,
        at: At<'m, BindingId>,
        reference: Option<NodeId>,
    ) -> Value<'m> {
        let binding = at.get();
        if binding.is_type_parameter {
            return self.type_parameter(at);
        }
        let reference =
            reference.filter(|&it| !matches!(at.model().access(it), Access::Export | Access::Type));
        let scope = self.scope_in(at.with(binding.function));
        let value = self.within(scope, |this| this.declared_or_assigned(at, reference));
        match reference {
            Some(reference) => self.narrowed(value, at.with(reference)),
            None => value,
        }
    }

    fn declared_or_assigned(
        &mut self,
        at: At<'m, BindingId>,
        reference: Option<NodeId>,
    ) -> Value<'m> {
        let binding = at.get();
        let holds_function =
            binding.init.is_some_and(|init| matches!(at.model()[init].expr, Expr::Function(_)));
        let annotation = binding.annotation.filter(|_| binding.is_reassigned || !holds_function);
        let declared = annotation.map(|annotation| self.definition(at.with(annotation)));
        match declared.filter(|it| !it.is_unknown() && !it.is_nullish()) {
            // An assignment picks among the declared options.
            Some(declared) if matches!(declared.defined(), Value::Union(_)) => {
                let assigned = self.assigned(at, reference);
                self.replaceable(if assigned.cause().is_none() { assigned } else { declared })
            }
            Some(declared) => self.replaceable(declared),
            None => self.assigned(at, reference),
        }
    }

    fn assigned(&mut self, at: At<'m, BindingId>, reference: Option<NodeId>) -> Value<'m> {
        let (model, binding) = (at.model(), at.get());
        let value = match (binding.is_reassigned, binding.init) {
            (false, Some(init))
                if matches!(model[init].expr, Expr::Array(_)) && is_added_to(model, at.id) =>
            {
                Value::of(Shape::ARRAY)
            }
            (false, Some(init)) => self.definition(at.with(init)),
            (false, None) => self.on_entry(at),
            (true, _) => match reference.and_then(|it| model.reaching_definitions(at.id, it)) {
                Some(reaching) => self.any_of(at, reaching),
                None => self.memoized_if_general(Query::Variable(at), self.scope, &|this| {
                    this.any_of(at, model.all_definitions(at.id))
                }),
            },
        };
        // Another script, or a component's markup, may assign to it too.
        let is_exposed = || {
            binding.is_top_level
                && binding.kind != BindingKind::Const
                && (model.is_classic_script()
                    || FileKind::of(&at.module.path).is_some_and(FileKind::is_markup))
        };
        if value.is_nullish() && is_exposed() {
            self.or_unseen(value, Cause::Global)
        } else {
            value
        }
    }

    fn any_of(
        &mut self,
        at: At<'m, BindingId>,
        Reaching { values, includes_entry }: Reaching,
    ) -> Value<'m> {
        // A declaration with a value is not read before it has run.
        let is_unset = includes_entry && (at.get().init.is_none() || values.is_empty());
        let entry = if is_unset { self.on_entry(at) } else { Value::Never };
        let values = self.union_of(values, |this, value| this.definition(at.with(value)));
        self.union(entry, values)
    }

    fn on_entry(&mut self, at: At<'m, BindingId>) -> Value<'m> {
        match (at.get().kind, at.model().parameter_index(at.id)) {
            (BindingKind::Parameter, Some(index)) => {
                self.parameter(at.with(at.get().function), index)
            }
            (BindingKind::Namespace, _) => Entity::Namespace(at).exactly(),
            (BindingKind::Var | BindingKind::Let, _) => Value::Nullish,
            _ => Value::Unknown(Cause::Syntax),
        }
    }

    /// The value of a node that may be asked for many times, or may lead back to itself.
    pub(super) fn definition(&mut self, node: At<'m, NodeId>) -> Value<'m> {
        match node.get().expr {
            Expr::Function(_)
            | Expr::Object(_)
            | Expr::String(_)
            | Expr::Number(_)
            | Expr::Kind(_) => self.value(node),
            _ => self
                .memoized_if_general(Query::Definition(node), self.scope, &|this| this.value(node)),
        }
    }

    pub(super) fn this(&mut self, function: At<'m, FunctionId>) -> Value<'m> {
        let model = function.model();
        let is_constructor = guesses::is_named_like_constructor(model, function.id);
        // The object was made before the call that is under way, unless that call is making it.
        let scope = substitutions(self.scope).find(|it| match it.binds {
            Binds::Call(called, site) => {
                called.id < function.id && called.get().kind != FunctionKind::Constructor
                    || site.is_some() && called.get().kind == FunctionKind::Constructor
            }
            Binds::Types(..) => true,
        });
        let owner = match function.get().site {
            DefinitionSite::Member(class) if model[class].kind == ObjectKind::Class => {
                Entity::InstanceOf(function.with(class)).within(scope)
            }
            DefinitionSite::Static(class) => Entity::Class(function.with(class)).within(scope),
            _ if is_constructor && function.get().kind == FunctionKind::Plain => {
                Entity::MadeBy(function).exactly()
            }
            DefinitionSite::Member(literal) => match prototype_holding(model, literal) {
                Some(prototype) => self.value(function.with(prototype)),
                None => Entity::Object(function.with(literal)).within(scope),
            },
            DefinitionSite::Assigned(target) if let Some((object, _)) = model.member(target) => {
                self.value(function.with(object))
            }
            _ => Value::Opaque(Cause::This),
        };
        owner.known().map_or(Value::Opaque(Cause::This), |owner| self.replaceable(owner))
    }

    /// Whatever a subclass does, `super.method` is the base class's own.
    pub(super) fn super_value(&mut self, function: At<'m, FunctionId>) -> Value<'m> {
        let owner = match function.get().site {
            DefinitionSite::Member(class) => Entity::InstanceOf(function.with(class)),
            DefinitionSite::Static(class) => Entity::Class(function.with(class)),
            _ => return Value::Opaque(Cause::This),
        };
        match self.base(owner, None) {
            Some(base @ (Value::User(_, Certainty::Exact, _) | Value::Builtin(..))) => base,
            Some(base @ Value::User(Entity::InstanceOf(_) | Entity::MadeBy(_), ..)) => base,
            _ => Value::Opaque(Cause::This),
        }
    }
}

/// The `C.prototype` that an object literal is assigned or copied to.
fn prototype_holding(model: &Model, literal: ObjectId) -> Option<NodeId> {
    let holder = match model[literal].site {
        DefinitionSite::Assigned(target) => target,
        DefinitionSite::Argument(call) => model.argument(&model[call], 0)?,
        _ => return None,
    };
    (model.last_name(holder) == Some("prototype")).then_some(holder)
}

/// Whether an array may come to hold more than its literal shows.
fn is_added_to(model: &Model, array: BindingId) -> bool {
    model.references(array).take(USES_SEARCHED).any(|node| match model.member_after(node) {
        Some(member) => {
            matches!(model.last_name(member), Some("push" | "unshift" | "splice" | "fill"))
        }
        None => model.simple_index_of(node).is_some_and(|index| model.access(index).writes()),
    })
}
