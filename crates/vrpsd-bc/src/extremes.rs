//! The least that a route can have: of a total, given its weight, and of length.

use vrpsd_model::Instance;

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

/// The least length from the depot to each vertex, or `homewards` from it, with the service times on the way.
/// Without the triangle inequality that need not be the direct one.
pub(crate) fn shortest_ways(instance: &Instance, homewards: bool) -> Vec<f64> {
    let leg = |near, far| if homewards { instance.distance(far, near) } else { instance.distance(near, far) };
    let mut lengths: Vec<f64> = (0..instance.vertex_count()).map(|v| leg(0, v)).collect();
    let mut open: Vec<usize> = instance.customers().collect();
    while let Some(nearest) = (0..open.len()).min_by(|&a, &b| lengths[open[a]].total_cmp(&lengths[open[b]])) {
        let u = open.swap_remove(nearest);
        open.iter()
            .for_each(|&v| lengths[v] = lengths[v].min(lengths[u] + instance.service_time(u) + leg(u, v)));
    }
    lengths
}
