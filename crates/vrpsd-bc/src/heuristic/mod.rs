//! The primal heuristic: simulated annealing over ruin-and-recreate steps that see the recourse.
//!
//! Overloads are allowed at a price that adapts, which is what copes with tight packing. Effort is counted
//! in steps, not seconds, so that a seed fixes the result. Only [`polish`] hurries for a deadline.

mod failures;
mod moves;
mod plan;
mod savings;

use std::time::Duration;

use rand::{RngExt, SeedableRng, rngs::SmallRng};

use crate::search::Search;
use crate::settings::Method;
use moves::Mover;
use plan::Route;

/// The steps of the first run for each customer, and at most. That many take about half a second.
const FIRST_STEPS: (usize, usize) = (100, 80_000);
/// From this many customers on, the first run starts from the savings.
const MANY_CUSTOMERS: usize = 200;
/// The paper's methods ask for more only in the tree, and `auto` already at its root.
const RUNS_FOR_PAPER_METHODS: u64 = 2;
/// Temperatures, as shares of a plan's [scale](Run::scale).
const HOT: f64 = 0.5;
const WARM: f64 = 0.15;
const COLD: f64 = 0.02;
const PENALTY_PERIOD: usize = 50;
/// With no plan at all, a run goes on for this many periods even if the budget is spent.
const PERIODS_OF_GRACE: usize = 4;
const FEASIBLE_SHARE: f64 = 0.5;
/// Beyond this many customers the penalty moves more slowly, down to the share below of its usual pace. A large plan
/// takes long to answer it, and each swing would force repairs that open routes.
const PENALTY_CUSTOMERS: f64 = 60.0;
const SLOWEST_PENALTY: f64 = 0.02;
/// The least penalty for a small and for a large plan, over the first. If it falls below what a unit of capacity is
/// worth, all routes overload at once, and a large plan does not recover.
const PENALTY_FLOOR: (f64, f64) = (1e-3, 3.0);

/// The steps that a run from nothing needs.
pub(crate) fn first_steps(search: &Search) -> usize {
    (FIRST_STEPS.0 * search.instance.customers().len()).min(FIRST_STEPS.1)
}

pub(crate) fn first_run(search: &Search) {
    let (customers, steps) = (search.instance.customers().len(), first_steps(search));
    if customers >= MANY_CUSTOMERS && search.settings.heuristic {
        return anneal(search, 0, steps, &savings::routes(search));
    }
    let runs = if search.settings.method == Method::Auto { 1 } else { RUNS_FOR_PAPER_METHODS };
    (0..runs).for_each(|run| anneal(search, run, steps, &[]));
}

/// One annealing run, from disjoint routes that need not cover everyone. Runs with different numbers make different choices.
pub(crate) fn anneal(search: &Search, number: u64, steps: usize, start: &[Vec<usize>]) {
    Run { number, steps, time: None, heat: if start.is_empty() { HOT } else { WARM } }.from(search, start);
}

/// One long run from the incumbent, which cools within `time` if its `steps` would take longer.
pub(crate) fn polish(search: &Search, number: u64, steps: usize, time: Option<Duration>) {
    let start = search.incumbent().map_or(Vec::new(), |best| best.routes().to_vec());
    Run { number: !number, steps, time, heat: HOT }.from(search, &start);
}

struct Run {
    number: u64,
    steps: usize,
    time: Option<Duration>,
    /// The first temperature.
    heat: f64,
}

impl Run {
    fn from(&self, search: &Search, start: &[Vec<usize>]) {
        let (instance, began) = (search.instance, search.budget.elapsed());
        if !search.settings.heuristic || instance.customers().is_empty() {
            return;
        }
        let rng = SmallRng::seed_from_u64(search.settings.seed ^ crate::separation::scramble(self.number));
        let reach: f64 = instance.customers().map(|v| instance.edge_cost(0, v)).sum();
        let first_penalty =
            4.0 * if reach > 0.0 { reach } else { 1.0 } / instance.total_load().max(instance.capacity());
        let mut mover = Mover::new(search, rng, first_penalty, start);
        let (mut cost, mut excess) = measure(&mover.plan);
        let mut best = Best { cost: f64::INFINITY, plan: Vec::new(), stale: Vec::new(), offered: true };
        best.consider(&mover, cost, excess);
        best.offer(search);

        let pace =
            (PENALTY_CUSTOMERS / instance.customers().len() as f64).powi(2).clamp(SLOWEST_PENALTY, 1.0);
        let floor = (instance.customers().len() as f64 / MANY_CUSTOMERS as f64)
            .powi(6)
            .clamp(PENALTY_FLOOR.0, PENALTY_FLOOR.1);
        let hottest = self.heat * Self::scale(search, &mover.plan);
        for period in 0.. {
            let clock =
                self.time.map_or(0.0, |time| (search.budget.elapsed() - began).div_duration_f64(time));
            let progress = ((period * PENALTY_PERIOD) as f64 / self.steps as f64).max(clock);
            let excused =
                || period >= PERIODS_OF_GRACE || best.cost.is_finite() || search.incumbent().is_some();
            if progress >= 1.0
                || search.bound() >= search.cutoff()
                || search.budget.check().is_err() && excused()
            {
                break;
            }
            let (temperature, mut feasible_steps) = (hottest * (COLD / self.heat).powf(progress), 0);
            for _ in 0..PENALTY_PERIOD {
                mover.step();
                let (new_cost, new_excess) = measure(&mover.plan);
                best.consider(&mover, new_cost, new_excess);
                let rise = new_cost - cost + mover.penalty * (new_excess - excess);
                if rise <= -temperature * mover.rng.random::<f64>().ln() {
                    (cost, excess) = (new_cost, new_excess);
                } else {
                    best.outdate(&mover);
                    mover.undo();
                }
                feasible_steps += usize::from(excess == 0.0);
            }
            let too_rare = (feasible_steps as f64) < FEASIBLE_SHARE * PENALTY_PERIOD as f64;
            let factor: f64 = if too_rare { 1.25 } else { 0.85 };
            let factor = if best.cost.is_finite() { factor.powf(pace) } else { factor };
            mover.penalty = (mover.penalty * factor).clamp(first_penalty * floor, first_penalty * 1e6);
            if period % 100 == 99 {
                best.offer(search);
            }
        }
        best.offer(search);
    }

    /// The size of a typical change in cost: the mean cost of a customer, unless most of that is the way out and back.
    fn scale(search: &Search, plan: &[Route]) -> f64 {
        let instance = search.instance;
        let used = || plan.iter().filter(|route| !route.stops.is_empty());
        let mean = used().map(|route| route.cost - instance.vehicle_cost()).sum::<f64>()
            / instance.customers().len() as f64;
        let legs =
            || used().flat_map(|route| route.stops.windows(2)).map(|leg| instance.arc_cost(leg[0], leg[1]));
        (2.5 * legs().sum::<f64>() / legs().count() as f64).min(mean).max(0.05 * mean)
    }
}

/// The best feasible plan of a run.
struct Best {
    cost: f64,
    plan: Vec<Vec<usize>>,
    /// The routes that may have changed since.
    stale: Vec<bool>,
    offered: bool,
}

impl Best {
    fn outdate(&mut self, mover: &Mover) {
        self.stale.resize(mover.plan.len(), true);
        mover.touched.iter().for_each(|&index| self.stale[index] = true);
    }

    fn consider(&mut self, mover: &Mover, cost: f64, excess: f64) {
        self.outdate(mover);
        let idle = || mover.plan.iter().any(|route| route.stops.is_empty());
        if excess == 0.0
            && cost < self.cost
            && (mover.costing.instance.fleet().fixed_size().is_none() || !idle())
        {
            self.plan.resize(mover.plan.len(), Vec::new());
            for ((kept, route), stale) in self.plan.iter_mut().zip(&mover.plan).zip(&mut self.stale) {
                if std::mem::take(stale) {
                    kept.clone_from(&route.stops);
                }
            }
            (self.cost, self.offered) = (cost, false);
        }
    }

    fn offer(&mut self, search: &Search) {
        if !std::mem::replace(&mut self.offered, true) {
            // The checker has the last word on a load that rounding put right at the limit.
            let _ = search.offer(self.plan.iter().filter(|stops| !stops.is_empty()).cloned().collect());
        }
    }
}

/// A plan's cost and its total excess.
fn measure(plan: &[Route]) -> (f64, f64) {
    plan.iter().fold((0.0, 0.0), |(cost, excess), route| (cost + route.cost, excess + route.excess))
}
