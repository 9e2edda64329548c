//! Customer sets to branch on.
//!
//! A solution crosses the border of a set an even number of times, so a set whose border carries
//! an odd flow splits the problem more evenly than one edge does (Lysgaard, Letchford and Eglese, 2004).

use vrpsd_model::Instance;

use super::{CustomerSet, Support};

/// Growth from every customer is quadratic, so a large instance starts from about this many.
const MAX_SEEDS: usize = 100;
const MAX_VEHICLES: usize = 8;
/// The border of a set that needs m vehicles must be this far from both 2m and 2m + 2.
const LEAST_ODDNESS: f64 = 0.05;
/// A set's merit grows with this power of the share of its vehicles that it fills.
const FILL_POWER: i32 = 6;

/// At most `limit` sets, the most promising first: those with an odd border that nearly fill their vehicles.
pub(crate) fn find(instance: &Instance, support: &Support, limit: usize) -> Vec<Vec<usize>> {
    let seeds = instance.customers().step_by(instance.customers().len().div_ceil(MAX_SEEDS));
    let mut sets: Vec<_> = seeds.flat_map(|seed| grow(instance, support, seed)).collect();
    sets.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    sets.dedup_by(|a, b| a.1 == b.1);
    sets.into_iter().take(limit).map(|(_, set)| set).collect()
}

/// Adds the most attached customer again and again. Keeps the best set for each number of vehicles, with its merit.
fn grow(instance: &Instance, support: &Support, seed: usize) -> Vec<(f64, Vec<usize>)> {
    let (mut set, mut order) = (CustomerSet::new(instance, support), Vec::new());
    let (mut next, mut best) = (Some(seed), [(0.0, 0); MAX_VEHICLES + 1]);
    while let Some(v) = next {
        set.flip(v);
        order.push(v);
        let vehicles = instance.vehicles_needed(set.load);
        let Some(best) = best.get_mut(vehicles) else { break };
        let oddness = 1.0 - (set.cut - (2 * vehicles + 1) as f64).abs();
        let merit = oddness * (set.load / (vehicles as f64 * instance.capacity())).powi(FILL_POWER);
        if order.len() > 2 && oddness > LEAST_ODDNESS && merit > best.0 {
            *best = (merit, order.len());
        }
        next = set.best_flip(|v| !set.inside[v] & (set.attachment[v] > 0.0));
    }
    let sorted = |(merit, size): (f64, usize)| {
        let mut set = order[..size].to_vec();
        set.sort_unstable();
        (merit, set)
    };
    best.into_iter().filter(|best| best.1 > 0).map(sorted).collect()
}
