//! The open nodes of a tree, and a best-bound search over them by any number of threads.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Condvar, Mutex, PoisonError};

struct Open<N> {
    bound: f64,
    serial: u64,
    node: N,
}

/// The greatest is the one to take next: the lowest bound, and then the latest.
impl<N> Ord for Open<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.serial.cmp(&other.serial))
    }
}

impl<N> PartialOrd for Open<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<N> PartialEq for Open<N> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<N> Eq for Open<N> {}

/// Open nodes, in order of their bounds.
pub struct Frontier<N> {
    open: BinaryHeap<Open<N>>,
    serials: u64,
}

impl<N> Default for Frontier<N> {
    fn default() -> Self {
        Self { open: BinaryHeap::new(), serials: 0 }
    }
}

impl<N> Frontier<N> {
    /// Adds a node.
    pub fn push(&mut self, bound: f64, node: N) {
        self.serials += 1;
        self.open.push(Open { bound, serial: self.serials, node });
    }

    /// Takes the node of lowest bound, and of those the latest.
    pub fn pop(&mut self) -> Option<(f64, N)> {
        self.open.pop().map(|open| (open.bound, open.node))
    }

    /// The bound of the whole tree, given those of the nodes that have left the frontier and are not closed.
    pub fn bound(&self, taken: impl IntoIterator<Item = f64>) -> f64 {
        taken.into_iter().fold(self.open.peek().map_or(f64::INFINITY, |best| best.bound), f64::min)
    }
}

struct Shared<N, E> {
    frontier: Frontier<N>,
    /// The bound of the node that each thread works on.
    taken: Vec<Option<f64>>,
    /// The first error or panic.
    failure: Option<std::thread::Result<E>>,
}

/// Searches a tree whose nodes own their data, as in branch-and-price, always from the lowest bound.
///
/// Nodes come with their bounds. `expand` returns a node's children, and none if it is closed. After each node,
/// `progress` learns the bound of all that is still open, which is infinite at the end.
///
/// ```
/// // Halves 0..8 down to single numbers, with the low end of a range as its bound.
/// let halves = |(low, high): (u32, u32)| {
///     let parts = [(low, (low + high) / 2), ((low + high) / 2, high)].map(|part| (f64::from(part.0), part));
///     Ok::<_, ()>(if high - low > 1 { parts.to_vec() } else { Vec::new() })
/// };
/// let mut bounds = Vec::new();
/// branch_cut::best_first(vec![(0.0, (0, 8))], 2, halves, |bound| bounds.push(bound)).unwrap();
/// assert!(bounds.is_sorted() && bounds.len() == 15 && bounds[14].is_infinite());
/// ```
///
/// # Errors
/// The first of `expand`, once every thread has finished its node. The bounds reported still count that node.
pub fn best_first<N: Send, E: Send>(
    roots: Vec<(f64, N)>,
    threads: usize,
    expand: impl Fn(N) -> Result<Vec<(f64, N)>, E> + Sync,
    progress: impl FnMut(f64) + Send,
) -> Result<(), E> {
    let mut shared = Shared { frontier: Frontier::default(), taken: vec![None], failure: None };
    roots.into_iter().for_each(|(bound, node)| shared.frontier.push(bound, node));
    let (state, changed) = (Mutex::new((shared, progress)), Condvar::new());
    let lock = || state.lock().unwrap_or_else(PoisonError::into_inner);
    let work = |thread: usize| loop {
        let waiting = |(shared, _): &mut (Shared<N, E>, _)| {
            shared.failure.is_none()
                && shared.frontier.open.is_empty()
                && shared.taken.iter().any(Option::is_some)
        };
        let mut guard = changed.wait_while(lock(), waiting).unwrap_or_else(PoisonError::into_inner);
        let Some((bound, node)) = guard.0.frontier.pop().filter(|_| guard.0.failure.is_none()) else {
            return;
        };
        guard.0.taken[thread] = Some(bound);
        drop(guard);
        // A panic must not leave the other threads waiting for this node.
        let result = catch_unwind(AssertUnwindSafe(|| expand(node)));
        let (shared, progress) = &mut *lock();
        changed.notify_all();
        match result {
            Ok(Ok(_)) if shared.failure.is_some() => {}
            Ok(Ok(children)) => {
                children.into_iter().for_each(|(bound, node)| shared.frontier.push(bound, node));
                shared.taken[thread] = None;
                progress(shared.frontier.bound(shared.taken.iter().flatten().copied()));
            }
            Ok(Err(error)) => _ = shared.failure.get_or_insert(Ok(error)),
            Err(panic) => shared.failure = Some(Err(panic)),
        }
    };
    std::thread::scope(|scope| {
        for thread in 1..threads {
            lock().0.taken.push(None);
            // Fewer threads than asked for are only slower.
            if std::thread::Builder::new().spawn_scoped(scope, move || work(thread)).is_err() {
                break;
            }
        }
        work(0);
    });
    let failure = lock().0.failure.take();
    failure.map_or(Ok(()), |failure| Err(failure.unwrap_or_else(|panic| resume_unwind(panic))))
}
