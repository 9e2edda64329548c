//! Corner Benders' cuts: Algorithm 1 on one corner of the q-route network.

use corner_cuts::{Cut, Point, PolarError, ReversePolar, Separation};
use lp_backend::{Budget, Engine};

use super::{Root, RouteCorner};
use crate::edges::Separator;
use crate::paper::polytope::Polytope;
use crate::settings::RayScan;

/// The interior point lies this near to a point just above the Lagrangian optimum, which saves cuts.
const CORE_SHARE: f64 = 0.99;
const CORE_LIFT: f64 = 1.0;

/// A corner with its reverse polar.
pub struct CornerSeparator {
    corner: RouteCorner,
    polar: ReversePolar,
}

impl CornerSeparator {
    /// The corner that is optimal for `alpha`. Cuts aim from `core`, a point of the epigraph.
    pub fn new(
        engine: Engine,
        polytope: &Polytope,
        alpha: &[f64],
        core: &Point,
        root: Root,
        scan: RayScan,
    ) -> Result<Self, PolarError> {
        let mut corner = RouteCorner::new(polytope, alpha, root, scan);
        corner.activate(&core.w);
        let (mut interior, core) =
            (corner.interior_point(), corner.candidate(&core.w, core.theta + CORE_LIFT));
        let blend = |point: &mut f64, core: f64| *point += CORE_SHARE * (core - *point);
        interior.w.iter_mut().zip(core.w).for_each(|(point, core)| blend(point, core));
        blend(&mut interior.theta, core.theta);
        let polar = ReversePolar::near(engine, &corner, &interior, alpha)?.with_scaling(false);
        Ok(Self { corner, polar })
    }
}

impl Separator for CornerSeparator {
    fn family(&self) -> &'static str {
        "corner"
    }

    /// Appends a facet that (x, θ) violates, or both sides of an equality.
    fn separate(
        &mut self,
        x: &[f64],
        theta: f64,
        budget: &Budget,
        cuts: &mut Vec<Cut>,
    ) -> Result<usize, PolarError> {
        self.corner.activate(x);
        let candidate = self.corner.candidate(x, theta);
        match self.polar.separate(&mut self.corner, &candidate, budget)? {
            Separation::Facet(cut) => cuts.push(self.corner.lift(&cut.alpha, cut.alpha0)),
            Separation::Equality(cut) => {
                let opposite: Vec<f64> = cut.alpha.iter().map(|alpha| -alpha).collect();
                cuts.extend([self.corner.lift(&cut.alpha, 0.0), self.corner.lift(&opposite, 0.0)]);
            }
            _ => {}
        }
        Ok(self.polar.statistics().last().map_or(0, |record| record.rays))
    }
}
