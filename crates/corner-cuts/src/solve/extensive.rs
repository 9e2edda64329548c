//! The whole problem as one LP or MIP.

use std::sync::Arc;

use lp_backend::{Budget, Engine, Mip, MipOptions, MipStatus};

use super::{Outcome, Solution, Verdict};
use crate::lagrangian_dual::{assemble, cost_scale, read_solution, solve_dual};
use crate::problem::holds;
use crate::{Error, Problem};

/// With such numbers, CBC 2.10 has cut off optima and called feasible problems infeasible.
const TOO_LARGE_FOR_CBC: f64 = 1e8;
/// It has also cut off an optimum beside a penalty of 1e5, ten thousand times the other costs.
const CBC_PENALTY: f64 = 1e4;
const CBC_PENALTY_JUMP: f64 = 1e3;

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
    if engine == Engine::Clp
        && (numbers.any(|number| number.abs() >= TOO_LARGE_FOR_CBC)
            || problem.cost_jump(CBC_PENALTY, CBC_PENALTY_JUMP).is_some())
    {
        return Err(Error::Inexact("CBC is unreliable with big penalties and coefficients"));
    }
    let mut integer = problem.integer.clone();
    for block in &problem.blocks {
        integer
            .extend((0..block.costs.len()).map(|variable| block.integers.binary_search(&variable).is_ok()));
    }
    let mut mip = Mip::new();
    columns.into_iter().zip(integer).for_each(|(column, integer)| _ = mip.add_column(column, integer));
    rows.iter().for_each(|row| _ = mip.add_row(row.clone()));
    let mut options = MipOptions::default();
    options.gap = outcome.settings.target_gap(1.0);
    let solved = mip.solve_with(engine, &options, budget)?;
    outcome.bound = solved.bound / cost_scale(problem);
    if let Some(mut values) = solved.values {
        mip.round(&mut values);
        let solution = read_solution(problem, &embeddings, &values);
        outcome.solution = if rows.iter().all(|row| holds(row, &values)) {
            Some(solution)
        } else {
            repair(problem, &solution, engine, budget)?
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
    whole: &Solution,
    engine: Engine,
    budget: &Budget,
) -> Result<Option<Solution>, Error> {
    let mut fixed = problem.clone();
    for ((column, &value), _) in
        fixed.columns.iter_mut().zip(&whole.x).zip(&problem.integer).filter(|&(_, &integer)| integer)
    {
        (column.lower, column.upper) = (value, value);
    }
    for (block, y) in fixed.blocks.iter_mut().zip(&whole.y) {
        for &variable in block.integers.iter() {
            Arc::make_mut(&mut block.bounds)[variable] = (y[variable], y[variable]).into();
        }
    }
    Ok(solve_dual(&fixed, engine, budget)?.ok().map(|dual| dual.relaxation))
}
