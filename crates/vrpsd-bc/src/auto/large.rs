//! The bound and the plan that need no LP. On a large instance, where a proof is unlikely, they are the answer.

use super::ascent::{self, Ascent};
use super::edge_tree::stops_per_route;
use crate::heuristic;
use crate::search::{Halt, Search};

/// With more stops than this on a route the ascent is slow, and the edge LP is as good if it can be solved.
const MAX_STOPS: f64 = 60.0;
/// The ascent's share of the time that is left.
const ASCENT_TIME: f64 = 0.5;
/// A gap as wide as the mean cost of this many customers is unlikely to be closed.
const WIDE_GAP: f64 = 5.0;
/// Polishing takes this many steps for each pair of customers, more as the gap widens, and at most the second figure
/// if there is no deadline.
const POLISHING_STEPS: (usize, usize) = (200, 10_000_000);

/// Raises the bound by an ascent, where that pays.
pub fn bound(search: &Search, has_edge_lp: bool) -> Result<Option<Ascent>, Halt> {
    let (settings, stops) = (&search.settings.auto, stops_per_route(search));
    let large = search.instance.vertex_count() >= settings.ascent_vertices;
    let pays = if large { stops <= MAX_STOPS || !has_edge_lp } else { stops < settings.long_route as f64 };
    if !settings.ascent || !pays {
        return Ok(None);
    }
    Ok(ascent::solve(search, search.budget.remaining().map(|time| time.mul_f64(ASCENT_TIME)))?)
}

/// Gives the heuristic one long run on each thread. The wider the gap, the more of the time it takes.
pub fn polish(search: &Search, has_edge_lp: bool) {
    let customers = search.instance.customers().len();
    let width = customers as f64 * (1.0 - search.bound() / search.cutoff());
    if customers + 1 < search.settings.auto.ascent_vertices || width < WIDE_GAP || search.settings.root_only {
        return;
    }
    let share = if has_edge_lp { 1.0 - 0.5 * WIDE_GAP / width } else { 1.0 };
    let time = search.budget.remaining().map(|time| time.mul_f64(share));
    let steps = POLISHING_STEPS.0 as f64 * (customers as f64 * width / WIDE_GAP).powi(2);
    // A second thread halves the wait. Further ones only add runs, since short runs end far from the best.
    let steps = (steps as usize).min(time.map_or(POLISHING_STEPS.1, |_| usize::MAX))
        / search.settings.threads.clamp(1, 2);
    std::thread::scope(|scope| {
        for run in 1..search.settings.threads as u64 {
            // Fewer threads than asked for only find less.
            let _ = std::thread::Builder::new()
                .spawn_scoped(scope, move || heuristic::polish(search, run, steps, time));
        }
        heuristic::polish(search, 0, steps, time);
    });
}
