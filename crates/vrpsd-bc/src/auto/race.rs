//! Shares the threads between the tree on the routes, the tree on the edges, and the heuristic.
//!
//! Either tree alone is a proof. Whichever ends first raises the shared bound to the cutoff, which ends the other.

use std::cell::OnceCell;

use super::context::Context;
use super::edge_tree;
use super::node::{Node, Worker};
use crate::edges::Plan;
use crate::search::{Conclusion, Halt};

/// What a thread can take on.
enum Task {
    EdgeTree,
    Root,
    Node(Box<Node>),
}

/// Searches the routes from `root`. Where they are long, the tree on the edges goes first, or alongside.
pub fn run<'a>(
    context: &Context,
    corners: Plan,
    root: &(dyn Fn() -> Result<Worker<'a>, Halt> + Sync),
) -> Result<Conclusion, Halt> {
    let Context { search, scout, .. } = *context;
    let (settings, threads) = (&search.settings.auto, search.settings.threads.max(1));
    let stops = edge_tree::stops_per_route(search);
    // The edge formulation knows no direction and no length, and its recourse cuts are for the classical policy.
    let on_edges =
        settings.edge_tree && search.instance.has_plain_routes() && stops >= settings.long_route as f64;
    let max_nodes = edge_tree::worthwhile_nodes(stops, context.loads.tracked);
    let tighten_root = || -> Result<_, Halt> {
        let mut root = root()?;
        let solution = root.tighten()?;
        search.end_root(root.bound);
        Ok(solution.map(|solution| (root, solution)))
    };
    if search.settings.root_only {
        let open = scout.beside(threads - 1, tighten_root)?.is_some();
        return Ok(if open { Conclusion::Undecided } else { Conclusion::Exhausted });
    }

    let tasks =
        |nodes: Vec<Node>| nodes.into_iter().map(|node| (node.bound, Task::Node(Box::new(node)))).collect();
    let branch_root = || {
        let work = || tighten_root()?.map_or(Ok(Vec::new()), |(root, solution)| root.branch(&solution));
        scout.beside(threads.saturating_sub(1 + usize::from(on_edges)), work).map(tasks)
    };
    let first = match (on_edges, threads) {
        (false, _) => branch_root()?,
        (true, 1) => {
            let children = OnceCell::new();
            let rival = || _ = children.get_or_init(branch_root);
            if edge_tree::search(search, scout, corners, max_nodes, &rival)? {
                return Ok(Conclusion::Exhausted);
            }
            children.into_inner().unwrap_or_else(branch_root)?
        }
        // The edge tree reports its own bound, and must not hold back that of the routes.
        (true, _) => vec![(search.bound(), Task::Root), (f64::INFINITY, Task::EdgeTree)],
    };
    let expand = |task| match task {
        Task::EdgeTree => edge_tree::search(search, scout, corners, max_nodes, &|| ()).map(|_| Vec::new()),
        Task::Root => branch_root(),
        Task::Node(node) => node.expand(context).map(tasks),
    };
    branch_cut::best_first(first, threads, expand, |bound| search.raise_bound(bound))?;
    search.raise_bound(f64::INFINITY);
    Ok(Conclusion::Exhausted)
}
