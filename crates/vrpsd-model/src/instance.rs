//! A validated instance, made of distances, demands, vehicles and a recourse policy.

mod demands;
mod distances;
mod error;
mod fleet;

use std::ops::Range;

pub use demands::DemandLaw;
use demands::{Demands, check_demands};
use distances::Distances;
pub use error::ModelError;
use error::check_length;
pub(crate) use error::check_range;
pub use fleet::Fleet;
use fleet::Vehicles;
pub(crate) use fleet::{certain_failures, load_limit};

use crate::recourse::Failures;

/// The most vertices an instance may have; its distance matrix then takes 200 MB.
pub const MAX_VERTICES: usize = 5000;
/// The largest capacity, mean demand or standard deviation.
pub const MAX_DEMAND: f64 = 1e9;
/// The largest distance.
pub const MAX_DISTANCE: f64 = 1e12;
/// The smallest capacity.
pub(crate) const MIN_CAPACITY: f64 = 1e-6;

/// Whether two numbers are one, computed in two ways.
pub(crate) fn nearly_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-13 * a.abs().max(b.abs())
}

/// A depot (vertex 0), customers with random demands, symmetric distances and a fleet of equal vehicles.
///
/// Distances may be zero and may break the triangle inequality. A valid instance may be infeasible.
/// Clones share the distance matrix.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    name: String,
    distances: Distances,
    demands: Demands,
    vehicles: Vehicles,
    pub(crate) failures: Failures,
    coordinates: Option<Vec<[f64; 2]>>,
    labels: Option<Vec<String>>,
}

impl Instance {
    /// An instance with a free fleet and normal demands whose variances equal their means.
    ///
    /// Index 0 is the depot, whose mean is 0. The diagonal of `distances` is ignored.
    pub fn new(distances: Vec<Vec<f64>>, means: Vec<f64>, capacity: f64) -> Result<Self, ModelError> {
        let n = means.len();
        check_length("rows of distances", n, distances.len())?;
        distances.iter().try_for_each(|row| check_length("distances in each row", n, row.len()))?;
        let instance = Self::from_fn(|u, v| distances[u][v], means, capacity)?;
        let mut pairs = (0..n).flat_map(|v| (0..v).map(move |u| (u, v)));
        match pairs
            .find(|&(u, v)| !(distances[v][u].is_finite() && nearly_equal(distances[u][v], distances[v][u])))
        {
            Some((u, v)) => Err(ModelError::Asymmetric(u, v)),
            None => Ok(instance),
        }
    }

    /// Like [`new`](Self::new), asking `distance(u, v)` once for each pair u < v.
    pub fn from_fn(
        distance: impl FnMut(usize, usize) -> f64,
        means: Vec<f64>,
        capacity: f64,
    ) -> Result<Self, ModelError> {
        let n = means.len();
        if !(2..=MAX_VERTICES).contains(&n) {
            return Err(ModelError::VertexCount(n));
        }
        check_range(capacity, MIN_CAPACITY, MAX_DEMAND, || "the capacity".into())?;
        check_demands("mean demand", &means, MAX_DEMAND)?;
        let instance = Self {
            name: String::new(),
            distances: Distances::new(n, distance)?,
            demands: Demands::new(DemandLaw::Normal, means.clone(), means),
            vehicles: Vehicles { capacity, fleet: Fleet::Free },
            failures: Failures::default(),
            coordinates: None,
            labels: None,
        };
        Ok(instance.derived())
    }

    /// Brings the policy up to date with the other parts.
    fn derived(self) -> Self {
        Self { failures: Failures::new(&self, self.distances.shortest), ..self }
    }

    /// Sets the name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Sets where each vertex is drawn. Distances do not change.
    pub fn with_coordinates(self, coordinates: Vec<[f64; 2]>) -> Result<Self, ModelError> {
        check_length("points", self.vertex_count(), coordinates.len())?;
        for &value in coordinates.as_flattened() {
            check_range(value, -MAX_DISTANCE, MAX_DISTANCE, || "a coordinate".into())?;
        }
        Ok(Self { coordinates: Some(coordinates), ..self })
    }

    /// Sets what each vertex is called.
    pub fn with_labels(self, labels: Vec<String>) -> Result<Self, ModelError> {
        check_length("labels", self.vertex_count(), labels.len())?;
        Ok(Self { labels: Some(labels), ..self })
    }

    /// The name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of vertices, the depot included.
    pub fn vertex_count(&self) -> usize {
        self.distances.size
    }

    /// The number of edges of the complete graph; see [`edge_index`](crate::edge_index).
    pub fn edge_count(&self) -> usize {
        self.vertex_count() * (self.vertex_count() - 1) / 2
    }

    /// Every vertex but the depot.
    pub fn customers(&self) -> Range<usize> {
        1..self.vertex_count()
    }

    /// Where each vertex is drawn, if that is known.
    pub fn coordinates(&self) -> Option<&[[f64; 2]]> {
        self.coordinates.as_deref()
    }

    /// What a vertex is called, if the vertices have names.
    pub fn label(&self, v: usize) -> Option<&str> {
        Some(self.labels.as_ref()?.get(v)?)
    }
}
