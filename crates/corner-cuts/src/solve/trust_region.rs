//! Stabilisation: a box around the best point, after Linderoth and Wright's ℓ∞ trust region.
//!
//! Cuts describe a value function well only near the points that they came from. Short steps also leave each
//! subproblem's basis nearly optimal.

use lp_backend::sparse::largest;

use super::master::Region;

/// Radii, as shares of the centre's largest entry.
const FIRST_RADIUS: f64 = 0.3;
const NARROW_RADIUS: f64 = 0.02;
const LEAST_RADIUS: f64 = 1e-4;
/// The shares of the predicted gain beyond which a step doubles the radius, and halves it.
const GOOD_STEP: f64 = 0.5;
const BAD_STEP: f64 = -1.0;

pub(super) struct TrustRegion {
    pub centre: Vec<f64>,
    /// The true cost at the centre.
    pub cost: f64,
    radius: f64,
}

impl TrustRegion {
    pub fn new(centre: &[f64], cost: f64) -> Self {
        Self { centre: centre.to_vec(), cost, radius: FIRST_RADIUS * largest(centre).max(1.0) }
    }

    /// For a centre that is known to be near an optimum.
    pub fn narrow(&mut self) {
        self.radius = NARROW_RADIUS * largest(&self.centre).max(1.0);
    }

    /// For a region in which the cuts promise no gain.
    pub fn widen(&mut self) {
        self.radius *= 4.0;
    }

    pub fn region(&self) -> Region {
        Region { centre: self.centre.clone(), radii: vec![self.radius; self.centre.len()] }
    }

    /// Learns the true `cost` of `x`, if it is feasible, where the cuts `predicted` less. Tells whether the
    /// centre moved.
    pub fn update(&mut self, x: &[f64], cost: Option<f64>, predicted: f64) -> bool {
        let Some(cost) = cost else { return false };
        let step = x.iter().zip(&self.centre).fold(0.0, |step, (to, from)| (to - from).abs().max(step));
        let achieved = (self.cost - cost) / (self.cost - predicted);
        if achieved >= GOOD_STEP && step >= 0.99 * self.radius {
            self.radius = 2.0 * step;
        } else if achieved < BAD_STEP {
            self.radius = (self.radius.min(step) / 2.0).max(LEAST_RADIUS * largest(x).max(1.0));
        }
        let improves = cost < self.cost;
        if improves {
            (self.centre, self.cost) = (x.to_vec(), cost);
        }
        improves
    }
}
