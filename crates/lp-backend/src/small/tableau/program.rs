//! The LP's own data, and the proofs that are checked against it.

use super::tolerance;
use crate::backend::Solution;
use crate::{Column, Engine, Error, Lp, Row};

#[derive(Clone, Default)]
pub struct Program {
    pub costs: Vec<f64>,
    pub bounds: Vec<(f64, f64)>,
    pub rows: Vec<Row>,
}

impl Program {
    pub fn to_lp(&self, engine: Engine) -> Result<Lp, Error> {
        let mut lp = Lp::new(engine)?;
        let column = |(&cost, &(lower, upper)): (&f64, &(f64, f64))| Column::new(cost, lower, upper);
        lp.add_columns(&self.costs.iter().zip(&self.bounds).map(column).collect::<Vec<_>>());
        lp.add_rows(&self.rows);
        Ok(lp)
    }

    /// Sets the solution's activities, and tells whether they are within their bounds.
    pub fn is_feasible(&self, solution: &mut Solution) -> bool {
        solution.activities.splice(.., self.rows.iter().map(|row| row.activity(&solution.values)));
        let mut rows = self.rows.iter().zip(&solution.activities);
        rows.all(|(row, activity)| {
            (row.lower - activity).max(activity - row.upper) <= tolerance::CHECKED_PRIMAL
        })
    }

    /// Sets the solution's reduced costs and objective to what its duals prove about `weight` times the
    /// costs, whatever their accuracy (Neumaier and Shcherbina, 2004). With a weight of zero, a positive
    /// objective proves infeasibility.
    pub fn prove(&self, weight: f64, solution: &mut Solution) {
        let Solution { objective, values, reduced_costs, duals, .. } = solution;
        reduced_costs.clear();
        reduced_costs.extend(self.costs.iter().map(|cost| weight * cost));
        *objective = 0.0;
        let mut sizes: Vec<f64> = reduced_costs.iter().map(|cost| cost.abs()).collect();
        for (row, dual) in self.rows.iter().zip(duals).filter(|(_, dual)| **dual != 0.0) {
            let side = if *dual > 0.0 { row.lower } else { row.upper };
            if side.is_infinite() {
                *dual = 0.0;
                continue;
            }
            *objective += *dual * side;
            for &(column, entry) in &row.entries {
                reduced_costs[column] -= *dual * entry;
                sizes[column] += (*dual * entry).abs();
            }
        }
        for (column, (&cost, &(lower, upper))) in reduced_costs.iter().zip(&self.bounds).enumerate() {
            let side = if cost > 0.0 { lower } else { upper };
            // An unbounded variable needs a tolerance. It covers cancellation only: a coefficient that is merely
            // small still counts, since the variable may go far.
            let is_noise = cost.abs() <= tolerance::CHECKED_DUAL * sizes[column].min(1.0);
            *objective += cost * if side.is_infinite() && is_noise { values[column] } else { side };
        }
    }
}

#[test]
fn wrong_duals_prove_only_a_weaker_bound() {
    let rows = vec![Row::at_least(3.0, vec![(0, 1.0), (1, 1.0)])];
    let program = Program { costs: vec![1.0, 2.0], bounds: vec![(0.0, 2.0), (0.0, f64::INFINITY)], rows };
    for (dual, bound) in [(2.0, 4.0), (1.5, 3.5), (-1.0, 0.0), (2.5, f64::NEG_INFINITY)] {
        let mut solution = Solution { values: vec![2.0, 1.0], duals: vec![dual], ..Solution::default() };
        program.prove(1.0, &mut solution);
        assert_eq!(solution.objective, bound);
    }
}
