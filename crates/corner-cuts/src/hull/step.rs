//! Optima that are whole. A search then need not close the last unit of its gap, which is most of its work.

use lp_backend::Mip;
use lp_backend::sparse::largest;

/// With costs of more steps than this, the engines' tolerances would blur a step.
const MOST_STEPS: f64 = 1e6;

/// A whole number of which the least of `costs` over `set` is a multiple, if one is evident.
///
/// A continuous variable with a cost must be a slack: it is in one row at most, whose other terms and sides are
/// whole. At a vertex it is then whole too.
pub(super) fn cost_step(set: &Mip, costs: &[f64]) -> Option<f64> {
    let is_whole = |value: f64| value.is_infinite() || value.fract() == 0.0;
    if !costs.iter().all(|&cost| is_whole(cost) && cost.abs() < 1e15) {
        return None;
    }
    let mut rows = vec![0; costs.len()];
    set.rows().iter().flat_map(|row| &row.entries).for_each(|&(column, _)| rows[column] += 1);
    let is_slack = |column: usize| {
        rows[column] <= 1 && is_whole(set.columns()[column].lower) && is_whole(set.columns()[column].upper)
    };
    let must_be_slack = |column: usize| costs[column] != 0.0 && !set.is_integer(column);
    let mut slack_rows =
        set.rows().iter().filter(|row| row.entries.iter().any(|&(column, _)| must_be_slack(column)));
    let keeps_whole = |&(column, value): &(usize, f64)| {
        if set.is_integer(column) { is_whole(value) } else { value.abs() == 1.0 && is_slack(column) }
    };
    let is_evident = (0..costs.len()).filter(|&column| must_be_slack(column)).all(is_slack)
        && slack_rows
            .all(|row| is_whole(row.lower) && is_whole(row.upper) && row.entries.iter().all(keeps_whole));
    let step = costs.iter().fold(0.0, |step, cost| common_divisor(step, cost.abs()));
    (is_evident && step > 0.0 && largest(costs) <= MOST_STEPS * step).then_some(step)
}

/// Euclid's algorithm is exact in floating point.
pub(crate) fn common_divisor(a: f64, b: f64) -> f64 {
    if b == 0.0 { a } else { common_divisor(b, a % b) }
}
