//! The corner that every hull has: its tangent cone at one of its points.

use std::sync::Arc;

use lp_backend::sparse::{Lines, dot, largest, merged, scatter};
use rustc_hash::FxHashSet;

use super::Cone;
use crate::hull::{Found, Goal, Hull, Nonzeros, fingerprint};

/// A known ray that falls by this share of the largest cost spares a search.
const CLEAR_FALL: f64 = 1e-6;
/// A point must undercut the apex by this share of the largest cost.
const LEAST_FALL: f64 = 1e-10;
/// The most variables that are moved one by one for the first rays.
const MOST_EXPLORED: usize = 1000;

/// Its rays lead from the apex to the hull's other points. They are listed as searches find them.
pub(crate) struct TangentCone {
    hull: Arc<dyn Hull>,
    apex: Vec<f64>,
    sparse_apex: Nonzeros,
    rays: Lines,
    known: FxHashSet<u64>,
    /// The last costs under which nothing undercut the apex, and the bound proven.
    settled: (Vec<f64>, f64),
}

impl TangentCone {
    /// The cone at `apex`, with rays to its neighbours in each of the `dimension` variables.
    pub fn new(hull: Arc<dyn Hull>, dimension: usize, sparse_apex: Nonzeros) -> Self {
        let mut apex = vec![0.0; dimension];
        scatter(&sparse_apex, 1.0, &mut apex);
        let (rays, known, settled) = Default::default();
        let mut cone = Self { hull, apex, sparse_apex, rays, known, settled };
        // For zeros and ones, these costs count the changes from the apex.
        let mut costs: Vec<f64> =
            cone.apex.iter().map(|&value| if value > 0.0 { -1.0 } else { 1.0 }).collect();
        for variable in (0..dimension).step_by(dimension.div_ceil(MOST_EXPLORED).max(1)) {
            let usual = costs[variable];
            for pull in [-usual, usual] {
                costs[variable] = pull * (dimension + 1) as f64;
                let goal = Goal { ceiling: dot(&cone.sparse_apex, &costs) - 0.5, any: false };
                if let Ok(mut found) = cone.hull.search(&costs, goal) {
                    found.points.drain(..found.points.len().saturating_sub(1));
                    if cone.learn(found) {
                        break;
                    }
                }
            }
            costs[variable] = usual;
        }
        cone
    }

    /// Lists the ray to a point of the hull, or a ray of the hull itself. False if it was known.
    pub fn add(&mut self, generator: Nonzeros, is_point: bool) -> bool {
        let back = self.sparse_apex.iter().filter(|_| is_point).map(|&(variable, value)| (variable, -value));
        let ray = merged(generator.into_iter().chain(back));
        let is_new = !ray.is_empty() && self.known.insert(fingerprint(&ray));
        if is_new {
            self.rays.push(ray);
        }
        is_new
    }

    /// Whether anything was found, new or not.
    fn learn(&mut self, found: Found) -> bool {
        found.generators().map(|(generator, is_point)| self.add(generator, is_point)).count() > 0
    }
}

impl Cone for TangentCone {
    fn apex(&self) -> &[f64] {
        &self.apex
    }

    fn price(&mut self, costs: &[f64], rates: &mut Vec<f64>) {
        let (first, size) = (rates.len(), largest(costs));
        rates.extend(self.rays.lines().map(|ray| dot(ray, costs)));
        if size == 0.0
            || costs == self.settled.0
            || rates[first..].iter().any(|&rate| rate < -CLEAR_FALL * size)
        {
            return;
        }
        let goal = Goal::any_below(dot(&self.sparse_apex, costs) - LEAST_FALL * size);
        let Ok(found) = self.hull.search(costs, goal) else { return };
        let bound = found.bound;
        if self.learn(found) {
            let priced = rates.len() - first;
            rates.extend(self.rays.lines().skip(priced).map(|ray| dot(ray, costs)));
        } else {
            self.settled = (costs.to_vec(), bound);
        }
    }

    fn ray(&mut self, index: usize) -> Vec<(usize, f64)> {
        self.rays.line(index).to_vec()
    }

    fn lists_every_ray(&self) -> bool {
        false
    }

    fn minimum(&mut self, costs: &[f64]) -> f64 {
        if costs == self.settled.0 {
            return self.settled.1;
        }
        self.hull.search(costs, Goal::CHEAPEST).map_or(f64::NEG_INFINITY, |found| found.bound)
    }
}
