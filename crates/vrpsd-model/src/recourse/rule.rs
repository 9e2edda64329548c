//! What a driver is told about restocking.

use std::ops::Range;

/// The loads left after a stop with which the driver goes to the depot before the next one.
///
/// Where distances obey the triangle inequality, these are the loads below a [threshold](Self::threshold).
/// Elsewhere a failure at a later stop can be the cheapest way to refill, and there may be
/// [further ranges](Self::further). The default rule never applies.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RestockRule {
    threshold: f64,
    further: Vec<Range<f64>>,
}

impl RestockRule {
    /// Restock with a load below `threshold`, or in one of the `further` ranges.
    pub fn new(threshold: f64, further: Vec<Range<f64>>) -> Self {
        Self { threshold, further }
    }

    /// Restock with any load below this. It is 0 for never, and above the capacity for always.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// Restock with these larger loads too.
    pub fn further(&self) -> &[Range<f64>] {
        &self.further
    }

    /// Whether to restock with this load left.
    pub fn applies(&self, load: f64) -> bool {
        load.max(0.0) < self.threshold || self.further.iter().any(|range| range.contains(&load))
    }
}
