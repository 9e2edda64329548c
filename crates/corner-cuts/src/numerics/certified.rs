//! LP solves in which "infeasible" and "unbounded" count only with a checked certificate.

use lp_backend::{Algorithm, Budget, Engine, Lp, SolveOptions, Status};

use crate::{Error, tolerance};

pub(crate) enum Solved {
    Optimal,
    /// With a Farkas ray of the rows.
    Infeasible(Vec<f64>),
    /// With an improving ray of the columns.
    Unbounded(Vec<f64>),
}

/// Engines misjudge LPs that are on the edge: one with a ray of zero cost, or with rows that miss by rounding.
/// Without a certificate, `lp` is replaced by a copy with slightly wider rows, on each engine in turn.
pub(crate) fn solve(lp: &mut Lp, algorithm: Algorithm, budget: &Budget) -> Result<Solved, Error> {
    if let Some(solved) = attempt(lp, algorithm, budget)? {
        return Ok(solved);
    }
    for &engine in Engine::AVAILABLE.iter().rev() {
        for algorithm in [Algorithm::Dual, Algorithm::Primal] {
            let mut copy = lp.copy_to(engine)?;
            for row in 0..copy.row_count() {
                let (lower, upper) = copy.row_bounds(row);
                copy.set_row_bounds(row, lower - tolerance::WIDENING, upper + tolerance::WIDENING);
            }
            if let Some(solved) = attempt(&mut copy, algorithm, budget)? {
                *lp = copy;
                return Ok(solved);
            }
        }
    }
    Err(Error::Inexact("an LP has neither an optimum nor a proof that it has none"))
}

fn attempt(lp: &mut Lp, algorithm: Algorithm, budget: &Budget) -> Result<Option<Solved>, Error> {
    let solved = match lp.solve_with(&SolveOptions::new(algorithm), budget)? {
        Status::Optimal => return Ok(Some(Solved::Optimal)),
        Status::Infeasible => lp.farkas_ray(budget)?.map(Solved::Infeasible),
        Status::Unbounded => lp.unbounded_ray(budget)?.map(Solved::Unbounded),
        _ => None,
    };
    budget.check()?;
    Ok(solved)
}
