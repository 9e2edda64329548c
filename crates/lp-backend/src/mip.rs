//! A mixed-integer program that an engine solves whole.

use crate::lp::check_entries;
use crate::{Algorithm, Budget, Column, Engine, Error, Lp, Row, SolveOptions, Status, Stop};

/// The gap at which an engine may call a MIP solved, unless it is given another.
const RELATIVE_GAP: f64 = 1e-9;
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

/// The options of one MIP solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MipOptions {
    /// The solve ends once the bound is within this share of the best cost, or of one if that is larger.
    pub gap: f64,
    /// Only cheaper solutions are sought. If there is none, the status is infeasible and this is the bound.
    pub cutoff: f64,
    /// A solution to start from. CBC ignores it.
    pub start: Option<Vec<f64>>,
    /// The most nodes to solve.
    pub node_limit: Option<u32>,
}

impl Default for MipOptions {
    fn default() -> Self {
        Self { gap: RELATIVE_GAP, cutoff: f64::INFINITY, start: None, node_limit: None }
    }
}

impl MipOptions {
    /// Sets [`Self::cutoff`].
    #[must_use]
    pub fn with_cutoff(self, cutoff: f64) -> Self {
        Self { cutoff, ..self }
    }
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
    /// The nodes ran out.
    NodeLimit,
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

    /// The variables. Their coefficients are in the [rows](Self::rows).
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The constraints.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Whether a variable must be whole.
    pub fn is_integer(&self, column: usize) -> bool {
        self.integer[column]
    }

    /// Changes a variable's cost.
    pub fn set_cost(&mut self, column: usize, cost: f64) {
        self.columns[column].cost = cost;
    }

    /// Changes a variable's bounds.
    pub fn set_column_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        (self.columns[column].lower, self.columns[column].upper) = (lower, upper);
    }

    /// Changes a constraint's bounds.
    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) {
        (self.rows[row].lower, self.rows[row].upper) = (lower, upper);
    }

    /// Moves `values` into their bounds, and makes those of the integer variables whole.
    pub fn round(&self, values: &mut [f64]) {
        for ((value, column), &integer) in values.iter_mut().zip(&self.columns).zip(&self.integer) {
            let within = value.max(column.lower).min(column.upper);
            // Adding zero turns −0 into 0.
            *value = if integer { within.round() } else { within } + 0.0;
        }
    }

    /// The LP relaxation.
    ///
    /// # Errors
    /// If the engine is not built.
    pub fn relaxation(&self, engine: Engine) -> Result<Lp, Error> {
        let mut lp = Lp::new(engine)?;
        lp.add_columns(&self.columns);
        lp.add_rows(&self.rows);
        Ok(lp)
    }

    /// Solves the problem on one thread. With no integer variable, it is solved as an LP with presolve.
    ///
    /// # Errors
    /// If the engine is not built, or fails.
    pub fn solve(&self, engine: Engine, budget: &Budget) -> Result<MipOutcome, Error> {
        self.solve_with(engine, &MipOptions::default(), budget)
    }

    /// Like [`Self::solve`], with options.
    ///
    /// # Errors
    /// If the engine is not built, or fails.
    pub fn solve_with(
        &self,
        engine: Engine,
        options: &MipOptions,
        budget: &Budget,
    ) -> Result<MipOutcome, Error> {
        let mut outcome = self.decide(engine, options, budget)?;
        // HiGHS can leave its bound where it stood when a cutoff, or whole costs, closed the last node.
        if let Some(cost) = outcome.objective.filter(|_| outcome.status == MipStatus::Optimal) {
            outcome.bound = outcome.bound.max(cost - options.gap * cost.abs().max(1.0));
        }
        // An engine may keep a dearer solution that it came across, and even call it optimal.
        if outcome.objective.is_some_and(|cost| cost >= options.cutoff) {
            (outcome.values, outcome.objective) = (None, None);
            if outcome.status == MipStatus::Optimal {
                outcome.status = MipStatus::Infeasible;
            }
        }
        outcome.bound = outcome.bound.min(options.cutoff);
        Ok(outcome)
    }

    fn decide(&self, engine: Engine, options: &MipOptions, budget: &Budget) -> Result<MipOutcome, Error> {
        let failure = Error::Numerical { rows: self.rows.len(), columns: self.columns.len() };
        // Neither engine tells an unbounded MIP from an infeasible one, so the relaxation goes first.
        let mut lp = self.relaxation(engine)?;
        let integer = self.integer.contains(&true);
        let status = match lp.solve_with(&SolveOptions::new(Algorithm::Presolve), budget)? {
            Status::Optimal if integer => {
                let relaxed = lp.objective();
                drop(lp);
                let outcome = self.branch(engine, options, budget).ok_or(failure)?;
                let bound = if outcome.status == MipStatus::Optimal {
                    outcome.bound
                } else {
                    outcome.bound.max(relaxed)
                };
                return Ok(MipOutcome { bound, ..outcome });
            }
            Status::Optimal => return Ok(self.outcome(MipStatus::Optimal, Some(lp.values().to_vec()), None)),
            Status::Unbounded if integer => {
                let mut costless = self.clone();
                costless.columns.iter_mut().for_each(|column| column.cost = 0.0);
                match costless.branch(engine, &MipOptions::default(), budget).ok_or(failure)?.status {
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

    fn branch(&self, engine: Engine, options: &MipOptions, budget: &Budget) -> Option<MipOutcome> {
        match engine {
            #[cfg(feature = "clp")]
            Engine::Clp => crate::clp::mip::solve(self, options, budget),
            #[cfg(feature = "highs")]
            Engine::Highs => crate::highs::mip::solve(self, options, budget),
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
            MipStatus::Optimal => objective.map(|cost: f64| {
                bound.filter(|bound| cost - bound > RELATIVE_GAP * cost.abs().max(1.0)).unwrap_or(cost)
            }),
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
