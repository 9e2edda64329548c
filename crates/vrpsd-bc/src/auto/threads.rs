//! Lends the threads that have no node to those that have one. A small tree often has only one that is open.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub struct Threads {
    allowed: usize,
    busy: AtomicUsize,
}

impl Threads {
    pub fn new(allowed: usize) -> Self {
        Self { allowed, busy: AtomicUsize::new(0) }
    }

    /// Counts this thread as busy while it does some `work`.
    pub fn occupy<T>(&self, work: impl FnOnce() -> T) -> T {
        self.busy.fetch_add(1, Relaxed);
        let result = work();
        self.busy.fetch_sub(1, Relaxed);
        result
    }

    /// Does two jobs at once if a thread is idle. Otherwise it skips the second if the result of the first `suffices`.
    pub fn both<A, B: Send>(
        &self,
        first: impl FnOnce() -> A,
        suffices: impl FnOnce(&A) -> bool,
        second: impl Fn() -> B + Sync,
    ) -> (A, Option<B>) {
        std::thread::scope(|scope| {
            let spawn = || std::thread::Builder::new().spawn_scoped(scope, || self.occupy(&second)).ok();
            let helper = (self.busy.load(Relaxed).max(1) < self.allowed).then(spawn).flatten();
            let result = first();
            let other = match helper {
                Some(helper) => Some(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
                None => (!suffices(&result)).then(&second),
            };
            (result, other)
        })
    }
}
