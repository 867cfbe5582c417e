//! Adds up a function's effects, in terms of what its caller provides.

use crate::semantic::infer::At;
use crate::semantic::infer::ownership::Owner;
use crate::semantic::infer::query::{Effects, Escapes, Outcome};
use crate::semantic::model::*;

pub struct Frame<'m> {
    /// `None` when a single call is judged, so that every variable outlives it.
    pub function: Option<FunctionId>,
    pub module: At<'m, ()>,
    pub effects: Effects,
}

impl Frame<'_> {
    pub fn change(&mut self, owner: Owner) -> Outcome {
        match owner {
            Owner::Nobody => {}
            Owner::Locals(holder) if Some(holder) == self.function => {}
            Owner::This(holder) if Some(holder) == self.function => {
                self.effects.changes_this = true
            }
            Owner::Argument(holder, index) if Some(holder) == self.function => {
                self.effects.changes_arguments |= bit(index)?
            }
            Owner::Locals(holder) if holder != FunctionId::TOP_LEVEL && self.is_inside(holder) => {
                let outermost =
                    self.effects.changes_locals_of.map_or(holder, |other| other.min(holder));
                self.effects.changes_locals_of = Some(outermost);
            }
            _ => return Err(Escapes),
        }
        Ok(())
    }

    fn is_inside(&self, outer: FunctionId) -> bool {
        self.function
            .is_some_and(|own| self.module.model().function_chain(own).any(|it| it == outer))
    }

    /// Notes a call of one of the function's own parameters, if `callee` is one.
    pub fn call_parameter(&mut self, callee: NodeId) -> Outcome<bool> {
        let model = self.module.model();
        let own = model
            .binding_at(callee)
            .filter(|&it| Some(model[it].function) == self.function && !model[it].is_reassigned);
        let Some(index) = own.and_then(|binding| model.parameter_index(binding)) else {
            return Ok(false);
        };
        self.effects.calls_arguments |= bit(index)?;
        Ok(true)
    }
}

fn bit(index: usize) -> Outcome<u32> {
    1_u32.checked_shl(index as u32).ok_or(Escapes)
}

pub fn bits(mask: u32) -> impl Iterator<Item = usize> {
    (0..(u32::BITS - mask.leading_zeros()) as usize).filter(move |index| mask >> index & 1 == 1)
}
