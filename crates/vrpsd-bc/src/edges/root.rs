//! The master LP, and Algorithm 3's cutting-plane loop on it.

use branch_cut::{Relaxation, Variable};
use lp_backend::{Engine, Error, Row, Status};

use super::cuts::Cuts;
use super::graph::Graph;
use super::strategy::Strategy;
use super::tolerance;
use crate::outcome::CutRecord;
use crate::search::{Halt, Search};
use crate::separation::capacity::Effort;

/// The loop ends after this many rounds in a row without a gain.
const STALLED_ROUNDS: usize = 10;
/// Proposition 1 promises z*, so a master that is still below it gets this many.
const STALLED_ROUNDS_BELOW_TARGET: usize = 100;
const CAPACITY_CUTS_PER_ROUND: usize = 50;

/// (VRPSD-BASE), with one more variable for θ = Σ θ′_v, which keeps Benders' cuts short.
pub fn base(engine: Engine, graph: &Graph, dense: bool) -> Result<Relaxation, Error> {
    let problem = graph.problem;
    let mut variables = vec![Variable::integer(0.0, 0.0, 0.0); problem.instance.edge_count()];
    for (u, v, edge) in graph.edges() {
        let upper = if u == 0 { 2.0 } else { 1.0 };
        variables[edge] = Variable::integer(problem.scaled(problem.instance.edge_cost(u, v)), 0.0, upper);
    }
    let vertices = 0..problem.instance.vertex_count();
    variables.extend(vertices.clone().map(|v| Variable::continuous(f64::from(v > 0), 0.0, f64::INFINITY)));
    let mut relaxation =
        if dense { Relaxation::dense(engine, variables) } else { Relaxation::new(engine, variables)? };
    relaxation.set_scaling(false);
    let total =
        Row::equal(0.0, vertices.map(|v| (problem.theta(v), if v == 0 { -1.0 } else { 1.0 })).collect());
    relaxation.add_constraints(graph.degree_rows().into_iter().chain([total]));
    Ok(relaxation)
}

/// Returns the bound, which is infinite if the LP has no solution.
pub fn cutting_plane_loop(
    search: &Search,
    relaxation: &mut Relaxation,
    cuts: &mut Cuts,
    strategy: &mut Strategy,
) -> Result<f64, Halt> {
    let problem = cuts.graph.problem;
    relaxation.add_lasting_cuts(strategy.rows.drain(..));
    let (mut previous, mut stalled) = (f64::NEG_INFINITY, 0);
    let mut rows = Vec::new();
    loop {
        let bound = match relaxation.solve(search.budget)? {
            Status::Optimal => relaxation.objective(),
            Status::Infeasible => return Ok(f64::INFINITY),
            Status::Stopped(stop) => return Err(stop.into()),
            _ => {
                return Err(Error::Numerical {
                    rows: relaxation.row_count(),
                    columns: relaxation.values().len(),
                }
                .into());
            }
        };
        problem.report(search, bound);
        let least_gain = tolerance::STALL * bound.abs();
        stalled = if bound - previous > least_gain { 0 } else { stalled + 1 };
        previous = bound;
        let below_target = strategy.target.is_some_and(|target| bound < target - least_gain);
        let patience = if below_target { STALLED_ROUNDS_BELOW_TARGET } else { STALLED_ROUNDS };
        if stalled >= patience || bound >= problem.scaled(search.cutoff()) {
            return Ok(bound);
        }
        if stalled == 0 {
            relaxation.purge();
        }

        // Below z* a Benders' cut is sure to be violated, so a long search for others would be wasted.
        let effort = if below_target { Effort::Quick } else { Effort::Thorough };
        cuts.separate(search, relaxation.values(), effort, CAPACITY_CUTS_PER_ROUND, &mut rows);
        if relaxation.add_pooled_cuts() + relaxation.add_cuts(rows.drain(..)) > 0 {
            continue;
        }
        let start = search.budget.elapsed();
        let (benders_cuts, rays) = strategy.separate(search, &cuts.graph, relaxation.values())?;
        if relaxation.add_lasting_cuts(benders_cuts) == 0 {
            return Ok(bound);
        }
        search.record_cut(CutRecord {
            seconds: (search.budget.elapsed() - start).as_secs_f64(),
            rays,
            bound: problem.bound(bound),
            elapsed: start.as_secs_f64(),
        });
    }
}
