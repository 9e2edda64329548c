//! Checks on what an engine calls optimal.

use super::Lp;
use crate::backend::Solution;
use crate::{Basis, BasisStatus, Engine};

/// Up to this coefficient, the engines' tolerance on a row's dual is tight enough.
const STEEP_ROW: f64 = 1e3;
/// The share of the objective that a step of one, or of the variables' own size, may gain in an optimal solution.
const HIDDEN_GAIN: f64 = 1e-6;
/// A dual of this share of the largest cost is far beyond any engine's tolerance.
const CLEAR_GAIN: f64 = 1e-4;
/// CLP's dual simplex puts artificial bounds of 1e10 or more on its scaled variables. Unscaled, they are above this.
const ARTIFICIAL_BOUND: f64 = 1e4;

/// A column, or the activity of a row.
#[derive(Clone, Copy)]
struct Variable {
    value: f64,
    dual: f64,
    lower: f64,
    upper: f64,
}

impl Lp {
    pub(super) fn is_credible_optimum(&self) -> bool {
        self.solution.objective.is_finite()
            && !self.hides_gain_on_steep_row()
            && !(self.engine == Engine::Clp && (self.overlooks_gain() || self.rests_on_artificial_bound()))
    }

    /// The columns, then the rows.
    fn variables(&self) -> impl Iterator<Item = Variable> {
        let Solution { values, reduced_costs, activities, duals, .. } = &self.solution;
        let columns = values.iter().zip(reduced_costs).zip(&self.column_bounds);
        let rows = activities.iter().zip(duals).zip(&self.row_bounds);
        columns.chain(rows).map(|((&value, &dual), &(lower, upper))| Variable { value, dual, lower, upper })
    }

    /// A dual of the wrong sign can be within the engine's tolerance, and still hide a real gain on a steep row.
    fn hides_gain_on_steep_row(&self) -> bool {
        let Solution { objective, activities, duals, .. } = &self.solution;
        (0..self.row_count()).any(|row| {
            let ((lower, upper), size) =
                (self.row_bounds[row], self.row_sizes[row].max(activities[row].abs()));
            let (leaned_on, other) = if duals[row] > 0.0 { (lower, upper) } else { (upper, lower) };
            self.row_sizes[row] > STEEP_ROW
                && duals[row].abs() * size > HIDDEN_GAIN * objective.abs().max(1.0)
                && (activities[row] - leaned_on).abs() > (activities[row] - other).abs()
        })
    }

    /// CLP can stop while a variable would gain by moving towards an infinite bound.
    fn overlooks_gain(&self) -> bool {
        let gain = |Variable { dual, lower, upper, .. }| {
            if (if dual > 0.0 { lower } else { upper }).is_infinite() { dual.abs() } else { 0.0 }
        };
        let gain = self.variables().map(gain).fold(0.0, f64::max);
        gain > CLEAR_GAIN && self.costs.iter().all(|cost| gain > CLEAR_GAIN * cost.abs())
    }

    /// CLP can end there: far out on a ray that costs nothing, or even on one that gains.
    fn rests_on_artificial_bound(&self) -> bool {
        let is_far = |Variable { value, lower, upper, .. }| {
            value.abs() > ARTIFICIAL_BOUND && (value - lower).min(upper - value) > ARTIFICIAL_BOUND
        };
        self.variables().any(is_far) && {
            let Basis { columns, rows } = self.backend.basis();
            let mut variables = self.variables().zip(columns.into_iter().chain(rows));
            variables.any(|(variable, status)| status != BasisStatus::Basic && is_far(variable))
        }
    }
}
