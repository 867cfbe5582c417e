//! Keeps deep code from overflowing the stack, at no cost to ordinary code.
//!
//! swc recurses without limit when it parses, walks and drops. A parse first runs on the caller's
//! stack with a small [`Budget`]. The rare file that exhausts it is parsed again on a large stack
//! made for the purpose, and is refused if it exhausts that too.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::LimitError;

/// The nesting limit. A level is an open bracket, or one operator or `else` of a chain.
pub const MAX_LEVELS: u16 = 15_000;

/// Unoptimised code has much larger frames.
const FRAME_SCALE: usize = if cfg!(debug_assertions) { 4 } else { 1 };

/// What a walk or a drop may use for each level.
const LEVEL_BYTES: usize = 2048 * FRAME_SCALE;

/// What any piece of work may use before it recurses.
const BASE_BYTES: usize = (128 << 10) * FRAME_SCALE;

/// How far one attempt to parse may go.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub levels: u16,
    pub parser_bytes: usize,
}

/// Small enough for the 2 MiB that a thread has by default.
const ORDINARY: Budget = Budget { levels: 1_000, parser_bytes: (1 << 20) * FRAME_SCALE };
const DEEP: Budget = Budget { levels: MAX_LEVELS, parser_bytes: (96 << 20) * FRAME_SCALE };

/// Runs `parse`, which calls [`give_up`] when it exhausts its budget.
pub(super) fn within_limits<T>(parse: impl Fn(Budget) -> T) -> Result<T, LimitError> {
    let attempt = |budget: Budget| {
        // On failure the parser drops what it has built, from wherever it then is.
        let dropping = usize::from(budget.levels) * LEVEL_BYTES / 4;
        let need = StackNeed(BASE_BYTES + budget.parser_bytes + dropping);
        let outcome = need.provide(|| panic::catch_unwind(AssertUnwindSafe(|| parse(budget))));
        outcome.map_err(|payload| match payload.downcast::<LimitError>() {
            Ok(limit) => *limit,
            Err(other) => panic::resume_unwind(other),
        })
    };
    match attempt(ORDINARY) {
        Err(LimitError::Nesting) => attempt(DEEP),
        outcome => outcome,
    }
}

/// Leaves the parser, which offers no way to stop it. This unwinds without the panic hook.
#[cold]
pub(super) fn give_up(limit: LimitError) -> ! {
    panic::resume_unwind(Box::new(limit))
}

/// The address of the top of the stack, which grows downwards on every supported platform.
#[inline(always)]
pub fn top() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

/// The bytes of stack that it takes to recurse over one tree.
#[derive(Clone, Copy, Debug)]
pub struct StackNeed(usize);

impl StackNeed {
    /// The parser's own use of the stack stands for any nesting that `levels` does not count.
    pub(super) fn of_tree(levels: u16, parser_bytes: usize) -> Self {
        Self(BASE_BYTES + usize::from(levels) * LEVEL_BYTES + parser_bytes * 4 / FRAME_SCALE)
    }

    /// Runs `work` on the current stack if that has enough left, and otherwise on a new one.
    pub fn provide<T>(self, work: impl FnOnce() -> T) -> T {
        let _lock = (self.0 > LARGE_BYTES).then(LargeStackLock::acquire);
        stacker::maybe_grow(self.0, self.0, work)
    }
}

const LARGE_BYTES: usize = (4 << 20) * FRAME_SCALE;

/// Only one thread at a time has a large stack, since one each would not fit a small address space.
struct LargeStackLock(Option<MutexGuard<'static, ()>>);

thread_local! {
    static HOLDS_LOCK: Cell<bool> = const { Cell::new(false) };
}

impl LargeStackLock {
    /// Work on a large stack may ask for another, and then keeps the lock that it holds.
    fn acquire() -> Self {
        static LOCK: Mutex<()> = Mutex::new(());
        let is_first = !HOLDS_LOCK.replace(true);
        Self(is_first.then(|| LOCK.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

impl Drop for LargeStackLock {
    fn drop(&mut self) {
        HOLDS_LOCK.set(self.0.is_none());
    }
}
