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

/// The tolerances of the dense re-solver.
pub mod dense {
    /// A smaller entry is zero.
    pub const ZERO: f64 = 1e-12;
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
}
