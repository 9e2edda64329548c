//! The shortest ways between the depot and each customer.

use vrpsd_model::Instance;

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
