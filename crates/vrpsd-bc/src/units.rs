//! The units of an LP's costs. Engines have absolute tolerances, so costs are scaled to the cutoff.

/// The units no longer suit a cutoff that has fallen by this factor.
const SHRINKAGE: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Units {
    cutoff: f64,
    /// A power of two, so that scaling is exact.
    scale: f64,
    /// The largest scaled cost. Lowering a cost to this loses no solution, and keeps huge distances out of the LP.
    pub cap: f64,
}

impl Units {
    /// Units in which the positive `cutoff` lies between `size` and twice that, and no cost exceeds `headroom` cutoffs.
    pub fn new(cutoff: f64, size: f64, headroom: f64) -> Self {
        let scale = 2f64.powi((size / cutoff).log2().ceil().clamp(-1000.0, 1000.0) as i32);
        Self { cutoff, scale, cap: headroom * scale * cutoff }
    }

    #[inline]
    pub fn scaled(self, cost: f64) -> f64 {
        (cost * self.scale).min(self.cap)
    }

    pub fn unscaled(self, value: f64) -> f64 {
        value / self.scale
    }

    /// Whether an LP in these units resolves `cutoff` finely enough to prove anything about it. The cutoff can fall
    /// at any moment, so this must be asked after the work that relied on it.
    pub fn suit(self, cutoff: f64) -> bool {
        SHRINKAGE * cutoff >= self.cutoff
    }
}
