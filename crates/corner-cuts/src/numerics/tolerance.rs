//! The tolerances of the decomposition. Those of Algorithm 1 are beside it.

/// The engines' own tolerance on rows and bounds.
pub const PRIMAL: f64 = 1e-7;
/// What a row is widened by when it seems violated, but too slightly for a proof.
pub const WIDENING: f64 = 1e-9;
/// The share of its terms by which a reduced cost from an engine may have the wrong sign.
pub const DUAL: f64 = 1e-7;
/// An integer variable's bound may miss a whole number by this.
pub const WHOLE_BOUND: f64 = 1e-9;
/// A ray that falls by less than this share of the largest cost counts as level. A vertex of the reverse
/// polar meets its rays to about machine precision, so anything steeper is a real violation.
pub const LEVEL_RATE: f64 = 1e-10;
/// A sum that is below this share of its terms has cancelled to zero.
pub const CANCELLED: f64 = 1e-12;
/// What rounding can add to a short sum, as a share of its terms.
pub const ROUNDING: f64 = 2e-15;
/// An oracle's point enters an LP when its reduced cost is below this share of its cost.
pub const PRICING: f64 = 1e-9;
/// Engines drop tiny coefficients, and a cut that lost its θ would be wrong. One with less is not used.
pub const LEAST_THETA_COEFFICIENT: f64 = 1e-7;
/// A solution may miss a row by this, and by [`CANCELLED`] times its terms.
pub const ADMITTED: f64 = 1e-6;
/// A direction is unbounded if the cost falls by this share of its terms.
pub const DESCENT: f64 = 1e-7;
/// A penalised variable below this is an engine's noise, and not a reason to pay.
pub const NEGLIGIBLE: f64 = 1e-9;
