//! The vehicles: how many there are, what one costs, and what it can carry and drive.

use std::fmt;

use super::error::{ModelError, check_length, check_range};
use super::{Instance, MAX_DISTANCE};

/// A load or a length may exceed its limit by this share of it. That absorbs the rounding in a sum of thousands
/// of fractional means, and stays below one unit at the largest capacity.
const TOLERANCE: f64 = 1e-10;

/// How many routes a solution has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fleet {
    /// Exactly this many, each with at least one customer.
    Exactly(usize),
    /// Any number.
    Free,
    /// Any number up to this.
    AtMost(usize),
}

impl Fleet {
    /// The number of routes, if every solution has the same.
    pub fn fixed_size(self) -> Option<usize> {
        match self {
            Self::Exactly(vehicles) => Some(vehicles),
            _ => None,
        }
    }

    /// The most routes of a solution, if there is a limit.
    pub fn max_size(self) -> Option<usize> {
        match self {
            Self::Exactly(vehicles) | Self::AtMost(vehicles) => Some(vehicles),
            Self::Free => None,
        }
    }
}

impl fmt::Display for Fleet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(vehicles) => vehicles.fmt(f),
            Self::Free => f.pad("free"),
            Self::AtMost(vehicles) => write!(f, "at most {vehicles}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Vehicles {
    pub capacity: f64,
    fleet: Fleet,
    pub cost: f64,
    max_length: Option<f64>,
    service_times: Vec<f64>,
}

impl Vehicles {
    pub fn new(capacity: f64, vertices: usize) -> Self {
        Self { capacity, fleet: Fleet::Free, cost: 0.0, max_length: None, service_times: vec![0.0; vertices] }
    }
}

/// The largest load that counts as fitting.
#[inline]
pub(crate) fn load_limit(capacity: f64) -> f64 {
    capacity * (1.0 + TOLERANCE)
}

/// The number of trips to the depot that a known load forces.
#[inline]
pub(crate) fn certain_failures(load: f64, capacity: f64) -> f64 {
    let limit = load_limit(capacity);
    if load <= limit { 0.0 } else { (load / limit).ceil() - 1.0 }
}

impl Instance {
    /// Sets the number of routes.
    #[must_use]
    pub fn with_fleet(mut self, fleet: Fleet) -> Self {
        self.vehicles.fleet = fleet;
        self
    }

    /// Sets what each route costs for its vehicle, in units of distance.
    pub fn with_vehicle_cost(mut self, cost: f64) -> Result<Self, ModelError> {
        check_range(cost, 0.0, MAX_DISTANCE, || "the cost of a vehicle".into())?;
        self.vehicles.cost = cost;
        Ok(self.derived())
    }

    /// Limits each route's [planned length](Self::route_length).
    pub fn with_max_length(mut self, length: f64) -> Result<Self, ModelError> {
        check_range(length, 0.0, MAX_DISTANCE, || "the limit on a route's length".into())?;
        self.vehicles.max_length = Some(length);
        Ok(self)
    }

    /// Sets what a stop at each vertex adds to a route's length, but not to its cost. The depot's is ignored.
    pub fn with_service_times(mut self, mut times: Vec<f64>) -> Result<Self, ModelError> {
        check_length("service times", self.vertex_count(), times.len())?;
        times[0] = 0.0;
        times
            .iter()
            .try_for_each(|&time| check_range(time, 0.0, MAX_DISTANCE, || "a service time".into()))?;
        self.vehicles.service_times = times;
        Ok(self)
    }

    /// What each route costs for its vehicle.
    pub fn vehicle_cost(&self) -> f64 {
        self.vehicles.cost
    }

    /// The limit on a route's [planned length](Self::route_length), if there is one.
    #[inline]
    pub fn max_length(&self) -> Option<f64> {
        self.vehicles.max_length
    }

    /// What a stop at `v` adds to a route's length.
    #[inline]
    pub fn service_time(&self, v: usize) -> f64 {
        self.vehicles.service_times[v]
    }

    /// The planned length of a route: its travel and its service times, without trips to the depot on the way.
    pub fn route_length(&self, route: &[usize]) -> f64 {
        crate::recourse::along(route, |u, v| self.distance(u, v) + self.service_time(v))
    }

    /// Whether one route may have this planned length.
    #[inline]
    pub fn allows_length(&self, length: f64) -> bool {
        self.max_length().is_none_or(|limit| length <= limit * (1.0 + TOLERANCE))
    }

    /// The number of routes.
    #[inline]
    pub fn fleet(&self) -> Fleet {
        self.vehicles.fleet
    }

    /// The fewest and the most routes of a solution, by the fleet and the total load.
    pub fn route_range(&self) -> (usize, usize) {
        match self.fleet() {
            Fleet::Exactly(vehicles) => (vehicles, vehicles),
            fleet => {
                let most = fleet.max_size().unwrap_or(usize::MAX).min(self.customers().len());
                (self.vehicles_needed(self.total_load()), most)
            }
        }
    }

    /// The capacity C of a vehicle.
    #[inline]
    pub fn capacity(&self) -> f64 {
        self.vehicles.capacity
    }

    /// The largest mean load of a route: the capacity, plus a tolerance for rounding in sums.
    #[inline]
    pub fn load_limit(&self) -> f64 {
        load_limit(self.capacity())
    }

    /// Whether one route may have this mean load.
    #[inline]
    pub fn fits(&self, load: f64) -> bool {
        load <= self.load_limit()
    }

    /// ⌈load / capacity⌉, and at least 1.
    #[inline]
    pub fn vehicles_needed(&self, load: f64) -> usize {
        certain_failures(load, self.capacity()) as usize + 1
    }
}
