//! A count of the files done, for runs that are long enough to need one.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::console::is_dumb_terminal;

const FIRST_DRAWN_AFTER: Duration = Duration::from_secs(1);
const REDRAWN_AFTER: Duration = Duration::from_millis(100);

/// Runs `work`, which calls its argument once for each of `total` files.
pub fn track<T>(total: usize, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> T {
    if !io::stderr().is_terminal() || is_dumb_terminal() {
        return work(&|| {});
    }
    let done = &AtomicUsize::new(0);
    thread::scope(|scope| {
        // Dropping the sender, on a panic too, is what ends the wait.
        let (_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let (mut wait, mut line) = (FIRST_DRAWN_AFTER, String::new());
            // The run matters more than whether its progress can be shown.
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                line = format!("Checking {}/{total}", done.load(Ordering::Relaxed));
                let _ = write!(io::stderr(), "\r{line}");
                wait = REDRAWN_AFTER;
            }
            if !line.is_empty() {
                let _ = write!(io::stderr(), "\r{}\r", " ".repeat(line.len()));
            }
        });
        work(&|| _ = done.fetch_add(1, Ordering::Relaxed))
    })
}
