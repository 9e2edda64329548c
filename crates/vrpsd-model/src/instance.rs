//! A validated instance, made of distances, demands, vehicles and a recourse policy.

mod demands;
mod distances;
mod error;
mod fleet;

use std::ops::Range;
use std::sync::Arc;

pub use demands::DemandLaw;
pub(crate) use demands::variance;
use demands::{Demands, check_demands};
use distances::Distances;
pub use error::ModelError;
use error::check_length;
pub(crate) use error::check_range;
pub use fleet::Fleet;
use fleet::Vehicles;
pub(crate) use fleet::{certain_failures, load_limit};

use crate::recourse::{Failures, Recourse, Restocking};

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

/// A depot (vertex 0), customers with random demands, distances, a fleet of equal vehicles and a recourse policy.
///
/// Distances may be zero and may break the triangle inequality. A valid instance may be infeasible.
/// Clones share the distance matrix.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    name: String,
    distances: Distances,
    demands: Demands,
    vehicles: Vehicles,
    pub(crate) recourse: Recourse,
    coordinates: Option<Vec<[f64; 2]>>,
    labels: Option<Vec<String>>,
    // These follow from the above.
    pub(crate) failures: Failures,
    pub(crate) restocking: Option<Arc<Restocking>>,
}

impl Instance {
    /// An instance with symmetric distances, a free fleet, classical recourse, and normal demands whose
    /// variances equal their means.
    ///
    /// Index 0 is the depot, whose mean is 0. The diagonal of `distances` is ignored.
    pub fn new(distances: Vec<Vec<f64>>, means: Vec<f64>, capacity: f64) -> Result<Self, ModelError> {
        let n = means.len();
        check_length("rows of distances", n, distances.len())?;
        distances.iter().try_for_each(|row| check_length("distances in each row", n, row.len()))?;
        let instance = Self::from_fn(|u, v| distances[u][v], means, capacity)?;
        let differ = |u: usize, v: usize| {
            !(distances[v][u].is_finite() && nearly_equal(distances[u][v], distances[v][u]))
        };
        match (0..n).flat_map(|v| (0..v).map(move |u| (u, v))).find(|&(u, v)| differ(u, v)) {
            Some((u, v)) => Err(ModelError::Asymmetric(u, v)),
            None => Ok(instance),
        }
    }

    /// Like [`new`](Self::new), asking `distance(u, v)` once for each pair u < v.
    pub fn from_fn(
        mut distance: impl FnMut(usize, usize) -> f64,
        means: Vec<f64>,
        capacity: f64,
    ) -> Result<Self, ModelError> {
        Self::from_pairs(|u, v| [distance(u, v); 2], means, capacity)
    }

    /// Like [`from_fn`](Self::from_fn) for distances that may be asymmetric, asking for each direction.
    pub fn directed(
        mut distance: impl FnMut(usize, usize) -> f64,
        means: Vec<f64>,
        capacity: f64,
    ) -> Result<Self, ModelError> {
        Self::from_pairs(|u, v| [distance(u, v), distance(v, u)], means, capacity)
    }

    fn from_pairs(
        both_ways: impl FnMut(usize, usize) -> [f64; 2],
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
            distances: Distances::new(n, both_ways)?,
            demands: Demands::new(means),
            vehicles: Vehicles::new(capacity, n),
            recourse: Recourse::Classical,
            restocking: None,
            failures: Failures::default(),
            coordinates: None,
            labels: None,
        };
        Ok(instance.derived())
    }

    /// Brings the costs and the policy up to date with the other parts.
    pub(crate) fn derived(mut self) -> Self {
        self.demands.derive();
        self.distances.set_costs(self.vehicles.cost, self.recourse);
        self.failures = Failures::new(&self, self.distances.shortest);
        self.restocking = (self.recourse == Recourse::Restocking).then(|| Arc::new(Restocking::new(&self)));
        self
    }

    /// Whether routes are as in the paper, whatever the fleet: classical recourse for independent demands,
    /// symmetric distances, and no limit on the length.
    pub fn has_plain_routes(&self) -> bool {
        matches!(self.structure(), crate::Structure::Moments)
            && self.is_symmetric()
            && self.max_length().is_none()
    }

    /// The first thing that the model of Ota, Fukasawa and Kazachkov does not have, by name.
    pub fn beyond_the_paper(&self) -> Option<&'static str> {
        let features = [
            (self.recourse != Recourse::Classical, "restocking"),
            (self.law() == DemandLaw::Scenarios, "scenario demands"),
            (!self.is_symmetric(), "asymmetric distances"),
            (self.max_length().is_some(), "a limit on the length of a route"),
            (matches!(self.fleet(), Fleet::AtMost(_)), "a fleet of at most so many vehicles"),
            (self.vehicle_cost() > 0.0, "a cost for each vehicle"),
        ];
        features.into_iter().find_map(|(present, name)| present.then_some(name))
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
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.distances.size
    }

    /// The number of edges of the complete graph; see [`edge_index`](crate::edge_index).
    pub fn edge_count(&self) -> usize {
        self.vertex_count() * (self.vertex_count() - 1) / 2
    }

    /// Every vertex but the depot.
    #[inline]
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
