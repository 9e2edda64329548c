//! Corners in the space of y, and their projection to (w, θ) (Lemma 3).

use std::sync::Arc;

use lp_backend::sparse::{Lines, dense_dot, dot, largest, merged, scatter};

use crate::numerics::bounds::Bounds;
use crate::{Corner, Point, Ray, Support, tolerance};

/// A translated cone {y*} + cone(R) that contains Y (Definition 6). Its rays are numbered, and some of
/// them may be zero.
pub trait Cone: Send {
    /// The apex y*.
    fn apex(&self) -> &[f64];

    /// Appends γ·r to `rates` for every ray r, where γ is `costs`.
    fn price(&mut self, costs: &[f64], rates: &mut Vec<f64>);

    /// The nonzeros of a ray.
    fn ray(&mut self, index: usize) -> Vec<(usize, f64)>;

    /// The nonbasic variable that a ray moves off its bound, if the cone comes from a basis.
    fn entering_variable(&self, _index: usize) -> Option<usize> {
        None
    }

    /// False if [`Self::price`] finds rays as it goes, so that level ones do not show the apex to be cheapest.
    fn lists_every_ray(&self) -> bool {
        true
    }

    /// σ_Y(γ), or a lower bound on it. It is asked for only when some ray may point downhill.
    fn minimum(&mut self, _costs: &[f64]) -> f64 {
        f64::NEG_INFINITY
    }
}

/// The least rate at which a ray still counts as level under these costs.
pub(super) fn level(costs: &[f64]) -> f64 {
    -tolerance::LEVEL_RATE * largest(costs)
}

/// A way for a nonbasic variable to leave its bound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub variable: usize,
    pub direction: f64,
    /// How far it can go within its bounds.
    reach: f64,
}

impl Edge {
    /// Puts a variable at a finite bound, or at zero if it is free, and lists its edges. Returns its value.
    pub fn leave(variable: usize, bounds: Bounds, prefer_upper: bool, edges: &mut Vec<Edge>) -> f64 {
        let (value, directions): (f64, &[f64]) = match (bounds.lower.is_finite(), bounds.upper.is_finite()) {
            _ if bounds.lower == bounds.upper => (bounds.lower, &[]),
            (false, false) => (0.0, &[1.0, -1.0]),
            (has_lower, true) if prefer_upper || !has_lower => (bounds.upper, &[-1.0]),
            _ => (bounds.lower, &[1.0]),
        };
        let reach = bounds.upper - bounds.lower;
        edges.extend(directions.iter().map(|&direction| Edge { variable, direction, reach }));
        value
    }
}

/// A lower bound on σ_Y: the cost of the apex, with every downhill edge followed to its end.
pub(super) fn least_cost(costs: &[f64], apex: &[f64], edges: &[Edge], rates: &[f64], level: f64) -> f64 {
    let downhill = edges.iter().zip(rates).filter(|&(_, &rate)| rate < level);
    dense_dot(costs, apex) + downhill.map(|(edge, rate)| rate * edge.reach).sum::<f64>()
}

/// The map y → (Qy, d·y).
#[derive(Clone, Debug)]
pub struct Projection {
    dimension: usize,
    costs: Vec<f64>,
    columns: Lines,
}

impl Projection {
    /// A map into `dimension` linking rows, with no variable yet.
    pub fn new(dimension: usize) -> Self {
        Self { dimension, costs: Vec::new(), columns: Lines::default() }
    }

    /// Adds the next variable, with its cost and its column of Q as pairs of row and coefficient.
    ///
    /// # Panics
    /// If a row is beyond the dimension.
    pub fn push(&mut self, cost: f64, column: impl IntoIterator<Item = (usize, f64)>) {
        let column = merged(column);
        assert!(column.iter().all(|&(row, _)| row < self.dimension), "no such linking row");
        self.costs.push(cost);
        self.columns.push(column);
    }

    /// The point (Qy, d·y).
    pub fn point(&self, y: &[f64]) -> Point {
        let mut w = vec![0.0; self.dimension];
        self.columns.lines().zip(y).for_each(|(column, &value)| scatter(column, value, &mut w));
        Point { w, theta: dense_dot(&self.costs, y) }
    }

    /// The ray (Qr, d·r), from the nonzeros of r.
    pub fn ray(&self, r: &[(usize, f64)]) -> Ray {
        let terms = r.iter().flat_map(|&(variable, step)| {
            self.columns.line(variable).iter().map(move |&(row, value)| (row, step * value))
        });
        Ray::new(terms, dot(r, &self.costs))
    }

    /// The costs Qᵀα + α₀d, under which y costs what its image does under (α, α₀) (Lemma 2).
    pub fn costs(&self, alpha: &[f64], alpha0: f64) -> impl Iterator<Item = f64> {
        self.columns.lines().zip(&self.costs).map(move |(column, cost)| dot(column, alpha) + alpha0 * cost)
    }
}

/// The [`Corner`] of a [`Cone`]: what [`ReversePolar`](crate::ReversePolar) separates from.
///
/// All rays are priced at once by the cone, and only those that are returned are ever formed.
#[derive(Clone, Debug)]
pub struct ProjectedCorner<C> {
    cone: C,
    projection: Arc<Projection>,
    costs: Vec<f64>,
    rates: Vec<f64>,
}

impl<C: Cone> ProjectedCorner<C> {
    /// The image of `cone`.
    ///
    /// # Panics
    /// If the two differ in their number of variables.
    pub fn new(cone: C, projection: impl Into<Arc<Projection>>) -> Self {
        let projection = projection.into();
        assert_eq!(cone.apex().len(), projection.costs.len(), "one column of Q for each variable");
        Self { cone, projection, costs: Vec::new(), rates: Vec::new() }
    }

    /// The plain twin of this corner, with every nonzero ray written out.
    pub fn to_explicit(&mut self) -> crate::ExplicitCorner {
        self.price(&vec![0.0; self.projection.dimension], 0.0);
        let rays = (0..self.rates.len()).map(|index| self.cone.ray(index)).filter(|ray| !ray.is_empty());
        let rays = rays.map(|ray| self.projection.ray(&ray)).collect();
        crate::ExplicitCorner::new(self.apex(), rays)
    }

    fn price(&mut self, alpha: &[f64], alpha0: f64) {
        self.costs.clear();
        self.costs.extend(self.projection.costs(alpha, alpha0));
        self.rates.clear();
        self.cone.price(&self.costs, &mut self.rates);
    }
}

impl<C: Cone> Support for ProjectedCorner<C> {
    fn support(&mut self, alpha: &[f64], alpha0: f64) -> f64 {
        self.price(alpha, alpha0);
        let level = level(&self.costs).min(level(alpha));
        if self.cone.lists_every_ray() && self.rates.iter().all(|&rate| rate >= level) {
            dense_dot(&self.costs, self.cone.apex())
        } else {
            self.cone.minimum(&self.costs)
        }
    }
}

impl<C: Cone> Corner for ProjectedCorner<C> {
    fn apex(&self) -> Point {
        self.projection.point(self.cone.apex())
    }

    /// As in Appendix E, variables that lie in the same single linking row offer only their worst ray:
    /// such rays are nearly parallel, and one of them usually settles the rest.
    fn violated_rays(
        &mut self,
        alpha: &[f64],
        alpha0: f64,
        tolerance: f64,
        limit: usize,
        rays: &mut Vec<Ray>,
    ) {
        self.price(alpha, alpha0);
        let mut violated = Vec::new();
        let mut worst_in_row: Vec<Option<usize>> = vec![None; self.projection.dimension];
        for (index, &rate) in self.rates.iter().enumerate().filter(|&(_, &rate)| rate < -tolerance) {
            match self.cone.entering_variable(index).map(|variable| self.projection.columns.line(variable)) {
                Some(&[(row, _)]) if worst_in_row[row].is_some_and(|worst| self.rates[worst] <= rate) => {}
                Some(&[(row, _)]) => worst_in_row[row] = Some(index),
                _ => violated.push(index),
            }
        }
        violated.extend(worst_in_row.into_iter().flatten());
        violated.sort_by(|&left, &right| self.rates[left].total_cmp(&self.rates[right]));
        rays.extend(violated.into_iter().take(limit).map(|index| self.projection.ray(&self.cone.ray(index))));
    }
}
