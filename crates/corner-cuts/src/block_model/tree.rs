//! Branch-and-price on the model's own variables, for blocks that are knapsacks.
//!
//! Cuts give the engine the Dantzig–Wolfe bound at its root only. Where pricing takes microseconds, that bound can
//! be had at every node.

use std::rc::Rc;

use branch_cut::Frontier;
use lp_backend::Mip;

use super::folded::Folded;
use super::run::Run;
use super::strengthen::Dual;
use crate::lagrangian_dual::{DantzigWolfe, End, Master};
use crate::{Error, tolerance};

/// A child's multipliers lie near its parent's.
const REACH: f64 = 0.3;
/// A plunge ends once its bound has crossed this share of the gap.
const PLUNGE: f64 = 0.5;
/// The search is judged after this many nodes, and again whenever they have doubled.
const FIRST_REVIEW: u64 = 128;
/// It goes on if no more than this share is left of the gap at the last review.
const PROGRESS: f64 = 0.85;

/// A column and its new bounds.
type Branch = (usize, f64, f64);

struct Node {
    branches: Vec<Branch>,
    multipliers: Rc<[f64]>,
}

/// What the dual shows of a node.
enum Verdict {
    Closed,
    /// Its bound stands, and no branching will raise it.
    Stuck(f64),
    /// Its bound, and the children that round a variable down and up.
    Split(f64, [Node; 2]),
}

pub(super) struct Tree<'a> {
    folded: &'a Folded,
    master: Master,
    /// With the bounds of the node that the master holds, whose `branches` these are.
    model: Mip,
    branches: Vec<Branch>,
    /// Each column's weight in its knapsack. A heavy item decides more than a light one.
    weights: Vec<f64>,
}

impl<'a> Tree<'a> {
    /// A branch would tell identical blocks apart, and they could then not share a part.
    pub fn suits(folded: &Folded) -> bool {
        folded.parts.iter().all(|part| part.hull.as_knapsack().is_some())
            && folded.copies.iter().all(|copies| copies.len() == 1)
    }

    /// Offers solutions to `run` and raises its bound, until it is closed or the gap stops shrinking. The model that
    /// was `folded` must have all solutions below the cutoff.
    pub fn search(run: &mut Run, folded: &'a Folded, multipliers: &[f64]) -> Result<(), Error> {
        let mut weights = vec![0.0; folded.mip.columns().len()];
        for row in &folded.mip.rows()[folded.master.len()..] {
            row.entries
                .iter()
                .for_each(|&(column, value)| weights[column] = value.abs().max(weights[column]));
        }
        let heaviest = weights.iter().copied().fold(1.0, f64::max);
        weights.iter_mut().filter(|weight| **weight == 0.0).for_each(|weight| *weight = heaviest);
        let master = Dual::new(folded, run.settings.engine)?.master;
        let mut tree = Self { folded, master, model: folded.mip.clone(), branches: Vec::new(), weights };

        let root = Node { branches: Vec::new(), multipliers: multipliers.into() };
        let (mut open, mut plunge) = (Frontier::default(), Some((run.outcome.bound, root)));
        let (mut stuck, mut last_gap) = (f64::INFINITY, run.cutoff() - run.outcome.bound);
        while let Some((bound, node)) = plunge.take().or_else(|| open.pop()) {
            run.raise_bound(open.bound([bound, stuck]));
            if bound >= run.cutoff() {
                continue;
            }
            run.nodes += 1;
            run.report();
            if run.nodes >= FIRST_REVIEW && run.nodes.is_power_of_two() {
                let gap = run.cutoff() - run.outcome.bound;
                if gap >= PROGRESS * last_gap {
                    return Ok(());
                }
                last_gap = gap;
            }
            match tree.solve(&node, bound, run)? {
                Verdict::Closed => {}
                Verdict::Stuck(bound) => stuck = stuck.min(bound),
                Verdict::Split(bound, [down, up]) => {
                    open.push(bound, down);
                    if bound - run.outcome.bound < PLUNGE * (run.cutoff() - run.outcome.bound) {
                        plunge = Some((bound, up));
                    } else {
                        open.push(bound, up);
                    }
                }
            }
        }
        run.raise_bound(stuck);
        Ok(())
    }

    fn solve(&mut self, node: &Node, bound: f64, run: &mut Run) -> Result<Verdict, Error> {
        self.enter(node, run);
        let mut dual = DantzigWolfe::new(&mut self.master, run.workers, run.budget);
        (dual.gap, dual.reach, dual.cutoff) = (0.1 * run.settings.gap, REACH, run.cutoff());
        let best = match (dual.solve(&node.multipliers)?, dual.best) {
            (End::CutOff, _) => return Ok(Verdict::Closed),
            (End::Solved, Some(best)) => best,
            _ => return Ok(Verdict::Stuck(bound)),
        };
        let (x, bound) = (self.master.solution(), bound.max(best.bound));
        let Some(column) = self.branching_column(&x) else {
            run.offer(x);
            return Ok(Verdict::Stuck(bound));
        };
        let (bounds, multipliers) = (&self.model.columns()[column], Rc::from(best.multipliers));
        let child = |(lower, upper)| Node {
            branches: [&node.branches[..], &[(column, lower, upper)]].concat(),
            multipliers: Rc::clone(&multipliers),
        };
        let halves = [(bounds.lower, x[column].floor()), (x[column].ceil(), bounds.upper)];
        Ok(Verdict::Split(bound, halves.map(child)))
    }

    /// Only a value well within its bounds makes two smaller nodes.
    fn branching_column(&self, x: &[f64]) -> Option<usize> {
        let fraction = |column: usize| (x[column] - x[column].round()).abs();
        let splits = |&column: &usize| {
            let bounds = &self.model.columns()[column];
            self.model.is_integer(column)
                && fraction(column) > tolerance::ADMITTED
                && bounds.lower <= x[column].floor()
                && x[column].ceil() <= bounds.upper
        };
        let score = |column: usize| fraction(column) * self.weights[column];
        (0..x.len()).filter(splits).max_by(|&a, &b| score(a).total_cmp(&score(b)))
    }

    /// Gives the master the bounds of `node`.
    fn enter(&mut self, node: &Node, run: &Run) {
        let shared = self.branches.iter().zip(&node.branches).take_while(|(old, new)| old == new).count();
        let changed = self.branches[shared..].iter().chain(&node.branches[shared..]);
        let changed: Vec<usize> = changed.map(|branch| branch.0).collect();
        for &column in &changed {
            let root = &self.folded.mip.columns()[column];
            let last = node.branches.iter().rfind(|branch| branch.0 == column);
            let (lower, upper) = last.map_or((root.lower, root.upper), |branch| (branch.1, branch.2));
            self.model.set_column_bounds(column, lower, upper);
        }
        self.branches.clone_from(&node.branches);
        let hull = |part| self.folded.hull(part, &self.model, run.settings.engine, run.budget);
        self.master.restrict(self.model.columns(), &changed, hull);
    }
}
