//! What the demands alone say of the routes.

use vrpsd_model::Instance;

/// The vehicles that the total load needs, whatever the fleet.
pub(crate) fn vehicles_needed(instance: &Instance) -> usize {
    instance.vehicles_needed(instance.total_load())
}

/// The fewest and the most routes of a solution.
pub(crate) fn route_range(instance: &Instance) -> (usize, usize) {
    instance.route_range()
}

/// For each weight up to `capacity`, the least total `value` of distinct customers with that weight.
pub(crate) fn least_totals(
    instance: &Instance,
    weights: &[usize],
    capacity: usize,
    value: impl Fn(usize) -> f64,
) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; capacity + 1];
    least[0] = 0.0;
    for v in instance.customers() {
        for weight in (weights[v]..=capacity).rev() {
            least[weight] = least[weight].min(least[weight - weights[v]] + value(v));
        }
    }
    least
}
