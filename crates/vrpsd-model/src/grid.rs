//! Whole-number loads for dynamic programs.

use crate::Instance;
use crate::instance::nearly_equal;

/// Means may have this many decimal places.
const MAX_DECIMALS: i32 = 6;
/// Sums of weights stay far from overflow below this.
const MAX_WEIGHT: f64 = (usize::MAX >> 16) as f64;

/// Positive whole weights and a capacity such that a set of customers fits the vehicle exactly when
/// its weights fit that capacity.
///
/// Whole means are their own weights. Decimal means are counted in their greatest common unit. If z
/// customers have a mean of zero, each of them weighs 1 and a unit of demand weighs z + 1, so that all
/// of them together never displace a unit.
#[derive(Clone, Debug, PartialEq)]
pub struct LoadGrid {
    weights: Vec<usize>,
    capacity: usize,
    /// The weight of one unit of demand.
    stride: usize,
    /// One unit of demand, as numerator and denominator.
    unit: (f64, f64),
}

impl LoadGrid {
    /// The grid of an instance, unless its means have more than six decimal places or the weights would
    /// overflow. Its capacity can be large: look at it before allocating a table.
    pub fn exact(instance: &Instance) -> Option<Self> {
        let means = (0..instance.vertex_count()).map(|v| instance.mean(v));
        let (divisor, scale) = common_unit(means.clone())?;
        let divisor = if scale > 1.0 { divisor } else { 1.0 };
        let units: Vec<f64> = means.map(|mean| (mean * scale).round() / divisor).collect();
        let capacity = (instance.load_limit() * scale / divisor).floor();
        let stride = 1 + instance.customers().filter(|&v| units[v] == 0.0).count();
        if units.iter().chain([&capacity]).any(|units| (units + 1.0) * stride as f64 > MAX_WEIGHT) {
            return None;
        }
        let mut weights: Vec<usize> = units.iter().map(|&units| (units as usize * stride).max(1)).collect();
        weights[0] = 0;
        Some(Self { weights, capacity: (capacity as usize + 1) * stride - 1, stride, unit: (divisor, scale) })
    }

    /// The same grid with its weights divided by their greatest common divisor, for smaller tables.
    #[must_use]
    pub fn reduced(&self) -> Self {
        let units = |weight: usize| weight / self.stride;
        let divisor = common_divisor(self.weights.iter().map(|&weight| units(weight) as f64)) as usize;
        let reduce = |weight: usize| units(weight) / divisor * self.stride + weight % self.stride;
        Self {
            weights: self.weights.iter().copied().map(reduce).collect(),
            capacity: reduce(self.capacity),
            stride: self.stride,
            unit: (self.unit.0 * divisor as f64, self.unit.1),
        }
    }

    /// The weight of a vertex: at least 1 for a customer, and 0 for the depot.
    #[inline]
    pub fn weight(&self, v: usize) -> usize {
        self.weights[v]
    }

    /// The weights of all vertices.
    #[inline]
    pub fn weights(&self) -> &[usize] {
        &self.weights
    }

    /// The largest total weight of a route.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// The mean load of any set of distinct customers with this total weight.
    #[inline]
    pub fn mean_load(&self, weight: usize) -> f64 {
        (weight / self.stride) as f64 * self.unit.0 / self.unit.1
    }
}

/// For each weight up to `capacity`, the least total `value` of distinct customers with that weight.
/// Infinite where no set has it.
pub fn least_totals(
    instance: &Instance,
    weights: &[usize],
    capacity: usize,
    value: impl Fn(usize) -> f64,
) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; capacity + 1];
    least[0] = 0.0;
    for v in instance.customers() {
        for weight in (weights[v]..=capacity).rev() {
            least[weight] = least[weight].min(least[weight - weights[v]] + value(v));
        }
    }
    least
}

/// The greatest unit, as numerator and denominator, of which these numbers of a few decimals are multiples.
pub(crate) fn common_unit(values: impl Iterator<Item = f64> + Clone) -> Option<(f64, f64)> {
    let scaled = |scale: f64| values.clone().map(move |value| value * scale);
    let scale = (0..=MAX_DECIMALS)
        .map(|decimals| 10f64.powi(decimals))
        .find(|&scale| scaled(scale).all(|value| nearly_equal(value, value.round())))?;
    Some((common_divisor(scaled(scale)), scale))
}

/// The greatest common divisor of some nearly whole numbers, or 1 if all are zero.
pub(crate) fn common_divisor(values: impl Iterator<Item = f64>) -> f64 {
    fn gcd(a: u64, b: u64) -> u64 {
        if b == 0 { a } else { gcd(b, a % b) }
    }
    values.fold(0, |divisor, value| gcd(divisor, value.round() as u64)).max(1) as f64
}
