//! Cuts on the convex hull of a block's whole points (x, y), which raise the root above the LP relaxation.

use std::sync::Arc;

use lp_backend::Row;
use lp_backend::sparse::dot;

use crate::hull::{self, Found, Goal, Hull, Nonzeros};
use crate::solve::decomposition::Decomposition;
use crate::solve::master::Answer;
use crate::solve::{Method, Outcome, Settings};
use crate::{Block, Budget, CutCounts, Engine, Error, Evaluation, MasterCut, Problem, Variable};

/// Cuts on hulls are dear, so they end within this share of the bound, and a round must gain as much.
const LEAST_GAIN: f64 = 2e-3;
/// A round of strengthening costs as much as tens of whole points. The tree meets so many only with this many links,
/// and if the blocks' LPs fall short of their MIPs by this share.
const MANY_LINKS: usize = 10;
const WIDE_GAP: f64 = 0.03;
/// The most rounds of lifted cuts, and of strengthened ones.
const CHEAP_ROUNDS: usize = 50;
const DEAR_ROUNDS: usize = 3;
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

impl Problem {
    /// Once `budget` is spent, its searches prove only weak bounds.
    fn epigraph(&self, block: &Block, links: &[usize], engine: Engine, budget: &Budget) -> Arc<dyn Hull> {
        let solutions = hull::of(block.solutions(&self.lower_bounds(), links), engine, budget);
        Arc::new(Epigraph { solutions, costs: block.effective_costs() })
    }

    fn lower_bounds(&self) -> Vec<f64> {
        self.columns.iter().map(|column| column.lower).collect()
    }
}

impl Decomposition<'_> {
    /// Raises the solved root by lifted cuts, by strengthened ones, and then by the method's own.
    pub(in crate::solve) fn cut_on_hulls(&mut self) -> Result<(), Error> {
        let (problem, links, budget) = (self.problem, self.problem.links(), self.budget_for_hulls());
        let convex = |block: &Block| {
            if !block.has_integers() {
                return block.clone();
            }
            let epigraph = problem.epigraph(block, &links, self.outcome.settings.engine, &budget);
            let mut hull = Block::from_hull(epigraph, links.iter().map(|_| 0.0).chain([1.0]));
            for (&link, copy) in links.iter().zip(hull.variables()) {
                hull.add_link([(Variable(link), -1.0)], [(copy, 1.0)], 0.0..=0.0);
            }
            Block { weight: block.weight, ..hull }
        };
        let convex = Problem { blocks: problem.blocks.iter().map(convex).collect(), ..problem.clone() };
        let result = self
            .cut_in_rounds(CHEAP_ROUNDS, false, &budget)
            .and_then(|()| self.cut_in_rounds(1, true, &budget))
            .and_then(|()| self.decompose(&convex, &budget));
        // These cuts are optional, so only the end of the whole budget ends the solve.
        result.or_else(|_| Ok(self.budget.check()?))
    }

    /// Strengthened cuts, if the best point of the relaxed search has turned out far dearer than its LPs.
    pub(in crate::solve) fn strengthen_if_wide(&mut self) -> Result<Vec<Row>, Error> {
        let (known, bound) = (self.master.cuts.len(), self.outcome.bound);
        if self.outcome.settings.method == Method::Benders
            && self.problem.links().len() >= MANY_LINKS
            && self.outcome.objective().is_none_or(|cost| cost - bound > WIDE_GAP * cost.abs())
        {
            self.cut_in_rounds(DEAR_ROUNDS, true, &self.budget_for_hulls())
                .or_else(|_| self.budget.check())?;
        }
        Ok(self.master.cuts[known..].to_vec())
    }

    fn budget_for_hulls(&self) -> Budget {
        let left = self.budget.remaining().filter(|_| !self.outcome.settings.root_only);
        left.map_or(self.budget.clone(), |left| self.budget.slice(left.mul_f64(1.0 - TREE_SHARE)))
    }

    /// Cuts off the master's optimum by the LPs' cuts while that pays. To `strengthen` one is to move it up until
    /// it touches the hull, after Zou, Ahmed and Sun.
    fn cut_in_rounds(&mut self, rounds: usize, strengthen: bool, budget: &Budget) -> Result<(), Error> {
        let (problem, engine) = (self.problem, self.outcome.settings.engine);
        let (links, lower) = (problem.links(), problem.lower_bounds());
        let raise = |_, (block, evaluation): (&Block, &mut Evaluation)| {
            if let Evaluation::Optimal { cut, .. } = evaluation
                && block.has_integers()
                && block.weight > 0.0
            {
                // The hull is made anew for each search, so that memory does not grow with the blocks.
                let (costs, fixed) = on_links(cut, &links, &lower);
                let least =
                    problem.epigraph(block, &links, engine, budget).search(&costs, Goal::CHEAPEST)?.bound
                        + fixed;
                cut.rhs = if least.is_finite() { least.max(cut.rhs) } else { cut.rhs };
            }
            Ok(())
        };
        let mut before = f64::NEG_INFINITY;
        for round in 0.. {
            let Answer::Point(candidate) = self.master.solve(None, self.budget)? else { break };
            self.raise_bound(&candidate);
            self.report();
            if round == rounds || candidate.objective - before <= LEAST_GAIN * candidate.objective.abs() {
                break;
            }
            before = candidate.objective;
            let mut evaluations = self.blocks.evaluate(&candidate.values[..lower.len()], budget)?;
            let (counts, mut moved) = (&mut self.outcome.cuts, CutCounts::default());
            if strengthen {
                self.blocks.workers.map(problem.blocks.iter().zip(&mut evaluations), raise)?;
            }
            let cuts =
                self.blocks.cuts(&evaluations, None, 0.0, if strengthen { &mut moved } else { counts });
            counts.strengthened += moved.total();
            self.outcome.rounds += 1;
            self.master.add_cuts(cuts);
        }
        Ok(())
    }

    /// Goes on with the root's loop on the `convex` blocks. Their ordinary cuts are Lagrangian cuts, as Chen and
    /// Luedtke separate them, and the corner methods add the cuts of the corner behind each.
    fn decompose(&mut self, convex: &Problem, budget: &Budget) -> Result<(), Error> {
        let settings = &self.outcome.settings;
        let method =
            if settings.method == Method::Lagrange { Method::Benders } else { Method::IteratedCorner };
        let (gap, corner_rounds) =
            (settings.gap.max(LEAST_GAIN), settings.corner_rounds.min(Settings::new(method).corner_rounds));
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
