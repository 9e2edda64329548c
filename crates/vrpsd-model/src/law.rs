//! Demand laws, and the expected number of failures g = Σ_{t ≥ 1} P(load > tC) under each.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::fmt;

use statrs::function::gamma::gamma_lr;

/// A load may exceed the capacity by this share of it. That absorbs the rounding in a sum of thousands
/// of fractional means, and stays below one unit at the largest capacity.
pub(crate) const LOAD_TOLERANCE: f64 = 1e-10;

/// Tails beyond this many standard deviations are below 1e-15 and count as zero.
const NEGLIGIBLE_DEVIATIONS: f64 = 8.0;

/// The distribution of the customers' demands, which are independent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DemandLaw {
    /// Normal, with a variance for each customer (by default its mean).
    Normal,
    /// Poisson.
    Poisson,
    /// Always the mean: the plain capacitated vehicle routing problem.
    Fixed,
}

impl fmt::Display for DemandLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Normal => "normal",
            Self::Poisson => "poisson",
            Self::Fixed => "fixed",
        })
    }
}

impl DemandLaw {
    /// Σ_{t ≥ 1} P(load > t · capacity).
    #[inline]
    pub(crate) fn expected_failures(self, mean: f64, variance: f64, capacity: f64) -> f64 {
        match self {
            Self::Normal if variance > 0.0 => normal_failures(mean, variance, capacity),
            Self::Poisson if mean > 0.0 => poisson_failures(mean, capacity),
            _ => certain_failures(mean, capacity),
        }
    }

    /// P(load > capacity).
    pub(crate) fn overflow_probability(self, mean: f64, variance: f64, capacity: f64) -> f64 {
        match self {
            Self::Normal if variance > 0.0 => normal_tail((capacity - mean) / variance.sqrt()),
            Self::Poisson if mean > 0.0 => poisson_tail(load_limit(capacity).floor(), mean),
            _ => certain_failures(mean, capacity).min(1.0),
        }
    }
}

/// The largest load that counts as fitting.
#[inline]
pub(crate) fn load_limit(capacity: f64) -> f64 {
    capacity * (1.0 + LOAD_TOLERANCE)
}

/// The number of trips to the depot that a known load forces.
#[inline]
pub(crate) fn certain_failures(load: f64, capacity: f64) -> f64 {
    let limit = load_limit(capacity);
    if load <= limit { 0.0 } else { (load / limit).ceil() - 1.0 }
}

/// P(Z > z) for a standard normal Z. The `erfc` of `statrs` is only good to 1e-10; this one is to an ulp.
#[inline]
fn normal_tail(z: f64) -> f64 {
    0.5 * libm::erfc(z * FRAC_1_SQRT_2)
}

#[inline]
fn normal_failures(mean: f64, variance: f64, capacity: f64) -> f64 {
    let room = capacity - mean;
    if room > 0.0 && room * room > NEGLIGIBLE_DEVIATIONS.powi(2) * variance {
        return 0.0;
    }
    let deviation = variance.sqrt();
    if deviation > 16.0 * capacity {
        return flat_normal_failures(-mean / deviation, capacity / deviation);
    }
    let reach = NEGLIGIBLE_DEVIATIONS * deviation;
    let certain = if mean > reach { ((mean - reach) / capacity).ceil() - 1.0 } else { 0.0 };
    let mut failures = certain;
    let mut excess = (certain + 1.0) * capacity - mean;
    while excess <= reach {
        failures += normal_tail(excess / deviation);
        excess += capacity;
    }
    failures
}

/// Σ_{t ≥ 1} P(Z > z + t · step) by the Euler–Maclaurin formula, for steps too short to sum one by one.
#[cold]
fn flat_normal_failures(z: f64, step: f64) -> f64 {
    let (tail, density) = (normal_tail(z), (-0.5 * z * z).exp() / TAU.sqrt());
    let square = z * z;
    let corrections = step / 12.0 - step.powi(3) * (square - 1.0) / 720.0
        + step.powi(5) * (square * square - 6.0 * square + 3.0) / 30240.0;
    (density - z * tail) / step - 0.5 * tail + density * corrections
}

fn poisson_failures(mean: f64, capacity: f64) -> f64 {
    let limit = load_limit(capacity);
    let reach = NEGLIGIBLE_DEVIATIONS * mean.sqrt();
    // The upper tail is heavier than a normal one; Bernstein's inequality gives the allowance.
    let largest = mean + reach + NEGLIGIBLE_DEVIATIONS.powi(2) / 3.0;
    let mut failures = ((mean - reach - 1.0) / limit).floor().max(0.0);
    let mut trip = failures + 1.0;
    let mut threshold = (trip * limit).floor();
    while threshold <= largest {
        // With a capacity below one, several trips share a threshold.
        let next_trip = ((threshold + 1.0) / limit).ceil().max(trip + 1.0);
        let tail = poisson_tail(threshold, mean);
        if tail < 1e-15 {
            break;
        }
        failures += (next_trip - trip) * tail;
        trip = next_trip;
        threshold = (trip * limit).floor().max(threshold + 1.0);
    }
    failures
}

/// P(X > count) for a Poisson X, which is the regularised lower gamma function at `count + 1`.
fn poisson_tail(count: f64, mean: f64) -> f64 {
    let shape = count + 1.0;
    if shape < 500.0 {
        return gamma_lr(shape, mean);
    }
    // Temme's uniform expansion (DLMF 8.12) keeps the digits and the speed that the series loses here.
    let excess = (mean - shape) / shape;
    let eta = (2.0 * (excess - excess.ln_1p())).max(0.0).sqrt().copysign(excess);
    let z = eta * shape.sqrt();
    if z.abs() > NEGLIGIBLE_DEVIATIONS {
        return f64::from(z > 0.0);
    }
    let series = |terms: &[f64]| terms.iter().rev().fold(0.0, |sum, term| sum * eta + term);
    let c0 = series(&[-1. / 3., 1. / 12., -2. / 135., 1. / 864., 1. / 2835., -139. / 777600., 1. / 25515.]);
    let c1 = series(&[-1. / 540., -1. / 288., 1. / 378., -77. / 77760.]);
    let c2 = series(&[25. / 6048., -139. / 51840.]);
    normal_tail(-z) - (-0.5 * z * z).exp() / (TAU * shape).sqrt() * (c0 + (c1 + c2 / shape) / shape)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn normal_failures_equal_the_plain_sum() {
        assert!((normal_tail(1.0) - 0.158_655_253_931_457_05).abs() < 1e-16);
        for mean in [0.0, 3.0, 9.5, 10.0, 47.0, 300.0] {
            for deviation in [0.01, 1.0, 4.0, 30.0, 159.0, 161.0, 900.0] {
                let terms = (1..2000).rev().map(|t| normal_tail((f64::from(t) * 10.0 - mean) / deviation));
                let failures = DemandLaw::Normal.expected_failures(mean, deviation * deviation, 10.0);
                assert!((failures - terms.sum::<f64>()).abs() < 1e-12, "{mean} ± {deviation}");
            }
        }
    }

    #[test]
    fn poisson_failures_equal_the_mean_number_of_trips() {
        for capacity in [0.25, 1.0, 2.5, 14.0, 206.0, 498.0, 499.0, 1000.0, 20000.0] {
            for fill in [0.01, 0.5, 0.9, 0.95, 0.99, 1.0, 1.07, 3.0] {
                let mean: f64 = capacity * fill;
                // Weights relative to the mode need no factorials, so they keep their digits.
                let mode = mean as usize;
                let mut weights = vec![1.0; 2 * mode + 200];
                (mode + 1..weights.len()).for_each(|x| weights[x] = weights[x - 1] * mean / x as f64);
                (0..mode).rev().for_each(|x| weights[x] = weights[x + 1] * (x + 1) as f64 / mean);
                let trips = |x: usize| ((x as f64 / capacity).ceil() - 1.0).max(0.0);
                let total: f64 = weights.iter().enumerate().map(|(x, weight)| trips(x) * weight).sum();
                let expected = total / weights.iter().sum::<f64>();
                let failures = DemandLaw::Poisson.expected_failures(mean, mean, capacity);
                assert!((failures - expected).abs() < 1e-12, "{mean} in {capacity}: {failures} {expected}");
            }
        }
    }

    #[test]
    fn negligible_risks_are_exactly_zero() {
        assert_eq!(DemandLaw::Normal.expected_failures(10.0, 10.0, 100.0), 0.0);
        assert_eq!(DemandLaw::Poisson.expected_failures(10.0, 10.0, 100.0), 0.0);
        assert_eq!(DemandLaw::Poisson.expected_failures(0.0, 0.0, 1.0), 0.0);
        assert_eq!(DemandLaw::Fixed.expected_failures(0.1 + 0.2, 0.0, 0.3), 0.0);
    }
}
