//! Ψ(v, load): the recourse at a stop, or a lower bound on it where the load does not tell the variance.

use crate::{Instance, LoadGrid, least_totals};

/// The range of variances at a load is bounded in this many pieces. More give a tighter bound.
const VARIANCE_PIECES: u32 = 32;

/// Ψ by vertex and then by load; 0 at loads below the vertex's weight, and at the depot.
pub(super) fn table(instance: &Instance, grid: &LoadGrid) -> Vec<f64> {
    let loads = grid.capacity() + 1;
    let ranges = if instance.dispersion().is_some() { Vec::new() } else { variance_ranges(instance, grid) };
    let mut table = vec![0.0; instance.vertex_count() * loads];
    for v in instance.customers() {
        for load in grid.weight(v)..loads {
            let before = load - grid.weight(v);
            let means = [grid.mean_load(before), grid.mean_load(load)];
            let failures = match instance.dispersion() {
                Some(ratio) => {
                    let [before, after] = means.map(|mean| instance.expected_failures(mean, ratio * mean));
                    after - before
                }
                None => least_failures(instance, means, ranges[before], instance.variance(v)),
            };
            table[v * loads + load] = 2.0 * instance.distance(0, v) * failures.max(0.0);
        }
    }
    table
}

/// The least and the greatest variance of a set of customers with each total weight.
fn variance_ranges(instance: &Instance, grid: &LoadGrid) -> Vec<[f64; 2]> {
    let [least, negated] = [1.0, -1.0]
        .map(|sign| least_totals(instance, grid.weights(), grid.capacity(), |v| sign * instance.variance(v)));
    let mut ranges: Vec<_> =
        least.into_iter().zip(negated).map(|(least, negated)| [least, -negated]).collect();
    // No elementary route has the other weights, so any value is valid there. A typical one keeps walks
    // that repeat customers from being cheap.
    let total_variance: f64 = instance.customers().map(|v| instance.variance(v)).sum();
    let total_weight: f64 = grid.weights().iter().map(|&weight| weight as f64).sum();
    for (load, range) in ranges.iter_mut().enumerate().filter(|(_, range)| range[0].is_infinite()) {
        *range = [total_variance * load as f64 / total_weight; 2];
    }
    ranges
}

/// A lower bound on g(after, V + added) − g(before, V) over a range of V. As g rises with the variance,
/// the first term is least at the low end of each piece, and the second greatest at the high end.
fn least_failures(
    instance: &Instance,
    [before, after]: [f64; 2],
    [least, greatest]: [f64; 2],
    added: f64,
) -> f64 {
    if instance.expected_failures(after, least + added) == 0.0 {
        return 0.0;
    }
    let pieces = if greatest > least { VARIANCE_PIECES } else { 1 };
    let at = |piece: u32| least + (greatest - least) * f64::from(piece) / f64::from(pieces);
    (0..pieces)
        .map(|piece| {
            instance.expected_failures(after, at(piece) + added)
                - instance.expected_failures(before, at(piece + 1))
        })
        .fold(f64::INFINITY, f64::min)
}
