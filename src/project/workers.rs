//! The threads of a run, started only when there is work for more than one.

use std::num::NonZeroUsize;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// As much as a main thread usually has, so that work is as safe on either.
pub const STACK_BYTES: usize = 8 << 20;

/// More threads than this only use up memory.
const MOST_THREADS: usize = 256;

/// A tree takes fifteen to eighty times the bytes of its source.
const BYTES_UNDER_WAY: u64 = 400 << 10;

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

    /// Works through items in parallel from the front. While large ones are under way, the other
    /// threads take from the back instead, so that large ones seldom need their memory at once.
    pub fn work_through<T: Send>(
        &self,
        items: Vec<T>,
        bytes_of: impl Fn(&T) -> u64 + Sync,
        work: impl Fn(T) + Sync,
    ) {
        let Some(pool) = self.pool_for(items.len()) else {
            return items.into_iter().for_each(work);
        };
        let queue = Mutex::new((items.into_iter(), 0));
        let take = |finished: u64| {
            let (items, under_way) = &mut *lock(&queue);
            *under_way -= finished;
            let item = if *under_way > BYTES_UNDER_WAY { items.next_back() } else { items.next() }?;
            let bytes = bytes_of(&item);
            *under_way += bytes;
            Some((item, bytes))
        };
        pool.broadcast(|_| {
            let mut finished = 0;
            while let Some((item, bytes)) = take(finished) {
                work(item);
                finished = bytes;
            }
        });
    }

    /// If the system refuses the threads, the work is done on this one.
    fn pool_for(&self, items: usize) -> Option<&ThreadPool> {
        let start = || {
            let threads = self.wanted.or_else(|| thread::available_parallelism().ok())?.get();
            let builder = ThreadPoolBuilder::new().stack_size(STACK_BYTES);
            (threads > 1)
                .then(|| builder.num_threads(threads.min(threads_that_fit())).build().ok())?
        };
        (items > 1).then(|| self.pool.get_or_init(start).as_ref())?
    }
}

/// A panic costs only its own file, so a lock that it has poisoned stays in use.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// How many threads `ulimit -v` leaves room for. Each reserves address space for its stack and its
/// allocators, and as much again is kept for the files themselves.
#[cfg(target_os = "linux")]
fn threads_that_fit() -> usize {
    const BYTES_PER_THREAD: u64 = 384 << 20;
    let limit = rustix::process::getrlimit(rustix::process::Resource::As).current;
    limit.map_or(MOST_THREADS, |bytes| {
        (bytes / BYTES_PER_THREAD).clamp(1, MOST_THREADS as u64) as usize
    })
}

#[cfg(not(target_os = "linux"))]
fn threads_that_fit() -> usize {
    MOST_THREADS
}
