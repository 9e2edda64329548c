//! Branch-and-cut on the edge formulation, with capacity cuts and the recourse cuts of Parada et al.
//!
//! The paper's methods are this with a [`Strategy`] of Benders' cuts each, and `auto` tries it on long routes.

pub mod cuts;
mod graph;
mod problem;
pub mod recourse;
mod root;
mod strategy;
pub mod tolerance;
mod tree;

use lp_backend::Stop;

use crate::search::{Conclusion, Halt, Search};
use cuts::Cuts;
pub use graph::Graph;
pub use problem::Problem;
pub use strategy::{Plan, Separator, Strategy};

/// Beyond this many edges, the master takes over a second to build and gigabytes to solve.
pub const MAX_EDGES: usize = 1_000_000;

/// Searches until nothing beats the cutoff, or `patience` ends.
pub fn solve(
    search: &Search,
    plan: Plan,
    dense_tableau: bool,
    patience: tree::Patience,
) -> Result<Conclusion, Halt> {
    search.count_nodes(1);
    // No cost is negative, so nothing beats a cutoff of zero.
    while search.cutoff() > 0.0 {
        search.budget.check()?;
        if search.instance.edge_count() > MAX_EDGES {
            return Err(Stop::MemoryLimit.into());
        }
        let problem = Problem::new(search.instance, search.cutoff());
        let mut graph = Graph::new(problem);
        let mut strategy = plan(&mut graph)?;
        search.budget.check()?;
        let mut relaxation = root::base(search.settings.engine, &graph, dense_tableau && problem.is_small())?;
        search.budget.check()?;
        let mut cuts = Cuts::new(graph);

        let bound = root::cutting_plane_loop(search, &mut relaxation, &mut cuts, &mut strategy)?;
        let closed = bound >= problem.scaled(search.cutoff());
        if !problem.units.suit(search.cutoff()) {
            continue;
        }
        search.end_root(problem.bound(bound));
        if closed {
            break;
        }
        if search.settings.root_only {
            return Ok(Conclusion::Undecided);
        }
        let strategy = if strategy.in_tree { strategy } else { Strategy::default() };
        if let Some(conclusion) = tree::search(search, relaxation, cuts, strategy, dense_tableau, patience)? {
            return Ok(conclusion);
        }
    }
    Ok(Conclusion::Exhausted)
}
