//! The Lagrangian dual: from the duals of the whole LP (Appendix G), or by column generation.

mod dantzig_wolfe;
mod master;
mod priced;

pub(crate) use dantzig_wolfe::{Certificate, DantzigWolfe, End};
use lp_backend::sparse::dense_dot;
use lp_backend::{Algorithm, Budget, Column, Engine, Lp, Row};
pub(crate) use master::{Generator, Master, Part};

use crate::block::embedding::{Embedding, solve_priced};
use crate::numerics::bounds::clamped;
use crate::numerics::certified::Solved;
use crate::numerics::lift::lift;
use crate::solve::Verdict;
use crate::{Error, Multipliers, Problem, Settings, Solution};

/// An optimal solution of the Lagrangian dual of a problem's LP relaxation (Appendix C).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LagrangianDual {
    /// The multipliers α̂ of each block.
    pub multipliers: Vec<Multipliers>,
    /// An optimal solution of the relaxation. Its cost is the bound z*.
    pub relaxation: Solution,
}

impl Problem {
    /// Solves the Lagrangian dual by column generation where blocks are oracles or patterns, and otherwise as one
    /// LP. The multipliers of a block with integers are those of its [convex hull](crate::Block::convex_hull).
    ///
    /// `None` if the LP relaxation is infeasible or unbounded.
    pub fn lagrangian_dual(&self, engine: Engine, budget: &Budget) -> Result<Option<LagrangianDual>, Error> {
        self.validate()?;
        if self.has_crossed_bounds() {
            return Ok(None);
        }
        let settings = Settings { engine, ..Settings::default() };
        Ok(solve_dual_quickly(&self.convexified(engine, budget), &settings, budget, &mut |_| {})?.ok())
    }

    /// The same problem with each block's convex hull.
    pub(crate) fn convexified(&self, engine: Engine, budget: &Budget) -> Self {
        Self {
            blocks: self.blocks.iter().map(|block| block.convex_hull(engine, budget)).collect(),
            ..self.clone()
        }
    }
}

type Assembled = (Vec<Column>, Vec<Row>, Vec<Embedding>);

pub(crate) fn assemble(problem: &Problem, budget: &Budget) -> Result<Assembled, Error> {
    let (mut columns, mut rows) = (problem.columns.clone(), problem.rows.clone());
    let scale = cost_scale(problem);
    columns.iter_mut().for_each(|column| column.cost *= scale);
    let mut embeddings = Vec::new();
    for block in &problem.blocks {
        budget.check()?;
        embeddings.push(Embedding::append(block, scale * block.weight, true, &mut columns, &mut rows));
    }
    Ok((columns, rows, embeddings))
}

/// Small probabilities would sink a block's costs into the engine's dual tolerance. This factor on the whole
/// objective lifts the mean weight to one, and any cost that is still small.
pub(crate) fn cost_scale(problem: &Problem) -> f64 {
    let total: f64 = problem.blocks.iter().map(|block| block.weight).sum();
    let by_weight = if total > 0.0 { (problem.blocks.len() as f64 / total).clamp(1.0, 1e4) } else { 1.0 };
    by_weight.max(lift(problem.all_costs(|weight| weight)))
}

pub(crate) fn read_solution(problem: &Problem, embeddings: &[Embedding], values: &[f64]) -> Solution {
    solution_of(
        problem,
        values,
        problem.blocks.iter().zip(embeddings).map(|(block, at)| at.solution(block, values)),
    )
}

/// The first `values` are x.
fn solution_of(problem: &Problem, values: &[f64], y: impl Iterator<Item = Vec<f64>>) -> Solution {
    let within = |(column, value): (&Column, &f64)| value.clamp(column.lower, column.upper);
    let x: Vec<f64> = problem.columns.iter().zip(values).map(within).collect();
    let y: Vec<_> = problem.blocks.iter().zip(y).map(|(block, y)| clamped(y, &block.bounds)).collect();
    let costs = problem.blocks.iter().zip(&y).map(|(block, y)| block.weight * dense_dot(&block.costs, y));
    Solution { objective: problem.cost(&x) + costs.sum::<f64>(), x, y }
}

/// Like [`solve_dual`], but by column generation where that is faster. The `observer` then hears of its bounds.
pub(crate) fn solve_dual_quickly(
    problem: &Problem,
    settings: &Settings,
    budget: &Budget,
    observer: &mut dyn FnMut(f64),
) -> Result<Result<LagrangianDual, Verdict>, Error> {
    priced::solve(problem, settings, budget, observer)?
        .map_or_else(|| solve_dual(problem, settings.engine, budget), |dual| Ok(Ok(dual)))
}

/// The dual's solution, or the verdict on a relaxation that has no optimum.
pub(crate) fn solve_dual(
    problem: &Problem,
    engine: Engine,
    budget: &Budget,
) -> Result<Result<LagrangianDual, Verdict>, Error> {
    let (columns, rows, mut embeddings) = assemble(problem, budget)?;
    let mut lp = Lp::new(engine)?;
    lp.add_columns(&columns);
    lp.add_rows(&rows);
    drop((columns, rows));
    match solve_priced(&mut lp, &problem.blocks, &mut embeddings, Algorithm::Presolve, budget)? {
        Solved::Optimal => {}
        Solved::Infeasible(_) => return Ok(Err(Verdict::Infeasible)),
        Solved::Unbounded(_) => return Ok(Err(Verdict::UnboundedIfFeasible)),
    }
    let duals =
        problem.blocks.iter().zip(&embeddings).map(|(block, embedding)| embedding.rows(block, lp.duals()));
    Ok(Ok(dual_of(problem, duals, read_solution(problem, &embeddings, lp.values()))))
}

/// From the duals of each block's rows under the scaled costs.
fn dual_of<'a>(
    problem: &Problem,
    duals: impl Iterator<Item = &'a [f64]>,
    relaxation: Solution,
) -> LagrangianDual {
    let scale = cost_scale(problem);
    let multipliers = problem.blocks.iter().zip(duals).map(|(block, duals)| {
        // The duals of a weightless block describe where it is feasible, and no more.
        let (divisor, alpha0) = if block.weight > 0.0 { (scale * block.weight, 1.0) } else { (scale, 0.0) };
        Multipliers::new(block, duals.iter().map(|dual| dual / divisor).collect(), alpha0)
    });
    LagrangianDual { multipliers: multipliers.collect(), relaxation }
}
