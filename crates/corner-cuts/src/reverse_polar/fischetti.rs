//! The Benders' cut with the normalisation of Fischetti, Salvagnin and Zanette (Appendix E).
//!
//! The most violated cut with ‖α‖₁ + α₀ ≤ 1 is the dual solution of
//!
//! ```text
//! min s   subject to   −s ≤ Qy − w̄ ≤ s,   d·y − θ̄ ≤ s,   y ∈ Y,   s ≥ 0.
//! ```

use lp_backend::{Budget, Column, Engine, Lp, Row, Status};

use super::normal::Normal;
use super::tolerance;
use crate::{Cut, Point, PolarError, Support};

/// A second-stage variable y_j.
#[derive(Clone, Debug, PartialEq)]
pub struct SubproblemColumn {
    /// Its cost d_j.
    pub cost: f64,
    /// Its lower bound, or minus infinity.
    pub lower: f64,
    /// Its upper bound, or infinity.
    pub upper: f64,
    /// Its column of Q, as pairs of linking row and coefficient.
    pub linking: Vec<(usize, f64)>,
    /// Its coefficients in the rows that define Y.
    pub own: Vec<(usize, f64)>,
}

/// A second stage: the polyhedron Y, which must not be empty, with its costs d and the matrix Q.
#[derive(Clone, Debug, PartialEq)]
pub struct Subproblem {
    /// The variables.
    pub columns: Vec<SubproblemColumn>,
    /// The lower and upper bound of each row that defines Y.
    pub own_rows: Vec<(f64, f64)>,
    /// The number of linking rows.
    pub dimension: usize,
}

/// Separates optimality and feasibility cuts with one LP, which stays warm between calls.
pub struct NormalisedBenders {
    /// The rows are two for each linking row, one for θ, and then those of Y.
    lp: Lp,
    dimension: usize,
    normal: Normal,
}

impl NormalisedBenders {
    /// The separator of a second stage.
    pub fn new(engine: Engine, subproblem: &Subproblem) -> Result<Self, PolarError> {
        let dimension = subproblem.dimension;
        let mut rows = vec![Row::equal(0.0, Vec::new()); 2 * dimension + 1];
        rows.extend(subproblem.own_rows.iter().map(|&(lower, upper)| Row::new(lower, upper, Vec::new())));
        let mut lp = Lp::new(engine)?;
        lp.add_rows(&rows);
        let distance = (0..=2 * dimension).map(|row| (row, if row % 2 == 0 { -1.0 } else { 1.0 }));
        lp.add_columns(&[Column::non_negative(1.0, distance.collect())]);
        let mut separator = Self { lp, dimension, normal: Normal::default() };
        separator.add_columns(&subproblem.columns);
        Ok(separator)
    }

    /// The most violated cut, scaled so that its largest coefficient is one. There is none if
    /// `candidate` lies in the epigraph or the budget has run out.
    pub fn separate(
        &mut self,
        epigraph: &mut (impl Support + ?Sized),
        candidate: &Point,
        budget: &Budget,
    ) -> Result<Option<Cut>, PolarError> {
        self.separate_with_pricing(epigraph, candidate, budget, |_, _, _, _| Vec::new())
    }

    /// Like [`separate`](Self::separate), for a Y whose columns are generated as they are needed.
    ///
    /// `price(epigraph, α, α₀, ν)` returns columns whose reduced cost α·Q_j + α₀ d_j − ν·A_j is negative,
    /// where A holds the rows of Y. The columns known so far must already contain a point of Y.
    pub fn separate_with_pricing<S: Support + ?Sized>(
        &mut self,
        epigraph: &mut S,
        candidate: &Point,
        budget: &Budget,
        mut price: impl FnMut(&mut S, &[f64], f64, &[f64]) -> Vec<SubproblemColumn>,
    ) -> Result<Option<Cut>, PolarError> {
        assert_eq!(candidate.w.len(), self.dimension, "a point must have the subproblem's dimension");
        for (row, &w) in candidate.w.iter().enumerate() {
            self.lp.set_row_bounds(2 * row, f64::NEG_INFINITY, w);
            self.lp.set_row_bounds(2 * row + 1, w, f64::INFINITY);
        }
        self.lp.set_row_bounds(2 * self.dimension, f64::NEG_INFINITY, candidate.theta);
        loop {
            match self.lp.solve(budget)? {
                Status::Optimal if self.lp.objective() > tolerance::ZERO_OBJECTIVE => {}
                Status::Optimal | Status::Stopped(_) => return Ok(None),
                _ => return Err(PolarError::Inexact),
            }
            let (linking, rest) = self.lp.duals().split_at(2 * self.dimension);
            let alpha: Vec<f64> = linking.chunks(2).map(|pair| -pair[0] - pair[1]).collect();
            let alpha0 = (-rest[0]).max(0.0);
            let columns = price(epigraph, &alpha, alpha0, &rest[1..]);
            if columns.is_empty() {
                self.normal.set(alpha.into_iter(), alpha0);
                return self.normal.violated_cut(epigraph, candidate);
            }
            self.add_columns(&columns);
        }
    }

    fn add_columns(&mut self, columns: &[SubproblemColumn]) {
        let theta_row = 2 * self.dimension;
        let convert = |column: &SubproblemColumn| {
            let linking =
                column.linking.iter().flat_map(|&(row, value)| [(2 * row, value), (2 * row + 1, value)]);
            let cost = (column.cost != 0.0).then_some((theta_row, column.cost));
            let own = column.own.iter().map(|&(row, value)| (theta_row + 1 + row, value));
            Column::new(0.0, column.lower, column.upper)
                .with_entries(linking.chain(cost).chain(own).collect())
        };
        self.lp.add_columns(&columns.iter().map(convert).collect::<Vec<_>>());
    }
}
