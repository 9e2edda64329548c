//! The primal heuristic: simulated annealing over ruin-and-recreate steps that see the recourse.
//!
//! Overloads are allowed at a price that adapts, which is what copes with tight packing. Effort is counted
//! in steps, not seconds, so that a seed fixes the result.

mod failures;
mod moves;
mod plan;

use rand::{RngExt, SeedableRng, rngs::SmallRng};
use vrpsd_model::Instance;

use crate::search::Search;
use crate::settings::Method;
use moves::Mover;
use plan::{Costing, Route};

/// The steps of one annealing run, for each customer.
const STEPS_PER_CUSTOMER: usize = 100;
/// The first run stops at this many customers times steps, which is under a second.
const FIRST_RUN_WORK: usize = 15_000_000;
/// The paper's methods get their only incumbent here; `auto` asks for more when it sees a need.
const RUNS_FOR_PAPER_METHODS: u64 = 8;
/// Temperatures, as shares of a plan's mean cost per customer.
const HOT: f64 = 0.5;
const WARM: f64 = 0.15;
const COLD: f64 = 0.02;
const PENALTY_PERIOD: usize = 50;
const FEASIBLE_SHARE: f64 = 0.5;

pub(crate) fn first_run(search: &Search) {
    let customers = search.instance.customers().len().max(1);
    let steps = (STEPS_PER_CUSTOMER * customers).min(FIRST_RUN_WORK / customers);
    let runs =
        if search.settings.method == Method::Auto || customers > 200 { 1 } else { RUNS_FOR_PAPER_METHODS };
    for run in 0..runs {
        anneal(search, run, steps, &[]);
    }
}

/// One annealing run, from disjoint routes that need not cover everyone. Runs with different numbers make different choices.
pub(crate) fn anneal(search: &Search, run: u64, steps: usize, start: &[Vec<usize>]) {
    let instance = search.instance;
    if !search.settings.heuristic || instance.customers().is_empty() {
        return;
    }
    let rng = SmallRng::seed_from_u64(search.settings.seed ^ crate::separation::scramble(run));
    let reach = instance.customers().map(|v| instance.edge_cost(0, v)).sum::<f64>().max(1e-6);
    let demand = instance.total_load().max(1e-6);
    let first_penalty = 4.0 * reach / demand;
    let mut mover = Mover::new(Costing::new(instance), rng, first_penalty);
    let mut current = mover.complete(start);

    let (mut cost, mut overload) = measure(&mover.costing, &current);
    let mut best = Best { cost: f64::INFINITY, plan: Vec::new(), offered: true };
    best.consider(&current, cost, overload);
    // A short run on a large instance has no time to recover from heat.
    let heat =
        if !start.is_empty() || steps < STEPS_PER_CUSTOMER * instance.customers().len() { WARM } else { HOT };
    let mut temperature = heat * (cost - current.len() as f64 * instance.vehicle_cost()).max(0.0)
        / instance.customers().len() as f64;
    let cooling = (COLD / heat).powf(1.0 / steps as f64);
    let (mut candidate, mut feasible_steps) = (Vec::new(), 0);
    for step in 1..=steps {
        candidate.clone_from(&current);
        mover.step(&mut candidate);
        let (new_cost, new_overload) = measure(&mover.costing, &candidate);
        best.consider(&candidate, new_cost, new_overload);
        let rise = new_cost - cost + mover.penalty * (new_overload - overload);
        if rise <= -temperature * mover.rng.random::<f64>().ln() {
            std::mem::swap(&mut current, &mut candidate);
            (cost, overload) = (new_cost, new_overload);
        }
        temperature *= cooling;
        feasible_steps += usize::from(overload == 0.0);
        if step % PENALTY_PERIOD == 0 {
            let too_rare =
                (std::mem::take(&mut feasible_steps) as f64) < FEASIBLE_SHARE * PENALTY_PERIOD as f64;
            mover.penalty = (mover.penalty * if too_rare { 1.25 } else { 0.85 })
                .clamp(first_penalty * 1e-3, first_penalty * 1e6);
            if search.budget.check().is_err() {
                break;
            }
        }
        if step % (40 * PENALTY_PERIOD) == 0 {
            best.offer(search);
        }
    }
    best.offer(search);
}

struct Best {
    cost: f64,
    plan: Vec<Route>,
    offered: bool,
}

impl Best {
    fn consider(&mut self, plan: &Vec<Route>, cost: f64, overload: f64) {
        if overload == 0.0 && cost < self.cost && plan.iter().all(|route| !route.stops.is_empty()) {
            self.plan.clone_from(plan);
            (self.cost, self.offered) = (cost, false);
        }
    }

    fn offer(&mut self, search: &Search) {
        if !std::mem::replace(&mut self.offered, true) {
            // The checker has the last word on a load that rounding put right at the limit.
            let _ = search.offer(self.plan.iter().map(|route| route.stops.clone()).collect());
        }
    }
}

/// A plan's cost and its total overload.
fn measure(costing: &Costing, plan: &[Route]) -> (f64, f64) {
    plan.iter().fold((0.0, 0.0), |(cost, overload), route| {
        (cost + route.cost, overload + costing.overload(route.load) + costing.overrun(route.length))
    })
}

/// The `count` other customers nearest to `vertex`, the nearest first.
pub(crate) fn nearest_customers(instance: &Instance, vertex: usize, count: usize) -> Vec<usize> {
    let mut others: Vec<usize> = instance.customers().filter(|&v| v != vertex).collect();
    let nearer = |u: &usize, v: &usize| {
        instance.edge_cost(vertex, *u).total_cmp(&instance.edge_cost(vertex, *v)).then(u.cmp(v))
    };
    if count < others.len() {
        others.select_nth_unstable_by(count, nearer);
        others.truncate(count);
        others.shrink_to_fit();
    }
    others.sort_unstable_by(nearer);
    others
}
