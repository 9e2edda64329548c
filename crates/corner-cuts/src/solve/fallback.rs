//! The attempts at a solve, for problems whose numbers strain floating point.
//!
//! A penalty of 1e9 turns an engine's tolerance into real money, and makes cuts too steep for the master. So
//! penalties are lowered first, which relaxes the problem and nearly always leaves its optimum. After a numerical
//! failure, the costs are scaled down, and then another method is tried.

use std::sync::Arc;

use lp_backend::sparse::{dense_dot, dot};
use lp_backend::{Budget, Engine};

use super::{Method, Outcome, Progress, Settings, Solution, Status};
use crate::numerics::bounds::Bounds;
use crate::{Block, Error, Problem, tolerance};

/// A cost is a penalty if it is at least this large, and this many times the next smaller one.
const LEAST_PENALTY: f64 = 1e6;
const PENALTY_JUMP: f64 = 1e5;
/// The least penalty is lowered to this many times the greatest other cost.
const LOWERED_JUMP: f64 = 1e4;
/// Up to this cost, rounding stays below the engines' tolerances.
pub(super) const GREATEST_COST: f64 = 1e6;
const TINY_COST: f64 = 1e-3;
/// Beyond this many coefficients, the extensive form would take gigabytes that nobody asked for.
const LARGEST_FALLBACK: usize = 20_000_000;

type Observer<'a> = &'a mut dyn FnMut(&Progress);

impl Problem {
    /// The first answer that stands, or else the first failure.
    pub(super) fn solve_somehow(
        &self,
        settings: Settings,
        budget: &Budget,
        observer: Observer,
    ) -> Result<Outcome, Error> {
        let failure = match self.solve_lowered(&settings, budget, observer) {
            Err(failure @ (Error::Inexact(_) | Error::Stalled { .. } | Error::Lp(_))) => failure,
            answer => return answer,
        };
        let size: usize = self.blocks.iter().flat_map(|block| block.recourse.rows()).map(<[_]>::len).sum();
        let whole = Engine::AVAILABLE.iter().rev().map(|&engine| (Method::Extensive, engine));
        let mut others = whole
            .filter(|_| size <= LARGEST_FALLBACK)
            .chain([(Method::Benders, settings.engine)])
            .filter(|&other| other != (settings.method, settings.engine))
            .map(|(method, engine)| Settings { method, engine, ..settings.clone() });
        others.find_map(|other| self.solve_lowered(&other, budget, observer).ok()).ok_or(failure)
    }

    /// With lower penalties, if that settles the problem.
    fn solve_lowered(
        &self,
        settings: &Settings,
        budget: &Budget,
        observer: Observer,
    ) -> Result<Outcome, Error> {
        let jump = self.cost_jump(LEAST_PENALTY, PENALTY_JUMP).filter(|_| !settings.root_only);
        let Some([ordinary, penalty]) = jump else {
            return self.solve_scaled(settings, budget, observer);
        };
        let factor = LOWERED_JUMP * ordinary / penalty;
        let is_penalty = |cost: f64, bounds: &Bounds| cost >= penalty && bounds.lower == 0.0;
        let lowered =
            self.with_block_costs(|cost, bounds| if is_penalty(cost, bounds) { factor * cost } else { cost });
        // A solution's cost here is not its true one, unless it pays no penalty.
        let mut observe = |state: &Progress| observer(&Progress { objective: None, ..*state });
        if let Ok(mut outcome) = lowered.solve_scaled(settings, budget, &mut observe) {
            if let Some(solution) = &mut outcome.solution {
                for (block, y) in self.blocks.iter().zip(&mut solution.y) {
                    let mut clean = y.clone();
                    for ((y, &cost), bounds) in clean.iter_mut().zip(&*block.costs).zip(&*block.bounds) {
                        *y = if is_penalty(cost, bounds) && *y < tolerance::NEGLIGIBLE { 0.0 } else { *y };
                    }
                    if block.admits(&solution.x, &clean) {
                        *y = clean;
                    }
                }
                solution.objective = self.total_cost(solution);
            }
            if outcome.is_closed() || matches!(outcome.status, Status::Infeasible | Status::Stopped(_)) {
                return Ok(outcome);
            }
            return self.solve_scaled(settings, budget, observer).map(|last| last.or_earlier(outcome));
        }
        self.solve_scaled(settings, budget, observer)
    }

    /// Huge costs are scaled down after a failure. Tiny ones are scaled up at once, since an engine would drop
    /// the slopes of their cuts.
    fn solve_scaled(
        &self,
        settings: &Settings,
        budget: &Budget,
        observer: Observer,
    ) -> Result<Outcome, Error> {
        // A power of two rounds nothing.
        let (greatest, power) = (self.greatest_cost(), |size: f64| size.log2().ceil().exp2());
        if greatest.is_normal()
            && greatest < TINY_COST
            && let Ok(outcome) = self.solve_in(power(greatest), settings, budget, observer)
        {
            return Ok(outcome);
        }
        // CBC fails on the spread of the costs, which scaling would only hide.
        let is_cbc = (settings.method, settings.engine) == (Method::Extensive, Engine::Clp);
        let failure = match self.solve_once(settings, budget, observer) {
            Err(failure) if !is_cbc && greatest > GREATEST_COST => failure,
            answer => return answer,
        };
        // Below one the tolerances are absolute, so they would hide `unit` times too much.
        let unit = power(greatest / GREATEST_COST);
        self.solve_in(unit, settings, budget, observer)
            .ok()
            .filter(|outcome| outcome.bound.abs() >= unit)
            .ok_or(failure)
    }

    /// With the costs measured in `unit`.
    fn solve_in(
        &self,
        unit: f64,
        settings: &Settings,
        budget: &Budget,
        observer: Observer,
    ) -> Result<Outcome, Error> {
        let mut scaled = self.with_block_costs(|cost, _| cost / unit);
        scaled.columns.iter_mut().for_each(|column| column.cost /= unit);
        let mut observe = |state: &Progress| {
            observer(&Progress {
                bound: unit * state.bound,
                objective: state.objective.map(|cost| unit * cost),
                ..*state
            })
        };
        let mut outcome = scaled.solve_once(settings, budget, &mut observe)?;
        (outcome.bound, outcome.root_bound) =
            (unit * outcome.bound, outcome.root_bound.map(|bound| unit * bound));
        outcome.solution.iter_mut().for_each(|solution| solution.objective *= unit);
        Ok(outcome)
    }

    /// The first two costs, in order of size, of which the second is at least `least` and `ratio` times the first.
    pub(super) fn cost_jump(&self, least: f64, ratio: f64) -> Option<[f64; 2]> {
        self.blocks.iter().flat_map(|block| block.costs.iter()).find(|&&cost| cost >= least)?;
        let sizes = || self.all_costs(|_| 1.0).map(f64::abs);
        let mut large: Vec<f64> = sizes().filter(|&size| size >= least).collect();
        large.extend(sizes().filter(|&size| 0.0 < size && size < least).reduce(f64::max));
        large.sort_by(f64::total_cmp);
        large.array_windows().copied().find(|[low, high]| *high >= ratio * low)
    }

    pub(super) fn greatest_cost(&self) -> f64 {
        self.all_costs(|_| 1.0).fold(0.0, |size, cost| cost.abs().max(size))
    }

    fn with_block_costs(&self, change: impl Fn(f64, &Bounds) -> f64) -> Self {
        let mut copy = self.clone();
        for block in &mut copy.blocks {
            let costs = block.costs.iter().zip(&*block.bounds).map(|(&cost, bounds)| change(cost, bounds));
            block.costs = Arc::new(costs.collect());
        }
        copy
    }

    pub(super) fn total_cost(&self, Solution { x, y, .. }: &Solution) -> f64 {
        let costs = self.blocks.iter().zip(y).map(|(block, y)| block.weight * dense_dot(&block.costs, y));
        self.cost(x) + costs.sum::<f64>()
    }
}

impl Block {
    /// Whether `y` satisfies the rows as they were stated, as nearly as a solution must.
    pub(super) fn admits(&self, x: &[f64], y: &[f64]) -> bool {
        self.row_bounds.iter().enumerate().all(|(row, bounds)| {
            let parts = [(self.technology.row(row), x), (self.recourse.row(row), y)];
            let sizes =
                parts.iter().flat_map(|(terms, values)| terms.iter().map(|&(at, a)| (a * values[at]).abs()));
            let activity: f64 = parts.iter().map(|(terms, values)| dot(terms, values)).sum();
            (bounds.lower - activity).max(activity - bounds.upper)
                <= tolerance::ADMITTED * sizes.fold(1.0, f64::max)
        })
    }
}

impl Outcome {
    /// An attempt that was stopped still has the bound and the solution of the one before.
    fn or_earlier(mut self, earlier: Self) -> Self {
        if let Status::Stopped(_) = self.status {
            let solutions = self.solution.into_iter().chain(earlier.solution);
            self.solution = solutions.min_by(|a, b| a.objective.total_cmp(&b.objective));
            self.bound = self.bound.max(earlier.bound);
        }
        self
    }
}
