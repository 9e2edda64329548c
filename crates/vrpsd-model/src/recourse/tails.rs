//! The expected number of failures g = Σ_{t ≥ 1} P(load > tC) under each law, with a small relative error.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use statrs::function::gamma::gamma_lr;

use crate::DemandLaw;
use crate::instance::{certain_failures, load_limit};

/// Tails beyond this many standard deviations are below 1e-15.
pub(super) const NEGLIGIBLE_DEVIATIONS: f64 = 8.0;

impl DemandLaw {
    /// Σ_{t ≥ 1} P(load > t · capacity), without the terms beyond `reach` standard deviations.
    #[inline]
    pub(super) fn expected_failures(self, mean: f64, variance: f64, capacity: f64, reach: f64) -> f64 {
        match self {
            Self::Normal if variance > 0.0 => normal_failures(mean, variance, capacity, reach),
            Self::Poisson if mean > 0.0 => poisson_failures(mean, capacity, reach),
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

/// About the normal tail beyond so many standard deviations.
pub(super) fn negligible(deviations: f64) -> f64 {
    (-0.5 * deviations * deviations).exp() / 12.0
}

/// E\[max(X − x, 0)\] for a normal X with mean 0.
pub(super) fn normal_loss(x: f64, deviation: f64) -> f64 {
    let z = x / deviation;
    deviation * (-0.5 * z * z).exp() / TAU.sqrt() - x * normal_tail(z)
}

/// P(Z > z) for a standard normal Z. The `erfc` of `statrs` is only good to 1e-10; this one is to an ulp.
#[inline]
fn normal_tail(z: f64) -> f64 {
    0.5 * libm::erfc(z * FRAC_1_SQRT_2)
}

#[inline]
fn normal_failures(mean: f64, variance: f64, capacity: f64, reach: f64) -> f64 {
    let room = capacity - mean;
    if room > 0.0 && room * room > reach * reach * variance {
        return 0.0;
    }
    let deviation = variance.sqrt();
    if deviation > 16.0 * capacity {
        return flat_normal_failures(-mean / deviation, capacity / deviation);
    }
    let reach = reach * deviation;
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

fn poisson_failures(mean: f64, capacity: f64, deviations: f64) -> f64 {
    let limit = load_limit(capacity);
    let reach = deviations * mean.sqrt();
    // The upper tail is heavier than a normal one; Bernstein's inequality gives the allowance.
    let largest = mean + reach + deviations * deviations / 3.0;
    let mut failures = ((mean - reach - 1.0) / limit).floor().max(0.0);
    let mut trip = failures + 1.0;
    let mut threshold = (trip * limit).floor();
    while threshold <= largest {
        // With a capacity below one, several trips share a threshold.
        let next_trip = ((threshold + 1.0) / limit).ceil().max(trip + 1.0);
        let tail = poisson_tail(threshold, mean);
        if tail < negligible(deviations) {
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
    let excess = (mean - shape) / shape;
    if shape < 500.0 || excess.abs() > 0.25 {
        return gamma_lr(shape, mean);
    }
    // Temme's uniform expansion (DLMF 8.12) keeps the digits and the speed that the series loses here.
    let eta = (2.0 * (excess - excess.ln_1p())).max(0.0).sqrt().copysign(excess);
    let z = eta * shape.sqrt();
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
                let failures = DemandLaw::Normal.expected_failures(mean, deviation * deviation, 10.0, 8.0);
                assert!((failures - terms.sum::<f64>()).abs() < 1e-12, "{mean} ± {deviation}");
            }
        }
    }

    #[test]
    fn negligible_risks_are_exactly_zero() {
        assert_eq!(DemandLaw::Normal.expected_failures(10.0, 10.0, 100.0, 8.0), 0.0);
        assert_eq!(DemandLaw::Poisson.expected_failures(10.0, 10.0, 100.0, 8.0), 0.0);
        assert_eq!(DemandLaw::Poisson.expected_failures(0.0, 0.0, 1.0, 8.0), 0.0);
        assert_eq!(DemandLaw::Fixed.expected_failures(0.1 + 0.2, 0.0, 0.3, 8.0), 0.0);
    }
}
