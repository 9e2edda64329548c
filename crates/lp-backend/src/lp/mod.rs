//! The incremental LP: its data here, and its solves in `solve`.

mod credibility;
mod options;
mod probing;
mod solve;

use std::ffi::c_int;

pub use options::{Algorithm, Probe, SolveOptions, Status};

use crate::backend::{Backend, HUGE, Solution, int, interval, remove};
use crate::small::Tableau;
use crate::{Basis, BasisStatus, Column, Engine, Error, Row};

/// A linear minimisation that keeps its basis from one solve to the next.
///
/// Rows and columns are numbered in the order of their addition; deleting some renumbers the later ones.
/// The solution's accessors describe the last solve, in that solve's numbering.
/// An upper bound of 1e20 or more is no bound, nor is a lower bound of −1e20 or less.
///
/// # Panics
/// Methods panic on an index out of range, a coefficient that is not finite, and a bound that is not a number.
pub struct Lp {
    engine: Engine,
    backend: Box<dyn Backend>,
    costs: Vec<f64>,
    column_bounds: Vec<(f64, f64)>,
    row_bounds: Vec<(f64, f64)>,
    /// For each row, the largest coefficient that it has had.
    row_sizes: Vec<f64>,
    scaling: bool,
    /// Whether the last basis is still primal feasible, which decides between the simplex methods.
    primal_feasible: bool,
    solution: Solution,
    iterations: u64,
}

impl Lp {
    /// An empty LP.
    ///
    /// # Errors
    /// If the engine is not in this build.
    pub fn new(engine: Engine) -> Result<Self, Error> {
        Ok(Self::on(engine, engine.backend()?))
    }

    /// An empty LP on a dense tableau. While rows times free columns stay below some 300,000, it re-solves several
    /// times faster than an engine. Each answer is proven from the LP's rows, and `engine` steps in where that fails.
    pub fn dense(engine: Engine) -> Self {
        Self::on(engine, Box::new(Tableau::new(engine)))
    }

    fn on(engine: Engine, backend: Box<dyn Backend>) -> Self {
        Self {
            engine,
            backend,
            costs: Vec::new(),
            column_bounds: Vec::new(),
            row_bounds: Vec::new(),
            row_sizes: Vec::new(),
            scaling: true,
            primal_feasible: false,
            solution: Solution::default(),
            iterations: 0,
        }
    }

    /// The engine in use, which changes if the first one fails and the other succeeds.
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.row_bounds.len()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.costs.len()
    }

    /// Scaling is on at first. Re-solves are faster without it where the coefficients are all near one.
    pub fn set_scaling(&mut self, on: bool) {
        self.scaling = on;
        self.backend.set_scaling(on);
    }

    /// Appends rows, as basic.
    pub fn add_rows(&mut self, rows: &[Row]) {
        if rows.is_empty() {
            return;
        }
        rows.iter().for_each(|row| check_entries(&row.entries, self.column_count()));
        let bounds: Vec<_> = rows.iter().map(|row| interval(row.lower, row.upper)).collect();
        self.row_bounds.extend(bounds);
        let size = |row: &Row| row.entries.iter().fold(0.0, |size, entry| entry.1.abs().max(size));
        self.row_sizes.extend(rows.iter().map(size));
        self.backend.add_rows(rows);
        self.primal_feasible = false;
    }

    /// Appends columns, as non-basic.
    pub fn add_columns(&mut self, columns: &[Column]) {
        if columns.is_empty() {
            return;
        }
        // All are checked first: after a panic, the counts here must still be the engine's.
        for column in columns {
            assert!(column.cost.is_finite(), "a cost must be finite");
            check_entries(&column.entries, self.row_count());
        }
        let bounds: Vec<_> = columns.iter().map(|column| interval(column.lower, column.upper)).collect();
        self.column_bounds.extend(bounds);
        self.costs.extend(columns.iter().map(|column| column.cost));
        for &(row, value) in columns.iter().flat_map(|column| &column.entries) {
            self.row_sizes[row] = self.row_sizes[row].max(value.abs());
        }
        self.backend.add_columns(columns);
    }

    /// Deletes rows, given in any order. The basis survives if they are all basic.
    pub fn delete_rows(&mut self, rows: &[usize]) {
        if !rows.is_empty() {
            let sorted = rising(rows, self.row_count());
            remove(&mut self.row_sizes, &sorted);
            remove(&mut self.row_bounds, &sorted);
            self.backend.delete_rows(&sorted);
        }
    }

    /// Deletes columns, given in any order. The basis survives if none is basic.
    pub fn delete_columns(&mut self, columns: &[usize]) {
        if !columns.is_empty() {
            let sorted = rising(columns, self.column_count());
            remove(&mut self.costs, &sorted);
            remove(&mut self.column_bounds, &sorted);
            self.backend.delete_columns(&sorted);
        }
    }

    /// A row's lower and upper bound.
    pub fn row_bounds(&self, row: usize) -> (f64, f64) {
        self.row_bounds[row]
    }

    /// Changes a row's bounds.
    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) {
        let (lower, upper) = interval(lower, upper);
        if self.row_bounds[row] != (lower, upper) {
            self.row_bounds[row] = (lower, upper);
            self.backend.set_row_bounds(int(row), lower, upper);
            self.primal_feasible = false;
        }
    }

    /// A column's lower and upper bound.
    pub fn column_bounds(&self, column: usize) -> (f64, f64) {
        self.column_bounds[column]
    }

    /// Changes a column's bounds.
    pub fn set_column_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        let (lower, upper) = interval(lower, upper);
        if self.column_bounds[column] != (lower, upper) {
            self.column_bounds[column] = (lower, upper);
            self.backend.set_column_bounds(int(column), lower, upper);
            self.primal_feasible = false;
        }
    }

    /// The objective coefficients.
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// Changes an objective coefficient.
    pub fn set_cost(&mut self, column: usize, cost: f64) {
        assert!(cost.is_finite(), "a cost must be finite");
        self.costs[column] = cost;
        self.backend.set_cost(int(column), cost);
    }

    /// A copy of a column.
    pub fn column(&self, column: usize) -> Column {
        let (lower, upper) = self.column_bounds[column];
        Column::new(self.costs[column], lower, upper).with_entries(self.backend.column_entries(int(column)))
    }

    /// The objective value.
    pub fn objective(&self) -> f64 {
        self.solution.objective
    }

    /// The value of each column.
    pub fn values(&self) -> &[f64] {
        &self.solution.values
    }

    /// The reduced cost of each column.
    pub fn reduced_costs(&self) -> &[f64] {
        &self.solution.reduced_costs
    }

    /// Of the `candidates`, up to `count` columns of the highest reduced cost, in rising order of index. They are those
    /// that column generation misses least.
    pub fn dearest_columns(&self, candidates: impl IntoIterator<Item = usize>, count: usize) -> Vec<usize> {
        let (reduced, mut columns) = (self.reduced_costs(), Vec::from_iter(candidates));
        columns.sort_by(|&a, &b| reduced[b].total_cmp(&reduced[a]));
        columns.truncate(count);
        columns.sort_unstable();
        columns
    }

    /// The left-hand side of each row.
    pub fn activities(&self) -> &[f64] {
        &self.solution.activities
    }

    /// The dual of each row: non-negative at a lower bound, non-positive at an upper bound.
    pub fn duals(&self) -> &[f64] {
        &self.solution.duals
    }

    /// The pivots of all solves so far, without those of [`Self::probe`].
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The current basis.
    pub fn basis(&self) -> Basis {
        self.backend.basis()
    }

    /// Starts the next solve from `basis`. The engine repairs one that is singular or has the wrong count.
    pub fn set_basis(&mut self, basis: &Basis) {
        assert_eq!((basis.columns.len(), basis.rows.len()), (self.column_count(), self.row_count()));
        let at_finite_bounds = |statuses: &[BasisStatus], bounds: &[(f64, f64)]| {
            let place = |(&status, &(lower, upper)): (&BasisStatus, &(f64, f64))| match status {
                BasisStatus::Basic => status,
                BasisStatus::AtUpper if upper.is_finite() => status,
                _ if lower.is_finite() => BasisStatus::AtLower,
                _ if upper.is_finite() => BasisStatus::AtUpper,
                _ => BasisStatus::Free,
            };
            statuses.iter().zip(bounds).map(place).collect()
        };
        self.backend.set_basis(&Basis {
            columns: at_finite_bounds(&basis.columns, &self.column_bounds),
            rows: at_finite_bounds(&basis.rows, &self.row_bounds),
        });
        self.primal_feasible = false;
    }

    /// The same problem with no basis, on any engine.
    ///
    /// # Errors
    /// If the engine is not in this build.
    pub fn copy_to(&self, engine: Engine) -> Result<Self, Error> {
        let mut copy = Self::new(engine)?;
        copy.set_scaling(self.scaling);
        copy.add_rows(
            &self.row_bounds.iter().map(|&(lower, upper)| Row::new(lower, upper, vec![])).collect::<Vec<_>>(),
        );
        copy.add_columns(&(0..self.column_count()).map(|column| self.column(column)).collect::<Vec<_>>());
        Ok(copy)
    }

    /// A copy with the basis and the tableau, if this is a [dense](Self::dense) LP. It costs about two pivots.
    pub fn duplicate(&self) -> Option<Self> {
        Some(Self {
            backend: self.backend.duplicate()?,
            costs: self.costs.clone(),
            column_bounds: self.column_bounds.clone(),
            row_bounds: self.row_bounds.clone(),
            row_sizes: self.row_sizes.clone(),
            solution: self.solution.clone(),
            ..*self
        })
    }

    pub(crate) fn into_solution(self) -> Solution {
        self.solution
    }

    pub(crate) fn backend(&mut self) -> &mut dyn Backend {
        self.backend.as_mut()
    }

    /// Whether the engines can take the numbers. CLP would abort, and HiGHS would solve another LP.
    fn is_within_range(&self) -> bool {
        let mut bounds = self.column_bounds.iter().chain(&self.row_bounds);
        self.costs.iter().all(|cost| cost.abs() < HUGE)
            && bounds.all(|&(lower, upper)| lower < HUGE && upper > -HUGE)
    }

    pub(crate) fn failure(&self) -> Error {
        Error::Numerical { rows: self.row_count(), columns: self.column_count() }
    }
}

impl std::fmt::Debug for Lp {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Lp({}, {} rows, {} columns)", self.engine, self.row_count(), self.column_count())
    }
}

/// The engines trust their input, so a bad index must not reach them.
pub(crate) fn check_entries(entries: &[(usize, f64)], count: usize) {
    for &(index, value) in entries {
        assert!(index < count && value.is_finite(), "bad entry {value} at index {index} of {count}");
    }
}

/// The indices as a backend takes them.
fn rising(indices: &[usize], count: usize) -> Vec<c_int> {
    assert!(indices.iter().all(|&index| index < count), "no such row or column");
    let mut sorted: Vec<_> = indices.iter().copied().map(int).collect();
    sorted.sort_unstable();
    sorted.dedup();
    sorted
}
