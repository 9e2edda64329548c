//! Any mixed-integer set, by branch and bound from the best point seen.
//!
//! A MIP engine takes milliseconds to start, and a block is searched thousands of times. So the project's own tree
//! goes first, and the engine takes over for good once that tree grows large.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use branch_cut::{Application, End, Relaxation, Variable};
use lp_backend::sparse::{dot, largest};
use lp_backend::{Algorithm, Budget, Engine, Mip, MipOptions, MipStatus, Row};

use super::{Found, Goal, Hull, Nonzeros, nonzeros};
use crate::Error;
use crate::numerics::certified::{Solved, solve};

/// The engine's cuts and presolve pay beyond about this many nodes.
const MOST_NODES: u64 = 50_000;
/// The costs are scaled to this size, far above the engines' tolerances.
const COST_SIZE: f64 = 1024.0;
/// What those tolerances can hide of a scaled optimum.
const HIDDEN: f64 = 1e-7;

#[derive(Debug)]
pub(super) struct Branching {
    set: Mip,
    engine: Engine,
    budget: Budget,
    /// The points seen.
    pool: Mutex<Vec<Nonzeros>>,
    is_hard: AtomicBool,
}

impl Branching {
    pub fn new(set: Mip, engine: Engine, budget: Budget) -> Self {
        Self { set, engine, budget, pool: Mutex::default(), is_hard: AtomicBool::new(false) }
    }

    fn by_engine(&self, incumbents: &mut Incumbents) -> Result<Found, Error> {
        let mut mip = self.set.clone();
        incumbents.costs.iter().enumerate().for_each(|(column, &cost)| mip.set_cost(column, cost));
        let mut lp = mip.relaxation(self.engine)?;
        match solve(&mut lp, Algorithm::Dual, &self.budget) {
            // With rational data, the relaxation and the hull have the same rays.
            Ok(Solved::Unbounded(ray)) => return Ok(Found::unbounded(Some(nonzeros(ray)))),
            Err(Error::Stopped(_)) => return Ok(Found::unbounded(None)),
            solved => _ = solved?,
        }
        let options = MipOptions::default().with_cutoff(incumbents.best);
        let outcome = mip.solve_with(Engine::for_mips(), &options, &self.budget)?;
        outcome.values.iter().for_each(|values| incumbents.offer(values));
        let bound = if outcome.status == MipStatus::Unbounded { f64::NEG_INFINITY } else { outcome.bound };
        Ok(Found::bounded(Vec::new(), bound))
    }
}

impl Hull for Branching {
    fn search(&self, costs: &[f64], goal: Goal) -> Result<Found, Error> {
        let mut pool = self.pool.lock().expect("no search panics");
        let known =
            pool.iter().map(|point| (dot(point, costs), point)).filter(|&(cost, _)| cost < goal.ceiling);
        let known = known.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(cost, point)| (cost, point.clone()));
        let (best, mut points) =
            known.map_or((goal.ceiling, Vec::new()), |(cost, point)| (cost, vec![point]));
        if goal.any && !points.is_empty() {
            return Ok(Found::bounded(points, f64::NEG_INFINITY));
        }

        let scale = Some(COST_SIZE / largest(costs)).filter(|scale| scale.is_finite()).unwrap_or(1.0);
        let scaled: Vec<f64> = costs.iter().map(|cost| scale * cost).collect();
        let mut incumbents =
            Incumbents { any: goal.any, ..Incumbents::new(&self.set, &scaled, scale * best, MOST_NODES) };
        let by_tree = if self.is_hard.load(Relaxed) {
            Err(Abandoned::Hard)
        } else {
            incumbents.search(self.engine, &self.budget)
        };
        self.is_hard.store(matches!(by_tree, Err(Abandoned::Hard)), Relaxed);
        let found = match by_tree {
            Ok(bound) => Found::bounded(Vec::new(), bound),
            Err(Abandoned::Content) => Found::unbounded(None),
            Err(Abandoned::Hard | Abandoned::Trouble) => self.by_engine(&mut incumbents)?,
        };
        pool.extend(incumbents.points.iter().cloned());
        points.extend(incumbents.points);
        let hidden = if largest(costs) > 0.0 { HIDDEN } else { 0.0 };
        Ok(Found { points, bound: (found.bound.min(incumbents.best) - hidden) / scale, ..found })
    }

    fn is_quick(&self) -> bool {
        false
    }
}

enum Abandoned {
    Content,
    Hard,
    /// The LP is unbounded, or failed.
    Trouble,
}

/// Ever cheaper points.
struct Incumbents<'a> {
    set: &'a Mip,
    costs: &'a [f64],
    any: bool,
    best: f64,
    points: Vec<Nonzeros>,
    nodes_left: u64,
}

/// A solution of `mip` below `cutoff`, if a tree of `nodes` finds one.
pub(crate) fn improve(
    mip: &Mip,
    cutoff: f64,
    nodes: u64,
    engine: Engine,
    budget: &Budget,
) -> Option<Nonzeros> {
    let costs: Vec<f64> = mip.columns().iter().map(|column| column.cost).collect();
    let mut incumbents = Incumbents::new(mip, &costs, cutoff, nodes);
    _ = incumbents.search(engine, budget);
    incumbents.points.pop()
}

impl<'a> Incumbents<'a> {
    fn new(set: &'a Mip, costs: &'a [f64], best: f64, nodes_left: u64) -> Self {
        Self { set, costs, any: false, best, points: Vec::new(), nodes_left }
    }

    /// Returns a bound.
    fn search(&mut self, engine: Engine, budget: &Budget) -> Result<f64, Abandoned> {
        let variables =
            self.set.columns().iter().zip(self.costs).enumerate().map(|(index, (column, &cost))| {
                let kind = if self.set.is_integer(index) { Variable::integer } else { Variable::continuous };
                kind(cost, column.lower, column.upper)
            });
        let mut relaxation = Relaxation::new(engine, variables.collect()).or(Err(Abandoned::Trouble))?;
        relaxation.add_constraints(self.set.rows().iter().cloned());
        let mut settings = branch_cut::Settings::default();
        (settings.relative_gap, settings.cut_rounds) = (1e-11, 1);
        let report = branch_cut::search(relaxation, self, &settings, budget)?;
        matches!(report.end, End::Exhausted | End::Stopped(_))
            .then_some(report.bound)
            .ok_or(Abandoned::Trouble)
    }

    fn offer(&mut self, values: &[f64]) {
        let mut rounded = values.to_vec();
        self.set.round(&mut rounded);
        let is_point = self.set.rows().iter().all(|row| crate::problem::holds(row, &rounded));
        let point = nonzeros(rounded);
        if is_point && dot(&point, self.costs) < self.best {
            self.best = dot(&point, self.costs);
            self.points.push(point);
        }
    }
}

impl Application for Incumbents<'_> {
    type Error = Abandoned;

    fn enforce(&mut self, lp: &Relaxation, _: &mut Vec<Row>) -> Result<(), Abandoned> {
        self.offer(lp.values());
        Ok(())
    }

    fn separate(&mut self, _: &Relaxation, _: usize, _: &mut Vec<Row>) -> Result<(), Abandoned> {
        match self.nodes_left {
            _ if self.any && !self.points.is_empty() => Err(Abandoned::Content),
            0 => Err(Abandoned::Hard),
            _ => Ok(()),
        }
    }

    fn cutoff(&self) -> f64 {
        self.best
    }

    fn progress(&mut self, _bound: f64, _nodes: u64) {
        self.nodes_left = self.nodes_left.saturating_sub(1);
    }
}
