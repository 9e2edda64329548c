//! Customer sets to branch on.
//!
//! A solution crosses the border of a set an even number of times, so a set whose border carries
//! an odd flow splits the problem more evenly than one edge does (Lysgaard, Letchford and Eglese, 2004).

use vrpsd_model::Instance;

use crate::separation::{CustomerSet, Support};

/// Growth from every customer is quadratic, so a large instance starts from about this many.
const MAX_SEEDS: usize = 100;
/// A set that needs m vehicles counts if its border is within this of 2m + 1.
const REACH: f64 = 0.6;
const MAX_VEHICLES: usize = 3;

/// At most `limit` sets, the most promising first: those with an odd border that nearly fill their vehicles.
pub fn candidate_sets(instance: &Instance, support: &Support, limit: usize) -> Vec<Vec<usize>> {
    let seeds = instance.customers().step_by(instance.customers().len().div_ceil(MAX_SEEDS));
    let mut sets: Vec<_> = seeds.filter_map(|seed| grow(instance, support, seed)).collect();
    sets.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    sets.dedup_by(|a, b| a.1 == b.1);
    sets.into_iter().take(limit).map(|(_, set)| set).collect()
}

/// Adds the most attached customer again and again, and keeps the best set on the way, with its merit.
fn grow(instance: &Instance, support: &Support, seed: usize) -> Option<(f64, Vec<usize>)> {
    let (mut set, mut order, mut best) = (CustomerSet::new(instance, support), Vec::new(), (0.0, 0));
    let mut next = Some(seed);
    while let Some(v) = next {
        set.flip(v);
        order.push(v);
        let vehicles = instance.vehicles_needed(set.load);
        if vehicles > MAX_VEHICLES {
            break;
        }
        let merit =
            (REACH - (set.cut - (2 * vehicles + 1) as f64).abs()) * (set.load / vehicles as f64).powi(2);
        if order.len() > 2 && merit > best.0 {
            best = (merit, order.len());
        }
        next = set.best_flip(|v| !set.inside[v] && set.attachment[v] > 0.0);
    }
    order.truncate(best.1);
    order.sort_unstable();
    (best.1 > 0).then_some((best.0, order))
}
