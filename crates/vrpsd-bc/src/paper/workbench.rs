//! The inner parts of `corner`, set up for benchmarks. Not part of the stable interface.

use corner_cuts::{Corner, ExplicitCorner, Point};
use lp_backend::{Budget, Column, Engine, Lp};
use vrpsd_model::Instance;

use super::corner::Root;
pub use super::corner::{CornerSeparator, RouteCorner};
use super::dual::{self, LagrangianDual};
use super::polytope::Polytope;
pub use crate::edges::Separator;
use crate::edges::{Graph, Problem};
use crate::search::Search;
use crate::settings::{RayScan, Settings};

/// An instance with its Lagrangian dual solved. Every method panics where the solver would fail.
pub struct Workbench<'a> {
    graph: Graph<'a>,
    polytope: Polytope,
    dual: LagrangianDual,
}

impl<'a> Workbench<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (settings, budget) = (Settings::default(), Budget::unlimited());
        let search = Search::new(instance, &settings, &budget, &|_| {});
        crate::heuristic::first_run(&search);
        let graph = Graph::new(Problem::new(instance, search.cutoff()));
        let mut polytope = build_network(&graph.problem);
        let dual =
            dual::solve(&search, &graph, &mut polytope, &settings.paper).expect("the dual has a solution");
        Self { graph, polytope, dual }
    }

    /// α̂.
    pub fn alpha(&self) -> &[f64] {
        &self.dual.alpha
    }

    pub fn build_network(&self) -> impl Sized {
        build_network(&self.graph.problem)
    }

    /// One shortest path under α̂, as in pricing.
    pub fn price(&mut self) -> f64 {
        self.polytope.solve(&self.dual.alpha, 1.0)
    }

    /// The shortest-path tree under α̂, with the tables for scanning its rays, on every edge.
    pub fn corner(&self, scan: RayScan) -> RouteCorner {
        let mut corner = RouteCorner::new(&self.polytope, self.alpha(), Root::Source, scan);
        corner.activate(&vec![1.0; self.alpha().len()]);
        corner
    }

    /// The same corner with every ray stored.
    pub fn explicit_corner(&self) -> ExplicitCorner {
        let corner = self.corner(RayScan::Sweep);
        ExplicitCorner::new(corner.apex(), corner.all_rays())
    }

    /// Algorithm 1 on that corner, with no ray yet.
    pub fn separator(&self, engine: Engine) -> CornerSeparator {
        CornerSeparator::new(
            engine,
            &self.polytope,
            self.alpha(),
            &self.dual.optimum,
            Root::Source,
            RayScan::Sweep,
        )
        .expect("the engine is built")
    }

    /// The edge variables and θ, with the degree constraints and the dual's capacity cuts, solved.
    pub fn master(&self, engine: Engine) -> Lp {
        let problem = self.graph.problem;
        let mut columns = vec![Column::new(0.0, 0.0, 0.0); problem.theta(0)];
        for (u, v, edge) in self.graph.edges() {
            let upper = if u == 0 { 2.0 } else { 1.0 };
            columns[edge] = Column::new(problem.scaled(problem.instance.distance(u, v)), 0.0, upper);
        }
        columns.push(Column::non_negative(1.0, Vec::new()));
        let mut lp = Lp::new(engine).expect("the engine is built");
        lp.set_scaling(false);
        lp.add_columns(&columns);
        lp.add_rows(&[self.graph.degree_rows(), self.dual.binding_cuts.clone()].concat());
        lp.solve(&Budget::unlimited()).expect("the master has a solution");
        lp
    }

    /// The first `count` points that Algorithm 2 separates, starting from [`Self::master`].
    pub fn candidates(&self, count: usize) -> Vec<Point> {
        let (mut lp, mut separator) = (self.master(Engine::default()), self.separator(Engine::default()));
        let next = |_| {
            let (theta, w) = lp.values().split_last().expect("θ is a column");
            let (point, mut cuts) = (Point { w: w.to_vec(), theta: *theta }, Vec::new());
            separator
                .separate(&point.w, point.theta, &Budget::unlimited(), &mut cuts)
                .expect("the CGLP solves");
            lp.add_rows(&cuts.iter().map(|cut| self.graph.benders_row(cut)).collect::<Vec<_>>());
            lp.solve(&Budget::unlimited()).expect("the master has a solution");
            point
        };
        (0..count).map(next).collect()
    }
}

fn build_network(problem: &Problem) -> Polytope {
    Polytope::new(problem, usize::MAX).expect("the instance has a network")
}
