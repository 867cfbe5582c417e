//! Holds back Ctrl-C while a temporary file exists, which would otherwise be left behind.

/// Runs `work`, and only then ends the process if it was told to meanwhile.
#[cfg(unix)]
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::{flag, low_level};

    static STATE: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
        let (is_idle, received) = (Arc::new(AtomicBool::new(true)), Arc::default());
        for signal in [SIGINT, SIGTERM] {
            // If the system refuses a handler, the signal keeps its usual effect.
            let _ = flag::register_usize(signal, Arc::clone(&received), signal as usize)
                .and_then(|_| flag::register_conditional_default(signal, Arc::clone(&is_idle)));
        }
        (is_idle, received)
    });
    let end_if_told = |received: &AtomicUsize| {
        if let signal @ 1.. = received.load(SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    };
    let (is_idle, received) = &*STATE;
    is_idle.store(false, SeqCst);
    end_if_told(received);
    let result = work();
    is_idle.store(true, SeqCst);
    end_if_told(received);
    result
}

#[cfg(not(unix))]
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    work()
}
