//! The tolerances of the edge formulation, in the units of [`Problem`](super::problem::Problem).

/// A recourse cut at a fractional point must be violated by this much.
pub const RECOURSE_VIOLATION: f64 = 1e-3;
/// At an integer point, by this much: a little more than an engine's feasibility tolerance.
pub const LAZY_VIOLATION: f64 = 1e-6;
/// A column prices out when its reduced cost is below minus this.
pub const REDUCED_COST: f64 = 1e-6;
/// An LP's optimum may be too high by this much for each vertex.
pub const LP_ERROR: f64 = 1e-7;
/// Algorithm 3 counts a round that gains less than this share of the bound as stalled. The paper's
/// 0.001 is about this share of its instances' optima.
pub const STALL: f64 = 1e-6;
/// Rounding in the second differences of the expected number of failures.
pub const FAILURE_ROUNDING: f64 = 1e-14;
/// That rounding is overlooked only while it is below this when multiplied by the longest way to the depot.
pub const RECOURSE_ROUNDING: f64 = 1e-10;
