//! What [`Lp`](crate::Lp) needs from an engine.

use std::ffi::c_int;

use crate::sparse::merged;
use crate::{Basis, Budget, Column, Probe, Row, SolveOptions, Status};

/// A bound smaller than this is a zero that rounding has disturbed.
pub(crate) const ROUNDING_NOISE: f64 = 1e-11;

/// The engines take a number of this size for infinity.
pub(crate) const HUGE: f64 = 1e20;

/// Indices are in range and values are numbers: `Lp` checks both before it calls. It never solves while a cost
/// or a bound on the wrong side is [`HUGE`].
pub(crate) trait Backend: Send {
    fn version(&self) -> String;
    /// Whether it proves its own answers, so that the guards against an engine's faults are needless.
    fn is_certified(&self) -> bool {
        false
    }
    /// A copy that can go on from this basis at once, where that is cheap.
    fn duplicate(&self) -> Option<Box<dyn Backend>> {
        None
    }
    fn add_rows(&mut self, rows: &[Row]);
    fn add_columns(&mut self, columns: &[Column]);
    /// The indices rise strictly, here and in `delete_columns`.
    fn delete_rows(&mut self, rows: &[c_int]);
    fn delete_columns(&mut self, columns: &[c_int]);
    fn set_row_bounds(&mut self, row: c_int, lower: f64, upper: f64);
    fn set_column_bounds(&mut self, column: c_int, lower: f64, upper: f64);
    fn set_cost(&mut self, column: c_int, cost: f64);
    fn set_scaling(&mut self, on: bool);
    /// `None` is a numerical failure. The algorithm is never `Automatic`.
    fn solve(&mut self, options: &SolveOptions, budget: &Budget) -> Option<Status>;
    /// Fills vectors that have the right lengths already.
    fn read_solution(&self, solution: &mut Solution);
    /// The pivots of the last solve.
    fn iterations(&self) -> u64;
    fn basis(&self) -> Basis;
    fn set_basis(&mut self, basis: &Basis);
    fn column_entries(&self, column: c_int) -> Vec<(usize, f64)>;
    /// Unchecked, and of either sign, as is `farkas_ray`.
    fn unbounded_ray(&mut self) -> Option<Vec<f64>>;
    fn farkas_ray(&mut self) -> Option<Vec<f64>>;
    /// Strong branching from one factorisation, where the engine has it. The objectives are changes.
    fn probe(&mut self, _splits: &[(usize, f64)], _iterations: u32, _budget: &Budget) -> Option<Vec<Probe>> {
        None
    }
    /// [`Lp::probe_sums`](crate::Lp::probe_sums), where a sum need not become a column for it.
    fn probe_sums(&mut self, _sums: &[&[(usize, f64)]], _iterations: u32, _gap: f64) -> Option<Vec<Probe>> {
        None
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Solution {
    pub objective: f64,
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    pub activities: Vec<f64>,
    pub duals: Vec<f64>,
}

/// Sparse vectors in the compressed form that both engines take.
pub(crate) struct Packed {
    pub starts: Vec<c_int>,
    pub indices: Vec<c_int>,
    pub values: Vec<f64>,
}

impl Packed {
    pub fn new<'a>(vectors: impl Iterator<Item = &'a Vec<(usize, f64)>>) -> Self {
        let mut packed = Self { starts: vec![0], indices: Vec::new(), values: Vec::new() };
        for vector in vectors {
            // Each engine would read a repeated index in its own way.
            let sorted = (!vector.is_sorted_by(|a, b| a.0 < b.0)).then(|| merged(vector.iter().copied()));
            for &(index, value) in sorted.as_ref().unwrap_or(vector).iter().filter(|entry| entry.1 != 0.0) {
                packed.indices.push(int(index));
                packed.values.push(value);
            }
            packed.starts.push(int(packed.values.len()));
        }
        packed
    }
}

pub(crate) fn int(index: usize) -> c_int {
    c_int::try_from(index).expect("the engines index with 32 bits")
}

/// One field of every item, as the array that a C call takes.
pub(crate) fn gather<T>(items: &[T], field: impl Fn(&T) -> f64) -> Vec<f64> {
    items.iter().map(field).collect()
}

/// Bounds as the engines understand them.
pub(crate) fn interval(lower: f64, upper: f64) -> (f64, f64) {
    assert!(!lower.is_nan() && !upper.is_nan(), "a bound must be a number");
    (if lower > -HUGE { lower } else { f64::NEG_INFINITY }, if upper < HUGE { upper } else { f64::INFINITY })
}

/// Removes the items at `indices`, which rise.
pub(crate) fn remove<T>(items: &mut Vec<T>, indices: &[c_int]) {
    let (mut doomed, mut positions) = (indices.iter().peekable(), 0..);
    items.retain(|_| {
        let position = positions.next();
        doomed.next_if(|&&index| Some(index) == position).is_none()
    });
}
