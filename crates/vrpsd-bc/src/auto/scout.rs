//! Keeps the primal heuristic going during the proof, on a share of the proof's work or on threads that it cannot use.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::master::Fractional;
use super::pricing::memory::is_elementary;
use crate::heuristic;
use crate::search::Search;

/// The heuristic's share of the work for each customer, up to the second figure in all. It halves after the third
/// figure's number of fruitless runs.
const SHARE: (f64, f64, f64) = (0.005, 1.6, 4.0);
/// The steps of the first run for each customer, and how many more each later run takes.
const STEPS: (usize, usize) = (30, 5);
/// A step's work: a fixed part, and a part for each customer up to the last figure's number.
const STEP_WORK: (usize, usize, usize) = (100, 3, 100);
/// On larger instances a run from nothing cannot catch up with the incumbent.
const MAX_VERTICES_FOR_RESTARTS: usize = 120;
/// More threads than this find little more.
const MAX_HELPERS: usize = 4;

pub struct Scout<'a> {
    search: &'a Search<'a>,
    ledger: Mutex<Ledger>,
}

/// Work is counted in label extensions, not seconds, so that a search on one thread repeats exactly.
#[derive(Default)]
struct Ledger {
    work: u64,
    /// The work that the heuristic may still do.
    allowance: f64,
    runs: u64,
    runs_since_success: u64,
    /// While other threads run the heuristic, the latest solution for them to round.
    lead: Option<Arc<Fractional>>,
}

impl<'a> Scout<'a> {
    pub fn new(search: &'a Search<'a>) -> Self {
        Self { search, ledger: Mutex::default() }
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The work on the proof so far.
    pub fn work(&self) -> u64 {
        self.ledger().work
    }

    /// Records work on the proof. The heuristic earns a share of it, which falls while it finds nothing.
    pub fn add_work(&self, work: u64) {
        let mut ledger = self.ledger();
        let share = (SHARE.0 * self.search.instance.customers().len() as f64).min(SHARE.1);
        ledger.work += work;
        ledger.allowance += work as f64 * share / (1.0 + ledger.runs_since_success as f64 / SHARE.2);
    }

    /// Does some `work` that has use for only one thread, while so many `helpers` run the heuristic without pause.
    pub fn beside<T>(&self, helpers: usize, work: impl FnOnce() -> T) -> T {
        /// Dismisses the helpers, on a panic too.
        struct Shift<'s>(&'s Scout<'s>);
        impl Drop for Shift<'_> {
            fn drop(&mut self) {
                self.0.ledger().lead = None;
            }
        }

        let help = || {
            let lead = || self.ledger().lead.clone();
            while lead().is_some_and(|solution| self.run_once(&solution)) {}
        };
        self.ledger().lead = (helpers > 0).then(Arc::default);
        std::thread::scope(|scope| {
            let _shift = Shift(self);
            // Fewer threads than asked for only find less.
            (0..helpers.min(MAX_HELPERS))
                .for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, help)));
            work()
        })
    }

    /// Offers `solution` if it is integral, and spends the heuristic's allowance, partly on roundings of it.
    pub fn explore(&self, solution: &Fractional) {
        if let Some(routes) = solution.integral_routes(self.search.instance.vertex_count()) {
            // Bare edges may form subtours or overloads, which the checker turns down.
            let _ = self.search.offer(routes);
        }
        if let Some(lead) = &mut self.ledger().lead {
            if !solution.routes.is_empty() {
                *lead = Arc::new(solution.clone());
            }
            return;
        }
        while self.ledger().allowance > 0.0 && self.run_once(solution) {}
    }

    /// One run of the heuristic, unless it is off or has nothing more to find.
    fn run_once(&self, solution: &Fractional) -> bool {
        let (search, count, before) =
            (self.search, self.search.instance.vertex_count(), self.search.cutoff());
        if !search.settings.heuristic || search.budget.check().is_err() || search.bound() >= before {
            return false;
        }
        let (run, steps) = self.claim_run();
        let start = match search.incumbent() {
            _ if run % 4 == 0 && count <= MAX_VERTICES_FOR_RESTARTS => Vec::new(),
            Some(incumbent) if run % 2 == 0 || solution.routes.is_empty() => incumbent.routes().to_vec(),
            _ => rounded(count, solution, run as usize / 2),
        };
        heuristic::anneal(search, run, steps, &start);
        if search.cutoff() < before {
            self.ledger().runs_since_success = 0;
        }
        true
    }

    /// The number and length of a new run. Later runs are longer.
    fn claim_run(&self) -> (u64, usize) {
        let mut ledger = self.ledger();
        ledger.runs += 1;
        ledger.runs_since_success += 1;
        let customers = self.search.instance.customers().len();
        let steps = (STEPS.0 + STEPS.1 * ledger.runs as usize) * customers;
        ledger.allowance -= (steps * (STEP_WORK.0 + STEP_WORK.1 * customers.min(STEP_WORK.2))) as f64;
        (ledger.runs, steps)
    }
}

/// Disjoint routes: one of the most used, by `turn`, then each time the most used that repeats few customers.
fn rounded(vertex_count: usize, solution: &Fractional, turn: usize) -> Vec<Vec<usize>> {
    let (mut served, mut routes) = (vec![false; vertex_count], Vec::new());
    let wanted = solution.routes.iter().map(|route| route.1).sum::<f64>().round() as usize;
    let first = solution.routes.get(turn % (3 * wanted).clamp(1, solution.routes.len().max(1)));
    for tolerated in [0.0, 0.3] {
        for (route, _) in first.into_iter().chain(&solution.routes) {
            let repeats = route.stops.iter().filter(|&&v| served[usize::from(v)]).count();
            if routes.len() < wanted
                && repeats as f64 <= tolerated * route.stops.len() as f64
                && (tolerated > 0.0 || is_elementary(&route.stops))
            {
                routes.push(
                    route
                        .customers()
                        .into_iter()
                        .filter(|&v| !std::mem::replace(&mut served[v], true))
                        .collect(),
                );
            }
        }
    }
    routes
}
