//! The true cost of a whole first-stage point, and Laporte and Louveaux's integer L-shaped cuts.

use lp_backend::Row;
use lp_backend::sparse::{dense_dot, scatter};
use rustc_hash::FxHashMap;

use crate::hull::{self, Goal, Nonzeros, nonzeros};
use crate::solve::decomposition::Decomposition;
use crate::{Block, Budget, Engine, Error, Evaluation, MasterCut, Problem, Variable, tolerance};

/// Blocks are searched in about this many batches, after each of which a hopeless point is left. Batches do not
/// depend on the threads, so neither does the result.
const BATCHES: usize = 16;

/// What is proven about one block at one point.
#[derive(Clone)]
struct Known {
    /// No solution costs less.
    bound: f64,
    /// A cheapest solution, once the search has run to its end.
    y: Option<Nonzeros>,
}

/// The points that have been evaluated, by which of their links are at the upper bound.
pub(in crate::solve) struct Points {
    links: Vec<usize>,
    known: FxHashMap<Vec<bool>, Vec<Known>>,
}

impl Points {
    pub fn new(problem: &Problem) -> Self {
        Self { links: problem.links(), known: FxHashMap::default() }
    }

    /// Searches the blocks at the master's whole `values`, until their cost is known or cannot beat the best solution.
    /// Records a solution, and returns cuts that hold the master to what was proven. `relaxed` are the LPs' optima.
    pub fn evaluate(
        &mut self,
        root: &mut Decomposition,
        values: &[f64],
        mut relaxed: Vec<Evaluation>,
    ) -> Result<Vec<Row>, Error> {
        let (problem, budget, engine) = (root.problem, root.budget, root.outcome.settings.engine);
        let (blocks, x) = (&problem.blocks, &values[..problem.columns.len()]);
        let point: Vec<bool> = self.links.iter().map(|&link| x[link] > problem.columns[link].lower).collect();
        let known = self
            .known
            .entry(point.clone())
            .or_insert_with(|| vec![Known { bound: f64::NEG_INFINITY, y: None }; blocks.len()]);
        for ((block, known), evaluation) in blocks.iter().zip(&mut *known).zip(&relaxed) {
            let Evaluation::Optimal { cut, y, .. } = evaluation else {
                return Err(Error::Inexact("a block lost its optimum"));
            };
            match whole(block, x, y) {
                Some(y) => *known = Known { bound: cut.violation(x, 0.0), y: Some(y) },
                None => known.bound = known.bound.max(cut.violation(x, 0.0)),
            }
        }

        let open: Vec<usize> = (0..blocks.len()).filter(|&block| known[block].y.is_none()).collect();
        let room = root.outcome.objective().unwrap_or(f64::INFINITY) - problem.cost(x);
        for batch in open.chunks(blocks.len().div_ceil(BATCHES)) {
            let spare = room
                - blocks.iter().zip(&*known).map(|(block, known)| block.weight * known.bound).sum::<f64>();
            if spare.is_nan() || spare <= root.outcome.settings.target_gap(0.0) {
                break;
            }
            let searched = root.blocks.workers.map(batch, |_, &block| {
                let ceiling = known[block].bound + spare / blocks[block].weight;
                search(&blocks[block], x, Goal { ceiling, any: false }, engine, budget)
            })?;
            for (&block, found) in batch.iter().zip(searched) {
                known[block] = Known { bound: found.bound.max(known[block].bound), y: found.y };
            }
        }

        // One minus the number of links that differ from this point: one here, and at most zero at any other.
        let terms: Vec<_> = self
            .links
            .iter()
            .zip(point)
            .map(|(&link, up)| (Variable(link), if up { 1.0 } else { -1.0 }))
            .collect();
        let constant = 1.0 - terms.iter().map(|&(link, sign)| sign * x[link.0]).sum::<f64>();
        if known.iter().any(|known| known.bound == f64::INFINITY) {
            root.outcome.cuts.integer += 1;
            return Ok(vec![Row::at_least(
                constant,
                terms.iter().map(|&(link, sign)| (link.0, -sign)).collect(),
            )]);
        }
        for (known, evaluation) in known.iter().zip(&mut relaxed) {
            let Evaluation::Optimal { cut, .. } = evaluation else { continue };
            raise(cut, known.bound - cut.violation(x, 0.0), &terms, constant);
        }
        root.offer_nonzeros(x, known.iter().map(|known| known.y.as_ref()));
        let slack = root.outcome.settings.target_gap(root.outcome.objective().unwrap_or(0.0)) / 4.0;
        let cuts = root.blocks.cuts(&relaxed, Some(values), slack, &mut Default::default());
        root.outcome.cuts.integer += cuts.len();
        Ok(cuts)
    }
}

impl Decomposition<'_> {
    /// Looks for any solution at the master's whole `values`, so that an early stop has one to report.
    pub(in crate::solve) fn complete(&mut self, values: &[f64]) -> Result<(), Error> {
        let relaxed = &self.visit(values, false)?.evaluations;
        let (x, engine, budget) =
            (&values[..self.problem.columns.len()], self.outcome.settings.engine, self.budget);
        let found =
            self.blocks.workers.map(self.problem.blocks.iter().zip(relaxed), |_, (block, evaluation)| {
                let Evaluation::Optimal { y, .. } = evaluation else { return Ok(None) };
                let any = || Ok(search(block, x, Goal::any_below(f64::INFINITY), engine, budget)?.y);
                whole(block, x, y).map_or_else(any, |y| Ok(Some(y)))
            })?;
        self.offer_nonzeros(x, found.iter().map(Option::as_ref));
        Ok(())
    }

    /// Offers a solution, if every block has one.
    fn offer_nonzeros<'y>(&mut self, x: &[f64], found: impl Iterator<Item = Option<&'y Nonzeros>>) {
        let dense = |(block, nonzeros): (&Block, Option<&Nonzeros>)| {
            let mut y = vec![0.0; block.costs.len()];
            scatter(nonzeros?, 1.0, &mut y);
            Some(y)
        };
        if let Some(y) = self.problem.blocks.iter().zip(found).map(dense).collect() {
            self.offer(x, y);
        }
    }
}

/// Lifts an LP's cut by `rise` at one point. At the other points it lies below the LP's cut, so it is valid.
/// The classical cut starts from a constant bound instead, and is far weaker next to the point.
fn raise(cut: &mut MasterCut, rise: f64, terms: &[(Variable, f64)], constant: f64) {
    if rise > tolerance::CANCELLED * cut.rhs.abs().max(1.0) {
        cut.terms.extend(terms.iter().map(|&(link, sign)| (link, -rise * sign)));
        cut.rhs += rise * constant;
    }
}

/// An LP's optimum, if it is a solution of the MIP.
fn whole(block: &Block, x: &[f64], y: &[f64]) -> Option<Nonzeros> {
    let mut rounded = y.to_vec();
    for &variable in block.integers.iter() {
        rounded[variable] = Some(y[variable].round())
            .filter(|whole| (whole - y[variable]).abs() <= tolerance::WHOLE_BOUND)?;
    }
    let [before, after] = [y, &rounded].map(|y| dense_dot(&block.costs, y));
    let is_same =
        (after - before).abs() <= tolerance::NEGLIGIBLE * before.abs().max(1.0) && block.admits(x, &rounded);
    (is_same || !block.has_integers()).then(|| nonzeros(rounded))
}

/// The solution that `goal` asks for, or the proof that there is none.
fn search(block: &Block, x: &[f64], goal: Goal, engine: Engine, budget: &Budget) -> Result<Known, Error> {
    let hull = hull::of(block.solutions(x, &[]), engine, budget);
    let mut found = hull.search(&block.effective_costs(), goal)?;
    // A search that was stopped has not proven its last point the cheapest.
    budget.check()?;
    Ok(Known { bound: found.bound, y: found.points.pop() })
}
