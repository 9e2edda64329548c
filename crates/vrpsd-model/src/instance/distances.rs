//! The roads, and what driving on them costs.

use std::sync::Arc;

use super::error::{ModelError, check_range};
use super::{Instance, MAX_DISTANCE};

/// A square matrix, row by row.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Distances {
    pub size: usize,
    matrix: Arc<[f64]>,
    /// The least distance that is not zero.
    pub shortest: f64,
}

impl Distances {
    pub fn new(size: usize, mut distance: impl FnMut(usize, usize) -> f64) -> Result<Self, ModelError> {
        let mut matrix: Arc<[f64]> = std::iter::repeat_n(0.0, size * size).collect();
        let entries = Arc::make_mut(&mut matrix);
        for (u, v) in (0..size).flat_map(|u| (u + 1..size).map(move |v| (u, v))) {
            let length = distance(u, v);
            check_range(length, 0.0, MAX_DISTANCE, || format!("the distance between vertices {u} and {v}"))?;
            (entries[u * size + v], entries[v * size + u]) = (length, length);
        }
        let shortest = matrix.iter().copied().filter(|&length| length > 0.0).fold(MAX_DISTANCE, f64::min);
        Ok(Self { size, matrix, shortest })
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

    /// The distance from `v` to the depot and back, which is what a failure at `v` costs.
    #[inline]
    pub fn round_trip(&self, v: usize) -> f64 {
        self.distance(v, 0) + self.distance(0, v)
    }

    /// The length of a route, from the depot and back to it.
    pub fn travel_cost(&self, route: &[usize]) -> f64 {
        let (length, last) = route.iter().fold((0.0, 0), |(length, u), &v| (length + self.distance(u, v), v));
        length + self.distance(last, 0)
    }

    /// What going from `u` to `v` costs for sure: no [route costs](Self::route_cost) less than its arcs together.
    #[inline]
    pub fn arc_cost(&self, u: usize, v: usize) -> f64 {
        self.distance(u, v)
    }

    /// The [cost of an arc](Self::arc_cost) in its cheaper direction.
    #[inline]
    pub fn edge_cost(&self, u: usize, v: usize) -> f64 {
        self.distance(u, v)
    }
}
