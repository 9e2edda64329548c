//! The methods that the paper compares. Each is the branch-and-cut of [`edges`] with its own Benders' cuts.

mod corner;
mod dual;
mod normalised;
mod polytope;
#[cfg(test)]
mod tests;
#[doc(hidden)]
pub mod workbench;

use corner_cuts::{Cut, PolarError};

use crate::edges::{self, Graph, Strategy, tolerance};
use crate::heuristic;
use crate::outcome::Error;
use crate::search::{Conclusion, Halt, Search};
use crate::settings::{Method, PaperSettings};
use corner::{CornerSeparator, Root};
use normalised::NormalisedSeparator;
use polytope::Polytope;

/// Building a flow LP cannot be interrupted, and a larger one would overrun the time limit.
const MAX_FLOW_ARCS: usize = 500_000;
const FIRST_HEURISTIC_NODE: u64 = 16;
/// This keeps the heuristic to about a tenth of the time.
const HEURISTIC_STEPS_PER_NODE: usize = 8;

pub(crate) fn solve(search: &Search) -> Result<Conclusion, Halt> {
    // A tree that grows large may be held up by a poor incumbent. Each doubling earns a longer search.
    let seek_incumbent = |nodes: u64, _| {
        if nodes >= FIRST_HEURISTIC_NODE && nodes.is_power_of_two() {
            let steps = HEURISTIC_STEPS_PER_NODE * nodes.min(1 << 16) as usize;
            heuristic::anneal(search, nodes, steps.max(heuristic::first_steps(search)), &[]);
        }
        true
    };
    let (method, settings) = (search.settings.method, &search.settings.paper);
    edges::solve(
        search,
        &|graph| strategy(search, method, settings, graph),
        settings.dense_tableau,
        &seek_incumbent,
    )
}

/// The strategy of `corner`, on the network that is left after fixing.
pub(crate) fn fixed_corner(search: &Search, graph: &mut Graph) -> Result<Strategy, Halt> {
    strategy(search, Method::Corner, &PaperSettings { fix_arcs: true, ..PaperSettings::default() }, graph)
}

/// The steps of Algorithm 3 before its loop.
fn strategy(
    search: &Search,
    method: Method,
    settings: &PaperSettings,
    graph: &mut Graph,
) -> Result<Strategy, Halt> {
    let (problem, engine, mut strategy) = (graph.problem, search.settings.engine, Strategy::default());
    if method == Method::Parada {
        return Ok(strategy);
    }
    let max_arcs = if settings.flow_dual { settings.max_arcs.min(MAX_FLOW_ARCS) } else { settings.max_arcs };
    let mut polytope = Polytope::new(&problem, max_arcs).map_err(|error| {
        Error::Unsuitable(format!("{error}; the methods `auto` and `parada` do not need it"))
    })?;
    search.budget.check()?;
    if method == Method::Benders {
        strategy
            .separators
            .push(Box::new(NormalisedSeparator::new(engine, &problem, polytope).map_err(failure)?));
        return Ok(strategy);
    }

    let dual = dual::solve(search, graph, &mut polytope, settings)?;
    if settings.fix_arcs {
        let gap = (problem.scaled(search.cutoff()) - dual.bound).max(0.0) + tolerance::REDUCED_COST;
        let used = polytope.fix_arcs(&dual.alpha, gap);
        graph.retain(|edge| used[edge]);
    }
    search.count_cuts("capacity", dual.binding_cuts.len());
    (strategy.rows, strategy.target) = (dual.binding_cuts, Some(dual.bound));
    let (family, cut) = match method {
        Method::Lagrange => ("lagrangian", Cut::supporting(&mut polytope, dual.alpha, 1.0)),
        Method::Objective => {
            ("objective", Some(Cut { alpha: problem.edge_costs(), alpha0: 1.0, rhs: dual.bound }))
        }
        _ => {
            for root in [Root::Source].into_iter().chain(settings.second_corner.then_some(Root::Sink)) {
                let corner = CornerSeparator::new(
                    engine,
                    &polytope,
                    &dual.alpha,
                    &dual.optimum,
                    root,
                    settings.ray_scan,
                );
                strategy.separators.push(Box::new(corner.map_err(failure)?));
            }
            return Ok(Strategy { in_tree: settings.corner_cuts_in_tree, ..strategy });
        }
    };
    search.count_cuts(family, cut.iter().len());
    strategy.rows.extend(cut.map(|cut| graph.benders_row(&cut)));
    Ok(strategy)
}

fn failure(error: PolarError) -> Error {
    match error {
        PolarError::Lp(error) => error.into(),
        other => Error::Internal(other.to_string()),
    }
}
