//! The roads, and what driving on them costs.

use std::sync::Arc;

use super::error::{ModelError, check_range};
use super::{Instance, MAX_DISTANCE, nearly_equal};
use crate::Recourse;
use crate::recourse::along;

/// Square matrices, row by row. The costs share the distances' memory wherever they equal them.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Distances {
    pub size: usize,
    matrix: Arc<[f64]>,
    arc_costs: Arc<[f64]>,
    edge_costs: Arc<[f64]>,
    symmetric: bool,
    /// The least distance that is not zero.
    pub shortest: f64,
}

impl Distances {
    /// Asks for the distances there and back, once for each pair u < v.
    pub fn new(size: usize, mut both_ways: impl FnMut(usize, usize) -> [f64; 2]) -> Result<Self, ModelError> {
        let mut matrix: Arc<[f64]> = std::iter::repeat_n(0.0, size * size).collect();
        let (entries, mut symmetric) = (Arc::make_mut(&mut matrix), true);
        for (u, v) in (0..size).flat_map(|u| (u + 1..size).map(move |v| (u, v))) {
            let [there, mut back] = both_ways(u, v);
            for length in [there, back] {
                check_range(length, 0.0, MAX_DISTANCE, || {
                    format!("the distance between vertices {u} and {v}")
                })?;
            }
            if nearly_equal(there, back) {
                back = there;
            } else {
                symmetric = false;
            }
            (entries[u * size + v], entries[v * size + u]) = (there, back);
        }
        let shortest = matrix.iter().copied().filter(|&length| length > 0.0).fold(MAX_DISTANCE, f64::min);
        Ok(Self { size, arc_costs: matrix.clone(), edge_costs: matrix.clone(), matrix, symmetric, shortest })
    }

    pub fn set_costs(&mut self, vehicle_cost: f64, recourse: Recourse) {
        let size = self.size;
        let table = |entry: &dyn Fn(usize, usize) -> f64| {
            (0..size * size).map(|at| entry(at / size, at % size)).collect()
        };
        let distance = |u: usize, v: usize| self.matrix[u * size + v];
        let arc_cost = |u: usize, v: usize| match recourse {
            _ if (u == 0) != (v == 0) => distance(u, v) + vehicle_cost / 2.0,
            Recourse::Classical => distance(u, v),
            Recourse::Restocking => distance(u, v).min(distance(u, 0) + distance(0, v)),
        };
        let plain = vehicle_cost == 0.0 && recourse == Recourse::Classical;
        self.arc_costs = if plain { self.matrix.clone() } else { table(&arc_cost) };
        self.edge_costs = if self.symmetric {
            self.arc_costs.clone()
        } else {
            table(&|u, v| arc_cost(u, v).min(arc_cost(v, u)))
        };
    }
}

impl Instance {
    /// The distance from `u` to `v`.
    #[inline]
    pub fn distance(&self, u: usize, v: usize) -> f64 {
        debug_assert!(v < self.vertex_count());
        self.distances.matrix[u * self.vertex_count() + v]
    }

    /// The distances from `u` to every vertex.
    #[inline]
    pub fn distances_from(&self, u: usize) -> &[f64] {
        &self.distances.matrix[u * self.vertex_count()..][..self.vertex_count()]
    }

    /// Whether every distance is the same both ways.
    #[inline]
    pub fn is_symmetric(&self) -> bool {
        self.distances.symmetric
    }

    /// The distance from `v` to the depot and back, which is what a failure at `v` costs.
    #[inline]
    pub fn round_trip(&self, v: usize) -> f64 {
        self.distance(v, 0) + self.distance(0, v)
    }

    /// The length of a route, from the depot and back to it.
    pub fn travel_cost(&self, route: &[usize]) -> f64 {
        along(route, |u, v| self.distance(u, v))
    }

    /// What going from `u` to `v` costs for sure: no [route costs](Self::route_cost) less than its arcs together.
    ///
    /// An arc at the depot bears half the cost of a vehicle. With restocking, an arc costs at most the way by the depot.
    #[inline]
    pub fn arc_cost(&self, u: usize, v: usize) -> f64 {
        self.distances.arc_costs[u * self.vertex_count() + v]
    }

    /// The [cost of an arc](Self::arc_cost) in its cheaper direction.
    #[inline]
    pub fn edge_cost(&self, u: usize, v: usize) -> f64 {
        self.distances.edge_costs[u * self.vertex_count() + v]
    }

    /// How much longer than the shorter of them are the direct way from `u` to `v`, and the way by the depot.
    #[inline]
    pub(crate) fn ways(&self, u: usize, v: usize) -> [f64; 2] {
        let detour = self.distance(u, 0) + self.distance(0, v) - self.distance(u, v);
        [(-detour).max(0.0), detour.max(0.0)]
    }

    /// How much of a route's planned length its arcs do not count.
    pub(crate) fn shortcuts(&self, route: &[usize]) -> f64 {
        if self.recourse() == Recourse::Classical { 0.0 } else { along(route, |u, v| self.ways(u, v)[0]) }
    }
}
