//! The tolerances of cut separation. Each is relative to a normal whose largest coefficient is one.

/// A ray inequality that is violated by less counts as satisfied.
pub(crate) const RAY: f64 = 1e-8;
/// The slope per unit length that an engine's own tolerance can leave on a ray it has seen.
pub(crate) const LEVEL_RAY: f64 = 1e-6;
/// A cut must be violated by ten times an engine's feasibility tolerance, or the master may not move.
pub(crate) const VIOLATION: f64 = 1e-6;
/// What is added to [`VIOLATION`] for each unit of the right-hand side.
pub(crate) const RELATIVE_VIOLATION: f64 = 1e-10;
/// Smaller coefficients are rounding noise.
pub(crate) const NOISE: f64 = 1e-11;
/// A cut-generating LP whose optimum is below this has reached zero.
pub(crate) const ZERO_OBJECTIVE: f64 = 1e-9;
