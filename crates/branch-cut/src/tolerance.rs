//! The tolerances of the search. The engines' own feasibility tolerance is 1e-7.

/// A value this close to a whole number is that number.
pub const INTEGRALITY: f64 = 1e-6;
/// An integer variable's bound may miss a whole number by this, as 0.3 / 0.1 does.
pub const WHOLE_BOUND: f64 = 1e-9;
/// A difference that is below this share of its terms has cancelled to zero.
pub const CANCELLED: f64 = 1e-14;
/// A lazy constraint that is violated by less would not move the LP.
pub const LAZY_VIOLATION: f64 = 2e-7;
/// A pooled cut returns to the LP when it is violated by this much.
pub const POOL_VIOLATION: f64 = 1e-5;
/// At a node, it must be violated by this much.
pub const DEEP_VIOLATION: f64 = 1e-2;
/// Smaller duals and reduced costs are rounding noise.
pub const DUAL: f64 = 1e-7;
/// Reduced-cost fixing allows for this relative error in a reduced cost.
pub const FIXING_MARGIN: f64 = 1e-6;
/// An application's row is too nearly whole to branch on within this distance.
pub const ROW_FRACTION: f64 = 1e-2;
