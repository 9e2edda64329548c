//! An interval for a variable or a row.

use std::ops::{Bound, RangeBounds};

use crate::tolerance;

/// The engines take numbers of this size for infinity.
pub(crate) const TOO_LARGE: f64 = 1e20;
/// A bound beyond this usually stands for none, and would drown the others in rounding.
const REMOTE: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub lower: f64,
    pub upper: f64,
}

impl From<(f64, f64)> for Bounds {
    fn from((lower, upper): (f64, f64)) -> Self {
        Self { lower, upper }
    }
}

/// Moves values into their bounds. A penalty variable that is just below zero would pay a large reward.
pub(crate) fn clamped(mut values: Vec<f64>, bounds: &[Bounds]) -> Vec<f64> {
    values
        .iter_mut()
        .zip(bounds)
        .for_each(|(value, bounds)| *value = value.clamp(bounds.lower, bounds.upper));
    values
}

impl Bounds {
    pub const FREE: Self = Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    /// Both ends are included, however the range is written.
    pub fn of(range: impl RangeBounds<f64>) -> Self {
        let end =
            |bound: Bound<&f64>, open| match bound {
                Bound::Included(&value) | Bound::Excluded(&value) => {
                    if value * f64::signum(open) >= TOO_LARGE { open } else { value }
                }
                Bound::Unbounded => open,
            };
        Self {
            lower: end(range.start_bound(), f64::NEG_INFINITY),
            upper: end(range.end_bound(), f64::INFINITY),
        }
    }

    /// The whole numbers within, where an end may be off by rounding, as 0.3 / 0.1 is.
    pub fn whole(self) -> Self {
        let (lower, upper) = (self.lower - tolerance::WHOLE_BOUND, self.upper + tolerance::WHOLE_BOUND);
        // Adding zero turns −0 into 0.
        Self { lower: lower.ceil() + 0.0, upper: upper.floor() }
    }

    /// The interval without an end that lies far beyond both zero and the other end.
    pub fn near(self) -> Self {
        let is_remote = |end: f64, other: f64| end >= REMOTE.max(2.0 * other);
        Self {
            lower: if is_remote(-self.lower, -self.upper) { f64::NEG_INFINITY } else { self.lower },
            upper: if is_remote(self.upper, self.lower) { f64::INFINITY } else { self.upper },
        }
    }

    pub fn is_empty(self) -> bool {
        self.lower > self.upper
    }

    pub fn shifted(self, shift: f64) -> Self {
        Self { lower: self.lower + shift, upper: self.upper + shift }
    }

    /// The directions in which the interval never ends.
    pub fn recession(self) -> Self {
        let end = |bound: f64| if bound.is_finite() { 0.0 } else { bound };
        Self { lower: end(self.lower), upper: end(self.upper) }
    }

    /// The end at which a variable with this nonzero cost is cheapest.
    pub fn cheapest(self, cost: f64) -> f64 {
        if cost > 0.0 { self.lower } else { self.upper }
    }

    /// How far `value` lies outside; not positive if it is inside.
    pub fn excess(self, value: f64) -> f64 {
        (self.lower - value).max(value - self.upper)
    }

    /// A point of the relative interior.
    pub fn interior(self) -> f64 {
        let Self { lower, upper } = self.near();
        match (lower.is_finite(), upper.is_finite()) {
            (true, true) => lower.midpoint(upper),
            (true, false) => lower + 1.0,
            (false, true) => upper - 1.0,
            (false, false) => 0.0,
        }
    }
}
