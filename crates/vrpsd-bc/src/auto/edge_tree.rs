//! Branch-and-cut on the edges, for long routes.
//!
//! There pricing is slow and the route master converges poorly, while the edge formulation is nearly that of a
//! travelling salesman, with cheap nodes. But its bound on the recourse is weak, so where recourse matters it
//! stalls. It therefore runs only for as long as its progress promises an early finish, or it has the better bound.

use std::cell::RefCell;

use super::master::Fractional;
use super::scout::Scout;
use crate::edges::{self, Graph, Plan, Strategy};
use crate::outcome::Error;
use crate::search::{Conclusion, Halt, Search};

/// The nodes that the tree may plan for at this many stops a route. Pricing slows with about their fourth power.
const NODES_AT_STOPS: (f64, f64) = (3_000.0, 20.0);
/// Pricing is about this much slower where labels track their loads.
const TRACKING_SLOWDOWN: f64 = 4.0;
/// Early forecasts are far too gloomy, so progress is not judged in this share of the nodes allowed.
const GRACE: f64 = 0.5;
/// While the tree has the best bound of all, it may plan for this many times the nodes.
const REPRIEVE: f64 = 8.0;
/// A node's work for each vertex, in the units of the [`Scout`].
const NODE_WORK: u64 = 600;

/// The mean number of stops on a route of the incumbent, or of the smallest fleet.
pub fn stops_per_route(search: &Search) -> f64 {
    let instance = search.instance;
    let fewest = instance.route_range().0;
    instance.customers().len() as f64 / search.incumbent().map_or(fewest, |best| best.routes().len()) as f64
}

/// The size of tree that would take about as long as the route master.
pub fn worthwhile_nodes(stops: f64, tracked: bool) -> f64 {
    NODES_AT_STOPS.0 * (stops / NODES_AT_STOPS.1).powi(4) * if tracked { TRACKING_SLOWDOWN } else { 1.0 }
}

/// Searches while the tree promises to end within `max_nodes`. After that it lets the `rival` prove a bound, and goes
/// on for a while if its own is no lower. Returns whether nothing beats the cutoff.
pub fn search(
    search: &Search,
    scout: &Scout,
    corners: Plan,
    max_nodes: f64,
    rival: &dyn Fn(),
) -> Result<bool, Halt> {
    let bounds = RefCell::new(Vec::new());
    let patience = |nodes: u64, bound: f64| {
        scout.add_work(NODE_WORK * search.instance.vertex_count() as u64);
        scout.explore(&Fractional::default());
        let mut bounds = bounds.borrow_mut();
        bounds.push(bound);
        let forecast = forecast(&bounds, search.cutoff());
        let nodes = nodes as f64;
        let ends_within = |limit: f64| nodes < GRACE * limit || (forecast - nodes).max(nodes / 2.0) <= limit;
        let leads = || {
            rival();
            bound >= search.bound()
        };
        (ends_within(max_nodes) || ends_within(REPRIEVE * max_nodes) && leads())
            && search.bound() < search.cutoff()
    };
    let plan = |graph: &mut Graph| match search.settings.auto.corner_cuts.then(|| corners(graph)) {
        // An instance with no q-route network has no corners.
        None | Some(Err(Halt::Failed(Error::Unsuitable(_)))) => Ok(Strategy::default()),
        Some(strategy) => strategy,
    };
    let conclusion = edges::solve(search, &plan, true, &patience)?;
    if conclusion == Conclusion::Exhausted {
        search.raise_bound(f64::INFINITY);
    }
    Ok(conclusion == Conclusion::Exhausted)
}

/// The nodes that the tree will need, if its bound goes on rising by the same amount with each quadrupling.
fn forecast(bounds: &[f64], cutoff: f64) -> f64 {
    let (now, before) = (bounds[bounds.len() - 1], bounds[bounds.len() / 4]);
    bounds.len() as f64 * 4_f64.powf((cutoff - now) / (now - before).max(f64::MIN_POSITIVE))
}
