//! Whether P-cuts and S-cuts are valid for an instance.
//!
//! Let g(S) be the expected number of failures while serving the set S. Suppose that g is
//! supermodular on the sets that fit a vehicle: a customer adds more failures to a larger set. Give
//! θ′_v the recourse that a solution really pays at v. A piece of a route then pays at least what it
//! would pay alone, which is all that both families of cuts claim.

use vrpsd_model::{DemandLaw, Instance, LoadGrid};

use crate::edges::problem::Problem;
use crate::edges::tolerance;

/// Checking every load of a finer grid would take too long.
const MAX_LOADS: usize = 1 << 16;
const BISECTIONS: usize = 100;

/// True only if g is supermodular, up to what the LP cannot resolve. Each test is sufficient; none is necessary.
pub fn is_established(Problem { instance, units }: Problem) -> bool {
    let longest = instance.customers().map(|v| instance.distance(0, v)).fold(0.0, f64::max);
    let rounding = tolerance::FAILURE_ROUNDING.min(units.unscaled(tolerance::RECOURSE_ROUNDING) / longest);
    match instance.law() {
        DemandLaw::Fixed => true,
        // g″(μ) is a sum of P(X = T − 1) − P(X = T) over thresholds T ≥ ⌊C⌋, and none is negative for μ ≤ T.
        DemandLaw::Poisson => instance.capacity().fract() == 0.0 || is_convex_on_grid(instance, rounding),
        DemandLaw::Normal => is_convex_on_grid(instance, rounding) || has_mild_variances(instance),
        _ => false,
    }
}

/// Under Assumption (⋆), g depends on the load alone, and rising increments make it supermodular.
fn is_convex_on_grid(instance: &Instance, rounding: f64) -> bool {
    let (Some(ratio), Some(grid)) = (instance.dispersion(), LoadGrid::exact(instance)) else { return false };
    let grid = grid.reduced();
    if grid.capacity() > MAX_LOADS {
        return false;
    }
    let mut means: Vec<f64> = (0..=grid.capacity()).map(|weight| grid.mean_load(weight)).collect();
    means.dedup();
    let failures: Vec<f64> =
        means.iter().map(|&mean| instance.expected_failures(mean, ratio * mean)).collect();
    failures.windows(3).all(|g| g[2] - g[1] >= g[1] - g[0] - rounding)
}

/// A test for normal demands with any variances.
///
/// Take a threshold, the room m left below it, the variance s, and two customers whose ratios of
/// variance to mean are r and r′. The mixed derivative of P(load > threshold) along the two is
///
/// ```text
/// w · (m − ρ + ρu² + κm(u² − 3) / s),   u = m / √s,   w = φ(u) / s^1.5,   ρ = (r + r′) / 2,   κ = rr′ / 4.
/// ```
///
/// The bracket is at least λ(m − δ), with λ = 1 − 3κ / s₀ and δ = ρ / λ, where s₀ is a floor on the
/// variances for which u² < 3. So only the last δ of room can count negatively. The second
/// difference integrates this over a rectangle, and is not negative if a corner of the rectangle
/// outweighs that triangle even when w is at its least on the rest and its greatest on the triangle.
fn has_mild_variances(instance: &Instance) -> bool {
    let mut kinds: Vec<(f64, f64)> =
        instance.customers().map(|v| (instance.mean(v), instance.variance(v))).collect();
    kinds.retain(|&kind| kind != (0.0, 0.0));
    if kinds.iter().all(|&(_, variance)| variance == 0.0) {
        return true;
    }
    if kinds.iter().any(|&(mean, variance)| mean == 0.0 || variance == 0.0) {
        return false;
    }
    kinds.sort_by(|a, b| (a.1 / a.0).total_cmp(&(b.1 / b.0)));
    let least_variance = variance_floor(&kinds);
    kinds.dedup();

    // u² < 3 means a load above C − √(3s) at the first threshold, and s > C² / 3 at the others.
    let capacity = instance.capacity();
    let (mut floor, mut ceiling) = (0.0, capacity * capacity / 3.0);
    for _ in 0..BISECTIONS {
        let middle: f64 = (floor + ceiling) / 2.0;
        *(if middle < least_variance(capacity - (3.0 * middle).sqrt()) {
            &mut floor
        } else {
            &mut ceiling
        }) = middle;
    }
    let outweighs = |(mean, variance): (f64, f64), (other_mean, other_variance): (f64, f64)| {
        let (ratio, other_ratio) = (variance / mean, other_variance / other_mean);
        let lambda = 1.0 - 0.75 * ratio * other_ratio / floor;
        let delta = (ratio + other_ratio) / (2.0 * lambda);
        let (side, other_side) = (mean.min(2.0 * delta), other_mean.min(2.0 * delta));
        let room = delta + side + other_side;
        let low = least_variance(capacity - room);
        let high = low + ratio * side + other_ratio * other_side;
        let weight = (-room * room / (2.0 * low)).exp() * (low / high).powf(1.5);
        let (net, triangle) = (side * other_side * ((side + other_side) / 2.0 - delta), delta.powi(3) / 6.0);
        lambda > 0.0 && low > 0.0 && weight * net >= (1.0 - weight) * triangle
    };
    kinds.iter().enumerate().all(|(index, &kind)| kinds[..=index].iter().all(|&other| outweighs(kind, other)))
}

/// The least variance of a load, when customers may be taken in part. They come as mean and
/// variance, by rising ratio.
fn variance_floor(customers: &[(f64, f64)]) -> impl Fn(f64) -> f64 + use<> {
    let mut total = (0.0, 0.0);
    let piece = |&(mean, variance): &(f64, f64)| {
        let before = total;
        total = (before.0 + mean, before.1 + variance);
        (before, variance / mean)
    };
    let pieces: Vec<_> = customers.iter().map(piece).collect();
    move |load| {
        let ((start, variance), ratio) =
            pieces[pieces.partition_point(|piece| piece.0.0 < load).saturating_sub(1)];
        variance + ratio * (load - start)
    }
}
