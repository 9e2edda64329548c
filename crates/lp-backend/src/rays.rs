//! Certificates of unboundedness and infeasibility.
//!
//! The engines' rays differ in sign and are sometimes missing or wrong. Each is checked here, and
//! replaced by the solution of an auxiliary LP if it does not hold.

use crate::sparse::{dense_dot, dot, largest, scatter};
use crate::{Budget, Column, Error, Lp, Status};

/// What a certificate, scaled to a largest entry of one, may violate and must gain.
const RAY_TOLERANCE: f64 = 1e-9;

impl Lp {
    /// After [`Status::Unbounded`]: a direction of the columns, largest entry one, that stays feasible and
    /// lowers the cost. `None` if there is none or the budget ran out.
    ///
    /// # Errors
    /// If the auxiliary LP fails.
    pub fn unbounded_ray(&mut self, budget: &Budget) -> Result<Option<Vec<f64>>, Error> {
        if let Some(ray) =
            self.backend().unbounded_ray().and_then(|ray| orient(ray, |ray| self.improves_forever(ray)))
        {
            return Ok(Some(ray));
        }
        let mut cone = self.copy_to(self.engine())?;
        let recede = |(lower, upper): (f64, f64), reach: f64| {
            (if lower.is_finite() { 0.0 } else { -reach }, if upper.is_finite() { 0.0 } else { reach })
        };
        for row in 0..self.row_count() {
            let (lower, upper) = recede(self.row_bounds(row), f64::INFINITY);
            cone.set_row_bounds(row, lower, upper);
        }
        for column in 0..self.column_count() {
            let (lower, upper) = recede(self.column_bounds(column), 1.0);
            cone.set_column_bounds(column, lower, upper);
        }
        let found = cone.solve(budget)? == Status::Optimal && cone.objective() < -RAY_TOLERANCE;
        Ok(found.then(|| cone.values().to_vec()))
    }

    /// After [`Status::Infeasible`]: row multipliers `y`, signed like duals and at most one in size, such
    /// that the rows force `yᵀAx` above anything that the column bounds allow. `None` if there are none or
    /// the budget ran out.
    ///
    /// # Errors
    /// If the auxiliary LP fails.
    pub fn farkas_ray(&mut self, budget: &Budget) -> Result<Option<Vec<f64>>, Error> {
        if let Some(ray) = self.backend().farkas_ray().and_then(|ray| orient(ray, |ray| self.refutes(ray))) {
            return Ok(Some(ray));
        }
        let mut elastic = self.copy_to(self.engine())?;
        (0..self.column_count()).for_each(|column| elastic.set_cost(column, 0.0));
        let slacks = |row| [1.0, -1.0].map(|sign| Column::non_negative(1.0, vec![(row, sign)]));
        elastic.add_columns(&(0..self.row_count()).flat_map(slacks).collect::<Vec<_>>());
        let found = elastic.solve(budget)? == Status::Optimal && elastic.objective() > RAY_TOLERANCE;
        Ok(found.then(|| elastic.duals().to_vec()))
    }

    fn improves_forever(&self, ray: &[f64]) -> bool {
        let recedes = |step: f64, (lower, upper): (f64, f64)| {
            (step >= -RAY_TOLERANCE || lower.is_infinite()) && (step <= RAY_TOLERANCE || upper.is_infinite())
        };
        let mut steps = vec![0.0; self.row_count()];
        for (column, &step) in ray.iter().enumerate().filter(|entry| *entry.1 != 0.0) {
            scatter(&self.column(column).entries, step, &mut steps);
        }
        dense_dot(self.costs(), ray) < -RAY_TOLERANCE
            && ray.iter().enumerate().all(|(column, &step)| recedes(step, self.column_bounds(column)))
            && steps.iter().enumerate().all(|(row, &step)| recedes(step, self.row_bounds(row)))
    }

    fn refutes(&self, ray: &[f64]) -> bool {
        let least = |weight: f64, (lower, upper): (f64, f64)| {
            let bound = if weight > 0.0 { lower } else { upper };
            if bound.is_infinite() && weight.abs() <= RAY_TOLERANCE { 0.0 } else { weight * bound }
        };
        let weight = |column| dot(&self.column(column).entries, ray);
        let forced: f64 = ray.iter().enumerate().map(|(row, &y)| least(y, self.row_bounds(row))).sum();
        let allowed: f64 =
            (0..self.column_count()).map(|column| -least(-weight(column), self.column_bounds(column))).sum();
        forced > allowed + RAY_TOLERANCE
    }
}

/// Scales `ray` to a largest entry of one, with whichever sign makes it hold.
fn orient(ray: Vec<f64>, holds: impl Fn(&[f64]) -> bool) -> Option<Vec<f64>> {
    let size = largest(&ray);
    if !size.is_normal() {
        return None;
    }
    [size, -size]
        .into_iter()
        .map(|scale| ray.iter().map(|entry| entry / scale).collect::<Vec<_>>())
        .find(|ray| holds(ray))
}
