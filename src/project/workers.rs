//! The threads of a run, started only when there is work for more than one.

use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::thread;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// As much as a main thread usually has, so that work is as safe on either.
const STACK_BYTES: usize = 8 << 20;

/// More threads than this only use up memory.
const MOST_THREADS: usize = 256;

pub(super) struct Workers {
    wanted: Option<NonZeroUsize>,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub fn new(wanted: Option<NonZeroUsize>) -> Self {
        Self { wanted, pool: OnceLock::new() }
    }

    /// Maps in parallel and keeps the order.
    pub fn map<T: Send, U: Send>(&self, items: Vec<T>, work: impl Fn(T) -> U + Sync) -> Vec<U> {
        match self.pool_for(items.len()) {
            Some(pool) => pool.install(|| items.into_par_iter().map(&work).collect()),
            None => items.into_iter().map(work).collect(),
        }
    }

    /// Works in parallel, starting the items strictly in their order.
    pub fn start_in_order<T: Send>(&self, items: Vec<T>, work: impl Fn(T) + Sync) {
        match self.pool_for(items.len()) {
            Some(pool) => pool.install(|| items.into_iter().par_bridge().for_each(&work)),
            None => items.into_iter().for_each(work),
        }
    }

    /// If the system refuses the threads, the work is done on this one.
    fn pool_for(&self, items: usize) -> Option<&ThreadPool> {
        let start = || {
            let threads = self.wanted.or_else(|| thread::available_parallelism().ok())?.get();
            let builder = ThreadPoolBuilder::new().stack_size(STACK_BYTES);
            (threads > 1).then(|| builder.num_threads(threads.min(MOST_THREADS)).build().ok())?
        };
        (items > 1).then(|| self.pool.get_or_init(start).as_ref())?
    }
}
