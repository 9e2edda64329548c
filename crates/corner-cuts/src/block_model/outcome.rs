//! What the work on a block model reports.

use lp_backend::Row;

use crate::{CutCounts, Status};

/// The result of [`BlockModel::strengthen`](crate::BlockModel::strengthen) or [`solve`](crate::BlockModel::solve).
///
/// A bound is minus infinity while nothing is known, and infinity if it proves that there is no solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlockOutcome {
    /// How it ended. [`Status::RootOnly`] means that the cuts are valid, but that rounding kept the Dantzig–Wolfe
    /// bound from being proven or reached.
    pub status: Status,
    /// The bound of the model's own LP relaxation.
    pub lp_bound: f64,
    /// The best Lagrangian bound proven.
    pub dw_bound: f64,
    /// No solution costs less. After strengthening, it is the LP bound of the model with the cuts.
    pub bound: f64,
    /// After strengthening, the cuts. Those of a solve hold only below its start's cost, and are not given.
    pub cuts: Vec<Row>,
    /// How many cuts were kept, of each family.
    pub counts: CutCounts,
    /// After a solve, the best solution found. It was checked against the model's rows.
    pub values: Option<Vec<f64>>,
    /// Its cost.
    pub objective: Option<f64>,
    /// The wall time, on the budget's clock.
    pub seconds: f64,
}
