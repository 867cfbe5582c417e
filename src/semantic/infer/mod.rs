//! Works out kinds of value and effects of calls, on demand and across files.
//!
//! Each file under check gets an [`Inference`] of its own, and asks its questions in a fixed order.
//! Nothing learnt is shared between files, so an answer cannot depend on what else is being checked.

mod calls;
mod effects;
mod evidence;
mod expressions;
mod hints;
mod members;
mod modules;
mod ownership;
mod value;
mod variables;

pub use calls::{Callee, Target};
pub use effects::Purity;
use rustc_hash::FxHashMap;
pub use value::{At, Certainty, Contents, Entity, Value};

use super::{BindingId, FunctionId, Imports, Module, NameId};

/// The steps that one question may take. When they run out, the answer is "unknown".
const FUEL: u32 = 3000;
/// Keeps the recursion well inside a main thread's stack.
const DEPTH: u32 = 256;

pub struct Inference<'m> {
    imports: &'m dyn Imports,
    /// Whether the current question is worth reading a package's declarations, or weighing the
    /// other uses of an unknown value.
    pub is_thorough: bool,
    values: FxHashMap<Question<'m>, Answer<'m>>,
    effects: effects::Memo<'m>,
    fuel: u32,
    depth: u32,
    /// The depth of the outermost unfinished question that the current work has relied on.
    relies_on: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question<'m> {
    Binding(At<'m, BindingId>),
    Returns(At<'m, FunctionId>),
    /// The name is one of the entity's own module.
    Member(Entity<'m>, NameId),
    Export(At<'m, ()>, At<'m, NameId>),
    CommonJs(At<'m, ()>),
}

#[derive(Clone, Copy)]
enum Answer<'m> {
    Known(Value<'m>),
    Open { assumed: Value<'m>, depth: u32 },
}

impl<'m> Inference<'m> {
    pub fn new(imports: &'m dyn Imports) -> Self {
        let (values, effects) = Default::default();
        Self {
            imports,
            is_thorough: true,
            values,
            effects,
            fuel: FUEL,
            depth: 0,
            relies_on: u32::MAX,
        }
    }

    /// For questions that stay within one file.
    pub fn local() -> Self {
        struct NoImports;

        impl Imports for NoImports {
            fn module(
                &self,
                _: &Module,
                _: &str,
                _: super::ImportStyle,
                _: bool,
            ) -> Option<&Module> {
                None
            }
        }

        Self::new(&NoImports)
    }

    /// Takes one step deeper, or gives `fallback` past the limits. The outermost step refuels.
    fn step<T>(&mut self, fallback: T, work: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth == 0 {
            self.fuel = FUEL;
        }
        if self.depth >= DEPTH {
            self.fuel = 0;
        }
        let Some(fuel) = self.fuel.checked_sub(1) else { return fallback };
        self.fuel = fuel;
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        // What was found may rest on a search that was cut short.
        if self.fuel == 0 { fallback } else { result }
    }

    /// Answers a question once. One that leads back to itself first assumes `Pending`, then checks
    /// that assuming its own answer gives the same.
    fn remembered(
        &mut self,
        question: Question<'m>,
        compute: impl Fn(&mut Self) -> Value<'m>,
    ) -> Value<'m> {
        match self.values.get(&question) {
            Some(&Answer::Known(value)) => return value,
            Some(&Answer::Open { assumed, depth }) => {
                self.relies_on = self.relies_on.min(depth);
                return assumed;
            }
            None => {}
        }
        let depth = self.depth;
        let outer = std::mem::replace(&mut self.relies_on, u32::MAX);
        let attempt = |this: &mut Self, assumed| {
            this.values.insert(question, Answer::Open { assumed, depth });
            this.step(Value::Unknown, &compute)
        };
        let mut value = attempt(self, Value::Pending);
        if self.relies_on == depth {
            value = match value {
                Value::Pending | Value::Unknown => Value::Unknown,
                _ => value.join(attempt(self, value)),
            };
        }
        if self.relies_on < depth && value != Value::Unknown {
            self.values.remove(&question);
        } else {
            self.values.insert(question, Answer::Known(value));
        }
        self.relies_on = if self.relies_on < depth { outer.min(self.relies_on) } else { outer };
        value
    }

    fn join_all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut value_of: impl FnMut(&mut Self, T) -> Value<'m>,
    ) -> Value<'m> {
        let mut joined = Value::Pending;
        let mut is_empty = true;
        for item in items {
            is_empty = false;
            joined = joined.join(value_of(self, item));
            if self.fuel == 0 {
                return Value::Unknown;
            }
        }
        if is_empty { Value::Nothing } else { joined }
    }
}
