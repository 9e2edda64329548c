//! The corner of a simplex basis (Remark 1), without the tableau.

use lp_backend::small::Lu;
use lp_backend::sparse::{Lines, dot, merged, scatter};
use lp_backend::{Basis, BasisStatus, Lp};

use super::cone::{Cone, Edge, least_cost, level};
use crate::numerics::bounds::Bounds;

/// Smaller entries of a ray are rounding noise.
const NOISE: f64 = 1e-12;

/// The cone of a basis of Y = {y : row bounds on Ay, bounds on y}.
///
/// Each nonbasic variable or row gives a ray that moves it off its bound, a free one gives two, and a fixed
/// one none. The basis may be degenerate. Pricing all rays takes one solve with the basis.
#[derive(Clone, Debug)]
pub struct SimplexCone {
    /// The columns of [A, −I]: a row's activity is a variable like any other.
    columns: Lines,
    basic: Vec<usize>,
    lu: Lu,
    apex: Vec<f64>,
    edges: Vec<Edge>,
}

impl SimplexCone {
    /// The cone of `basis` in the rows and bounds of `lp`, or `None` if it is not a basis.
    pub fn new(lp: &Lp, basis: &Basis) -> Option<Self> {
        let (variables, rows) = (lp.column_count(), lp.row_count());
        let statuses: Vec<BasisStatus> = basis.columns.iter().chain(&basis.rows).copied().collect();
        let basic: Vec<usize> =
            (0..statuses.len()).filter(|&at| statuses[at] == BasisStatus::Basic).collect();
        if (basis.columns.len(), basis.rows.len(), basic.len()) != (variables, rows, rows) {
            return None;
        }
        let mut columns = Lines::default();
        (0..variables).for_each(|column| columns.push(merged(lp.column(column).entries)));
        (0..rows).for_each(|row| columns.push([(row, -1.0)]));
        let lu = Lu::new(&basic.iter().map(|&variable| columns.line(variable).iter().copied()).collect())?;

        let (mut apex, mut edges, mut rest) = (vec![0.0; statuses.len()], Vec::new(), vec![0.0; rows]);
        for (at, &status) in statuses.iter().enumerate().filter(|&(_, &status)| status != BasisStatus::Basic)
        {
            let bounds =
                at.checked_sub(variables).map_or_else(|| lp.column_bounds(at), |row| lp.row_bounds(row));
            apex[at] = Edge::leave(at, Bounds::from(bounds), status == BasisStatus::AtUpper, &mut edges);
            scatter(columns.line(at), -apex[at], &mut rest);
        }
        let mut values = vec![0.0; rows];
        lu.solve(&mut rest, &mut values);
        basic.iter().zip(values).for_each(|(&variable, value)| apex[variable] = value);
        apex.truncate(variables);
        Some(Self { columns, basic, lu, apex, edges })
    }
}

impl Cone for SimplexCone {
    fn apex(&self) -> &[f64] {
        &self.apex
    }

    /// A ray's rate is its variable's reduced cost.
    fn price(&mut self, costs: &[f64], rates: &mut Vec<f64>) {
        let cost = |variable: usize| costs.get(variable).copied().unwrap_or(0.0);
        let mut duals = vec![0.0; self.basic.len()];
        self.lu.solve_transposed(&mut self.basic.iter().map(|&at| cost(at)).collect::<Vec<_>>(), &mut duals);
        let reduced = |variable| cost(variable) - dot(self.columns.line(variable), &duals);
        rates.extend(self.edges.iter().map(|edge| edge.direction * reduced(edge.variable)));
    }

    fn ray(&mut self, index: usize) -> Vec<(usize, f64)> {
        let Edge { variable, direction, .. } = self.edges[index];
        let (mut column, mut steps) = (vec![0.0; self.basic.len()], vec![0.0; self.basic.len()]);
        scatter(self.columns.line(variable), -direction, &mut column);
        self.lu.solve(&mut column, &mut steps);
        let moves = self.basic.iter().copied().zip(steps).chain([(variable, direction)]);
        moves.filter(|&(variable, step)| variable < self.apex.len() && step.abs() > NOISE).collect()
    }

    fn entering_variable(&self, index: usize) -> Option<usize> {
        Some(self.edges[index].variable).filter(|&variable| variable < self.apex.len())
    }

    fn minimum(&mut self, costs: &[f64]) -> f64 {
        let mut rates = Vec::new();
        self.price(costs, &mut rates);
        least_cost(costs, &self.apex, &self.edges, &rates, level(costs))
    }
}
