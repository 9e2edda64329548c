//! Corners (Definition 6), seen through the projection y → (Qy, d·y) of Lemma 3.

mod cone;
mod product;
mod simplex;
mod tangent;
mod tree;

pub use cone::{Cone, ProjectedCorner, Projection};
use lp_backend::sparse::{dense_dot, dot, largest, merged, scatter};
pub(crate) use product::ProductCone;
pub use simplex::SimplexCone;
pub(crate) use tangent::TangentCone;
pub use tree::TreeCone;

/// A point (w, θ) of the space in which the value function's epigraph lives; w stands for h − Tx.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    /// One value for each linking row.
    pub w: Vec<f64>,
    /// The second-stage cost.
    pub theta: f64,
}

/// The projection (Qr, d·r) of a ray r of a corner.
#[derive(Clone, Debug, PartialEq)]
pub struct Ray {
    /// The nonzeros of Qr, each linking row at most once.
    pub w: Vec<(usize, f64)>,
    /// The cost d·r.
    pub theta: f64,
}

impl Ray {
    /// A ray from terms in any order. Terms of the same row are summed, and zeros are dropped.
    pub fn new(terms: impl IntoIterator<Item = (usize, f64)>, theta: f64) -> Self {
        Self { w: merged(terms), theta }
    }

    /// α·Qr + α₀ d·r, the left-hand side of the ray's inequality in the reverse polar.
    pub fn value(&self, alpha: &[f64], alpha0: f64) -> f64 {
        dot(&self.w, alpha) + alpha0 * self.theta
    }
}

/// A Benders' cut α·w + α₀θ ≥ β (Definition 5). It is a feasibility cut when α₀ is zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    /// The coefficients α of w.
    pub alpha: Vec<f64>,
    /// The coefficient α₀ ≥ 0 of θ.
    pub alpha0: f64,
    /// The right-hand side β.
    pub rhs: f64,
}

impl Cut {
    /// The Fenchel cut with the given normal (Definition 2), or `None` if no right-hand side makes
    /// it valid. For an optimal solution α̂ of the Lagrangian dual and α₀ = 1, this is the
    /// Lagrangian cut of Theorem 3.
    pub fn supporting(epigraph: &mut (impl Support + ?Sized), alpha: Vec<f64>, alpha0: f64) -> Option<Self> {
        let rhs = epigraph.support(&alpha, alpha0);
        rhs.is_finite().then_some(Self { alpha, alpha0, rhs })
    }

    /// By how much `point` falls short of the cut; negative if it has slack.
    pub fn violation(&self, point: &Point) -> f64 {
        self.rhs - dense_dot(&self.alpha, &point.w) - self.alpha0 * point.theta
    }
}

/// The support function of an epigraph (Definition 1).
///
/// Every cut takes its right-hand side from here, so an inexact LP solution can weaken a cut but
/// cannot make it invalid.
pub trait Support {
    /// The least α·Qy + α₀ d·y over Y or over a relaxation of it (Lemma 2), for α₀ ≥ 0.
    /// Negative infinity if there is none.
    fn support(&mut self, alpha: &[f64], alpha0: f64) -> f64;
}

/// A corner C = {y*} + cone(R) that contains Y. Its rays need never be listed.
pub trait Corner: Support {
    /// The apex (Qy*, d·y*).
    fn apex(&self) -> Point;

    /// Appends up to `limit` rays whose [value](Ray::value) is below `-tolerance`, and at least
    /// one if there is any. The most violated ones serve best. A line is two opposite rays.
    fn violated_rays(
        &mut self,
        alpha: &[f64],
        alpha0: f64,
        tolerance: f64,
        limit: usize,
        rays: &mut Vec<Ray>,
    );
}

/// A corner given by the list of its rays.
#[derive(Clone, Debug)]
pub struct ExplicitCorner {
    apex: Point,
    rays: Vec<Ray>,
}

impl ExplicitCorner {
    /// The corner with this apex and these rays. The vertical ray (0, 1) is implied.
    pub fn new(apex: Point, rays: Vec<Ray>) -> Self {
        Self { apex, rays }
    }

    /// The rays, as given.
    pub fn rays(&self) -> &[Ray] {
        &self.rays
    }

    /// A point in the relative interior of the epigraph: the apex, moved by the mean of the rays
    /// and up by one.
    pub fn interior_point(&self) -> Point {
        let mut point = Point { w: self.apex.w.clone(), theta: self.apex.theta + 1.0 };
        let weight = 1.0 / self.rays.len() as f64;
        for ray in &self.rays {
            scatter(&ray.w, weight, &mut point.w);
            point.theta += weight * ray.theta;
        }
        point
    }
}

impl Support for ExplicitCorner {
    /// The value at the apex. A cone has no finite support once a ray points downhill, so rays
    /// that do so by no more than an LP's rounding count as level.
    fn support(&mut self, alpha: &[f64], alpha0: f64) -> f64 {
        let size = largest(alpha).max(alpha0);
        let level = |ray: &Ray| {
            let length = ray.w.iter().map(|(_, value)| value.abs()).sum::<f64>() + ray.theta.abs();
            ray.value(alpha, alpha0) >= -crate::reverse_polar::tolerance::LEVEL_RAY * size * length
        };
        if !self.rays.iter().all(level) {
            return f64::NEG_INFINITY;
        }
        dense_dot(alpha, &self.apex.w) + alpha0 * self.apex.theta
    }
}

impl Corner for ExplicitCorner {
    fn apex(&self) -> Point {
        self.apex.clone()
    }

    fn violated_rays(
        &mut self,
        alpha: &[f64],
        alpha0: f64,
        tolerance: f64,
        limit: usize,
        rays: &mut Vec<Ray>,
    ) {
        let values = self.rays.iter().map(|ray| (ray.value(alpha, alpha0), ray));
        let mut violated: Vec<_> = values.filter(|&(value, _)| value < -tolerance).collect();
        if violated.len() > limit {
            violated.select_nth_unstable_by(limit, |a, b| a.0.total_cmp(&b.0));
            violated.truncate(limit);
        }
        rays.extend(violated.into_iter().map(|(_, ray)| ray.clone()));
    }
}
