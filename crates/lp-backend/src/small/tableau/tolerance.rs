//! The tolerances of the dense tableau.

/// A smaller entry is zero.
pub const ZERO: f64 = 1e-12;
/// A dual below this share of the largest is rounding noise.
pub const DUAL_NOISE: f64 = 1e-11;
/// The smallest pivot.
pub const PIVOT: f64 = 1e-7;
/// A basic variable may be this far outside its bounds.
pub const PRIMAL: f64 = 5e-8;
/// The ratio test may give a reduced cost the wrong sign by this much.
pub const DUAL: f64 = 1e-9;
/// A basis whose reduced costs are wrong by no more than this can still be started from.
pub const WRONG_SIGN: f64 = 1e-5;
/// The perturbation of the reduced costs, as a share of the mean cost.
pub const PERTURBATION: f64 = 1e-8;
/// A solution may violate the LP's own rows by this much, and an infeasibility must be larger.
pub const CHECKED_PRIMAL: f64 = 1e-7;
/// In a proof, the reduced cost of an unbounded variable may have the wrong sign by this share of its
/// terms, or of one if that is less.
pub const CHECKED_DUAL: f64 = 1e-8;
/// The relative distance between a solution's cost and its proven bound.
pub const CHECKED_GAP: f64 = 1e-9;
