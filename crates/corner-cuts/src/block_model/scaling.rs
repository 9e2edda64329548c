//! Units in which the engines' absolute tolerances are small beside a model's numbers.
//!
//! Every factor is a power of two, so it rounds nothing, and it is one unless the numbers are far from one.

use lp_backend::{Column, Mip, Row};

use super::{BlockModel, Member};
use crate::numerics::bounds::Bounds;

/// A factor within this many powers of two of one would only send the engine's search another way.
const LEAST_EXPONENT: f64 = 7.0;
/// The rounds in which rows and columns take turns to bring their entries' geometric mean to one.
const PASSES: usize = 20;
/// No bound or side is scaled beyond this, so that none is taken for infinity.
const GREATEST_END: f64 = 1e15;

/// What each variable's values are multiplied by.
pub(super) struct Scaling(Vec<f64>);

impl Scaling {
    /// Continuous variables with large entries get finer units. Coarser ones would let a big-M row leak, and would give
    /// cuts entries so small that solvers drop them. An oracle keeps the units that it knows.
    pub fn new(model: &BlockModel) -> Self {
        let mip = &model.mip;
        let mut is_free: Vec<bool> = (0..mip.columns().len()).map(|column| !mip.is_integer(column)).collect();
        for block in &model.blocks {
            if let Member::Oracle(part) = block {
                part.columns.iter().for_each(|&column| is_free[column] = false);
            }
        }
        let logs = |row: &Row| {
            let entries = row.entries.iter().filter(|entry| entry.1 != 0.0);
            entries.map(|&(column, value)| (column, value.abs().log2())).collect::<Vec<_>>()
        };
        let mut rows: Vec<_> = mip.rows().iter().map(logs).collect();
        rows.retain(|row| row.iter().any(|entry| is_free[entry.0]));
        let mut exponents = vec![0.0; is_free.len()];
        for _ in 0..PASSES {
            let mut sums = vec![(0.0, 0.0); is_free.len()];
            for row in &rows {
                let mean = row.iter().map(|&(at, log)| log - exponents[at]).sum::<f64>() / row.len() as f64;
                for &(at, log) in row.iter().filter(|entry| is_free[entry.0]) {
                    sums[at] = (sums[at].0 + log - mean, sums[at].1 + 1.0);
                }
            }
            exponents = sums.into_iter().map(|(sum, count)| sum / f64::max(count, 1.0)).collect();
        }
        let columns = mip.columns().iter().zip(exponents);
        Self(
            columns.map(|(column, exponent)| factor(exponent.max(0.0), column.lower, column.upper)).collect(),
        )
    }

    /// The model in these units. A row whose entries are all small, or all large, is scaled until one is near one.
    pub fn apply(&self, model: &Mip) -> Mip {
        let mut mip = Mip::new();
        for (index, (column, unit)) in model.columns().iter().zip(&self.0).enumerate() {
            let Bounds { lower, upper } = Bounds::of(column.lower..=column.upper);
            mip.add_column(
                Column::new(column.cost / unit, lower * unit, upper * unit),
                model.is_integer(index),
            );
        }
        for Row { lower, upper, entries } in model.rows() {
            let sizes =
                entries.iter().map(|&(at, value)| value.abs() / self.0[at]).filter(|size| size.is_normal());
            let nearest = sizes.clone().reduce(f64::min).zip(sizes.reduce(f64::max));
            let nearest = nearest.map_or(1.0, |(least, greatest)| f64::clamp(1.0, least, greatest));
            // Whole numbers are exact, and the knapsacks and the engine make use of them.
            let is_whole = entries.iter().all(|&(at, value)| value.fract() == 0.0 && model.is_integer(at));
            let scale = if is_whole { 1.0 } else { factor(-nearest.log2(), *lower, *upper) };
            let Bounds { lower, upper } = Bounds::of(*lower..=*upper);
            let entries = entries.iter().map(|&(at, value)| (at, value / self.0[at] * scale));
            mip.add_row(Row::new(lower * scale, upper * scale, entries.collect()));
        }
        mip
    }

    /// A point in the model's own units.
    pub fn point(&self, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&self.0).map(|(value, unit)| value / unit).collect()
    }

    /// Gives a cut the model's own units.
    pub fn restore(&self, cut: &mut Row) {
        cut.entries.iter_mut().for_each(|(column, value)| *value *= self.0[*column]);
    }
}

/// About two to the `exponent`, for a variable or a row with these ends.
fn factor(exponent: f64, lower: f64, upper: f64) -> f64 {
    let Bounds { lower, upper } = Bounds::of(lower..=upper);
    let end =
        [lower, upper].into_iter().filter(|end| end.is_finite()).fold(1.0, |most, end| end.abs().max(most));
    let exponent = exponent.min((GREATEST_END / end).log2().max(0.0)).round();
    if exponent.abs() < LEAST_EXPONENT { 1.0 } else { exponent.exp2() }
}
