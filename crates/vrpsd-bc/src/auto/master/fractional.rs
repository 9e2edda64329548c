//! A solution of the master.

use super::Route;
use crate::separation::{EDGE_TOLERANCE, Support};

#[derive(Clone, Debug, Default)]
pub struct Fractional {
    /// The routes in use, the most used first.
    pub routes: Vec<(Route, f64)>,
    /// The flow on each edge in use, as `(u, v, flow)` with `u < v`.
    pub edges: Vec<(usize, usize, f64)>,
    /// The total of the columns that pay the toll.
    pub bare: f64,
}

impl Fractional {
    pub fn support(&self, vertex_count: usize) -> Support {
        Support::new(vertex_count, self.edges.iter().copied())
    }

    /// The routes that the edges form, if their flows are all whole numbers.
    pub fn integral_routes(&self, vertex_count: usize) -> Option<Vec<Vec<usize>>> {
        if self.edges.is_empty()
            || self.edges.iter().any(|edge| (edge.2 - edge.2.round()).abs() > 10.0 * EDGE_TOLERANCE)
        {
            return None;
        }
        let support = self.support(vertex_count);
        support.components(0.5).iter().map(|component| support.as_path(component, 0.5)).collect()
    }
}
