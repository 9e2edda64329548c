//! The state that every method shares: the incumbent, the bound and the counts. Threads may share it too.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use lp_backend::{Budget, Stop};
use vrpsd_model::{DemandLaw, Instance, InvalidSolution, Solution, Structure};

use crate::neighbours::nearest_customers;
use crate::outcome::{CutRecord, Error, Infeasibility, Outcome, Progress, Status};
use crate::settings::Settings;

/// A node is pruned within this of the incumbent, relatively: half of what `optimal` promises.
const PRUNING_GAP: f64 = 5e-8;
/// Where all costs are whole numbers, a bound must clear the next lower one by this, and by the pruning gap.
const WHOLE_COST_MARGIN: f64 = 1e-3;
/// The relative error of an expected number of failures.
const FAILURE_ERROR: f64 = 1e-13;
const NEAREST: usize = 100;
/// The history keeps bounds that are at least this far apart in relative time.
const HISTORY_SPACING: f64 = 0.01;

/// Why a method returned before its end.
#[derive(Debug)]
pub(crate) enum Halt {
    Stopped(Stop),
    Failed(Error),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

/// What a method that ran to its end has shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Conclusion {
    /// No solution costs less than [`Search::cutoff`].
    Exhausted,
    /// It stopped by choice, with a gap.
    Undecided,
    Infeasible(Infeasibility),
}

pub(crate) struct Search<'a> {
    pub instance: &'a Instance,
    pub settings: &'a Settings,
    pub budget: &'a Budget,
    /// More than any solution costs.
    ceiling: f64,
    whole_costs: bool,
    nearest: OnceLock<Vec<Vec<usize>>>,
    observer: &'a (dyn Fn(&Progress) + Sync),
    outcome: Mutex<Outcome>,
}

impl<'a> Search<'a> {
    pub fn new(
        instance: &'a Instance,
        settings: &'a Settings,
        budget: &'a Budget,
        observer: &'a (dyn Fn(&Progress) + Sync),
    ) -> Self {
        let outcome = Outcome {
            status: Status::Interrupted,
            solution: None,
            bound: None,
            root_bound: None,
            root_seconds: None,
            seconds: 0.0,
            nodes: 0,
            cuts: Default::default(),
            infeasibility: None,
            history: Vec::new(),
            cut_records: Vec::new(),
        };
        let whole =
            |v| (0..v).all(|u| instance.arc_cost(v, u).fract() + instance.arc_cost(u, v).fract() == 0.0);
        let whole_costs = instance.law() == DemandLaw::Fixed && instance.customers().all(whole);
        let outcome = Mutex::new(outcome);
        Self {
            instance,
            settings,
            budget,
            ceiling: cost_ceiling(instance),
            whole_costs,
            nearest: OnceLock::new(),
            observer,
            outcome,
        }
    }

    fn outcome(&self) -> MutexGuard<'_, Outcome> {
        self.outcome.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The customers nearest to `vertex`, the nearest first.
    #[inline]
    pub fn nearest(&self, vertex: usize) -> &[usize] {
        let all = || {
            (0..self.instance.vertex_count()).map(|v| nearest_customers(self.instance, v, NEAREST)).collect()
        };
        &self.nearest.get_or_init(all)[vertex]
    }

    pub fn incumbent(&self) -> Option<Solution> {
        self.outcome().solution.clone()
    }

    pub fn bound(&self) -> f64 {
        self.outcome().bound.unwrap_or(0.0)
    }

    /// Whatever has a lower bound of at least this may be discarded. Finite even with no incumbent.
    pub fn cutoff(&self) -> f64 {
        match self.outcome().objective() {
            Some(cost) if self.whole_costs && PRUNING_GAP * cost < 0.5 => {
                cost - 1.0 + WHOLE_COST_MARGIN.max(PRUNING_GAP * cost)
            }
            Some(cost) => cost - PRUNING_GAP * cost,
            None => self.ceiling,
        }
    }

    /// Checks and costs `routes`, each in its better direction, and keeps them if they are the best so far.
    pub fn offer(&self, routes: Vec<Vec<usize>>) -> Result<f64, InvalidSolution> {
        let solution = Solution::best_directions(self.instance, routes)?;
        let cost = solution.objective();
        let outcome = &mut *self.outcome();
        if outcome.objective().is_none_or(|best| cost < best) {
            outcome.solution = Some(solution);
            self.report(outcome);
        }
        Ok(cost)
    }

    /// Records that no solution that is cheaper than the cutoff costs less than `bound`.
    pub fn raise_bound(&self, bound: f64) {
        let bound = bound.min(self.cutoff());
        let outcome = &mut *self.outcome();
        if bound > outcome.bound.unwrap_or(f64::NEG_INFINITY) {
            outcome.bound = Some(bound);
        }
        self.report(outcome);
    }

    pub fn end_root(&self, bound: f64) {
        self.raise_bound(bound);
        let mut outcome = self.outcome();
        outcome.root_bound = Some(bound.min(outcome.objective().unwrap_or(self.ceiling)));
        outcome.root_seconds = Some(self.budget.elapsed().as_secs_f64());
    }

    pub fn count_nodes(&self, count: u64) {
        self.outcome().nodes += count;
    }

    pub fn count_cuts(&self, family: &'static str, count: usize) {
        *self.outcome().cuts.entry(family).or_default() += count as u64;
    }

    pub fn record_cut(&self, record: CutRecord) {
        self.outcome().cut_records.push(record);
    }

    fn report(&self, outcome: &mut Outcome) {
        let incumbent = outcome.objective();
        let progress = Progress {
            seconds: self.budget.elapsed().as_secs_f64(),
            bound: outcome.bound.map(|bound| bound.min(incumbent.unwrap_or(bound))),
            incumbent,
            nodes: outcome.nodes,
            cuts: outcome.cuts.values().sum(),
        };
        if outcome
            .history
            .last()
            .is_none_or(|last| (last.bound, last.incumbent) != (progress.bound, incumbent))
        {
            if let [.., before, _] = outcome.history[..]
                && progress.seconds < before.seconds * (1.0 + HISTORY_SPACING)
            {
                outcome.history.pop();
            }
            outcome.history.push(progress);
        }
        (self.observer)(&progress);
    }

    pub fn finish(self, ending: Result<Conclusion, Halt>) -> Result<Outcome, Error> {
        let cutoff = self.cutoff();
        let outcome = &mut *self.outcome();
        let closed = outcome.bound.is_some_and(|bound| bound >= cutoff);
        outcome.status = match ending {
            Err(Halt::Failed(error)) => return Err(error),
            Ok(Conclusion::Infeasible(reason)) => {
                outcome.infeasibility = Some(reason);
                Status::Infeasible
            }
            _ if closed && outcome.solution.is_some() => Status::Optimal,
            Ok(Conclusion::Exhausted) if outcome.solution.is_some() => Status::Optimal,
            Ok(Conclusion::Exhausted) if self.instance.max_length().is_some() => {
                outcome.infeasibility = Some(Infeasibility::RoutesTooLong);
                Status::Infeasible
            }
            Ok(Conclusion::Exhausted) => {
                let Some(vehicles) = self.instance.fleet().max_size() else {
                    return Err(Error::Internal("the search lost every solution of a free fleet".into()));
                };
                outcome.infeasibility =
                    Some(Infeasibility::TooFewVehicles { vehicles, needed: vehicles + 1 });
                Status::Infeasible
            }
            Ok(Conclusion::Undecided) => Status::RootOnly,
            Err(Halt::Stopped(Stop::TimeLimit)) => Status::TimeLimit,
            Err(Halt::Stopped(Stop::MemoryLimit)) => Status::MemoryLimit,
            Err(Halt::Stopped(_)) => Status::Interrupted,
        };
        match outcome.status {
            Status::Optimal => {
                let cost = outcome.objective().unwrap_or_default();
                let doubt = costing_error(self.instance, cost);
                outcome.bound = Some(cost);
                if doubt > PRUNING_GAP * cost {
                    (outcome.status, outcome.bound) = (Status::Imprecise, Some((cutoff - doubt).max(0.0)));
                }
            }
            Status::Infeasible => (outcome.bound, outcome.root_bound) = (None, None),
            _ => {}
        }
        let most = if outcome.status == Status::Imprecise { outcome.bound } else { outcome.objective() };
        outcome.root_bound = outcome.root_bound.map(|root| root.min(most.unwrap_or(root)));
        outcome.seconds = self.budget.elapsed().as_secs_f64();
        self.report(outcome);
        Ok(outcome.clone())
    }
}

/// More than any solution costs. The lower it is, the sooner a search without solutions ends.
fn cost_ceiling(instance: &Instance) -> f64 {
    let routes = instance.route_range().1 as f64;
    // Each customer is left once, by at most its longest edge, and may start a route.
    let longest =
        |v| instance.distances_from(v).iter().copied().fold(0.0, f64::max) + instance.distance(0, v);
    let service: f64 = instance.customers().map(|v| instance.service_time(v)).sum();
    let allowed =
        instance.max_length().map_or(f64::INFINITY, |limit| (routes * limit * 1.001 - service).max(0.0));
    let travel = instance.customers().map(longest).sum::<f64>().min(allowed);

    // No policy costs more than never restocking, and then each failure takes a vehicle's load of demand.
    let failures = if let Structure::Moments = instance.structure() {
        let variance = instance.customers().map(|v| instance.variance(v)).sum();
        routes * instance.expected_failures(instance.load_limit(), variance)
    } else {
        let mean = |v| instance.scenarios(v).iter().sum::<f64>() / instance.scenario_count() as f64;
        1.01 * instance.customers().map(|v| mean(v) + instance.variance(v).sqrt()).sum::<f64>()
            / instance.capacity()
    };
    let farthest = instance.customers().map(|v| instance.round_trip(v)).fold(0.0, f64::max);
    1.0 + 1.001 * (travel + routes * instance.vehicle_cost() + failures * farthest)
}

/// How far rounding can move the cost of a solution that costs about `cost`.
///
/// The failures at a stop are a difference of two totals. That is as precise as any other term, unless the stop's
/// demand is a minute share of a load and its round trip dwarfs the cost.
fn costing_error(instance: &Instance, cost: f64) -> f64 {
    let variance: f64 = instance.customers().map(|v| instance.variance(v)).sum();
    let failures = instance.expected_failures(instance.capacity().min(instance.total_load()), variance);
    let error = |v: usize| {
        let share = instance.mean(v) / instance.capacity() + instance.variance(v) / variance;
        if share > 0.0 { FAILURE_ERROR * (failures * instance.round_trip(v)).min(cost / share) } else { 0.0 }
    };
    instance.customers().map(error).sum()
}

/// A bound that takes no LP: each vertex pays half of the cheapest edges that could meet it.
pub(crate) fn nearest_neighbour_bound(search: &Search) -> f64 {
    let instance = search.instance;
    let cheapest = |mut costs: Vec<f64>, count: usize| -> f64 {
        costs.sort_by(f64::total_cmp);
        costs.iter().take(count).sum()
    };
    let at_depot = instance.customers().flat_map(|v| [instance.edge_cost(0, v); 2]).collect();
    let at_customer = |v| {
        let others = search.nearest(v).iter().take(2).chain(&[0, 0]);
        cheapest(others.map(|&u| instance.edge_cost(v, u)).collect(), 2)
    };
    (cheapest(at_depot, 2 * instance.route_range().0) + instance.customers().map(at_customer).sum::<f64>())
        / 2.0
}
