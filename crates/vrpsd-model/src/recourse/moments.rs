//! The classical policy for independent demands, whose failures follow from a mean and a variance.

use std::sync::Arc;

use super::tails::{NEGLIGIBLE_DEVIATIONS, negligible};
use crate::Instance;

/// Expected failures are tabulated for whole loads below this.
const TABULATED_LOADS: usize = 1 << 15;
/// A difference of two expectations that is below this share of them has lost too many digits.
const CANCELLATION: f64 = 1e-6;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Failures {
    /// Tails beyond this many standard deviations count as zero.
    pub(super) reach: f64,
    /// The variance and the expected failures of each whole mean load.
    table: Arc<[(f64, f64)]>,
}

impl Failures {
    pub fn new(instance: &Instance, shortest: f64) -> Self {
        // What is cut off, times the longest round trip, is below 1e-11 of the shortest distance.
        let longest = instance.customers().map(|v| instance.round_trip(v)).fold(shortest, f64::max);
        let reach = (2.0 * (1e10 * longest / shortest).ln()).sqrt().clamp(NEGLIGIBLE_DEVIATIONS, 37.0);
        let (law, capacity) = (instance.law(), instance.capacity());
        let table = instance.dispersion().into_iter().flat_map(|ratio| {
            let loads = (0..TABULATED_LOADS.min(2 * capacity as usize + 1)).map(|load| load as f64);
            loads.map(move |mean| (ratio * mean, law.expected_failures(mean, ratio * mean, capacity, reach)))
        });
        Self { reach, table: table.collect() }
    }

    /// Probabilities below this count as zero.
    pub(super) fn negligible(&self) -> f64 {
        negligible(self.reach)
    }
}

impl Instance {
    /// The expected number of failures while serving a total demand with these moments:
    /// g = Σ_{t ≥ 1} P(demand > tC).
    ///
    /// Its relative error is about 1e-10. It is exactly 0 where it is too small to matter even on the longest
    /// round trip, usually below 1e-15. Up to the capacity it rises with both arguments. Only the normal law
    /// reads `variance`. It gives the recourse only under [`Structure::Moments`](crate::Structure::Moments).
    #[inline]
    pub fn expected_failures(&self, mean: f64, variance: f64) -> f64 {
        let whole = mean as u32;
        match self.failures.table.get(whole as usize) {
            Some(&(tabulated, failures)) if f64::from(whole) == mean && tabulated == variance => failures,
            _ => self.law().expected_failures(mean, variance, self.capacity(), self.failures.reach),
        }
    }

    pub(super) fn recourse_by_moments(&self, stops: &[usize]) -> f64 {
        let (mut mean, mut variance, mut before, mut cost) = (0.0, 0.0, 0.0, 0.0);
        for &v in stops {
            let (own_mean, own_variance) = (self.mean(v), self.variance(v));
            let after_share =
                |share: f64| self.expected_failures(mean + share * own_mean, variance + share * own_variance);
            let after = after_share(1.0);
            let mut added = after - before;
            if added < CANCELLATION * after {
                // A tiny demand: take the slope over a wider step, on which the failures are still linear.
                let room = (mean / own_mean).min(variance / own_variance);
                let step = (0.1 * CANCELLATION * room).min(10.0 * CANCELLATION * after / added.abs());
                if step > 1.0 && step.is_finite() && variance > 0.0 {
                    added = (after_share(0.5 + step) - after_share(0.5 - step)) / (2.0 * step);
                }
            }
            cost += self.round_trip(v) * added;
            (mean, variance, before) = (mean + own_mean, variance + own_variance, after);
        }
        cost
    }
}
