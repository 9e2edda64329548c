//! The vehicles: how many there are, and what one can carry.

use std::fmt;

use super::Instance;

/// A load may exceed the capacity by this share of it. That absorbs the rounding in a sum of thousands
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Vehicles {
    pub capacity: f64,
    pub fleet: Fleet,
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

    /// The number of routes.
    pub fn fleet(&self) -> Fleet {
        self.vehicles.fleet
    }

    /// The fewest and the most routes of a solution, by the fleet and the total load.
    pub fn route_range(&self) -> (usize, usize) {
        match self.fleet() {
            Fleet::Exactly(vehicles) => (vehicles, vehicles),
            Fleet::Free => (self.vehicles_needed(self.total_load()), self.customers().len()),
        }
    }

    /// The capacity C of a vehicle.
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
