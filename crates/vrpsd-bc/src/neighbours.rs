//! The customers near each vertex.

use vrpsd_model::Instance;

/// The `count` other customers nearest to `vertex`, the nearest first.
pub(crate) fn nearest_customers(instance: &Instance, vertex: usize, count: usize) -> Vec<usize> {
    let nearer = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    let (mut found, mut limit) = (Vec::new(), f64::INFINITY);
    for v in instance.customers().filter(|&v| v != vertex) {
        let cost = instance.edge_cost(vertex, v);
        if cost < limit {
            found.push((cost, v));
            if found.len() > 3 * count {
                limit = found.select_nth_unstable_by(count, nearer).1.0;
                found.truncate(count);
            }
        }
    }
    found.sort_unstable_by(nearer);
    found.iter().take(count).map(|near| near.1).collect()
}
