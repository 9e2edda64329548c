//! The Benders' cuts of Appendix E, with Fischetti's normalisation.

use corner_cuts::{Cut, NormalisedBenders, Point, PolarError, Ray, Subproblem, SubproblemColumn};
use lp_backend::{Budget, Engine};
use rustc_hash::FxHashSet;

use super::polytope::{Path, Polytope};
use crate::edges::{Problem, Separator};

/// The normal's coefficients sum to one, so reduced costs are small; the engines resolve no less than this.
const REDUCED_COST: f64 = 1e-8;

/// The flow polytope is held by its paths, which are priced as they are needed.
pub struct NormalisedSeparator {
    polytope: Polytope,
    benders: NormalisedBenders,
    known: FxHashSet<Vec<usize>>,
}

impl NormalisedSeparator {
    pub fn new(engine: Engine, problem: &Problem, mut polytope: Polytope) -> Result<Self, PolarError> {
        polytope.solve(&problem.edge_costs(), 1.0);
        let columns = polytope.shortest_paths(usize::MAX).into_iter().map(column).collect();
        let subproblem =
            Subproblem { columns, own_rows: vec![problem.route_range()], dimension: polytope.edge_count() };
        Ok(Self {
            benders: NormalisedBenders::new(engine, &subproblem)?,
            polytope,
            known: FxHashSet::default(),
        })
    }
}

impl Separator for NormalisedSeparator {
    fn family(&self) -> &'static str {
        "benders"
    }

    fn separate(
        &mut self,
        x: &[f64],
        theta: f64,
        budget: &Budget,
        cuts: &mut Vec<Cut>,
    ) -> Result<usize, PolarError> {
        let price = |polytope: &mut Polytope, alpha: &[f64], alpha0: f64, fleet_dual: &[f64]| {
            polytope.solve(alpha, alpha0);
            let improves = |path: &Path| {
                path.length(alpha, alpha0) < fleet_dual[0] - REDUCED_COST
                    && self.known.insert(path.edges.clone())
            };
            polytope.shortest_paths(usize::MAX).into_iter().filter(improves).map(column).collect()
        };
        let candidate = Point { w: x.to_vec(), theta };
        cuts.extend(self.benders.separate_with_pricing(&mut self.polytope, &candidate, budget, price)?);
        Ok(0)
    }
}

fn column(path: Path) -> SubproblemColumn {
    let Ray { w: linking, theta: cost } =
        Ray::new(path.edges.into_iter().map(|edge| (edge, 1.0)), path.recourse);
    SubproblemColumn { cost, lower: 0.0, upper: f64::INFINITY, linking, own: vec![(0, 1.0)] }
}
