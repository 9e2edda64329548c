//! The whole problem as one LP or MIP, and the Lagrangian dual that its duals solve (Appendix G).

use lp_backend::{Algorithm, Budget, Column, Engine, Lp, Mip, MipStatus, Row};

use super::{Outcome, Solution, Verdict};
use crate::bounds::clamped;
use crate::certified::Solved;
use crate::embedding::{Embedding, solve_priced};
use crate::lift::lift;
use crate::problem::holds;
use crate::sparse::dense_dot;
use crate::{Error, Multipliers, Problem};

/// With such numbers, CBC 2.10 has cut off optima and called feasible problems infeasible.
const TOO_LARGE_FOR_CBC: f64 = 1e8;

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
    /// Solves the Lagrangian dual as one LP, by column generation where a block has an oracle.
    ///
    /// `None` if the LP relaxation is infeasible or unbounded.
    pub fn lagrangian_dual(&self, engine: Engine, budget: &Budget) -> Result<Option<LagrangianDual>, Error> {
        self.validate()?;
        if self.has_crossed_bounds() {
            return Ok(None);
        }
        Ok(solve_dual(self, engine, budget)?.ok())
    }
}

type Assembled = (Vec<Column>, Vec<Row>, Vec<Embedding>);

fn assemble(problem: &Problem, budget: &Budget) -> Result<Assembled, Error> {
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
fn cost_scale(problem: &Problem) -> f64 {
    let total: f64 = problem.blocks.iter().map(|block| block.weight).sum();
    let by_weight = if total > 0.0 { (problem.blocks.len() as f64 / total).clamp(1.0, 1e4) } else { 1.0 };
    by_weight.max(lift(problem.all_costs(|weight| weight)))
}

fn read_solution(problem: &Problem, embeddings: &[Embedding], values: &[f64]) -> Solution {
    let within = |(column, value): (&Column, &f64)| value.clamp(column.lower, column.upper);
    let x: Vec<f64> = problem.columns.iter().zip(values).map(within).collect();
    let y: Vec<_> = problem
        .blocks
        .iter()
        .zip(embeddings)
        .map(|(block, at)| clamped(at.solution(block, values), &block.bounds))
        .collect();
    let costs = problem.blocks.iter().zip(&y).map(|(block, y)| block.weight * dense_dot(&block.costs, y));
    Solution { objective: problem.cost(&x) + costs.sum::<f64>(), x, y }
}

/// The dual's solution, or the verdict on a relaxation that has no optimum.
pub(super) fn solve_dual(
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
    let scale = cost_scale(problem);
    let multipliers = problem.blocks.iter().zip(&embeddings).map(|(block, embedding)| {
        // The duals of a weightless block describe where it is feasible, and no more.
        let (divisor, alpha0) = if block.weight > 0.0 { (scale * block.weight, 1.0) } else { (scale, 0.0) };
        Multipliers::new(
            block,
            embedding.rows(block, lp.duals()).iter().map(|dual| dual / divisor).collect(),
            alpha0,
        )
    });
    let multipliers = multipliers.collect();
    Ok(Ok(LagrangianDual { multipliers, relaxation: read_solution(problem, &embeddings, lp.values()) }))
}

pub(super) fn solve(problem: &Problem, budget: &Budget, outcome: &mut Outcome) -> Result<Verdict, Error> {
    let engine = outcome.settings.engine;
    if problem.has_integers() && !outcome.settings.root_only {
        return solve_mip(problem, engine, budget, outcome);
    }
    let relaxation = match solve_dual(problem, engine, budget)? {
        Ok(dual) => dual.relaxation,
        Err(verdict) => return Ok(verdict),
    };
    outcome.bound = relaxation.objective;
    (outcome.root_bound, outcome.root_seconds) = (Some(outcome.bound), Some(budget.elapsed().as_secs_f64()));
    outcome.solution = Some(relaxation).filter(|_| !problem.has_integers());
    Ok(Verdict::Solved)
}

fn solve_mip(
    problem: &Problem,
    engine: Engine,
    budget: &Budget,
    outcome: &mut Outcome,
) -> Result<Verdict, Error> {
    if problem.has_oracles() {
        return Err(Error::Invalid(
            "a block with an oracle has no extensive form as a MIP; choose another method".into(),
        ));
    }
    let (columns, rows, embeddings) = assemble(problem, budget)?;
    let entries = rows.iter().flat_map(|row| &row.entries).map(|entry| entry.1);
    let mut numbers = columns.iter().map(|column| column.cost).chain(entries);
    if engine == Engine::Clp && numbers.any(|number| number.abs() >= TOO_LARGE_FOR_CBC) {
        return Err(Error::Invalid(
            "CBC is unreliable with costs or coefficients of 1e8 or more; choose HiGHS or another method"
                .into(),
        ));
    }
    let mut mip = Mip::new();
    for (index, column) in columns.into_iter().enumerate() {
        mip.add_column(column, problem.integer.get(index) == Some(&true));
    }
    rows.iter().for_each(|row| _ = mip.add_row(row.clone()));
    let solved = mip.solve(engine, budget)?;
    outcome.bound = solved.bound / cost_scale(problem);
    if let Some(mut values) = solved.values {
        problem.round_integers(&mut values);
        outcome.solution = if rows.iter().all(|row| holds(row, &values)) {
            Some(read_solution(problem, &embeddings, &values))
        } else {
            repair(problem, &values, engine, budget)?
        };
        if solved.status == MipStatus::Optimal && !outcome.is_closed() {
            return Err(Error::Inexact(
                "the engine's solution leans on a big coefficient of a nearly whole variable",
            ));
        }
    }
    match solved.status {
        MipStatus::Infeasible => Ok(Verdict::Infeasible),
        MipStatus::Unbounded => Ok(Verdict::UnboundedIfFeasible),
        MipStatus::Stopped(stop) => Err(stop.into()),
        _ => Ok(Verdict::Solved),
    }
}

/// The best solution with these integers. An engine's own may hold only while they are not quite whole.
fn repair(
    problem: &Problem,
    values: &[f64],
    engine: Engine,
    budget: &Budget,
) -> Result<Option<Solution>, Error> {
    let mut fixed = problem.clone();
    for ((column, &value), _) in
        fixed.columns.iter_mut().zip(values).zip(&problem.integer).filter(|&(_, &integer)| integer)
    {
        (column.lower, column.upper) = (value, value);
    }
    Ok(solve_dual(&fixed, engine, budget)?.ok().map(|dual| dual.relaxation))
}
