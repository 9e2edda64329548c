//! Strong branching.

use super::{Algorithm, Lp, Probe, SolveOptions, Status};
use crate::{BasisStatus, Budget, Column, Row};

impl Lp {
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

    /// Like [`Self::probe`], on both sides of the value of each sum of columns. No rise beyond `gap` is sought.
    pub fn probe_sums(
        &mut self,
        sums: &[&[(usize, f64)]],
        iterations: u32,
        gap: f64,
        budget: &Budget,
    ) -> Vec<Probe> {
        if sums.is_empty() {
            return Vec::new();
        } else if let Some(probes) = self.backend.probe_sums(sums, iterations, gap) {
            return probes;
        }
        // An engine probes columns only, so each longer sum borrows a basic column that equals it.
        let (row_count, column_count) = (self.row_count(), self.column_count());
        let (mut splits, mut rows, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        for &terms in sums {
            let row = Row::equal(0.0, terms.to_vec());
            let value = row.activity(self.values());
            if let [(column, 1.0)] = *terms {
                splits.push((column, value));
                continue;
            }
            splits.push((column_count + rows.len(), value));
            // The dual simplex prefers a boxed column, and a probe hardly moves this far.
            let reach = 1e3 + value.abs();
            columns.push(Column::new(0.0, -reach, reach).with_entries(vec![(row_count + rows.len(), -1.0)]));
            rows.push(row);
        }
        if rows.is_empty() {
            return self.probe(&splits, iterations, budget);
        }

        let basis = self.basis();
        self.add_rows(&rows);
        self.add_columns(&columns);
        let mut extended = basis.clone();
        extended.rows.resize(self.row_count(), BasisStatus::AtLower);
        extended.columns.resize(self.column_count(), BasisStatus::Basic);
        self.set_basis(&extended);
        let probes = self.probe(&splits, iterations, budget);
        self.delete_rows(&(row_count..self.row_count()).collect::<Vec<_>>());
        self.delete_columns(&(column_count..self.column_count()).collect::<Vec<_>>());
        self.set_basis(&basis);
        probes
    }
}
