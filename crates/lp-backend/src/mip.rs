//! A mixed-integer program that an engine solves whole.

use crate::lp::check_entries;
use crate::{Algorithm, Budget, Column, Engine, Error, Lp, Row, SolveOptions, Status, Stop};

/// The gap at which an engine may call a MIP solved.
pub(crate) const RELATIVE_GAP: f64 = 1e-9;
/// A returned solution must satisfy each row to within this, relative to the row's terms.
const FEASIBILITY: f64 = 1e-5;
/// Rounding may blur a returned solution's cost by at most this, relatively.
const BLUR: f64 = 1e-6;

/// A mixed-integer minimisation.
#[derive(Clone, Debug, Default)]
pub struct Mip {
    /// The coefficients are all kept in the rows.
    pub(crate) columns: Vec<Column>,
    pub(crate) integer: Vec<bool>,
    pub(crate) rows: Vec<Row>,
}

/// How a MIP solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MipStatus {
    /// The solution is optimal.
    Optimal,
    /// There is no solution.
    Infeasible,
    /// There are solutions of arbitrarily low cost.
    Unbounded,
    /// The budget ran out. CBC sees only its deadline.
    Stopped(Stop),
}

/// The result of [`Mip::solve`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MipOutcome {
    /// How the solve ended.
    pub status: MipStatus,
    /// The best solution found.
    pub values: Option<Vec<f64>>,
    /// Its cost.
    pub objective: Option<f64>,
    /// A lower bound on the optimum, which may be infinite.
    pub bound: f64,
}

impl Mip {
    /// An empty problem.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a variable and returns its index.
    ///
    /// # Panics
    /// If an entry is not finite or names a row that does not exist.
    pub fn add_column(&mut self, mut column: Column, integer: bool) -> usize {
        check_entries(&column.entries, self.rows.len());
        let index = self.columns.len();
        for (row, coefficient) in std::mem::take(&mut column.entries) {
            self.rows[row].entries.push((index, coefficient));
        }
        self.columns.push(column);
        self.integer.push(integer);
        index
    }

    /// Adds a constraint and returns its index.
    ///
    /// # Panics
    /// If an entry is not finite or names a column that does not exist.
    pub fn add_row(&mut self, row: Row) -> usize {
        check_entries(&row.entries, self.columns.len());
        self.rows.push(row);
        self.rows.len() - 1
    }

    /// Solves the problem on one thread. With no integer variable, it is solved as an LP with presolve.
    ///
    /// # Errors
    /// If the engine is not built, or fails.
    pub fn solve(&self, engine: Engine, budget: &Budget) -> Result<MipOutcome, Error> {
        let failure = Error::Numerical { rows: self.rows.len(), columns: self.columns.len() };
        // Neither engine tells an unbounded MIP from an infeasible one, so the relaxation goes first.
        let mut lp = Lp::new(engine)?;
        lp.add_columns(&self.columns);
        lp.add_rows(&self.rows);
        let integer = self.integer.contains(&true);
        let status = match lp.solve_with(&SolveOptions::new(Algorithm::Presolve), budget)? {
            Status::Optimal if integer => {
                drop(lp);
                return self.branch(engine, budget).ok_or(failure);
            }
            Status::Optimal => return Ok(self.outcome(MipStatus::Optimal, Some(lp.values().to_vec()), None)),
            Status::Unbounded if integer => {
                let mut costless = self.clone();
                costless.columns.iter_mut().for_each(|column| column.cost = 0.0);
                match costless.branch(engine, budget).ok_or(failure)?.status {
                    MipStatus::Optimal => MipStatus::Unbounded,
                    status => status,
                }
            }
            Status::Unbounded => MipStatus::Unbounded,
            Status::Infeasible => MipStatus::Infeasible,
            Status::Stopped(stop) => MipStatus::Stopped(stop),
            Status::IterationLimit => return Err(failure),
        };
        Ok(self.outcome(status, None, None))
    }

    fn branch(&self, engine: Engine, budget: &Budget) -> Option<MipOutcome> {
        match engine {
            #[cfg(feature = "clp")]
            Engine::Clp => crate::clp::mip::solve(self, budget),
            #[cfg(feature = "highs")]
            Engine::Highs => crate::highs::mip::solve(self, budget),
            #[allow(unreachable_patterns)]
            _ => None,
        }
    }

    /// An engine's answer, without its solution if that fails a check. An optimum cannot stand without one.
    pub(crate) fn checked_outcome(
        &self,
        status: MipStatus,
        values: Option<Vec<f64>>,
        bound: Option<f64>,
    ) -> Option<MipOutcome> {
        let values = values.filter(|x| self.is_feasible(x) && self.has_sharp_cost(x));
        (status != MipStatus::Optimal || values.is_some()).then(|| self.outcome(status, values, bound))
    }

    fn outcome(&self, status: MipStatus, values: Option<Vec<f64>>, bound: Option<f64>) -> MipOutcome {
        let objective = values.as_ref().map(|x| self.cost_terms(x).sum());
        let bound = match status {
            MipStatus::Optimal => objective,
            MipStatus::Infeasible => Some(f64::INFINITY),
            _ => bound,
        };
        MipOutcome { status, values, objective, bound: bound.unwrap_or(f64::NEG_INFINITY) }
    }

    fn cost_terms<'a>(&'a self, x: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        self.columns.iter().zip(x).map(|(column, x)| column.cost * x)
    }

    /// Far out on a ray that costs nothing, huge terms cancel and leave only their rounding errors.
    fn has_sharp_cost(&self, x: &[f64]) -> bool {
        let blur = f64::EPSILON * self.cost_terms(x).map(f64::abs).sum::<f64>();
        blur <= BLUR * self.cost_terms(x).sum::<f64>().abs().max(1.0)
    }

    fn is_feasible(&self, x: &[f64]) -> bool {
        let size =
            |row: &Row| row.entries.iter().map(|&(column, a)| (a * x[column]).abs()).fold(1.0, f64::max);
        x.iter().zip(&self.integer).all(|(x, &integer)| !integer || (x - x.round()).abs() <= FEASIBILITY)
            && self.rows.iter().all(|row| row.violation(x) <= FEASIBILITY * size(row))
    }
}
