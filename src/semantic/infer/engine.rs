//! Memoizes queries, gives each a budget of its own, and settles those that lead back to themselves.
//!
//! An answer is shared with other files only if it is the same whoever asks, and whatever was asked
//! before. That holds unless it rests on a cycle of several queries, whose answer can depend on where
//! the cycle is entered. Such answers stay with the file, which always asks in the same order.

use std::mem;

use rustc_hash::FxHashMap;

use super::Inference;
use super::query::{Answer, Key, Query};
use super::value::{Cause, Scope, Value};
use crate::syntax::stack_top;

/// The steps that one query may take. A query that it asks counts as one, memoized or not.
const FUEL: u32 = 3000;
/// The steps for working a query out again under a call's own arguments.
const SPECIALISING_FUEL: u32 = 400;
/// The steps that one question of a rule may spend on queries that cannot be shared.
const CYCLE_FUEL: u32 = 10_000;
/// A question tries an abandoned query again if no more than this many others stand between them.
const RETRY_DEPTH: usize = 1;
/// A cycle that has not settled by then is unknown.
const ROUNDS: usize = 4;
/// More than one step uses of the stack, also in unoptimised code.
const STEP_BYTES: usize = 128 << 10;
const STACK_SEGMENT_BYTES: usize = 2 << 20;

#[derive(Default)]
pub struct Engine<'m> {
    memo: FxHashMap<Key<'m>, Entry<'m>>,
    frame: Frame<'m>,
    /// For each open query, whether something has read its assumed answer.
    was_assumed: Vec<bool>,
    /// The finished queries whose answers rest on such an assumption.
    provisional: Vec<Key<'m>>,
    cycle_fuel: u32,
    is_running: bool,
    /// No step starts below this address of the stack.
    stack_floor: usize,
}

#[derive(Clone, Copy)]
enum Entry<'m> {
    Final {
        answer: Answer<'m>,
        is_shareable: bool,
    },
    /// It holds if the assumption of the open query at this level does.
    Assumed {
        answer: Answer<'m>,
        level: usize,
    },
    /// It was part of a cycle too large to settle, and has no answer. Other searches go round it,
    /// which keeps the time in proportion, and a question that needs it gets one more try.
    Abandoned {
        was_retried: bool,
    },
}

/// The state of the innermost open query.
#[derive(Default)]
struct Frame<'m> {
    fuel: u32,
    spent: u32,
    /// The outermost open query whose assumption it has relied on.
    relies_on: Option<usize>,
    rests_on_cycle: bool,
    /// The queries that it is working out itself, under a call's or a type's arguments.
    specialising: Vec<Query<'m>>,
}

impl<'m> Inference<'m> {
    /// Takes one step, or gives `fallback` when the budget is used up.
    pub(super) fn step<T>(&mut self, fallback: T, work: impl FnOnce(&mut Self) -> T) -> T {
        let is_first = !mem::replace(&mut self.engine.is_running, true);
        if is_first {
            self.engine.frame = Frame { fuel: FUEL, ..Frame::default() };
            self.engine.cycle_fuel = CYCLE_FUEL;
            self.engine.stack_floor = stack_floor();
        }
        if self.is_cut_short() {
            return fallback;
        }
        self.engine.frame.fuel -= 1;
        self.engine.frame.spent += 1;
        // A limit on depth would make an answer depend on what is memoized already.
        let result = if stack_top() > self.engine.stack_floor {
            work(self)
        } else {
            let (mut work, mut result) = (Some(work), None);
            self.with_more_stack(&mut |this| result = work.take().map(|work| work(this)));
            result.expect("the work has been done")
        };
        let result = if self.is_cut_short() { fallback } else { result };
        self.engine.is_running = !is_first;
        result
    }

    #[cold]
    fn with_more_stack(&mut self, work: &mut dyn FnMut(&mut Self)) {
        let floor = self.engine.stack_floor;
        stacker::grow(STACK_SEGMENT_BYTES, || {
            self.engine.stack_floor = stack_floor();
            work(self);
        });
        self.engine.stack_floor = floor;
    }

    pub(super) fn is_cut_short(&self) -> bool {
        self.engine.is_running && (self.engine.frame.fuel == 0 || self.engine.cycle_fuel == 0)
    }

    /// Gives one of any number of items, such as a function's callers, a full budget.
    pub(super) fn with_own_budget(
        &mut self,
        work: impl FnOnce(&mut Self) -> Value<'m>,
    ) -> Value<'m> {
        let kept = mem::replace(&mut self.engine.frame.fuel, FUEL);
        let value = self.step(Value::Unknown(Cause::Budget), work);
        self.engine.frame.fuel = kept;
        value
    }

    /// The memoized value of a query, worked out under `scope`.
    pub(super) fn memoized(
        &mut self,
        query: Query<'m>,
        scope: Scope<'m>,
        compute: &dyn Fn(&mut Self) -> Value<'m>,
    ) -> Value<'m> {
        match self.ask((query, scope), &|this| Answer::Value(compute(this))) {
            Answer::Value(value) => value,
            Answer::Effects(_) => Value::Unknown(Cause::Budget),
        }
    }

    /// Works a query out under a scope that is too particular to memoize. It gives up on recursion
    /// and on anything long, which leaves the general answer.
    pub(super) fn specialised(
        &mut self,
        query: Query<'m>,
        scope: Scope<'m>,
        compute: &dyn Fn(&mut Self) -> Value<'m>,
    ) -> Option<Value<'m>> {
        let frame = &mut self.engine.frame;
        // Once more is `f(f(x))`, and after that it is recursion.
        if frame.specialising.iter().filter(|&&open| open == query).count() > 1 {
            return None;
        }
        let kept = frame.fuel - (frame.fuel / 2).min(SPECIALISING_FUEL);
        frame.fuel -= kept;
        frame.specialising.push(query);
        let value = self.step(None, |this| Some(this.within(scope, compute)));
        self.engine.frame.specialising.pop();
        self.engine.frame.fuel += kept;
        value
    }

    pub(super) fn ask(
        &mut self,
        key: Key<'m>,
        compute: &dyn Fn(&mut Self) -> Answer<'m>,
    ) -> Answer<'m> {
        self.step(key.0.top(Cause::Budget), |this| {
            this.recall(&key).unwrap_or_else(|| this.solve(key, compute))
        })
    }

    fn recall(&mut self, key: &Key<'m>) -> Option<Answer<'m>> {
        let is_shared = key.0.is_summary() && self.shares_summaries();
        let Engine { memo, frame, was_assumed, .. } = &mut self.engine;
        match memo.get(key) {
            Some(&Entry::Final { answer, is_shareable }) => {
                frame.rests_on_cycle |= !is_shareable;
                Some(answer)
            }
            Some(&Entry::Assumed { answer, level }) => {
                was_assumed[level] = true;
                frame.rely_on(level);
                // A query that only leads straight back to itself has a single way in.
                frame.rests_on_cycle |= level + 1 != was_assumed.len();
                Some(answer)
            }
            Some(Entry::Abandoned { was_retried: false }) if was_assumed.len() <= RETRY_DEPTH => {
                None
            }
            Some(Entry::Abandoned { .. }) => {
                frame.rests_on_cycle = true;
                Some(key.0.top(Cause::Budget))
            }
            None => is_shared.then(|| self.program.summary(key))?,
        }
    }

    fn solve(&mut self, key: Key<'m>, compute: &dyn Fn(&mut Self) -> Answer<'m>) -> Answer<'m> {
        let (level, first_provisional) =
            (self.engine.was_assumed.len(), self.engine.provisional.len());
        let (outer, was_retried) =
            (mem::take(&mut self.engine.frame), self.engine.memo.contains_key(&key));
        self.engine.was_assumed.push(false);
        let answer = self.within(key.1, |this| this.iterate(key, level, compute));
        let is_shared = key.0.is_summary() && self.shares_summaries();
        let engine = &mut self.engine;
        engine.was_assumed.pop();
        let Frame { spent, relies_on, rests_on_cycle, .. } = mem::replace(&mut engine.frame, outer);
        engine.frame.rests_on_cycle |= rests_on_cycle;
        let was_cut_short = engine.cycle_fuel == 0;
        if rests_on_cycle {
            engine.cycle_fuel = engine.cycle_fuel.saturating_sub(spent.min(FUEL));
        }
        match relies_on.filter(|&other| other < level) {
            _ if was_cut_short => {
                engine.memo.insert(key, Entry::Abandoned { was_retried });
                engine.abandon(first_provisional);
            }
            Some(level) => {
                engine.frame.rely_on(level);
                engine.memo.insert(key, Entry::Assumed { answer, level });
                engine.provisional.push(key);
                engine.restate(first_provisional, |answer| Entry::Assumed { answer, level });
            }
            None if is_shared && !rests_on_cycle => {
                engine.memo.remove(&key);
                self.program.keep_summary(key, answer);
            }
            None => {
                engine.memo.insert(key, Entry::Final { answer, is_shareable: !rests_on_cycle });
                engine.restate(first_provisional, |answer| Entry::Final {
                    answer,
                    is_shareable: false,
                });
                engine.provisional.truncate(first_provisional);
            }
        }
        answer
    }

    /// Repeats the work until assuming its answer gives nothing more.
    fn iterate(
        &mut self,
        key: Key<'m>,
        level: usize,
        compute: &dyn Fn(&mut Self) -> Answer<'m>,
    ) -> Answer<'m> {
        let (query, first_provisional) = (key.0, self.engine.provisional.len());
        let mut assumed = query.bottom();
        for round in 1..=ROUNDS {
            self.engine.memo.insert(key, Entry::Assumed { answer: assumed, level });
            self.engine.frame.fuel = FUEL;
            let found = self.step(query.top(Cause::Budget), compute);
            if !mem::take(&mut self.engine.was_assumed[level]) {
                return found;
            }
            let grown = match (assumed, found) {
                (Answer::Value(old), Answer::Value(new)) => Answer::Value(self.union(old, new)),
                _ => found,
            };
            let has_no_base = grown == Answer::Value(Value::Never);
            if grown == assumed && (!has_no_base || self.engine.frame.relies_on != Some(level)) {
                return grown;
            }
            if has_no_base || round == ROUNDS || self.engine.cycle_fuel == 0 {
                break;
            }
            self.engine.forget(first_provisional);
            assumed = grown;
        }
        self.engine.abandon(first_provisional);
        query.top(Cause::Recursion)
    }

    pub(super) fn within<T>(&mut self, scope: Scope<'m>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.scope, scope);
        let result = work(self);
        self.scope = outer;
        result
    }
}

fn stack_floor() -> usize {
    stack_top().saturating_sub(stacker::remaining_stack().unwrap_or(0)) + STEP_BYTES
}

impl<'m> Engine<'m> {
    fn forget(&mut self, first: usize) {
        for key in self.provisional.drain(first..) {
            self.memo.remove(&key);
        }
    }

    fn abandon(&mut self, first: usize) {
        self.restate(first, |_| Entry::Abandoned { was_retried: false });
        self.provisional.truncate(first);
    }

    fn restate(&mut self, first: usize, restated: impl Fn(Answer<'m>) -> Entry<'m>) {
        for key in &self.provisional[first..] {
            if let Some(entry) = self.memo.get_mut(key)
                && let Entry::Assumed { answer, .. } = *entry
            {
                *entry = restated(answer);
            }
        }
    }
}

impl Frame<'_> {
    fn rely_on(&mut self, level: usize) {
        self.relies_on = Some(self.relies_on.map_or(level, |other| other.min(level)));
    }
}
