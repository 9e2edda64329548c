//! The instance as the LPs see it: in units that suit their tolerances.

use vrpsd_model::Instance;

use super::tolerance;
use crate::search::Search;
use crate::units::Units;

/// The cutoff is scaled to between one and two times this for each vertex.
const COST_PER_VERTEX: f64 = 32.0;
/// Up to this many vertices, even an LP with every edge or many routes is faster on a dense tableau.
const SMALL_VERTICES: usize = 55;

#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub instance: &'a Instance,
    pub(crate) units: Units,
}

impl<'a> Problem<'a> {
    /// The problem of beating `cutoff`, which must be positive.
    pub fn new(instance: &'a Instance, cutoff: f64) -> Self {
        Self { instance, units: Units::new(cutoff, COST_PER_VERTEX * instance.vertex_count() as f64, 2.0) }
    }

    /// Whether the LPs of the root suit a dense tableau.
    pub fn is_small(&self) -> bool {
        self.instance.vertex_count() <= SMALL_VERTICES
    }

    pub fn scaled(&self, cost: f64) -> f64 {
        self.units.scaled(cost)
    }

    /// An LP's optimum as a bound in the instance's units.
    pub fn bound(&self, optimum: f64) -> f64 {
        self.units.unscaled(optimum - tolerance::LP_ERROR * self.instance.vertex_count() as f64)
    }

    /// Tells the search of an LP's optimum, unless the cutoff has left these units behind.
    pub(crate) fn report(&self, search: &Search, optimum: f64) {
        if self.units.suit(search.cutoff()) {
            search.raise_bound(self.bound(optimum));
        }
    }

    /// The cost of each edge.
    pub fn edge_costs(&self) -> Vec<f64> {
        self.edges().map(|(u, v)| self.scaled(self.instance.edge_cost(u, v))).collect()
    }

    /// The ends of every edge, in the order of [`vrpsd_model::edge_index`].
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        self.instance.customers().flat_map(|v| (0..v).map(move |u| (u, v)))
    }

    /// The expected recourse of a path, driven the cheaper way.
    pub fn recourse(&self, path: &[usize]) -> f64 {
        self.scaled(self.instance.recourse_cost(path).min(self.instance.reverse_recourse_cost(path)))
    }

    /// The fewest and the most routes of a solution.
    pub fn route_range(&self) -> (f64, f64) {
        let (fewest, most) = self.instance.route_range();
        (fewest as f64, most as f64)
    }

    pub fn vehicles_needed(&self, customers: &[usize]) -> usize {
        self.instance.vehicles_needed(self.instance.load(customers))
    }

    /// The master's variable θ′_v, which follows those of the edges. For the depot it is their sum θ.
    pub fn theta(&self, v: usize) -> usize {
        self.instance.edge_count() + v
    }
}
