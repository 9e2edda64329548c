//! The method `auto`: branch-cut-and-price with route enumeration.
//!
//! An [`ascent`] and the edge LP ([`edge_bound`]) give the first bounds and multipliers. Where routes are long the
//! [`edge_tree`] has the first try. Each [`node`] then generates ng-routes, fixes arcs by reduced cost, adds cuts,
//! and lists the routes within the gap as soon as they are few. What stays open goes to a best-bound tree.
//!
//! Every bound is the value of sign-feasible multipliers under exact pricing, recomputed here. So a poor LP
//! solution, a heuristic that misses a route, or an enumeration that gives up can cost time but not correctness.

mod ascent;
mod context;
mod cuts;
mod edge_bound;
mod edge_tree;
mod large;
mod master;
mod node;
mod pricing;
mod race;
mod scout;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use ascent::Ascent;
use context::Context;
use edge_bound::EdgeBound;
use master::{Route, Variable};
use node::{Node, Worker};
use pricing::Space;
use pricing::loads::Loads;
use pricing::memory::Neighbourhoods;
use pricing::network::Network;
use scout::Scout;

use crate::edges::{MAX_EDGES, Plan};
use crate::search::{Conclusion, Halt, Search};

/// The first toll, in units of the gap for each vertex. A gap beyond the second figure's share of the cutoff says
/// more of the incumbent than of the edges.
const FIRST_TOLL: (f64, f64) = (8.0, 0.1);
/// The same for the slacks around an ascent's multipliers, with the least share of the cutoff that the gap counts as.
const SLACK_TOLL: (f64, f64) = (3.0, 0.005);
/// An edge bound below this share of the ascent's would need more capacity cuts than a large LP can take.
const WEAK_BOUND: f64 = 0.85;
/// About the bytes that an arc takes while the network is built and fixed.
const BYTES_PER_ARC: usize = 32;

/// `corners` makes the corner cuts that the tree on the edges may use.
pub(crate) fn solve(search: &Search, corners: Plan) -> Result<Conclusion, Halt> {
    let (instance, settings) = (search.instance, &search.settings.auto);
    search.count_nodes(1);
    // Programs read these counts, however early the proof comes.
    ["capacity", "subset_row"].into_iter().for_each(|family| search.count_cuts(family, 0));
    if search.cutoff() <= 0.0 {
        search.end_root(0.0);
        return Ok(Conclusion::Exhausted);
    }
    // Once glibc has freed a block this large, it keeps smaller ones for reuse. That spares pricing its page faults.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
    let scout = Scout::new(search);
    let arcs =
        settings.max_arcs.min(search.budget.spare_memory().map_or(usize::MAX, |bytes| bytes / BYTES_PER_ARC));
    let has_edge_lp = instance.edge_count() <= MAX_EDGES;
    let ascent = large::bound(search, has_edge_lp)?;
    if ascent.is_some() && !has_edge_lp {
        search.end_root(search.bound());
        large::polish(search, has_edge_lp);
        search.budget.check()?;
        return if search.settings.root_only {
            Ok(Conclusion::Undecided)
        } else {
            Err(lp_backend::Stop::MemoryLimit.into())
        };
    }
    // A large edge LP takes seconds, which are better spent on the plan unless the bound is still poor.
    let plan_first = search.bound() > WEAK_BOUND * search.cutoff();
    if plan_first {
        large::polish(search, has_edge_lp);
    }
    let loads = Loads::new(instance, arcs);
    let opening =
        edge_bound::solve(search, &scout, |bound| ascent.is_some() && bound < WEAK_BOUND * search.bound())?;
    if !plan_first {
        large::polish(search, has_edge_lp);
    }
    if search.bound() >= search.cutoff() {
        search.end_root(search.bound());
        return Ok(Conclusion::Exhausted);
    }

    let Some(loads) = loads else {
        search.end_root(search.bound());
        if !search.settings.root_only && !instance.has_plain_routes() {
            return Err(lp_backend::Stop::MemoryLimit.into());
        }
        let closed =
            !search.settings.root_only && edge_tree::search(search, &scout, corners, f64::INFINITY, &|| ())?;
        return Ok(if closed || search.bound() >= search.cutoff() {
            Conclusion::Exhausted
        } else {
            Conclusion::Undecided
        });
    };

    let context = Context::new(search, &scout, loads, opening.bound);
    let ascent = ascent.filter(|ascent| ascent.bound > opening.bound);
    race::run(&context, corners, &|| {
        let mut root = Worker::new(&context, root_node(&context, &opening, ascent.as_ref()))?;
        if ascent.is_some() {
            root.reduce_at_centre()?;
        }
        Ok(root)
    })
}

fn root_node(context: &Context, opening: &EdgeBound, ascent: Option<&Ascent>) -> Node {
    let (search, loads) = (context.search, &context.loads);
    let (mut model, mut bound, prices) = (opening.model.clone(), opening.bound, &opening.prices);
    let (instance, settings, gap) = (search.instance, &search.settings.auto, search.cutoff() - bound);
    let network = Network::new(instance, loads, |u, v| !settings.fixing || prices.edges_at(u)[v] < gap);

    model.basis = None;
    model.toll = FIRST_TOLL.0 * gap.min(FIRST_TOLL.1 * search.cutoff()) / instance.vertex_count() as f64;
    if let Some(ascent) = ascent {
        model.centre_on(ascent.multipliers.clone());
        bound = ascent.bound;
        model.toll = SLACK_TOLL.0 * (search.cutoff() - bound).max(SLACK_TOLL.1 * search.cutoff())
            / instance.vertex_count() as f64;
    }
    for route in search.incumbent().iter().flat_map(|incumbent| incumbent.routes()) {
        let stops: Arc<[_]> = route.iter().map(|&v| v as master::constraint::Stop).collect();
        model.variables.push(Variable::Route(Route {
            recourse: loads.recourse(instance, &stops, &mut Default::default()),
            stops,
        }));
    }
    let neighbourhoods =
        if settings.ng_routes { Neighbourhoods::nearest(search) } else { Neighbourhoods::empty(instance) };
    Node {
        bound,
        depth: 0,
        model,
        space: Space::Walks(Arc::new(network)),
        neighbourhoods: Arc::new(neighbourhoods),
        attempts: Default::default(),
    }
}
