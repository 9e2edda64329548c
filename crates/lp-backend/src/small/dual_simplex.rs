//! A sparse dual simplex method, for re-solving an LP after its bounds have moved.

use super::Lu;
use crate::sparse::{Lines, Matrix, largest, scatter};
use crate::{Basis, BasisStatus, Budget};

/// Tighter than the engines' tolerances, so that the caller's check passes.
const PRIMAL: f64 = 1e-8;
const DUAL: f64 = 1e-10;
/// A start whose reduced costs have the wrong sign by more than this is refused.
const START: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-7;
const PIVOTS_PER_FACTORISATION: usize = 40;

/// How [`resolve`] ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Resolved {
    /// With the columns' values and the rows' duals.
    Optimal(Vec<f64>, Vec<f64>),
    /// With a Farkas ray of the rows.
    Infeasible(Vec<f64>),
}

/// Minimises `costs` from the dual feasible basis `start`, within the `bounds` of the columns and then the rows.
///
/// It has no phase one, scaling or perturbation, and gives up when it would need them. Check its answer.
pub fn resolve(
    matrix: &Matrix,
    costs: &[f64],
    bounds: &[(f64, f64)],
    start: &Basis,
    budget: &Budget,
) -> Option<(Basis, Resolved)> {
    let mut simplex = Simplex::new(matrix, costs, bounds, start)?;
    // Without perturbation it may stall, and then the engine does better.
    let factorisations = 3 + 2 * start.rows.len() / PIVOTS_PER_FACTORISATION;
    for _ in 0..factorisations {
        budget.check().ok()?;
        simplex.restart()?;
        for _ in 0..PIVOTS_PER_FACTORISATION {
            let Some(position) = simplex.leaving_position() else {
                let (y, duals) = (simplex.solution(), simplex.duals());
                return Some((simplex.into_basis(), Resolved::Optimal(y, duals)));
            };
            let Some(entering) = simplex.ratio_test(position) else {
                let size = largest(&simplex.inverse_row);
                let ray = simplex.inverse_row.iter().map(|value| value / size).collect();
                return Some((simplex.into_basis(), Resolved::Infeasible(ray)));
            };
            simplex.pivot(position, entering)?;
        }
    }
    None
}

/// Fills `list` with the items that are marked. It takes no branch on the marks, which a processor cannot guess.
fn keep<T: Copy + Default>(list: &mut Vec<T>, items: impl ExactSizeIterator<Item = (T, bool)>) {
    list.resize(items.len(), T::default());
    let mut length = 0;
    for (item, is_marked) in items {
        list[length] = item;
        length += usize::from(is_marked);
    }
    list.truncate(length);
}

/// The LP is min d·y subject to Wy − s = 0, with the row activities s numbered after y.
struct Simplex<'a> {
    matrix: &'a Matrix,
    costs: &'a [f64],
    columns: &'a Lines,
    bounds: &'a [(f64, f64)],
    statuses: Vec<BasisStatus>,
    reduced_costs: Vec<f64>,
    lu: Lu,
    /// By position in the basis: the variable, its bounds, its value and its devex weight.
    basic: Vec<usize>,
    basic_bounds: Vec<(f64, f64)>,
    values: Vec<f64>,
    weights: Vec<f64>,
    /// The leaving variable's row of B⁻¹, negated if that variable is too low.
    inverse_row: Vec<f64>,
    /// That row times the nonbasic columns, as a list and as a vector that is zero between pivots.
    tableau_row: Vec<(usize, f64)>,
    accumulator: Vec<f64>,
    candidates: Vec<(usize, f64, f64)>,
    touched: Vec<usize>,
    entering_column: Vec<f64>,
    /// Zero between solves with the basis.
    work: Vec<f64>,
}

impl<'a> Simplex<'a> {
    fn new(matrix: &'a Matrix, costs: &'a [f64], bounds: &'a [(f64, f64)], start: &Basis) -> Option<Self> {
        let rows = start.rows.len();
        let statuses = [&start.columns[..], &start.rows].concat();
        let basic: Vec<usize> =
            (0..statuses.len()).filter(|&at| statuses[at] == BasisStatus::Basic).collect();
        (basic.len() == rows).then(|| Self {
            matrix,
            costs,
            columns: matrix.columns(),
            bounds,
            statuses,
            reduced_costs: Vec::new(),
            lu: Lu::default(),
            basic_bounds: basic.iter().map(|&variable| bounds[variable]).collect(),
            basic,
            values: vec![0.0; rows],
            weights: vec![1.0; rows],
            inverse_row: vec![0.0; rows],
            tableau_row: Vec::new(),
            accumulator: vec![0.0; bounds.len()],
            candidates: Vec::new(),
            touched: Vec::new(),
            entering_column: vec![0.0; rows],
            work: vec![0.0; rows],
        })
    }

    /// Factorises the basis, and recomputes the reduced costs and the values. Fails unless it is dual feasible.
    fn restart(&mut self) -> Option<()> {
        let mut matrix = Lines::with_capacity(self.basic.len());
        for &variable in &self.basic {
            match variable.checked_sub(self.columns.len()) {
                Some(row) => matrix.push([(row, -1.0)]),
                None => matrix.push(self.columns.line(variable).iter().copied()),
            }
        }
        self.lu = Lu::new(&matrix)?;
        let duals = self.duals();
        self.reduced_costs = self.matrix.reduced_costs(self.costs.to_vec(), &duals);
        self.reduced_costs.extend(duals);

        for variable in 0..self.statuses.len() {
            let (status, cost, (lower, upper)) =
                (self.statuses[variable], self.reduced_costs[variable], self.bounds[variable]);
            self.statuses[variable] = match status {
                BasisStatus::Basic => continue,
                _ if cost > START => BasisStatus::AtLower,
                _ if cost < -START => BasisStatus::AtUpper,
                BasisStatus::AtUpper if upper.is_finite() => status,
                _ if lower.is_finite() => BasisStatus::AtLower,
                _ if upper.is_finite() => BasisStatus::AtUpper,
                _ => BasisStatus::Free,
            };
            let value = self.resting_value(variable);
            if value.is_infinite() {
                return None;
            } else if value != 0.0 {
                self.add_column_to_work(variable, -value);
            }
        }
        self.lu.solve(&mut self.work, &mut self.values);
        Some(())
    }

    fn resting_value(&self, variable: usize) -> f64 {
        match self.statuses[variable] {
            BasisStatus::AtLower => self.bounds[variable].0,
            BasisStatus::AtUpper => self.bounds[variable].1,
            BasisStatus::Basic | BasisStatus::Free => 0.0,
        }
    }

    fn add_column_to_work(&mut self, variable: usize, factor: f64) {
        match variable.checked_sub(self.columns.len()) {
            Some(row) => self.work[row] -= factor,
            None => scatter(self.columns.line(variable), factor, &mut self.work),
        }
    }

    fn duals(&mut self) -> Vec<f64> {
        for (cost, &variable) in self.work.iter_mut().zip(&self.basic) {
            *cost = self.costs.get(variable).copied().unwrap_or(0.0);
        }
        let mut duals = vec![0.0; self.basic.len()];
        self.lu.solve_transposed(&mut self.work, &mut duals);
        duals
    }

    fn solution(&self) -> Vec<f64> {
        let mut y: Vec<f64> = (0..self.columns.len()).map(|variable| self.resting_value(variable)).collect();
        for (&variable, &value) in
            self.basic.iter().zip(&self.values).filter(|&(&at, _)| at < self.columns.len())
        {
            y[variable] = value;
        }
        y
    }

    fn into_basis(mut self) -> Basis {
        let rows = self.statuses.split_off(self.columns.len());
        Basis { columns: self.statuses, rows }
    }

    fn leaving_position(&self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        for (position, (&(lower, upper), &value)) in self.basic_bounds.iter().zip(&self.values).enumerate() {
            if value < lower - PRIMAL || value > upper + PRIMAL {
                let score = (lower - value).max(value - upper).powi(2) / self.weights[position];
                if score > best_score {
                    (best, best_score) = (Some(position), score);
                }
            }
        }
        best
    }

    /// Harris's two passes: the largest pivot among those whose ratio is least within the tolerance.
    fn ratio_test(&mut self, position: usize) -> Option<usize> {
        self.work[position] = if self.values[position] > self.basic_bounds[position].1 { 1.0 } else { -1.0 };
        self.lu.solve_transposed(&mut self.work, &mut self.inverse_row);
        self.form_tableau_row();
        // Each candidate's slack in dual feasibility, and the rate at which a dual step uses it up.
        let rates = self.tableau_row.iter().map(|&(variable, entry)| {
            let status = self.statuses[variable];
            let at_bound = f64::from(
                i8::from(status == BasisStatus::AtLower) - i8::from(status == BasisStatus::AtUpper),
            );
            let way = if status == BasisStatus::Free { entry.signum() } else { at_bound };
            (
                (variable, (way * self.reduced_costs[variable]).max(0.0), way * entry),
                way * entry > LEAST_PIVOT,
            )
        });
        keep(&mut self.candidates, rates);
        let candidates = self.candidates.iter();
        let longest = candidates.clone().map(|(_, slack, rate)| (slack + DUAL) / rate).reduce(f64::min)?;
        let within = candidates.filter(|&(_, slack, rate)| slack / rate <= longest);
        within.max_by(|left, right| left.2.total_cmp(&right.2)).map(|candidate| candidate.0)
    }

    /// Fixed variables are left out, since they never enter. Their reduced costs go stale until the next restart.
    fn form_tableau_row(&mut self) {
        for (row, &factor) in self.inverse_row.iter().enumerate().filter(|&(_, &factor)| factor != 0.0) {
            let (terms, activity) = (self.matrix.row(row), self.columns.len() + row);
            scatter(terms, factor, &mut self.accumulator);
            self.accumulator[activity] = -factor;
            self.touched.extend(terms.iter().map(|term| term.0).chain([activity]));
        }
        let entries = self.touched.drain(..).map(|variable| {
            let (entry, (lower, upper)) =
                (std::mem::take(&mut self.accumulator[variable]), self.bounds[variable]);
            (
                (variable, entry),
                (entry != 0.0) & (lower < upper) & (self.statuses[variable] != BasisStatus::Basic),
            )
        });
        keep(&mut self.tableau_row, entries);
    }

    /// Fails if the pivot element differs between its row and its column.
    fn pivot(&mut self, position: usize, entering: usize) -> Option<()> {
        self.add_column_to_work(entering, 1.0);
        self.lu.solve(&mut self.work, &mut self.entering_column);
        let (leaving, (lower, upper)) = (self.basic[position], self.basic_bounds[position]);
        let (way, bound, status) = if self.values[position] > upper {
            (1.0, upper, BasisStatus::AtUpper)
        } else {
            (-1.0, lower, BasisStatus::AtLower)
        };
        let pivot = self.entering_column[position];
        let &(_, entry) = self.tableau_row.iter().find(|&&(variable, _)| variable == entering)?;
        if (way * pivot - entry).abs() > LEAST_PIVOT * entry.abs() {
            return None;
        }

        let dual_step = (self.reduced_costs[entering] / entry).max(0.0);
        scatter(&self.tableau_row, -dual_step, &mut self.reduced_costs);
        self.reduced_costs[leaving] = -way * dual_step;

        let step = (self.values[position] - bound) / pivot;
        let weight = self.weights[position] / (pivot * pivot);
        for ((value, other), entry) in
            self.values.iter_mut().zip(&mut self.weights).zip(&self.entering_column)
        {
            *value -= step * entry;
            let raised = weight * entry * entry;
            *other = if raised > *other { raised } else { *other };
        }
        self.values[position] = self.resting_value(entering) + step;
        self.weights[position] = weight.max(1.0);

        (self.statuses[leaving], self.statuses[entering]) = (status, BasisStatus::Basic);
        (self.basic[position], self.basic_bounds[position]) = (entering, self.bounds[entering]);
        self.lu.replace(position, &self.entering_column);
        Some(())
    }
}
