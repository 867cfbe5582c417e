//! Who else can see an object, which decides whether changing it is an effect.

use super::Inference;
use super::at::At;
use super::calls::Target;
use super::value::Certainty;
use crate::builtins::{self, Effect, Host, Shape, TypeView};
use crate::semantic::model::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// Just made, and held by nothing.
    Nobody,
    /// Made during a call of this function, and held by its variables.
    Locals(FunctionId),
    /// The `this` of this function.
    This(FunctionId),
    Argument(FunctionId, usize),
    Anyone,
}

impl<'m> Inference<'m> {
    pub(super) fn owner(&mut self, node: At<'m, NodeId>) -> Owner {
        self.step(Owner::Anyone, |this| match node.get().expr {
            Expr::Array(_)
            | Expr::Object(_)
            | Expr::Function(_)
            | Expr::Regex { .. }
            | Expr::Kind(_)
            | Expr::Nothing => Owner::Nobody,
            Expr::This(function) | Expr::Super(function) => Owner::This(function),
            Expr::Name { binding: Some(binding), .. } => this.variable_owner(node.with(binding)),
            Expr::Cast { value, .. } => this.owner(node.with(value)),
            Expr::Conditional { then, otherwise, .. } => {
                let owner = this.owner(node.with(then));
                if owner == this.owner(node.with(otherwise)) { owner } else { Owner::Anyone }
            }
            Expr::Call(call) => this.result_owner(node.with(call)),
            _ => Owner::Anyone,
        })
    }

    fn variable_owner(&mut self, at: At<'m, BindingId>) -> Owner {
        let (model, binding) = (at.model(), at.get());
        let locals = Owner::Locals(binding.function);
        match (binding.kind, binding.init) {
            (BindingKind::Parameter, None) if !binding.is_reassigned => {
                return model
                    .parameter_index(at.id)
                    .map_or(Owner::Anyone, |index| Owner::Argument(binding.function, index));
            }
            (BindingKind::Parameter, Some(_))
            | (BindingKind::Var | BindingKind::Let | BindingKind::Const, _) => {}
            _ => return Owner::Anyone,
        }
        if let (Some(init), false) = (binding.init, binding.is_reassigned) {
            return match self.owner(at.with(init)) {
                Owner::Nobody => locals,
                alias => alias,
            };
        }
        let mut values = model.assignments(at.id).map(|(_, value)| value).chain(binding.init);
        if values.all(|value| self.owner(at.with(value)) == Owner::Nobody) {
            locals
        } else {
            Owner::Anyone
        }
    }

    fn result_owner(&mut self, call: At<'m, CallId>) -> Owner {
        let callee = self.callee(call);
        let of = |this: &mut Self, node: Option<NodeId>| {
            node.map_or(Owner::Anyone, |node| this.owner(call.with(node)))
        };
        let receiver = callee.receiver.map(|(node, _)| node);
        let argument = |index: usize| callee.arguments?.get(index).copied();
        match callee.target {
            Target::Class(..) => Owner::Nobody,
            Target::Function(function, _)
                if call.get().kind == CallKind::New && function.get().returns.is_empty() =>
            {
                Owner::Nobody
            }
            Target::Function(function, Certainty::Exact) => {
                let returns = &function.model()[function.get().returns];
                let mut owners = returns.iter().map(|&node| self.owner(function.with(node)));
                match owners.next().filter(|&first| owners.all(|other| other == first)) {
                    Some(Owner::Nobody) => Owner::Nobody,
                    Some(Owner::Locals(holder)) if holder == function.id => Owner::Nobody,
                    Some(Owner::This(holder)) if holder == function.id => of(self, receiver),
                    Some(Owner::Argument(holder, index)) if holder == function.id => {
                        of(self, argument(index))
                    }
                    _ => Owner::Anyone,
                }
            }
            Target::Builtin { signature, member } => {
                match (signature.effect, signature.returns.view()) {
                    (
                        Effect::ChangesReceiver,
                        TypeView::Receiver | TypeView::Shape(Shape::MAP | Shape::SET),
                    ) => of(self, receiver),
                    (Effect::ChangesFirstArgument, _) => of(self, argument(0)),
                    (Effect::None | Effect::CallsBack, TypeView::Array(_) | TypeView::Receiver) => {
                        Owner::Nobody
                    }
                    // A typed array may be a view of shared bytes, and a host's object may act when it is changed.
                    (Effect::None, TypeView::Shape(shape))
                        if member.is_none() && is_plain_container(shape) =>
                    {
                        Owner::Nobody
                    }
                    (Effect::None, _)
                        if member
                            .is_some_and(|it| matches!(it.name(), "create" | "fromEntries")) =>
                    {
                        Owner::Nobody
                    }
                    _ => Owner::Anyone,
                }
            }
            _ => Owner::Anyone,
        }
    }
}

fn is_plain_container(shape: Shape) -> bool {
    let is_standard =
        builtins::global(shape.name()).is_some_and(|global| global.hosts().contains(Host::None));
    (is_standard && shape.member("buffer").is_none()) || shape.name() == "URLSearchParams"
}
