//! Algorithm 2, and the two ways of choosing its corners.

use lp_backend::Budget;
use lp_backend::sparse::dense_dot;

use super::decomposition::Decomposition;
use super::master::{Answer, Region};
use super::{Method, Outcome, Settings, Solution, Verdict};
use crate::lagrangian_dual::{LagrangianDual, solve_dual_quickly};
use crate::{Error, Evaluation, MasterCut, Problem};

/// Algorithm 2 gives up after this many rounds in a row that do not raise the master's value.
const STALLED_ROUNDS: usize = 50;
/// A larger θ has no cut yet, or belongs to a block whose weight is next to nothing.
const LARGEST_ESTIMATE: f64 = 1e15;

/// Cuts that give a master in x and θ the bound of the whole LP relaxation (Section 4.2).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoundCuts {
    /// The bound z*. For blocks with integers or from patterns, it is the Dantzig–Wolfe bound.
    pub bound: f64,
    /// The cuts of each block.
    pub cuts: Vec<Vec<MasterCut>>,
    /// How many of them are Lagrangian cuts. Under [`Method::Corner`], those come only if the corners fall short.
    pub lagrangian_cuts: usize,
}

impl Problem {
    /// Recovers the bound of the LP relaxation as cuts, to add to a model of your own: one Lagrangian cut for
    /// each block under [`Method::Lagrange`], and corner cuts under any other method. A block with integers
    /// counts as its [convex hull](crate::Block::convex_hull).
    ///
    /// `None` if the relaxation is infeasible or unbounded.
    pub fn bound_cuts(&self, settings: &Settings, budget: &Budget) -> Result<Option<BoundCuts>, Error> {
        self.validate()?;
        settings.validate()?;
        if self.has_crossed_bounds() {
            return Ok(None);
        }
        let method = if settings.method == Method::Lagrange { Method::Lagrange } else { Method::Corner };
        let mut outcome = Outcome::open(Settings { method, theta_limit: None, ..settings.clone() });
        let mut cuts = vec![Vec::new(); self.blocks.len()];
        let recovered = Decomposition::new(
            &self.convexified(settings.engine, budget),
            budget,
            &mut outcome,
            &mut |_| {},
        )?
        .recover_bound(&mut |block, cut| cuts[block].push(cut))?;
        let lagrangian_cuts = outcome.cuts.lagrangian;
        Ok(recovered.ok().map(|relaxation| BoundCuts { bound: relaxation.objective, cuts, lagrangian_cuts }))
    }
}

/// Receives each cut, with its block's position.
type Log<'a> = &'a mut dyn FnMut(usize, MasterCut);

/// In these methods every block has a θ of its own.
impl Decomposition<'_> {
    /// Raises the master to z* from the Lagrangian dual, and returns the relaxation's solution.
    pub fn recover_bound(&mut self, log: Log) -> Result<Result<Solution, Verdict>, Error> {
        let (budget, settings) = (self.budget, self.outcome.settings.clone());
        let dual = match solve_dual_quickly(self.problem, &settings, budget, &mut |bound| {
            self.outcome.bound = self.outcome.bound.max(bound);
            self.report();
        })? {
            Ok(dual) => dual,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let optimum = dual.relaxation.objective;
        self.outcome.bound = optimum;
        if !self.problem.has_integers() {
            // No tree follows, so nothing depends on the master's reaching this bound by itself.
            (self.master_bound, self.outcome.solution) = (optimum, Some(dual.relaxation.clone()));
        }
        self.report();

        let mut wanting = vec![true; self.problem.blocks.len()];
        if settings.method == Method::Corner {
            let chosen = self
                .blocks
                .map(|block, separator| separator.choose_corner(&dual.multipliers[block], budget))?;
            let cornerless: Vec<bool> = chosen.into_iter().map(|chosen| !chosen).collect();
            self.add_lagrangian_cuts(&dual, &cornerless, log)?;
            self.separate_corners(Some(&self.region_around(&dual.relaxation)), log)?;
            let reached = match self.master.solve(None, budget)? {
                Answer::Point(candidate) => candidate.objective >= optimum - settings.promised_gap(optimum),
                _ => false,
            };
            wanting = cornerless.into_iter().map(|cornerless| !cornerless && !reached).collect();
        }
        self.add_lagrangian_cuts(&dual, &wanting, log)?;
        Ok(Ok(dual.relaxation))
    }

    /// A block of tiny weight has inexact multipliers. If they give no cut, its ordinary cut stands in.
    fn add_lagrangian_cuts(
        &mut self,
        dual: &LagrangianDual,
        wanting: &[bool],
        log: Log,
    ) -> Result<(), Error> {
        let budget = self.budget;
        let cuts = self.blocks.map(|block, separator| {
            match wanting[block].then(|| separator.cut(&dual.multipliers[block])) {
                Some(Err(Error::Inexact(_))) => match separator.evaluate(&dual.relaxation.x, budget)? {
                    Evaluation::Optimal { cut, .. } | Evaluation::Infeasible { cut, .. } => Ok(Some(cut)),
                    Evaluation::Unbounded => Ok(None),
                },
                cut => cut.transpose(),
            }
        })?;
        self.outcome.cuts.lagrangian += self.add_block_cuts(cuts, log);
        Ok(())
    }

    /// A box that keeps the master bounded before it has cuts. An optimum lies in its interior, so by convexity
    /// cuts that give z* within it give z* without it.
    fn region_around(&self, relaxation: &Solution) -> Region {
        let values =
            self.problem.blocks.iter().zip(&relaxation.y).map(|(block, y)| dense_dot(&block.costs, y));
        let thetas = values.enumerate().map(|(block, value)| self.blocks.theta_scale(block) * value);
        let centre: Vec<f64> = relaxation.x.iter().copied().chain(thetas).collect();
        let units = relaxation
            .x
            .iter()
            .map(|_| 1.0)
            .chain((0..relaxation.y.len()).map(|block| self.blocks.theta_scale(block)));
        Region {
            radii: centre.iter().zip(units).map(|(value, unit)| value.abs().max(unit)).collect(),
            centre,
        }
    }

    /// What the master's `values` take each block to cost.
    fn estimates(&self, values: &[f64]) -> Vec<f64> {
        let thetas = values[self.problem.columns.len()..].iter().enumerate();
        // A weightless block is evaluated at no cost. Above zero, only its feasibility cuts are violated.
        let estimate = |(block, theta): (usize, &f64)| {
            if self.problem.blocks[block].weight > 0.0 { theta / self.blocks.theta_scale(block) } else { 1.0 }
        };
        thetas.map(estimate).collect()
    }

    /// Theorem 1: takes a new corner for each block whose ordinary cut the master's `values` violate.
    pub fn choose_corners_of_cuts(
        &mut self,
        evaluations: &[Evaluation],
        values: &[f64],
    ) -> Result<(), Error> {
        let (budget, thetas) = (self.budget, self.estimates(values));
        let settings = &self.outcome.settings;
        self.blocks.map(|block, separator| match &evaluations[block] {
            Evaluation::Optimal { cost, .. } if thetas[block] >= cost - settings.target_gap(*cost) => {
                Ok(false)
            }
            Evaluation::Optimal { multipliers, .. } | Evaluation::Infeasible { multipliers, .. } => {
                separator.choose_corner(multipliers, budget)
            }
            Evaluation::Unbounded => Ok(false),
        })?;
        Ok(())
    }

    /// The loop of Algorithm 2: solves the master, and cuts its solution off from each block's corner.
    pub fn separate_corners(&mut self, region: Option<&Region>, log: Log) -> Result<(), Error> {
        let (mut best, mut stalled) = (f64::NEG_INFINITY, 0);
        for _ in 0..self.outcome.settings.corner_rounds {
            let Answer::Point(candidate) = self.master.solve(region, self.budget)? else { break };
            self.raise_bound(&candidate);
            let (budget, thetas) = (self.budget, self.estimates(&candidate.values));
            let cuts = self.blocks.map(|block, separator| match thetas[block] {
                theta if theta.abs() < LARGEST_ESTIMATE => {
                    separator.separate_corner(&candidate.values, theta, budget)
                }
                _ => Ok(None),
            })?;
            let rose = candidate.objective - self.outcome.settings.target_gap(candidate.objective) > best;
            (best, stalled) = if rose { (candidate.objective, 0) } else { (best, stalled + 1) };
            if rose && self.outcome.settings.method == Method::Corner {
                self.master.purge();
            }
            let added = self.add_block_cuts(cuts, log);
            self.outcome.cuts.corner += added;
            self.outcome.rounds += 1;
            self.report();
            if added == 0 || stalled == STALLED_ROUNDS {
                break;
            }
        }
        Ok(())
    }

    fn add_block_cuts(&mut self, cuts: Vec<Option<MasterCut>>, log: Log) -> usize {
        let mut rows = Vec::new();
        for (block, cut) in cuts.into_iter().enumerate() {
            if let Some(cut) = cut {
                rows.push(self.blocks.row(block, &cut));
                log(block, cut);
            }
        }
        let count = rows.len();
        self.master.add_cuts(rows);
        count
    }
}
