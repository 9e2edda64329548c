//! Cuts on the convex hull of a block's whole points (x, y), which raise the root above the LP relaxation.

use std::sync::Arc;

use lp_backend::sparse::dot;

use crate::hull::{self, Found, Goal, Hull, Nonzeros};
use crate::solve::decomposition::Decomposition;
use crate::solve::master::Answer;
use crate::solve::{Method, Outcome, Settings};
use crate::{Block, Error, Evaluation, MasterCut, Problem, Variable};

/// Cuts on hulls are dear, so they end within this share of the bound, and a round must gain as much.
const LEAST_GAIN: f64 = 2e-3;
/// Strengthening is tried on this many blocks before all are searched.
const TRIAL_BLOCKS: usize = 2;
const STRENGTHENING_ROUNDS: usize = 10;
/// The share of a time limit that is left for the tree.
const TREE_SHARE: f64 = 0.5;

/// A block's hull as the master sees it: the links, and then any number above the cost. Its cones and column
/// generations have these few dimensions, however large the block is.
#[derive(Debug)]
struct Epigraph {
    solutions: Arc<dyn Hull>,
    costs: Vec<f64>,
}

impl Hull for Epigraph {
    fn search(&self, costs: &[f64], goal: Goal) -> Result<Found, Error> {
        let (&weight, on_links) = costs.split_last().expect("the cost is a dimension");
        if weight < 0.0 {
            return Ok(Found {
                points: Vec::new(),
                ray: Some(vec![(on_links.len(), 1.0)]),
                bound: f64::NEG_INFINITY,
            });
        }
        let all: Vec<f64> =
            self.costs.iter().map(|cost| weight * cost).chain(on_links.iter().copied()).collect();
        let project = |point: Nonzeros| {
            let (y, links) =
                point.split_at(point.partition_point(|&(variable, _)| variable < self.costs.len()));
            let cost = Some((on_links.len(), dot(y, &self.costs))).filter(|term| term.1 != 0.0);
            links.iter().map(|&(variable, value)| (variable - self.costs.len(), value)).chain(cost).collect()
        };
        let Found { points, ray, bound } = self.solutions.search(&all, goal)?;
        Ok(Found { points: points.into_iter().map(project).collect(), ray: ray.map(project), bound })
    }

    fn is_quick(&self) -> bool {
        self.solutions.is_quick()
    }
}

impl Decomposition<'_> {
    /// Raises the solved root by the method's cuts on hulls.
    pub(in crate::solve) fn cut_on_hulls(&mut self) -> Result<(), Error> {
        let settings = self.outcome.settings.clone();
        let left = self.budget.remaining().filter(|_| !settings.root_only);
        let budget =
            left.map_or(self.budget.clone(), |left| self.budget.slice(left.mul_f64(1.0 - TREE_SHARE)));
        let (problem, links) = (self.problem, self.problem.links());
        let lower: Vec<f64> = problem.columns.iter().map(|column| column.lower).collect();
        let epigraph = |block: &Block| -> Arc<dyn Hull> {
            let solutions = hull::of(block.solutions(&lower, &links), settings.engine, &budget);
            Arc::new(Epigraph { solutions, costs: block.effective_costs() })
        };
        let result = if settings.method == Method::Benders {
            // The hulls are made anew for each search, so that memory does not grow with the blocks.
            self.strengthen(&links, &epigraph)
        } else {
            let convex = |block: &Block| {
                if !block.has_integers() {
                    return block.clone();
                }
                let mut hull = Block::from_hull(epigraph(block), links.iter().map(|_| 0.0).chain([1.0]));
                for (&link, copy) in links.iter().zip(hull.variables()) {
                    hull.add_link([(Variable(link), -1.0)], [(copy, 1.0)], 0.0..=0.0);
                }
                Block { weight: block.weight, ..hull }
            };
            let blocks = problem.blocks.iter().map(convex).collect();
            self.decompose(&Problem { blocks, ..problem.clone() }, &budget)
        };
        // These cuts are optional, so only the end of the whole budget ends the solve.
        result.or_else(|_| Ok(self.budget.check()?))
    }

    /// Zou, Ahmed and Sun's strengthened Benders' cuts: an LP's cut, moved up until it touches the hull.
    fn strengthen(
        &mut self,
        links: &[usize],
        epigraph: &(impl Fn(&Block) -> Arc<dyn Hull> + Sync),
    ) -> Result<(), Error> {
        let problem = self.problem;
        let lower: Vec<f64> = problem.columns.iter().map(|column| column.lower).collect();
        // Returns what the cut gains in the objective.
        let raise = |block: &Block, evaluation: &mut Evaluation| {
            let Evaluation::Optimal { cut, .. } = evaluation else { return Ok(0.0) };
            if !block.has_integers() || block.weight == 0.0 {
                return Ok(0.0);
            }
            let (costs, fixed) = on_links(cut, links, &lower);
            let least = epigraph(block).search(&costs, Goal::CHEAPEST)?.bound + fixed;
            let rise = Some(least - cut.rhs).filter(|rise| rise.is_finite()).unwrap_or(0.0).max(0.0);
            cut.rhs += rise;
            Ok(block.weight * rise)
        };
        let Some(mut x) = self.trust.as_ref().map(|trust| trust.centre.clone()) else { return Ok(()) };
        for round in 0..STRENGTHENING_ROUNDS {
            let (before, mut evaluations) = (self.outcome.bound, self.blocks.evaluate(&x, self.budget)?);
            let enough = LEAST_GAIN * before.abs();
            let mut pairs = problem.blocks.iter().zip(&mut evaluations);
            let trial = pairs.by_ref().take(if round == 0 { TRIAL_BLOCKS } else { 0 });
            let gains = self.blocks.workers.map(trial, |_, (block, evaluation)| raise(block, evaluation))?;
            if round == 0
                && gains.iter().sum::<f64>() * problem.blocks.len() as f64 <= enough * gains.len() as f64
            {
                break;
            }
            self.blocks.workers.map(pairs, |_, (block, evaluation)| raise(block, evaluation))?;
            let cuts = self.blocks.cuts(&evaluations, None, 0.0, &mut Default::default());
            self.outcome.cuts.strengthened += cuts.len();
            self.outcome.rounds += 1;
            self.master.add_cuts(cuts);
            let Answer::Point(candidate) = self.master.solve(None, self.budget)? else { break };
            self.raise_bound(&candidate);
            self.report();
            if self.outcome.bound - before <= enough {
                break;
            }
            x = candidate.values[..x.len()].to_vec();
        }
        Ok(())
    }

    /// Goes on with the root's loop on the `convex` blocks. Their ordinary cuts are Lagrangian cuts, as Chen and
    /// Luedtke separate them, and the corner methods add the cuts of the corner behind each.
    fn decompose(&mut self, convex: &Problem, budget: &lp_backend::Budget) -> Result<(), Error> {
        let settings = &self.outcome.settings;
        let method =
            if settings.method == Method::Lagrange { Method::Benders } else { Method::IteratedCorner };
        let (gap, corner_rounds) = (
            settings.gap.max(10.0 * LEAST_GAIN),
            settings.corner_rounds.min(Settings::new(method).corner_rounds),
        );
        let mut outcome = Outcome::open(Settings { method, gap, corner_rounds, ..settings.clone() });
        outcome.bound = self.outcome.bound;
        let (known, cuts) = (self.outcome.progress(), self.master.cuts.clone());
        let mut observer =
            |state: &crate::Progress| (self.observer)(&crate::Progress { bound: state.bound, ..known });
        let mut inner = Decomposition::new(convex, budget, &mut outcome, &mut observer)?;
        inner.master.add_cuts(cuts);
        let result = inner.cutting_plane_loop();
        self.master = inner.master;
        self.outcome.bound = outcome.bound;
        self.outcome.rounds += outcome.rounds;
        self.outcome.cuts.lagrangian += outcome.cuts.optimality + outcome.cuts.feasibility;
        self.outcome.cuts.corner += outcome.cuts.corner;
        // The loop proves a bound only now and then.
        if let Answer::Point(candidate) = self.master.solve(None, self.budget)? {
            self.raise_bound(&candidate);
        }
        result.map(drop)
    }
}

/// A cut's left side as costs of an [`Epigraph`], and what the fixed variables add to it.
fn on_links(cut: &MasterCut, links: &[usize], fixed: &[f64]) -> (Vec<f64>, f64) {
    let (mut costs, mut constant) = (vec![0.0; links.len()], 0.0);
    for &(x, value) in &cut.terms {
        match links.binary_search(&x.0) {
            Ok(link) => costs[link] = value,
            Err(_) => constant += value * fixed[x.0],
        }
    }
    costs.push(cut.theta);
    (costs, constant)
}
