//! The Benders' cuts of Appendix E, with Fischetti's normalisation.

use corner_cuts::{Cut, NormalisedBenders, Point, PolarError, Ray, Subproblem, SubproblemColumn};
use lp_backend::{Budget, Engine};
use rustc_hash::FxHashSet;

use crate::paper::network::{Network, Path};
use crate::paper::problem::Problem;

/// The normal's coefficients sum to one, so reduced costs are small; the engines resolve no less than this.
const REDUCED_COST: f64 = 1e-8;

/// The flow polytope is held by its paths, which are priced as they are needed.
pub struct NormalisedSeparator {
    network: Network,
    benders: NormalisedBenders,
    known: FxHashSet<Vec<usize>>,
}

impl NormalisedSeparator {
    pub fn new(engine: Engine, problem: &Problem, mut network: Network) -> Result<Self, PolarError> {
        network.solve(&problem.edge_costs(), 1.0);
        let columns = network.shortest_paths(usize::MAX).into_iter().map(column).collect();
        let subproblem =
            Subproblem { columns, own_rows: vec![problem.route_range()], dimension: network.edge_count() };
        Ok(Self {
            benders: NormalisedBenders::new(engine, &subproblem)?,
            network,
            known: FxHashSet::default(),
        })
    }

    pub fn separate(
        &mut self,
        x: &[f64],
        theta: f64,
        budget: &Budget,
        cuts: &mut Vec<Cut>,
    ) -> Result<(), PolarError> {
        let price = |network: &mut Network, alpha: &[f64], alpha0: f64, fleet_dual: &[f64]| {
            network.solve(alpha, alpha0);
            let improves = |path: &Path| {
                path.length(alpha, alpha0) < fleet_dual[0] - REDUCED_COST
                    && self.known.insert(path.edges.clone())
            };
            network.shortest_paths(usize::MAX).into_iter().filter(improves).map(column).collect()
        };
        let candidate = Point { w: x.to_vec(), theta };
        cuts.extend(self.benders.separate_with_pricing(&mut self.network, &candidate, budget, price)?);
        Ok(())
    }
}

fn column(path: Path) -> SubproblemColumn {
    let Ray { w: linking, theta: cost } =
        Ray::new(path.edges.into_iter().map(|edge| (edge, 1.0)), path.recourse);
    SubproblemColumn { cost, lower: 0.0, upper: f64::INFINITY, linking, own: vec![(0, 1.0)] }
}
