//! Customer sets to branch on.
//!
//! A solution crosses the border of a set an even number of times, so a set whose border carries
//! an odd flow splits the problem more evenly than one edge does (Lysgaard, Letchford and Eglese, 2004).

use vrpsd_model::Instance;

use crate::separation::Support;

/// Growth from every customer is quadratic, so a large instance starts from about this many.
const MAX_SEEDS: usize = 100;
/// A set counts if its border is within this of an odd number.
const REACH: f64 = 0.6;

/// At most `limit` sets, the most promising first: those with an odd border and a large load.
pub fn candidate_sets(instance: &Instance, support: &Support, limit: usize) -> Vec<Vec<usize>> {
    let seeds = instance.customers().step_by(instance.customers().len().div_ceil(MAX_SEEDS));
    let mut sets: Vec<_> = seeds.filter_map(|seed| grow(instance, support, seed)).collect();
    sets.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    sets.dedup_by(|a, b| a.1 == b.1);
    sets.into_iter().take(limit).map(|(_, set)| set).collect()
}

/// Adds the most attached customer again and again, and keeps the best set on the way, with its merit.
fn grow(instance: &Instance, support: &Support, seed: usize) -> Option<(f64, Vec<usize>)> {
    let mut attachment = vec![0.0; instance.vertex_count()];
    attachment[0] = f64::NEG_INFINITY;
    let (mut order, mut frontier) = (Vec::new(), vec![seed]);
    let (mut load, mut border, mut best) = (0.0, 0.0, (0.0, 0));
    while let Some(place) =
        (0..frontier.len()).max_by(|&a, &b| attachment[frontier[a]].total_cmp(&attachment[frontier[b]]))
    {
        let v = frontier.swap_remove(place);
        load += instance.mean(v);
        if !instance.fits(load) {
            break;
        }
        border += 2.0 - 2.0 * std::mem::replace(&mut attachment[v], f64::NEG_INFINITY);
        order.push(v);
        for &(u, value) in support.neighbours(v) {
            if attachment[u] == 0.0 {
                frontier.push(u);
            }
            attachment[u] += value;
        }
        let target = 2.0 * instance.vehicles_needed(load) as f64 + 1.0;
        let merit = (REACH - (border - target).abs()) * (order.len() as f64).sqrt();
        if order.len() > 2 && merit > best.0 {
            best = (merit, order.len());
        }
    }
    order.truncate(best.1);
    order.sort_unstable();
    (best.1 > 0).then_some((best.0, order))
}
