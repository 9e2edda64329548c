//! Convex hulls of mixed-integer sets, known by optimising over them.

mod annealing;
mod branching;
mod knapsack;
mod network;
mod oracle;
mod step;
#[cfg(test)]
mod tests;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

pub(crate) use branching::improve;
pub(crate) use knapsack::Knapsack;
use lp_backend::{Budget, Engine, Mip};
pub(crate) use network::Flows;
pub(crate) use oracle::UserHull;
pub use oracle::{Minimum, Oracle};
pub(crate) use step::common_divisor;

use crate::{Cone, Error};

/// The nonzeros of a point or a ray, in order of index.
pub(crate) type Nonzeros = Vec<(usize, f64)>;

/// What a search of a hull is for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    /// Points that cost this much or more are of no interest.
    pub ceiling: f64,
    /// Whether any cheaper point will do.
    pub any: bool,
}

impl Goal {
    pub const CHEAPEST: Self = Self { ceiling: f64::INFINITY, any: false };

    pub fn any_below(ceiling: f64) -> Self {
        Self { ceiling, any: true }
    }
}

/// What a search found.
#[derive(Clone, Debug, Default)]
pub(crate) struct Found {
    /// Points below the ceiling, the cheapest last.
    pub points: Vec<Nonzeros>,
    /// A direction in which the cost falls without end.
    pub ray: Option<Nonzeros>,
    /// No point costs less. This is proven, however the search ended, and every cut rests on it alone.
    pub bound: f64,
}

impl Found {
    fn bounded(points: Vec<Nonzeros>, bound: f64) -> Self {
        Self { points, ray: None, bound }
    }

    fn unbounded(ray: Option<Nonzeros>) -> Self {
        Self { points: Vec::new(), ray, bound: f64::NEG_INFINITY }
    }

    /// Each point with `true`, and then the ray with `false`.
    pub fn generators(self) -> impl Iterator<Item = (Nonzeros, bool)> {
        self.points.into_iter().map(|point| (point, true)).chain(self.ray.map(|ray| (ray, false)))
    }
}

/// A polyhedron over which a linear cost can be minimised.
pub(crate) trait Hull: Send + Sync + std::fmt::Debug {
    fn search(&self, costs: &[f64], goal: Goal) -> Result<Found, Error>;

    /// An optimal corner that lists its rays, where there is one.
    fn corner(&self, _costs: &[f64]) -> Option<Box<dyn Cone>> {
        None
    }

    /// A knapsack can be separated in a few of its variables, and the cut lifted to the rest.
    fn as_knapsack(&self) -> Option<&Knapsack> {
        None
    }

    /// Whether a search takes microseconds, and not a search tree.
    fn is_quick(&self) -> bool {
        true
    }
}

/// The hull of the solutions of `set`, whose costs play no part, by the fastest method that its rows allow.
/// Once `budget` is spent, its searches prove only weak bounds.
pub(crate) fn of(set: Mip, engine: Engine, budget: &Budget) -> Arc<dyn Hull> {
    if let Some(knapsack) = Knapsack::recognise(&set) {
        Arc::new(knapsack)
    } else if let Some(flows) = Flows::recognise(&set) {
        Arc::new(flows)
    } else {
        Arc::new(branching::Branching::new(set, engine, budget.clone()))
    }
}

pub(crate) fn nonzeros(values: impl IntoIterator<Item = f64>) -> Nonzeros {
    values.into_iter().enumerate().filter(|&(_, value)| value != 0.0).collect()
}

/// A hash from SipHash: faster functions collide on floats, which differ in their top bits only.
pub(crate) fn fingerprint(terms: &[(usize, f64)]) -> u64 {
    let bits: Vec<[u64; 2]> = terms.iter().map(|&(index, value)| [index as u64, value.to_bits()]).collect();
    BuildHasherDefault::<DefaultHasher>::default().hash_one(bits.as_flattened())
}
