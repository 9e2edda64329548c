//! The master LP: the first stage, a θ for each group of blocks, and the cuts.

use lp_backend::sparse::largest;
use lp_backend::{Algorithm, BasisStatus, Budget, Column, Engine, Lp, Row};

use super::blocks::Blocks;
use crate::numerics::certified::{Solved, solve};
use crate::{Error, Problem, tolerance};

/// A cut may leave after this many solves in which it was slack.
const SLACK_SOLVES: u32 = 20;
/// A direction is this long, so that a block still sees its short components above the engine's tolerance.
const DIRECTION_LENGTH: f64 = 65536.0;

/// A box of artificial bounds on the master's first columns. A θ in it is bounded only below.
#[derive(Clone, Debug)]
pub(super) struct Region {
    pub centre: Vec<f64>,
    pub radii: Vec<f64>,
}

/// A solution of the master.
#[derive(PartialEq)]
pub(super) struct Candidate {
    /// x, and then each θ. A θ that has no cut yet is minus infinity.
    pub values: Vec<f64>,
    /// The least cost in the region, by the cuts so far.
    pub objective: f64,
    /// Whether the region made no difference, so that the objective is a bound for the whole problem.
    pub is_global: bool,
}

#[derive(PartialEq)]
pub(super) enum Answer {
    Point(Candidate),
    /// A direction of x in which the master is unbounded.
    Direction(Vec<f64>),
    Infeasible,
}

pub(super) struct Master {
    lp: Lp,
    /// The factor on the costs that the engine sees.
    pub lift: f64,
    /// x and then each θ, with their true bounds.
    pub columns: Vec<Column>,
    width: usize,
    constraint_count: usize,
    /// The cuts in the LP, and the solves since each was last tight.
    pub cuts: Vec<Row>,
    ages: Vec<u32>,
    /// A θ without a cut rests at zero, so that the LP is bounded.
    pub has_cut: Vec<bool>,
}

impl Master {
    pub fn new(problem: &Problem, blocks: &Blocks, engine: Engine) -> Result<Self, Error> {
        let mut columns = problem.columns.clone();
        columns.extend(
            blocks.groups.iter().map(|group| Column::new(group.cost, f64::NEG_INFINITY, f64::INFINITY)),
        );
        let (mut lp, lift) = (Lp::new(engine)?, blocks.lift());
        lp.add_columns(&columns);
        columns.iter().enumerate().for_each(|(index, column)| lp.set_cost(index, lift * column.cost));
        lp.add_rows(&problem.rows);
        let (width, constraint_count) = (problem.columns.len(), problem.rows.len());
        let has_cut = vec![false; columns.len() - width];
        Ok(Self { lp, lift, columns, width, constraint_count, cuts: Vec::new(), ages: Vec::new(), has_cut })
    }

    pub fn add_cuts(&mut self, cuts: Vec<Row>) {
        for &(column, _) in cuts.iter().filter_map(|cut| cut.entries.last()) {
            if let Some(theta) = column.checked_sub(self.width) {
                self.has_cut[theta] = true;
            }
        }
        self.lp.add_rows(&cuts);
        self.cuts.extend(cuts);
        self.ages.resize(self.cuts.len(), 0);
    }

    /// Drops the cuts that have long been slack. Call it only after progress, or the loop may cycle.
    pub fn purge(&mut self) {
        let basis = self.lp.basis();
        let is_slack = |cut: usize| basis.rows[self.constraint_count + cut] == BasisStatus::Basic;
        let stale: Vec<bool> =
            (0..self.cuts.len()).map(|cut| self.ages[cut] >= SLACK_SOLVES && is_slack(cut)).collect();
        let rows = (0..stale.len()).filter(|&cut| stale[cut]).map(|cut| self.constraint_count + cut);
        self.lp.delete_rows(&rows.collect::<Vec<_>>());
        let kept = self.cuts.drain(..).zip(self.ages.drain(..)).zip(stale).filter(|&(_, stale)| !stale);
        (self.cuts, self.ages) = kept.map(|(cut, _)| cut).unzip();
    }

    /// Solves within `region`, or everywhere.
    pub fn solve(&mut self, region: Option<&Region>, budget: &Budget) -> Result<Answer, Error> {
        let boxed = region.map_or(0, |region| region.centre.len());
        let is_resting =
            |column: usize| column >= self.width.max(boxed) && !self.has_cut[column - self.width];
        for (index, &Column { lower, upper, .. }) in self.columns.iter().enumerate() {
            let (lower, upper) = match region {
                Some(Region { centre, radii }) if index < boxed => {
                    let centre = centre[index].clamp(lower, upper);
                    let ceiling = if index < self.width { centre + radii[index] } else { upper };
                    (lower.max(centre - radii[index]), upper.min(ceiling))
                }
                _ if is_resting(index) => (0.0, 0.0),
                _ => (lower, upper),
            };
            self.lp.set_column_bounds(index, lower, upper);
        }
        match solve(&mut self.lp, Algorithm::Dual, budget)? {
            Solved::Optimal => {}
            Solved::Infeasible(_) => return Ok(Answer::Infeasible),
            Solved::Unbounded(ray) => return direction(&ray[..self.width]),
        }

        let (mut values, mut objective, mut is_global) =
            (self.lp.values().to_vec(), self.lp.objective() / self.lift, true);
        for (index, (column, value)) in self.columns.iter().zip(&mut values).enumerate() {
            let ((lower, upper), cost) = (self.lp.column_bounds(index), self.lp.reduced_costs()[index]);
            *value = value.clamp(lower, upper);
            if is_resting(index) {
                *value = f64::NEG_INFINITY;
                objective = if column.cost > 0.0 { f64::NEG_INFINITY } else { objective };
            }
            let near = tolerance::PRIMAL * (1.0 + value.abs());
            let held = (*value - lower <= near && cost > 0.0 && lower > column.lower)
                || (upper - *value <= near && cost < 0.0 && upper < column.upper);
            is_global &= is_resting(index) || !held;
        }
        for (age, &dual) in self.ages.iter_mut().zip(&self.lp.duals()[self.constraint_count..]) {
            *age = if dual == 0.0 { *age + 1 } else { 0 };
        }
        Ok(Answer::Point(Candidate { values, objective, is_global }))
    }
}

/// The part in x of a ray, scaled to a largest entry of [`DIRECTION_LENGTH`].
fn direction(x: &[f64]) -> Result<Answer, Error> {
    match largest(x) {
        0.0 => Err(Error::Inexact("the master is unbounded in θ alone")),
        size => Ok(Answer::Direction(x.iter().map(|step| step / size * DIRECTION_LENGTH).collect())),
    }
}
