//! The best solution of a block model, and what a better one must cost.

use lp_backend::Mip;

use super::run::Run;
use crate::hull::common_divisor;

/// The step between the costs of any two solutions, or zero.
pub(super) fn cost_step(mip: &Mip) -> f64 {
    let mut step = 0.0;
    let columns = mip.columns().iter().enumerate();
    for (index, column) in columns.filter(|(_, column)| column.cost != 0.0 && column.lower < column.upper) {
        if !mip.is_integer(index) {
            return 0.0;
        }
        step = common_divisor(step, column.cost.abs());
    }
    step
}

impl Run<'_> {
    /// Only a solution below this improves on the best one.
    pub fn cutoff(&self) -> f64 {
        self.outcome
            .objective
            .map_or(f64::INFINITY, |cost| cost - (0.99 * self.step).max(0.5 * self.gap(cost)))
    }

    pub fn is_closed(&self) -> bool {
        self.outcome.bound >= self.cutoff()
    }

    /// Takes a bound on the solutions below the cutoff. Where costs come in steps, it rises to the next.
    pub fn raise_bound(&mut self, bound: f64) {
        let (step, bound) = (self.step, bound.min(self.cutoff()).max(self.outcome.bound));
        let fixed = self.mip.columns().iter().filter(|column| column.lower == column.upper);
        let fixed: f64 = fixed.map(|column| column.cost * column.lower).sum();
        // Without a step this is not a number, which `max` passes over.
        let rounded = fixed + ((bound - fixed - 1e-9 * bound.abs()) / step - 1e-6).ceil() * step;
        self.outcome.bound = bound.max(rounded).min(self.outcome.objective.unwrap_or(f64::INFINITY));
    }

    /// Records a solution, if it is the best so far and satisfies the model's own rows.
    pub fn offer(&mut self, mut values: Vec<f64>) {
        self.mip.round(&mut values);
        let cost: f64 =
            self.mip.columns().iter().zip(&values).map(|(column, value)| column.cost * value).sum();
        if self.outcome.objective.is_none_or(|best| cost < best) && self.admits(&values) {
            (self.outcome.objective, self.outcome.values) = (Some(cost), Some(values));
            self.report();
        }
    }
}
