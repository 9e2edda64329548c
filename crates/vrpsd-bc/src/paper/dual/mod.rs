//! The Lagrangian dual of Proposition 1, solved through the primal LP of Appendix G.
//!
//! The LP's columns are either whole q-routes, priced as they are needed, or all of the network's
//! arcs. Its other rows are constraints of X, and α̂ = c − Aᵀγ for their duals γ.

mod master;

use branch_cut::generation::{Centre, Generation, Priced, generate};
use corner_cuts::{Point, Support};
use lp_backend::{Error, Lp, Row, Status};

use super::polytope::Polytope;
use crate::edges::{Graph, Problem, tolerance};
use crate::search::{Halt, Search};
use crate::separation::capacity::{self, Effort};
use crate::settings::PaperSettings;
use master::Master;

const SMOOTHING: [f64; 3] = [0.9, 0.7, 0.4];
const COLUMNS_PER_ROUND: usize = 12;
const CUTS_PER_ROUND: usize = 30;
/// Capacity cuts end after this many rounds without a gain.
const STALLED_ROUNDS: usize = 10;

pub struct LagrangianDual {
    /// α̂.
    pub alpha: Vec<f64>,
    /// z*, or as near to it as the capacity cuts found allow.
    pub bound: f64,
    /// A solution (x, θ) that attains it.
    pub optimum: Point,
    /// The capacity cuts with a multiplier. With them the master LP implies item (i) of Theorem 3.
    pub binding_cuts: Vec<Row>,
}

pub fn solve(
    search: &Search,
    graph: &Graph,
    polytope: &mut Polytope,
    settings: &PaperSettings,
) -> Result<LagrangianDual, Halt> {
    let (problem, engine, by_arcs) = (graph.problem, search.settings.engine, settings.flow_dual);
    let dense = settings.dense_tableau && problem.is_small() && !by_arcs;
    let lp = if dense { Lp::dense(engine) } else { Lp::new(engine)? };
    let master = Master::new(lp, graph, by_arcs.then_some(polytope));
    let mut dual = Dual { search, problem, master, polytope, by_arcs };
    let mut best = Centre::new(Vec::new());
    best.reprice(&mut dual)?;
    let (mut previous, mut stalled) = (f64::NEG_INFINITY, 0);
    loop {
        generate(&mut dual, &mut best, if by_arcs { &[] } else { &SMOOTHING }, search.budget)?;
        stalled = if best.bound - previous > tolerance::STALL * best.bound.abs() { 0 } else { stalled + 1 };
        previous = best.bound;
        if stalled == STALLED_ROUNDS || best.bound >= problem.scaled(search.cutoff()) {
            break;
        }
        let support = graph.support(&dual.master.edge_values());
        let sets = capacity::separate(problem.instance, &support, Effort::Exhaustive, CUTS_PER_ROUND);
        if sets.is_empty() {
            break;
        }
        dual.master.add_rows(sets.iter().map(|set| graph.capacity_cut(&set.customers)).collect());
    }
    let w = dual.master.edge_values();
    let theta = best.bound - w.iter().zip(problem.edge_costs()).map(|(x, cost)| x * cost).sum::<f64>();
    Ok(LagrangianDual {
        optimum: Point { w, theta },
        binding_cuts: dual.master.binding_cuts(&best.multipliers),
        alpha: dual.master.alpha(&best.multipliers),
        bound: best.bound,
    })
}

struct Dual<'a> {
    search: &'a Search<'a>,
    problem: Problem<'a>,
    master: Master,
    polytope: &'a mut Polytope,
    by_arcs: bool,
}

impl Generation for Dual<'_> {
    type Error = Halt;

    fn solve_master(&mut self) -> Result<(f64, Vec<f64>), Halt> {
        let status = self.master.lp.solve(self.search.budget)?;
        if status == Status::Optimal && self.master.purge() {
            return self.solve_master();
        }
        let lp = &self.master.lp;
        match status {
            Status::Optimal => Ok((lp.objective(), self.master.duals())),
            Status::Stopped(stop) => Err(stop.into()),
            _ => Err(Error::Numerical { rows: lp.row_count(), columns: lp.column_count() }.into()),
        }
    }

    fn price(&mut self, gamma: &mut [f64]) -> Result<Priced, Halt> {
        let Self { master, polytope, .. } = self;
        let bound = master.constant(gamma) + polytope.support(&master.alpha(gamma), 1.0);
        self.problem.report(self.search, bound);
        // The first point has no multipliers, and comes before the master has duals.
        if self.by_arcs || gamma.is_empty() {
            return Ok(Priced::new(bound, false));
        }
        let (reduced_costs, mut paths) =
            (master.alpha(&master.duals()), polytope.shortest_paths(COLUMNS_PER_ROUND));
        paths.retain(|path| path.length(&reduced_costs, 1.0) < -tolerance::REDUCED_COST);
        Ok(Priced::new(bound, master.add_paths(paths) > 0))
    }

    fn is_close(&self, bound: f64, _value: f64) -> bool {
        bound >= self.problem.scaled(self.search.cutoff())
    }
}
