//! Solving, and recovery from numerical failure.

use super::{Algorithm, Lp, SolveOptions, Status};
use crate::backend::{ROUNDING_NOISE, int};
use crate::{Budget, Engine, Error};

const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

impl Lp {
    /// Solves from the current basis.
    ///
    /// # Errors
    /// As for [`Self::solve_with`].
    pub fn solve(&mut self, budget: &Budget) -> Result<Status, Error> {
        self.solve_with(&SolveOptions::default(), budget)
    }

    /// Solves from the current basis. After a numerical failure it tries a cold start, then the other engine.
    ///
    /// # Errors
    /// If all of those fail, or if a cost, or a value that the bounds force, is 1e20 or more in size.
    pub fn solve_with(&mut self, options: &SolveOptions, budget: &Budget) -> Result<Status, Error> {
        if !self.is_within_range() {
            return Err(self.failure());
        }
        if let Some(status) = self.attempt(options, budget) {
            return Ok(status);
        }
        let others = Engine::AVAILABLE.iter().copied().filter(|&engine| engine != self.engine);
        let engines: Vec<_> = std::iter::once(self.engine).chain(others).collect();
        for engine in engines {
            for algorithm in [Algorithm::Dual, Algorithm::Primal] {
                let mut cold = self.copy_to(engine)?;
                cold.iterations = self.iterations;
                cold.set_scaling(true);
                if let Some(status) = cold.attempt(&SolveOptions { algorithm, ..*options }, budget) {
                    *self = cold;
                    return Ok(status);
                }
            }
        }
        Err(self.failure())
    }

    /// One try on the current engine; `None` is a numerical failure.
    pub(super) fn attempt(&mut self, options: &SolveOptions, budget: &Budget) -> Option<Status> {
        let (rows, columns) = (self.row_count(), self.column_count());
        self.solution.values.resize(columns, 0.0);
        self.solution.reduced_costs.resize(columns, 0.0);
        self.solution.activities.resize(rows, 0.0);
        self.solution.duals.resize(rows, 0.0);
        if let Err(stop) = budget.check() {
            return Some(Status::Stopped(stop));
        }
        if columns == 0 {
            return Some(self.solve_without_columns());
        }

        let algorithm = match options.algorithm {
            Algorithm::Automatic if self.primal_feasible => Algorithm::Primal,
            Algorithm::Automatic => Algorithm::Dual,
            chosen => chosen,
        };
        let status = match self.run(&SolveOptions { algorithm, ..*options }, budget) {
            Some(status) if !self.is_doubtful(status, algorithm) => status,
            _ => self.decide_in_two_phases(budget)?,
        };
        self.backend.read_solution(&mut self.solution);
        self.primal_feasible = status == Status::Optimal;
        (status != Status::Optimal || self.backend.is_certified() || self.is_credible_optimum())
            .then_some(status)
    }

    fn run(&mut self, options: &SolveOptions, budget: &Budget) -> Option<Status> {
        let status = self.backend.solve(options, budget);
        self.iterations += self.backend.iterations();
        status
    }

    /// CLP confuses infeasible with unbounded when a cost points towards an infinite bound, and its primal
    /// simplex gives up on feasibility once its penalty weight is exhausted.
    fn is_doubtful(&self, status: Status, algorithm: Algorithm) -> bool {
        let open = |(&cost, &(lower, upper)): (&f64, &(f64, f64))| {
            (cost >= 0.0 && lower.is_infinite()) || (cost < 0.0 && upper.is_infinite())
        };
        match status {
            _ if self.engine != Engine::Clp || self.backend.is_certified() => false,
            Status::Unbounded => true,
            Status::Infeasible => {
                algorithm != Algorithm::Dual || self.costs.iter().zip(&self.column_bounds).any(open)
            }
            _ => false,
        }
    }

    /// Settles feasibility with no costs, then optimises from the feasible basis.
    fn decide_in_two_phases(&mut self, budget: &Budget) -> Option<Status> {
        let columns = 0..int(self.column_count());
        columns.clone().for_each(|column| self.backend.set_cost(column, 0.0));
        let mut feasibility = self.run(&SolveOptions::new(Algorithm::Primal), budget);
        // The primal simplex can overlook a free column that would restore feasibility.
        if feasibility == Some(Status::Infeasible) && self.column_bounds.contains(&FREE) {
            feasibility = self.run(&SolveOptions::new(Algorithm::Dual), budget);
        }
        columns.zip(&self.costs).for_each(|(column, &cost)| self.backend.set_cost(column, cost));
        match feasibility? {
            Status::Optimal => self
                .run(&SolveOptions::new(Algorithm::Primal), budget)
                .filter(|&status| status != Status::Infeasible),
            Status::Unbounded => None,
            status => Some(status),
        }
    }

    fn solve_without_columns(&mut self) -> Status {
        self.solution.objective = 0.0;
        self.solution.activities.fill(0.0);
        self.solution.duals.fill(0.0);
        let feasible =
            self.row_bounds.iter().all(|&(lower, upper)| lower < ROUNDING_NOISE && -ROUNDING_NOISE < upper);
        if feasible { Status::Optimal } else { Status::Infeasible }
    }
}
