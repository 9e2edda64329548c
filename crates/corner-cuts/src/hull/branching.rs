//! Any mixed-integer set, by branch and bound from the best point seen.
//!
//! A MIP engine takes milliseconds to start, and a block is searched thousands of times. So the project's own tree
//! goes first, and the engine takes over for good once that tree grows large.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use branch_cut::{Application, End, Relaxation, Variable};
use lp_backend::sparse::{dot, largest};
use lp_backend::{Algorithm, Budget, Engine, Mip, MipOptions, MipStatus, Row};

use super::annealing::Annealing;
use super::step::cost_step;
use super::{Found, Goal, Hull, Nonzeros, nonzeros};
use crate::Error;
use crate::numerics::certified::{Solved, solve};

/// The engine's cuts and presolve pay beyond about this many nodes.
const MOST_NODES: u64 = 50_000;
/// Along an unbounded integer variable a search can dive for ever. The tree and the engine then get so many nodes.
const UNBOUNDED_NODES: (u64, u32) = (500, 10_000);
/// The tree looks at its bound after this many nodes, and again each time that their number has doubled.
const FIRST_LOOK: u64 = 4;
/// If the bound has stood still, annealing gets about as much time as the tree has had.
const MOVES_PER_NODE: u64 = 2000;
/// What so many moves miss is seldom there, and the tree must prove that.
const MOST_MOVES: u64 = 250_000;
/// The costs are scaled to this size, far above the engines' tolerances.
const COST_SIZE: f64 = 1024.0;
/// What those tolerances can hide of a scaled optimum.
const HIDDEN: f64 = 1e-7;
/// A node may exceed a multiple of the cost's step by this share of the step, and still hold that multiple.
const STEP_MARGIN: f64 = 0.02;

#[derive(Debug)]
pub(super) struct Branching {
    set: Mip,
    engine: Engine,
    budget: Budget,
    /// The points seen.
    pool: Mutex<Vec<Nonzeros>>,
    is_hard: AtomicBool,
    is_unbounded: bool,
    /// Once the engine has run out of nodes, searches prove nothing more.
    is_hopeless: AtomicBool,
}

impl Branching {
    pub fn new(set: Mip, engine: Engine, budget: Budget) -> Self {
        let mut integers = set.columns().iter().enumerate().filter(|&(index, _)| set.is_integer(index));
        let is_unbounded = integers.any(|(_, column)| (column.upper - column.lower).is_infinite());
        let (pool, is_hard, is_hopeless) = Default::default();
        Self { set, engine, budget, pool, is_hard, is_unbounded, is_hopeless }
    }

    fn by_engine(&self, incumbents: &mut Incumbents) -> Result<Found, Error> {
        let mut mip = self.set.clone();
        incumbents.costs.iter().enumerate().for_each(|(column, &cost)| mip.set_cost(column, cost));
        let mut lp = mip.relaxation(self.engine)?;
        match solve(&mut lp, Algorithm::Dual, &self.budget) {
            // With rational data, the relaxation and the hull have the same rays.
            Ok(Solved::Unbounded(ray)) => return Ok(Found::unbounded(Some(nonzeros(ray)))),
            Err(Error::Stopped(_)) => return Ok(Found::unbounded(None)),
            Ok(Solved::Optimal) if self.is_hopeless.load(Relaxed) => return Ok(Found::unbounded(None)),
            solved => _ = solved?,
        }
        let mut options = MipOptions::default().with_cutoff(incumbents.cutoff());
        options.node_limit = self.is_unbounded.then_some(UNBOUNDED_NODES.1);
        let outcome = mip.solve_with(Engine::for_mips(), &options, &self.budget)?;
        self.is_hopeless.store(outcome.status == MipStatus::NodeLimit, Relaxed);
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
        let step = cost_step(&self.set, costs);
        let nodes = if self.is_unbounded { UNBOUNDED_NODES.0 } else { MOST_NODES };
        let mut incumbents = Incumbents {
            any: goal.any,
            step: step.map(|step| scale * step),
            ..Incumbents::new(&self.set, &scaled, scale * best, nodes, &self.budget)
        };
        let by_tree =
            if self.is_hard.load(Relaxed) { Err(Abandoned::Hard) } else { incumbents.search(self.engine) };
        self.is_hard.store(matches!(by_tree, Err(Abandoned::Hard)), Relaxed);
        let found = match by_tree {
            Ok(bound) => Found::bounded(Vec::new(), bound),
            Err(Abandoned::Content) => Found::unbounded(None),
            Err(Abandoned::Hard | Abandoned::Trouble) => self.by_engine(&mut incumbents)?,
        };
        pool.extend(incumbents.points.iter().cloned());
        points.extend(incumbents.points);
        let hidden = if largest(costs) > 0.0 { HIDDEN } else { 0.0 };
        let bound = (found.bound.min(incumbents.best) - hidden) / scale;
        Ok(Found { points, bound: raised(bound, step), ..found })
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
    budget: &'a Budget,
    any: bool,
    /// The optimum is a multiple of this.
    step: Option<f64>,
    best: f64,
    points: Vec<Nonzeros>,
    most_nodes: u64,
    nodes: u64,
    /// The tree's bound, raised to a multiple of the step.
    bound: f64,
    /// The bound at the last look, and the node of the next.
    look: (f64, u64),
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
    let mut incumbents = Incumbents::new(mip, &costs, cutoff, nodes, budget);
    _ = incumbents.search(engine);
    incumbents.points.pop()
}

impl<'a> Incumbents<'a> {
    fn new(set: &'a Mip, costs: &'a [f64], best: f64, most_nodes: u64, budget: &'a Budget) -> Self {
        let (bound, points) = (f64::NEG_INFINITY, Vec::new());
        Self {
            set,
            costs,
            budget,
            any: false,
            step: None,
            best,
            points,
            most_nodes,
            nodes: 0,
            bound,
            look: (bound, 1),
        }
    }

    /// Returns a bound.
    fn search(&mut self, engine: Engine) -> Result<f64, Abandoned> {
        let variables =
            self.set.columns().iter().zip(self.costs).enumerate().map(|(index, (column, &cost))| {
                let kind = if self.set.is_integer(index) { Variable::integer } else { Variable::continuous };
                kind(cost, column.lower, column.upper)
            });
        let mut relaxation = Relaxation::new(engine, variables.collect()).or(Err(Abandoned::Trouble))?;
        relaxation.add_constraints(self.set.rows().iter().cloned());
        let mut settings = branch_cut::Settings::default();
        (settings.relative_gap, settings.cut_rounds) = (1e-11, 1);
        let report = branch_cut::search(relaxation, self, &settings, self.budget)?;
        matches!(report.end, End::Exhausted | End::Stopped(_))
            .then_some(report.bound)
            .ok_or(Abandoned::Trouble)
    }

    fn anneal(&mut self, start: &[f64]) {
        let enough =
            if self.any { f64::INFINITY } else { self.bound + self.step.map_or(HIDDEN, |step| step / 2.0) };
        let moves = MOST_MOVES.min(MOVES_PER_NODE * self.nodes);
        if let Some(point) =
            Annealing::new(self.set, self.costs, start).run(self.cutoff(), enough, moves, self.budget)
        {
            self.offer(&point);
        }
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

    fn separate(&mut self, lp: &Relaxation, _: usize, _: &mut Vec<Row>) -> Result<(), Abandoned> {
        if self.nodes >= self.look.1 {
            if self.bound <= self.look.0 + HIDDEN {
                self.anneal(lp.values());
            }
            self.look = (self.bound, FIRST_LOOK.max(2 * self.nodes));
        }
        if self.any && !self.points.is_empty() {
            return Err(Abandoned::Content);
        }
        if self.nodes < self.most_nodes { Ok(()) } else { Err(Abandoned::Hard) }
    }

    fn cutoff(&self) -> f64 {
        self.step.map_or(self.best, |step| {
            step * ((self.best / step - STEP_MARGIN / 100.0).ceil() - 1.0 + STEP_MARGIN)
        })
    }

    fn progress(&mut self, bound: f64, nodes: u64) {
        (self.bound, self.nodes) = (raised(bound, self.step), nodes);
    }
}

/// The least multiple of `step` that a `bound` leaves.
fn raised(bound: f64, step: Option<f64>) -> f64 {
    step.map_or(bound, |step| step * (bound / step - STEP_MARGIN / 2.0).ceil())
}
