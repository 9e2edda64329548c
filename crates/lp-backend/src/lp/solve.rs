//! Solving, recovery from numerical failure, and strong branching.

use super::{Algorithm, Lp, Probe, SolveOptions, Status};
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
    fn attempt(&mut self, options: &SolveOptions, budget: &Budget) -> Option<Status> {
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
        (status != Status::Optimal || self.is_credible_optimum()).then_some(status)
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
            _ if self.engine != Engine::Clp => false,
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

    /// Strong branching after an optimal solve: for each `(column, value)`, estimates the effect of
    /// `x <= ⌊value⌋` and of `x >= ⌊value⌋ + 1` with at most `iterations` dual pivots each.
    ///
    /// The estimates rank candidates; they prove nothing. The basis and the solution are left as they were.
    pub fn probe(&mut self, splits: &[(usize, f64)], iterations: u32, budget: &Budget) -> Vec<Probe> {
        assert!(splits.iter().all(|split| split.0 < self.column_count()), "no such column");
        if splits.is_empty() {
            return Vec::new();
        }
        let basis = self.basis();
        if let Some(probes) = self.backend.probe(splits, iterations, budget) {
            self.backend.set_basis(&basis);
            return probes;
        }
        let solution = std::mem::take(&mut self.solution);
        let pivots = self.iterations;
        let options = SolveOptions::new(Algorithm::Dual).with_iteration_limit(iterations);
        let mut probes = Vec::new();
        for &(column, value) in splits {
            let (lower, upper) = self.column_bounds[column];
            let [down, up] = [(lower, value.floor()), (value.floor() + 1.0, upper)].map(|(lower, upper)| {
                self.set_column_bounds(column, lower, upper);
                let status = self.attempt(&options, budget);
                self.backend.set_basis(&basis);
                match status {
                    Some(Status::Infeasible) => f64::INFINITY,
                    Some(Status::Optimal | Status::IterationLimit) => {
                        (self.objective() - solution.objective).max(0.0)
                    }
                    _ => 0.0,
                }
            });
            self.set_column_bounds(column, lower, upper);
            probes.push(Probe { down, up });
        }
        (self.solution, self.iterations) = (solution, pivots);
        probes
    }
}
