//! A validated instance, and the cost of a route in it.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::law::{self, DemandLaw};

/// The most vertices an instance may have; its distance matrix then takes 200 MB.
pub const MAX_VERTICES: usize = 5000;
/// The largest capacity, mean demand or standard deviation.
pub const MAX_DEMAND: f64 = 1e9;
/// The largest distance.
pub const MAX_DISTANCE: f64 = 1e12;
/// The smallest capacity.
pub(crate) const MIN_CAPACITY: f64 = 1e-6;

/// Numbers that differ by this share are one number, computed in two ways.
const ROUNDING_TOLERANCE: f64 = 1e-13;
/// Expected failures are tabulated for whole loads below this.
const TABULATED_LOADS: usize = 1 << 15;

/// How many routes a solution has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fleet {
    /// Exactly this many, each with at least one customer.
    Exactly(usize),
    /// Any number.
    Free,
}

impl Fleet {
    /// The number of routes, if every solution has the same.
    pub fn fixed_size(self) -> Option<usize> {
        match self {
            Self::Exactly(vehicles) => Some(vehicles),
            Self::Free => None,
        }
    }
}

impl fmt::Display for Fleet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(vehicles) => vehicles.fmt(f),
            Self::Free => f.pad("free"),
        }
    }
}

/// Why some data do not make an instance.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// There is no customer, or there are too many.
    #[error("an instance has 2 to {MAX_VERTICES} vertices, the depot included, not {0}")]
    VertexCount(usize),
    /// A list does not have one entry for each vertex.
    #[error("expected {expected} {what}, one for each vertex, but found {found}")]
    Length {
        /// What the list holds.
        what: &'static str,
        /// The number of vertices.
        expected: usize,
        /// The length of the list.
        found: usize,
    },
    /// A number is not finite, or lies outside its range.
    #[error("{what} must be between {min} and {max}, not {value}")]
    Range {
        /// What the number stands for.
        what: String,
        /// The number.
        value: f64,
        /// The least value allowed.
        min: f64,
        /// The greatest value allowed.
        max: f64,
    },
    /// The distance between two vertices depends on the direction.
    #[error("distances must be symmetric, but they differ between vertices {0} and {1}")]
    Asymmetric(usize, usize),
    /// Vertex 0 has a mean or a variance.
    #[error("the depot must have no demand")]
    DepotDemand,
}

pub(crate) fn check_range(
    value: f64,
    min: f64,
    max: f64,
    what: impl FnOnce() -> String,
) -> Result<(), ModelError> {
    if (min..=max).contains(&value) {
        Ok(())
    } else {
        Err(ModelError::Range { what: what(), value, min, max })
    }
}

pub(crate) fn nearly_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING_TOLERANCE * a.abs().max(b.abs())
}

/// A depot (vertex 0), customers with random demands, symmetric distances and a fleet of equal vehicles.
///
/// Distances may be zero and may break the triangle inequality. A valid instance may be infeasible.
/// Clones share the distance matrix.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    name: String,
    distances: Arc<[f64]>,
    means: Vec<f64>,
    normal_variances: Vec<f64>,
    capacity: f64,
    law: DemandLaw,
    fleet: Fleet,
    coordinates: Option<Vec<[f64; 2]>>,
    labels: Option<Vec<String>>,
    // The rest follows from the above; see `derive`.
    variances: Vec<f64>,
    dispersion: Option<f64>,
    /// The variance and the expected failures of each whole mean load.
    failure_table: Arc<[(f64, f64)]>,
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
        mut distance: impl FnMut(usize, usize) -> f64,
        means: Vec<f64>,
        capacity: f64,
    ) -> Result<Self, ModelError> {
        let n = means.len();
        if !(2..=MAX_VERTICES).contains(&n) {
            return Err(ModelError::VertexCount(n));
        }
        check_range(capacity, MIN_CAPACITY, MAX_DEMAND, || "the capacity".into())?;
        check_demands("mean demand", &means, MAX_DEMAND)?;
        let mut distances: Arc<[f64]> = std::iter::repeat_n(0.0, n * n).collect();
        let matrix = Arc::make_mut(&mut distances);
        for u in 0..n {
            for v in u + 1..n {
                let length = distance(u, v);
                check_range(length, 0.0, MAX_DISTANCE, || {
                    format!("the distance between vertices {u} and {v}")
                })?;
                (matrix[u * n + v], matrix[v * n + u]) = (length, length);
            }
        }
        let instance = Self {
            name: String::new(),
            distances,
            normal_variances: means.clone(),
            means,
            capacity,
            law: DemandLaw::Normal,
            fleet: Fleet::Free,
            coordinates: None,
            labels: None,
            variances: Vec::new(),
            dispersion: None,
            failure_table: Arc::default(),
        };
        Ok(instance.derive())
    }

    /// Sets the demand law.
    #[must_use]
    pub fn with_law(self, law: DemandLaw) -> Self {
        Self { law, ..self }.derive()
    }

    /// Sets the variances that apply under the normal law, the depot's 0 first.
    pub fn with_variances(self, variances: Vec<f64>) -> Result<Self, ModelError> {
        check_length("variances", self.vertex_count(), variances.len())?;
        check_demands("variance", &variances, MAX_DEMAND * MAX_DEMAND)?;
        Ok(Self { normal_variances: variances, ..self }.derive())
    }

    /// Sets the number of routes.
    #[must_use]
    pub fn with_fleet(self, fleet: Fleet) -> Self {
        Self { fleet, ..self }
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

    fn derive(mut self) -> Self {
        self.variances = match self.law {
            DemandLaw::Normal => self.normal_variances.clone(),
            DemandLaw::Poisson => self.means.clone(),
            DemandLaw::Fixed => vec![0.0; self.vertex_count()],
        };
        let first = self.customers().find(|&v| self.means[v] > 0.0);
        let ratio = first.map_or(0.0, |v| self.variances[v] / self.means[v]);
        let shared = self.customers().all(|v| nearly_equal(self.variances[v], ratio * self.means[v]));
        self.dispersion = (shared && ratio.is_finite()).then_some(ratio);

        let loads =
            if self.dispersion.is_some() { TABULATED_LOADS.min(2 * self.capacity as usize + 1) } else { 0 };
        self.failure_table = (0..loads)
            .map(|load| (load as f64, ratio * load as f64))
            .map(|(mean, variance)| (variance, self.law.expected_failures(mean, variance, self.capacity)))
            .collect();
        self
    }

    /// The name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of vertices, the depot included.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.means.len()
    }

    /// The number of edges of the complete graph; see [`edge_index`](crate::edge_index).
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.vertex_count() * (self.vertex_count() - 1) / 2
    }

    /// Every vertex but the depot.
    #[inline]
    pub fn customers(&self) -> Range<usize> {
        1..self.vertex_count()
    }

    /// The distance between two vertices.
    #[inline]
    pub fn distance(&self, u: usize, v: usize) -> f64 {
        debug_assert!(v < self.vertex_count());
        self.distances[u * self.vertex_count() + v]
    }

    /// The distances from `u` to every vertex.
    #[inline]
    pub fn distances_from(&self, u: usize) -> &[f64] {
        &self.distances[u * self.vertex_count()..][..self.vertex_count()]
    }

    /// The mean demand of a vertex.
    #[inline]
    pub fn mean(&self, v: usize) -> f64 {
        self.means[v]
    }

    /// The variance of a vertex's demand: its mean under the Poisson law, and 0 under the fixed one.
    #[inline]
    pub fn variance(&self, v: usize) -> f64 {
        self.variances[v]
    }

    /// The capacity C of a vehicle.
    #[inline]
    pub fn capacity(&self) -> f64 {
        self.capacity
    }

    /// The demand law.
    #[inline]
    pub fn law(&self) -> DemandLaw {
        self.law
    }

    /// The number of routes.
    #[inline]
    pub fn fleet(&self) -> Fleet {
        self.fleet
    }

    /// Where each vertex is drawn, if that is known.
    pub fn coordinates(&self) -> Option<&[[f64; 2]]> {
        self.coordinates.as_deref()
    }

    /// What a vertex is called, if the vertices have names.
    pub fn label(&self, v: usize) -> Option<&str> {
        Some(self.labels.as_ref()?.get(v)?)
    }

    /// The ratio of variance to mean, if all customers share it. The recourse at a stop then depends only
    /// on the stop and the mean load so far, which is the paper's Assumption (⋆).
    #[inline]
    pub fn dispersion(&self) -> Option<f64> {
        self.dispersion
    }

    /// The largest mean load of a route: the capacity, plus a tolerance for rounding in sums.
    #[inline]
    pub fn load_limit(&self) -> f64 {
        law::load_limit(self.capacity)
    }

    /// Whether one route may have this mean load.
    #[inline]
    pub fn fits(&self, load: f64) -> bool {
        load <= self.load_limit()
    }

    /// ⌈load / capacity⌉, and at least 1.
    #[inline]
    pub fn vehicles_needed(&self, load: f64) -> usize {
        law::certain_failures(load, self.capacity) as usize + 1
    }

    /// The expected number of failures while serving a total demand with these moments:
    /// g = Σ_{t ≥ 1} P(demand > tC).
    ///
    /// It is accurate to about 1e-12, and exactly 0 below about 1e-15. Up to the capacity it rises with
    /// both arguments. Only the normal law reads `variance`.
    #[inline]
    pub fn expected_failures(&self, mean: f64, variance: f64) -> f64 {
        let whole = mean as u32;
        match self.failure_table.get(whole as usize) {
            Some(&(tabulated, failures)) if f64::from(whole) == mean && tabulated == variance => failures,
            _ => self.law.expected_failures(mean, variance, self.capacity),
        }
    }

    /// The mean load of some customers.
    pub fn load(&self, customers: &[usize]) -> f64 {
        customers.iter().fold(0.0, |load, &v| load + self.means[v])
    }

    /// The mean load of all customers together.
    pub fn total_load(&self) -> f64 {
        self.means.iter().sum()
    }

    /// The probability that the total demand of a route exceeds the capacity.
    pub fn failure_probability(&self, route: &[usize]) -> f64 {
        let variance = route.iter().map(|&v| self.variances[v]).sum();
        self.law.overflow_probability(self.load(route), variance, self.capacity)
    }

    /// The length of a route, from the depot and back to it.
    pub fn travel_cost(&self, route: &[usize]) -> f64 {
        let (length, last) = route.iter().fold((0.0, 0), |(length, u), &v| (length + self.distance(u, v), v));
        length + self.distance(last, 0)
    }

    /// The expected length of the trips to the depot that failures cause, driving in the order given.
    pub fn recourse_cost(&self, route: &[usize]) -> f64 {
        self.recourse_along(route.iter())
    }

    /// The [recourse](Self::recourse_cost) of a route driven from its last customer to its first.
    pub fn reverse_recourse_cost(&self, route: &[usize]) -> f64 {
        self.recourse_along(route.iter().rev())
    }

    fn recourse_along<'a>(&self, stops: impl Iterator<Item = &'a usize>) -> f64 {
        let (mut mean, mut variance, mut failures_before, mut cost) = (0.0, 0.0, 0.0, 0.0);
        for &v in stops {
            mean += self.means[v];
            variance += self.variances[v];
            let failures = self.expected_failures(mean, variance);
            cost += 2.0 * self.distance(0, v) * (failures - failures_before);
            failures_before = failures;
        }
        cost
    }
}

fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), ModelError> {
    if expected == found { Ok(()) } else { Err(ModelError::Length { what, expected, found }) }
}

fn check_demands(what: &str, values: &[f64], max: f64) -> Result<(), ModelError> {
    for (v, &value) in values.iter().enumerate() {
        check_range(value, 0.0, max, || format!("the {what} of vertex {v}"))?;
    }
    if values[0] == 0.0 { Ok(()) } else { Err(ModelError::DepotDemand) }
}
