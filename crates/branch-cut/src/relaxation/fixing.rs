//! Variable bounds: those of a node, reduced-cost fixing, and dropping what is fixed for good.

use super::{Relaxation, substitute};
use crate::tolerance;

/// Columns are dropped once this share of them is fixed.
const DROP_SHARE: f64 = 0.05;

/// Bounds on one variable.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub variable: usize,
    pub lower: f64,
    pub upper: f64,
}

/// Every solution costs at least `objective + reduced_cost × (x − value)`.
#[derive(Clone, Copy, Debug)]
pub struct Certificate {
    objective: f64,
    reduced_cost: f64,
    value: f64,
}

impl Certificate {
    pub const NONE: Self = Self { objective: f64::NEG_INFINITY, reduced_cost: 0.0, value: 0.0 };

    fn cost_of_one_step(&self) -> f64 {
        self.objective + self.reduced_cost.abs()
    }

    /// The whole values that can cost less than `cutoff`.
    fn range(&self, cutoff: f64) -> (f64, f64) {
        let room = (cutoff - self.objective).max(0.0) + tolerance::FIXING_MARGIN;
        let steps = (room / self.reduced_cost.abs() + tolerance::FIXING_MARGIN).floor();
        if self.reduced_cost > 0.0 {
            (f64::NEG_INFINITY, self.value + steps)
        } else {
            (self.value - steps, f64::INFINITY)
        }
    }
}

impl Relaxation {
    /// What the last solve proves about an integer variable that it leaves at a bound.
    fn certificate(&self, column: usize) -> Option<Certificate> {
        let reduced_cost = self.lp.reduced_costs()[column];
        let (lower, upper) = self.lp.column_bounds(column);
        let value = if reduced_cost > 0.0 { lower } else { upper };
        let useful = reduced_cost.abs() > tolerance::DUAL
            && lower < upper
            && self.variables[self.variable_of[column]].integer
            && (self.lp.values()[column] - value).abs() <= tolerance::INTEGRALITY;
        useful.then(|| Certificate { objective: self.objective(), reduced_cost, value })
    }

    /// Keeps each variable's best certificate over all of the root's solves. The last solve alone
    /// proves little when the LP is dual degenerate.
    pub(super) fn remember_reduced_costs(&mut self) {
        for (column, &variable) in self.variable_of.iter().enumerate() {
            let best = self.certificates[variable].cost_of_one_step();
            if let Some(certificate) = self.certificate(column).filter(|new| new.cost_of_one_step() > best) {
                self.certificates[variable] = certificate;
            }
        }
    }

    /// The bounds that the node's reduced costs tighten for solutions below `cutoff`.
    pub(crate) fn local_fixings(&self, cutoff: f64) -> Vec<Bounds> {
        let tightened = |(column, &variable): (usize, &usize)| {
            let (lower, upper) = self.certificate(column)?.range(cutoff);
            let current = self.lp.column_bounds(column);
            (lower > current.0 || upper < current.1).then_some(Bounds { variable, lower, upper })
        };
        self.variable_of.iter().enumerate().filter_map(tightened).collect()
    }

    /// Tightens the global bounds from the root's certificates, and drops the fixed variables if they
    /// are many. If it says that it did, the LP must be [reloaded](Self::reload).
    pub(crate) fn fix_globally(&mut self, cutoff: f64) -> bool {
        for &index in &self.variable_of {
            let (variable, certificate) = (&mut self.variables[index], self.certificates[index]);
            if certificate.objective.is_finite() {
                let (lower, upper) = certificate.range(cutoff);
                variable.lower = variable.lower.max(lower).min(variable.upper);
                variable.upper = variable.upper.min(upper).max(variable.lower);
            }
        }
        let is_fixed = |index: &usize| self.variables[*index].lower == self.variables[*index].upper;
        let fixed: Vec<usize> = self.variable_of.iter().copied().filter(is_fixed).collect();
        let many = fixed.len() as f64 > DROP_SHARE * self.variable_of.len() as f64;
        if many {
            self.drop_variables(&fixed);
        }
        many
    }

    pub(super) fn drop_variables(&mut self, fixed: &[usize]) {
        for &index in fixed {
            self.column_of[index] = None;
            self.values[index] = self.variables[index].lower;
            self.offset += self.variables[index].cost * self.values[index];
        }
        self.variable_of.retain(|&index| self.column_of[index].is_some());
        self.variable_of.iter().enumerate().for_each(|(column, &index)| self.column_of[index] = Some(column));
        self.pool.rewrite(|row| substitute(row, &self.column_of, &self.values));
    }

    /// Sets the bounds to the global ones, tightened by `changes`. False if they contradict.
    pub(crate) fn set_bounds<'a>(&mut self, changes: impl Iterator<Item = &'a Bounds>) -> bool {
        let global = |&index: &usize| (self.variables[index].lower, self.variables[index].upper);
        let mut bounds: Vec<_> = self.variable_of.iter().map(global).collect();
        for change in changes {
            match self.column_of[change.variable] {
                Some(column) => {
                    let (lower, upper) = bounds[column];
                    bounds[column] = (lower.max(change.lower), upper.min(change.upper));
                }
                None if (change.lower..=change.upper).contains(&self.values[change.variable]) => {}
                None => return false,
            }
        }
        if bounds.iter().any(|(lower, upper)| lower > upper) {
            return false;
        }
        for (column, (lower, upper)) in bounds.into_iter().enumerate() {
            self.lp.set_column_bounds(column, lower, upper);
        }
        true
    }
}
